#include "runtime/search/labels/deviations.hpp"

#include <absl/container/flat_hash_set.h>

namespace wend {

Deviations::IndexedWalk::IndexedWalk(Walk walk)
    : labels(std::move(walk)), nextVisit(labels.size(), SIZE_MAX) {
  firstVisit.reserve(labels.size());
  for (std::size_t i = labels.size(); i-- > 0;) {
    assert(labels[i].hops == i);
    const auto [entry, first] = firstVisit.try_emplace(labels[i].node, i);
    if (!first) nextVisit[i] = std::exchange(entry->second, i);
  }
}

Deviations::Deviations(Workspace& workspace, Heuristic& heuristic, PathRules& rules, NodeId from,
                       double least)
    : workspace_(workspace),
      heuristic_(heuristic),
      rules_(rules),
      least_(least),
      search_(workspace, opposite(heuristic.side()), rules),
      memory_(workspace.context().budget, "the list of paths") {
  const std::optional<PathLabel> first = rules.start(from);
  if (!first || rules.forbids(heuristic.target())) return;
  push({.bound = least, .walk = std::make_shared<const IndexedWalk>(Walk{*first})});
}

void Deviations::push(Subproblem problem) {
  if (problem.bound == kInfinity) return;
  heap_.push_back(std::move(problem));
  std::ranges::push_heap(heap_, std::greater<>());
}

Deviations::Subproblem Deviations::pop() {
  std::ranges::pop_heap(heap_, std::greater<>());
  Subproblem problem = std::move(heap_.back());
  heap_.pop_back();
  return problem;
}

bool Deviations::tryFirst(double limit, std::size_t mostLabels) {
  assert(heuristic_.reach() == kInfinity && heap_.size() <= 1);
  // The cap is finite, so that no step is taken whose estimate is infinite.
  const double cap = std::min(limit * (1 + kRounding), std::numeric_limits<double>::max());
  if (!heap_.empty()) solve(pop(), cap, mostLabels);
  return !search_.gaveUp();
}

const Walk* Deviations::next(double limit) {
  if (listed_) split(*listed_, listed_->walk->labels.size() - 1);
  listed_.reset();
  while (!heap_.empty() && heap_.front().bound <= limit) {
    workspace_.context().interrupt.check();
    Subproblem problem = pop();
    if (!problem.solved) {
      const double cap = widenFor(problem, limit);
      solve(std::move(problem), cap, SIZE_MAX);
    } else if (const std::optional<std::size_t> invalid = firstInvalidPlace(*problem.walk)) {
      split(problem, *invalid);
    } else {
      return &listed_.emplace(std::move(problem)).walk->labels;
    }
  }
  return nullptr;
}

/// A return to a node of the fixed part is left out if the earlier visit dominates it, because then
/// the loop can be cut out of whatever follows. The end of a cycle is no such return.
bool Deviations::permits(const Subproblem& problem, const PathLabel& from,
                         const PathLabel& to) const {
  const auto taken = [&](const Arc* arc) { return to.arc->sameStep(*arc); };
  if (from.hops == problem.spur && anyOf(problem.excluded, taken)) return false;
  const IndexedWalk& walk = *problem.walk;
  const auto first = walk.firstVisit.find(to.node);
  if (first == walk.firstVisit.end()) return true;
  if (to.node == heuristic_.target() && rules_.mayEnd(to)) return true;
  for (std::size_t i = first->second; i <= problem.spur; i = walk.nextVisit[i]) {
    if (rules_.dominates(walk.labels[i], to)) return false;
  }
  return true;
}

std::optional<LabelId> Deviations::search(const Subproblem& problem, double cap,
                                          std::size_t mostLabels) {
  const auto permitted = [this, &problem](const PathLabel& from, const PathLabel& to) {
    return permits(problem, from, to);
  };
  search_.start(
      problem.walk->labels[problem.spur],
      {.heuristic = &heuristic_, .cap = cap, .mostLabels = mostLabels, .permits = permitted});
  return search_.next();
}

/// Returns a cap a little above the subproblem's bound, within which the heuristic holds. If that
/// is not enough the subproblem waits again, so that one with no cheap path does not hold up the
/// others. The cap's distance from the cheapest path doubles each time, so few runs are repeated.
double Deviations::widenFor(const Subproblem& problem, double limit) {
  const double slack = problem.bound - least_;
  if (problem.bound > heuristic_.reach()) {
    heuristic_.widen(std::min(limit, problem.bound + std::max(slack, workspace_.choice().window)));
  }
  return std::min(heuristic_.reach(), (problem.bound + slack) * (1 + kRounding));
}

void Deviations::solve(Subproblem problem, double cap, std::size_t mostLabels) {
  const std::optional<LabelId> arrival = search(problem, cap, mostLabels);
  if (search_.gaveUp()) return;
  problem.bound = search_.leastAboveCap();
  if (arrival) {
    const Walk& known = problem.walk->labels;
    Walk walk(known.begin(), known.begin() + static_cast<std::ptrdiff_t>(problem.spur));
    search_.labels().appendWalk(*arrival, walk);
    memory_.add(walk.size() * (2 * sizeof(PathLabel) + sizeof(Subproblem)));
    problem.bound = walk.back().total.value;
    problem.solved = true;
    problem.walk = std::make_shared<const IndexedWalk>(std::move(walk));
  }
  push(std::move(problem));
}

/// Divides the rest of a solved subproblem by the place at which a path leaves its cheapest walk.
/// Paths that follow the walk as far as the place `end` are dropped.
void Deviations::split(const Subproblem& solved, std::size_t end) {
  assert(solved.solved && end < solved.walk->labels.size());
  for (std::size_t spur = solved.spur; spur < end; ++spur) {
    Subproblem problem{.walk = solved.walk, .spur = spur};
    if (spur == solved.spur) problem.excluded = solved.excluded;
    problem.excluded.push_back(solved.walk->labels[spur + 1].arc);
    // Under a negative cap the search takes no step, and only finds the least estimate of one.
    search(problem, -1, SIZE_MAX);
    problem.bound = std::max(search_.leastAboveCap(), solved.bound);
    push(std::move(problem));
  }
}

/// The first place such that no walk which follows this one that far is a path. Nothing if the walk
/// is a path. Splitting up to that place therefore drops no path, and does drop this walk.
std::optional<std::size_t> Deviations::firstInvalidPlace(const IndexedWalk& walk) {
  const Walk& labels = walk.labels;
  const std::size_t last = labels.size() - 1;
  std::size_t first = SIZE_MAX;
  if (labels.front().node == labels.back().node) {  // A cycle repeats no edge.
    absl::flat_hash_set<EdgeId> edges;
    for (std::size_t i = 1; i <= last && first == SIZE_MAX; ++i) {
      if (!edges.insert(labels[i].arc->edge()).second) first = i;
    }
  }
  for (std::size_t from = 0; from < last; ++from) {
    for (std::size_t to = walk.nextVisit[from]; to <= last; to = walk.nextVisit[to]) {
      if (from == 0 && to == last) continue;  // That loop is the cycle which was asked for.
      first = std::min(first, placeWhereCutHolds(labels, from, to).value_or(SIZE_MAX));
    }
  }
  return first != SIZE_MAX ? std::optional(first) : std::nullopt;
}

/// Cuts out the loop between two places, and follows the rest of the walk without it. Once the
/// shorter walk dominates the original, the cut is valid however the walk goes on from there, and
/// that place is returned. At the end it is enough that the shorter walk is a path of no greater
/// total. Returns nothing if the rules need the loop.
std::optional<std::size_t> Deviations::placeWhereCutHolds(const Walk& walk, std::size_t from,
                                                          std::size_t to) {
  std::optional<PathLabel> cut = walk[from];
  for (std::size_t at = to; cut; cut = rules_.extend(*cut, *walk[++at].arc)) {
    if (rules_.dominates(*cut, walk[at])) return at;
    if (at + 1 < walk.size()) continue;
    if (rules_.mayEnd(*cut) && cut->total.value <= walk[at].total.value) return at;
    break;
  }
  return std::nullopt;
}

}  // namespace wend
