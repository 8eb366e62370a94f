#include "reports.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "diagnostics.hpp"
#include "progress_bar.hpp"
#include "wend/text.hpp"

namespace wend::repl {
namespace {

/// ":A:B", or ":A|B" with a bar.
std::string labelsOf(const TableSchema& table, std::string_view separator) {
  std::string text;
  for (const std::string& label : table.labels)
    (text += text.empty() ? ":" : separator) += quoteName(label);
  return text;
}

void showTable(const std::string& pattern, const TableSchema& table, Output& output) {
  std::string place = table.table.empty() ? "the ends of the edges" : "table " + table.table;
  if (!table.table.empty() && !table.key.empty())
    place += fmt::format(", key {}", fmt::join(table.key, ", "));
  output.write(fmt::format("  {}  {}\n", output.styled(printable(pattern), Style::Bold),
                           output.styled(printable(place), Style::Faint)));
  std::size_t width = 0;
  for (const PropertySchema& property : table.properties) {
    width = std::max(width, widthOf(printable(quoteName(property.name))));
  }
  for (const PropertySchema& property : table.properties) {
    const std::string name = printable(quoteName(property.name));
    output.write(fmt::format("    {}{}  {}\n", name, std::string(width - widthOf(name), ' '),
                             property.type));
  }
}

}  // namespace

std::string importAndReport(Database& database, const ImportRequest& request, Output& output) {
  const ProgressBar bar(database);
  const ImportReport imported = database.import(request);
  for (const Notice& notice : imported.notices) report(notice);
  const auto line = [&](const std::string& text) { output.write(printable(text) + '\n'); };
  line(fmt::format("Imported the graph {}:", imported.graph));
  for (const ImportedTable& table : imported.tables) {
    line(fmt::format("  {} {}{} in table {}{}{}", table.rows, table.holdsEdges ? "edge" : "node",
                     table.rows == 1 ? "" : "s", table.name, table.properties.empty() ? "" : ": ",
                     fmt::join(table.properties, ", ")));
  }
  for (const ImportedFile& file : imported.files) {
    line(fmt::format("  from {}: {}{}", file.path, file.format,
                     file.skippedRows > 0 ? fmt::format("; {} skipped", file.skippedRows) : ""));
  }
  if (!imported.firstQuery.empty()) {
    line("A query to try:");
    line(fmt::format("  {};", imported.firstQuery));
  }
  return imported.graph;
}

void showSchema(const Schema& schema, Output& output) {
  output.write(fmt::format("Graph {}\n", printable(quoteName(schema.graph))));
  const auto node = [&](std::size_t i) { return '(' + labelsOf(schema.nodes.at(i), "|") + ')'; };
  for (std::size_t i = 0; i < schema.nodes.size(); ++i) showTable(node(i), schema.nodes[i], output);
  for (const TableSchema& edges : schema.edges) {
    showTable(fmt::format("{}-[{}]->{}", node(edges.source), labelsOf(edges, "|"),
                          node(edges.destination)),
              edges, output);
  }
}

}  // namespace wend::repl
