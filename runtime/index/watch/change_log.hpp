// What has happened under a path index since its last build or refresh.
#pragma once

#include "codegen/key_layout.hpp"
#include "runtime/index/watch/watcher.hpp"
#include "runtime/store/context.hpp"

namespace wend {

struct Fingerprint;

/// Whether the index and its table of changes together tell the truth.
enum class Tracking {
  Tracked,     ///< The triggers have recorded every write, if there were any.
  Broken,      ///< They may have missed some.
  Unreadable,  ///< The user has no rights on the index's tables.
  /// The rows read differently in this session than in the one that built it, as by its TimeZone.
  OtherSettings,
};

/// Says which settings an index with Tracking::OtherSettings needs.
Notice otherSettingsNotice(const WatchedIndex& index);

/// Serves one statement. All methods need an open transaction.
class ChangeLog {
 public:
  /// The graph must outlive this.
  ChangeLog(Connection& connection, const Graph& graph, const IndexRule& rule);

  /// Installs the index's triggers. Throws Error if its changes cannot be tracked.
  void watch(const WatchedIndex& index);
  Tracking tracking(const WatchedIndex& index);
  bool isEmpty(const WatchedIndex& index);
  /// Whether REFRESH should replace an earlier release's triggers. It then builds the index anew,
  /// since they may have missed changes.
  bool needsNewTriggers(const WatchedIndex& index);
  /// A cursor holds for as long as this stays the same. Nothing if none can be kept.
  std::optional<std::string> numbering(const WatchedIndex& index);
  /// The numbers of the rows in the cursor's gaps, in order. Nothing if there are more than `most`.
  std::optional<std::vector<std::int64_t>> unseen(const WatchedIndex& index,
                                                  const LogCursor& cursor, std::size_t most);
  /// Whether that takes longer the more rows have been seen.
  bool scansForUnseen() const { return watcher_->scansForUnseen(); }
  /// Nodes such that every arc that changed has one at an end. A node may be listed twice. Nothing
  /// if they are not known, or are more than `most`. Given what unseen() has found, it looks only
  /// at those rows.
  std::optional<std::vector<ElementRef>> touchedNodes(const WatchedIndex& index, Context& context,
                                                      std::size_t most,
                                                      std::span<const std::int64_t> unseen = {});
  /// Forgets the changes that this transaction sees, and gives the index's new fingerprint.
  std::string settle(const WatchedIndex& index);

 private:
  /// Nothing if the index may not be read.
  std::optional<Fingerprint> fingerprint(const WatchedIndex& index, int version);
  const ReadingRules& readingRules();
  bool version1Suffices(const WatchedIndex& index);
  SqlStatement onLog(const Sql& query, std::vector<ColumnType> columns = {}) const;

  Connection& connection_;
  const Graph& graph_;
  std::unique_ptr<Watcher> watcher_;
  std::vector<Watch> watches_;
  std::optional<ReadingRules> readingRules_;
};

}  // namespace wend
