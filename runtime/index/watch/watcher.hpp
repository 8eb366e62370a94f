// Triggers that record, whoever writes, which rows under a path index have changed.
//
// A row of the index's table of changes has the number of a watch, and the values of that watch's
// keyColumns() before or after the change.
#pragma once

#include <fmt/core.h>

#include <memory>

#include "planner/path_index_rule.hpp"
#include "runtime/backend/connection.hpp"
#include "runtime/index/watch/watched_index.hpp"

namespace wend {

/// One of the graph's tables.
struct Watch {
  /// Columns that point to a node.
  struct Pointer {
    Columns columns;
    TableId nodeTable = 0;
    /// The columns of the node table that they equal, or none if they are its key already.
    Columns referenced;
  };

  const TableInfo* table = nullptr;
  std::vector<Pointer> pointers;
  /// An update that changes none of these does not count.
  Columns columns;

  Columns keyColumns() const;
};

/// The tables on which the rule's arcs depend.
std::vector<Watch> watchesOf(const Graph& graph, const IndexRule& rule);

/// In place of a watch's number: anything may have changed.
inline constexpr std::int64_t kEverything = -1;

/// All methods need an open transaction.
class Watcher {
 public:
  static std::unique_ptr<Watcher> of(Connection& connection);

  explicit Watcher(Connection& connection) : connection_(connection) {}
  Watcher(const Watcher&) = delete;
  Watcher& operator=(const Watcher&) = delete;
  virtual ~Watcher() = default;

  /// Comes first in a transaction that will install(), so that no write can fall between what that
  /// reads and what the triggers see.
  virtual void isolate() = 0;
  /// Throws Error for a table whose changes cannot be tracked.
  virtual void install(const WatchedIndex& index, const std::vector<Watch>& watches) = 0;
  virtual void uninstall(const WatchedIndex& index) = 0;

  /// Changes whenever a write could have gone unrecorded or the rows could mean something else: a
  /// trigger or a table was dropped, altered or disabled. Nothing if the index may not be read.
  virtual std::optional<std::string> fingerprint(const WatchedIndex& index,
                                                 const std::vector<Watch>& watches) = 0;
  /// One of the recorded values, as a column of the table of changes.
  virtual Sql recorded(std::size_t place, const Column& column) const = 0;

 protected:
  [[noreturn]] static void refuse(const TableInfo& table, std::string_view what);
  void run(const Sql& statement) { connection_.run(statement.render(connection_.dialect())); }
  Connection& connection() { return connection_; }

 private:
  Connection& connection_;
};

std::unique_ptr<Watcher> sqliteWatcher(Connection& connection);
std::unique_ptr<Watcher> postgresWatcher(Connection& connection);

}  // namespace wend
