#include "runtime/index/landmarks/landmarks.hpp"

#include <numeric>

#include "core/strings.hpp"
#include "core/tuning.hpp"
#include "runtime/index/base/packing.hpp"
#include "runtime/search/fem/fem.hpp"

namespace wend {
namespace {

/// For each side, the total of every node.
using TotalsOfAll = PerSide<std::vector<double>>;

class FullSearcher {
 public:
  explicit FullSearcher(IndexBuildContext& build)
      : ids_(build.ids()),
        workspace_(build.space, {.strategy = Strategy::Window,
                                 .state = State::Memory,
                                 .window = build.space.graph.meanCost,
                                 .stride = 2,
                                 .batch = 1}),
        all_(ids_.size()) {
    std::iota(all_.begin(), all_.end(), 0);
  }

  TotalsOfAll from(NodeId root) {
    const std::vector<ElementRef> noEnds;
    TotalsOfAll tree;
    for (const Side side : kSides) {
      Fem fem(workspace_, side, ids_[root], &noEnds);
      fem.widen(kInfinity);
      fem.state().totals(side, all_, tree[side]);
    }
    return tree;
  }

 private:
  const NodeIds& ids_;
  Workspace workspace_;
  std::vector<NodeId> all_;
};

/// How far each node is from the tree's root, by the nearer way.
std::vector<double> distancesIn(const TotalsOfAll& tree) {
  std::vector<double> distances = tree[Side::Forward];
  for (std::size_t i = 0; i < distances.size(); ++i) {
    distances[i] = std::min(distances[i], tree[Side::Backward][i]);
  }
  return distances;
}

/// The distances from a node that reaches much of the graph.
std::vector<double> fromLargeComponent(FullSearcher& searcher, std::size_t nodes) {
  std::vector<double> best;
  auto missed = static_cast<std::ptrdiff_t>(nodes);
  for (std::size_t root = 0; root < nodes && 2 * missed > static_cast<std::ptrdiff_t>(nodes);
       root += nodes / tuning::kLandmarkRootTries + 1) {
    std::vector<double> distances = distancesIn(searcher.from(static_cast<NodeId>(root)));
    const std::ptrdiff_t unreached = std::ranges::count(distances, kInfinity);
    if (unreached >= missed) continue;
    missed = unreached;
    best = std::move(distances);
  }
  return best;
}

Generator<List> rowsOf(const std::vector<TotalsOfAll>& trees, const NodeIds& ids,
                       const KeyLayout& nodes) {
  Packer packer;
  for (NodeId node = 0; node < ids.size(); ++node) {
    for (const TotalsOfAll& tree : trees) {
      for (const Side side : kSides) packer.addCost(tree[side][node]);
    }
    List row = {node};
    append(row, nodes.encode(ids[node]));
    row.emplace_back(packer.take());
    row.emplace_back();
    co_yield row;
  }
}

/// Each landmark is the node that is farthest from those before it.
void buildLandmarks(IndexBuildContext& build, std::optional<std::size_t> count) {
  build.loadArcs();
  const std::size_t nodes = build.ids().size();
  const std::size_t wanted = std::min(
      nodes, count.value_or(build.index.facts.expands ? 4 : std::bit_width(nodes) * 2 / 3));
  Reservation memory(build.context.budget, "the build of the index");
  memory.set((wanted + 2) * nodes * 2 * sizeof(double));
  FullSearcher searcher(build);
  std::vector<double> nearest = fromLargeComponent(searcher, nodes);
  std::vector<TotalsOfAll> trees;
  while (trees.size() < wanted) {
    build.context.interrupt.report(
        {"placing landmarks", std::ssize(trees), static_cast<std::int64_t>(wanted)});
    const auto farthest = std::ranges::max_element(
        nearest, {}, [](double distance) { return distance == kInfinity ? -1 : distance; });
    trees.push_back(searcher.from(static_cast<NodeId>(farthest - nearest.begin())));
    const std::vector<double> distances = distancesIn(trees.back());
    for (std::size_t i = 0; i < nodes; ++i) {
      nearest[i] = trees.size() == 1 ? distances[i] : std::min(nearest[i], distances[i]);
    }
  }
  build.index.facts.ofKind = {{"landmarks", std::ssize(trees)}};
  const NodeTable table = build.nodeTable();
  build.connection().run(table.create());
  build.load(table.name, table.columns(), rowsOf(trees, build.ids(), table.nodes), nodes);
  build.finish(table.name, table.indexKeys());
}

class LandmarkBounds final : public LowerBounds {
 public:
  explicit LandmarkBounds(const IndexUse& use)
      : connection_(use.context().connection),
        table_{connection_.dialect(), use.index.nodeTable(),
               KeyLayout::ofNodes(use.context().graph)},
        byNode_(table_.byNode(false)),
        fit_(use.fit),
        floats_(use.index.facts.floats) {}

  void setTarget(const ElementRef& target) override;
  std::vector<double> from(std::span<const ElementRef> nodes) override;
  double atMost(const ElementRef& node) override;

  const SqlStatement& statement() const { return byNode_.probe; }

 private:
  /// For each landmark. Forward has the total from it, and Backward the total to it.
  using Totals = std::vector<PerSide<double>>;

  void read(std::span<const ElementRef> nodes,
            const std::function<void(std::size_t, const Totals&)>& sink);

  Connection& connection_;
  NodeTable table_;
  KeyedQuery byNode_;
  Fit fit_;
  bool floats_;
  Totals totals_;
  std::optional<Totals> target_;
};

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

void LandmarkBounds::setTarget(const ElementRef& target) {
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

/// The way through a landmark is a walk of the search only if the search has the index's own arcs.
double LandmarkBounds::atMost(const ElementRef& node) {
  double least = kInfinity;
  if (!fit_.exact() || !target_) return least;
  read(std::span(&node, 1), [&, &target = *target_](std::size_t /*node*/, const Totals& own) {
    for (std::size_t i = 0; i < own.size(); ++i) {
      least = std::min(least, own[i][Side::Backward] + target[i][Side::Forward]);
    }
  });
  return least;
}

class LandmarksKind final : public IndexKind {
 public:
  std::string_view name() const override { return "landmarks"; }
  void checkSize(const Expr& size) const override { requireSmallCount(size); }

  void build(IndexBuildContext& build, const BuildSettings& settings) const override {
    buildLandmarks(build,
                   settings.size ? std::optional(settings.size->as<std::size_t>()) : std::nullopt);
  }

  std::string describe(const IndexFacts& facts) const override {
    return counted(facts.fact("landmarks").as<std::int64_t>(), "landmark");
  }

  /// They have no strategy of their own, since A* is Dijkstra's algorithm with lower bounds.
  IndexAbilities abilities(const IndexFacts& /*facts*/) const override {
    return {.strategy = Strategy::Dijkstra, .givesBounds = true, .inMemory = true};
  }

  /// A* reads the edges and the bounds for each step along the path.
  Effort effort(const IndexFacts& facts, const IndexWork& work) const override {
    const double share =
        facts.expands ? tuning::kLandmarkArcsIfExpanding : tuning::kLandmarkArcsOnMap;
    return {.rounds = 2 * depthOf(facts.graph), .arcs = work.plain.effort.arcs * share};
  }

  std::unique_ptr<LowerBounds> lowerBounds(const IndexUse& use) const override {
    return std::make_unique<LandmarkBounds>(use);
  }

  IndexReads explain(const IndexUse& use) const override {
    return {.statements = {LandmarkBounds(use).statement()}};
  }
};

}  // namespace

const IndexKind& landmarksKind() {
  static const LandmarksKind kind;
  return kind;
}

}  // namespace wend
