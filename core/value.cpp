// Making values, and writing them in Cypher's notation.
#include "wend/value.hpp"

#include <fmt/core.h>

#include "core/collection.hpp"
#include "core/element.hpp"
#include "core/point.hpp"
#include "core/strings.hpp"
#include "core/temporal/iso.hpp"
#include "wend/error.hpp"
#include "wend/text.hpp"

namespace wend {
namespace {

std::string stringLiteral(const std::string& text) {
  std::string literal = "'";
  for (const char c : text) {
    switch (c) {
      case '\'': literal += "\\'"; break;
      case '\\': literal += "\\\\"; break;
      case '\n': literal += "\\n"; break;
      case '\r': literal += "\\r"; break;
      case '\t': literal += "\\t"; break;
      case '\0': literal += "\\u0000"; break;
      default: literal += c;
    }
  }
  return literal + '\'';
}

std::string mapLiteral(const Map& map) {
  std::vector<std::string> entries;
  for (const auto& [key, value] : map) entries.push_back(quoteName(key) + ": " + value.toString());
  return '{' + join(entries, ", ") + '}';
}

std::string entityBody(const std::vector<std::string>& labels, const Entity& entity) {
  std::string body;
  for (const std::string& label : labels) body += ':' + quoteName(label);
  const Map properties = entity.properties();
  if (properties.empty()) return body;
  return body + (body.empty() ? "" : " ") + mapLiteral(properties);
}

std::string nodeLiteral(const Node& node) { return '(' + entityBody(node.labels(), node) + ')'; }

std::string relationshipLiteral(const Relationship& edge) {
  return '[' + entityBody({edge.type()}, edge) + ']';
}

std::string pathLiteral(const Path& path) {
  std::string text = nodeLiteral(path.nodes.front());
  for (std::size_t i = 0; i < path.relationships.size(); ++i) {
    const Relationship& edge = path.relationships[i];
    const bool along = edge.start().element().sameRowAs(path.nodes[i].element());
    text += (along ? "-" : "<-") + relationshipLiteral(edge) + (along ? "->" : "-");
    text += nodeLiteral(path.nodes[i + 1]);
  }
  return text;
}

}  // namespace

Value::Value(List value) : data_(std::make_shared<const HeldList>(std::move(value))) {}
Value::Value(Map value) : data_(std::make_shared<const HeldMap>(std::move(value))) {}
Value::Value(Temporal value) : data_(std::make_shared<const Temporal>(std::move(value))) {}
Value::Value(Point value) : data_(std::make_shared<const Point>(value)) {}
Value::Value(Path value) : data_(std::make_shared<const Path>(std::move(value))) {}

void Value::throwWrongType(Type wanted) const {
  throw Error(ErrorKind::Type,
              fmt::format("expected {}, but got {}", describe(wanted), describe(type())));
}

void Value::throwOutOfRange() const {
  throw Error(ErrorKind::Argument, fmt::format("{} is out of range", toString()));
}

std::string Value::toString() const {
  switch (type()) {
    case Type::Null: return "null";
    case Type::Boolean: return as<bool>() ? "true" : "false";
    case Type::Integer: return std::to_string(as<std::int64_t>());
    case Type::Float: return formatFloat(as<double>());
    case Type::String: return stringLiteral(as<std::string>());
    case Type::List: {
      std::vector<std::string> items;
      for (const Value& item : as<List>()) items.push_back(item.toString());
      return '[' + join(items, ", ") + ']';
    }
    case Type::Map: return mapLiteral(as<Map>());
    case Type::Node: return nodeLiteral(as<Node>());
    case Type::Relationship: return relationshipLiteral(as<Relationship>());
    case Type::Path: return pathLiteral(as<Path>());
    case Type::Temporal: return toIso(as<Temporal>());
    case Type::Duration: return toIso(as<Duration>());
    case Type::Point: return "point(" + mapLiteral(toMap(as<Point>())) + ')';
  }
  return {};
}

std::string_view describe(Value::Type type) {
  switch (type) {
    case Value::Type::Null: return "null";
    case Value::Type::Boolean: return "a boolean";
    case Value::Type::Integer: return "an integer";
    case Value::Type::Float: return "a float";
    case Value::Type::String: return "a string";
    case Value::Type::List: return "a list";
    case Value::Type::Map: return "a map";
    case Value::Type::Node: return "a node";
    case Value::Type::Relationship: return "a relationship";
    case Value::Type::Path: return "a path";
    case Value::Type::Temporal: return "a temporal value";
    case Value::Type::Duration: return "a duration";
    case Value::Type::Point: return "a point";
  }
  return {};
}

}  // namespace wend
