// What differs between the SQL of one database and another's.
#pragma once

#include <string>
#include <vector>

#include "codegen/key_sql.hpp"

namespace wend {

ColumnRefs refsTo(const Sql& alias, const Columns& columns);

/// With no table before its name, as an index or a write names it.
ColumnRef bare(const Column& column);

struct DialectTraits {
  /// A probe takes arrays of keys, and its rows end with the key that found them. Otherwise it is
  /// run once for each key.
  bool probesByArray = false;
  /// Each statement is a round trip to a server, so one large statement beats many small ones.
  bool hasRoundTrips = false;
  /// A view or a table may stand for rows on another server, to which joins are not sent.
  bool hasForeignTables = false;
  /// Tables have privileges, which has_table_privilege() tells.
  bool hasPrivileges = false;
  /// A table may declare that a conflict deletes the other row or drops this one, unless the
  /// statement says OR ABORT.
  bool hasConflictClauses = false;
  /// RETURNING tells what a write through a view has stored. Otherwise it only repeats the given
  /// values, and may even hide that the view takes no writes.
  bool returnsRowsOfViews = false;
  /// A result that is out of range fails the statement. Otherwise it is a float.
  bool failsOnOverflow = false;
  /// Arithmetic follows the types of its values, row by row, as Cypher's does.
  bool dynamicTypes = false;
  /// Candidates are merged by a window function and MERGE. Otherwise by an upsert.
  bool mergesByWindow = false;
  /// Foreign keys bind every program that writes.
  bool enforcesForeignKeys = false;
  /// Every index holds the primary key of its table, if that is one integer.
  bool indexesHoldRowKey = false;
  /// Deleted rows stay until TRUNCATE.
  bool keepsDeadRows = false;
  /// Generated keys come from sequences, which take no lock. Otherwise they follow the highest.
  bool hasSequences = false;
  /// A trigger calls a stored function. Otherwise it holds its statements itself.
  bool triggersCallFunctions = false;
  /// The connection's caches and sorts are tuned by PRAGMA statements.
  bool hasPragmas = false;
  /// Many rows are sent by COPY. Otherwise an INSERT of many rows is the fastest way.
  bool loadsByCopy = false;
};

class Dialect {
 public:
  explicit Dialect(DialectTraits traits) : traits_(traits) {}
  Dialect(const Dialect&) = delete;
  Dialect& operator=(const Dialect&) = delete;
  virtual ~Dialect() = default;

  const DialectTraits& traits() const { return traits_; }
  virtual const KeySql& keys() const = 0;

  /// `number` counts from 1.
  virtual std::string placeholder(std::size_t number, ColumnType type) const = 0;
  virtual std::string quotedString(std::string_view text) const = 0;
  /// The declaration of an integer key that never has the same value twice.
  virtual Sql generatedKey() const = 0;
  /// The type to declare in a table that wend makes.
  virtual Sql typeName(ColumnType type) const = 0;
  /// What follows the columns of a scratch table, to keep its rows in its primary key.
  virtual Sql clusteredTable() const = 0;

  /// The column as it is selected, ready to be read as its Cypher type.
  virtual Sql read(const ColumnRef& column) const = 0;
  /// The column as an operand of the given type, and the conditions under which that is exact.
  /// Untyped stands for any number.
  virtual Sql operand(const ColumnRef& column, ColumnType type, SqlList& guards) const = 0;
  /// The same for a member of the JSON object in a column, or nothing if SQL cannot read it. A
  /// number also gives the condition under which it is a float, where typeof() cannot tell.
  virtual std::optional<Sql> memberOperand(const ColumnRef& object, const std::string& name,
                                           ColumnType type, SqlList& guards,
                                           Sql& isFloat) const = 0;
  /// Compares a date, time or interval column with a temporal value or a duration, just as
  /// compareAsTimes() does. Nothing if SQL cannot.
  virtual std::optional<Sql> compareTime(const ColumnRef& column, const Sql& comparison,
                                         const Value& time, SqlList& guards) const = 0;
  /// The object with the members of `patch`, which is JSON text, and without those that are null
  /// there. Its other members keep every digit. An empty object is null if the column allows that.
  virtual Sql patched(const ColumnRef& object, const Sql& patch) const = 0;
  /// The member's own JSON, or null.
  virtual std::optional<Sql> memberJson(const ColumnRef& object, const std::string& name) const = 0;
  /// The member as an index holds it, which any program that writes must be able to work out.
  virtual std::optional<ColumnRef> indexedMember(const ColumnRef& object,
                                                 const std::string& name) const = 0;
  /// Text that compares by its bytes.
  virtual Sql bytewise(const Sql& text) const = 0;
  /// Where `part` starts in `text`, from 1, or 0.
  virtual Sql positionOf(const Sql& part, const Sql& text) const = 0;

  /// Runs `inner` for each row of a small table, which it knows as `f`.
  virtual Sql forEachRow(const Sql& table, Select inner) const = 0;

  SqlList readAll(const ColumnRefs& columns) const;

 private:
  DialectTraits traits_;
};

const Dialect& sqliteDialect();
const Dialect& postgresDialect();

}  // namespace wend
