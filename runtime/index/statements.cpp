#include "runtime/index/statements.hpp"

#include "core/strings.hpp"
#include "runtime/index/kinds.hpp"
#include "runtime/index/maintenance.hpp"
#include "wend/text.hpp"

namespace wend {
namespace {

class Runner {
 public:
  Runner(const ast::PathIndexStatement& statement, Connection& connection, Catalog& catalog,
         const Interrupt& interrupt, const Options& options)
      : statement_(statement),
        connection_(connection),
        catalog_(catalog),
        interrupt_(interrupt),
        options_(options) {}

  IndexReport show() {
    const Transaction transaction(connection_, Access::Read);
    IndexReport report{{"name", "graph", "kind", "details", "rows", "stale", "definition"}};
    for (const StoredIndex& index : listIndexes(connection_)) {
      if (statement_.graph && !equalsIgnoringCase(statement_.graph->text, index.graph)) continue;
      report.rows.push_back({index.name, index.graph, index.kind,
                             kindOf(index).describe(index.facts), index.facts.rows, isStale(index),
                             index.definition});
    }
    return report;
  }

  void create() {
    Transaction transaction(connection_, Access::Write);
    Watcher::of(connection_)->isolate();
    Context context{connection_, interrupt_, catalog_.open(statement_.graph), options_};
    requireStored(context.graph);
    if (const auto old = find(context.graph.name)) {
      if (statement_.lenient) return;
      throw Error(ErrorKind::Semantic, fmt::format("the path index `{}` exists already", old->name),
                  statement_.name.position, "drop it first, or write IF NOT EXISTS");
    }
    const ast::PathIndexDefinition& definition = statement_.definition;
    const StoredIndex index = createIndex(context, statement_.name.text, definition,
                                          definition.kind ? &kindNamed(*definition.kind) : nullptr);
    requireUnique(index);
    transaction.commit();
  }

  void refresh() {
    try {
      if (statement_.full || !tryRefresh()) remake();
    } catch (const Error& error) {
      if (!error.position()) throw;
      // The position is one in the stored definition, not in this statement.
      throw Error(error.kind(), error.what(), statement_.name.position, error.hint());
    }
  }

  void drop() {
    Transaction transaction(connection_, Access::Write);
    if (statement_.lenient && !find(chosenGraph())) return;
    dropIndex(connection_, require());
    transaction.commit();
  }

 private:
  bool tryRefresh() {
    Transaction transaction(connection_, Access::Write);
    const StoredIndex index = require();
    Context context{connection_, interrupt_, graphOf(index), options_};
    requireStored(context.graph);
    if (!refreshIndex(context, index)) return false;
    transaction.commit();
    return true;
  }

  /// The old index goes last, since dropping its triggers has to wait for readers.
  void remake() {
    Transaction transaction(connection_, Access::Write);
    Watcher::of(connection_)->isolate();
    const StoredIndex old = require();
    Context context{connection_, interrupt_, graphOf(old), options_};
    const StoredIndex index =
        createIndex(context, old.name, definitionOf(connection_, old), &kindOf(old));
    dropIndex(connection_, old);
    requireUnique(index);
    transaction.commit();
  }

  Graph graphOf(const StoredIndex& index) {
    return catalog_.open(ast::Name{index.graph, {.length = 0}});
  }

  bool isStale(const StoredIndex& index) {
    try {
      const Graph graph = graphOf(index);
      const IndexRule rule = bindIndexRule(definitionOf(connection_, index), graph);
      ChangeLog changes(connection_, graph, rule);
      return changes.tracking(index.watched()) != Tracking::Tracked ||
             !changes.isEmpty(index.watched());
    } catch (const Error& error) {
      if (error.kind() >= ErrorKind::Connection) throw;
      return true;  // The graph no longer fits its tables.
    }
  }

  void requireStored(const Graph& graph) const {
    if (graph.nodeTables.empty()) {
      throw Error(ErrorKind::Semantic, "the database has no graph to index",
                  statement_.name.position,
                  "declare one over your tables with CREATE PROPERTY GRAPH, or use wend import");
    }
    if (!catalog_.isTemporary(graph.name)) return;
    throw Error(ErrorKind::Unsupported,
                fmt::format("the graph `{}` is temporary and writes nothing, so it cannot have a "
                            "path index",
                            graph.name),
                statement_.name.position, "declare it without TEMPORARY");
  }

  /// Another connection may have made one of that name during the build.
  void requireUnique(const StoredIndex& index) {
    for (const StoredIndex& other : listIndexes(connection_)) {
      if (other.id == index.id || other.graph != index.graph || other.name != index.name) continue;
      throw Error(ErrorKind::Semantic,
                  fmt::format("another connection has just made the path index `{}`", index.name));
    }
  }

  std::optional<std::string> chosenGraph() const {
    return statement_.graph ? statement_.graph->text : catalog_.inUse();
  }

  /// With no graph, the name alone has to tell.
  std::optional<StoredIndex> find(const std::optional<std::string>& graph) {
    std::optional<StoredIndex> found;
    for (StoredIndex& index : listIndexes(connection_)) {
      if (graph && !equalsIgnoringCase(*graph, index.graph)) continue;
      if (!equalsIgnoringCase(statement_.name.text, index.name)) continue;
      if (found) {
        throw Error(ErrorKind::Semantic,
                    fmt::format("several graphs have a path index `{}`", index.name),
                    statement_.name.position, "choose one with USE " + quoteName(index.graph));
      }
      found = std::move(index);
    }
    return found;
  }

  StoredIndex require() {
    if (auto index = find(chosenGraph())) return std::move(*index);
    std::vector<std::string> names;
    for (const StoredIndex& index : listIndexes(connection_)) names.push_back(index.name);
    const std::string hint = suggest(statement_.name.text, names);
    throw Error(ErrorKind::Semantic,
                fmt::format("the graph has no path index `{}`", statement_.name.text),
                statement_.name.position, hint.empty() ? "SHOW PATH INDEXES lists them" : hint);
  }

  const ast::PathIndexStatement& statement_;
  Connection& connection_;
  Catalog& catalog_;
  const Interrupt& interrupt_;
  const Options& options_;
};

}  // namespace

IndexReport runIndexStatement(const ast::PathIndexStatement& statement, Connection& connection,
                              Catalog& catalog, const Interrupt& interrupt,
                              const Options& options) {
  using Verb = ast::PathIndexStatement::Verb;
  Runner runner(statement, connection, catalog, interrupt, options);
  switch (statement.verb) {
    case Verb::Show: return runner.show();
    case Verb::Create: runner.create(); break;
    case Verb::Refresh: runner.refresh(); break;
    case Verb::Drop: runner.drop(); break;
  }
  return {};
}

void dropOrphanIndexes(Connection& connection, Catalog& catalog) {
  for (const StoredIndex& index : listIndexes(connection)) {
    if (!catalog.find(index.graph)) dropIndex(connection, index);
  }
}

}  // namespace wend
