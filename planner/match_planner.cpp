// Plans MATCH and OPTIONAL MATCH: the order in which nodes and edges are bound.
#include <fmt/core.h>

#include "core/limits.hpp"
#include "core/utility.hpp"
#include "planner/clauses.hpp"
#include "planner/search_planner.hpp"
#include "planner/slots.hpp"

namespace wend {
namespace {

class MatchPlanner {
 public:
  MatchPlanner(const ast::Match& match, Binder& binder) : match_(match), binder_(binder) {
    for (const auto& entry : binder.scope()) bound_.insert(entry.second.variable.slot);
  }

  Pipeline plan() {
    BoundMatch bound = bindPatterns(match_, binder_);
    waiting_ = std::move(bound.conditions);
    // Ordering so many would take long, and the plan would be refused after it.
    std::size_t parts = waiting_.size() / 4;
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
    if (match_.where) {
      for (Expr& part : conjunctsOf(binder_.bindCondition(*match_.where))) {
        where_.push_back({std::move(part)});
      }
    }

    placeConditions();
    while (!plain.empty()) planPattern(takeEasiest(plain));
    for (auto& [pattern, search] : searches) {
      const auto& shortest = pattern->syntax->shortest;
      if (shortest && shortest->isFunction) absorbConditions(search, where_, binder_);
      addSearch(std::move(search));
    }
    for (Filter& filter : waiting_) steps_.push_back({std::move(filter)});
    for (Filter& filter : where_) steps_.push_back({std::move(filter)});
    return std::move(steps_);
  }

 private:
  bool isBound(const SlotSet& slots) const {
    return allOf(slots, [&](Slot slot) { return bound_.contains(slot); });
  }

  void add(Step step) {
    const SlotSet writes = writesOf(step);
    bound_.insert(writes.begin(), writes.end());
    steps_.push_back(std::move(step));
    placeConditions();
  }

  /// Tests each of the patterns' own conditions as soon as its variables are bound.
  void placeConditions() {
    std::erase_if(waiting_, [&](const Filter& filter) {
      if (!isBound(readsOf(filter.condition))) return false;
      steps_.push_back({filter});
      return true;
    });
  }

  void scanUnlessBound(const Variable& node) {
    if (!bound_.contains(node.slot)) add({NodeScan{node}});
  }

  /// How few nodes a variable is likely to match: the higher, the better a place to start.
  int selectivity(const Variable& node) const {
    constexpr int kBound = 4;
    if (bound_.contains(node.slot)) return kBound;
    binder_.environment().interrupt.check();
    int best = 0;
    for (const auto* filters : {&waiting_, &where_}) {
      for (const Filter& filter : *filters) {
        SlotSet others = readsOf(filter.condition);
        if (others.erase(node.slot) == 0 || !isBound(others)) continue;
        const bool byLabel = filter.condition.kind == ExprKind::HasLabels;
        best = std::max(best, seekOf(filter.condition, node.slot) ? 3 : (byLabel ? 1 : 2));
      }
    }
    return best;
  }

  std::size_t bestStart(const BoundPattern& pattern) const {
    const auto best = std::ranges::max_element(
        pattern.nodes, {}, [&](const Variable& node) { return selectivity(node); });
    return static_cast<std::size_t>(best - pattern.nodes.begin());
  }

  const BoundPattern& takeEasiest(std::vector<const BoundPattern*>& patterns) const {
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
    if (bound_.contains(to.slot)) {
      step.to = binder_.hidden();
      waiting_.push_back({Expr::of(ExprKind::Equal, {step.to.expression(), to.expression()})});
    }
    // A selector that needs a variable not yet bound has to wait for the whole list.
    std::erase_if(step.choice.selectors, [&](const Expr& selector) {
      SlotSet others = readsOf(selector);
      others.erase(step.choice.edge.slot);
      if (isBound(others)) return false;
      Expr all = Expr::of(ExprKind::All, {edge.variable.expression(), selector});
      all.names = {step.choice.edge.name};
      all.slots = {step.choice.edge.slot};
      waiting_.push_back({std::move(all)});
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
    search.fromOpen = !bound_.contains(search.from.slot);
    search.toOpen = !bound_.contains(search.to.slot);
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
  SlotSet bound_;
  std::vector<Slot> taken_;
  std::vector<Filter> waiting_;
  std::vector<Filter> where_;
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
