// Reads nodes and relationships by reference, in batches, and remembers recent ones.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "codegen/key_layout.hpp"
#include "runtime/store/identities.hpp"
#include "runtime/store/lookup.hpp"

namespace wend {

/// Takes the columns of elementColumns() off the front of `row`.
Element takeElement(const ElementTable& table, std::span<Value>& row);
/// The property that a column's cell stands for.
Value propertyIn(const Column& column, Value cell);
/// Takes a key of so many columns off the front of `row`.
Value takeKey(std::size_t columns, std::span<Value>& row);

Node makeNode(Element element);
Relationship makeRelationship(Element element, Node start, Node end);

ElementRef refOf(const Entity& entity);

/// Roughly the memory that an element holds, without its ends.
std::size_t bytesOf(const Element& element);

/// The labels in the value of a DYNAMIC LABEL column.
std::vector<std::string> labelsIn(const Value& value);

[[noreturn]] void throwDuplicateKey(const ElementTable& nodes, const Value& key);

/// An edge as a query gave it. The keys of its ends may be those of no node.
struct EdgeRow {
  Element element;
  Value start;
  Value end;
};

class Elements {
 public:
  /// What is known of the nodes at the ends of some edges.
  enum class Ends { MayDangle, Exist };

  explicit Elements(Context& context);

  /// Each gives nothing in the place of an element that is not in the graph.
  std::vector<std::optional<Node>> nodes(std::span<const ElementRef> refs);
  std::vector<std::optional<Relationship>> edges(std::span<const ElementRef> refs);
  /// For nodes that are known to exist, and of which only the ids and these properties will be
  /// asked. If their keys tell all that, it reads nothing, and their other properties are missing.
  std::vector<std::optional<Node>> nodesWith(std::span<const ElementRef> refs,
                                             std::span<const std::string> properties);
  /// For rows of one table that another query has read, so that edges() need not read them again.
  std::vector<std::optional<Relationship>> adopt(TableId id, std::vector<EdgeRow> rows, Ends ends);

  /// From now on there is one object for each row, as a statement that writes needs.
  void keepIdentities() { keepsIdentities_ = true; }
  Identities& identities(bool ofEdges, TableId table) {
    return ofEdges ? edges_.at(table).identities : nodes_.at(table).identities;
  }

  /// That object, for an element that was just read.
  template <class T>
  T unified(T fresh) {
    if (!keepsIdentities_) return fresh;
    return T(identities(std::is_same_v<T, Relationship>, fresh.element().shape->table)
                 .unify(fresh.shared()));
  }

 private:
  template <class T>
  struct Table {
    std::unique_ptr<Lookup> lookup;
    ValueMap<std::optional<T>> known;
    std::uint64_t writesSeen = 0;
    Identities identities;
  };

  template <class T>
  void dropOutdated(std::vector<Table<T>>& tables);
  template <class T, class Load>
  std::vector<std::optional<T>> find(std::span<const ElementRef> refs,
                                     std::vector<Table<T>>& tables, Load load);
  /// For a node that is sure to exist, and has nothing but its key.
  Node nodeOfKey(const ElementTable& table, const Value& key);
  std::vector<std::optional<Relationship>> withEnds(const EdgeTable& table,
                                                    std::vector<EdgeRow> rows, Ends ends);
  void loadNodes(TableId id, const List& keys);
  void loadEdges(TableId id, const List& locators);

  Context& context_;
  std::vector<Table<Node>> nodes_;
  std::vector<Table<Relationship>> edges_;
  bool keepsIdentities_ = false;
};

}  // namespace wend
