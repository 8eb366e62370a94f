// The rule of a pattern such as `*..5`.
#pragma once

#include "runtime/search/labels/path_rule.hpp"

namespace wend {

/// The state is the number of arcs taken. A walk that has taken fewer can go wherever one that has
/// taken more can.
class HopLimit final : public PathRule {
 public:
  explicit HopLimit(std::int64_t most) : most_(most) {}

  std::optional<RuleState> start(NodeId /*node*/) override { return 0; }
  std::optional<Transition> step(RuleState hops, const Arc& /*arc*/) override {
    if (!mayContinue(hops)) return std::nullopt;
    return Transition{hops + 1};
  }
  bool dominates(RuleState better, RuleState worse) const override { return better <= worse; }
  bool mayContinue(RuleState hops) const override { return hops < most_; }
  bool mayPassEnds() const override { return false; }

 private:
  std::int64_t most_;
};

}  // namespace wend
