// Runs SQL inside the server. Nothing else calls SPI.
#pragma once

#include <unordered_map>

#include "bindings/postgres/server.hpp"
#include "runtime/backend/postgres_connection.hpp"

namespace wend::postgres {

/// Opens SPI for one call, under wend's settings. If it does not come to close(), the call has to
/// raise an error, whose abort closes it.
class SpiScope {
 public:
  SpiScope();
  void close() const;

 private:
  int settingsLevel_ = 0;
};

/// What a statement sees.
enum class View {
  Active,     ///< The active snapshot. Such a statement cannot write.
  OwnWrites,  ///< That, and all that the transaction has written since.
  Latest,     ///< A new snapshot.
};

/// run() and stream() need an open SpiScope. Their prepared statements outlive it, and the server
/// plans those anew when a table, the role or the search path changes.
class SpiLink {
 public:
  using Arguments = PostgresConnection::Arguments;

  SpiLink();
  SpiLink(const SpiLink&) = delete;
  SpiLink& operator=(const SpiLink&) = delete;
  ~SpiLink();

  /// Gives the number of rows changed.
  std::int64_t run(const SqlStatement& statement, const Arguments& arguments, View view,
                   const RowSink& sink);
  Generator<List> stream(SqlStatement statement, Arguments arguments, View view);

  void forgetStatements() noexcept;

 private:
  SPIPlanPtr prepared(const SqlStatement& statement, std::size_t argumentCount);
  /// Calls `start` with the plan, its arguments and their null flags, and with the view active.
  template <class Start>
  void execute(const SqlStatement& statement, const Arguments& arguments, View view, Start start);
  /// Reads and frees the rows that SPI has just given.
  void takeRows(const std::vector<ColumnType>& columns, const RowSink& sink);

  /// By the text, and whether it is steered.
  std::unordered_map<std::string, SPIPlanPtr> plans_;
  /// For what one statement or one row needs.
  MemoryContext scratch_;
};

}  // namespace wend::postgres
