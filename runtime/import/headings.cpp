#include "runtime/import/headings.hpp"

#include <fmt/core.h>

#include "core/strings.hpp"
#include "core/utility.hpp"

namespace wend {
namespace {

std::optional<ColumnType> typeNamed(const std::string& name) {
  const auto among = [&](std::initializer_list<const char*> names) {
    return contains(names, name);
  };
  if (among({"int", "integer", "long", "short", "byte"})) return ColumnType::Integer;
  if (among({"float", "double"})) return ColumnType::Float;
  if (among({"bool", "boolean"})) return ColumnType::Boolean;
  if (among({"string", "char", "date", "datetime", "localdatetime", "time", "localtime", "duration",
             "point"})) {
    return ColumnType::Text;
  }
  return std::nullopt;
}

ColumnRole roleNamed(std::string_view word) {
  if (word == "ID") return ColumnRole::Key;
  if (word == "FROM" || word == "START_ID") return ColumnRole::From;
  if (word == "TO" || word == "END_ID") return ColumnRole::To;
  return word == "LABEL" || word == "TYPE" ? ColumnRole::Labels : ColumnRole::None;
}

/// Removes a last part between the brackets, and gives what it holds.
std::string takeBracketed(std::string& text, char open, char close) {
  const std::size_t start = text.rfind(open);
  if (start == std::string::npos || !text.ends_with(close)) return {};
  std::string inner = text.substr(start + 1, text.size() - start - 2);
  text.resize(start);
  return inner;
}

/// Reads Gremlin's `~id` and Neo4j's `name:ID(space){options}`, and the `name:type` of both.
SourceColumn columnOf(const std::string& heading, std::size_t place, bool anyCase) {
  SourceColumn column{heading};
  std::string text = heading;
  takeBracketed(text, '{', '}');
  const bool endsInList = text.ends_with("[]");
  if (endsInList) text.resize(text.size() - 2);
  column.space = takeBracketed(text, '(', ')');
  const std::size_t mark = text.starts_with('~') ? 0 : text.rfind(':');
  const std::string suffix(trim(mark == std::string::npos ? "" : text.substr(mark + 1)));
  // A plain name such as `osm:id` or `road:type` has no role, so Neo4j's count in capitals only,
  // unless something else shows that they are Neo4j's.
  const std::string word =
      mark == 0 || anyCase || !column.space.empty() ? upperAscii(suffix) : suffix;
  column.name = trim(text.substr(0, mark));
  column.role = roleNamed(word);
  if (word == "IGNORE") column.name.clear();
  if (column.role != ColumnRole::None || word == "IGNORE") return column;

  column.isList = endsInList;
  column.declared = typeNamed(lowerAscii(suffix));
  if (!column.declared) {
    column = {heading, heading.empty() ? fmt::format("column{}", place + 1) : heading};
  }
  // LDBC's headers name the nodes' label, as in Person.id.
  if (lowerAscii(heading).ends_with(".id")) column.space = heading.substr(0, heading.size() - 3);
  return column;
}

bool has(const std::vector<SourceColumn>& columns, ColumnRole role, std::string_view name) {
  return anyOf(columns, [&](const SourceColumn& column) {
    return column.role == role || equalsIgnoringCase(column.name, name);
  });
}

}  // namespace

std::vector<SourceColumn> columnsOf(std::span<const std::string> headings) {
  const bool anyCase = anyOf(headings, [](const std::string& heading) {
    return heading.starts_with(':') && heading == lowerAscii(heading);
  });
  std::vector<SourceColumn> columns;
  columns.reserve(headings.size());
  for (const std::string& heading : headings) {
    columns.push_back(columnOf(heading, columns.size(), anyCase));
  }
  return columns;
}

bool soundsLikeEnd(const SourceColumn& column) {
  constexpr auto kWords = std::to_array<std::string_view>(
      {"source", "target", "src", "dst", "from", "to", "origin", "dest", "destination"});
  const std::string_view name = column.name;
  const std::size_t end = name.find_first_not_of("abcdefghijklmnopqrstuvwxyz", 1);
  return contains(kWords, lowerAscii(name.substr(0, end))) || contains(kWords, lowerAscii(name));
}

bool namesKey(std::span<const std::string> headings) {
  return has(columnsOf(headings), ColumnRole::Key, "id");
}

bool namesEnds(std::span<const std::string> headings) {
  const std::vector<SourceColumn> columns = columnsOf(headings);
  return anyOf(kEndNames, [&](const auto& names) {
    return has(columns, ColumnRole::From, names[0]) && has(columns, ColumnRole::To, names[1]);
  });
}

}  // namespace wend
