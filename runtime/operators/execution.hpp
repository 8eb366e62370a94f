// One run of a plan.
#pragma once

#include <chrono>
#include <map>
#include <optional>

#include "core/generator.hpp"
#include "planner/plan.hpp"
#include "planner/strategy_choice.hpp"
#include "runtime/eval/evaluator.hpp"
#include "runtime/search/route.hpp"
#include "runtime/store/elements.hpp"

namespace wend {

/// A row is lent to whoever pulls it, who may write the slots of later steps into it.
using Rows = Generator<List>;

struct StepRecord {
  std::int64_t rows = 0;
  /// With that of the steps before it, and only under PROFILE.
  std::chrono::steady_clock::duration time{};
};

struct SearchRecord {
  std::optional<SearchChoice> choice;
  SearchCounters counters;
};

struct Execution {
  Execution(Context& shared, std::size_t rowSize, bool isProfiled)
      : context(shared),
        elements(shared),
        evaluator(shared.interrupt),
        slots(rowSize),
        profiled(isProfiled) {}

  Context& context;
  Elements elements;
  Evaluator evaluator;
  std::size_t slots;
  bool profiled;

  std::map<const Step*, StepRecord> steps;
  std::map<const CheapestPaths*, SearchRecord> searches;
  /// By the slot of its first key, the last value that a Sort with a limit would still keep.
  std::map<Slot, double> cutoffs;
  /// A selector that was null for some edge, which is worth a notice if rows turn out missing.
  const Expr* nullSelector = nullptr;

  /// Whether the selector is true, noting if it is null.
  bool selects(const Expr& selector, List& row) {
    const auto truth = evaluator.truth(selector, row);
    if (!truth) nullSelector = &selector;
    return truth == true;
  }
};

/// The steps, one feeding the next. They and the execution must outlive the generator.
Rows runPipeline(Execution& execution, const Pipeline& steps, Rows input);

/// Pulls rows in batches that grow, so that a LIMIT wastes little and a long run has few round
/// trips.
class Batches {
 public:
  explicit Batches(Rows& input) : input_(input) {}

  /// Empty at the end.
  std::vector<List>& next();

 private:
  Rows& input_;
  std::size_t size_ = 16;
  std::vector<List> rows_;
};

}  // namespace wend
