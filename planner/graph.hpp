// A property graph as the planner knows it: its definition, resolved against the real tables.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/element.hpp"
#include "parser/ast.hpp"

namespace wend {

/// The Cypher type that a column's declared type gives.
enum class ColumnType {
  Integer,
  Float,
  Text,
  Boolean,
  Json,        ///< JSON, and arrays, which are read as JSON.
  Untyped,     ///< Follows its values. SQLite only.
  Unreadable,  ///< Blobs, geometry and the like, which are no properties.
};

struct Column {
  std::string name;
  ColumnType type = ColumnType::Untyped;
  std::string sqlType;  ///< The database's own name for the type.
  bool notNull = false;
  /// Whether the database refuses values of any other type.
  bool strict = false;
  /// Whether the database fills it in where an INSERT leaves it out, and whether it always does.
  bool hasDefault = false;
  bool generated = false;
  /// Whether SQL may take values for equal that Cypher does not, by collation or by affinity.
  bool lenient = false;
  /// Whether it must not, since each value is a node of its own.
  bool exact = false;

  bool operator==(const Column& other) const { return name == other.name; }
};

using Columns = std::vector<Column>;

struct TableName {
  std::string schema;  ///< Empty for the default.
  std::string name;

  bool operator==(const TableName&) const = default;
  std::string toString() const { return schema.empty() ? name : schema + '.' + name; }
};

struct TableIndex {
  std::vector<std::string> columns;
  bool unique = false;
};

/// A foreign key that the database enforces for every row.
struct ForeignKey {
  std::vector<std::string> columns;
  TableName target;
  std::vector<std::string> referenced;
};

/// What the database says of a table or view.
struct TableInfo {
  TableName name;
  /// Views and foreign tables: their indexes cannot be seen, so they are always probed by key.
  bool opaque = false;
  Columns columns;
  Columns primaryKey;
  /// Finds a row within a statement. Empty for a view.
  Columns physicalId;
  /// Whether every index holds the physical id, so that reading it is free.
  bool physicalIdInIndexes = false;
  std::vector<TableIndex> indexes;
  std::vector<ForeignKey> foreignKeys;
  /// Of all its indexes, also those on expressions or on a part of the rows.
  std::vector<std::string> indexNames;

  /// Whether rows can be found by these columns without a scan.
  bool canProbe(std::span<const Column> by) const;
  bool isUnique(std::span<const Column> by) const;
};

/// What CREATE INDEX or CREATE CONSTRAINT made, by the first of its properties.
struct PropertyIndex {
  std::string name;
  std::string label;
  std::string property;
  bool unique = false;
  std::string sqlName;
};

/// What node tables and edge tables have in common.
struct ElementTable {
  std::shared_ptr<const ElementShape> shape;
  /// Null for the nodes of a graph that has edge tables alone.
  std::shared_ptr<const TableInfo> info;
  Columns key;
  Columns locator;     ///< See Element::locator.
  Columns properties;  ///< In the order of the shape's.
  std::optional<Column> dynamicLabel;
  std::optional<Column> dynamicProperties;
  std::vector<PropertyIndex> propertyIndexes;

  TableId id() const { return shape->table; }
  /// Whether the table holds the nodes found at edges' ends, and has no rows of its own.
  bool implicit() const { return info == nullptr; }
  /// The column of a property, or a null pointer.
  const Column* column(std::string_view property) const;
  bool alwaysHas(std::string_view label) const;
  bool mayHave(std::string_view label) const { return dynamicLabel || alwaysHas(label); }
};

struct EdgeEnd {
  Columns columns;
  TableId nodeTable = 0;
  Columns referenced;
  /// Whether the node is sure to exist, so that no join need look for it.
  bool certain = false;
};

struct EdgeTable : ElementTable {
  EdgeEnd source;
  EdgeEnd destination;
};

/// One edge table, walked one way: from its `near` end to its `far` end.
struct Arm {
  const EdgeTable* table = nullptr;
  bool along = true;  ///< From source to destination.

  const EdgeEnd& near() const { return along ? table->source : table->destination; }
  const EdgeEnd& far() const { return along ? table->destination : table->source; }
};

struct Graph {
  std::string name;
  std::vector<ElementTable> nodeTables;
  std::vector<EdgeTable> edgeTables;

  /// The ways to leave a node by edges of any of the types, or of any type if there are none.
  std::vector<Arm> arms(std::span<const std::string> types, Direction direction) const;
  std::vector<const ElementTable*> tables(bool ofEdges) const;

  /// Whether nodes can be found by these columns of their table without a scan.
  bool canProbe(const ElementTable& nodes, std::span<const Column> by) const;
  /// Whether one node's edges, and the nodes beyond them, can be read without a scan.
  bool canProbe(const Arm& arm) const;
};

}  // namespace wend
