#include "runtime/search/labels/label_queue.hpp"

namespace wend {

Route routeOf(const Walk& walk, ArcStore& store) {
  Route route;
  for (const Stage& stage : walk) {
    route.nodes.push_back(store.ids()[stage.node]);
    if (stage.arc != nullptr) route.edges.push_back(store.edgeOf(*stage.arc));
  }
  return route;
}

void LabelQueue::clear() {
  labels_.clear();
  heap_.clear();
  settled_.clear();
}

bool LabelQueue::dominates(Label label, const Stage& stage) const {
  const Stage& known = labels_[label].stage;
  return known.total.value <= stage.total.value && (!countsHops_ || known.hops <= stage.hops);
}

void LabelQueue::push(const Stage& stage, Label parent, double rest) {
  const auto known = settled_.find(keyOf(stage));
  if (known != settled_.end() && dominates(known->second, stage)) return;
  heap_.push_back({stage.total.value + rest, rest, static_cast<std::uint32_t>(stage.hops),
                   static_cast<Label>(labels_.size())});
  std::ranges::push_heap(heap_, std::greater<>());
  labels_.push_back({stage, parent});
  constexpr std::size_t kBetweenChecks = 1024;
  if (labels_.size() % kBetweenChecks != 0) return;
  interrupt_.check();
  memory_.set(labels_.capacity() * sizeof(Linked) + heap_.capacity() * sizeof(Entry) +
              settled_.capacity() * 2 * sizeof(std::uint64_t));
}

std::optional<LabelQueue::Label> LabelQueue::pop(double below) {
  while (!heap_.empty() && heap_.front().estimate < below) {
    std::ranges::pop_heap(heap_, std::greater<>());
    const Label label = heap_.back().label;
    heap_.pop_back();
    const auto [known, first] = settled_.try_emplace(keyOf(labels_[label].stage), label);
    if (!first && dominates(known->second, labels_[label].stage)) continue;
    known->second = label;
    return label;
  }
  return std::nullopt;
}

void LabelQueue::appendWalk(Label label, Walk& walk) const {
  const auto first = std::ssize(walk);
  for (; label != kNone; label = labels_[label].parent) walk.push_back(labels_[label].stage);
  std::reverse(walk.begin() + first, walk.end());
}

}  // namespace wend
