// Change tracking in PostgreSQL: installing the triggers, the fingerprint, and reading the log.
#include "codegen/schema_sql.hpp"
#include "core/strings.hpp"
#include "core/utility.hpp"
#include "runtime/index/watch/postgres_trigger.hpp"
#include "runtime/index/watch/watcher.hpp"

namespace wend {
namespace {

Sql oidOf(const TableInfo& table) {
  return sql("to_regclass({})::oid",
             Sql::value(Sql::name(table.name).render(postgresDialect()).text));
}

Sql namesOf(const Columns& columns) {
  SqlList names;
  for (const Column& column : columns) names.push_back(Sql::value(column.name));
  return sql("ARRAY[{}]::text[]", names);
}

/// The watches' tables with all their partitions and heirs. Each has the place of its watch, the
/// names of the watched columns, and the version of its link to its parent.
Sql treeOf(std::span<const Watch> watches) {
  SqlList roots = {Sql("(NULL::oid, 0, NULL::text[])")};
  for (std::int64_t number = 0; const Watch& watch : watches) {
    roots.push_back(
        sql("({}, {}, {})", oidOf(*watch.table), Sql::number(number++), namesOf(watch.columns)));
  }
  return sql(
      "WITH RECURSIVE tree (oid, watch, names, link) AS (SELECT *, '' FROM (VALUES {}) roots "
      "UNION SELECT i.inhrelid, watch, names, i.xmin::text "
      "FROM tree JOIN pg_inherits i ON i.inhparent = tree.oid) ",
      roots);
}

/// The setting by which a built-in type prints, unless wend fixes that for its own transactions.
std::optional<std::string> settingOf(std::string_view type) {
  if (type == "timestamptz") return "TimeZone";
  if (type == "money") return "lc_monetary";
  if (type == "bytea") return "bytea_output";  // Within an array or the like.
  return std::nullopt;
}

/// A row's ctid, such as (7,12), is its page and its place there. Both fit into one number.
constexpr std::int64_t kPlacesPerPage = 65'536;

std::int64_t numberOfTid(std::string_view tid) {
  const std::size_t comma = tid.find(',');
  return parseInteger(tid.substr(1, comma - 1)).value() * kPlacesPerPage +
         parseInteger(tid.substr(comma + 1, tid.size() - comma - 2)).value();
}

Sql tidsOf(std::span<const std::int64_t> numbers) {
  std::vector<std::string> tids;
  for (const std::int64_t number : numbers) {
    tids.push_back(fmt::format("\"({},{})\"", number / kPlacesPerPage, number % kPlacesPerPage));
  }
  // As a subquery, the text is converted once and not for every row.
  return sql("(SELECT CAST({} AS tid[]))::tid[]", Sql::value('{' + join(tids, ",") + '}'));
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
    connection().readCommitted();
  }

  void install(const WatchedIndex& index, const std::vector<Watch>& watches) override {
    const ChangeTable changes = createChangeTable(index);
    for (std::int64_t number = 0; const Watch& watch : watches) {
      refuseCatalogNames(watch);
      const std::vector<TableName> leaves = lockedLeavesOf(watch);
      const std::string name = fmt::format("{}_{}", index.prefix, number);
      // The body is quoted by a random tag, which no name in it can hold. The function runs as its
      // owner, for writers that have no rights on the table of changes.
      const Sql body = triggerBody(changes, watch, number++, hasVirtualColumns(watch));
      const bool printsFloats = anyOf(watch.keyColumns(), [](const Column& column) {
        return column.sqlType.starts_with("float") || column.type == ColumnType::Float;
      });
      connection().run(
          {fmt::format("CREATE FUNCTION {0}() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER "
                       "SET search_path = pg_catalog, pg_temp{2} AS ${0}${1}${0}$",
                       name, body.render(postgresDialect()).text,
                       printsFloats ? " SET extra_float_digits = 3" : "")});
      run(sql("REVOKE ALL ON FUNCTION {}() FROM PUBLIC", Sql::name(name)));
      for (const TableName& table : leaves) installOn(table, name);
    }
  }

  /// An index that was made under another search path lies in a schema that this one may not show.
  /// But where several schemas have its names, as after a copy, only the visible ones are its own.
  void uninstall(const WatchedIndex& index) override {
    std::set<std::string> schemas;
    for (const List& row :
         texts(sql("WITH own AS (SELECT oid, proname, pronamespace FROM pg_proc "
                   "WHERE starts_with(proname, {})) "
                   "SELECT n.nspname, p.proname FROM own p JOIN pg_namespace n "
                   "ON n.oid = p.pronamespace WHERE pg_function_is_visible(p.oid) "
                   "OR (SELECT count(DISTINCT pronamespace) FROM own) = 1",
                   Sql::value(index.prefix + '_')),
               2)) {
      const TableName function{row[0].as<std::string>(), row[1].as<std::string>()};
      run(sql("DROP FUNCTION {}() CASCADE", Sql::name(function)));
      schemas.insert(function.schema);
    }
    schemas.insert("");
    for (const std::string& schema : schemas) {
      for (const std::string& table : tablesOf(index)) {
        run(sql("DROP TABLE IF EXISTS {}", Sql::name(TableName{schema, table})));
      }
    }
  }

  bool mayReinstall(const WatchedIndex& index) override {
    return connection().depth() == 1 &&
           !texts(sql("SELECT FROM pg_class WHERE oid = to_regclass({}) "
                      "AND pg_has_role(relowner, 'USAGE')",
                      Sql::value(index.changeTable())),
                  0)
                .empty();
  }

  /// A catalog row's xmin changes with the row, even if it is then changed back. That of a table's
  /// row type changes with the table's name, schema and owner, but not with VACUUM or GRANT.
  std::optional<std::string> fingerprint(const WatchedIndex& index,
                                         const std::vector<Watch>& watches) override {
    return describe(
        index, watches,
        sql("concat(tree.watch, '/', c.oid, '/', tree.link, c.relpersistence, c.relrowsecurity, "
            "ARRAY(SELECT (a.attnum, a.xmin, CASE WHEN a.attgenerated <> '' THEN "
            "(SELECT d.oid FROM pg_attrdef d WHERE d.adrelid = c.oid AND d.adnum = a.attnum) END) "
            "FROM pg_attribute a WHERE a.attrelid = c.oid AND a.attname = ANY(tree.names) "
            "ORDER BY a.attnum), "
            "ARRAY(SELECT (t.xmin, (SELECT p.xmin FROM pg_proc p WHERE p.oid = t.tgfoid)) "
            "FROM pg_trigger t WHERE t.tgrelid = c.oid AND starts_with(t.tgname, {}) "
            "ORDER BY t.tgname))",
            Sql::value(index.prefix)),
        sql("(SELECT concat(c.oid, c.relpersistence, CASE name WHEN {} THEN t.xmin END) "
            "FROM pg_class c JOIN pg_type t ON t.oid = c.reltype WHERE c.oid = to_regclass(name))",
            Sql::value(index.changeTable())));
  }

  ReadingRules readingRules(const std::vector<Watch>& watches) override {
    ReadingRules rules;
    std::set<std::string> settings;
    for (const Watch& watch : watches) {
      for (const List& type : typesWithin(watch)) {
        if (!type[1].isNull()) rules.types += type[1].as<std::string>();
        if (const auto setting = settingOf(type[0].as<std::string>())) settings.insert(*setting);
      }
    }
    std::vector<std::string> pairs;
    pairs.reserve(settings.size());
    for (const std::string& name : settings) {
      const Value value = texts(sql("SELECT current_setting({})", Sql::value(name)), 1)[0][0];
      pairs.push_back(name + '=' + value.as<std::string>());
    }
    rules.settings = join(pairs, " and ");
    return rules;
  }

  /// VACUUM FULL and CLUSTER move the rows into a new file. The LIMIT 0 locks the table against
  /// them.
  std::string numbering(const WatchedIndex& index) override {
    return texts(sql("SELECT concat((SELECT 1 FROM {} LIMIT 0), "
                     "pg_relation_filenode(to_regclass({})))",
                     Sql::name(index.changeTable()), Sql::value(index.changeTable())),
                 1)[0][0]
        .as<std::string>();
  }

  /// The bounds of the gaps are in order, so a row in a gap has an odd number of them below it.
  std::vector<std::int64_t> unseen(const WatchedIndex& index, const LogCursor& cursor,
                                   std::size_t most) override {
    std::vector<std::int64_t> bounds;
    for (const LogCursor::Gap& gap : cursor.gaps()) {
      bounds.push_back(std::max<std::int64_t>(gap.first, 0));
      if (&gap != &cursor.gaps().back()) bounds.push_back(gap.last + 1);
    }
    std::vector<std::int64_t> numbers;
    for (const List& row :
         texts(sql("SELECT ctid FROM {} WHERE width_bucket(ctid, {}) % 2 = 1 LIMIT {}",
                   Sql::name(index.changeTable()), tidsOf(bounds), Sql::value(most)),
               1)) {
      numbers.push_back(numberOfTid(row[0].as<std::string>()));
    }
    return numbers;
  }

  bool scansForUnseen() const override { return true; }

  Sql rowsNumbered(const WatchedIndex& index,
                   std::span<const std::int64_t> numbers) const override {
    return sql("(SELECT * FROM {} WHERE ctid = ANY({})) changes", Sql::name(index.changeTable()),
               tidsOf(numbers));
  }

  Sql recordedKeys(const Sql& rows, const Watch& /*watch*/, std::int64_t number,
                   const Columns& columns, std::size_t first) const override {
    SqlList values;
    for (auto place = static_cast<std::int64_t>(first); const Column& column : columns) {
      values.push_back(sql("CAST(key[{}] AS {})", Sql::number(++place),
                           postgresDialect().typeName(column.type)));
    }
    return sql("SELECT DISTINCT {} FROM {} WHERE watch = {}", values, rows, Sql::number(number));
  }

  std::optional<std::string> version1Fingerprint(const WatchedIndex& index,
                                                 const std::vector<Watch>& watches) override {
    return describe(
        index, watches,
        sql("concat(c.oid, '/', tree.link, c.relpersistence, c.relrowsecurity, "
            "ARRAY(SELECT a.xmin FROM pg_attribute a WHERE a.attrelid = c.oid AND a.attnum > 0 "
            "ORDER BY a.attnum), "
            "ARRAY(SELECT t.xmin FROM pg_trigger t WHERE t.tgrelid = c.oid "
            "AND starts_with(t.tgname, {}) ORDER BY t.tgname))",
            Sql::value(index.prefix)),
        "to_regclass(name)::oid::text");
  }

  /// Its triggers compared the old and the new row as text, under the columns' collations.
  bool version1Suffices(const WatchedIndex& /*index*/, const std::vector<Watch>& watches) override {
    return allOf(watches, [&](const Watch& watch) {
      return !anyOf(watch.columns, [](const Column& column) { return column.collation.folds; }) &&
             !hasVirtualColumns(watch);
    });
  }

 private:
  static std::vector<std::string> tablesOf(const WatchedIndex& index) {
    std::vector<std::string> tables = index.tables;
    tables.push_back(index.changeTable());
    return tables;
  }

  static SqlStatement onCatalog(const Sql& query, std::vector<ColumnType> columns) {
    SqlStatement statement = query.render(postgresDialect(), std::move(columns));
    statement.byIndex = true;
    return statement;
  }

  std::vector<List> texts(const Sql& query, std::size_t columns) {
    return connection().rows(onCatalog(query, std::vector(columns, ColumnType::Text)));
  }

  /// Joins the values of `ofWatched` for each table `c` of the tree, and those of `ofOwn` for the
  /// `name` of each of the index's own tables. Nothing if the user may not read one of those.
  std::optional<std::string> describe(const WatchedIndex& index, const std::vector<Watch>& watches,
                                      const Sql& ofWatched, const Sql& ofOwn) {
    SqlList own;
    for (const std::string& table : tablesOf(index)) own.push_back(Sql::value(table));
    // Two watches may have one table, which version 1 described once.
    const Sql query =
        sql("{}SELECT {}, TRUE FROM tree JOIN pg_class c ON c.oid = tree.oid "
            "UNION SELECT {}, has_table_privilege(to_regclass(name), 'SELECT') "
            "FROM unnest(ARRAY[{}]) name WHERE to_regclass(name) IS NOT NULL ORDER BY 1",
            treeOf(watches), ofWatched, ofOwn, own);
    std::string text;
    for (const List& row :
         connection().keptRows(onCatalog(query, {ColumnType::Text, ColumnType::Boolean}))) {
      if (row[1] != Value(true)) return std::nullopt;
      text += row[0].as<std::string>() + ';';
    }
    return text;
  }

  /// The types of the watched columns, and all that those are made of. A row has the name of a
  /// built-in type or an empty string, and the labels or fields if the type has any.
  std::vector<List> typesWithin(const Watch& watch) {
    Columns columns = watch.columns;
    std::erase_if(columns, hasFixedText);
    if (columns.empty()) return {};
    const Sql query = sql(
        "WITH RECURSIVE used (oid) AS (SELECT atttypid FROM pg_attribute "
        "WHERE attrelid = {} AND attname = ANY({}) "
        "UNION SELECT part FROM used JOIN pg_type t USING (oid), LATERAL ("
        "SELECT t.typbasetype UNION ALL SELECT t.typelem "
        "UNION ALL SELECT rngsubtype FROM pg_range WHERE t.oid IN (rngtypid, rngmultitypid) "
        "UNION ALL SELECT atttypid FROM pg_attribute WHERE attrelid = t.typrelid AND attnum > 0"
        ") parts (part)) "
        "SELECT CASE t.typnamespace WHEN 'pg_catalog'::regnamespace THEN t.typname::text ELSE '' "
        "END, "
        "CASE t.typtype "
        "WHEN 'e' THEN ARRAY(SELECT (e.oid, e.enumlabel) FROM pg_enum e WHERE e.enumtypid = t.oid "
        "ORDER BY e.oid)::text "
        "WHEN 'c' THEN ARRAY(SELECT (a.attnum, a.attname) FROM pg_attribute a "
        "WHERE a.attrelid = t.typrelid AND a.attnum > 0 ORDER BY a.attnum)::text END "
        "FROM used JOIN pg_type t USING (oid) ORDER BY t.oid",
        oidOf(*watch.table), namesOf(columns));
    return connection().keptRows(onCatalog(query, {ColumnType::Text, ColumnType::Text}));
  }

  /// An array of regclass, for example, reads as the names that the tables have at the moment.
  void refuseCatalogNames(const Watch& watch) {
    for (const List& type : typesWithin(watch)) {
      const auto& name = type[0].as<std::string>();
      if (!name.starts_with("reg") && name != "aclitem") continue;
      refuse(*watch.table,
             fmt::format("has values of type {}, which change when something is renamed", name),
             "leave that column out of the index");
    }
  }

  bool hasVirtualColumns(const Watch& watch) {
    const Sql query =
        sql("SELECT FROM pg_attribute WHERE attrelid = {} AND attname = ANY({}) "
            "AND attgenerated = 'v'",
            oidOf(*watch.table), namesOf(watch.columns));
    return anyOf(watch.columns, std::mem_fn(&Column::generated)) &&
           !connection().keptRows(onCatalog(query, {})).empty();
  }

  /// The table has no index, which every write would have to keep up. If a publication includes it,
  /// its rows can be deleted only if it has a replica identity.
  ChangeTable createChangeTable(const WatchedIndex& index) {
    const std::string name = index.changeTable();
    run(sql("CREATE TABLE {} (watch integer, key text[])", Sql::name(name)));
    run(sql("ALTER TABLE {} REPLICA IDENTITY FULL", Sql::name(name)));
    const List facts =
        texts(sql("SELECT c.oid::text, n.nspname, format('%I.%I', n.nspname, c.relname) "
                  "FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace "
                  "WHERE c.oid = to_regclass({})",
                  Sql::value(name)),
              3)
            .at(0);
    return {.name = name,
            .oid = sql("{}::oid", Sql::literal(facts[0].as<std::string>(), postgresDialect())),
            .qualified = Sql::name(TableName{facts[1].as<std::string>(), name}),
            .printed = facts[2].as<std::string>()};
  }

  /// The tables that hold the rows. A trigger on each sees writes through the parent too.
  std::vector<TableName> lockedLeavesOf(const Watch& watch) {
    const TableInfo& table = *watch.table;
    const SqlStatement list =
        sql("{}SELECT n.nspname, c.relname, c.relkind::text, c.relpersistence = 'p', "
            "c.relrowsecurity FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace "
            "WHERE c.oid IN (SELECT oid FROM tree)",
            treeOf(std::span(&watch, 1)))
            .render(postgresDialect(), {ColumnType::Text, ColumnType::Text, ColumnType::Text,
                                        ColumnType::Boolean, ColumnType::Boolean});
    const auto checkedLeaves = [&] {
      std::vector<TableName> leaves;
      for (const List& row : connection().rows(list)) {
        if (row[2] == Value("v") || row[2] == Value("m")) refuse(table, "is a view");
        if (row[2] == Value("f")) refuse(table, "has its rows in a foreign table");
        if (!row[3].as<bool>()) refuse(table, "is unlogged or temporary, and a crash empties it");
        if (row[4].as<bool>()) refuse(table, "has row security, and shows each role other rows");
        if (row[2] == Value("r")) {
          leaves.push_back({row[0].as<std::string>(), row[1].as<std::string>()});
        }
      }
      return leaves;
    };
    // First because not every relation can be locked, and again because the tree may have changed.
    checkedLeaves();
    run(sql("LOCK TABLE {} IN SHARE ROW EXCLUSIVE MODE", Sql::name(table.name)));
    return checkedLeaves();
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
