// Functions of nodes, relationships and paths.
#include <fmt/core.h>

#include <array>

#include "core/element.hpp"
#include "runtime/eval/functions.hpp"
#include "runtime/eval/operations.hpp"

namespace wend {
namespace {

const Entity& entity(const Value& value) {
  if (const Entity* found = entityOf(value)) return *found;
  throw Error(ErrorKind::Type,
              fmt::format("expected a node or a relationship, but got {}", describe(value.type())));
}

template <class Range>
Value listOf(const Range& items) {
  return List(items.begin(), items.end());
}

Value properties(const List& a) { return propertiesOf(a[0]); }

Value labels(const List& a) {
  requireAlive(a[0].as<Node>().element());
  return listOf(a[0].as<Node>().labels());
}

Value keys(const List& a) {
  const Value map = properties(a);
  List names;
  for (const auto& entry : map.as<Map>()) names.emplace_back(entry.first);
  return names;
}

Value length(const List& a) {
  if (a[0].type() == ValueType::List || a[0].type() == ValueType::String) {
    throw Error(ErrorKind::Type, fmt::format("expected a path, but got {}", describe(a[0].type())),
                {}, "use size()");
  }
  // A path may be built with its nodes alone; see narrow_paths.cpp.
  const Path& path = a[0].as<Path>();
  return path.nodes.empty() ? path.relationships.size() : path.nodes.size() - 1;
}

constexpr auto kGraphFunctions = std::to_array<Function>({
    {"elementId", [](const List& a) -> Value { return entity(a[0]).elementId(); }},
    {"endNode", [](const List& a) -> Value { return a[0].as<Relationship>().end(); }},
    {"id", [](const List& a) { return entity(a[0]).id(); }},
    {"keys", keys},
    {"labels", labels},
    {"length", length},
    {"nodes", [](const List& a) { return listOf(a[0].as<Path>().nodes); }},
    {"properties", properties},
    {"relationships", [](const List& a) { return listOf(a[0].as<Path>().relationships); }},
    {"startNode", [](const List& a) -> Value { return a[0].as<Relationship>().start(); }},
    {"type", [](const List& a) -> Value { return a[0].as<Relationship>().type(); }},
});

}  // namespace

std::span<const Function> graphFunctions() { return kGraphFunctions; }

}  // namespace wend
