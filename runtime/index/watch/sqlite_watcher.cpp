// Change tracking in SQLite.
//
// The triggers run BEFORE the write. Another trigger can end a row's work early, by RAISE(IGNORE)
// or RAISE(FAIL), and what was written so far is kept. That skips the AFTER triggers that have not
// run yet, but it cannot skip a BEFORE trigger without skipping the write too.
//
// The price is that NEW is not always the row that will be stored. It lacks a rowid that SQLite has
// yet to choose, a default that REPLACE will put in place of a null, and in an UPDATE the values of
// generated columns. Each of these is dealt with below.
#include "codegen/schema_sql.hpp"
#include "core/strings.hpp"
#include "core/utility.hpp"
#include "runtime/backend/sqlite_pragmas.hpp"
#include "runtime/index/watch/watcher.hpp"

namespace wend {
namespace {

constexpr ColumnType kTextType = ColumnType::Text;

Sql valueColumn(std::size_t place) {
  return sql("value{}", Sql::number(static_cast<std::int64_t>(place)));
}

SqlList columnsOf(const Sql& row, const Columns& columns) {
  return sqliteDialect().readAll(refsTo(row, columns));
}

/// Whether SQLite chooses the column's value for a row that is inserted without one.
bool isRowid(const TableInfo& table, const Column& column) {
  return column.strict && table.physicalId == Columns{column};
}

/// In place of a watch's number: rows may have been added with rowids above `value0`.
Sql rowidsAboveCode(std::int64_t number) { return Sql::number(kEverything - 1 - number); }

struct UniqueKey {
  Columns columns;
  std::vector<std::string> collations;
};

/// Those other than the rowid. Nothing if the rows that conflict with a new one cannot be looked
/// up.
std::optional<std::vector<UniqueKey>> uniqueKeysOf(Connection& connection, const TableInfo& table) {
  if (table.physicalId.empty()) return std::nullopt;
  std::vector<UniqueKey> keys;
  for (const DeclaredIndex& index : declaredIndexes(connection, table.name.name)) {
    if (!index.unique) continue;
    UniqueKey& key = keys.emplace_back();
    for (const DeclaredIndex::Part& part : index.parts) {
      if (index.partial || !part.column) return std::nullopt;
      const auto column = std::ranges::find(table.columns, *part.column, &Column::name);
      if (column == table.columns.end() || column->generated) return std::nullopt;
      key.columns.push_back(*column);
      key.collations.push_back(part.collation);
    }
  }
  return keys;
}

/// Writes the triggers on one table.
class SqliteTriggers {
 public:
  SqliteTriggers(const WatchedIndex& index, const Watch& watch, std::int64_t number,
                 std::optional<std::vector<UniqueKey>> uniqueKeys)
      : index_(index),
        watch_(watch),
        number_(number),
        uniqueKeys_(std::move(uniqueKeys)),
        key_(watch.keyColumns()),
        table_(Sql::name(watch.table->name.name)),
        changes_(Sql::name(index.changeTable())) {}

  SqlList statements() const {
    const Columns& id = watch_.table->physicalId;
    SqlList sameRow;
    for (const Column& column : id) {
      sameRow.push_back(
          sql("t.{} = OLD.{} COLLATE BINARY", Sql::name(column.name), Sql::name(column.name)));
    }
    SqlList triggers = {
        trigger("insert", "BEFORE INSERT", "", sql("{}{}", recordNew(), recordConflicts(""))),
        trigger("delete", "BEFORE DELETE", "", record(columnsOf("OLD", key_))),
        trigger("update", "BEFORE UPDATE", sql(" WHEN {}", changed(watch_.columns)),
                sql("{}{}", record(columnsOf("OLD", key_)),
                    recordNew(sql(" WHERE {}", changed(key_))))),
        trigger("displace", "BEFORE UPDATE", "",
                recordConflicts(sql(" AND NOT ({})", conjunction(sameRow))))};
    if (id.size() == 1 && isRowid(*watch_.table, id[0]) && contains(key_, id[0])) {
      // The new rowid is -1 until it is chosen. It will lie above the largest, unless that is the
      // largest there can be, or another trigger deletes that row first.
      const Sql rowid = Sql::name(id[0].name);
      triggers.push_back(trigger(
          "number", "BEFORE INSERT", sql(" WHEN NEW.{} = -1", rowid),
          sql("INSERT INTO {} (watch, value0) SELECT CASE max({}) WHEN 9223372036854775807 THEN {} "
              "ELSE {} END, coalesce(max({}), 0) FROM {}; ",
              changes_, rowid, Sql::number(kEverything), rowidsAboveCode(number_), rowid, table_)));
      triggers.push_back(trigger("numbered", "AFTER INSERT", "", record(columnsOf("NEW", key_))));
    }
    return triggers;
  }

 private:
  Sql trigger(std::string_view role, const Sql& event, const Sql& when, const Sql& body) const {
    return sql("CREATE TRIGGER {} {} ON {}{} BEGIN {}END",
               Sql::name(fmt::format("{}_{}{}", index_.prefix, role, number_)), event, table_, when,
               body);
  }

  /// For the watched columns it names each, which keeps SQLite from dropping one. A column that was
  /// dropped and added again would have lost its values, and left no trace of that in the schema.
  Sql changed(const Columns& columns) const {
    SqlList tests;
    for (const Column& column : columns) {
      const Sql name = Sql::name(column.name);
      tests.push_back(
          column.generated
              ? sql("OLD.{} IS OLD.{}", name, name)
              : sql("(OLD.{} IS NOT NEW.{} COLLATE BINARY OR typeof(OLD.{}) <> typeof(NEW.{}))",
                    name, name, name, name));
    }
    return joined(tests, " OR ");
  }

  Sql record(const SqlList& values, const Sql& source = {}) const {
    SqlList targets;
    for (std::size_t i = 0; i < values.size(); ++i) targets.push_back(valueColumn(i));
    return sql("INSERT INTO {} (watch, {}) SELECT {}, {}{}; ", changes_, targets,
               Sql::number(number_), values, source);
  }

  Sql recordEverythingIf(const SqlList& alternatives) const {
    if (alternatives.empty()) return {};
    return sql("INSERT INTO {} (watch) SELECT {} WHERE {}; ", changes_, Sql::number(kEverything),
               joined(alternatives, " OR "));
  }

  /// The conditions under which the columns will be stored with other values than those of NEW.
  SqlList doubtsAbout(const Columns& columns) const {
    SqlList doubts;
    for (const Column& column : columns) {
      if (column.generated) return {Sql("1")};
      if (column.notNull && column.hasDefault)
        doubts.push_back(sql("{} IS NULL", newValue(column)));
      if (mayBeDropped(column)) doubts.push_back(sql("{} IS {}", newValue(column), dropped()));
    }
    return doubts;
  }

  Sql recordNew(const Sql& onlyIf = {}) const {
    return sql("{}{}", record(columnsOf("NEW", key_), onlyIf),
               recordEverythingIf(doubtsAbout(key_)));
  }

  /// REPLACE deletes the rows in its way without a trigger, so they are looked for beforehand.
  Sql recordConflicts(const Sql& onlyOthers) const {
    if (!uniqueKeys_) return recordEverythingIf({Sql("1")});
    std::vector<UniqueKey> keys = *uniqueKeys_;
    const Columns& id = watch_.table->physicalId;
    if (isRowid(*watch_.table, id[0])) keys.push_back({id, {"BINARY"}});
    Sql body;
    for (const UniqueKey& key : keys) {
      SqlList conditions;
      SqlList standIns;
      for (std::size_t i = 0; const Column& column : key.columns) {
        const Sql name = Sql::name(column.name);
        conditions.push_back(
            sql("t.{} = {} COLLATE {}", name, newValue(column), Sql::name(key.collations[i++])));
        if (mayBeDropped(column)) standIns.push_back(sql("NULL AS {}", name));
      }
      const Sql conflict =
          sql(" FROM {} t WHERE {}{}", table_, conjunction(conditions), onlyOthers);
      SqlList values = columnsOf("t", key_);
      if (standIns.empty()) {
        body += record(values, conflict);
      } else {
        for (Sql& value : values) value = sql("(SELECT {}{})", value, conflict);
        body += record(values,
                       sql(" FROM (SELECT {}) t WHERE EXISTS (SELECT 1{})", standIns, conflict));
      }
      body += recordEverythingIf(doubtsAbout(key.columns));
    }
    return body;
  }

  /// A column that is named only for the sake of a unique index must not keep its owner from
  /// dropping the index and then the column. So wherever it is named, an outer query has a stand-in
  /// of the same name, which SQLite finds once the column is gone.
  bool mayBeDropped(const Column& column) const {
    return !contains(watch_.columns, column) && !contains(watch_.table->physicalId, column);
  }

  Sql newValue(const Column& column) const {
    const Sql name = Sql::name(column.name);
    if (!mayBeDropped(column)) return sql("NEW.{}", name);
    return sql("(SELECT (SELECT NEW.{}) FROM (SELECT {} AS {}) AS new)", name, dropped(), name);
  }

  static Sql dropped() { return "'wend: the column was dropped'"; }

  const WatchedIndex& index_;
  const Watch& watch_;
  std::int64_t number_;
  std::optional<std::vector<UniqueKey>> uniqueKeys_;
  Columns key_;
  Sql table_;
  Sql changes_;
};

class SqliteWatcher final : public Watcher {
 public:
  using Watcher::Watcher;

  /// There is one writer at a time.
  void isolate() override {}

  void install(const WatchedIndex& index, const std::vector<Watch>& watches) override {
    SqlList columns = {Sql("watch INTEGER")};
    for (const Watch& watch : watches) {
      if (watch.table->opaque) refuse(*watch.table, "is a view or a virtual table");
      while (columns.size() <= watch.keyColumns().size()) {
        columns.push_back(valueColumn(columns.size() - 1));
      }
    }
    const Sql changes = Sql::name(index.changeTable());
    run(sql("CREATE TABLE {} ({})", changes, columns));
    for (std::int64_t number = 0; const Watch& watch : watches) {
      const SqliteTriggers triggers(index, watch, number++,
                                    uniqueKeysOf(connection(), *watch.table));
      for (const Sql& statement : triggers.statements()) run(statement);
    }
    // It does nothing but mark a place in the schema; see fingerprint().
    run(sql("CREATE TRIGGER {} BEFORE UPDATE ON {} BEGIN SELECT 1; END",
            Sql::name(index.prefix + "_last"), changes));
  }

  void uninstall(const WatchedIndex& index) override {
    for (const List& row : connection().rows(
             {"SELECT name FROM sqlite_schema WHERE type = 'trigger' AND name GLOB ?1",
              {},
              {kTextType}},
             {index.prefix + "_*"})) {
      run(sql("DROP TRIGGER {}", Sql::name(row[0].as<std::string>())));
    }
    connection().run(dropTable(sqliteDialect(), index.changeTable()));
  }

  bool mayReinstall(const WatchedIndex& /*index*/) override { return true; }

  /// A table or a trigger that is made again from its own text differs only in its place: it comes
  /// after the table of changes, or after that table's trigger. VACUUM renumbers the schema's rows,
  /// but keeps the order among tables and among triggers.
  std::optional<std::string> fingerprint(const WatchedIndex& index,
                                         const std::vector<Watch>& watches) override {
    std::string text;
    SqlList tables;
    for (const Watch& watch : watches) {
      tables.push_back(Sql::value(watch.table->name.name));
      for (const DeclaredColumn& column : declaredColumns(connection(), watch.table->name.name)) {
        if (!contains(watch.columns, Column{column.name})) continue;
        text += fmt::format("{} {} {} {};", column.name, column.type, column.notNull,
                            column.defaultText.value_or(""));
      }
    }
    const Sql own = sql("name GLOB {}", Sql::value(index.prefix + "_*"));
    const Sql schema =
        sql("SELECT iif(type = 'table' AND NOT {}, name, sql) FROM sqlite_schema WHERE {} OR "
            "(type = 'table' OR sql GLOB 'CREATE UNIQUE *') AND tbl_name COLLATE NOCASE IN ({}) "
            "ORDER BY type, iif(type = 'index', name, rowid)",
            own, own, tables);
    for (const List& row : connection().keptRows(schema.render(sqliteDialect(), {kTextType}))) {
      text += row[0].as<std::string>() + ';';
    }
    return text;
  }

  /// There is one writer, and it takes the next rowid, so only the last gap is ever filled.
  std::vector<std::int64_t> unseen(const WatchedIndex& index, const LogCursor& cursor,
                                   std::size_t most) override {
    const Sql query =
        sql("SELECT rowid FROM {} WHERE rowid >= {} LIMIT {}", Sql::name(index.changeTable()),
            Sql::value(cursor.gaps().back().first), Sql::value(most));
    std::vector<std::int64_t> numbers;
    connection().run(query.render(sqliteDialect(), {ColumnType::Integer}), {},
                     [&](const List& row) { numbers.push_back(row[0].as<std::int64_t>()); });
    return numbers;
  }

  bool scansForUnseen() const override { return false; }

  Sql rowsNumbered(const WatchedIndex& index,
                   std::span<const std::int64_t> numbers) const override {
    return sql("(SELECT * FROM {} WHERE rowid >= {})", Sql::name(index.changeTable()),
               Sql::value(numbers.front()));
  }

  Sql recordedKeys(const Sql& rows, const Watch& watch, std::int64_t number, const Columns& columns,
                   std::size_t first) const override {
    SqlList values;
    while (values.size() < columns.size()) values.push_back(valueColumn(first + values.size()));
    Sql keys =
        sql("SELECT DISTINCT {} FROM {} WHERE watch = {}", values, rows, Sql::number(number));
    for (const Column& column : columns) {
      if (!isRowid(*watch.table, column)) continue;
      keys +=
          sql(" UNION SELECT {} FROM {} t WHERE t.{} > (SELECT min(value0) FROM {} WHERE "
              "watch = {})",
              columnsOf("t", columns), Sql::name(watch.table->name.name), Sql::name(column.name),
              rows, rowidsAboveCode(number));
    }
    return keys;
  }

  std::optional<std::string> version1Fingerprint(const WatchedIndex& index,
                                                 const std::vector<Watch>& watches) override {
    std::vector<std::string> parts;
    const List pattern = {index.prefix + "_*"};
    connection().run({"SELECT tbl_name, sql, name GLOB ?1 FROM sqlite_schema "
                      "WHERE name GLOB ?1 OR type = 'table' OR sql GLOB 'CREATE UNIQUE *'",
                      {},
                      {kTextType, kTextType, ColumnType::Boolean}},
                     pattern, [&](const List& row) {
                       const auto watched = [&](const Watch& watch) {
                         return equalsIgnoringCase(watch.table->name.name,
                                                   row[0].as<std::string>());
                       };
                       if (row[2].as<bool>() || anyOf(watches, watched)) {
                         parts.push_back(row[1].as<std::string>());
                       }
                     });
    std::ranges::sort(parts);
    return join(parts, ";");
  }

  /// Its triggers ran AFTER the write, it did not notice a table that was made again, and it took a
  /// blob in a key for null.
  bool version1Suffices(const WatchedIndex& index, const std::vector<Watch>& watches) override {
    return allOf(watches, [&](const Watch& watch) {
      const std::string& table = watch.table->name.name;
      Sql doubts =
          sql("SELECT 1 FROM sqlite_schema WHERE tbl_name = {} COLLATE NOCASE AND CASE type "
              "WHEN 'table' THEN rowid > (SELECT rowid FROM sqlite_schema WHERE name = {}) "
              "WHEN 'trigger' THEN name NOT GLOB 'wend_path_*' "
              "AND (sql LIKE '%raise%' OR sql LIKE '%fail%') END",
              Sql::value(table), Sql::value(index.changeTable()));
      for (const Column& column : watch.keyColumns()) {
        if (isRowid(*watch.table, column)) continue;
        // Blobs sort last, so an index on the column finds them at once.
        doubts += sql(" UNION ALL SELECT 1 FROM {} WHERE {} >= x''", Sql::name(table),
                      Sql::name(column.name));
      }
      return connection().keptRows(sql("{} LIMIT 1", doubts).render(sqliteDialect())).empty();
    });
  }
};

}  // namespace

std::unique_ptr<Watcher> sqliteWatcher(Connection& connection) {
  return std::make_unique<SqliteWatcher>(connection);
}

}  // namespace wend
