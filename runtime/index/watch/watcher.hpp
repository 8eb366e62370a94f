// Triggers that record, whoever writes, which rows under a path index have changed.
//
// A row of the index's table of changes has the number of a watch, and the values of that watch's
// keyColumns() before or after the change. The triggers may record too much, but never too little,
// and they must not make a write fail. What changes the rows without firing them has to change the
// fingerprint instead.
#pragma once

#include <fmt/core.h>

#include <memory>

#include "runtime/backend/connection.hpp"
#include "runtime/index/watch/log_cursor.hpp"
#include "runtime/index/watch/watch.hpp"
#include "runtime/index/watch/watched_index.hpp"

namespace wend {

/// In place of a watch's number: anything may have changed.
inline constexpr std::int64_t kEverything = -1;

/// What decides how the watched columns read, other than the stored values. Both are empty for
/// numbers and strings.
struct ReadingRules {
  /// The labels of enums and the fields of composite types.
  std::string types;
  /// The session's settings, as in "TimeZone=UTC".
  std::string settings;
};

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
  /// Whether this user, in this transaction, could uninstall() the index and install() another.
  virtual bool mayReinstall(const WatchedIndex& index) = 0;

  /// Changes whenever a write could have gone unrecorded or a watched column could hold something
  /// else: a trigger, a table or the column was dropped, altered or disabled. Other columns do not
  /// count. Nothing if the index may not be read.
  virtual std::optional<std::string> fingerprint(const WatchedIndex& index,
                                                 const std::vector<Watch>& watches) = 0;
  virtual ReadingRules readingRules(const std::vector<Watch>& /*watches*/) { return {}; }

  // Each row of the table of changes has a number, which is its physical id. It is free to a
  // writer.

  /// The rows keep their numbers for as long as this and Connection::history() stay the same.
  virtual std::string numbering(const WatchedIndex& /*index*/) { return {}; }
  /// The numbers of up to `most` rows that lie in the cursor's gaps.
  virtual std::vector<std::int64_t> unseen(const WatchedIndex& index, const LogCursor& cursor,
                                           std::size_t most) = 0;
  /// Whether unseen() has to pass over all the rows that have been seen.
  virtual bool scansForUnseen() const = 0;
  /// What a FROM needs to read the rows whose numbers unseen() has just given, in order.
  virtual Sql rowsNumbered(const WatchedIndex& index,
                           std::span<const std::int64_t> numbers) const = 0;
  /// A query for the distinct values that those `rows` have for one pointer of a watch. `first` is
  /// the place of the pointer's first column among the watch's keyColumns().
  virtual Sql recordedKeys(const Sql& rows, const Watch& watch, std::int64_t number,
                           const Columns& columns, std::size_t first) const = 0;

  // Version 1 of the triggers, which earlier releases installed, wrote the same table of changes.

  /// The text that version 1 had in place of fingerprint().
  virtual std::optional<std::string> version1Fingerprint(const WatchedIndex& index,
                                                         const std::vector<Watch>& watches) = 0;
  /// False if the tables have something by which version 1 is known to miss changes.
  virtual bool version1Suffices(const WatchedIndex& index, const std::vector<Watch>& watches) = 0;

  [[noreturn]] static void refuse(
      const TableInfo& table, std::string_view what,
      std::string_view remedy = "declare the graph over ordinary tables");

 protected:
  void run(const Sql& statement) { connection_.run(statement.render(connection_.dialect())); }
  Connection& connection() { return connection_; }

 private:
  Connection& connection_;
};

std::unique_ptr<Watcher> sqliteWatcher(Connection& connection);
std::unique_ptr<Watcher> postgresWatcher(Connection& connection);

}  // namespace wend
