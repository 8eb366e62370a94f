// Feeds text to the splitter of scripts, the parser and the planner. Each may only throw Error.
#include "codegen/key_sql.hpp"
#include "parser/parser.hpp"
#include "planner/graph_resolver.hpp"
#include "planner/planner.hpp"
#include "wend/text.hpp"

namespace wend {
namespace {

/// Every table exists, and has the same columns.
Graph resolved(const ast::CreateGraph& definition) {
  const auto lookup = [](const auto& /*schema*/, const ast::Name& name) {
    TableInfo table{{"", name.text}};
    for (const char* column : {"id", "src", "dst", "km"}) {
      table.columns.push_back({column, ColumnType::Integer});
    }
    table.columns.push_back({"name", ColumnType::Text});
    table.columns.push_back({"more", ColumnType::Json});
    table.primaryKey = table.physicalId = {table.columns.front()};
    table.indexes = {{.parts = {{.column = "id"}}, .unique = true}, {.parts = {{.column = "src"}}}};
    return std::make_shared<const TableInfo>(std::move(table));
  };
  return resolveGraph(definition, lookup, sqliteKeys());
}

void plan(const ast::Query& query) {
  static const ast::Statement kDefinition = parse(
      "CREATE PROPERTY GRAPH g VERTEX TABLES (A, B DYNAMIC LABEL (name) DYNAMIC PROPERTIES (more)) "
      "EDGE TABLES (R SOURCE KEY (src) REFERENCES A DESTINATION KEY (dst) REFERENCES B)");
  static const Graph kGraph = resolved(std::get<ast::CreateGraph>(kDefinition.body));
  static const Map kParameters = {{"n", 2}, {"list", List{1, "a"}}, {"map", Map{{"a", 1}}}};
  const Interrupt interrupt;
  const auto procedures = procedureSignatures();
  planQuery(query, kGraph, kParameters,
            {interrupt, true, Temporal(), Temporal(), {procedures.begin(), procedures.end()}});
}

}  // namespace
}  // namespace wend

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer fixes the name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace wend;
  const std::string_view text(reinterpret_cast<const char*>(data), size);
  try {
    const ast::Statement statement = parse(text.substr(0, statementLength(text).value_or(size)));
    if (const auto* query = std::get_if<ast::Query>(&statement.body)) plan(*query);
    if (const auto* graph = std::get_if<ast::CreateGraph>(&statement.body)) resolved(*graph);
  } catch (const Error&) {
    // Which is how bad text should end.
  }
  return 0;
}
