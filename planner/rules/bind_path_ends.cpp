// Decides which ends of a search are found beforehand, and tests their conditions there. At least
// one must be. The other stays open if nothing narrows it, or if the search is bounded anyway and
// had better not read every candidate first.
//
//   CheapestPaths (a)-->(b)        NodeScan a
//   Filter a.id = 1          =>    Filter a.id = 1
//   Filter b.x > 0                 NodeScan b
//                                  Filter b.x > 0
//                                  CheapestPaths (a)-->(b)
#include <algorithm>

#include "planner/rules/rules.hpp"
#include "planner/signatures.hpp"

namespace wend {
namespace {

/// How much the filters after a search say about one of its ends.
enum class Narrowing { None, Some, ByValue };

class EndBinder {
 public:
  EndBinder(Pipeline& steps, std::size_t index) : steps_(steps), index_(index) {}

  /// Gives the search's new index.
  std::size_t bind() {
    hoistFilters();
    if (search().fromOpen && search().toOpen) bindEnd(narrowing(false) >= narrowing(true));
    if (!search().fromOpen && !search().toOpen) return index_;
    const bool bounded =
        search().nearestOnly || !search().totalBounds.empty() || search().hops.high;
    const Narrowing open = narrowing(search().toOpen);
    if (open == Narrowing::ByValue || (open == Narrowing::Some && !bounded)) {
      bindEnd(search().fromOpen);
    }
    return index_;
  }

 private:
  CheapestPaths& search() { return *steps_[index_].as<CheapestPaths>(); }
  Pipeline::iterator at(std::size_t index) { return steps_.begin() + std::ptrdiff_t(index); }

  Narrowing narrowing(bool ofTarget) {
    const Slot end = (ofTarget ? search().to : search().from).slot;
    SlotSet unknown = writesOf(steps_[index_]);
    unknown.erase(end);
    Narrowing most = Narrowing::None;
    for (std::size_t i = index_ + 1; i < endOfFilters(steps_, index_ + 1); ++i) {
      const Expr& condition = steps_[i].as<Filter>()->condition;
      const SlotSet reads = readsOf(condition);
      if (!reads.contains(end) || overlap(reads, unknown) || condition.kind == ExprKind::NotEqual) {
        continue;
      }
      const bool byValue = seekOf(condition, end) || sameNodeAs(condition, end) != nullptr;
      most = std::max(most, byValue ? Narrowing::ByValue : Narrowing::Some);
    }
    return most;
  }

  /// The other variable of the condition `end = other`.
  static const Expr* sameNodeAs(const Expr& condition, Slot end) {
    if (condition.kind != ExprKind::Equal || !condition.operands[0].isVariable(end)) return nullptr;
    const Expr& other = condition.operands[1];
    return other.kind == ExprKind::Variable && !other.isVariable(end) ? &other : nullptr;
  }

  void bindEnd(bool source) {
    const Variable end = source ? search().from : search().to;
    Step binding{NodeScan{end}};
    const SlotSet unknown = writesOf(steps_[index_]);
    for (std::size_t i = index_ + 1; i < endOfFilters(steps_, index_ + 1); ++i) {
      const Expr* other = sameNodeAs(steps_[i].as<Filter>()->condition, end.slot);
      if (other != nullptr && !overlap(readsOf(*other), unknown)) {
        binding.action = Project{{{end, *other}}};
      }
    }
    (source ? search().fromOpen : search().toOpen) = false;
    steps_.insert(at(index_++), std::move(binding));
    hoistFilters();
  }

  /// Moves before the search every filter that does not need it.
  void hoistFilters() {
    const SlotSet unknown = writesOf(steps_[index_]);
    const std::size_t end = endOfFilters(steps_, index_ + 1);
    for (std::size_t i = index_ + 1; i < end; ++i) {
      const Expr& condition = steps_[i].as<Filter>()->condition;
      if (overlap(readsOf(condition), unknown) || !isDeterministic(condition)) continue;
      std::rotate(at(index_++), at(i), at(i + 1));
    }
  }

  Pipeline& steps_;
  std::size_t index_;
};

}  // namespace

void bindPathEnds(Pipeline& steps, const Downstream& /*downstream*/) {
  for (std::size_t i = 0; i < steps.size(); ++i) {
    if (steps[i].is<CheapestPaths>()) i = EndBinder(steps, i).bind();
  }
}

}  // namespace wend
