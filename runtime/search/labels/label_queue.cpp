#include "runtime/search/labels/label_queue.hpp"

#include "core/tuning.hpp"

namespace wend {

LabelId LabelQueue::restart(const PathLabel& first) {
  labels_.assign(1, {first, kNoLabel});
  heap_.clear();
  settled_.clear();
  return 0;
}

bool LabelQueue::isDominated(const PathLabel& label, LabelId firstSettled) const {
  for (LabelId id = firstSettled; id != kNoLabel; id = labels_[id].nextSettled) {
    if (rules_.dominates(labels_[id].label, label)) return true;
  }
  return false;
}

void LabelQueue::push(const PathLabel& label, LabelId parent, double rest) {
  assert(parent < labels_.size() && label.hops == labels_[parent].label.hops + 1);
  assert(label.total.value >= labels_[parent].label.total.value && rest >= 0);
  const auto settled = settled_.find(label.node);
  if (settled != settled_.end() && isDominated(label, settled->second)) return;
  heap_.push_back(
      {label.total.value + rest, rest, label.hops, static_cast<LabelId>(labels_.size())});
  std::ranges::push_heap(heap_, std::greater<>());
  labels_.push_back({label, parent});
  if (labels_.size() % tuning::kLabelsBetweenChecks != 0) return;
  interrupt_.check();
  memory_.set(labels_.capacity() * sizeof(Stored) + heap_.capacity() * sizeof(HeapEntry) +
              settled_.capacity() * (sizeof(NodeId) + sizeof(LabelId) + 1));
}

std::optional<LabelId> LabelQueue::pop(double limit) {
  limit = std::min(limit, std::numeric_limits<double>::max());  // A sum may have overflowed.
  while (!heap_.empty() && heap_.front().estimate <= limit) {
    std::ranges::pop_heap(heap_, std::greater<>());
    const LabelId id = heap_.back().id;
    heap_.pop_back();
    if (settle(id)) return id;
  }
  return std::nullopt;
}

bool LabelQueue::settle(LabelId id) {
  Stored& stored = labels_[id];
  LabelId& first = settled_.try_emplace(stored.label.node, kNoLabel).first->second;
  if (isDominated(stored.label, first)) return false;
  stored.nextSettled = std::exchange(first, id);
  // A node's labels are settled in the order of their totals, so from now on only states matter,
  // and those that this label's dominate can leave the list. Under a hop limit that leaves one.
  // Rounded bounds may disturb the order, and then this prunes less but loses no path.
  for (LabelId* next = &stored.nextSettled; *next != kNoLabel;) {
    Stored& older = labels_[*next];
    if (rules_.dominates(stored.label.states, older.label.states)) {
      *next = older.nextSettled;
    } else {
      next = &older.nextSettled;
    }
  }
  return true;
}

void LabelQueue::appendWalk(LabelId id, Walk& walk) const {
  const auto first = std::ssize(walk);
  for (; id != kNoLabel; id = labels_[id].parent) walk.push_back(labels_[id].label);
  std::reverse(walk.begin() + first, walk.end());
}

}  // namespace wend
