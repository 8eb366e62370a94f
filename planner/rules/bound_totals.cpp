// Tells a search that paths above some total will be thrown away, so that it stops there.
//
//   CheapestPaths => d        CheapestPaths => d, up to 500
//   Filter d <= 500     =>    Filter d <= 500
//
// Cypher does not order durations, so a total that is one is bounded by a component, as in
// d.minutes <= 20.
#include "planner/rules/rules.hpp"
#include "planner/signatures.hpp"

namespace wend {
namespace {

/// The unit in which a component measures the whole of a total, which has no days or months.
std::optional<Duration> unitOfComponent(const Expr& measure, Slot total) {
  if (measure.kind != ExprKind::Property || !measure.operands[0].isVariable(total)) return {};
  if (measure.name == "hours") return Duration{.seconds = 3600};
  if (measure.name == "minutes") return Duration{.seconds = 60};
  if (measure.name == "seconds") return Duration{.seconds = 1};
  if (measure.name == "milliseconds") return Duration{.nanoseconds = 1'000'000};
  return std::nullopt;
}

std::optional<Expr> upperBound(const Expr& condition, Slot total) {
  if (!condition.isComparison()) return std::nullopt;
  for (const bool swapped : {false, true}) {
    const Expr& measure = condition.operands[swapped ? 1 : 0];
    const Expr& limit = condition.operands[swapped ? 0 : 1];
    const ExprKind kind = swapped ? mirrored(condition.kind) : condition.kind;
    if (kind != ExprKind::Less && kind != ExprKind::LessEqual && kind != ExprKind::Equal) continue;
    if (measure.isVariable(total)) return limit;
    if (const std::optional<Duration> unit = unitOfComponent(measure, total)) {
      // A component is rounded down, so the total may be almost one unit more.
      return Expr::of(ExprKind::Multiply,
                      {Expr::of(ExprKind::Add, {limit, Expr::literal(1)}), Expr::literal(*unit)});
    }
  }
  return std::nullopt;
}

}  // namespace

void boundTotals(Pipeline& steps, const Downstream& /*downstream*/) {
  for (std::size_t i = 0; i < steps.size(); ++i) {
    auto* search = steps[i].as<CheapestPaths>();
    if (search == nullptr) continue;
    SlotSet unknown = writesOf(steps[i]);
    for (std::size_t j = i + 1; j < steps.size() && steps[j].is<Filter, Project>(); ++j) {
      unknown.merge(writesOf(steps[j]));
      const auto* filter = steps[j].as<Filter>();
      const std::optional<Expr> bound =
          filter != nullptr ? upperBound(filter->condition, search->total.slot) : std::nullopt;
      if (bound && isDeterministic(*bound) && !overlap(readsOf(*bound), unknown)) {
        search->totalBounds.push_back(*bound);
      }
    }
  }
}

}  // namespace wend
