#include "runtime/index/watch/change_log.hpp"

#include "codegen/element_sql.hpp"
#include "runtime/store/elements.hpp"
#include "wend/text.hpp"

namespace wend {
namespace {

/// Fowler, Noll and Vo's hash, which unlike the standard library's stays the same for ever.
class Digest {
 public:
  void add(std::string_view text) {
    constexpr std::uint64_t kPrime = 0x100000001b3;
    for (const char c : text) value_ = (value_ ^ static_cast<unsigned char>(c)) * kPrime;
    value_ *= kPrime;
  }
  void add(const Columns& columns) {
    for (const Column& column : columns) add(column.name);
    add(";");
  }
  void add(const ElementTable& table) {
    add(table.implicit() ? "" : table.info->name.toString());
    for (const std::string& label : table.shape->labels) add(label);
    add(table.key);
    for (const std::string& property : table.shape->properties) add(property);
    add(table.properties);
    add(table.dynamicLabel.value_or(Column()).name);
    add(table.dynamicProperties.value_or(Column()).name);
  }

  std::string text() const { return fmt::format("{:016x}", value_); }

 private:
  std::uint64_t value_ = 0xcbf29ce484222325;
};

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

}  // namespace

Notice otherSettingsNotice(const WatchedIndex& index) {
  return {"it was built under other session settings, by which its columns read differently",
          {},
          "connect with the same settings, or run REFRESH PATH INDEX " + quoteName(index.name)};
}

bool ChangeLog::needsNewTriggers(const WatchedIndex& index) {
  return freshness(index) == Freshness::Broken;
}

ChangeLog::ChangeLog(Connection& connection, const Graph& graph, const IndexRule& rule)
    : connection_(connection),
      graph_(graph),
      watcher_(Watcher::of(connection)),
      watches_(watchesOf(graph, rule)) {}

std::optional<std::string> ChangeLog::fingerprint(const WatchedIndex& index) {
  const std::optional<std::string> tables = watcher_->fingerprint(index, watches_);
  if (!tables) return std::nullopt;
  Digest digest;
  digest.add(*tables);
  for (const ElementTable& nodes : graph_.nodeTables) digest.add(nodes);
  for (const EdgeTable& edges : graph_.edgeTables) {
    digest.add(edges);
    for (const EdgeEnd* end : {&edges.source, &edges.destination}) {
      digest.add(end->columns);
      digest.add(std::to_string(end->nodeTable));
      digest.add(end->referenced);
    }
  }
  return digest.text();
}

bool ChangeLog::any(const WatchedIndex& index, const Sql& condition) {
  SqlStatement statement =
      sql("SELECT 1 FROM {} WHERE {} LIMIT 1", Sql::name(index.changeTable()), condition)
          .render(connection_.dialect());
  statement.byIndex = true;
  return !connection_.keptRows(statement).empty();
}

Freshness ChangeLog::freshness(const WatchedIndex& index) {
  const std::optional<std::string> now = fingerprint(index);
  if (!now) return Freshness::Unreadable;
  if (now != index.fingerprint) return Freshness::Broken;
  return any(index, "TRUE") ? Freshness::Changed : Freshness::Fresh;
}

std::optional<std::vector<ElementRef>> ChangeLog::touchedNodes(const WatchedIndex& index,
                                                               Context& context, std::size_t most) {
  if (any(index, sql("watch = {}", Sql::number(kEverything)))) return std::nullopt;
  std::vector<ElementRef> nodes;
  for (std::int64_t number = 0; const Watch& watch : watches_) {
    for (std::size_t place = 0; const Watch::Pointer& pointer : watch.pointers) {
      SqlList columns;
      for (const Column& column : pointer.columns) {
        columns.push_back(watcher_->recorded(place++, column));
      }
      std::vector<List> rows = connection_.rows(
          sql("SELECT DISTINCT {} FROM {} WHERE watch = {} LIMIT {}", columns,
              Sql::name(index.changeTable()), Sql::number(number), Sql::value(most + 1))
              .render(connection_.dialect(), typesOf(pointer.columns)));
      if (rows.size() > most) return std::nullopt;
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
  return fingerprint(index).value_or("");
}

}  // namespace wend
