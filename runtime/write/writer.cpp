#include "runtime/write/writer.hpp"

#include "core/collection.hpp"
#include "core/strings.hpp"
#include "runtime/store/neighbours.hpp"

namespace wend {

Writer::Writer(Context& context, Elements& elements)
    : context_(context), elements_(elements), waiting_(context.budget, "the changes of a write") {
  elements.keepIdentities();
}

Writer::~Writer() = default;

TableWriter& Writer::writerOf(bool edges, TableId table) {
  const Graph& graph = context_.graph;
  const EdgeTable* edgeTable = edges ? &graph.edgeTables.at(table) : nullptr;
  return tables_
      .try_emplace({edges, table}, context_, elements_.identities(edges, table),
                   edges ? *edgeTable : graph.nodeTables.at(table), edgeTable)
      .first->second;
}

Writer::Held Writer::hold(const Value& target) {
  const Entity& entity = *entityOf(target);
  const bool edge = target.type() == ValueType::Relationship;
  const ElementRef ref = refOf(entity);
  TableWriter& writer = writerOf(edge, ref.table);
  if (entity.element().shape == writer.mapping().table().shape)
    return std::const_pointer_cast<Element>(entity.shared());
  flush();
  if (!edge) {
    if (const auto node = elements_.nodes({&ref, 1}).front()) return hold(*node);
  } else if (const auto found = elements_.edges({&ref, 1}).front();
             found && Value(found->start()) == target.as<Relationship>().start() &&
             Value(found->end()) == target.as<Relationship>().end()) {
    return hold(*found);
  }
  throw Error(ErrorKind::Data, fmt::format("{} is no longer in the graph", entity.elementId()));
}

Writer::Held Writer::holdAlive(const Value& target) {
  Held element = hold(target);
  requireAlive(*element);
  return element;
}

/// Changes that would crowd the budget are saved early.
void Writer::note(const Held& element) {
  waiting_.note(waiting_.bytes() + extentOf(Node(element)).bytes);
  if (waiting_.bytes() > context_.budget.limit() / 8) flush();
}

void Writer::fill(TableWriter& writer, const Held& element, const Map& properties) {
  writer.mapping().showEnds(*element);
  for (const auto& [name, value] : properties) {
    if (value.isNull()) continue;
    writer.mapping().setProperty(*element, name, value, false);
    ++changes_.propertiesSet;
  }
  writer.insert(element);
  note(element);
}

Node Writer::createNode(const std::vector<std::string>& labels, const Map& properties) {
  const ElementTable& table = tableForNode(context_.graph, labels);
  TableWriter& writer = writerOf(false, table.id());
  ++changes_.nodesCreated;
  if (table.implicit()) return createEnd(writer.mapping(), properties);
  const auto element =
      std::make_shared<Element>(Element{table.shape, {}, {}, List(table.properties.size())});
  for (const std::string& label : labels) {
    context_.interrupt.check();
    writer.mapping().setLabel(*element, label, true);
  }
  changes_.labelsAdded += std::ssize(labels);
  if (!table.info->isUnique(table.key)) unchecked_.push_back(element);
  fill(writer, element, properties);
  return Node(element);
}

Node Writer::createEnd(const RowMapping& mapping, const Map& properties) {
  if (properties.size() != 1 || properties.begin()->first != "id" ||
      properties.begin()->second.isNull()) {
    mapping.refuse("has the one property `id`", "give the graph VERTEX TABLES for any other");
  }
  const Value& key = properties.begin()->second;
  ++changes_.propertiesSet;
  looseEnds_.insert(key);
  return elements_.unified(makeNode({mapping.table().shape, key, key, {key}}));
}

Relationship Writer::createEdge(const std::string& type, const Node& start, const Node& end,
                                const Map& properties) {
  const EdgeTable& table = tableForEdge(context_.graph, type, start, end);
  TableWriter& writer = writerOf(true, table.id());
  const auto element =
      std::make_shared<Element>(Element{table.shape, {}, {}, List(table.properties.size())});
  element->start = Node(holdAlive(start));
  element->end = Node(holdAlive(end));
  writer.mapping().setLabel(*element, type, true);
  if (!looseEnds_.empty()) {
    looseEnds_.erase(start.element().key);
    looseEnds_.erase(end.element().key);
  }
  ++changes_.relationshipsCreated;
  fill(writer, element, properties);
  return Relationship(element);
}

void Writer::setProperty(const Value& target, const std::string& name, const Value& value) {
  const Held element = holdAlive(target);
  if (value.isNull() && Entity(element).property(name).isNull()) return;
  TableWriter& writer = writerOf(target.type() == ValueType::Relationship, element->shape->table);
  writer.update(element,
                writer.mapping().setProperty(*element, name, value, writer.hasRow(*element)));
  ++changes_.propertiesSet;
  note(element);
}

void Writer::setProperties(const Value& target, const Map& properties, bool replace) {
  const Held element = holdAlive(target);
  const RowMapping& mapping =
      writerOf(target.type() == ValueType::Relationship, element->shape->table).mapping();
  for (const auto& entry : replace ? Entity(element).properties() : Map()) {
    const Column* column = mapping.table().column(entry.first);
    if (!properties.contains(entry.first) && (column == nullptr || !mapping.isFixed(*column)))
      setProperty(target, entry.first, {});
  }
  for (const auto& [name, value] : properties) setProperty(target, name, value);
}

void Writer::setLabel(const Node& node, const std::string& label, bool present) {
  context_.interrupt.check();
  const Held element = holdAlive(node);
  TableWriter& writer = writerOf(false, element->shape->table);
  const RowChange change = writer.mapping().setLabel(*element, label, present);
  (present ? changes_.labelsAdded : changes_.labelsRemoved) += std::ssize(change.columns);
  writer.update(element, change);
}

void Writer::remove(const List& targets, bool detach) {
  flush();
  List edges;
  std::vector<Node> nodes;
  for (const Value& target : targets) {
    if (target.type() == ValueType::Relationship) {
      edges.push_back(target);
    } else if (const Held node = hold(target); detach || !node->deleted) {
      if (!std::exchange(node->deleted, true)) {
        nodes.emplace_back(node);
        ++changes_.nodesDeleted;
      } else if (std::erase_if(connected_, [&](const Node& old) { return old.shared() == node; }) >
                 0) {
        nodes.emplace_back(node);
      }
    }
  }
  removeEdges(edges);
  append(connected_, removeNodes(nodes, detach));
}

void Writer::removeEdges(const List& edges) {
  std::vector<Held> doomed;
  for (const Value& edge : edges) {
    Held element = hold(edge);
    if (!std::exchange(element->deleted, true)) doomed.push_back(std::move(element));
  }
  changes_.relationshipsDeleted += std::ssize(doomed);
  erase(true, doomed);
}

std::vector<Node> Writer::removeNodes(const std::vector<Node>& nodes, bool detach) {
  constexpr std::size_t kAtOnce = 1024;
  if (!neighbours_) neighbours_ = std::make_unique<Neighbours>(context_, elements_, anyEdge_);
  std::vector<Node> connected;
  std::vector<Held> free;
  List edges;
  Reservation memory(context_.budget, "DETACH DELETE");
  for (std::size_t first = 0; first < nodes.size(); first += kAtOnce) {
    context_.interrupt.check();
    const auto some = std::span(nodes).subspan(first, std::min(kAtOnce, nodes.size() - first));
    const std::vector<Neighbours::Steps> steps = neighbours_->of(some);
    for (std::size_t i = 0; i < some.size(); ++i) {
      if (!detach && !steps[i]->empty()) {
        connected.push_back(some[i]);
        continue;
      }
      free.push_back(hold(some[i]));
      for (const Neighbours::Step& step : *steps[i])
        memory.note(memory.bytes() + approximateBytes(edges.emplace_back(step.edge)));
    }
    if (memory.bytes() < context_.budget.limit() / 16) continue;
    removeEdges(std::exchange(edges, {}));
    memory.note(0);
  }
  removeEdges(edges);
  erase(false, free);
  return connected;
}

void Writer::erase(bool edges, const std::vector<Held>& elements) {
  std::map<TableId, List> locators;
  for (const Held& element : elements) {
    locators[element->shape->table].push_back(element->locator);
    if (!edges) looseEnds_.erase(element->key);
  }
  for (const auto& [table, all] : locators) {
    writerOf(edges, table).erase(all);
    context_.noteWrite(edges);
  }
}

void Writer::flush() {
  // The map has the node tables first, whose keys the edges need.
  for (auto& [table, writer] : tables_) {
    if (writer.flush()) context_.noteWrite(table.first);
  }
  waiting_.note(0);
  if (unchecked_.empty()) return;
  std::vector<ElementRef> refs;
  for (const Held& node : std::exchange(unchecked_, {})) refs.push_back(refOf(Entity(node)));
  elements_.nodes(refs);  // Which reports a duplicate key.
}

void Writer::finish() {
  flush();
  const std::vector<Node> left = connected_.empty() ? connected_ : removeNodes(connected_, false);
  if (!left.empty()) {
    throw Error(ErrorKind::Data,
                fmt::format("the node {} cannot be deleted, since it still has relationships",
                            shortened(Value(left.front()).toString())),
                {}, "delete them too, or write DETACH DELETE");
  }
  if (looseEnds_.empty()) return;
  writerOf(false, 0).mapping().refuse(fmt::format("exists only as an edge's end, and {} is none",
                                                  shortened(looseEnds_.begin()->toString())),
                                      "create a relationship with it");
}

}  // namespace wend
