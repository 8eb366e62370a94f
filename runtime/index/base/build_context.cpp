#include "runtime/index/base/build_context.hpp"

#include "codegen/element_sql.hpp"
#include "codegen/schema_sql.hpp"

namespace wend {
namespace {

void keepCheapest(std::vector<Link>& links, std::size_t first) {
  const auto begin = links.begin() + static_cast<std::ptrdiff_t>(first);
  std::sort(begin, links.end(), [](const Link& a, const Link& b) {
    return std::tie(a.from, a.to, a.cost) < std::tie(b.from, b.to, b.cost);
  });
  const auto parallel = [](const Link& a, const Link& b) {
    return a.from == b.from && a.to == b.to;
  };
  links.erase(std::unique(begin, links.end(), parallel), links.end());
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

Site::Site(Context& shared, const IndexRule& rule, StoredIndex& built)
    : context(shared),
      index(built),
      elements(shared),
      source(shared, elements, rule.choice, rule.cost, List(rule.slots)),
      space{source, source.statistics(), counters,
            shared.connection.takeScratchNumbers(SearchSpace::kScratchNumbers)},
      memory_(shared.budget, "the build of the index") {}

NodeTable Site::nodeTable() const {
  return {context.dialect(), index.nodeTable(), KeyLayout::ofNodes(context.graph)};
}

NodeIds Site::dropArcs() {
  return std::move(std::exchange(space.store, space.freshStore())->ids());
}

Generator<ElementRef> Site::nodes() {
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

std::vector<Link> Site::allLinks() {
  context.interrupt.report({"reading edges"});
  // A fresh store has no id for a key that only an edge has.
  space.store = space.freshStore();
  space.store->loadAll();
  std::vector<Link> links;
  for (NodeId node = 0; node < ids().size(); ++node) {
    const std::size_t first = links.size();
    for (const Arc& arc : space.store->arcs(Side::Forward, node)) {
      if (arc.to == node) continue;
      links.push_back({node, arc.to, arc.cost});
      noteCostType(arc.fractional);
    }
    keepCheapest(links, first);
  }
  memory_.set(links.capacity() * sizeof(Link));
  index.facts.graph.nodes = static_cast<double>(ids().size());
  index.facts.graph.arcs = static_cast<double>(links.size());
  return links;
}

std::vector<Link> Site::linksAround(const RefSet& nodes) {
  std::vector<NodeId> around;
  for (const ElementRef& node : nodes) around.push_back(ids().of(node));
  std::vector<Link> found;
  std::vector<ElementRef> others;
  for (const Side side : kSides) {
    space.store->readAhead(side, around);
    for (const NodeId node : around) {
      for (const Arc& arc : space.store->arcs(side, node)) {
        if (arc.to == node) continue;
        found.push_back(side == Side::Forward ? Link{node, arc.to, arc.cost}
                                              : Link{arc.to, node, arc.cost});
        others.push_back(ids()[arc.to]);
        noteCostType(arc.fractional);
      }
    }
  }
  std::vector<Link> links;
  for (std::size_t i = 0; const std::optional<Node>& other : elements.nodes(others)) {
    if (other) links.push_back(found[i]);
    ++i;
  }
  keepCheapest(links, 0);
  return links;
}

void Site::load(const std::string& table, const std::vector<ColumnType>& columns,
                Generator<List> rows, std::size_t expected) {
  Generator<List> all = withProgress(std::move(rows), index.facts.rows,
                                     {"writing the index", 0, static_cast<std::int64_t>(expected)},
                                     context.interrupt);
  connection().load(table, columns, all);
}

void Site::remove(const KeyedQuery& removal, const List& keys) {
  connection().probe(removal, keys, [&](std::size_t, const List&) { --index.facts.rows; });
}

void Site::finish(const std::string& table, const SqlStatement& indexing) {
  context.interrupt.report({"sorting the index"});
  connection().run(indexing);
  if (context.dialect().traits().keepsDeadRows) connection().run(analyze(context.dialect(), table));
}

}  // namespace wend
