#include "runtime/index/watch/change_log.hpp"

#include "codegen/element_sql.hpp"
#include "core/utility.hpp"
#include "runtime/index/watch/fingerprint.hpp"
#include "runtime/store/elements.hpp"
#include "wend/text.hpp"

namespace wend {
namespace {

/// Whether the pointer's values are spelt as the node table spells them, so that a look-up of a
/// recorded value finds the node that the join does.
bool spellsItsNode(const Watch::Pointer& pointer, const KeyRules& keys) {
  for (std::size_t i = 0; i < pointer.referenced.size(); ++i) {
    if (!keys.match(pointer.columns[i], pointer.referenced[i]).sameSpelling) return false;
  }
  return true;
}

void addNodes(Context& context, const Watch::Pointer& pointer, const List& values,
              std::vector<ElementRef>& nodes) {
  if (pointer.referenced.empty()) {
    for (const Value& key : values) nodes.push_back({pointer.nodeTable, key});
    return;
  }
  // If the node has gone or changed since, its own table has recorded that.
  const ElementTable& table = context.graph.nodeTables[pointer.nodeTable];
  Lookup(context, nodeQuery(context.dialect(), context.graph, table, pointer.referenced))
      .find(values, [&](std::size_t /*value*/, std::span<Value> row) {
        nodes.push_back({pointer.nodeTable, takeKey(table.key.size(), row)});
      });
}

/// Version 1 read a key by the column's own type, and compared it in ways that ignored collations.
bool readsAsInVersion1(const Columns& key, const TableInfo& table) {
  return allOf(key, [&](const Column& column) {
    const auto described = std::ranges::find(table.columns, column);
    const bool lenient = column.collation.folds || (column.strict && column.lenient);
    return !lenient && (described == table.columns.end() || described->type == column.type);
  });
}

}  // namespace

Notice otherSettingsNotice(const WatchedIndex& index) {
  return {fmt::format("it was built with {}, and its columns read differently in this session",
                      Fingerprint::parse(index.fingerprint).settings),
          {},
          "connect with the same settings, or run REFRESH PATH INDEX " + quoteName(index.name)};
}

ChangeLog::ChangeLog(Connection& connection, const Graph& graph, const IndexRule& rule)
    : connection_(connection),
      graph_(graph),
      watcher_(Watcher::of(connection)),
      watches_(watchesOf(graph, rule)) {}

void ChangeLog::watch(const WatchedIndex& index) {
  for (const Watch& watch : watches_) {
    const auto isStored = [&](const Column& id) { return contains(watch.table->columns, id); };
    if (allOf(watch.idColumns, isStored)) continue;
    Watcher::refuse(*watch.table,
                    "has no key, so that VACUUM may change the ids that the index reads",
                    "give the table a KEY");
  }
  watcher_->install(index, watches_);
  // No lock keeps a type from being altered during the build, so the rules are noted before it.
  readingRules();
}

const ReadingRules& ChangeLog::readingRules() {
  if (!readingRules_) readingRules_ = watcher_->readingRules(watches_);
  return *readingRules_;
}

std::optional<Fingerprint> ChangeLog::fingerprint(const WatchedIndex& index, int version) {
  const std::optional<std::string> tables = version == 1
                                                ? watcher_->version1Fingerprint(index, watches_)
                                                : watcher_->fingerprint(index, watches_);
  if (!tables) return std::nullopt;
  if (version == 1) return Fingerprint{.version = 1, .digest = version1DigestOf(*tables, graph_)};
  return Fingerprint{.digest = digestOf(*tables + readingRules().types, graph_, watches_),
                     .settings = readingRules().settings};
}

bool ChangeLog::version1Suffices(const WatchedIndex& index) {
  const auto hasPlainKey = [](const ElementTable& nodes) {
    return nodes.implicit() || readsAsInVersion1(nodes.key, *nodes.info);
  };
  const auto hasPlainEnds = [&](const Watch& watch) {
    return watch.idColumns.empty() && readsAsInVersion1(watch.keyColumns(), *watch.table) &&
           allOf(watch.pointers, [&](const Watch::Pointer& pointer) {
             return spellsItsNode(pointer, connection_.dialect().keys());
           });
  };
  return allOf(graph_.nodeTables, hasPlainKey) && allOf(watches_, hasPlainEnds) &&
         readingRules().types.empty() && readingRules().settings.empty() &&
         watcher_->version1Suffices(index, watches_);
}

/// The table may have had no rows when its statistics were taken, and may have millions now.
SqlStatement ChangeLog::onLog(const Sql& query, std::vector<ColumnType> columns) const {
  SqlStatement statement = query.render(connection_.dialect(), std::move(columns));
  statement.byIndex = true;
  return statement;
}

bool ChangeLog::isEmpty(const WatchedIndex& index) {
  return connection_
      .keptRows(onLog(sql("SELECT 1 FROM {} LIMIT 1", Sql::name(index.changeTable()))))
      .empty();
}

Tracking ChangeLog::tracking(const WatchedIndex& index) {
  const Fingerprint stored = Fingerprint::parse(index.fingerprint);
  const std::optional<Fingerprint> now = fingerprint(index, stored.version);
  if (!now) return Tracking::Unreadable;
  if (now->digest != stored.digest || (stored.version == 1 && !version1Suffices(index))) {
    return Tracking::Broken;
  }
  return now->settings == stored.settings ? Tracking::Tracked : Tracking::OtherSettings;
}

bool ChangeLog::needsNewTriggers(const WatchedIndex& index) {
  return Fingerprint::parse(index.fingerprint).version == 1 && watcher_->mayReinstall(index);
}

std::optional<std::string> ChangeLog::numbering(const WatchedIndex& index) {
  const std::optional<std::string> history = connection_.history();
  return history ? std::optional(*history + ' ' + watcher_->numbering(index)) : std::nullopt;
}

std::optional<std::vector<std::int64_t>> ChangeLog::unseen(const WatchedIndex& index,
                                                           const LogCursor& cursor,
                                                           std::size_t most) {
  std::vector<std::int64_t> numbers = watcher_->unseen(index, cursor, most + 1);
  if (numbers.size() > most) return std::nullopt;
  std::ranges::sort(numbers);
  return numbers;
}

std::optional<std::vector<ElementRef>> ChangeLog::touchedNodes(
    const WatchedIndex& index, Context& context, std::size_t most,
    std::span<const std::int64_t> unseen) {
  const Sql recorded =
      unseen.empty() ? Sql::name(index.changeTable()) : watcher_->rowsNumbered(index, unseen);
  const Sql everything =
      sql("SELECT 1 FROM {} WHERE watch = {} LIMIT 1", recorded, Sql::number(kEverything));
  if (!connection_.rows(onLog(everything)).empty()) return std::nullopt;
  std::vector<ElementRef> nodes;
  for (std::int64_t number = 0; const Watch& watch : watches_) {
    for (std::size_t first = 0; const Watch::Pointer& pointer : watch.pointers) {
      std::vector<List> rows = connection_.rows(
          onLog(sql("{} LIMIT {}",
                    watcher_->recordedKeys(recorded, watch, number, pointer.columns, first),
                    Sql::value(most + 1)),
                typesOf(pointer.columns)));
      first += pointer.columns.size();
      if (rows.empty()) continue;
      if (rows.size() > most || !spellsItsNode(pointer, connection_.dialect().keys())) {
        return std::nullopt;
      }
      DistinctValues values;
      for (List& row : rows) {
        if (!contains(row, Value())) values.add(packKey(row));
      }
      addNodes(context, pointer, values.values(), nodes);
    }
    ++number;
  }
  return nodes;
}

std::string ChangeLog::settle(const WatchedIndex& index) {
  connection_.run(
      sql("DELETE FROM {}", Sql::name(index.changeTable())).render(connection_.dialect()));
  const int version = index.fingerprint.empty() ? Fingerprint::kVersion
                                                : Fingerprint::parse(index.fingerprint).version;
  return fingerprint(index, version).value_or(Fingerprint()).text();
}

}  // namespace wend
