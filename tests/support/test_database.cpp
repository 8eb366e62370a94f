#include "tests/support/test_database.hpp"

#include <unistd.h>

#include <fstream>

#include "core/strings.hpp"
#include "runtime/backend/connection.hpp"

namespace wend::test {

TestDatabase::TestDatabase() : interrupt_(std::make_unique<Interrupt>()) {
  static int count = 0;
  schema_ = fmt::format("test_{}_{}", getpid(), ++count);
  folder_ = std::filesystem::temp_directory_path() / ("wend_" + schema_);
  std::filesystem::create_directories(folder_);
  const char* server = onPostgres ? std::getenv("WEND_POSTGRES") : nullptr;
  location_ = server != nullptr ? fmt::format("{}&options=-csearch_path%3D{}", server, schema_)
                                : (folder_ / "test.db").string();
  other_ = connect(location_, {}, *interrupt_);
  sql(onPostgres ? "CREATE SCHEMA " + schema_ : "PRAGMA synchronous = OFF");
  database_ = std::make_unique<Database>(location_);
  if (throughExtension) extension_ = std::make_unique<ExtensionClient>(location_);
}

TestDatabase::~TestDatabase() {
  extension_.reset();
  database_.reset();
  if (onPostgres) {
    CHECK_NOTHROW(sql("SET client_min_messages = warning"));
    CHECK_NOTHROW(sql(fmt::format("DROP SCHEMA {} CASCADE", schema_)));
  }
  other_.reset();
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

std::vector<std::string> TestDatabase::sql(const std::string& statement, std::size_t column) {
  std::vector<std::string> values;
  for (const List& row : other_->rows({statement, {}, std::vector(column + 1, ColumnType::Text)})) {
    const auto* text = row[column].getIf<std::string>();
    values.push_back(text != nullptr ? *text : row[column].toString());
  }
  return values;
}

std::string TestDatabase::file(const std::string& name, const std::string& content) const {
  std::ofstream(folder_ / name, std::ios::binary) << content;
  return folder_ / name;
}

Answer TestDatabase::ask(const std::string& query, const Map& parameters) {
  return extension_ ? extension_->ask(query, parameters)
                    : answerOf(database_->query(query, parameters));
}

std::vector<Row> TestDatabase::rows(const std::string& query, const Map& parameters) {
  return ask(query, parameters).rows;
}

std::string TestDatabase::text(const std::string& query, const Map& parameters) {
  std::vector<std::string> lines;
  for (const Row& row : rows(query, parameters)) lines.push_back(textOf(row));
  return join(lines, "; ");
}

Map TestDatabase::profile(const std::string& query, const Map& parameters) {
  for (const Row& row : rows("PROFILE " + query, parameters)) {
    if (row["operator"] == Value("CheapestPaths")) return row["stats"].as<Map>();
  }
  FAIL("the query runs no search: ", query);
  return {};
}

std::string textOf(const Row& row) {
  std::vector<std::string> values;
  for (const Value& value : row.values()) values.push_back(value.toString());
  return join(values, " | ");
}

std::string repeated(const std::string& text, int times) {
  std::string all;
  while (times-- > 0) all += text;
  return all;
}

Error errorOf(const std::function<void()>& work) {
  try {
    work();
  } catch (const Error& error) {
    return error;
  }
  FAIL("there was no error");
  return {ErrorKind::Semantic, ""};
}

bool says(const std::string& text, const std::string& part) {
  if (lowerAscii(text).find(lowerAscii(part)) != std::string::npos) return true;
  MESSAGE("`", part, "` is not in: ", text);
  return false;
}

}  // namespace wend::test
