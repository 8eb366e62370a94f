// The engine's connection to the server that it runs in.
//
// What the engine takes for a transaction is a part of the caller's. One that reads is only a
// snapshot, and leaves no trace. One that writes is a subtransaction.
#pragma once

#include "bindings/postgres/alarm.hpp"
#include "bindings/postgres/spi_link.hpp"
#include "bindings/postgres/visibility.hpp"

namespace wend::postgres {

/// Its transactions lie within a SpiScope.
class SpiConnection final : public PostgresConnection {
 public:
  explicit SpiConnection(const Interrupt& interrupt) : interrupt_(interrupt) {}

  /// Comes first in each call. Forgets what another role or other settings have read.
  void beginCall();
  /// Comes last in each call, however that ends. Says whether the timeout has cut it short.
  bool endCall() noexcept;
  /// Ends the failure if it was a write's conflict with another transaction, and the caller's
  /// isolation level allows the statement to start again on a new snapshot.
  bool recoverFromConflict();

  DatabaseCosts costs() const override { return {.statement = 25, .arc = 0.9, .scannedArc = 0.4}; }

  Generator<List> stream(SqlStatement statement) override;
  void load(const std::string& table, const std::vector<ColumnType>& columns,
            Generator<List>& rows) override;

  std::optional<TableInfo> describe(const TableName& name) override;
  bool exists(const std::string& table) override;

  std::optional<std::string> versionOf(std::span<const TableInfo* const> tables) override;
  std::optional<std::string> history() override { return std::to_string(snapshots_.era()); }
  bool seesUncommitted() override;
  bool awaitsTriggers() override { return tables_.awaitTriggers(); }
  void readCommitted() override;
  /// A search that made tables would turn the caller's transaction into one that writes.
  bool allowsScratchTables() override { return false; }

 private:
  std::int64_t send(const SqlStatement& statement, const Arguments& arguments,
                    const RowSink& sink) override;
  void forgetStatements() override { link_.forgetStatements(); }
  bool steered() const override { return false; }

  Value snapshotVersion() override;
  void dropScratchTables() override;
  void control(Control step) override;
  void beginOutermost(Access access) override;
  void ended() noexcept override {}
  Connection* beginSecond() override { return nullptr; }

  void watch(const TableName& name);
  void beginSubtransaction();
  void rollBackSubtransaction() noexcept;

  const Interrupt& interrupt_;
  SpiLink link_;
  Alarm alarm_;
  View view_ = View::Active;
  /// For each open subtransaction, the resource owner from before it.
  std::vector<ResourceOwner> owners_;
  bool writeWasUndone_ = false;

  std::string reader_;
  SnapshotHistory snapshots_;
  /// Every table that was asked about at `tablesVersion_`, and so all that kept() can depend on.
  WatchedTables tables_;
  std::string tablesVersion_;
};

}  // namespace wend::postgres
