#include "runtime/search/labels/scout.hpp"

#include <queue>

#include "core/tuning.hpp"

namespace wend {
namespace {

class Scout {
 public:
  Scout(Workspace& workspace, Heuristic& heuristic, double limit)
      : workspace_(workspace),
        store_(workspace.store()),
        heuristic_(heuristic),
        best_(limit),
        memory_(workspace.context().budget, "the search") {}

  bool run(NodeId from, std::size_t mostNodes) {
    std::vector<NodeId> batch = {from};
    labelOf(from).total = 0;
    open_.push({0, from, 0});
    while (!batch.empty() && nodesRead_ < mostNodes) {
      workspace_.context().interrupt.check();
      ++workspace_.counters().rounds;
      read(std::move(batch));
      expandAllRead();
      batch = mostPromising();
      if (!batch.empty() && boundsAreWeak()) return false;
    }
    return true;
  }

 private:
  struct Label {
    double total = kInfinity;
    bool read = false;
  };
  struct Entry {
    double estimate;
    NodeId node;
    double total;  ///< The entry is out of date once its node has a lower one.
    bool operator>(const Entry& other) const { return estimate > other.estimate; }
  };

  Label& labelOf(NodeId node) {
    if (node >= labels_.size()) {
      labels_.resize(store_.ids().size());
      memory_.set(labels_.capacity() * sizeof(Label));
    }
    return labels_[node];
  }

  bool isObsolete(const Entry& entry) const {
    return entry.estimate >= best_ || entry.total > labels_[entry.node].total;
  }

  /// A* has to expand every node whose estimate is between these two.
  bool boundsAreWeak() const {
    return arrived_ && nodesRead_ > tuning::kLeastGuidedLabels &&
           best_ > tuning::kWeakBounds * std::ranges::min(unread_, {}, &Entry::estimate).estimate;
  }

  void read(std::vector<NodeId> nodes) {
    append(nodes, heuristic_.likelyPaths(nodes));
    std::erase_if(nodes, [&](NodeId node) { return std::exchange(labelOf(node).read, true); });
    nodesRead_ += nodes.size();
    store_.readAhead(Side::Forward, nodes);
    std::vector<Arc> arcs;
    for (const NodeId node : nodes) append(arcs, store_.cache().arcs(Side::Forward, node));
    heuristic_.boundsAfter(arcs);
    std::erase_if(unread_, [&](const Entry& entry) {
      if (labels_[entry.node].read) open_.push(entry);
      return labels_[entry.node].read;
    });
  }

  void expandAllRead() {
    while (!open_.empty()) {
      const Entry entry = open_.top();
      open_.pop();
      if (isObsolete(entry)) continue;
      const std::span<const Arc> arcs = store_.cache().arcs(Side::Forward, entry.node);
      const std::span<const double> rests = heuristic_.boundsAfter(arcs);
      for (std::size_t i = 0; i < arcs.size(); ++i) {
        const double total = entry.total + arcs[i].cost;
        const Entry next{total + rests[i], arcs[i].to, total};
        Label& label = labelOf(next.node);
        if (total >= label.total || next.estimate >= best_) continue;
        label.total = total;
        if (next.node == heuristic_.target()) {
          best_ = total;
          arrived_ = true;
        } else if (label.read) {
          open_.push(next);
        } else {
          unread_.push_back(next);
        }
      }
    }
  }

  /// The others may yet prove to be above the cheapest total, and then are never read.
  std::vector<NodeId> mostPromising() {
    std::erase_if(unread_, [&](const Entry& entry) { return isObsolete(entry); });
    const std::size_t count =
        std::min(unread_.size(),
                 std::max(unread_.size() / tuning::kWaitingPerScouted, tuning::kLeastScouted));
    std::ranges::nth_element(unread_, unread_.begin() + static_cast<std::ptrdiff_t>(count), {},
                             &Entry::estimate);
    std::vector<NodeId> nodes;
    for (const Entry& entry : std::span(unread_).first(count)) nodes.push_back(entry.node);
    return nodes;
  }

  Workspace& workspace_;
  ArcStore& store_;
  Heuristic& heuristic_;
  /// The least total of a path that has been found, or else the limit.
  double best_;
  bool arrived_ = false;
  std::vector<Label> labels_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open_;
  std::vector<Entry> unread_;
  std::size_t nodesRead_ = 0;
  Reservation memory_;
};

}  // namespace

bool scoutAhead(Workspace& workspace, Heuristic& heuristic, NodeId from, double limit,
                std::size_t mostNodes) {
  assert(heuristic.side() == Side::Backward);
  return Scout(workspace, heuristic, limit).run(from, mostNodes);
}

}  // namespace wend
