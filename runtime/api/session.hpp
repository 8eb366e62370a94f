// What stands behind a Database: a connection, its options and its transactions.
#pragma once

#include <memory>

#include "runtime/api/stream.hpp"
#include "wend/database.hpp"

namespace wend {

/// What a host allows the statements that it runs for others, whatever their options say.
struct Confinement {
  std::size_t mostMemory = SIZE_MAX;
  std::size_t mostThreads = SIZE_MAX;
  bool controlsTransactions = true;
};

class Session : public std::enable_shared_from_this<Session> {
 public:
  using Opener = std::function<std::unique_ptr<Connection>(const Interrupt&)>;

  Session(const std::string& location, const OpenOptions& options);
  /// For a connection that is not found by a location.
  Session(const Opener& open, const OpenOptions& options);

  Result query(std::string_view text, const Map& parameters);
  Result query(const ast::Statement& statement, const Map& parameters);
  /// Lets the work read the database, on one snapshot.
  void inspect(const std::function<void(Connection&, Catalog&)>& work);
  ImportReport import(const ImportRequest& request);
  void use(const ast::Name& graph);

  void registerProcedure(Procedure procedure);
  void onProgress(ProgressHandler handler) { interrupt_.onProgress(std::move(handler)); }
  /// See Interrupt::onPoll().
  void onPoll(std::function<void()> poll) { interrupt_.onPoll(std::move(poll)); }
  void confine(const Confinement& confinement) { confinement_ = confinement; }

  Options& options() { return options_; }
  bool inTransaction() const { return transaction_.has_value(); }
  void cancel() noexcept { interrupt_.cancel(); }

 private:
  std::shared_ptr<const ast::Statement> parsed(std::string_view text);
  Result run(const ast::Statement& statement, const Map& parameters);
  Result read(const ast::Query& query, ast::Mode mode, const Map& parameters,
              const Options& options);
  Result write(const ast::Query& query, ast::Mode mode, const Map& parameters,
               const Options& options);
  std::unique_ptr<RunningQuery> start(const ast::Query& query, ast::Mode mode,
                                      const Map& parameters, const Options& options, Graph graph);
  Result showGraphs();
  Result runOnIndex(const ast::IndexStatement& statement);
  Result runOnPathIndex(const ast::PathIndexStatement& statement, const Options& options);
  void control(ast::TransactionControl control);
  /// Runs the work in a transaction of its own, or as a part of the user's that can fail alone.
  template <class Work>
  void change(Access access, Work work);

  std::shared_ptr<Snapshot> snapshot();
  /// Has every open result find its remaining rows, so that the connection is free to write.
  void endReads();

  Interrupt interrupt_;
  std::unique_ptr<Connection> connection_;
  Catalog catalog_;
  Options options_;
  Confinement confinement_;
  Host host_;
  /// Short statements that have run, by their text.
  std::map<std::string, std::shared_ptr<const ast::Statement>, std::less<>> parsed_;
  /// The one that BEGIN began.
  std::optional<Transaction> transaction_;
  Value transactionTime_;
  std::weak_ptr<Snapshot> snapshot_;
};

}  // namespace wend
