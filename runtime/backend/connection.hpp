// What wend asks of a database.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <typeindex>
#include <vector>

#include "codegen/keyed_query.hpp"
#include "core/generator.hpp"
#include "core/interrupt.hpp"
#include "planner/strategy_choice.hpp"

namespace wend {

struct OpenOptions;

enum class Access { Read, Write };

/// A sink may move values out of its row, and must not use the connection.
using RowSink = std::function<void(List& row)>;
/// The same, told which of the keys found the row.
using KeyedSink = std::function<void(std::size_t key, List& row)>;

/// One thread at a time may use a connection. Every method throws Error on failure, and stops soon
/// after the interrupt is raised.
class Connection {
 public:
  Connection() = default;
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;
  virtual ~Connection() = default;

  virtual const Dialect& dialect() const = 0;
  virtual DatabaseCosts costs() const = 0;

  /// Transactions nest, and the outermost has one snapshot. Scratch tables go when the outermost
  /// ends, or when the one that made them is rolled back.
  void begin(Access access);
  void commit();
  void rollback() noexcept;
  std::size_t depth() const { return depth_; }
  /// Whether the transaction may hold changes that no other connection can see.
  bool writing() const { return depth_ > 1 || access_ == Access::Write; }

  /// Gives the number of rows changed.
  virtual std::int64_t run(const SqlStatement& statement, std::span<const Value> arguments,
                           const RowSink& sink) = 0;
  std::int64_t run(const SqlStatement& statement, const List& arguments = {}) {
    return run(statement, std::span(arguments), {});
  }
  std::vector<List> rows(const SqlStatement& statement, const List& arguments = {});
  /// Rows as they are asked for. The connection may be used in between.
  virtual Generator<List> stream(SqlStatement statement) = 0;
  /// The keys must differ from one another.
  virtual void probe(const KeyedQuery& query, std::span<const Value> keys,
                     const KeyedSink& sink) = 0;
  /// Adds many rows to a table.
  virtual void load(const std::string& table, const std::vector<ColumnType>& columns,
                    Generator<List>& rows) = 0;

  /// The table of exactly this name, by the database's own rules for quoted names.
  virtual std::optional<TableInfo> describe(const TableName& name) = 0;
  virtual bool exists(const std::string& table) = 0;
  /// The names in a schema that a new table or index could not take.
  virtual std::vector<std::string> takenNames(const std::string& schema) = 0;
  virtual double estimateRows(const TableInfo& table) = 0;

  /// Two transactions that are given the same text see the same rows, with the same physical ids,
  /// in these tables. Nothing where the database cannot guarantee that.
  virtual std::optional<std::string> versionOf(std::span<const TableInfo* const> tables) = 0;

  /// If two transactions are given the same text, the later one sees every commit that the earlier
  /// one saw, and rowids have not been renumbered. That does not hold after a restore, or behind a
  /// pool that has moved to another server. Nothing where the database cannot tell.
  virtual std::optional<std::string> history() = 0;
  /// Whether this transaction may see rows that can still be rolled back.
  virtual bool seesUncommitted() { return hasWritten_; }
  /// Whether this transaction may see changes whose triggers have yet to fire. Only a connection
  /// that is called from within another statement can.
  virtual bool awaitsTriggers() { return false; }
  /// Gives each later statement of the transaction a new snapshot, where others can commit in the
  /// meantime. It must come first in the transaction.
  virtual void readCommitted() {}

  /// False on a standby, for example.
  virtual bool allowsScratchTables() = 0;
  /// The first of so many numbers that no scratch table of this transaction has.
  std::int64_t takeScratchNumbers(std::int64_t count) {
    return std::exchange(nextScratch_, nextScratch_ + count);
  }

  /// A second connection on the current snapshot until the transaction ends, or a null pointer if
  /// there can be none.
  Connection* secondConnection();

  /// The one T that a higher layer keeps with the connection, from statement to statement.
  template <class T>
  T& attached() {
    std::shared_ptr<void>& held = attached_[typeid(T)];
    if (!held) held = std::make_shared<T>();
    return *static_cast<T*>(held.get());
  }

  /// The one T that a higher layer keeps for as long as nothing in the database changes, be it a
  /// row, a table or a privilege. It is a new T after any commit by anyone, and each time where the
  /// database cannot tell or this transaction writes. The rows of views and foreign tables may
  /// change unnoticed. Needs an open transaction, and asks the database once in each.
  template <class T>
  std::shared_ptr<T> kept() {
    if (!mayKeep()) return std::make_shared<T>();
    std::shared_ptr<void>& held = kept_[typeid(T)];
    if (!held) held = std::make_shared<T>();
    return std::static_pointer_cast<T>(held);
  }
  /// As rows(), but remembered on the terms of kept(). For small answers from catalogs.
  std::vector<List> keptRows(const SqlStatement& statement, const List& arguments = {});

 protected:
  /// The two on savepoints end the latest one.
  enum class Control { Savepoint, ReleaseSavepoint, RollbackSavepoint, Commit, Rollback };
  static std::string sqlOf(Control step);

  /// Drops all that is attached or kept. No transaction may be open.
  void forget();

  /// Equal in two transactions only if no other connection committed between their snapshots. Null
  /// if the database cannot tell.
  virtual Value snapshotVersion() = 0;
  virtual void dropScratchTables() = 0;
  /// No interrupt may stop it.
  virtual void control(Control step) = 0;
  virtual void beginOutermost(Access access) = 0;
  /// Called before a part of a transaction that was begun for reading goes on to write.
  virtual void prepareToWrite() {}
  /// Called after every commit and rollback, when depth() is up to date.
  virtual void ended() noexcept = 0;
  /// Begins a transaction on a second connection that sees what this one does.
  virtual Connection* beginSecond() = 0;

 private:
  void leave() noexcept;
  void requireNotAbandoned() const;
  bool mayKeep();

  std::size_t depth_ = 0;
  Access access_ = Access::Read;
  /// The database has given up the outermost transaction, of which nothing more may be kept.
  bool abandoned_ = false;
  bool hasWritten_ = false;
  std::int64_t nextScratch_ = 1;
  std::optional<Connection*> second_;
  std::map<std::type_index, std::shared_ptr<void>> attached_;
  std::map<std::type_index, std::shared_ptr<void>> kept_;
  Value keptVersion_;
  /// Whether this transaction has settled if `kept_` holds for it.
  bool versionChecked_ = false;
};

/// Rolls back unless it was committed.
class Transaction {
 public:
  Transaction(Connection& connection, Access access) : connection_(&connection) {
    connection.begin(access);
  }
  Transaction(const Transaction&) = delete;
  Transaction& operator=(const Transaction&) = delete;
  ~Transaction() {
    if (connection_ != nullptr) connection_->rollback();
  }

  void commit() {
    connection_->commit();
    connection_ = nullptr;
  }

 private:
  Connection* connection_;
};

/// The URIs of standbys of a connection's server, attached to that connection.
struct ReplicaLocations {
  std::vector<std::string> uris;
};

/// `interrupt` must outlive the connection.
std::unique_ptr<Connection> connect(const std::string& location, const OpenOptions& options,
                                    const Interrupt& interrupt);

}  // namespace wend
