#include "runtime/index/hierarchy/hierarchy.hpp"

#include "core/strings.hpp"
#include "core/tuning.hpp"
#include "runtime/index/hierarchy/hierarchy_bounds.hpp"
#include "runtime/index/hierarchy/hierarchy_build.hpp"
#include "runtime/index/hierarchy/hierarchy_repair.hpp"
#include "runtime/index/hierarchy/hierarchy_search.hpp"

namespace wend {
namespace {

class HierarchyKind final : public IndexKind {
 public:
  std::string_view name() const override { return "hierarchy"; }

  void build(IndexBuildContext& build, const BuildSettings& /*settings*/) const override {
    buildHierarchy(build);
  }

  bool refresh(IndexBuildContext& build, const RefSet& touched) const override {
    return canRepairInMemory(build.index.facts) && refreshHierarchy(build, touched);
  }

  bool canRepairInMemory(const IndexFacts& facts) const override {
    return HierarchyFacts::of(facts).core == 0;
  }

  bool repairInMemory(IndexBuildContext& build, const RefSet& touched,
                      std::shared_ptr<KeptRows>& kept) const override {
    return repairKeptRows(build, touched, kept);
  }

  bool isWorn(const IndexFacts& facts) const override {
    return HierarchyFacts::of(facts).added > tuning::kNodesAddedByRepairs;
  }

  std::string describe(const IndexFacts& facts) const override {
    const std::int64_t core = HierarchyFacts::of(facts).core;
    return core == 0 ? "no core" : "a core of " + counted(core, "node");
  }

  /// A bound through a core would take a search of the core for each node.
  IndexAbilities abilities(const IndexFacts& facts) const override {
    const bool hasCore = HierarchyFacts::of(facts).core > 0;
    return {.strategy = Strategy::Hierarchy,
            .answers = true,
            .givesBounds = !hasCore,
            .inMemory = !hasCore,
            .handicap = hasCore ? "has a core" : ""};
  }

  Effort effort(const IndexFacts& facts, const IndexWork& work) const override {
    const HierarchyFacts own = HierarchyFacts::of(facts);
    const double depth = depthOf(facts.graph);
    // A* reads the edges and the bounds for each step along the path.
    if (work.onlyBounds) return {.rounds = 2 * depth, .arcs = own.upwardArcs};
    if (own.core > 0) {
      const Effort& plain = work.plain.effort;
      return {.rounds = plain.rounds * work.endsPerRoot,
              .arcs = plain.arcs * facts.rowsPerArc() * work.endsPerRoot};
    }
    return {.rounds = std::log2(depth + 1),
            .arcs = own.upwardArcs * tuning::kPackedArcTime * (1 + work.endsPerRoot)};
  }

  Generator<FoundPath> answer(IndexUse use, SearchChoice choice, const PathRequest& request,
                              std::span<const Task> tasks) const override {
    return searchHierarchy(use, std::move(choice), request.wantsRoutes, tasks);
  }

  bool givesFinalRoutes(const IndexFacts& facts) const override {
    return HierarchyFacts::of(facts).core == 0;
  }

  std::unique_ptr<LowerBounds> lowerBounds(const IndexUse& use) const override {
    return std::make_unique<HierarchyBounds>(use);
  }

  IndexReads explain(const IndexUse& use) const override {
    const Context& context = use.context();
    const StoredRows rows(context.connection, use.index, context.graph);
    IndexReads reads{.statements = rows.statements()};
    if (HierarchyFacts::of(use.index.facts).core > 0) reads.arcs = coreArcs(use);
    return reads;
  }
};

}  // namespace

const IndexKind& hierarchyKind() {
  static const HierarchyKind kind;
  return kind;
}

}  // namespace wend
