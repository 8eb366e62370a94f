// One run of a plan.
#pragma once

#include <chrono>
#include <map>
#include <optional>

#include "core/generator.hpp"
#include "planner/plan.hpp"
#include "planner/strategy_choice.hpp"
#include "runtime/eval/evaluator.hpp"
#include "runtime/search/request/route.hpp"
#include "runtime/store/elements.hpp"
#include "wend/procedure.hpp"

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

/// What the embedding program allows and offers.
struct Host {
  bool fileAccess = false;
  std::vector<std::shared_ptr<const Procedure>> procedures;
};

class Writer;

struct Execution {
  Execution(Context& shared, std::size_t rowSize, bool isProfiled)
      : context(shared),
        elements(shared),
        evaluator(shared.evaluator()),
        slots(rowSize),
        profiled(isProfiled),
        imports(rowSize) {}

  Context& context;
  Elements elements;
  Evaluator evaluator;
  std::size_t slots;
  bool profiled;
  Host host;
  /// Null unless the statement writes.
  Writer* writer = nullptr;
  /// A row that holds what the running subqueries took from outside, and nothing else.
  List imports;
  /// Whether some step has come up empty, which a notice may be able to explain.
  bool foundNothing = false;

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

  /// A step's readers and caches. Those of a step that runs again and again are kept.
  template <class T, class... Arguments>
  std::shared_ptr<T> stateOf(const void* step, Arguments&... arguments) {
    const auto [entry, first] = states_.try_emplace(step);
    if (entry->second) return std::static_pointer_cast<T>(entry->second);
    auto state = std::make_shared<T>(arguments...);
    if (!first) entry->second = state;
    return state;
  }

 private:
  std::map<const void*, std::shared_ptr<void>> states_;
};

/// The steps, one feeding the next. They and the execution must outlive the generator.
Rows runPipeline(Execution& execution, const Pipeline& steps, Rows input);

/// Copies rows until they hold so much memory. Says whether the input may have more, and frees it
/// if not.
bool takeRows(Rows& input, std::vector<List>& rows, Reservation& memory,
              std::size_t bytes = SIZE_MAX);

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
