// Keeps an index usable while its tables change, by repairing it in the memory of one connection.
//
// Invariant: the stored rows, with the repaired ones in their place, are the index of the graph as
// some earlier statement saw it. Every arc that differs in a later snapshot has an end among:
//
// - the nodes that the log's rows in the gaps of `cursor_` name, since the triggers record every
// write; or
// - `tentative_`, the nodes of log rows that were used although they could still be rolled back.
//
// A repair reads the arcs around those nodes as they are now, and never replays a change. So it
// does not matter in which order changes arrive, or whether one is seen twice. A reader writes
// nothing and takes no lock, so this works on a read-only connection and never delays a writer.
#pragma once

#include "runtime/index/base/index_kind.hpp"
#include "runtime/index/watch/change_log.hpp"

namespace wend {

class LiveIndex {
 public:
  /// The connection's state for the index. It starts afresh after every build or refresh.
  static std::shared_ptr<LiveIndex> of(Context& context, const StoredIndex& stored);
  /// Drops the state of the indexes that are not listed, and rows beyond the connection's share.
  static void tidy(Context& context, const std::vector<StoredIndex>& listed);

  explicit LiveIndex(const StoredIndex& stored) : stored_(stored), index_(stored) {}

  /// With the facts as repairs have left them.
  const StoredIndex& index() const { return index_; }
  std::shared_ptr<KeptRows>& rows() { return rows_; }

  /// Brings the index up to the statement's snapshot, or says why it cannot be used there. Its
  /// changes must be Tracking::Tracked.
  std::optional<Notice> catchUp(Context& context, const IndexRule& rule);

 private:
  /// One exists for as long as nothing in the database changes. See Connection::kept().
  struct Unchanged {};

  /// Both return what stands in the way, or an empty string.
  std::string applyLog(Context& context, const IndexRule& rule, std::size_t most);
  std::string repair(Context& context, const IndexRule& rule, const RefSet& touched);
  std::size_t mostLogRows(const Context& context, std::size_t passedOver) const;
  void forgetRepairs();
  Notice advice(std::string message) const;

  const StoredIndex stored_;
  StoredIndex index_;
  std::shared_ptr<KeptRows> rows_;
  /// The ChangeLog::numbering() in which `cursor_` holds.
  std::optional<std::string> numbering_;
  LogCursor cursor_;
  RefSet tentative_;
  std::weak_ptr<Unchanged> upToDateWhile_;
  /// The statements in a row that committed changes have kept from the index, and the reason.
  std::size_t passedOver_ = 0;
  std::string obstacle_;
  bool logIsLong_ = false;
};

}  // namespace wend
