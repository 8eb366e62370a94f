#include "runtime/api/session.hpp"

#include "parser/parser.hpp"
#include "runtime/import/importer.hpp"
#include "runtime/index/statements.hpp"

namespace wend {
namespace {

Options optionsOf(const ast::Statement& statement, Options options) {
  for (const ast::Option& option : statement.options) {
    try {
      options.set(option.name.text, option.value);
    } catch (const Error& error) {
      throw Error(error.kind(), error.what(), option.name.position, error.hint());
    }
  }
  return options;
}

/// A node or relationship from an earlier result stands for its row, which only its own graph has.
void requireFrom(const Graph& graph, const Value& parameter) {
  const auto isAmong = [](const auto& tables, const Entity& entity) {
    const ElementShape& shape = *entity.element().shape;
    return shape.table < tables.size() && tables[shape.table].shape->alias == shape.alias;
  };
  bool own = true;
  if (const auto* node = parameter.getIf<Node>()) {
    own = isAmong(graph.nodeTables, *node);
  } else if (const auto* edge = parameter.getIf<Relationship>()) {
    own = isAmong(graph.edgeTables, *edge) && isAmong(graph.nodeTables, edge->start()) &&
          isAmong(graph.nodeTables, edge->end());
  } else if (const auto* path = parameter.getIf<Path>()) {
    if (path->nodes.size() != path->relationships.size() + 1) {
      throw Error(ErrorKind::Argument, "a path must have one node more than it has relationships");
    }
    for (const Node& stop : path->nodes) requireFrom(graph, stop);
    for (const Relationship& leg : path->relationships) requireFrom(graph, leg);
  } else if (const auto* list = parameter.getIf<List>()) {
    for (const Value& item : *list) requireFrom(graph, item);
  } else if (const auto* map = parameter.getIf<Map>()) {
    for (const auto& entry : *map) requireFrom(graph, entry.second);
  }
  if (!own) throw Error(ErrorKind::Argument, "a parameter holds an element of another graph");
}

bool readsGraph(const ast::Query& query) {
  return query.graph || anyOf(query.clauses, [](const ast::Clause& clause) {
           return std::holds_alternative<ast::Match>(clause.body) ||
                  std::holds_alternative<ast::Call>(clause.body);
         });
}

}  // namespace

Session::Session(const std::string& location, const OpenOptions& options)
    : Session([&](const Interrupt& interrupt) { return connect(location, options, interrupt); },
              options) {}

Session::Session(const Opener& open, const OpenOptions& options)
    : connection_(open(interrupt_)), catalog_(*connection_), fileAccess_(options.fileAccess) {}

std::shared_ptr<Snapshot> Session::snapshot() {
  if (auto shared = snapshot_.lock(); shared && !shared->failed) return shared;
  endReads();
  auto fresh = std::make_shared<Snapshot>(*connection_);
  snapshot_ = fresh;
  return fresh;
}

void Session::endReads() {
  const std::shared_ptr<Snapshot> shared = snapshot_.lock();
  while (shared && !shared->readers.empty()) shared->readers.back()->detach();
}

template <class Work>
void Session::change(Access access, Work work) {
  endReads();
  Transaction transaction(*connection_, access);
  work();
  transaction.commit();
}

Result Session::query(std::string_view text, const Map& parameters) {
  return query(parse(text), parameters);
}

Result Session::query(const ast::Statement& statement, const Map& parameters) {
  const Options options = optionsOf(statement, options_);
  interrupt_.arm(options.timeout);
  if (const auto* query = std::get_if<ast::Query>(&statement.body)) {
    return read(*query, statement.mode, parameters, options);
  }
  if (statement.mode != ast::Mode::Run) {
    throw Error(ErrorKind::Unsupported, "only a query has a plan to explain", Position());
  }
  if (std::holds_alternative<ast::ShowGraphs>(statement.body)) return showGraphs();
  if (const auto* index = std::get_if<ast::PathIndexStatement>(&statement.body)) {
    return runOnPathIndex(*index, options);
  }
  if (const auto* create = std::get_if<ast::CreateGraph>(&statement.body)) {
    change(create->temporary ? Access::Read : Access::Write, [&] { catalog_.create(*create); });
  } else if (const auto* drop = std::get_if<ast::DropGraph>(&statement.body)) {
    change(catalog_.isTemporary(drop->name.text) ? Access::Read : Access::Write, [&] {
      const bool stored = !catalog_.isTemporary(drop->name.text);
      catalog_.drop(*drop);
      if (stored) dropOrphanIndexes(*connection_, catalog_);
    });
  } else if (const auto* graph = std::get_if<ast::UseGraph>(&statement.body)) {
    use(graph->name);
  } else {
    control(std::get<ast::TransactionControl>(statement.body));
  }
  return Result(std::make_unique<Result::Stream>());
}

Result Session::read(const ast::Query& query, ast::Mode mode, const Map& parameters,
                     const Options& options) {
  std::shared_ptr<Snapshot> shared = snapshot();
  Graph graph = readsGraph(query) ? catalog_.open(query.graph) : Graph();
  for (const auto& parameter : parameters) {
    withinDepth(parameter.second);
    if (readsGraph(query)) requireFrom(graph, parameter.second);
  }
  auto running = std::make_unique<RunningQuery>(*connection_, interrupt_, std::move(graph), options,
                                                query, mode, parameters);
  return Result(std::make_unique<Result::Stream>(shared_from_this(), std::move(shared),
                                                 std::move(running), mode != ast::Mode::Run));
}

Result Session::showGraphs() {
  const std::shared_ptr<Snapshot> shared = snapshot();
  std::deque<List> rows;
  for (const StoredGraph& graph : catalog_.list()) {
    rows.push_back({graph.name, graph.temporary, graph.definition});
  }
  return Result(std::make_unique<Result::Stream>(
      std::vector<std::string>{"name", "temporary", "definition"}, std::move(rows)));
}

Result Session::runOnPathIndex(const ast::PathIndexStatement& statement, const Options& options) {
  endReads();
  IndexReport report = runIndexStatement(statement, *connection_, catalog_, interrupt_, options);
  return Result(std::make_unique<Result::Stream>(std::move(report.columns), std::move(report.rows),
                                                 std::move(report.notices)));
}

void Session::inspect(const std::function<void(Connection&, Catalog&)>& work) {
  interrupt_.arm(options_.timeout);
  const std::shared_ptr<Snapshot> shared = snapshot();
  work(*connection_, catalog_);
}

void Session::use(const ast::Name& graph) {
  interrupt_.arm(options_.timeout);
  const std::shared_ptr<Snapshot> shared = snapshot();
  catalog_.use(graph);
}

void Session::control(ast::TransactionControl control) {
  const bool begins = control == ast::TransactionControl::Begin;
  if (begins == inTransaction()) {
    throw Error(ErrorKind::Semantic,
                begins ? "a transaction is open already" : "no transaction is open", Position());
  }
  endReads();
  if (begins) {
    transaction_.emplace(*connection_, Access::Read);
    return;
  }
  if (control == ast::TransactionControl::Commit) transaction_->commit();
  transaction_.reset();
}

ImportReport Session::import(const ImportRequest& request) {
  interrupt_.arm(options_.timeout);
  ImportReport report;
  change(Access::Write, [&] { report = importFiles(*connection_, catalog_, interrupt_, request); });
  return report;
}

}  // namespace wend
