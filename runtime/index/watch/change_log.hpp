// What has happened under a path index since its last build or refresh.
#pragma once

#include "runtime/index/watch/watcher.hpp"
#include "runtime/store/context.hpp"

namespace wend {

enum class Freshness {
  Fresh,
  Changed,     ///< The triggers have recorded writes.
  Broken,      ///< They may have missed some.
  Unreadable,  ///< The user has no rights on the index's tables.
  /// The rows read differently in this session than in the one that built it, as by its TimeZone.
  OtherSettings,
};

/// Says which settings an index with Freshness::OtherSettings needs.
Notice otherSettingsNotice(const WatchedIndex& index);

/// All methods need an open transaction.
class ChangeLog {
 public:
  /// The graph must outlive this.
  ChangeLog(Connection& connection, const Graph& graph, const IndexRule& rule);

  /// Installs the index's triggers.
  void watch(const WatchedIndex& index) { watcher_->install(index, watches_); }
  Freshness freshness(const WatchedIndex& index);
  /// Whether REFRESH should replace the triggers, and so build the index anew.
  bool needsNewTriggers(const WatchedIndex& index);
  /// Nodes such that every arc that changed has one at an end. A node may be listed twice. Nothing
  /// if they are not known, or are more than `most`.
  std::optional<std::vector<ElementRef>> touchedNodes(const WatchedIndex& index, Context& context,
                                                      std::size_t most);
  /// Forgets the changes that this transaction sees, and gives the index's new fingerprint.
  std::string settle(const WatchedIndex& index);

 private:
  std::optional<std::string> fingerprint(const WatchedIndex& index);
  bool any(const WatchedIndex& index, const Sql& condition);

  Connection& connection_;
  const Graph& graph_;
  std::unique_ptr<Watcher> watcher_;
  std::vector<Watch> watches_;
};

}  // namespace wend
