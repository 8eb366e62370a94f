#include "runtime/index/partitions/partitions.hpp"

#include "core/strings.hpp"
#include "core/tuning.hpp"
#include "runtime/index/base/stored_arcs.hpp"

namespace wend {
namespace {

/// The least cost of each partition. They rise strictly, and the first is 0.
std::vector<double> floorsOf(const IndexFacts& facts) {
  const Value stored = facts.fact("floors");
  std::vector<double> floors;
  for (const Value& floor : stored.as<List>()) floors.push_back(floor.as<double>());
  return floors;
}

/// The partitions get about as many arcs each. Equal costs share one, which may make them fewer.
std::vector<double> chooseFloors(const std::vector<SimpleArc>& arcs, std::size_t parts) {
  std::vector<double> costs;
  for (std::size_t i = 0; i < arcs.size();
       i += arcs.size() / tuning::kCostsSampledForPartitions + 1) {
    costs.push_back(arcs[i].cost);
  }
  std::ranges::sort(costs);
  std::vector<double> floors = {0};
  for (std::size_t part = 1; part < parts && !costs.empty(); ++part) {
    const double floor = costs[part * costs.size() / parts];
    if (floor > std::max(floors.back(), costs.front())) floors.push_back(floor);
  }
  return floors;
}

Generator<List> rowsOf(const std::vector<SimpleArc>& arcs, const IndexBuildContext& build,
                       const KeyLayout& nodes) {
  const std::vector<double> floors = floorsOf(build.index.facts);
  for (const auto& [from, to, cost] : arcs) {
    List row = nodes.encode(build.ids()[from]);
    append(row, nodes.encode(build.ids()[to]));
    row.emplace_back(cost);
    row.emplace_back(std::ranges::upper_bound(floors, cost) - floors.begin() - 1);
    co_yield row;
  }
}

class PartitionsKind final : public IndexKind {
 public:
  std::string_view name() const override { return "weight partitions"; }
  void checkSize(const Expr& size) const override { requireSmallCount(size); }

  /// With no count, it takes as many partitions as leave a node about one arc in each.
  void build(IndexBuildContext& build, const BuildSettings& settings) const override {
    const std::vector<SimpleArc> arcs = build.allArcs();
    const std::size_t degree = arcs.size() / (build.ids().size() + 1);
    const std::vector<double> floors =
        chooseFloors(arcs, settings.size ? settings.size->as<std::size_t>()
                                         : std::clamp<std::size_t>(degree + 1, 2, 8));
    build.index.facts.ofKind = {{"floors", List(floors.begin(), floors.end())}};
    const ArcTable table = arcTableOf(build.context, build.index, ArcTable::Form::Partitions);
    build.connection().run(table.create());
    build.load(table.name, table.columns(), rowsOf(arcs, build, table.nodes), arcs.size());
    build.finish(table.name, table.indexFarEnds());
  }

  bool refresh(IndexBuildContext& build, const RefSet& touched) const override {
    const ArcTable table = arcTableOf(build.context, build.index, ArcTable::Form::Partitions);
    List keys;
    for (const ElementRef& node : touched) keys.push_back(table.nodes.pack(node));
    for (const bool along : {true, false}) build.remove(table.remove(along), keys);
    const std::vector<SimpleArc> arcs = build.arcsAround(touched);
    build.load(table.name, table.columns(), rowsOf(arcs, build, table.nodes), arcs.size());
    return true;
  }

  std::string describe(const IndexFacts& facts) const override {
    return counted(std::ssize(floorsOf(facts)), "partition");
  }

  IndexAbilities abilities(const IndexFacts& facts) const override {
    return {.strategy = Strategy::RestrictedBfs, .answers = true, .floors = floorsOf(facts)};
  }

  Effort effort(const IndexFacts& facts, const IndexWork& work) const override {
    const double depth = depthOf(facts.graph);
    const double repeats = facts.expands ? 0 : depth / tuning::kLayersPerRepeat;
    return {.rounds = depth + static_cast<double>(floorsOf(facts).size()),
            .arcs = work.plain.effort.arcs * (1 + repeats)};
  }

  Generator<FoundPath> answer(IndexUse use, SearchChoice choice, const PathRequest& request,
                              std::span<const Task> tasks) const override {
    return searchStoredArcs(use, storedArcs(use, ArcTable::Form::Partitions), std::move(choice),
                            request, tasks);
  }

  IndexReads explain(const IndexUse& use) const override {
    return {.arcs = storedArcs(use, ArcTable::Form::Partitions)};
  }
};

}  // namespace

const IndexKind& partitionsKind() {
  static const PartitionsKind kind;
  return kind;
}

}  // namespace wend
