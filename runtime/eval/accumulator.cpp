#include "runtime/eval/accumulator.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "core/temporal/time_text.hpp"
#include "runtime/eval/operations.hpp"

namespace wend {
namespace {

/// In the order of Accumulator::Kind.
constexpr auto kNames =
    std::to_array<std::string_view>({"avg", "collect", "count", "max", "min", "percentileCont",
                                     "percentileDisc", "stDev", "stDevP", "sum"});

}  // namespace

Accumulator::Accumulator(const Expr& call)
    : call_(&call),
      kind_(static_cast<Kind>(std::ranges::find(kNames, call.name) - kNames.begin())) {
  if (call.distinct) seen_ = std::make_unique<std::unordered_set<Value, ValueHash>>();
  if (kind_ == Kind::Sum) running_ = 0;
  if (kind_ == Kind::Avg) running_ = 0.0;
}

std::size_t Accumulator::add(const Evaluator& evaluator, List& row) {
  const std::vector<Expr>& arguments = call_->operands;
  const Value value = arguments.empty() ? Value(true) : evaluator.value(arguments[0], row);
  if (value.isNull() || (seen_ && !seen_->insert(value).second)) return 0;
  if (arguments.size() > 1) running_ = evaluator.value(arguments[1], row);
  ++count_;
  try {
    take(kind_ == Kind::Sum || kind_ == Kind::Avg ? asTime(value) : value);
  } catch (const Error& error) {
    throw Error(error.kind(), fmt::format("{}(): {}", call_->name, error.what()), call_->position,
                error.hint());
  }
  // A growing list holds up to twice its items, and a hash table more than that.
  return seen_ || !items_.empty() ? approximateBytes(value) + sizeof(Value) : 0;
}

void Accumulator::take(const Value& value) {
  if (kind_ == Kind::Count) return;
  if (kind_ == Kind::Collect) return items_.push_back(value);
  if (kind_ == Kind::Min || kind_ == Kind::Max) {
    const std::weak_ordering ordering = order(value, running_);
    if (count_ == 1 || (kind_ == Kind::Min ? std::is_lt(ordering) : std::is_gt(ordering))) {
      running_ = value;
    }
    return;
  }
  if (value.type() == ValueType::Duration && (kind_ == Kind::Sum || kind_ == Kind::Avg)) {
    running_ = count_ == 1 ? value : applyOperator(ExprKind::Add, running_, value);
    return;
  }
  const auto number = value.as<double>();
  if (kind_ == Kind::Sum || kind_ == Kind::Avg) {
    running_ = applyOperator(ExprKind::Add, running_, value);
  } else if (kind_ == Kind::StDev || kind_ == Kind::StDevP) {
    const double distance = number - mean_;
    mean_ += distance / static_cast<double>(count_);
    squares_ += distance * (number - mean_);
  } else if (running_.as<double>() >= 0 && running_.as<double>() <= 1) {
    items_.push_back(value);
  } else {
    throw Error(ErrorKind::Argument, fmt::format("{} is not between 0 and 1", running_.toString()));
  }
}

Value Accumulator::percentile(const Interrupt& interrupt) {
  if (items_.empty()) return {};
  std::uint16_t comparisons = 0;
  std::ranges::sort(items_, [&](const Value& a, const Value& b) {
    if (++comparisons == 0) interrupt.check();
    return std::is_lt(order(a, b));
  });
  const auto at = [&](double place) { return items_[static_cast<std::size_t>(place)]; };
  const auto count = static_cast<double>(count_);
  const auto share = running_.as<double>();
  if (kind_ == Kind::PercentileDisc) return at(std::max(0.0, std::ceil(share * count) - 1));
  const double place = share * (count - 1);
  return std::lerp(at(std::floor(place)).as<double>(), at(std::ceil(place)).as<double>(),
                   place - std::floor(place));
}

Value Accumulator::finish(const Interrupt& interrupt) {
  interrupt.check();
  const auto count = static_cast<double>(count_);
  switch (kind_) {
    case Kind::Count: return count_;
    case Kind::Collect: return withinDepth(std::move(items_));
    case Kind::Avg: return count_ == 0 ? Value() : applyOperator(ExprKind::Divide, running_, count);
    case Kind::StDev: return count_ < 2 ? 0.0 : std::sqrt(squares_ / (count - 1));
    case Kind::StDevP: return count_ < 2 ? 0.0 : std::sqrt(squares_ / count);
    case Kind::PercentileCont:
    case Kind::PercentileDisc: return percentile(interrupt);
    default: return running_;
  }
}

}  // namespace wend
