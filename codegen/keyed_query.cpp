#include "codegen/keyed_query.hpp"

#include <array>

#include "core/utility.hpp"

namespace wend {
namespace {

/// A row for each key: its place, and then its parts.
Sql numberedKeys(std::size_t width) {
  SqlList keys;
  for (std::size_t i = 0; i < KeyedQuery::kBatchSize; ++i) {
    SqlList row = {Sql::number(std::ssize(keys))};
    for (std::size_t j = 0; j < width; ++j) {
      row.push_back(Sql::argument(i * width + j, ColumnType::Untyped));
    }
    keys.push_back(sql("({})", row));
  }
  // The LIMIT keeps SQLite from copying the join into each of the rows.
  return sql("(SELECT * FROM (VALUES {}) LIMIT {}) k", keys, Sql::number(std::ssize(keys)));
}

/// SQLite allows a compound select 500 terms.
Sql unionOf(const SqlList& selects) {
  constexpr std::size_t kMostTerms = 256;
  if (selects.size() <= kMostTerms) return joined(selects, " UNION ");
  const auto middle = selects.begin() + std::ssize(selects) / 2;
  return sql("SELECT * FROM ({}) a UNION SELECT * FROM ({}) b", unionOf({selects.begin(), middle}),
             unionOf({middle, selects.end()}));
}

}  // namespace

KeyedQuery keyedQuery(const Dialect& dialect, const std::vector<KeyedSelect>& parts,
                      const std::vector<ColumnType>& columns, bool indexed) {
  const bool byArray = dialect.traits().probesByArray;
  SqlList probes;
  SqlList scans;
  for (const KeyedSelect& part : parts) {
    Select scan = part.select;
    append(scan.columns, dialect.readAll(part.key));
    scans.push_back(scan.toSql());
    Select probe = byArray ? scan : part.select;
    if (!part.narrowingSuffices)
      probe.where.insert(probe.where.begin(), dialect.keys().amongKeys(part.key));
    if (part.opaque && part.key.size() > 1)
      append(probe.where, dialect.keys().amongPartsOfKeys(part.key));
    append(probe.where, part.narrowing);
    probes.push_back(probe.toSql());
  }
  KeyedQuery query{.indexed = indexed};
  for (const ColumnRef& part : parts.front().key) query.key.push_back(part.column);
  std::vector<ColumnType> withKey = columns;
  append(withKey, typesOf(query.key));
  query.scan = unionOf(scans).render(dialect, withKey);
  if (query.key.empty()) return query;
  query.probe = unionOf(probes).render(dialect, byArray ? withKey : columns);
  query.probe.byIndex = indexed && !anyOf(parts, [](const auto& part) { return part.opaque; });
  return query;
}

void addBatch(KeyedQuery& query, const Dialect& dialect, const KeyedSelect& part) {
  constexpr std::size_t kWidest = 2;
  const std::size_t width = part.key.size();
  if (dialect.traits().probesByArray || !query.indexed || part.opaque || width == 0 ||
      width > kWidest) {
    return;
  }
  static const std::array<Sql, kWidest> kKeysByWidth = {numberedKeys(1), numberedKeys(2)};
  Select select = part.select;
  select.columns.emplace_back("k.column1");
  select.from.insert(select.from.begin(), kKeysByWidth[width - 1]);
  for (std::int64_t i = 0; const ColumnRef& column : part.key) {
    select.where.insert(select.where.begin() + i,
                        dialect.keys().equalsKey(column, sql("k.column{}", Sql::number(i + 2))));
    ++i;
  }
  query.batch = select.toSql().render(dialect, query.probe.columns);
  query.batch->columns.push_back(ColumnType::Integer);
}

std::vector<ColumnType> typesOf(const Columns& columns) {
  std::vector<ColumnType> types;
  for (const Column& column : columns) types.push_back(column.type);
  return types;
}

Value packKey(std::span<Value> parts) {
  if (parts.size() != 1) return List(parts.begin(), parts.end());
  // A list or a map that was moved from could not be read again.
  if (parts.front().type() >= ValueType::List) return parts.front();
  return std::move(parts.front());
}

std::span<const Value> unpackKey(const Value& key, std::size_t columns) {
  if (columns == 1) return {&key, 1};
  const auto* parts = key.getIf<List>();
  return parts != nullptr && parts->size() == columns ? std::span(*parts)
                                                      : std::span<const Value>();
}

}  // namespace wend
