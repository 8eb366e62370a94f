// A property graph as the planner knows it: its definition, resolved against the real tables.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/element.hpp"
#include "core/text_origin.hpp"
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
  /// A `numeric` key, of which no digit may be lost: an integer if it is one, or else a float if
  /// that has all its digits, or else a string of them.
  Decimal,
};

/// A table, or anything else that lives in a schema.
struct TableName {
  std::string schema;  ///< Empty for the default.
  std::string name;

  bool operator==(const TableName&) const = default;
  std::string toString() const { return schema.empty() ? name : schema + '.' + name; }
};

struct Collation {
  TableName name;  ///< Empty for the database's default.
  /// Whether it takes some different strings for equal, as NOCASE does.
  bool folds = false;

  bool operator==(const Collation& other) const { return name == other.name; }
};

/// What SQLite converts a value to before it compares it with a column.
enum class Affinity : std::uint8_t { None, Text, Numeric };

/// A column as the database describes it. The graph keeps a copy for each use that it makes of the
/// column, and the members under "As the graph uses it" may differ between those.
struct Column {
  std::string name;
  ColumnType type = ColumnType::Untyped;
  std::string sqlType;  ///< The database's own name for the type.
  /// Whether the database guarantees that no row has a null here.
  bool notNull = false;
  /// Whether the database refuses values of any other type.
  bool strict = false;
  /// Whether the database fills it in where an INSERT leaves it out, and whether it always does.
  bool hasDefault = false;
  bool generated = false;
  /// Whether new rows need a value. Old ones may lack it, under a constraint that is NOT VALID.
  bool required = false;
  /// Whether SQL may take values for equal that Cypher does not, by type, collation or affinity.
  bool lenient = false;
  /// The floats that are nearest to more than one of its possible values.
  enum class Rounding : std::uint8_t { None, Above2To53, Any } rounding = Rounding::None;
  /// That of the strings that it reads as.
  TextOrigin origin = TextOrigin::Plain;
  /// Whether an index on it can find the rows with a given value.
  bool probeable = true;
  Collation collation;

  // PostgreSQL only.
  std::string typeSchema;  ///< Empty for a built-in type.
  bool isEnum = false;

  // SQLite only.
  Affinity affinity = Affinity::None;
  /// Where there is no affinity, these are false only if an index shows that no row has one.
  bool mayHoldNumbers = true;
  bool mayHoldText = true;

  // As the graph uses it.
  /// Whether it is part of a key or of an edge's end. Only then are its blobs read.
  bool isKey = false;
  /// Whether a look-up must not be lenient, since each value is an element of its own.
  bool exact = false;
  /// Whether `collation` is that of the key which the column points to, and not its own.
  bool hasKeyCollation = false;

  bool operator==(const Column& other) const { return name == other.name; }
  bool isTime() const { return origin != TextOrigin::Plain; }
};

using Columns = std::vector<Column>;

struct TableIndex {
  struct Part {
    std::string column;
    Collation collation;
  };
  std::vector<Part> parts;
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

  /// Whether its text is stored as UTF-8, so that it can hold any string, and bytes are in the
  /// order of their characters.
  bool utf8 = true;

  /// Whether rows can be found by these columns, under their collations, without a scan.
  bool canProbe(std::span<const Column> by) const;
  /// Whether no two rows are equal in these columns, under their collations.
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
  bool utf8 = true;  ///< See TableInfo.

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
  /// Whether the columns hold the node's key just as the node's own row spells it. If not, only a
  /// join can tell the key.
  bool spellsKey = false;
  /// Whether the node is also sure to exist, so that no join need look for it.
  bool certain = false;
};

struct EdgeTable : ElementTable {
  EdgeEnd source;
  EdgeEnd destination;
};

/// One edge table, walked one way: from its `near` end to its `far` end.
struct DirectedEdgeTable {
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
  std::vector<DirectedEdgeTable> directedTables(std::span<const std::string> types,
                                                Direction direction) const;
  std::vector<const ElementTable*> tables(bool ofEdges) const;

  /// Whether nodes can be found by these columns of their table without a scan.
  bool canProbe(const ElementTable& nodes, std::span<const Column> by) const;
  /// Whether one node's edges, and the nodes beyond them, can be read without a scan.
  bool canProbe(const DirectedEdgeTable& directed) const;
};

}  // namespace wend
