#include "runtime/import/importer.hpp"

#include <fmt/core.h>

#include "codegen/schema_sql.hpp"
#include "core/compare.hpp"
#include "core/strings.hpp"
#include "core/utility.hpp"
#include "runtime/import/table_design.hpp"
#include "wend/text.hpp"

namespace wend {
namespace {

constexpr std::string_view kDefaultGraph = "imported";

std::string_view nameOf(ColumnType type) {
  switch (type) {
    case ColumnType::Integer: return "integer";
    case ColumnType::Float: return "float";
    case ColumnType::Boolean: return "boolean";
    case ColumnType::Json: return "list";
    default: return "string";
  }
}

bool isNumber(const Column& column) {
  return column.type == ColumnType::Integer || column.type == ColumnType::Float;
}

/// What a search is likely to read of an edge, besides its ends: labels, flags and numbers.
Columns likelyRead(const TableDesign& edges) {
  constexpr std::size_t kMost = 4;
  Columns columns;
  if (edges.dynamicLabel) columns.push_back(edges.columns[*edges.dynamicLabel]);
  for (std::size_t i = edges.to.value() + 1; i < edges.columns.size() && columns.size() < kMost;
       ++i) {
    const Column& column = edges.columns[i];
    if (isNumber(column) || column.type == ColumnType::Boolean) columns.push_back(column);
  }
  return columns;
}

Generator<List> keyRows(const NodeKeys& keys) {
  List sorted;
  sorted.reserve(keys.lines.size());
  for (const auto& entry : keys.lines)
    sorted.push_back(convertField(entry.first, keys.type()).value());
  std::ranges::sort(sorted, [](const Value& a, const Value& b) { return std::is_lt(order(a, b)); });
  for (Value& key : sorted) {
    List row = {std::move(key)};
    co_yield row;
  }
}

class Importer {
 public:
  Importer(Connection& connection, Catalog& catalog, const Interrupt& interrupt,
           const ImportRequest& request)
      : connection_(connection),
        dialect_(connection.dialect()),
        catalog_(catalog),
        interrupt_(interrupt),
        request_(request) {}

  ImportReport run() {
    report_.graph = request_.graph.empty() ? kDefaultGraph : request_.graph;
    makeWay();
    const Survey survey(request_, interrupt_, report_.notices);
    names_.emplace(connection_.takenNames(""));
    if (survey.nodeFiles.empty()) {
      load(nodes_.emplace_back(designEnds(survey.keys[0])), "", keyRows(survey.keys[0]));
    }
    for (const SurveyedFile& file : survey.nodeFiles) {
      TableDesign& table = nodes_.emplace_back(designNodes(file, survey.keys[nodes_.size()]));
      load(table, file.source.label, rowsOf(file, table, {}));
    }
    for (const SurveyedFile& file : survey.edgeFiles) {
      for (const auto& join : file.joins) addEdges(survey, file, join.first, join.second);
    }
    declareGraph();
    return std::move(report_);
  }

 private:
  void makeWay() {
    const std::optional<StoredGraph> old = catalog_.find(report_.graph);
    if (!old) return;
    if (!request_.replace) {
      throw Error(ErrorKind::Import, fmt::format("the graph `{}` exists already", old->name), {},
                  "replace it with --replace, or give the new one a name with --graph");
    }
    catalog_.drop({{old->name}});
    if (!old->imported) return;  // Its tables are the user's own.
    const ast::CreateGraph definition = definitionOf(*old);
    for (const auto* tables : {&definition.edgeTables, &definition.nodeTables}) {
      for (const ast::ElementTable& table : *tables) {
        connection_.run(dropTable(dialect_, table.table.text));
      }
    }
  }

  static Generator<List> rowsOf(const SurveyedFile& file, const TableDesign& table,
                                std::function<bool(const Record&)> belongs) {
    std::int64_t number = 0;
    for (const Record& record : file.source.rows()) {
      ++number;
      if (file.skipped.contains(record.line) || (belongs && !belongs(record))) continue;
      List row = table.convert(record, file.source, number);
      co_yield row;
    }
  }

  Generator<List> counting(Generator<List> rows, const TableDesign& table) {
    for (List& row : rows) {
      interrupt_.check();
      if (report_.tables.back().rows++ == 0 && table.from && report_.firstQuery.empty()) {
        suggestQuery(table, row);
      }
      co_yield row;
    }
  }

  void load(TableDesign& table, const std::string& label, Generator<List> rows) {
    const bool edges = table.from.has_value();
    const std::string stem = !label.empty() ? label : (edges ? "edges" : "nodes");
    std::string wish = lowerAscii(request_.graph.empty() ? stem : request_.graph + '_' + stem);
    if (wish.starts_with("wend_") || wish.starts_with("sqlite_")) wish.insert(0, "_");
    table.name = names_->take(wish);
    ImportedTable& imported = report_.tables.emplace_back(ImportedTable{table.name, edges});
    for (std::size_t i = 0; i < table.columns.size(); ++i) {
      if (table.properties[i].empty()) continue;
      imported.properties.push_back(
          fmt::format("{} {}", quoteName(table.properties[i]), nameOf(table.columns[i].type)));
    }
    connection_.run(createTable(dialect_, table.name, table.columns, table.columns[table.key]));
    Generator<List> counted = counting(std::move(rows), table);
    connection_.load(table.name, typesOf(table.columns), counted);
    if (edges) addIndexes(table);
    connection_.run(analyze(dialect_, table.name));
  }

  /// A file whose rows join different node tables becomes a table for each pair of them.
  void addEdges(const Survey& survey, const SurveyedFile& file, std::size_t from, std::size_t to) {
    TableDesign& table = edges_.emplace_back(designEdges(file, nodes_[from], nodes_[to]));
    const auto belongs = [&](const Record& row) {
      return file.joins.size() == 1 ||
             (contains(survey.tablesOf(row.fields[file.source.from.value()].text, file.fromTables),
                       from) &&
              contains(survey.tablesOf(row.fields[file.source.to.value()].text, file.toTables),
                       to));
    };
    load(table, file.source.label, rowsOf(file, table, belongs));
  }

  /// An index on each end covers what a search reads, so that it never visits the table.
  void addIndexes(const TableDesign& table) {
    const Column& from = table.columns[table.from.value()];
    const Column& to = table.columns[table.to.value()];
    for (const bool along : {true, false}) {
      const Column& near = along ? from : to;
      Columns covered = {along ? to : from};
      append(covered, likelyRead(table));
      if (!dialect_.traits().indexesHoldRowKey) covered.push_back(table.columns[table.key]);
      connection_.run(createIndex(dialect_, names_->take(table.name + (along ? "_out" : "_in")),
                                  table.name, near, covered));
      // Where it is enforced, a search need not look up whether the node exists.
      const TableDesign& nodes = along ? *table.source : *table.destination;
      if (!dialect_.traits().enforcesForeignKeys) continue;
      connection_.run(
          addForeignKey(dialect_, table.name, near, nodes.name, nodes.columns[nodes.key]));
    }
  }

  void suggestQuery(const TableDesign& edges, const List& row) {
    const auto node = [&](const TableDesign& nodes, std::string_view variable, std::size_t end) {
      const std::string& key = nodes.properties[nodes.key];
      if (key.empty()) return fmt::format("({})", variable);
      const bool labelled = nodes_.size() > 1 && !nodes.labels.empty();
      return fmt::format("({}{} {{{}: {}}})", variable,
                         labelled ? ':' + quoteName(nodes.labels[0]) : "", quoteName(key),
                         row[end].toString());
    };
    std::string cost = "1";
    for (std::size_t i = edges.to.value() + 1; i < edges.columns.size(); ++i) {
      if (isNumber(edges.columns[i])) cost = "e." + quoteName(edges.properties[i]);
    }
    report_.firstQuery = fmt::format(
        "MATCH p = {}-[e{}]->{} CHEAPEST 3 SUM {} AS total RETURN total, p LIMIT 3",
        node(*edges.source, "a", edges.from.value()), cost == "1" ? "" : " | " + cost + " >= 0",
        node(*edges.destination, "b", edges.to.value()), cost);
  }

  void declareGraph() {
    const auto listed = [](const std::deque<TableDesign>& tables) {
      std::vector<std::string> definitions;
      definitions.reserve(tables.size());
      for (const TableDesign& table : tables) definitions.push_back(table.definition());
      return join(definitions, ", ");
    };
    std::string text = fmt::format("CREATE PROPERTY GRAPH {} VERTEX TABLES ({})",
                                   quoteName(report_.graph), listed(nodes_));
    if (!edges_.empty()) text += fmt::format(" EDGE TABLES ({})", listed(edges_));
    catalog_.create(definitionOf({report_.graph, text}), true);
  }

  Connection& connection_;
  const Dialect& dialect_;
  Catalog& catalog_;
  const Interrupt& interrupt_;
  const ImportRequest& request_;
  std::optional<NameSupply> names_;
  std::deque<TableDesign> nodes_;
  std::deque<TableDesign> edges_;
  ImportReport report_;
};

}  // namespace

ImportReport importFiles(Connection& connection, Catalog& catalog, const Interrupt& interrupt,
                         const ImportRequest& request) {
  if (request.nodes.empty() && request.edges.empty()) {
    throw Error(ErrorKind::Import, "there are no files to import", {},
                "name them with --nodes and --edges");
  }
  return Importer(connection, catalog, interrupt, request).run();
}

}  // namespace wend
