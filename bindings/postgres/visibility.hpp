// What decides the rows that a call sees, and so whether what an earlier call read still holds.
//
// A client owns its transactions. Here the caller does, and between two calls it may write, roll
// back to a savepoint, alter a table, change its role, or go back to a cursor's older snapshot.
#pragma once

#include <set>
#include <vector>

#include "bindings/postgres/server.hpp"

namespace wend::postgres {

/// Has the server tell of its transactions and of changes to its catalog. Once, as the library is
/// loaded. It may jump.
void followServer();

/// The role, and the settings that decide which tables are meant and how their values read.
std::string describeReader();

/// Notes that a statement of wend's has written in this transaction.
void noteWrite();
/// Whether the caller's snapshot is from before such a write. It may jump.
bool callerMissesWrite();

/// Follows the snapshots of one connection.
class SnapshotHistory {
 public:
  /// Moves on to the active snapshot.
  void advance();

  /// Equal for two snapshots only if they see the same commits and the same catalog, and no write
  /// of this session's was committed or undone in between.
  const std::string& version() const { return version_; }
  /// Stays the same for as long as each snapshot sees every commit that the one before it saw.
  std::int64_t era() const { return era_; }

 private:
  TransactionId next_ = InvalidTransactionId;
  /// In order.
  std::vector<TransactionId> running_;
  std::string version_;
  std::int64_t era_ = 0;
};

/// Tables that are checked for writes of the caller's own, which no snapshot tells apart.
class WatchedTables {
 public:
  void add(Oid table) { tables_.insert(table); }
  void clear() { tables_.clear(); }

  /// A transaction keeps the lock of a write until it ends or undoes the write. So with no such
  /// lock, it has changed none of these tables.
  bool mayBeWritten() const;
  bool awaitTriggers() const;

 private:
  std::set<Oid> tables_;
};

}  // namespace wend::postgres
