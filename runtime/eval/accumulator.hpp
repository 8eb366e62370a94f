// The running state of one aggregate in one group.
#pragma once

#include <memory>
#include <unordered_set>

#include "core/compare.hpp"
#include "runtime/eval/evaluator.hpp"

namespace wend {

class Accumulator {
 public:
  /// `call` must outlive this.
  explicit Accumulator(const Expr& call);

  /// Gives roughly how much more memory it now holds.
  std::size_t add(const Evaluator& evaluator, List& row);
  Value finish(const Interrupt& interrupt);

 private:
  enum class Kind {
    Avg,
    Collect,
    Count,
    Max,
    Min,
    PercentileCont,
    PercentileDisc,
    StDev,
    StDevP,
    Sum
  };

  void take(const Value& value);
  Value percentile(const Interrupt& interrupt);

  const Expr* call_;
  Kind kind_;
  std::int64_t count_ = 0;
  /// The sum, the least or the greatest so far, or the percentile that is wanted.
  Value running_;
  double mean_ = 0;
  double squares_ = 0;  ///< Of the distances from the mean, by Welford's method.
  List items_;
  std::unique_ptr<std::unordered_set<Value, ValueHash>> seen_;
};

}  // namespace wend
