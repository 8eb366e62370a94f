// A strategy is a rule for which open nodes to expand next.
#pragma once

#include <algorithm>

#include "core/tuning.hpp"
#include "planner/strategy_choice.hpp"
#include "runtime/search/fem/search_state.hpp"

namespace wend {

class FrontierRule {
 public:
  FrontierRule() = default;
  /// `most` bounds the frontier, and so what one round holds in memory.
  FrontierRule(const SearchChoice& choice, std::size_t most)
      : strategy_(choice.strategy),
        most_(most),
        stride_(choice.stride),
        batch_(choice.batch),
        threshold_(choice.threshold),
        width_(choice.window),
        advance_(choice.window / choice.stride) {}

  /// `goal` is a total beyond which nodes are of no use for now.
  Round next(double radius, double goal) const {
    switch (strategy_) {
      case Strategy::Dijkstra:
      case Strategy::Bidirectional: return {kInfinity, 1};
      case Strategy::Set: return {radius, most_};
      case Strategy::Bfs:
      case Strategy::RestrictedBfs: return {std::max(radius, goal), most_};
      case Strategy::Segments: return {std::clamp(goal, radius, radius + threshold_), most_};
      default: return {std::clamp(goal, radius, radius + width_), most_};
    }
  }

  /// A window spans a few rounds' advance of the radius: a wider one would expand nodes whose
  /// totals are still falling. Where open nodes pile up faster than they are expanded, the last
  /// round could overshoot by more than all the others took. There it aims at a small share of the
  /// work so far, but at no less than makes a round worth its statements.
  void observe(std::size_t frontier, std::size_t open, double advance) {
    if (frontier == 0 || advance == kInfinity) return;
    advance_ = tuning::kAdvanceSmoothing * advance_ + (1 - tuning::kAdvanceSmoothing) * advance;
    expanded_ += frontier;
    if (2 * open > expanded_ && width_ > 0) {
      const double aim =
          std::max(batch_, tuning::kRoundShareOfWork * static_cast<double>(expanded_));
      const double factor = std::clamp(aim / static_cast<double>(frontier), 0.25, 1.5);
      advance_ = std::min(advance_, factor * width_ / stride_);
    }
    width_ = stride_ * advance_;
  }

 private:
  Strategy strategy_ = Strategy::Window;
  std::size_t most_ = 1;
  double stride_ = 1;
  double batch_ = 1;
  double threshold_ = 0;
  double width_ = 0;
  double advance_ = 0;
  std::size_t expanded_ = 0;
};

}  // namespace wend
