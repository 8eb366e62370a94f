#include "runtime/search/labels/deviations.hpp"

#include <absl/container/flat_hash_set.h>

namespace wend {

Deviations::Trunk::Trunk(Walk stages) : walk(std::move(stages)), nextVisit(walk.size(), SIZE_MAX) {
  firstVisit.reserve(walk.size());
  for (std::size_t i = walk.size(); i-- > 0;) {
    const auto [entry, first] = firstVisit.try_emplace(walk[i].node, i);
    if (!first) nextVisit[i] = std::exchange(entry->second, i);
  }
}

Deviations::Deviations(Workspace& workspace, Guide& guide, NodeId from, double least,
                       bool countsHops)
    : workspace_(workspace),
      guide_(guide),
      side_(opposite(guide.side())),
      bans_(workspace.bans(side_)),
      least_(least),
      labels_(workspace.context(), countsHops),
      memory_(workspace.context().budget, "the list of paths") {
  const auto state = bans_.start(from);
  if (!state || !bans_.start(guide.root())) return;
  push({least, false, std::make_shared<const Trunk>(Walk{{nullptr, from, *state}})});
}

void Deviations::push(Branch branch) {
  if (branch.bound == kInfinity) return;
  branches_.push_back(std::move(branch));
  std::ranges::push_heap(branches_, std::greater<>());
}

Deviations::Branch Deviations::pop() {
  std::ranges::pop_heap(branches_, std::greater<>());
  Branch branch = std::move(branches_.back());
  branches_.pop_back();
  return branch;
}

bool Deviations::tryFirst(double limit, std::size_t effort) {
  const double cap = std::min(limit * (1 + kRounding), std::numeric_limits<double>::max());
  return branches_.empty() || search(pop(), cap, effort);
}

const Walk* Deviations::next(double limit) {
  if (given_) split(*given_, given_->trunk->walk.size() - 1);
  given_.reset();
  while (!branches_.empty() && branches_.front().bound <= limit) {
    workspace_.context().interrupt.check();
    Branch branch = pop();
    if (!branch.solved) {
      solve(std::move(branch), limit);
    } else if (const auto flawed = flaw(*branch.trunk)) {
      split(branch, *flawed);
    } else {
      return &given_.emplace(std::move(branch)).trunk->walk;
    }
  }
  return nullptr;
}

/// A return to a node of the trunk can be cut out, unless the bans allowed less at the first visit.
bool Deviations::loopsBack(const Branch& branch, const Stage& stage) const {
  const Trunk& trunk = *branch.trunk;
  const auto first = trunk.firstVisit.find(stage.node);
  if (first == trunk.firstVisit.end() || stage.node == guide_.root()) return false;
  for (std::size_t i = first->second; i <= branch.fork; i = trunk.nextVisit[i]) {
    if (bans_.subsumes(trunk.walk[i].bans, stage.bans)) return true;
  }
  return false;
}

template <class Visit>
void Deviations::forEachNext(const Branch& branch, const Stage& stage, Visit visit) {
  const bool atFork = stage.hops == static_cast<std::int64_t>(branch.fork);
  const std::span<const Arc> arcs = workspace_.store().arcs(side_, stage.node);
  const std::span<const double> rests = guide_.beyond(arcs);
  for (std::size_t i = 0; i < arcs.size(); ++i) {
    const Arc& arc = arcs[i];
    const auto allowed = [&]() -> std::optional<Stage> {
      if (atFork &&
          anyOf(branch.excluded, [&](const Arc* other) { return arc.sameStep(*other); })) {
        return std::nullopt;
      }
      auto next = stage.then(arc, bans_);
      if (next && (loopsBack(branch, *next) || !guide_.inTime(arc.to, next->hops))) next.reset();
      return next;
    };
    visit(stage.total.value + arc.cost + rests[i], rests[i], allowed);
  }
}

/// Searches the branch a little beyond its bound. If that is not enough it waits again, with a
/// higher one, so that a branch with no cheap path does not hold up those that have.
void Deviations::solve(Branch branch, double limit) {
  const double slack = branch.bound - least_;
  if (branch.bound > guide_.reach()) {
    guide_.widen(std::min(limit, branch.bound + std::max(slack, workspace_.choice().window)));
  }
  const double cap = std::min(guide_.reach(), (branch.bound + slack) * (1 + kRounding));
  search(std::move(branch), cap, SIZE_MAX);
}

bool Deviations::search(Branch branch, double cap, std::size_t effort) {
  const Walk& trunk = branch.trunk->walk;
  double cut = kInfinity;
  std::optional<std::pair<LabelQueue::Label, Stage>> best;
  labels_.clear();
  labels_.push(trunk[branch.fork], LabelQueue::kNone, 0);
  while (const auto label = labels_.pop(best ? best->second.total.value : kInfinity)) {
    if (labels_.size() > effort) return false;
    forEachNext(branch, labels_[*label], [&](double estimate, double rest, const auto& allowed) {
      if (estimate > cap && trusted(estimate) >= cut) return;
      const std::optional<Stage> next = allowed();
      if (!next) return;
      if (estimate > cap) {
        cut = trusted(estimate);
      } else if (next->node != guide_.root()) {
        labels_.push(*next, *label, rest);
        workspace_.store().expect(side_, next->node);
      } else if (!best || estimate < best->second.total.value) {
        best = {*label, *next};
      }
    });
  }
  branch.bound = cut;
  if (best) {
    Walk walk(trunk.begin(), trunk.begin() + static_cast<std::ptrdiff_t>(branch.fork));
    labels_.appendWalk(best->first, walk);
    walk.push_back(best->second);
    memory_.add(walk.size() * (2 * sizeof(Stage) + sizeof(Branch)));
    branch.bound = best->second.total.value;
    branch.solved = true;
    branch.trunk = std::make_shared<const Trunk>(std::move(walk));
  }
  push(std::move(branch));
  return true;
}

/// Divides the rest of a solved branch by where a path leaves its cheapest, before stage `forks`.
void Deviations::split(const Branch& found, std::size_t forks) {
  const Walk& walk = found.trunk->walk;
  for (std::size_t fork = found.fork; fork < forks; ++fork) {
    Branch branch{kInfinity, false, found.trunk, fork};
    if (fork == found.fork) branch.excluded = found.excluded;
    branch.excluded.push_back(walk[fork + 1].arc);
    forEachNext(branch, walk[fork], [&](double estimate, double /*rest*/, const auto& allowed) {
      if (trusted(estimate) < branch.bound && allowed()) branch.bound = trusted(estimate);
    });
    branch.bound = std::max(branch.bound, found.bound);
    push(std::move(branch));
  }
}

std::optional<std::size_t> Deviations::flaw(const Trunk& trunk) {
  const Walk& walk = trunk.walk;
  const std::size_t last = walk.size() - 1;
  const bool cycle = walk.front().node == walk.back().node;
  std::optional<std::size_t> earliest;
  const auto flawAt = [&](std::size_t stage) {
    earliest = std::min(stage, earliest.value_or(stage));
  };
  absl::flat_hash_set<std::tuple<std::int64_t, TableId, bool>> edges;
  for (std::size_t i = 1; cycle && i <= last; ++i) {
    const EdgeId edge = walk[i].arc->edge();
    if (!edges.emplace(edge.number, edge.table, edge.numbered).second) flawAt(i);
  }
  // Cuts out each loop, and follows the rest until a ban objects or none can any more.
  for (std::size_t from = cycle ? 1 : 0; from < last; ++from) {
    for (std::size_t to = trunk.nextVisit[from]; to <= last; to = trunk.nextVisit[to]) {
      std::optional<BanAutomaton::State> state = walk[from].bans;
      std::size_t at = to;
      while (state && at < last && !bans_.subsumes(*state, walk[at].bans)) {
        state = bans_.next(*state, *walk[++at].arc);
      }
      if (state) flawAt(at);
    }
  }
  return earliest;
}

}  // namespace wend
