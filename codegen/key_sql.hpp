// Every comparison of keys that wend sends to a database. planner/key_rules.hpp has the rule.
#pragma once

#include "codegen/sql.hpp"
#include "planner/key_rules.hpp"

namespace wend {

/// A column of a table in FROM.
struct ColumnRef {
  Sql text;
  Column column;
};

using ColumnRefs = std::vector<ColumnRef>;

/// The table whose rows a join looks up, given a row of the other.
enum class Sought { Node, Edges };

/// An index can serve each of these conditions, if the column is `probeable`.
class KeySql : public KeyRules {
 public:
  /// The edge's end is the node's key. The same pairs of rows meet it, whichever are sought.
  virtual Sql sameKey(const ColumnRef& end, const ColumnRef& key, Sought sought) const = 0;
  /// The column equals a value that Dialect::read() gave for it, or one that canSeek() allows.
  virtual Sql equalsKey(const ColumnRef& column, const Sql& value) const = 0;
  /// The columns are those of the probe's key or keys.
  virtual Sql amongKeys(const ColumnRefs& columns) const = 0;
  /// Weaker conditions, one on each column alone, if only those reach the servers behind a foreign
  /// table.
  virtual SqlList amongPartsOfKeys(const ColumnRefs& /*columns*/) const { return {}; }
  /// False for a value that the column cannot hold, and that the database would refuse to look for.
  virtual bool canSeek(const Column& column, const Value& value) const = 0;
  /// The clause that makes an index on the column serve the conditions above, or nothing.
  virtual Sql indexCollation(const Column& column) const = 0;
};

const KeySql& sqliteKeys();
const KeySql& postgresKeys();

}  // namespace wend
