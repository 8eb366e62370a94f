// One session with a PostgreSQL server. Nothing else calls libpqxx.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "runtime/backend/connection.hpp"

namespace wend {

/// Throws Error, never with the password in it, and never reconnects. While a statement runs, a
/// thread watches the interrupt and has the server cancel it.
class PostgresLink {
 public:
  using Arguments = std::vector<std::optional<std::string>>;

  PostgresLink(const std::string& uri, const Interrupt& interrupt);
  ~PostgresLink();

  /// Whether a pool such as PgBouncer stands between, so that nothing outlasts a transaction.
  bool pooled() const;

  /// Runs one or more statements, whatever the interrupt says.
  void control(const std::string& statements);
  /// A statement that runs a second time is prepared, unless the link is pooled. Gives the number
  /// of rows changed.
  std::int64_t run(const std::string& text, const Arguments& arguments,
                   const std::vector<ColumnType>& columns, const RowSink& sink);
  /// How many different statements it remembers.
  std::size_t statements() const;
  /// Needed once a column changes its type, which a prepared statement does not survive.
  void forgetStatements();
  /// `table` is quoted already.
  void copy(const std::string& table, Generator<List>& rows);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace wend
