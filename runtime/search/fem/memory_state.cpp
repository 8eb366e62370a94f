#include "runtime/search/fem/memory_state.hpp"

#include "core/tuning.hpp"

namespace wend {

MemoryState::MemoryState(Context& context, ArcStore& store, SearchCounters& counters,
                         Labelling labelling, std::vector<double> floors, ClosedArcs closed)
    : context_(context),
      store_(store),
      counters_(counters),
      labelling_(labelling),
      floors_(std::move(floors)),
      closed_(std::move(closed)),
      memory_(context.budget, "the search") {
  if (floors_.empty()) floors_ = {0};
  floors_.push_back(kInfinity);
  for (const Side side : kSides) trees_[side].connection = &context.connection;
}

void MemoryState::makeRoom(Tree& tree) {
  if (tree.totals.size() == store_.ids().size()) return;
  tree.totals.resize(store_.ids().size(), kInfinity);
  tree.nodes.resize(store_.ids().size());
  memory_.note((trees_[Side::Forward].totals.size() + trees_[Side::Backward].totals.size()) *
               (sizeof(double) + sizeof(TreeNode) + sizeof(NodeId)));
}

void MemoryState::start(Side side, const Start& start) {
  Tree& tree = trees_[side];
  for (const NodeId node : tree.labelled) tree.totals[node] = kInfinity;
  tree.labelled.clear();
  tree.open = {};
  tree.stop = start.stop ? std::optional(store_.ids().of(*start.stop)) : std::nullopt;
  for (const auto& [node, total] : start.roots) {
    const NodeId root = tree.labelled.emplace_back(store_.ids().of(node));
    makeRoom(tree);
    tree.totals[root] = total.value;
    tree.nodes[root] = {.open = true};
    tree.open.push({total.value, root});
  }
  counters_.visited += std::ssize(start.roots);
}

bool MemoryState::allowTwoThreads() {
  if (store_.complete()) return false;  // What is left of a round is not worth the hand-over.
  Connection* second = context_.connection.secondConnection();
  if (second != nullptr) trees_[Side::Backward].connection = second;
  return second != nullptr;
}

/// This may run on the second thread, so it only takes the frontier and probes for its arcs.
std::size_t MemoryState::expand(Side side, const Round& round) {
  Tree& tree = trees_[side];
  tree.frontier.clear();
  bool stops = false;
  tree.open.take(round.limit, round.most, [&](const OpenList::Entry& entry) {
    if (!tree.nodes[entry.node].open || entry.total != due(tree, entry.node)) return false;
    tree.nodes[entry.node].open = false;
    if (entry.node == tree.stop) {
      stops = true;
    } else {
      tree.frontier.push_back(entry.node);
    }
    return true;
  });
  if (!store_.complete()) store_.probe(side, tree.frontier, *tree.connection);
  // No path goes on from the other side's root, so its arcs are not read. The sides may meet there.
  if (stops) tree.frontier.push_back(*tree.stop);
  return tree.frontier.size();
}

void MemoryState::merge(Side side, const Round& round) {
  Tree& tree = trees_[side];
  if (!store_.complete()) store_.finishProbe(side);
  makeRoom(tree);
  const std::size_t before = tree.labelled.size();
  const std::vector<NodeId>& frontier = tree.frontier;
  for (std::size_t i = 0; i < frontier.size(); ++i) {
    const auto ahead = [&](std::size_t by) {
      return frontier[std::min(i + by, frontier.size() - 1)];
    };
    store_.cache().prefetch(side, ahead(tuning::kPrefetchDistance),
                            ahead(2 * tuning::kPrefetchDistance));
    const NodeId node = frontier[i];
    TreeNode& entry = tree.nodes[node];
    // With no partitions the floors are 0 and infinity, and one expansion takes all arcs.
    assert(entry.part + 1U < floors_.size());
    const double low = floors_[entry.part];
    const double high = floors_[++entry.part];
    entry.open = high != kInfinity;
    if (entry.open) tree.open.push({due(tree, node), node});
    if (node != tree.stop) relax(side, node, low, high, round.ceiling);
  }
  counters_.visited += static_cast<std::int64_t>(tree.labelled.size() - before);
}

void MemoryState::expandAllParts(Side side, double ceiling) {
  Tree& tree = trees_[side];
  const double within = radius(side);
  tree.frontier.clear();
  for (const NodeId node : tree.labelled) {
    if (tree.totals[node] <= within && node != tree.stop) tree.frontier.push_back(node);
  }
  store_.readAhead(side, tree.frontier);
  makeRoom(tree);
  for (const NodeId node : tree.frontier) relax(side, node, 0, kInfinity, ceiling);
}

void MemoryState::relax(Side side, NodeId node, double low, double high, double ceiling) {
  Tree& tree = trees_[side];
  assert(tree.totals[node] != kInfinity);
  // For a spanning tree, a node's label is the cost of its last arc, and is final once expanded.
  const bool summed = labelling_ == Labelling::PathTotal;
  const Total base = summed ? tree.fullTotal(node) : Total();
  for (const Arc& arc : store_.arcs(side, node)) {
    const double total = base.value + arc.cost;
    assert(arc.to < tree.totals.size());
    double& known = tree.totals[arc.to];
    if (total >= known || total >= ceiling) continue;
    if (arc.cost < low || arc.cost >= high || closed_.contains(arc)) continue;
    if (known == kInfinity) {
      tree.labelled.push_back(arc.to);
    } else if (!summed && !tree.nodes[arc.to].open) {
      continue;
    }
    known = total;
    tree.nodes[arc.to] = {&arc, node, base.fractional || arc.fractional, true};
    tree.open.push({total, arc.to});
  }
}

std::vector<Arrival> MemoryState::meet(Side side, double below) {
  const Tree& tree = trees_[side];
  const Tree& other = trees_[opposite(side)];
  std::vector<Arrival> found;
  for (const NodeId node : tree.frontier) {
    if (tree.totals[node] + other.totalOf(node) >= below) continue;
    found.push_back({store_.ids()[node], tree.fullTotal(node) + other.fullTotal(node)});
  }
  return found;
}

void MemoryState::watch(const std::vector<ElementRef>* nodes) {
  watched_.reset();
  if (nodes == nullptr) return;
  std::vector<bool>& watched = watched_.emplace();
  for (const ElementRef& node : *nodes) {
    const NodeId id = store_.ids().of(node);
    if (id >= watched.size()) watched.resize(id + 1);
    watched[id] = true;
  }
}

std::vector<Arrival> MemoryState::frontier(Side side) {
  const Tree& tree = trees_[side];
  std::vector<Arrival> arrivals;
  for (const NodeId node : tree.frontier) {
    if (watched_ && (node >= watched_->size() || !(*watched_)[node])) continue;
    arrivals.push_back({store_.ids()[node], tree.fullTotal(node)});
  }
  return arrivals;
}

Route MemoryState::trail(Side side, const ElementRef& node, std::int64_t edges) {
  const auto& nodes = trees_[side].nodes;
  assert(trees_[side].totalOf(store_.ids().of(node)) != kInfinity);
  Route route{{node}};
  for (const TreeNode* entry = &nodes[store_.ids().of(node)];
       entry->arc != nullptr && std::ssize(route.edges) < edges; entry = &nodes[entry->parent]) {
    route.edges.push_back(store_.edgeOf(*entry->arc));
    route.nodes.push_back(store_.ids()[entry->parent]);
  }
  return route;
}

void MemoryState::totals(Side side, std::span<const NodeId> nodes, std::vector<double>& totals) {
  totals.clear();
  for (const NodeId node : nodes) totals.push_back(trees_[side].totalOf(node));
}

std::vector<std::pair<NodeId, double>> MemoryState::meetings(Side side, double limit) {
  const Tree& tree = trees_[side];
  std::vector<std::pair<NodeId, double>> found;
  for (const NodeId node : tree.labelled) {
    const double rest = trees_[opposite(side)].totalOf(node);
    if (rest != kInfinity && tree.totals[node] + rest <= limit) {
      found.emplace_back(node, tree.totals[node]);
    }
  }
  return found;
}

Generator<MemoryState::SavedLabel> MemoryState::labels(Side side) {
  const Tree& tree = trees_[side];
  for (const NodeId node : tree.labelled) {
    const TreeNode& entry = tree.nodes[node];
    SavedLabel label{{store_.ids()[node], tree.fullTotal(node)}, {}, {}, entry.open, entry.part};
    if (entry.arc != nullptr) {
      label.parent = store_.ids()[entry.parent];
      label.edge = store_.edgeOf(*entry.arc);
    }
    co_yield label;
  }
}

}  // namespace wend
