// A connection to a database, and the way to run statements on it.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "wend/import.hpp"
#include "wend/procedure.hpp"
#include "wend/progress.hpp"
#include "wend/result.hpp"
#include "wend/schema.hpp"
#include "wend/value.hpp"

namespace wend {

class Session;  // Internal.

struct OpenOptions {
  /// Has the database itself refuse every write.
  bool readOnly = false;
  /// Whether a SQLite file that is missing is made.
  bool create = true;
  /// Whether queries may read files, by LOAD CSV.
  bool fileAccess = true;
  /// URIs of PostgreSQL standbys, over which the pairs of a bulk search are spread.
  std::vector<std::string> replicas = {};
};

/// A statement that is parsed once and run often. Each run plans it for its own parameters, on the
/// graph as it then is. It keeps its database open, and counts as a use of it by the thread.
class PreparedStatement {
 public:
  /// As Database::query().
  Result run(const Map& parameters = {}) const;

 private:
  friend class Database;
  struct Parsed;
  explicit PreparedStatement(std::shared_ptr<const Parsed> parsed) : parsed_(std::move(parsed)) {}

  std::shared_ptr<const Parsed> parsed_;
};

/// One connection. One thread at a time may use it and its results; only cancel() may be called
/// from another. Several results may be open at once, and then share one snapshot.
class Database {
 public:
  /// Groups the database's statements until it ends. It rolls back unless it was committed.
  class Transaction {
   public:
    Transaction(Transaction&&) noexcept = default;
    Transaction& operator=(Transaction&&) = delete;
    ~Transaction();

    /// Both throw Error if it has ended already.
    void commit();
    void rollback();

   private:
    friend class Database;
    explicit Transaction(std::shared_ptr<Session> session) : session_(std::move(session)) {}
    void end(std::string_view statement);

    std::shared_ptr<Session> session_;
  };

  /// `location` is a SQLite file, which is made if it is missing, ":memory:", or a
  /// postgresql:// URI. Throws Error if it cannot be opened.
  explicit Database(const std::string& location = ":memory:", const OpenOptions& options = {});
  Database(Database&&) noexcept = default;
  Database& operator=(Database&&) noexcept = default;
  ~Database() = default;

  /// Parses and plans one statement. A statement that writes is done when this returns; the rows
  /// of one that reads are found as they are asked for.
  Result query(std::string_view statement, const Map& parameters = {});

  /// Throws Error at once if the text is not Cypher.
  PreparedStatement prepare(std::string_view statement);

  /// As BEGIN does. Transactions do not nest.
  [[nodiscard]] Transaction begin();

  /// The tables, labels and properties of the named graph, or else of the one that a query would
  /// use. With no graph in the database, it is empty.
  Schema schema(const std::string& graph = {});
  /// For a database with no graph, a CREATE PROPERTY GRAPH that is guessed from the keys and the
  /// column names of its tables. Otherwise, or if no table looks like edges, empty.
  std::string suggestGraph();

  /// Loads files into new tables and declares a graph over them, all or nothing.
  ImportReport import(const ImportRequest& request);

  /// Sets an option, such as "strategy" or "memory", for all later statements.
  void set(std::string_view option, std::string_view value);
  /// Every option and its current value.
  Map options() const;

  /// Chooses the graph for later statements, as USE does.
  void use(const std::string& graph);

  /// Makes a procedure known to CALL, in place of any of its name.
  void registerProcedure(Procedure procedure);

  /// Has long work, such as an import or an index build, say how far it has come.
  void onProgress(ProgressHandler handler);

  /// Whether a BEGIN still awaits its COMMIT or ROLLBACK.
  bool inTransaction() const;

  /// Makes the running statement or import fail with ErrorKind::Cancelled. Later ones are not
  /// affected. Safe in any thread, and in a signal handler.
  void cancel() noexcept;

 private:
  std::shared_ptr<Session> session_;
};

/// The release, such as "0.1.0".
std::string_view version();

}  // namespace wend
