#include "runtime/index/landmarks/landmarks.hpp"

#include <numeric>

#include "runtime/index/base/packing.hpp"
#include "runtime/search/fem/fem.hpp"

namespace wend {
namespace {

/// For each side, the total of every node.
using Tree = PerSide<std::vector<double>>;

class Surveyor {
 public:
  explicit Surveyor(Site& site)
      : ids_(site.ids()),
        workspace_(site.space, {Strategy::Window, State::Memory, site.space.graph.meanCost, 2, 1},
                   noBans_),
        all_(ids_.size()) {
    std::iota(all_.begin(), all_.end(), 0);
  }

  Tree from(NodeId root) {
    const std::vector<ElementRef> noEnds;
    Tree tree;
    for (const Side side : kSides) {
      Fem fem(workspace_, side, ids_[root], &noEnds);
      fem.widen(kInfinity);
      fem.state().totals(side, all_, tree[side]);
    }
    return tree;
  }

 private:
  const NodeIds& ids_;
  std::vector<Ban> noBans_;
  Workspace workspace_;
  std::vector<NodeId> all_;
};

/// How far each node is from the tree's root, by the nearer way.
std::vector<double> distancesIn(const Tree& tree) {
  std::vector<double> distances = tree[Side::Forward];
  for (std::size_t i = 0; i < distances.size(); ++i) {
    distances[i] = std::min(distances[i], tree[Side::Backward][i]);
  }
  return distances;
}

/// The distances from a node that reaches much of the graph.
std::vector<double> fromMainland(Surveyor& surveyor, std::size_t nodes) {
  constexpr std::size_t kTries = 8;
  std::vector<double> best;
  auto missed = static_cast<std::ptrdiff_t>(nodes);
  for (std::size_t root = 0; root < nodes && 2 * missed > static_cast<std::ptrdiff_t>(nodes);
       root += nodes / kTries + 1) {
    std::vector<double> distances = distancesIn(surveyor.from(static_cast<NodeId>(root)));
    const std::ptrdiff_t unreached = std::ranges::count(distances, kInfinity);
    if (unreached >= missed) continue;
    missed = unreached;
    best = std::move(distances);
  }
  return best;
}

Generator<List> rowsOf(const std::vector<Tree>& trees, const NodeIds& ids, const KeyLayout& nodes) {
  Packer packer;
  for (NodeId node = 0; node < ids.size(); ++node) {
    for (const Tree& tree : trees) {
      for (const Side side : kSides) packer.addCost(tree[side][node]);
    }
    List row = {node};
    append(row, nodes.encode(ids[node]));
    row.emplace_back(packer.take());
    row.emplace_back();
    co_yield row;
  }
}

}  // namespace

/// Each landmark is the node that is farthest from those before it.
void buildLandmarks(Site& site, std::optional<std::size_t> count) {
  site.allLinks();
  const std::size_t nodes = site.ids().size();
  const std::size_t wanted =
      std::min(nodes, count.value_or(site.index.facts.expands ? 4 : std::bit_width(nodes) * 2 / 3));
  Reservation memory(site.context.budget, "the build of the index");
  memory.set((wanted + 2) * nodes * 2 * sizeof(double));
  Surveyor surveyor(site);
  std::vector<double> nearest = fromMainland(surveyor, nodes);
  std::vector<Tree> trees;
  while (trees.size() < wanted) {
    site.context.interrupt.report(
        {"placing landmarks", std::ssize(trees), static_cast<std::int64_t>(wanted)});
    const auto farthest = std::ranges::max_element(
        nearest, {}, [](double distance) { return distance == kInfinity ? -1 : distance; });
    trees.push_back(surveyor.from(static_cast<NodeId>(farthest - nearest.begin())));
    const std::vector<double> distances = distancesIn(trees.back());
    for (std::size_t i = 0; i < nodes; ++i) {
      nearest[i] = trees.size() == 1 ? distances[i] : std::min(nearest[i], distances[i]);
    }
  }
  site.index.facts.landmarks = std::ssize(trees);
  const NodeTable table = site.nodeTable();
  site.connection().run(table.create());
  site.load(table.name, table.columns(), rowsOf(trees, site.ids(), table.nodes), nodes);
  site.finish(table.name, table.indexKeys());
}

LandmarkBounds::LandmarkBounds(Context& context, const StoredIndex& index, Fit fit)
    : connection_(context.connection),
      table_{context.dialect(), index.nodeTable(), KeyLayout::ofNodes(context.graph)},
      byNode_(table_.byNode(false)),
      fit_(std::move(fit)),
      floats_(index.facts.floats) {}

void LandmarkBounds::read(std::span<const ElementRef> nodes,
                          const std::function<void(std::size_t, const Totals&)>& sink) {
  List keys;
  for (const ElementRef& node : nodes) keys.push_back(table_.nodes.pack(node));
  connection_.probe(byNode_, keys, [&](std::size_t i, const List& row) {
    totals_.clear();
    for (Unpacker packed(row[1 + table_.nodes.size()].as<std::string>()); !packed.done();) {
      PerSide<double>& landmark = totals_.emplace_back();
      for (const Side side : kSides)
        landmark[fit_.reversed ? opposite(side) : side] = packed.cost();
    }
    if (target_ && target_->size() != totals_.size()) throwDamagedIndex();
    sink(i, totals_);
  });
}

void LandmarkBounds::aim(const ElementRef& target) {
  target_.reset();
  read(std::span(&target, 1),
       [&](std::size_t /*node*/, const Totals& totals) { target_ = totals; });
}

/// A node with no row has no arcs.
std::vector<double> LandmarkBounds::from(std::span<const ElementRef> nodes) {
  std::vector<double> bounds(nodes.size(), kInfinity);
  if (!target_) return bounds;
  read(nodes, [&, &target = *target_](std::size_t node, const Totals& own) {
    double& bound = bounds[node] = 0;
    const auto raise = [&](double longer, double shorter) {
      // Where sums are rounded, a small difference of two large ones may come out too high.
      const double sure =
          floats_ || longer >= limits::kExactTotal ? longer * (1 - kRounding) : longer;
      if (sure - shorter > bound) bound = sure - shorter;
    };
    for (std::size_t i = 0; i < own.size(); ++i) {
      raise(target[i][Side::Forward], own[i][Side::Forward]);
      raise(own[i][Side::Backward], target[i][Side::Backward]);
    }
  });
  return bounds;
}

double LandmarkBounds::atMost(const ElementRef& node) {
  double least = kInfinity;
  if (!fit_.exact || !target_) return least;
  read(std::span(&node, 1), [&, &target = *target_](std::size_t /*node*/, const Totals& own) {
    for (std::size_t i = 0; i < own.size(); ++i) {
      least = std::min(least, own[i][Side::Backward] + target[i][Side::Forward]);
    }
  });
  return least;
}

}  // namespace wend
