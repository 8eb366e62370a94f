#include "codegen/schema_sql.hpp"
#include "core/strings.hpp"
#include "core/utility.hpp"
#include "runtime/index/watch/watcher.hpp"

namespace wend {
namespace {

constexpr ColumnType kText = ColumnType::Text;

Sql valueColumn(std::size_t place) {
  return sql("value{}", Sql::number(static_cast<std::int64_t>(place)));
}

SqlList columnsOf(const Sql& row, const Columns& columns) {
  return sqliteDialect().readAll(refsTo(row, columns));
}

Sql changed(const Columns& columns) {
  SqlList tests;
  for (const Column& column : columns) {
    const Sql name = Sql::name(column.name);
    tests.push_back(sql("(OLD.{} IS NOT NEW.{} COLLATE BINARY OR typeof(OLD.{}) <> typeof(NEW.{}))",
                        name, name, name, name));
  }
  return joined(tests, " OR ");
}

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
    run(sql("CREATE TABLE {} ({})", Sql::name(index.changeTable()), columns));
    for (std::int64_t number = 0; const Watch& watch : watches) installOn(index, watch, number++);
  }

  void uninstall(const WatchedIndex& index) override {
    for (const List& row : connection().rows(
             {"SELECT name FROM sqlite_schema WHERE type = 'trigger' AND name GLOB ?1",
              {},
              {kText}},
             {index.prefix + "_*"})) {
      run(sql("DROP TRIGGER {}", Sql::name(row[0].as<std::string>())));
    }
    connection().run(dropTable(sqliteDialect(), index.changeTable()));
  }

  std::optional<std::string> fingerprint(const WatchedIndex& index,
                                         const std::vector<Watch>& watches) override {
    std::vector<std::string> parts;
    const List pattern = {index.prefix + "_*"};
    connection().run({"SELECT tbl_name, sql, name GLOB ?1 FROM sqlite_schema "
                      "WHERE name GLOB ?1 OR type = 'table' OR sql GLOB 'CREATE UNIQUE *'",
                      {},
                      {kText, kText, ColumnType::Boolean}},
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

  Sql recorded(std::size_t place, const Column& /*column*/) const override {
    return valueColumn(place);
  }

 private:
  void installOn(const WatchedIndex& index, const Watch& watch, std::int64_t number) {
    const Sql table = Sql::name(watch.table->name.name);
    const Columns key = watch.keyColumns();
    SqlList targets = {Sql("watch")};
    for (std::size_t i = 0; i < key.size(); ++i) targets.push_back(valueColumn(i));
    const auto record = [&](const Sql& row, const Sql& source) {
      return sql("INSERT INTO {} ({}) SELECT {}, {}{}; ", Sql::name(index.changeTable()), targets,
                 Sql::number(number), columnsOf(row, key), source);
    };
    const auto trigger = [&](std::string_view role, const Sql& event, const Sql& when,
                             const Sql& body) {
      run(sql("CREATE TRIGGER {} {} ON {}{} BEGIN {}END",
              Sql::name(fmt::format("{}_{}{}", index.prefix, role, number)), event, table, when,
              body));
    };
    trigger("insert", "AFTER INSERT", "", record("NEW", ""));
    trigger("delete", "AFTER DELETE", "", record("OLD", ""));
    trigger("update", "AFTER UPDATE", sql(" WHEN {}", changed(watch.columns)),
            sql("{}{}", record("OLD", ""), record("NEW", "")));

    // REPLACE deletes the rows in its way without a trigger, so they are looked for beforehand.
    const std::optional<SqlList> conflicts = conflictsOf(*watch.table);
    const auto recordConflicts = [&](const Sql& others) {
      if (!conflicts) {
        return sql("INSERT INTO {} (watch) VALUES ({}); ", Sql::name(index.changeTable()),
                   Sql::number(kEverything));
      }
      Sql body;
      for (const Sql& conflict : *conflicts) {
        body += record("t", sql(" FROM {} t WHERE {}{}", table, conflict, others));
      }
      return body;
    };
    const Columns& id = watch.table->physicalId;
    trigger("replace", "BEFORE INSERT", "", recordConflicts(""));
    trigger("displace", "BEFORE UPDATE", "",
            recordConflicts(
                sql(" AND NOT ({})", pairwiseEqual(columnsOf("t", id), columnsOf("OLD", id)))));
  }

  /// For each unique key, the condition that the row `t` shares it with the new one. Nothing if
  /// that cannot be said of some key.
  std::optional<SqlList> conflictsOf(const TableInfo& table) {
    if (table.physicalId.empty()) return std::nullopt;
    std::map<std::string, SqlList> keys;
    keys[{}] = {
        pairwiseEqual(columnsOf("t", table.physicalId), columnsOf("NEW", table.physicalId))};
    for (const List& row : connection().rows(
             {"SELECT l.name, i.name, i.coll, l.partial FROM pragma_index_list(?1) l, "
              "pragma_index_xinfo(l.name) i WHERE l.\"unique\" AND i.key",
              {},
              {kText, kText, kText, ColumnType::Boolean}},
             {table.name.name})) {
      if (row[1].isNull() || row[3].as<bool>()) return std::nullopt;
      const Sql column = Sql::name(row[1].as<std::string>());
      keys[row[0].as<std::string>()].push_back(
          sql("t.{} = NEW.{} COLLATE {}", column, column, Sql::name(row[2].as<std::string>())));
    }
    SqlList conflicts;
    for (const auto& entry : keys) conflicts.push_back(conjunction(entry.second));
    return conflicts;
  }
};

}  // namespace

std::unique_ptr<Watcher> sqliteWatcher(Connection& connection) {
  return std::make_unique<SqliteWatcher>(connection);
}

}  // namespace wend
