#include "runtime/store/neighbours.hpp"

#include "codegen/element_sql.hpp"

namespace wend {

Neighbours::Neighbours(Context& context, Elements& elements, const EdgeChoice& choice)
    : context_(context),
      elements_(elements),
      choice_(choice),
      known_(context.graph.nodeTables.size()) {
  for (const DirectedEdgeTable& directed :
       context.graph.directedTables(choice.types, choice.direction)) {
    const KeyedQuery query = edgesByNode(context.dialect(), context.graph, directed);
    readers_.push_back({directed, query, std::make_unique<Lookup>(context, query)});
  }
}

std::vector<SqlStatement> Neighbours::statements() const {
  std::vector<SqlStatement> all;
  for (const Reader& reader : readers_) {
    all.push_back(reader.query.indexed ? reader.query.probe : reader.query.scan);
  }
  return all;
}

std::vector<Neighbours::Steps> Neighbours::of(std::span<const Node> nodes) {
  const bool stale = std::exchange(writesSeen_, context_.writes) != context_.writes;
  for (Reader& reader : readers_) {
    if (stale) reader.lookup->forget();
  }
  if (stale || remembered_ > context_.mostRemembered()) {
    for (auto& table : known_) table.clear();
    remembered_ = 0;
  }
  const auto slotOf = [&](const Node& node) -> Steps& {
    return known_.at(node.element().shape->table)[node.element().key];
  };
  static const Steps kNone = std::make_shared<const std::vector<Step>>();
  std::vector<const Node*> missing;
  for (const Node& node : nodes) {
    if (slotOf(node)) continue;
    slotOf(node) = kNone;
    missing.push_back(&node);
  }
  std::vector<std::vector<Step>> steps(missing.size());
  try {
    Reservation memory(context_.budget, "the edges of a node");
    for (Reader& reader : readers_) read(reader, missing, steps, memory);
  } catch (const OverBudget&) {
    for (const Node* node : missing) slotOf(*node) = nullptr;
    throw;
  }
  for (std::size_t i = 0; i < missing.size(); ++i) {
    remembered_ += steps[i].size() + 1;
    slotOf(*missing[i]) = std::make_shared<const std::vector<Step>>(std::move(steps[i]));
  }
  std::vector<Steps> all;
  for (const Node& node : nodes) all.push_back(slotOf(node));
  return all;
}

std::vector<Neighbours::Steps> Neighbours::ofAllIfFew(std::span<const Node> nodes) {
  try {
    return of(nodes);
  } catch (const OverBudget&) {
    return {};
  }
}

void Neighbours::read(Reader& reader, const std::vector<const Node*>& nodes,
                      std::vector<std::vector<Step>>& steps, Reservation& memory) {
  const DirectedEdgeTable& directed = reader.directed;
  List keys;
  std::vector<std::size_t> owners;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    if (nodes[i]->element().shape->table != directed.near().nodeTable) continue;
    keys.push_back(nodes[i]->element().key);
    owners.push_back(i);
  }
  if (keys.empty()) return;
  context_.noticeMissingIndexes(directed);
  std::vector<std::pair<std::size_t, Element>> edges;
  std::vector<ElementRef> far;
  const std::size_t farColumns = context_.graph.nodeTables[directed.far().nodeTable].key.size();
  reader.lookup->find(keys, [&](std::size_t key, std::span<Value> row) {
    Element edge = takeElement(*directed.table, row);
    const auto& types = choice_.types;
    if (!types.empty() && !anyOf(types, [&](const auto& type) { return edge.hasLabel(type); }))
      return;
    // It is held twice for a while, and may bring a node of its own.
    memory.add(3 * bytesOf(edge));
    edges.emplace_back(owners[key], std::move(edge));
    far.push_back({directed.far().nodeTable, takeKey(farColumns, row)});
  });
  const auto found = elements_.nodes(far);
  for (std::size_t i = 0; i < edges.size(); ++i) {
    const Node& near = *nodes[edges[i].first];
    const std::optional<Node>& other = found[i];
    if (!other) continue;
    const bool loop = other->element().sameRowAs(near.element());
    if (loop && !directed.along && choice_.direction == Direction::Either) continue;
    steps[edges[i].first].push_back({elements_.unified(makeRelationship(
                                         std::move(edges[i].second), directed.along ? near : *other,
                                         directed.along ? *other : near)),
                                     *other});
  }
}

}  // namespace wend
