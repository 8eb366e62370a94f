// What a path must remember in order to know where it may go next.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "runtime/search/arcs/arc.hpp"

namespace wend {

/// What one rule remembers of a walk. A rule that needs more than a number keeps a table of its
/// states, and uses their places in it.
using RuleState = std::uint32_t;

/// A condition on paths, as a deterministic automaton that reads a walk arc by arc. A rule is made
/// for one side, and reads walks from that side's root. Only one thread uses it.
///
/// A rule may forbid paths and raise totals, but never lowers one. So totals in the graph without
/// rules, from a search or from an index, are lower bounds under any rules.
class PathRule {
 public:
  struct Transition {
    RuleState state = 0;
    /// Added to the arc's own cost. It must be finite and not negative.
    Total extraCost;
  };

  PathRule() = default;
  PathRule(const PathRule&) = delete;
  PathRule& operator=(const PathRule&) = delete;
  virtual ~PathRule() = default;

  /// The state of the walk of no arcs. Nothing if no path may start at the node.
  virtual std::optional<RuleState> start(NodeId node) = 0;
  /// Nothing if the walk may not take the arc.
  virtual std::optional<Transition> step(RuleState state, const Arc& arc) = 0;
  /// Whether a walk in this state is a complete path.
  virtual bool mayEnd(RuleState /*state*/) const { return true; }
  /// For two walks at the same node: whether each way to finish the one in state `worse` also
  /// finishes the one in state `better`, at no greater extra cost. It must be transitive, and true
  /// for equal states. The more often it is true, the fewer labels a search needs.
  virtual bool dominates(RuleState better, RuleState worse) const { return better == worse; }

  // These three only save work, and may always give their default.

  /// False if step() would refuse every arc. The node's arcs are then not read.
  virtual bool mayContinue(RuleState /*state*/) const { return true; }
  /// True if no path may contain the node. A search for it then ends at once.
  virtual bool forbids(NodeId /*node*/) const { return false; }
  /// False if no path passes its own first or last node on the way, because that loop could always
  /// be cut out. The search for lower bounds then stops at those nodes.
  virtual bool mayPassEnds() const { return true; }
};

/// Each label has room for the states of this many rules.
inline constexpr std::size_t kMostRules = 4;

using RuleStates = std::array<RuleState, kMostRules>;

/// A walk's arrival at a node.
struct PathLabel {
  const Arc* arc = nullptr;  ///< The last arc, or null at the start.
  NodeId node = 0;
  std::uint32_t hops = 0;
  Total total;  ///< With the extra costs of the rules.
  RuleStates states{};
};

/// The labels of a walk from its start on. It may pass a node more than once.
using Walk = std::vector<PathLabel>;

/// All the rules of a request, run side by side: the product of their automata.
class PathRules {
 public:
  void add(std::unique_ptr<PathRule> rule) {
    assert(rules_.size() < kMostRules);
    rules_.push_back(std::move(rule));
  }
  bool empty() const { return rules_.empty(); }

  std::optional<PathLabel> start(NodeId node) {
    PathLabel label{.node = node};
    for (std::size_t i = 0; i < rules_.size(); ++i) {
      const std::optional<RuleState> state = rules_[i]->start(node);
      if (!state) return std::nullopt;
      label.states[i] = *state;
    }
    return label;
  }

  /// The result points to the arc.
  std::optional<PathLabel> extend(const PathLabel& from, const Arc& arc) {
    PathLabel label{&arc, arc.to, from.hops + 1, from.total + arc.total()};
    for (std::size_t i = 0; i < rules_.size(); ++i) {
      const std::optional<PathRule::Transition> next = rules_[i]->step(from.states[i], arc);
      if (!next) return std::nullopt;
      assert(next->extraCost.value >= 0 && next->extraCost.value != kInfinity);
      label.states[i] = next->state;
      label.total = label.total + next->extraCost;
    }
    return label;
  }

  bool mayEnd(const PathLabel& label) const {
    return all([&](std::size_t i) { return rules_[i]->mayEnd(label.states[i]); });
  }
  bool mayContinue(const PathLabel& label) const {
    return all([&](std::size_t i) { return rules_[i]->mayContinue(label.states[i]); });
  }
  bool forbids(NodeId node) const {
    return !all([&](std::size_t i) { return !rules_[i]->forbids(node); });
  }
  bool mayPassEnds() const {
    return !all([&](std::size_t i) { return !rules_[i]->mayPassEnds(); });
  }

  bool dominates(const RuleStates& better, const RuleStates& worse) const {
    return all([&](std::size_t i) {
      return better[i] == worse[i] || rules_[i]->dominates(better[i], worse[i]);
    });
  }
  /// Whether `better` can finish in every way that `worse` can, at no greater total.
  bool dominates(const PathLabel& better, const PathLabel& worse) const {
    assert(better.node == worse.node);
    return better.total.value <= worse.total.value && dominates(better.states, worse.states);
  }

 private:
  template <class Test>
  bool all(Test test) const {
    for (std::size_t i = 0; i < rules_.size(); ++i) {
      if (!test(i)) return false;
    }
    return true;
  }

  std::vector<std::unique_ptr<PathRule>> rules_;
};

}  // namespace wend
