// A connection to a database, and the way to run statements on it.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "wend/import.hpp"
#include "wend/procedure.hpp"
#include "wend/progress.hpp"
#include "wend/result.hpp"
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

/// One connection. One thread at a time may use it and its results; only cancel() may be called
/// from another. Several results may be open at once, and then share one snapshot.
class Database {
 public:
  /// `location` is a SQLite file, which is made if it is missing, ":memory:", or a
  /// postgresql:// URI. Throws Error if it cannot be opened.
  explicit Database(const std::string& location = ":memory:", const OpenOptions& options = {});
  Database(Database&&) noexcept = default;
  Database& operator=(Database&&) noexcept = default;
  ~Database() = default;

  /// Parses and plans one statement. A statement that writes is done when this returns; the rows
  /// of one that reads are found as they are asked for.
  Result query(std::string_view statement, const Map& parameters = {});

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
