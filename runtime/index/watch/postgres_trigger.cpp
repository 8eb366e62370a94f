#include "runtime/index/watch/postgres_trigger.hpp"

#include <set>

#include "core/utility.hpp"
#include "runtime/index/watch/watcher.hpp"

namespace wend {
namespace {

/// Ends the function if an UPDATE has changed nothing that is watched. Otherwise it sets `key1` to
/// the row's key, and `key2` to its new one if that differs. Both stay null if those cannot be
/// told. Every write pays for each expression that is evaluated here.
Sql readKeys(const Watch& watch, bool hasVirtualColumns) {
  const auto recordOf = [&](const Sql& row, const Columns& columns) {
    // A virtual column is null in a trigger, so any other may be one that it is computed from.
    if (hasVirtualColumns) return row;
    SqlList values;
    for (const ColumnRef& column : refsTo(row, columns)) values.push_back(column.text);
    return sql("ROW({})::record", values);
  };
  // *= compares the stored bytes, whatever a type, a collation or a setting takes for equal.
  const auto unchanged = [&](const Columns& columns) {
    return sql("{} *= {}", recordOf("OLD", columns), recordOf("NEW", columns));
  };
  const Columns key = watch.keyColumns();
  const auto keyOf = [&](const Sql& row) {
    SqlList texts;
    for (const Sql& value : postgresDialect().readAll(refsTo(row, key))) {
      texts.push_back(sql("({})::text", value));
    }
    return sql("ARRAY[{}]", texts);
  };
  const Sql onUpdate =
      sql("IF TG_OP = 'UPDATE' THEN IF {} THEN RETURN NULL; END IF; ", unchanged(watch.columns));
  const auto isRecordable = [&](const Column& column) {
    return (hasFixedText(column) || column.isEnum) && !(hasVirtualColumns && column.generated);
  };
  if (!allOf(key, isRecordable)) return sql("{}END IF; ", onUpdate);
  return sql(
      "{}key1 := {}; IF NOT {} THEN key2 := {}; END IF; "
      "ELSIF TG_OP = 'INSERT' THEN key1 := {}; ELSIF TG_OP = 'DELETE' THEN key1 := {}; END IF; ",
      onUpdate, keyOf("OLD"), unchanged(key), keyOf("NEW"), keyOf("NEW"), keyOf("OLD"));
}

}  // namespace

bool hasFixedText(const Column& column) {
  static const std::set<std::string_view> kTypes = {
      "int2",  "int4",      "int8",    "oid",    "numeric", "float4", "float8",
      "bool",  "text",      "varchar", "bpchar", "uuid",    "bytea",  "json",
      "jsonb", "timestamp", "date",    "inet",   "macaddr", "cidr"};
  return column.typeSchema.empty() ? kTypes.contains(column.sqlType) : column.sqlType == "citext";
}

/// Only the catch-all names the columns, so that renaming one cannot break the user's writes. The
/// inserts stand outside it, where they need no transaction id of their own.
///
/// The table of changes is known by its oid. If its schema has been renamed, a slower statement
/// finds it there. If it has been dropped, renamed, given to another owner or restored from a dump,
/// nothing is recorded, and the fingerprint shows that. (An owner always has the grant option.)
Sql triggerBody(const ChangeTable& changes, const Watch& watch, std::int64_t number,
                bool hasVirtualColumns) {
  const auto literal = [](std::string_view text) { return Sql::literal(text, postgresDialect()); };
  const Sql own = Sql::number(number);
  const Sql firstWatch =
      sql("CASE WHEN key1 IS NULL THEN {} ELSE {} END", Sql::number(kEverything), own);
  Sql body =
      sql("DECLARE key1 text[]; key2 text[]; BEGIN "
          "BEGIN {}EXCEPTION WHEN OTHERS THEN key1 := NULL; key2 := NULL; END; "
          "IF has_table_privilege({}, 'INSERT WITH GRANT OPTION') IS NOT TRUE THEN RETURN NULL; ",
          readKeys(watch, hasVirtualColumns), changes.oid);
  body += sql(
      "ELSIF {}::regclass::text = {} THEN INSERT INTO {} VALUES ({}, key1); "
      "IF key2 IS NOT NULL THEN INSERT INTO {} VALUES ({}, key2); END IF; ",
      changes.oid, literal(changes.printed), changes.qualified, firstWatch, changes.qualified, own);
  body +=
      sql("ELSIF strpos({}::regclass::text, {}) > 0 THEN "
          "EXECUTE 'INSERT INTO ' || {}::regclass::text || ' VALUES ($1, $2), ($1, $3)' "
          "USING {}, key1, key2; END IF; RETURN NULL; END",
          changes.oid, literal(changes.name), changes.oid, firstWatch);
  return body;
}

}  // namespace wend
