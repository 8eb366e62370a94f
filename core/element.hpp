// The row behind a node or a relationship.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "wend/value.hpp"

namespace wend {

/// A table's place among the graph's node tables, or among its edge tables.
using TableId = std::uint16_t;

/// What all elements of one table share.
struct ElementShape {
  TableId table = 0;
  std::string alias;
  std::vector<std::string> labels;      ///< For edges, the one type.
  std::vector<std::string> properties;  ///< The names of Element::columns.
  bool keyIsUniqueInGraph = false;

  /// The property of exactly this name, or else the only one that differs by letter case alone.
  std::optional<std::size_t> find(std::string_view name) const;
};

/// Only a statement that writes changes its elements, and never after it has given a row.
struct Element {
  std::shared_ptr<const ElementShape> shape;
  /// The declared key: one value, or a list of several.
  Value key;
  /// What tells the row from the others of its table, and finds it again: a node's key, and for
  /// an edge its physical id where that is cheaper to read.
  Value locator;
  List columns;
  std::vector<std::string> dynamicLabels;
  Map dynamicProperties;
  /// An edge's ends. They are missing only while a selector or cost that ignores them runs.
  std::optional<Node> start;
  std::optional<Node> end;
  /// The statement that holds it has deleted its row.
  bool deleted = false;

  bool hasLabel(std::string_view label) const;
  bool sameRowAs(const Element& other) const {
    return shape->table == other.shape->table && locator == other.locator;
  }
};

/// Throws Error if the element was deleted.
void requireAlive(const Element& element);

/// The element behind a value, if it is a node or a relationship.
const Entity* entityOf(const Value& value);

}  // namespace wend
