// A best-first search whose states are more than nodes: where bans or a hop bound apply, a dearer
// way to a node may be the only one that can go on.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <queue>

#include "runtime/search/labels/ban_automaton.hpp"

namespace wend {

/// A walk's arrival at a node.
struct Stage {
  const Arc* arc = nullptr;  ///< Null at the start.
  NodeId node = 0;
  BanAutomaton::State bans = 0;
  Total total;
  std::int64_t hops = 0;

  /// Nothing if the arc completes a ban.
  std::optional<Stage> then(const Arc& next, BanAutomaton& automaton) const {
    const auto state = automaton.next(bans, next);
    if (!state) return std::nullopt;
    return Stage{&next, next.to, *state, total + next.total(), hops + 1};
  }
};

using Walk = std::vector<Stage>;

Route routeOf(const Walk& walk, ArcStore& store);

class LabelQueue {
 public:
  using Label = std::uint32_t;
  static constexpr Label kNone = UINT32_MAX;

  LabelQueue(Context& context, bool countsHops)
      : interrupt_(context.interrupt),
        countsHops_(countsHops),
        memory_(context.budget, "the search") {}

  void clear();
  /// `rest` is a lower bound on what the walk has yet to cost.
  void push(const Stage& stage, Label parent, double rest);
  /// The label of least estimate, if that is below the bound, that no earlier one makes useless. Of
  /// equal ones, the nearest to its goal, and then the one of fewest hops, which has no needless
  /// loop.
  std::optional<Label> pop(double below = kInfinity);

  Stage operator[](Label label) const { return labels_[label].stage; }
  /// Appends the stages that lead to the label.
  void appendWalk(Label label, Walk& walk) const;
  std::size_t size() const { return labels_.size(); }

 private:
  struct Linked {
    Stage stage;
    Label parent;
  };
  struct Entry {
    double estimate;
    double rest;
    std::uint32_t hops;
    Label label;
    bool operator>(const Entry& other) const {
      return std::tie(estimate, rest, hops) > std::tie(other.estimate, other.rest, other.hops);
    }
  };

  static std::uint64_t keyOf(const Stage& stage) {
    return std::uint64_t{stage.bans} << 32U | stage.node;
  }
  bool dominates(Label label, const Stage& stage) const;

  const Interrupt& interrupt_;
  bool countsHops_;
  std::vector<Linked> labels_;
  std::vector<Entry> heap_;
  /// By node and state, the label that was popped last.
  absl::flat_hash_map<std::uint64_t, Label> settled_;
  Reservation memory_;
};

}  // namespace wend
