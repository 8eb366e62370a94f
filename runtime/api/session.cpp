#include "runtime/api/session.hpp"

#include "core/temporal/calendar.hpp"
#include "parser/parser.hpp"
#include "runtime/import/importer.hpp"
#include "runtime/index/statements.hpp"
#include "runtime/store/foreign_values.hpp"

namespace wend {
namespace {

Options optionsOf(const ast::Statement& statement, Options options, const Confinement& allowed) {
  for (const ast::Option& option : statement.options) {
    try {
      options.set(option.name.text, option.value);
    } catch (const Error& error) {
      throw Error(error.kind(), error.what(), option.name.position, error.hint());
    }
  }
  options.memoryBytes = std::min(options.memoryBytes, allowed.mostMemory);
  options.threads = std::min(options.threads, allowed.mostThreads);
  return options;
}

/// The budget is an estimate, and the machine may have less to give than it allows.
template <class Work>
Result withinMemory(Work work) {
  try {
    return work();
  } catch (const std::bad_alloc&) {
    throw Error(ErrorKind::Limit, "the process ran out of memory");
  }
}

}  // namespace

Session::Session(const std::string& location, const OpenOptions& options)
    : Session([&](const Interrupt& interrupt) { return connect(location, options, interrupt); },
              options) {}

Session::Session(const Opener& open, const OpenOptions& options)
    : connection_(open(interrupt_)), catalog_(*connection_), host_{options.fileAccess} {}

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

std::shared_ptr<const ast::Statement> Session::parsed(std::string_view text) {
  constexpr std::size_t kLongest = 4096;
  constexpr std::size_t kMost = 128;
  if (const auto known = parsed_.find(text); known != parsed_.end()) return known->second;
  auto statement = std::make_shared<const ast::Statement>(parse(text, interrupt_));
  if (parsed_.size() == kMost) parsed_.clear();
  if (text.size() <= kLongest) parsed_.emplace(text, statement);
  return statement;
}

Result Session::query(std::string_view text, const Map& parameters) {
  interrupt_.arm(options_.timeout);
  return withinMemory([&] { return run(*parsed(text), parameters); });
}

Result Session::query(const ast::Statement& statement, const Map& parameters) {
  interrupt_.arm(options_.timeout);
  return withinMemory([&] { return run(statement, parameters); });
}

Result Session::run(const ast::Statement& statement, const Map& parameters) {
  const Options options = optionsOf(statement, options_, confinement_);
  interrupt_.retime(options.timeout);
  if (const auto* query = std::get_if<ast::Query>(&statement.body)) {
    const bool writes = statement.mode != ast::Mode::Explain && ast::writes(*query);
    return (this->*(writes ? &Session::write : &Session::read))(*query, statement.mode, parameters,
                                                                options);
  }

  if (std::holds_alternative<ast::ShowGraphs>(statement.body)) return showGraphs();
  if (const auto* index = std::get_if<ast::PathIndexStatement>(&statement.body)) {
    return runOnPathIndex(*index, options);
  }
  if (const auto* index = std::get_if<ast::IndexStatement>(&statement.body))
    return runOnIndex(*index);
  if (const auto* create = std::get_if<ast::CreateGraph>(&statement.body)) {
    change(create->temporary ? Access::Read : Access::Write, [&] { catalog_.create(*create); });
  } else if (const auto* drop = std::get_if<ast::DropGraph>(&statement.body)) {
    change(catalog_.isTemporary(drop->name.text) ? Access::Read : Access::Write, [&] {
      const bool stored = !catalog_.isTemporary(drop->name.text);
      catalog_.drop(*drop);
      if (!stored) return;
      dropOrphanIndexes(*connection_, catalog_);
      catalog_.dropOrphanTables();
    });
  } else if (const auto* graph = std::get_if<ast::UseGraph>(&statement.body)) {
    use(graph->name);
  } else {
    control(std::get<ast::TransactionControl>(statement.body));
  }
  return Result(std::make_unique<Result::Stream>());
}

std::unique_ptr<RunningQuery> Session::start(const ast::Query& query, ast::Mode mode,
                                             const Map& parameters, const Options& options,
                                             Graph graph) {
  for (const auto& parameter : parameters) {
    withinDepth(parameter.second);
    if (query.usesGraph || ast::writes(query)) requireFrom(graph, parameter.second);
  }
  const Value now = currentTime();
  Environment environment{interrupt_, options.rewrites, now,
                          inTransaction() ? transactionTime_ : now};
  for (const auto& procedure : host_.procedures) {
    environment.procedures.push_back(
        {procedure->name, procedure->arguments, procedure->columns, procedure->argumentTypes});
  }
  append(environment.procedures, procedureSignatures());
  return std::make_unique<RunningQuery>(*connection_, environment, host_, std::move(graph), options,
                                        query, mode, parameters);
}

Result Session::read(const ast::Query& query, ast::Mode mode, const Map& parameters,
                     const Options& options) {
  std::shared_ptr<Snapshot> shared = snapshot();
  auto running = start(query, mode, parameters, options,
                       query.usesGraph ? catalog_.open(query.graph) : Graph());
  return Result(std::make_unique<Result::Stream>(shared_from_this(), std::move(shared),
                                                 std::move(running), mode != ast::Mode::Run));
}

Result Session::write(const ast::Query& query, ast::Mode mode, const Map& parameters,
                      const Options& options) {
  const bool creates = ast::anyClause(query.clauses, [](const ast::Clause& clause) {
    return clause.is<ast::Create, ast::Merge>();
  });
  std::unique_ptr<Result::Stream> done;
  change(Access::Write, [&] {
    const auto running =
        start(query, mode, parameters, options,
              creates ? catalog_.openOrCreate(query.graph) : catalog_.open(query.graph));
    Reservation memory(running->budget(), "the result of a write");
    std::deque<List> rows;
    while (List* row = running->next()) {
      memory.add(approximateBytes(*row));
      rows.push_back(std::move(*row));
    }
    done = std::make_unique<Result::Stream>(running->columns(), std::move(rows), running->notices(),
                                            running->changes(), mode != ast::Mode::Run);
    interrupt_.check();
  });
  return Result(std::move(done));
}

Result Session::runOnIndex(const ast::IndexStatement& statement) {
  using Verb = ast::IndexStatement::Verb;
  PropertyIndexes& indexes = catalog_.indexes();
  if (statement.verb == Verb::Show) {
    const std::shared_ptr<Snapshot> shared = snapshot();
    return Result(std::make_unique<Result::Stream>(
        PropertyIndexes::columns(statement.constraint),
        indexes.show(statement.constraint, catalog_.open(statement.graph))));
  }
  Changes changes;
  change(Access::Write, [&] {
    const bool creates = statement.verb == Verb::Create;
    const Graph graph =
        creates ? catalog_.openOrCreate(statement.graph) : catalog_.open(statement.graph);
    if (catalog_.isTemporary(graph.name)) {
      throw Error(ErrorKind::Semantic,
                  "a TEMPORARY graph stores nothing, so it has no indexes of its own", {},
                  "create the index with SQL");
    }
    changes = creates ? indexes.create(statement, graph) : indexes.drop(statement, graph);
  });
  return Result(std::make_unique<Result::Stream>(std::vector<std::string>(), std::deque<List>(),
                                                 std::vector<Notice>(), changes));
}

void Session::registerProcedure(Procedure procedure) {
  if (!procedure.run) throw Error(ErrorKind::Argument, "a procedure needs a function to run");
  std::erase_if(host_.procedures, [&](const auto& old) { return old->name == procedure.name; });
  host_.procedures.push_back(std::make_shared<const Procedure>(std::move(procedure)));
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
  if (!confinement_.controlsTransactions) {
    throw Error(ErrorKind::Unsupported, "transactions belong to the caller", Position(),
                "write BEGIN, COMMIT and ROLLBACK in SQL");
  }
  const bool begins = control == ast::TransactionControl::Begin;
  if (begins == inTransaction()) {
    throw Error(ErrorKind::Semantic,
                begins ? "a transaction is open already" : "no transaction is open", Position());
  }
  endReads();
  if (begins) {
    transaction_.emplace(*connection_, Access::Read);
    transactionTime_ = currentTime();
    return;
  }
  try {
    if (control == ast::TransactionControl::Commit) transaction_->commit();
  } catch (const Error& error) {
    transaction_.reset();
    throw Error(error.kind(), error.what(), {},
                error.hint().empty() ? "the transaction is rolled back" : error.hint());
  }
  transaction_.reset();
}

ImportReport Session::import(const ImportRequest& request) {
  interrupt_.arm(options_.timeout);
  ImportReport report;
  change(Access::Write, [&] { report = importFiles(*connection_, catalog_, interrupt_, request); });
  return report;
}

}  // namespace wend
