// What has happened under a path index since its last build or refresh.
#pragma once

#include "runtime/index/watch/watcher.hpp"
#include "runtime/search/request/route.hpp"
#include "runtime/store/context.hpp"

namespace wend {

enum class Freshness {
  Fresh,
  Changed,     ///< The triggers have recorded writes.
  Broken,      ///< They may have missed some.
  Unreadable,  ///< The user has no rights on the index's tables.
};

/// All methods need an open transaction.
class ChangeLog {
 public:
  /// The graph must outlive this.
  ChangeLog(Connection& connection, const Graph& graph, const IndexRule& rule);

  /// Installs the index's triggers.
  void watch(const StoredIndex& index) { watcher_->install(index, watches_); }
  Freshness freshness(const StoredIndex& index);
  /// Nodes such that every arc that changed has one at an end. Nothing if they are not known, or
  /// are more than `most`.
  std::optional<RefSet> touchedNodes(const StoredIndex& index, Context& context, std::size_t most);
  /// Forgets the changes that this transaction sees, and notes the tables as they now are.
  void settle(StoredIndex& index);

 private:
  std::optional<std::string> fingerprint(const StoredIndex& index);
  bool any(const StoredIndex& index, const Sql& condition);

  Connection& connection_;
  const Graph& graph_;
  std::unique_ptr<Watcher> watcher_;
  std::vector<Watch> watches_;
};

}  // namespace wend
