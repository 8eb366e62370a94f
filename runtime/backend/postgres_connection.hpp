// What a connection to PostgreSQL does alike, be it a client's or inside the server.
#pragma once

#include "runtime/backend/connection.hpp"

namespace wend {

/// The error for a statement that the server refused with this SQLSTATE.
Error postgresRefusal(std::string_view state, const std::string& cause, std::string detail);

class PostgresConnection : public Connection {
 public:
  /// Values in PostgreSQL's text format. Nothing stands for null.
  using Arguments = std::vector<std::optional<std::string>>;

  const Dialect& dialect() const final { return postgresDialect(); }

  using Connection::run;
  std::int64_t run(const SqlStatement& statement, std::span<const Value> arguments,
                   const RowSink& sink) final;
  void probe(const KeyedQuery& query, std::span<const Value> keys, const KeyedSink& sink) final;

  std::optional<TableInfo> describe(const TableName& name) override;
  bool exists(const std::string& table) override;
  std::vector<std::string> takenNames(const std::string& schema) final;
  double estimateRows(const TableInfo& table) final;

  /// The settings, each with its value, under which wend's statements run and their rows are read.
  static std::span<const std::pair<const char*, const char*>> settings();
  /// The settings that hold the planner to the indexes; see SqlStatement::byIndex.
  static std::span<const std::pair<const char*, const char*>> steering();

 protected:
  /// Runs the statement with a text for each of its placeholders, and gives the number of rows
  /// changed.
  virtual std::int64_t send(const SqlStatement& statement, const Arguments& arguments,
                            const RowSink& sink) = 0;
  /// Needed once a column changes its type, which a prepared statement does not survive.
  virtual void forgetStatements() = 0;
  /// The `byIndex` that is cheapest for a statement which reads no table.
  virtual bool steered() const = 0;

  /// Adds the statement's constants to its arguments.
  static Arguments completed(Arguments arguments, const SqlStatement& statement);
  /// For versionOf(). `snapshot` is text that changes with every commit, or null.
  std::optional<std::string> versionAt(const Sql& snapshot,
                                       std::span<const TableInfo* const> tables);
  void forgetDescriptions() { described_.clear(); }

 private:
  struct Described {
    Value version;
    std::optional<TableInfo> table;
  };

  /// Whether the server's encoding has all the characters. Only trying one can tell.
  bool canHold(std::string_view text);
  bool canHoldCharacter(const std::string& character);

  std::map<std::string, Described> described_;
  std::optional<bool> utf8_;
  std::map<std::string, bool> characters_;
};

}  // namespace wend
