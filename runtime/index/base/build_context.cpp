#include "runtime/index/base/build_context.hpp"

#include "codegen/element_sql.hpp"
#include "codegen/schema_sql.hpp"

namespace wend {
namespace {

void keepCheapest(std::vector<SimpleArc>& arcs) {
  std::ranges::sort(arcs, [](const SimpleArc& a, const SimpleArc& b) {
    return std::tie(a.from, a.to, a.cost) < std::tie(b.from, b.to, b.cost);
  });
  const auto parallel = [](const SimpleArc& a, const SimpleArc& b) {
    return a.from == b.from && a.to == b.to;
  };
  arcs.erase(std::unique(arcs.begin(), arcs.end(), parallel), arcs.end());
}

Generator<List> withProgress(Generator<List> rows, std::int64_t& count, Progress progress,
                             const Interrupt& interrupt) {
  constexpr std::int64_t kRowsBetweenReports = 1024;
  for (List& row : rows) {
    if (progress.done++ % kRowsBetweenReports == 0) interrupt.report(progress);
    ++count;
    co_yield row;
  }
}

}  // namespace

std::set<TableId> nodeTablesOf(const ArcSource& source) {
  std::set<TableId> tables;
  for (const ArcSelect& arcs : source.selects(Side::Forward)) {
    tables.insert({arcs.directed.near().nodeTable, arcs.directed.far().nodeTable});
  }
  return tables;
}

IndexBuildContext::IndexBuildContext(Context& shared, const IndexRule& rule, StoredIndex& built,
                                     const std::optional<GraphStatistics>& known)
    : context(shared),
      index(built),
      elements(shared),
      source(shared, elements, rule.choice, rule.cost, List(rule.slots)),
      space{source, known ? *known : source.statistics(), counters,
            shared.connection.takeScratchNumbers(SearchSpace::kScratchNumbers)},
      memory_(shared.budget, "the build of the index") {
  space.home.stayInDatabase();
}

NodeTable IndexBuildContext::nodeTable() const {
  return {context.dialect(), index.nodeTable(), KeyLayout::ofNodes(context.graph)};
}

NodeRefs IndexBuildContext::dropStore() {
  return std::move(space.replaceStore()->ids()).takeRefs();
}

Generator<ElementRef> IndexBuildContext::nodes() {
  const std::set<TableId> tables = nodeTablesOf(source);
  for (const TableId id : tables) {
    const ElementTable& table = context.graph.nodeTables[id];
    const KeyedQuery query = nodeQuery(context.dialect(), context.graph, table, {});
    for (std::span<Value> row : connection().stream(query.scan)) {
      ElementRef node{id, takeKey(table.key.size(), row)};
      co_yield node;
    }
  }
}

std::vector<SimpleArc> IndexBuildContext::allArcs() {
  context.interrupt.report({"reading edges"});
  // A new store has no id for a dangling key that an earlier probe has met.
  space.replaceStore();
  std::vector<SimpleArc> arcs;
  arcs.reserve(std::min(static_cast<std::size_t>(space.graph.arcs),
                        context.budget.left() / 2 / sizeof(SimpleArc)));
  const Direction direction = source.direction();
  space.store().scanWithoutKeeping([&](const DecodedArcs& decoded) {
    if (!decoded.errors.empty()) std::rethrow_exception(decoded.errors.front().error);
    for (const auto& [from, arc] : decoded.arcs) {
      if (arc.to == from) continue;
      if (direction != Direction::In) arcs.push_back({from, arc.to, arc.cost});
      if (direction != Direction::Out) arcs.push_back({arc.to, from, arc.cost});
      noteCostType(arc.fractional);
    }
    // The pages of a vector take no memory until they are written.
    memory_.set(arcs.size() * sizeof(SimpleArc));
  });
  keepCheapest(arcs);
  index.facts.graph.nodes = static_cast<double>(ids().size());
  index.facts.graph.arcs = static_cast<double>(arcs.size());
  return arcs;
}

void IndexBuildContext::loadArcs() {
  context.interrupt.report({"reading edges"});
  space.replaceStore();
  space.store().loadAll();
  index.facts.graph.nodes = static_cast<double>(ids().size());
  index.facts.graph.arcs = 0;
  for (NodeId node = 0; node < ids().size(); ++node) {
    for (const Arc& arc : space.store().arcs(Side::Forward, node)) {
      if (arc.to == node) continue;
      ++index.facts.graph.arcs;
      noteCostType(arc.fractional);
    }
  }
}

std::vector<SimpleArc> IndexBuildContext::arcsAround(const RefSet& nodes) {
  std::vector<NodeId> around;
  for (const ElementRef& node : nodes) around.push_back(ids().of(node));
  std::vector<SimpleArc> found;
  std::vector<ElementRef> others;
  for (const Side side : kSides) {
    space.store().readAhead(side, around);
    for (const NodeId node : around) {
      for (const Arc& arc : space.store().arcs(side, node)) {
        if (arc.to == node) continue;
        found.push_back(side == Side::Forward ? SimpleArc{node, arc.to, arc.cost}
                                              : SimpleArc{arc.to, node, arc.cost});
        others.push_back(ids()[arc.to]);
        noteCostType(arc.fractional);
      }
    }
  }
  std::vector<SimpleArc> arcs;
  for (std::size_t i = 0; const std::optional<Node>& other : elements.nodes(others)) {
    if (other) arcs.push_back(found[i]);
    ++i;
  }
  keepCheapest(arcs);
  return arcs;
}

bool IndexBuildContext::noteScale() {
  CostScale& scale = source.scale();
  std::int64_t& grain = index.facts.durationGrain;
  if (grain == 0) return !scale.hasDurations();
  if (scale.hasNumbers()) return false;
  scale.noteGrain(grain);
  grain = scale.grain();
  return true;
}

void IndexBuildContext::load(const std::string& table, const std::vector<ColumnType>& columns,
                             Generator<List> rows, std::size_t expected, std::size_t done) {
  Generator<List> all = withProgress(
      std::move(rows), index.facts.rows,
      {"writing the index", static_cast<std::int64_t>(done), static_cast<std::int64_t>(expected)},
      context.interrupt);
  connection().load(table, columns, all);
}

void IndexBuildContext::remove(const KeyedQuery& removal, const List& keys) {
  connection().probe(removal, keys, [&](std::size_t, const List&) { --index.facts.rows; });
}

void IndexBuildContext::finish(const std::string& table, const SqlStatement& indexing) {
  context.interrupt.report({"sorting the index"});
  connection().run(indexing);
  if (context.dialect().traits().keepsDeadRows) connection().run(analyze(context.dialect(), table));
}

}  // namespace wend
