// The parts of an import that need no database.
#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <sstream>

#include "core/limits.hpp"
#include "runtime/import/csv_rows.hpp"
#include "runtime/import/key_sets.hpp"
#include "runtime/import/records.hpp"
#include "tests/support/test_database.hpp"

namespace wend::test {
namespace {

Chunks inPieces(std::string_view text, std::size_t size) {
  for (std::size_t at = 0; at < text.size(); at += size) {
    std::string_view piece = text.substr(at, size);
    co_yield piece;
  }
}

List loadedRows(const CsvRequest& request) {
  const Interrupt interrupt;
  std::vector<Notice> notices;
  List rows;
  for (const CsvRow& row : csvRows(request, interrupt, notices)) {
    List values;
    for (const auto& field : row.fields) values.push_back(field ? Value(*field) : Value());
    rows.emplace_back(values);
  }
  return rows;
}

}  // namespace

TEST_SUITE("import") {
  TEST_CASE("records are the same wherever the text is cut into chunks") {
    constexpr std::string_view kText = "a , \"b\"\"\r\nc\"x ,\r\n\r\n,,\n\"\",d\re,\"f";
    for (std::size_t size = 1; size <= kText.size(); ++size) {
      std::string seen;
      for (const Record& record : recordsOf(inPieces(kText, size), "text", ',')) {
        seen += fmt::format("{}{}", record.line, record.unclosed ? "!" : "");
        for (const Field& field : record.fields) seen += fmt::format("[{}]", field.text);
      }
      CHECK_EQ(seen, "1[a][b\"\r\ncx][]5[][d]6![e][f]");
    }
  }

  TEST_CASE("characters that span chunks are decoded whole") {
    const TestDatabase database;
    std::string utf8 = "x\n";
    std::string utf16("\xFF\xFEx\0\n\0", 6);
    for (int i = 0; i < 50'000; ++i) {
      utf8 += "€\U0001F600\n";
      utf16.append("\xAC\x20\x3D\xD8\0\xDE\n\0", 8);
    }
    for (const std::string& text : {utf8, utf16}) {
      const List rows = loadedRows({database.file("long.csv", text)});
      CHECK_EQ(std::ranges::count(rows, Value(List{"€\U0001F600"})), 50'000);
    }
  }

  TEST_CASE("delimiters at the end of a header make no columns") {
    const TestDatabase database;
    const std::string path = database.file("a.csv", "a,b,,\n1,2,,\n");
    CHECK_EQ(loadedRows({.path = path, .hasHeader = true}).at(0), Value(List{"a", "b"}));
  }

  TEST_CASE("a field may be large, up to its limit") {
    const TestDatabase database;
    const std::string large(limits::kImportFieldBytes - std::string("1,\"\"\n").size(), 'x');
    CHECK(loadedRows({database.file("a.csv", "a,b\n1,\"" + large + "\"\n")}).at(1) ==
          Value(List{"1", large}));
    const std::string path =
        database.file("b.csv", "a,b\n1,\"" + std::string(limits::kImportFieldBytes + 1, 'x'));
    const Error error = errorOf([&] { loadedRows({path}); });
    CHECK_EQ(error.kind(), ErrorKind::Limit);
    CHECK(says(error.what(), "b.csv:2: this row is longer than 64MB"));
  }

  TEST_CASE("sets of keys stay exact past their budget") {
    const Interrupt interrupt;
    KeySets sets(interrupt, 1000);
    int wrong = 0;
    for (const bool again : {false, true}) {
      for (int i = 0; i < 500; ++i) {
        for (const std::string prefix : {"", "0", "-", "9999999999"}) {
          const std::string key = prefix + std::to_string(i);
          wrong += sets.contains(1, key) != again || sets.insert(1, key) == again ||
                   sets.contains(0, key);
        }
      }
    }
    CHECK_EQ(wrong, 0);
  }
}

TEST_SUITE("data") {
  TEST_CASE("csv-spectrum reads as its JSON says") {
    const auto folder = std::filesystem::path(std::getenv("WEND_DATA")) / "csv-spectrum";
    TestDatabase database;
    int files = 0;
    for (const auto& entry : std::filesystem::directory_iterator(folder / "csvs")) {
      std::ostringstream json;
      json << std::ifstream(folder / "json" / entry.path().filename().replace_extension("json"))
                  .rdbuf();
      CHECK_EQ(database.text("LOAD CSV WITH HEADERS FROM $path AS row RETURN collect(row)",
                             {{"path", entry.path().string()}}),
               fromJson(json.str()).toString());
      ++files;
    }
    CHECK_GE(files, 11);
  }

  TEST_CASE("LDBC's social network") {
    const std::string folder = std::string(std::getenv("WEND_DATA")) + "/ldbc-snb-small/";
    const auto rowsIn = [&](const char* name) {
      std::ifstream file(folder + name);
      return std::count(std::istreambuf_iterator(file), {}, '\n') - 1;
    };
    TestDatabase database;
    database.wend().import({.nodes = {{folder + "person_0_0.csv", "Person"}},
                            .edges = {{folder + "person_knows_person_0_0.csv", "KNOWS"}}});
    CHECK_EQ(
        database.text(
            "MATCH (n:Person) WITH count(n) AS n MATCH ()-[e:KNOWS]->() RETURN n, count(e)"),
        fmt::format("{} | {}", rowsIn("person_0_0.csv"), rowsIn("person_knows_person_0_0.csv")));
  }
}

}  // namespace wend::test
