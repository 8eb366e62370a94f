#include "runtime/schema/describe_graph.hpp"

#include <set>

#include "core/utility.hpp"

namespace wend {
namespace {

std::string nameOf(ColumnType type) {
  switch (type) {
    case ColumnType::Decimal:
    case ColumnType::Integer: return "integer";
    case ColumnType::Float: return "float";
    case ColumnType::Text: return "string";
    case ColumnType::Boolean: return "boolean";
    default: return "any";
  }
}

/// The different values of a column in the table's first rows, with any JSON read.
List sampleOf(Connection& connection, const TableInfo& table, const Column& column,
              std::int64_t rows) {
  const Sql query = sql("SELECT DISTINCT CAST(v AS TEXT) FROM (SELECT {} AS v FROM {} LIMIT {}) s",
                        Sql::name(column.name), Sql::name(table.name), Sql::number(rows));
  List values;
  for (const List& row : connection.rows(query.render(connection.dialect(), {ColumnType::Text}))) {
    const auto* text = row[0].getIf<std::string>();
    if (text == nullptr || text->empty()) continue;
    try {
      values.push_back(text->starts_with('[') || text->starts_with('{') ? fromJson(*text) : row[0]);
    } catch (const Error&) {
      values.push_back(row[0]);  // It only starts like JSON.
    }
  }
  return values;
}

std::set<std::string> dynamicLabelsOf(Connection& connection, const ElementTable& table) {
  constexpr std::int64_t kRows = 100'000;
  std::set<std::string> labels;
  if (!table.dynamicLabel) return labels;
  for (const Value& value : sampleOf(connection, *table.info, *table.dynamicLabel, kRows)) {
    for (const Value& label : value.getIf<List>() != nullptr ? value.as<List>() : List{value}) {
      if (const auto* text = label.getIf<std::string>()) labels.insert(*text);
    }
  }
  return labels;
}

std::set<std::string> dynamicPropertiesOf(Connection& connection, const ElementTable& table) {
  constexpr std::int64_t kRows = 10'000;
  std::set<std::string> names;
  if (!table.dynamicProperties) return names;
  for (const Value& value : sampleOf(connection, *table.info, *table.dynamicProperties, kRows)) {
    if (value.getIf<Map>() == nullptr) continue;
    for (const auto& entry : value.as<Map>()) names.insert(entry.first);
  }
  return names;
}

TableSchema describeTable(Connection& connection, const ElementTable& table) {
  const ElementShape& shape = *table.shape;
  TableSchema schema{shape.alias, table.implicit() ? "" : table.info->name.name, {}, shape.labels};
  for (const Column& column : table.key) schema.key.push_back(column.name);
  for (std::size_t i = 0; i < shape.properties.size(); ++i) {
    schema.properties.push_back({shape.properties[i], nameOf(table.properties.at(i).type)});
  }
  for (const std::string& label : dynamicLabelsOf(connection, table))
    addUnique(schema.labels, label);
  for (const std::string& name : dynamicPropertiesOf(connection, table)) {
    if (!contains(shape.properties, name)) schema.properties.push_back({name, "any"});
  }
  return schema;
}

}  // namespace

Schema describeGraph(Connection& connection, const Graph& graph) {
  Schema schema{graph.name};
  for (const ElementTable& table : graph.nodeTables) {
    schema.nodes.push_back(describeTable(connection, table));
  }
  for (const EdgeTable& table : graph.edgeTables) {
    TableSchema& edges = schema.edges.emplace_back(describeTable(connection, table));
    edges.source = table.source.nodeTable;
    edges.destination = table.destination.nodeTable;
  }
  return schema;
}

}  // namespace wend
