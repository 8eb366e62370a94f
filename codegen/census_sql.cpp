#include "codegen/census_sql.hpp"

namespace wend {

bool hasRowVersions(const Dialect& dialect) { return dialect.traits().keepsDeadRows; }

/// A new file means TRUNCATE, or a rewrite that has moved the rows. The LIMIT 0 locks the table, so
/// that the file is the one which the transaction reads. A column can be dropped and added again,
/// and an enum's label renamed, with no row written. System columns need the privilege on the whole
/// table.
SqlStatement tableDefinitionsSql(const Dialect& dialect, std::span<const TableInfo* const> tables) {
  SqlList parts = {Sql("current_setting('TimeZone')"),
                   Sql("ARRAY(SELECT (oid, xmin) FROM pg_enum ORDER BY oid)::text")};
  SqlList conditions;
  for (const TableInfo* table : tables) {
    const Sql name = Sql::name(table->name);
    const Sql oid = sql("to_regclass({})::oid", Sql::value(name.render(dialect).text));
    parts.push_back(
        sql("concat((SELECT 1 FROM {} LIMIT 0), ARRAY(SELECT (t.id, pg_relation_filenode(t.id), "
            "ARRAY(SELECT (attnum, xmin) FROM pg_attribute WHERE attrelid = t.id ORDER BY attnum), "
            "ARRAY(SELECT (adnum, xmin) FROM pg_attrdef WHERE adrelid = t.id ORDER BY adnum)) "
            "FROM (SELECT {} UNION SELECT relid::oid FROM pg_partition_tree({})) t (id) ORDER BY "
            "t.id))",
            name, oid, oid));
    conditions.push_back(sql("has_table_privilege({}, 'SELECT')", oid));
  }
  SqlStatement statement =
      sql("SELECT {}, pg_snapshot_xmin(s), pg_snapshot_xmax(s) FROM pg_current_snapshot() s WHERE "
          "{}",
          joined(parts, " || "), conjunction(conditions))
          .render(dialect, {ColumnType::Text, ColumnType::Integer, ColumnType::Integer});
  statement.byIndex = true;
  return statement;
}

/// Ids wrap around, and a frozen row keeps its own, so a very old row may seem to be from the
/// future. A recent one lies between the horizon and the snapshot's next id.
SqlStatement rowVersionsSql(const Dialect& dialect, const TableInfo& table) {
  return sql("SELECT count(*), count(*) FILTER (WHERE age(xmin) <= (SELECT age({}::xid)) AND "
             "age(xmin) >= (SELECT age({}::xid))) FROM {}",
             Sql::argument(0, ColumnType::Untyped), Sql::argument(1, ColumnType::Untyped),
             Sql::name(table.name))
      .render(dialect, {ColumnType::Integer, ColumnType::Integer});
}

}  // namespace wend
