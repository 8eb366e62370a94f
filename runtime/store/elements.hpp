// Reads nodes and relationships by reference, in batches, and remembers recent ones.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "codegen/key_layout.hpp"
#include "runtime/store/lookup.hpp"

namespace wend {

/// Takes the columns of elementColumns() off the front of `row`.
Element takeElement(const ElementTable& table, std::span<Value>& row);
/// Takes a key of so many columns off the front of `row`.
Value takeKey(std::size_t columns, std::span<Value>& row);

Node makeNode(Element element);
Relationship makeRelationship(Element element, Node start, Node end);

ElementRef refOf(const Entity& entity);

/// The labels in the value of a DYNAMIC LABEL column.
std::vector<std::string> labelsIn(const Value& value);

[[noreturn]] void throwDuplicateKey(const ElementTable& nodes, const Value& key);

class Elements {
 public:
  explicit Elements(Context& context);

  /// Each gives nothing in the place of an element that is not in the graph.
  std::vector<std::optional<Node>> nodes(std::span<const ElementRef> refs);
  std::vector<std::optional<Relationship>> edges(std::span<const ElementRef> refs);

 private:
  template <class T>
  struct Table {
    std::unique_ptr<Lookup> lookup;
    ValueMap<std::optional<T>> known;
  };

  template <class T, class Load>
  std::vector<std::optional<T>> find(std::span<const ElementRef> refs,
                                     std::vector<Table<T>>& tables, Load load);
  void loadNodes(TableId id, const List& keys);
  void loadEdges(TableId id, const List& locators);

  Context& context_;
  std::vector<Table<Node>> nodes_;
  std::vector<Table<Relationship>> edges_;
};

}  // namespace wend
