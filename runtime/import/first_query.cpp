#include "runtime/import/first_query.hpp"

#include <fmt/core.h>

#include "core/strings.hpp"
#include "core/utility.hpp"
#include "wend/text.hpp"

namespace wend {
namespace {

/// A date or a key, whose sum would mean nothing.
bool isNoQuantity(const std::string& name) {
  const std::string word = lowerAscii(name);
  return anyOf(std::array{"date", "stamp", "year", "since", "_at", "_id"},
               [&](const char* end) { return word.ends_with(end); }) ||
         word == "id" || name.ends_with("Id");
}

/// A property with a telling name, or else the last quantity, or else nothing.
std::string costOf(const TableDesign& edges) {
  std::vector<std::string> numbers;
  for (std::size_t i = edges.to.value() + 1; i < edges.columns.size(); ++i) {
    const ColumnType type = edges.columns[i].type;
    if ((type == ColumnType::Integer || type == ColumnType::Float) &&
        !isNoQuantity(edges.properties[i]))
      numbers.push_back(edges.properties[i]);
  }
  for (const char* word : {"weight", "cost", "dist", "km", "length", "time", "minutes"}) {
    const auto* found = findIf(
        numbers, [&](const std::string& name) { return lowerAscii(name).starts_with(word); });
    if (found != nullptr) return *found;
  }
  return numbers.empty() ? "" : numbers.back();
}

}  // namespace

std::string firstQueryFor(const TableDesign& edges, const List& row, bool withLabels) {
  const auto node = [&](const TableDesign& nodes, std::string_view variable, std::size_t end) {
    const std::string& key = nodes.properties[nodes.key];
    if (key.empty()) return fmt::format("({})", variable);
    return fmt::format("({}{} {{{}: {}}})", variable,
                       withLabels && !nodes.labels.empty() ? ':' + quoteName(nodes.labels[0]) : "",
                       quoteName(key), row[end].toString());
  };
  const std::string property = costOf(edges);
  const std::string cost = property.empty() ? "1" : "e." + quoteName(property);
  return fmt::format("MATCH p = {}-[e{}]->{} CHEAPEST 3 SUM {} AS total RETURN total, p LIMIT 3",
                     node(*edges.source, "a", edges.from.value()),
                     property.empty() ? "" : " | " + cost + " >= 0",
                     node(*edges.destination, "b", edges.to.value()), cost);
}

}  // namespace wend
