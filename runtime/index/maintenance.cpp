#include "runtime/index/maintenance.hpp"

#include "codegen/schema_sql.hpp"
#include "core/temporal/calendar.hpp"
#include "runtime/index/base/sample.hpp"
#include "runtime/index/hierarchy/hierarchy_build.hpp"
#include "runtime/index/landmarks/landmarks.hpp"
#include "runtime/index/partitions/partitions.hpp"
#include "runtime/index/segments/segment_build.hpp"

namespace wend {
namespace {

/// Each costs a column of totals or a round for every node, and more than a few dozen never pay.
constexpr std::int64_t kMostParts = 64;

void checkSize(const ast::PathIndexDefinition& definition) {
  if (!definition.size) return;
  const Value& size = definition.size->value;
  if (definition.kind == IndexKind::Segments) {
    if (size.as<double>() >= 0) return;
    throw Error(ErrorKind::Argument, "a threshold cannot be negative", definition.size->position);
  }
  const auto* count = size.getIf<std::int64_t>();
  if (count != nullptr && *count >= 1 && *count <= kMostParts) return;
  throw Error(ErrorKind::Argument,
              fmt::format("the count must be a whole number from 1 to {}, but is {}", kMostParts,
                          size.toString()),
              definition.size->position);
}

/// Fills a new generation of tables. With no kind, it chooses one.
void buildTables(Site& site, const ast::PathIndexDefinition& definition,
                 std::optional<IndexKind> kind) {
  StoredIndex& index = site.index;
  const Sample sample = sampleGraph(site);
  constexpr double kAlwaysContracts = 10'000;
  const bool contracts = !sample.expands || site.space.graph.nodes < kAlwaysContracts;
  index.kind = kind.value_or(contracts ? IndexKind::Hierarchy : IndexKind::Segments);
  index.facts = {.graph = site.space.graph, .expands = sample.expands};
  ++index.generation;
  if (index.kind == IndexKind::Segments) {
    // A threshold for durations is written in seconds.
    const double unit = site.source.costsAreDurations() ? kNanosPerSecond : 1;
    index.facts.threshold =
        definition.size ? definition.size->value.as<double>() * unit : sample.nearby;
    return buildSegments(site);
  }
  if (index.kind == IndexKind::Hierarchy) return buildHierarchy(site);
  const auto count =
      definition.size ? std::optional(definition.size->value.as<std::size_t>()) : std::nullopt;
  if (index.kind == IndexKind::Landmarks) return buildLandmarks(site, count);
  buildPartitions(site, count);
}

void build(Site& site, const ast::PathIndexDefinition& definition, std::optional<IndexKind> kind) {
  buildTables(site, definition, kind);
  site.source.requireOneScale();
  site.index.facts.durationGrain = site.source.scale().grain();
}

/// Says whether it could. One changed edge can move most of the totals of landmarks.
bool repairTables(Site& site, const RefSet& touched) {
  switch (site.index.kind) {
    case IndexKind::Segments: return repairSegments(site, touched);
    case IndexKind::WeightPartitions: repairPartitions(site, touched); return true;
    case IndexKind::Hierarchy: return repairHierarchy(site, touched);
    default: return false;
  }
}

/// If the new costs are numbers and the old ones durations, or the reverse, only a build can tell
/// whether all have changed or the two are now mixed.
bool repair(Site& site, const RefSet& touched) {
  if (!repairTables(site, touched)) return false;
  CostScale& scale = site.source.scale();
  std::int64_t& grain = site.index.facts.durationGrain;
  if (grain == 0) return !scale.hasDurations();
  if (scale.hasNumbers()) return false;
  scale.noteGrain(grain);
  grain = scale.grain();
  return true;
}

void dropTables(Connection& connection, const StoredIndex& index) {
  for (const std::string& table : {index.arcTable(), index.nodeTable()}) {
    connection.run(dropTable(connection.dialect(), table));
  }
}

}  // namespace

StoredIndex createIndex(Context& context, const std::string& name,
                        const ast::PathIndexDefinition& definition, std::optional<IndexKind> kind) {
  checkSize(definition);
  const IndexRule rule = bindIndexRule(definition, context.graph);
  if (context.graph.arms(rule.choice.types, Direction::Out).empty()) {
    throw Error(ErrorKind::Semantic, "the graph has no table of such edges to index",
                definition.match.patterns.front().position);
  }
  StoredIndex index{randomName(), context.graph.name, name, definition.text};
  ChangeLog changes(context.connection, context.graph, rule);
  changes.watch(index.watched());
  Site site(context, rule, index);
  build(site, definition, kind);
  index.fingerprint = changes.settle(index.watched());
  saveIndex(context.connection, index);
  return index;
}

bool refreshIndex(Context& context, StoredIndex index) {
  const ast::PathIndexDefinition& definition = definitionOf(context.connection, index);
  const IndexRule rule = bindIndexRule(definition, context.graph);
  ChangeLog changes(context.connection, context.graph, rule);
  if (changes.needsNewTriggers(index.watched())) return false;
  const Freshness freshness = changes.freshness(index.watched());
  if (freshness != Freshness::Changed) return freshness == Freshness::Fresh;

  // Past this share of the nodes, a repair is no quicker than a build.
  constexpr double kShareToRepair = 0.02;
  constexpr double kAlwaysRepaired = 1000;
  constexpr std::size_t kBytesPerTouchedNode = 8192;
  const std::size_t most =
      std::min(static_cast<std::size_t>(kAlwaysRepaired + kShareToRepair * index.facts.graph.nodes),
               context.budget.limit() / kBytesPerTouchedNode);
  const auto touched = changes.touchedNodes(index.watched(), context, most);
  Site site(context, rule, index);
  if (!touched || !repair(site, RefSet(touched->begin(), touched->end()))) {
    const StoredIndex old = index;
    build(site, definition, old.kind);
    dropTables(context.connection, old);
  }
  index.fingerprint = changes.settle(index.watched());
  saveIndex(context.connection, index);
  return true;
}

void dropIndex(Connection& connection, const StoredIndex& index) {
  unlistIndex(connection, index);
  Watcher::of(connection)->uninstall(index.watched());
  dropTables(connection, index);
}

}  // namespace wend
