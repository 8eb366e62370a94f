#include "runtime/import/importer.hpp"

#include <fmt/core.h>

#include "codegen/schema_sql.hpp"
#include "core/strings.hpp"
#include "core/utility.hpp"
#include "runtime/import/bulk_load.hpp"
#include "runtime/import/first_query.hpp"
#include "runtime/import/refusal.hpp"
#include "runtime/import/survey.hpp"
#include "runtime/index/statements.hpp"
#include "wend/text.hpp"

namespace wend {
namespace {

constexpr std::string_view kDefaultGraph = "imported";

std::string_view typeNameOf(const TableDesign& table, std::size_t column) {
  switch (table.columns[column].type) {
    case ColumnType::Integer: return "integer";
    case ColumnType::Float: return "float";
    case ColumnType::Boolean: return "boolean";
    case ColumnType::Json: return table.readings[column].isList ? "list" : "json";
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

class Importer {
 public:
  Importer(Connection& connection, Catalog& catalog, const Interrupt& interrupt,
           const ImportRequest& request)
      : connection_(connection),
        dialect_(connection.dialect()),
        catalog_(catalog),
        interrupt_(interrupt),
        request_(request),
        bulk_(connection) {}

  ImportReport run() {
    report_.graph = request_.graph.empty() ? kDefaultGraph : request_.graph;
    makeWay();
    Survey survey(request_, interrupt_, report_.notices);
    names_.emplace(connection_.takenNames(""));
    if (survey.nodeFiles.empty()) create(nodes_.emplace_back(designEnds(survey.endType)), "");
    for (const SurveyedFile& file : survey.nodeFiles) {
      note(file);
      load(nodes_.emplace_back(designNodes(file)), file, {});
    }
    for (const SurveyedFile& file : survey.edgeFiles) {
      note(file);
      // A file whose rows join different node tables becomes a table for each pair of them.
      for (const auto& join : file.joins) {
        TableDesign& table =
            edges_.emplace_back(designEdges(file, nodes_[join.first], nodes_[join.second]));
        load(table, file,
             [&](const Record& row) { return survey.joins(file, row, join.first, join.second); });
        addIndexes(table);
        if (survey.nodeFiles.empty()) addEnds(table);
        addForeignKeys(table);
      }
    }
    interrupt_.report({"gathering statistics"});
    for (const ImportedTable& table : report_.tables)
      connection_.run(analyze(dialect_, table.name));
    declareGraph();
    return std::move(report_);
  }

 private:
  using RowFilter = std::function<bool(const Record&)>;

  void makeWay() {
    const std::optional<StoredGraph> old = catalog_.find(report_.graph);
    if (!old) return;
    if (!request_.replace) {
      throw Error(ErrorKind::Import, fmt::format("the graph `{}` exists already", old->name), {},
                  "replace it with --replace, or give the new one a name with --graph");
    }
    catalog_.drop({{old->name}});
    dropOrphanIndexes(connection_, catalog_);
    if (!old->imported) return;  // Its tables are the user's own.
    const ast::CreateGraph definition = definitionOf(*old);
    for (const auto* tables : {&definition.edgeTables, &definition.nodeTables}) {
      for (const ast::ElementTable& table : *tables) {
        connection_.run(dropTable(dialect_, table.table.text));
      }
    }
  }

  void note(const SurveyedFile& file) {
    report_.files.push_back({file.source.path(), file.source.describeFormat(), file.skippedRows});
  }

  void create(TableDesign& table, const std::string& label) {
    const bool edges = table.from.has_value();
    const std::string stem = !label.empty() ? label : (edges ? "edges" : "nodes");
    std::string wish = lowerAscii(request_.graph.empty() ? stem : request_.graph + '_' + stem);
    for (const char* reserved : {"wend_", "sqlite_", "pg_"}) {
      if (wish.starts_with(reserved)) wish.insert(0, "_");
    }
    table.name = names_->take(wish);
    ImportedTable& imported = report_.tables.emplace_back(ImportedTable{table.name, edges});
    for (std::size_t i = 0; i < table.columns.size(); ++i) {
      if (table.properties[i].empty()) continue;
      imported.properties.push_back(
          fmt::format("{} {}", quoteName(table.properties[i]), typeNameOf(table, i)));
    }
    connection_.run(createTable(dialect_, table.name, table.columns, table.columns[table.key]));
  }

  void load(TableDesign& table, const SurveyedFile& file, const RowFilter& belongs) {
    create(table, file.source.label);
    bulk_.addRows(table.name, table.columns, rowsOf(file, table, belongs));
  }

  Generator<List> rowsOf(const SurveyedFile& file, const TableDesign& table,
                         const RowFilter& belongs) {
    const auto requireUnchanged = [&](bool unchanged) {
      if (!unchanged) refuseFile(file.source.path(), "it changed while it was imported");
    };
    List row(table.columns.size());
    std::size_t number = 0;
    for (const Record& record : file.source.rows("loading")) {
      requireUnchanged(number < file.skipped.size());
      if (file.skipped[number++]) continue;
      requireUnchanged(record.fields.size() == file.source.columns.size());
      if (belongs && !belongs(record)) continue;
      requireUnchanged(table.convert(record, static_cast<std::int64_t>(number), row));
      if (report_.tables.back().rows++ == 0 && table.from && report_.firstQuery.empty()) {
        report_.firstQuery = firstQueryFor(table, row, nodes_.size() > 1);
      }
      co_yield row;
    }
    requireUnchanged(number == file.skipped.size());
  }

  /// An index on each end covers what a search reads, so that it never visits the table.
  void addIndexes(const TableDesign& table) {
    const Column& from = table.columns[table.from.value()];
    const Column& to = table.columns[table.to.value()];
    for (const bool along : {true, false}) {
      interrupt_.report({"indexing " + table.name, along ? 0 : 1, 2});
      Columns covered = {along ? to : from};
      append(covered, likelyRead(table));
      if (!dialect_.traits().indexesHoldRowKey) covered.push_back(table.columns[table.key]);
      bulk_.addIndex(createIndex(dialect_, names_->take(table.name + (along ? "_out" : "_in")),
                                 table.name, along ? from : to, covered));
    }
  }

  void addEnds(const TableDesign& edges) {
    interrupt_.report({"finding the nodes"});
    report_.tables.front().rows +=
        bulk_.addEnds(nodes_.front().name, edges.name, edges.columns[edges.from.value()],
                      edges.columns[edges.to.value()], edges_.size() == 1);
  }

  /// Where they are enforced, a search need not look up whether a node exists.
  void addForeignKeys(const TableDesign& table) {
    if (!dialect_.traits().enforcesForeignKeys) return;
    for (const bool along : {true, false}) {
      const TableDesign& nodes = along ? *table.source : *table.destination;
      const Column& end = table.columns[(along ? table.from : table.to).value()];
      connection_.run(
          addForeignKey(dialect_, table.name, end, nodes.name, nodes.columns[nodes.key]));
    }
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
    if (catalog_.list().size() > 1 && !report_.firstQuery.empty()) {
      report_.firstQuery.insert(0, fmt::format("USE {} ", quoteName(report_.graph)));
    }
  }

  Connection& connection_;
  const Dialect& dialect_;
  Catalog& catalog_;
  const Interrupt& interrupt_;
  const ImportRequest& request_;
  BulkLoad bulk_;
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
