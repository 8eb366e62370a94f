#include "runtime/catalog/catalog.hpp"

#include <fmt/core.h>

#include "codegen/schema_sql.hpp"
#include "codegen/write_sql.hpp"
#include "core/limits.hpp"
#include "core/strings.hpp"
#include "core/utility.hpp"
#include "parser/parser.hpp"
#include "planner/graph_resolver.hpp"
#include "wend/text.hpp"

namespace wend {
namespace {

std::vector<std::string> namesOf(const std::vector<StoredGraph>& graphs) {
  std::vector<std::string> names;
  names.reserve(graphs.size());
  for (const StoredGraph& graph : graphs) names.push_back(graph.name);
  return names;
}

/// An import lists a table's properties in order to hide the columns that it has made up, or to
/// give a property a name that no column could have. The list follows the table, as that of a table
/// with no list does: a column that was added since is a property, and one that is gone is none.
void followColumns(ast::ElementTable& syntax, const TableInfo& table) {
  if (!syntax.properties) return;
  std::vector<ast::ExposedColumn>& properties = *syntax.properties;
  std::erase_if(properties, [&](const ast::ExposedColumn& exposed) {
    return !contains(table.columns, Column{exposed.column.text});
  });
  std::vector<ast::Name> taken = syntax.key;
  append(taken, syntax.source.columns);
  append(taken, syntax.destination.columns);
  if (syntax.dynamicLabel) taken.push_back(*syntax.dynamicLabel);
  for (const ast::ExposedColumn& exposed : properties) {
    taken.push_back(exposed.column);
    if (exposed.alias) taken.push_back(*exposed.alias);
  }
  for (const Column& column : table.columns) {
    const auto isIt = [&](const ast::Name& name) { return name.text == column.name; };
    if (column.type == ColumnType::Unreadable || anyOf(taken, isIt)) continue;
    properties.push_back({{column.name, syntax.table.position, true}});
  }
}

}  // namespace

ast::CreateGraph definitionOf(const StoredGraph& graph) {
  ast::Statement statement = parse(graph.definition);
  auto* definition = std::get_if<ast::CreateGraph>(&statement.body);
  if (definition == nullptr)
    throw Error(ErrorKind::Data, "its stored definition declares no graph");
  return std::move(*definition);
}

void requireKnownFormat(const std::string& thing, const Value& format) {
  if (format.as<std::int64_t>() <= limits::kFormatVersion) return;
  throw Error(ErrorKind::Unsupported,
              fmt::format("{} is stored in format {}, and this wend reads up to {}", thing,
                          format.toString(), limits::kFormatVersion),
              {}, "upgrade wend");
}

std::vector<StoredGraph> Catalog::stored() {
  struct Listed : std::optional<std::vector<StoredGraph>> {};
  const auto listed = connection_.kept<Listed>();
  if (listed->has_value()) return listed->value();
  std::vector<StoredGraph> graphs;
  if (!connection_.exists(std::string(kGraphsTable))) return graphs;
  SqlStatement list = catalogSql(connection_.dialect()).list;
  list.byIndex = true;
  for (const List& row : connection_.rows(list)) {
    requireKnownFormat(fmt::format("the graph `{}`", row[0].as<std::string>()), row[1]);
    graphs.push_back({row[0].as<std::string>(), row[2].as<std::string>(), row[3].as<bool>()});
  }
  return listed->emplace(std::move(graphs));
}

std::vector<StoredGraph> Catalog::list() {
  std::vector<StoredGraph> graphs = temporary_;
  for (StoredGraph& graph : stored()) {
    if (!isTemporary(graph.name)) graphs.push_back(std::move(graph));
  }
  return graphs;
}

std::optional<StoredGraph> Catalog::find(const std::string& name) {
  // A temporary graph must serve a user who may not read the stored ones.
  const std::vector<StoredGraph> graphs = isTemporary(name) ? temporary_ : stored();
  const auto found = findName(namesOf(graphs), name);
  return found ? std::optional(graphs[*found]) : std::nullopt;
}

bool Catalog::isTemporary(const std::string& name) const {
  return findName(namesOf(temporary_), name).has_value();
}

StoredGraph Catalog::require(const ast::Name& name) {
  if (auto graph = find(name.text)) return std::move(*graph);
  const std::vector<std::string> names = namesOf(list());
  std::string hint = suggest(name.text, names);
  if (hint.empty() && !names.empty()) hint = "the database has " + join(names, ", ");
  throw Error(ErrorKind::Semantic, fmt::format("there is no graph `{}`", name.text),
              name.position.length > 0 ? std::optional(name.position) : std::nullopt, hint);
}

Graph Catalog::open(const std::optional<ast::Name>& name) {
  std::vector<StoredGraph> candidates;
  if (name || current_) {
    candidates = {require(name ? *name : ast::Name{*current_, {.length = 0}})};
  } else {
    candidates = list();
  }
  if (candidates.empty()) return {};
  if (candidates.size() > 1) {
    throw Error(
        ErrorKind::Semantic, "the database has several graphs: " + join(namesOf(candidates), ", "),
        {}, fmt::format("choose one with USE {0}, or --graph {0}", quoteName(candidates[0].name)));
  }
  struct Resolved : std::map<std::pair<bool, std::string>, Graph> {};
  const auto resolved = connection_.kept<Resolved>();
  const std::pair key(candidates[0].temporary, candidates[0].definition);
  auto known = resolved->find(key);
  if (known == resolved->end()) known = resolved->emplace(key, load(candidates[0])).first;
  return known->second;
}

Graph Catalog::load(const StoredGraph& stored) {
  try {
    if (!parsed_ || parsed_->first != stored.definition) {
      parsed_.emplace(stored.definition, definitionOf(stored));
    }
    Graph graph = stored.imported ? resolveImported(parsed_->second) : resolve(parsed_->second);
    if (!stored.temporary) indexes_.attach(graph);
    return graph;
  } catch (const Error& error) {
    if (!error.position()) throw;
    // The position is one in the stored definition, not in this statement.
    throw Error(
        ErrorKind::Data,
        fmt::format("the graph `{}` no longer fits its tables: {}", stored.name, error.what()), {},
        "restore the table, or declare the graph anew with CREATE OR REPLACE");
  }
}

Graph Catalog::openOrCreate(const std::optional<ast::Name>& name) {
  const bool missing = name && name->text == DefaultGraphSql::kName && !find(name->text);
  if (!missing) {
    Graph graph = open(name);
    indexes_.upgrade(graph);
    if (!graph.nodeTables.empty()) return graph;
  }
  for (const SqlStatement& statement : DefaultGraphSql(connection_.dialect()).create)
    connection_.run(statement);
  create(definitionOf({{}, DefaultGraphSql::definition()}));
  return open(name);
}

void Catalog::dropOrphanTables() {
  const auto usesThem = [](const StoredGraph& graph) {
    const std::string text = lowerAscii(graph.definition);
    return text.find("wend_nodes") != std::string::npos ||
           text.find("wend_edges") != std::string::npos;
  };
  if (!connection_.exists("wend_nodes") || anyOf(stored(), usesThem) || anyOf(temporary_, usesThem))
    return;
  for (const SqlStatement& statement : DefaultGraphSql(connection_.dialect()).drop)
    connection_.run(statement);
}

void Catalog::use(const ast::Name& name) { current_ = require(name).name; }

void Catalog::create(const ast::CreateGraph& definition, bool imported) {
  const std::string& name = definition.name.text;
  resolve(definition);
  if (const auto old = definition.temporary && !isTemporary(name) ? std::nullopt : find(name)) {
    if (!definition.orReplace) {
      throw Error(ErrorKind::Semantic, fmt::format("the graph `{}` exists already", old->name),
                  definition.name.position, "write CREATE OR REPLACE PROPERTY GRAPH");
    }
    remove(*old);
    if (old->temporary && !definition.temporary) return create(definition, imported);
  }
  if (definition.temporary) {
    temporary_.push_back({name, definition.text, false, true});
    return;
  }
  const CatalogSql statements = catalogSql(connection_.dialect());
  if (!connection_.exists(std::string(kGraphsTable))) connection_.run(statements.create);
  connection_.run(statements.add, {name, limits::kFormatVersion, definition.text, imported});
}

void Catalog::drop(const ast::DropGraph& request) {
  if (request.ifExists && !find(request.name.text)) return;
  const StoredGraph graph = require(request.name);
  remove(graph);
  if (!graph.temporary) indexes_.dropAll(graph.name);
  if (current_ == graph.name) current_.reset();
}

void Catalog::remove(const StoredGraph& graph) {
  if (graph.temporary) {
    std::erase_if(temporary_, [&](const StoredGraph& other) { return other.name == graph.name; });
  } else {
    connection_.run(catalogSql(connection_.dialect()).remove, {graph.name});
  }
}

Graph Catalog::resolve(const ast::CreateGraph& definition) {
  const auto lookup = [&](const auto& schema, const ast::Name& table) {
    return std::make_shared<const TableInfo>(describe(schema, table));
  };
  return resolveGraph(definition, lookup, connection_.dialect().keys());
}

Graph Catalog::resolveImported(ast::CreateGraph definition) {
  std::map<std::string, std::shared_ptr<const TableInfo>> described;
  for (auto* tables : {&definition.nodeTables, &definition.edgeTables}) {
    for (ast::ElementTable& syntax : *tables) {
      const auto table = std::make_shared<const TableInfo>(describe(syntax.schema, syntax.table));
      followColumns(syntax, *table);
      described[syntax.table.text] = table;
    }
  }
  return resolveGraph(
      definition,
      [&](const auto& /*schema*/, const ast::Name& table) { return described.at(table.text); },
      connection_.dialect().keys());
}

TableInfo Catalog::describe(const std::optional<ast::Name>& schema, const ast::Name& table) {
  const auto folded = [](const ast::Name& name) {
    return name.quoted ? name.text : lowerAscii(name.text);
  };
  const TableName name{schema ? folded(*schema) : "", folded(table)};
  if (auto found = connection_.describe(name)) return std::move(*found);
  const std::vector<std::string> names = connection_.takenNames(name.schema);
  throw Error(ErrorKind::Semantic,
              fmt::format("there is no table `{}`",
                          TableName{schema ? schema->text : "", table.text}.toString()),
              table.position,
              contains(names, table.text) && table.text != name.name
                  ? fmt::format("quote it to keep its capitals: \"{}\"", table.text)
                  : suggest(table.text, names));
}

}  // namespace wend
