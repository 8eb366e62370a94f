// Plans MATCH and OPTIONAL MATCH: the order in which nodes and edges are bound.
#include <fmt/core.h>

#include "core/limits.hpp"
#include "core/utility.hpp"
#include "planner/clauses.hpp"
#include "planner/search_planner.hpp"
#include "planner/slots.hpp"

namespace wend {
namespace {

/// A condition that has no place in the plan yet.
struct Waiting {
  Filter filter;
  SlotSet unbound;  ///< The variables that it reads and that no step has bound so far.
};

/// How few nodes a variable is likely to match: the higher, the better a place to start.
enum class Selectivity { None, ByLabel, ByCondition, ByValue, Bound };

class MatchPlanner {
 public:
  MatchPlanner(const ast::Match& match, Binder& binder)
      : match_(match), binder_(binder), firstOwnSlot_(binder.nextSlot()) {}

  Pipeline plan() {
    BoundMatch bound = bindPatterns(match_, binder_);
    // Ordering so many would take long, and the plan would be refused after it.
    std::size_t parts = bound.conditions.size() / 4;
    for (const BoundPattern& pattern : bound.patterns) parts += pattern.nodes.size() / 2 + 1;
    if (parts > limits::kPlanSteps) binder_.countSteps(parts, match_.patterns.front().position);
    if (match_.avoid && !bound.patterns.back().isSearch) {
      throw Error(ErrorKind::Semantic, "AVOID needs a path search", match_.avoid->position,
                  "put CHEAPEST SUM 1 before it");
    }
    std::vector<std::pair<const BoundPattern*, CheapestPaths>> searches;
    std::vector<const BoundPattern*> plain;
    for (const BoundPattern& pattern : bound.patterns) {
      if (pattern.isSearch) {
        searches.emplace_back(&pattern, planSearch(match_, pattern, binder_));
      } else {
        plain.push_back(&pattern);
      }
    }
    for (Filter& filter : bound.conditions) waiting_.push_back(waitFor(std::move(filter)));
    if (match_.where) {
      for (Expr& part : separateConditions(binder_.bindCondition(*match_.where))) {
        where_.push_back(waitFor({std::move(part)}));
      }
    }

    placeConditions();
    while (!plain.empty()) planPattern(takeEasiest(plain));
    std::vector<Filter> where;
    for (Waiting& condition : std::exchange(where_, {}))
      where.push_back(std::move(condition.filter));
    for (auto& [pattern, search] : searches) {
      const auto& shortest = pattern->syntax->shortest;
      if (shortest && shortest->isFunction) absorbConditions(search, where, binder_);
      addSearch(std::move(search));
    }
    for (Waiting& condition : waiting_) steps_.push_back({std::move(condition.filter)});
    for (Filter& filter : where) steps_.push_back({std::move(filter)});
    return std::move(steps_);
  }

 private:
  bool isBound(Slot slot) const { return slot < firstOwnSlot_ || bound_.contains(slot); }
  bool isBound(const SlotSet& slots) const {
    return allOf(slots, [&](Slot slot) { return isBound(slot); });
  }

  Waiting waitFor(Filter filter) {
    SlotSet unbound = readsOf(filter.condition);
    std::erase_if(unbound, [&](Slot slot) { return isBound(slot); });
    Waiting waiting{std::move(filter), std::move(unbound)};
    rate(waiting);
    return waiting;
  }

  /// A condition that waits for a single variable makes that one a better place to start.
  void rate(const Waiting& waiting) {
    if (waiting.unbound.size() != 1) return;
    const Slot node = *waiting.unbound.begin();
    const Expr& condition = waiting.filter.condition;
    Selectivity own = seekOf(condition, node) ? Selectivity::ByValue : Selectivity::ByCondition;
    if (condition.kind == ExprKind::HasLabels) own = Selectivity::ByLabel;
    selectivities_[node] = std::max(selectivities_[node], own);
  }

  Selectivity selectivity(const Variable& node) const {
    if (isBound(node.slot)) return Selectivity::Bound;
    const auto found = selectivities_.find(node.slot);
    return found != selectivities_.end() ? found->second : Selectivity::None;
  }

  void add(Step step) {
    for (const Slot slot : writesOf(step)) {
      bound_.insert(slot);
      for (auto* conditions : {&waiting_, &where_}) {
        for (Waiting& waiting : *conditions) {
          if (waiting.unbound.erase(slot) > 0) rate(waiting);
        }
      }
    }
    steps_.push_back(std::move(step));
    placeConditions();
  }

  /// Tests each of the patterns' own conditions as soon as its variables are bound.
  void placeConditions() {
    const auto isReady = [](const Waiting& waiting) { return waiting.unbound.empty(); };
    for (Waiting& waiting : waiting_) {
      if (isReady(waiting)) steps_.push_back({std::move(waiting.filter)});
    }
    std::erase_if(waiting_, isReady);
  }

  void scanUnlessBound(const Variable& node) {
    if (!isBound(node.slot)) add({NodeScan{node}});
  }

  std::size_t bestStart(const BoundPattern& pattern) const {
    const auto best = std::ranges::max_element(
        pattern.nodes, {}, [&](const Variable& node) { return selectivity(node); });
    return static_cast<std::size_t>(best - pattern.nodes.begin());
  }

  const BoundPattern& takeEasiest(std::vector<const BoundPattern*>& patterns) const {
    binder_.environment().interrupt.check();
    const auto best = std::ranges::max_element(patterns, {}, [&](const BoundPattern* pattern) {
      return selectivity(pattern->nodes[bestStart(*pattern)]);
    });
    const BoundPattern& pattern = **best;
    patterns.erase(best);
    return pattern;
  }

  void planPattern(const BoundPattern& pattern) {
    const std::size_t start = bestStart(pattern);
    scanUnlessBound(pattern.nodes[start]);
    for (std::size_t i = start; i < pattern.edges.size(); ++i) {
      expand(pattern.nodes[i], pattern.edges[i], pattern.nodes[i + 1], false);
    }
    for (std::size_t i = start; i > 0; --i) {
      expand(pattern.nodes[i], pattern.edges[i - 1], pattern.nodes[i - 1], true);
    }
    if (!pattern.path) return;
    BuildPath build{*pattern.path, pattern.nodes.front().slot};
    for (const BoundEdge& edge : pattern.edges) build.edges.push_back(edge.variable.slot);
    add({std::move(build)});
  }

  void expand(const Variable& from, const BoundEdge& edge, const Variable& to, bool backwards) {
    Expand step{from, to, edge.variable, edge.choice, edge.hops, backwards, taken_};
    if (backwards) step.choice.direction = reversed(step.choice.direction);
    if (isBound(to.slot)) {
      step.to = binder_.hidden();
      waiting_.push_back(
          waitFor({Expr::of(ExprKind::Equal, {step.to.expression(), to.expression()})}));
    }
    // A selector that needs a variable not yet bound has to wait for the whole list.
    std::erase_if(step.choice.selectors, [&](const Expr& selector) {
      SlotSet others = readsOf(selector);
      others.erase(step.choice.edge.slot);
      if (isBound(others)) return false;
      Expr all = Expr::of(ExprKind::All, {edge.variable.expression(), selector});
      all.names = {step.choice.edge.name};
      all.slots = {step.choice.edge.slot};
      waiting_.push_back(waitFor({std::move(all)}));
      return true;
    });
    taken_.push_back(edge.variable.slot);
    add({std::move(step)});
  }

  /// Leaves the ends open where it can; bindPathEnds() decides which to find beforehand.
  void addSearch(CheapestPaths search) {
    SlotSet needed = contextOf(search.choice, search.cost);
    if (search.bans) needed.merge(readsOf(*search.bans));
    for (const Variable* end : {&search.from, &search.to}) {
      if (needed.contains(end->slot) || search.from.slot == search.to.slot) scanUnlessBound(*end);
    }
    search.fromOpen = !isBound(search.from.slot);
    search.toOpen = !isBound(search.to.slot);
    const Position position = search.position;
    Step step{std::move(search)};
    if (!isBound(readsOf(step))) {
      throw Error(ErrorKind::Unsupported, "this search depends on a later one of the same MATCH",
                  position, "give each search a MATCH of its own");
    }
    add(std::move(step));
  }

  const ast::Match& match_;
  Binder& binder_;
  Pipeline steps_;
  const Slot firstOwnSlot_;  ///< Earlier clauses have bound all slots below it.
  SlotSet bound_;
  std::vector<Slot> taken_;
  std::vector<Waiting> waiting_;  ///< The patterns' own conditions.
  std::vector<Waiting> where_;
  /// For each variable, the best of the conditions that wait for it alone.
  std::map<Slot, Selectivity> selectivities_;
};

}  // namespace

void planMatch(const ast::Match& match, Binder& binder, Pipeline& steps) {
  Pipeline planned = MatchPlanner(match, binder).plan();
  if (match.optional) {
    binder.countSteps(planned.size(), match.patterns.front().position);
    steps.push_back({Optional{std::move(planned), binder.hidden().slot}});
  } else {
    std::move(planned.begin(), planned.end(), std::back_inserter(steps));
  }
}

}  // namespace wend
