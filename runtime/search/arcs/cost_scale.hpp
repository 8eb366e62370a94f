// A search adds and compares doubles. This is where a cost's Value becomes one, and where a total
// becomes a Value again. A number counts as itself, and a duration as its nanoseconds.
#pragma once

#include <atomic>
#include <optional>

#include "runtime/search/request/route.hpp"

namespace wend {

/// What a cost, a total or a bound on a total counts as in a search. Nothing unless the value is a
/// number, or a duration with no months, which may come from an interval column. The result may be
/// negative or NaN.
std::optional<Total> amountOf(const Value& value);

/// Whether the costs under one selector and cost are numbers or durations, as far as they have been
/// read. The caller refuses a mixture of the two.
///
/// Every duration noted so far is a multiple of grain() nanoseconds, and so is every sum of them.
/// The grain is a power of two, so a double holds those sums exactly up to 2^53 grains: 146 years
/// if the costs are whole seconds, and 104 days if they are odd nanoseconds.
class CostScale {
 public:
  /// An edge and its cost, for an error to name.
  struct Example {
    ElementRef edge;
    Value cost;
  };

  /// Takes a number or a Duration. Infinity closes an edge on either scale.
  void note(const ElementRef& edge, const Value& cost);
  /// For numbers whose edges are not at hand. Any thread may call it.
  void noteNumbers() { numbers_ = true; }
  /// For durations that a path index has read.
  void noteGrain(std::int64_t grain) { grain_ = grain_ == 0 ? grain : std::min(grain_, grain); }

  bool hasNumbers() const { return numbers_; }
  bool hasDurations() const { return grain_ > 0; }
  bool known() const { return hasNumbers() || hasDurations(); }
  /// Zero until a duration is noted.
  std::int64_t grain() const { return grain_; }
  const std::optional<Example>& firstNumber() const { return firstNumber_; }
  const std::optional<Example>& firstDuration() const { return firstDuration_; }

  /// Nothing if the total is too large to be exact. A duration is given in hours, minutes and
  /// seconds, so that paths of equal length have equal totals however their costs were written.
  std::optional<Value> valueOf(const Total& total) const;

 private:
  std::atomic<bool> numbers_ = false;
  std::int64_t grain_ = 0;
  std::optional<Example> firstNumber_;
  std::optional<Example> firstDuration_;
};

}  // namespace wend
