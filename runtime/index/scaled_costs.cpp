#include "runtime/index/scaled_costs.hpp"

#include <numeric>

#include "core/limits.hpp"
#include "core/temporal/calendar.hpp"

namespace wend {
namespace {

/// Within this range and its inverse, no constant of a CostRatio takes a float out of its own.
constexpr double kLargestScaledTotal = 1e200;

/// A long double holds the product of two integers exactly wherever a double holds the result.
double scaledBy(const CostRatio& ratio, double total) {
  return static_cast<double>(total * ratio.times / ratio.over);
}

/// It errs on the high side, as a task's bounds may.
double limitInIndex(const CostRatio& ratio, double limit) {
  return static_cast<double>(limit * ratio.over / ratio.times) * (1 + kRounding);
}

bool scalesExactly(const IndexUse& use, double total) {
  const IndexFacts& facts = use.index.facts;
  const CostRatio& ratio = use.fit.cost;
  if (total > kLargestScaledTotal || (total > 0 && total < 1 / kLargestScaledTotal)) return false;
  // No edge costs more than the total, so below this none has overflowed an integer.
  if (ratio.peak > 1 && total * ratio.peak >= 0x1p63L) return false;
  const auto grain = static_cast<double>(std::max<std::int64_t>(facts.durationGrain, 1));
  return ratio.floats || !facts.integers || total < limits::kExactTotal * grain;
}

class ScaledBounds final : public LowerBounds {
 public:
  ScaledBounds(std::unique_ptr<LowerBounds> bounds, const CostRatio& ratio)
      : bounds_(std::move(bounds)), ratio_(ratio) {}

  void setTarget(const ElementRef& target) override { bounds_->setTarget(target); }

  std::vector<double> from(std::span<const ElementRef> nodes) override {
    std::vector<double> totals = bounds_->from(nodes);
    for (double& total : totals) {
      // Infinity would say that there is no path.
      if (total != kInfinity) total = std::min(scaledBy(ratio_, total), kLargestScaledTotal);
    }
    return totals;
  }

  bool knowsPaths() const override { return bounds_->knowsPaths(); }
  std::vector<ElementRef> likelyPaths(std::span<const ElementRef> nodes) override {
    return bounds_->likelyPaths(nodes);
  }

  double atMost(const ElementRef& node) override { return scaledBy(ratio_, bounds_->atMost(node)); }

 private:
  std::unique_ptr<LowerBounds> bounds_;
  CostRatio ratio_;
};

Generator<FoundPath> answerInOtherUnits(const IndexKind& kind, IndexUse use, SearchChoice choice,
                                        const PathRequest& request, std::span<const Task> tasks) {
  const CostRatio& ratio = use.fit.cost;
  choice.window /= ratio.factor();
  std::vector<Task> own(tasks.begin(), tasks.end());
  // The tasks of one search share their cutoff, which falls only while a path is handed on.
  const double* cutoff = tasks.empty() ? nullptr : tasks.front().cutoff;
  double ownCutoff = cutoff != nullptr ? limitInIndex(ratio, *cutoff) : kInfinity;
  for (Task& task : own) {
    task.bound = limitInIndex(ratio, task.bound);
    task.cutoff = cutoff != nullptr && task.cutoff == cutoff ? &ownCutoff : nullptr;
  }
  for (FoundPath& path : kind.answer(use, choice, request, own)) {
    if (!scalesExactly(use, path.total.value)) throw TotalOutOfRange();
    path.total.value = scaledBy(ratio, path.total.value);
    co_yield path;
    if (cutoff != nullptr) ownCutoff = limitInIndex(ratio, *cutoff);
  }
}

}  // namespace

Generator<FoundPath> scaledAnswer(const IndexKind& kind, const IndexUse& use,
                                  const SearchChoice& choice, const PathRequest& request,
                                  std::span<const Task> tasks) {
  const CostRatio& ratio = use.fit.cost;
  assert(ratio.proportional && (request.bans.empty() || !ratio.scales()));
  return ratio.scales() || ratio.peak > 1 ? answerInOtherUnits(kind, use, choice, request, tasks)
                                          : kind.answer(use, choice, request, tasks);
}

std::unique_ptr<LowerBounds> scaledBounds(const IndexKind& kind, const IndexUse& use) {
  std::unique_ptr<LowerBounds> bounds = kind.lowerBounds(use);
  if (!use.fit.cost.scales()) return bounds;
  return std::make_unique<ScaledBounds>(std::move(bounds), use.fit.cost);
}

std::int64_t scaledGrain(const IndexUse& use) {
  const std::int64_t grain = use.index.facts.durationGrain;
  const double scaled = scaledBy(use.fit.cost, static_cast<double>(grain));
  if (!use.fit.cost.proportional || scaled >= limits::kExactTotal) return grain;
  // A grain is a power of two that divides a second.
  const std::int64_t shared =
      std::gcd<std::int64_t>(kNanosPerSecond, std::max<std::int64_t>(std::llround(scaled), 1));
  return shared & -shared;
}

}  // namespace wend
