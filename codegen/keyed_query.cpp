#include "codegen/keyed_query.hpp"

#include "core/utility.hpp"

namespace wend {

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
    probe.where.insert(probe.where.begin(), dialect.amongKeys(part.key));
    probes.push_back(probe.toSql());
  }
  KeyedQuery query{.indexed = indexed};
  for (const ColumnRef& part : parts.front().key) query.key.push_back(part.column);
  std::vector<ColumnType> withKey = columns;
  append(withKey, typesOf(query.key));
  query.scan = joined(scans, " UNION ").render(dialect, withKey);
  if (query.key.empty()) return query;
  query.probe = joined(probes, " UNION ").render(dialect, byArray ? withKey : columns);
  query.probe.byIndex = indexed && !anyOf(parts, [](const auto& part) { return part.opaque; });
  return query;
}

std::vector<ColumnType> typesOf(const Columns& columns) {
  std::vector<ColumnType> types;
  for (const Column& column : columns) types.push_back(column.type);
  return types;
}

Value packKey(std::span<Value> parts) {
  if (parts.size() == 1) return std::move(parts.front());
  return List(std::make_move_iterator(parts.begin()), std::make_move_iterator(parts.end()));
}

std::span<const Value> unpackKey(const Value& key, std::size_t columns) {
  if (columns == 1) return {&key, 1};
  const auto* parts = key.getIf<List>();
  return parts != nullptr && parts->size() == columns ? std::span(*parts)
                                                      : std::span<const Value>();
}

}  // namespace wend
