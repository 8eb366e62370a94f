#include "runtime/store/foreign_values.hpp"

namespace wend {

void requireFrom(const Graph& graph, const Value& value) {
  const auto isAmong = [](const auto& tables, const Entity& entity) {
    const ElementShape& shape = *entity.element().shape;
    return shape.table < tables.size() && tables[shape.table].shape->alias == shape.alias;
  };
  bool own = true;
  if (const auto* node = value.getIf<Node>()) {
    own = isAmong(graph.nodeTables, *node);
  } else if (const auto* edge = value.getIf<Relationship>()) {
    own = isAmong(graph.edgeTables, *edge) && isAmong(graph.nodeTables, edge->start()) &&
          isAmong(graph.nodeTables, edge->end());
  } else if (const auto* path = value.getIf<Path>()) {
    if (path->nodes.size() != path->relationships.size() + 1) {
      throw Error(ErrorKind::Argument, "a path must have one node more than it has relationships");
    }
    for (const Node& stop : path->nodes) requireFrom(graph, stop);
    for (const Relationship& leg : path->relationships) requireFrom(graph, leg);
  } else if (const auto* list = value.getIf<List>()) {
    for (const Value& item : *list) requireFrom(graph, item);
  } else if (const auto* map = value.getIf<Map>()) {
    for (const auto& entry : *map) requireFrom(graph, entry.second);
  }
  if (!own) throw Error(ErrorKind::Argument, "a value holds an element of another graph");
}

}  // namespace wend
