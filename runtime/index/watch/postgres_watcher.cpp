#include "codegen/schema_sql.hpp"
#include "runtime/index/watch/watcher.hpp"

namespace wend {
namespace {

/// The tables, and all their partitions and heirs, each with the version of its link to its parent.
Sql treeOf(const std::vector<const TableInfo*>& tables) {
  SqlList roots = {Sql("(NULL::oid)")};
  for (const TableInfo* table : tables) {
    roots.push_back(sql("(to_regclass({})::oid)",
                        Sql::value(Sql::name(table->name).render(postgresDialect()).text)));
  }
  return sql(
      "WITH RECURSIVE tree (oid, link) AS (SELECT column1, '' FROM (VALUES {}) roots "
      "UNION SELECT i.inhrelid, i.xmin::text FROM tree JOIN pg_inherits i ON i.inhparent = "
      "tree.oid) ",
      roots);
}

Sql textOf(const Sql& row, const Columns& columns) {
  SqlList texts;
  for (const Sql& value : postgresDialect().readAll(refsTo(row, columns))) {
    texts.push_back(sql("({})::text", value));
  }
  return sql("ARRAY[{}]", texts);
}

/// Only the catch-all names the columns, so that renaming one cannot break the user's writes. The
/// inserts stand outside it, where they need no transaction id of their own.
Sql bodyOf(const Sql& changes, const Watch& watch, std::int64_t number) {
  const Columns key = watch.keyColumns();
  return sql(
      "DECLARE was text[]; now text[]; BEGIN "
      "BEGIN "
      "IF TG_OP = 'UPDATE' AND {} IS NOT DISTINCT FROM {} THEN RETURN NULL; END IF; "
      "IF TG_OP IN ('UPDATE', 'DELETE') THEN was := {}; END IF; "
      "IF TG_OP IN ('UPDATE', 'INSERT') THEN now := {}; END IF; "
      "EXCEPTION WHEN OTHERS THEN was := NULL; now := NULL; "
      "END; "
      "IF was IS NULL AND now IS NULL THEN INSERT INTO {} VALUES ({}); END IF; "
      "IF was IS NOT NULL THEN INSERT INTO {} VALUES ({}, was); END IF; "
      "IF now IS NOT NULL AND now IS DISTINCT FROM was THEN INSERT INTO {} VALUES ({}, now); END "
      "IF; "
      "RETURN NULL; END",
      textOf("OLD", watch.columns), textOf("NEW", watch.columns), textOf("OLD", key),
      textOf("NEW", key), changes, Sql::number(kEverything), changes, Sql::number(number), changes,
      Sql::number(number));
}

class PostgresWatcher final : public Watcher {
 public:
  using Watcher::Watcher;

  /// Making a trigger keeps writers out until the commit. But one may have committed since the
  /// transaction began, and only a snapshot for each statement shows what it wrote.
  void isolate() override {
    if (connection().depth() > 1) {
      throw Error(ErrorKind::Unsupported,
                  "on PostgreSQL a path index cannot be built between BEGIN and COMMIT, where it "
                  "could miss what others have written since",
                  {}, "run the statement after COMMIT");
    }
    run("SET TRANSACTION ISOLATION LEVEL READ COMMITTED");
  }

  void install(const WatchedIndex& index, const std::vector<Watch>& watches) override {
    run(sql("CREATE TABLE {} (watch integer, key text[])", Sql::name(index.changeTable())));
    const auto schema = connection()
                            .rows({"SELECT current_schema()", {}, {ColumnType::Text}})[0][0]
                            .as<std::string>();
    const Sql changes = Sql::name(TableName{schema, index.changeTable()});
    for (std::int64_t number = 0; const Watch& watch : watches) {
      const std::string name = fmt::format("{}_{}", index.prefix, number);
      // The body is quoted by a random tag, which no name in it can hold. The function runs as its
      // owner, for writers that have no rights on the table of changes.
      const std::string body = bodyOf(changes, watch, number++).render(postgresDialect()).text;
      connection().run({fmt::format(
          "CREATE FUNCTION {0}() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER "
          "SET search_path = pg_catalog, pg_temp SET extra_float_digits = 3 AS ${0}${1}${0}$",
          name, body)});
      run(sql("REVOKE ALL ON FUNCTION {}() FROM PUBLIC", Sql::name(name)));
      for (const TableName& table : lockedLeavesOf(*watch.table)) installOn(table, name);
    }
  }

  void uninstall(const WatchedIndex& index) override {
    for (const List& row :
         connection().rows({"SELECT n.nspname, p.proname FROM pg_proc p JOIN pg_namespace n "
                            "ON n.oid = p.pronamespace WHERE starts_with(p.proname, $1) "
                            "AND pg_function_is_visible(p.oid)",
                            {},
                            {ColumnType::Text, ColumnType::Text}},
                           {index.prefix + '_'})) {
      run(sql("DROP FUNCTION {}() CASCADE",
              Sql::name(TableName{row[0].as<std::string>(), row[1].as<std::string>()})));
    }
    connection().run(dropTable(postgresDialect(), index.changeTable()));
  }

  /// A catalog row's xmin changes with the row, even if it is then changed back.
  std::optional<std::string> fingerprint(const WatchedIndex& index,
                                         const std::vector<Watch>& watches) override {
    std::vector<const TableInfo*> tables;
    tables.reserve(watches.size());
    for (const Watch& watch : watches) tables.push_back(watch.table);
    SqlStatement statement =
        sql("{}SELECT concat(c.oid, '/', tree.link, c.relpersistence, c.relrowsecurity, "
            "ARRAY(SELECT a.xmin FROM pg_attribute a WHERE a.attrelid = c.oid AND a.attnum > 0 "
            "ORDER BY a.attnum), "
            "ARRAY(SELECT t.xmin FROM pg_trigger t WHERE t.tgrelid = c.oid "
            "AND starts_with(t.tgname, {}) ORDER BY t.tgname)), TRUE "
            "FROM tree JOIN pg_class c ON c.oid = tree.oid "
            "UNION ALL SELECT to_regclass(name)::oid::text, "
            "has_table_privilege(to_regclass(name), 'SELECT') FROM unnest(ARRAY[{}, {}, {}]) name "
            "WHERE to_regclass(name) IS NOT NULL ORDER BY 1",
            treeOf(tables), Sql::value(index.prefix), Sql::value(index.changeTable()),
            Sql::value(index.tables.at(0)), Sql::value(index.tables.at(1)))
            .render(postgresDialect(), {ColumnType::Text, ColumnType::Boolean});
    statement.byIndex = true;
    std::string text;
    for (const List& row : connection().keptRows(statement)) {
      if (row[1] != Value(true)) return std::nullopt;
      text += row[0].as<std::string>() + ';';
    }
    return text;
  }

  Sql recorded(std::size_t place, const Column& column) const override {
    return sql("CAST(key[{}] AS {})", Sql::number(static_cast<std::int64_t>(place) + 1),
               postgresDialect().typeName(column.type));
  }

 private:
  /// The tables that hold the rows. A trigger on each sees writes through the parent too.
  std::vector<TableName> lockedLeavesOf(const TableInfo& table) {
    const SqlStatement list =
        sql("{}SELECT n.nspname, c.relname, c.relkind::text, c.relpersistence = 'p', "
            "c.relrowsecurity FROM tree JOIN pg_class c ON c.oid = tree.oid "
            "JOIN pg_namespace n ON n.oid = c.relnamespace",
            treeOf({&table}))
            .render(postgresDialect(), {ColumnType::Text, ColumnType::Text, ColumnType::Text,
                                        ColumnType::Boolean, ColumnType::Boolean});
    for (const List& row : connection().rows(list)) {
      if (row[2] == Value("v") || row[2] == Value("m")) refuse(table, "is a view");
      if (row[2] == Value("f")) refuse(table, "has its rows in a foreign table");
      if (!row[3].as<bool>()) refuse(table, "is unlogged or temporary, and a crash empties it");
      if (row[4].as<bool>()) refuse(table, "has row security, and shows each role other rows");
    }
    run(sql("LOCK TABLE {} IN SHARE ROW EXCLUSIVE MODE", Sql::name(table.name)));
    std::vector<TableName> leaves;
    for (const List& row : connection().rows(list)) {
      if (row[2] == Value("r"))
        leaves.push_back({row[0].as<std::string>(), row[1].as<std::string>()});
    }
    return leaves;
  }

  /// Logical replication fires no trigger for a statement, and none that is not enabled ALWAYS.
  void installOn(const TableName& table, const std::string& function) {
    const auto trigger = [&](const std::string& name, const Sql& events, const Sql& each) {
      run(sql("CREATE TRIGGER {} AFTER {} ON {} FOR EACH {} EXECUTE FUNCTION {}()", Sql::name(name),
              events, Sql::name(table), each, Sql::name(function)));
      run(sql("ALTER TABLE ONLY {} ENABLE ALWAYS TRIGGER {}", Sql::name(table), Sql::name(name)));
    };
    trigger(function + "_write", "INSERT OR UPDATE OR DELETE", "ROW");
    trigger(function + "_truncate", "TRUNCATE", "STATEMENT");
  }
};

}  // namespace

std::unique_ptr<Watcher> postgresWatcher(Connection& connection) {
  return std::make_unique<PostgresWatcher>(connection);
}

}  // namespace wend
