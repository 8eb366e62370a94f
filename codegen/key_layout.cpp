#include "codegen/key_layout.hpp"

#include "codegen/keyed_query.hpp"
#include "core/utility.hpp"

namespace wend {

template <class Tables>
KeyLayout::KeyLayout(const Tables& tables) : hasTableColumn_(tables.size() != 1) {
  if (hasTableColumn_) types_.push_back(ColumnType::Integer);
  for (const ElementTable& table : tables) {
    std::vector<std::size_t>& places = places_.emplace_back();
    for (const Column& column : table.locator) {
      const ColumnType type = column.strict ? column.type : ColumnType::Untyped;
      std::size_t place = hasTableColumn_ ? 1 : 0;
      while (place < size() && (types_[place] != type || contains(places, place))) ++place;
      if (place == size()) types_.push_back(type);
      places.push_back(place);
    }
  }
}

KeyLayout KeyLayout::ofNodes(const Graph& graph) { return KeyLayout(graph.nodeTables); }
KeyLayout KeyLayout::ofEdges(const Graph& graph) { return KeyLayout(graph.edgeTables); }

SqlList KeyLayout::names(const Sql& prefix) const {
  SqlList names;
  for (std::int64_t i = 0; i < std::ssize(types_); ++i) {
    names.push_back(size() == 1 ? prefix : sql("{}_{}", prefix, Sql::number(i)));
  }
  return names;
}

SqlList KeyLayout::definitions(const Sql& prefix, const Dialect& dialect) const {
  SqlList columns = names(prefix);
  for (std::size_t i = 0; i < size(); ++i) columns[i] += sql(" {}", dialect.typeName(types_[i]));
  return columns;
}

ColumnRefs KeyLayout::refs(const Sql& alias, const Sql& prefix, const Dialect& dialect) const {
  ColumnRefs refs;
  for (const Sql& name : qualified(alias, names(prefix))) {
    const ColumnType type = types_[refs.size()];
    refs.push_back({name, {{}, type, dialect.typeName(type).render(dialect).text}});
  }
  return refs;
}

SqlList KeyLayout::arguments(std::size_t first) const {
  SqlList all;
  for (std::size_t i = 0; i < size(); ++i) all.push_back(Sql::argument(first + i, types_[i]));
  return all;
}

SqlList KeyLayout::fill(TableId table, const SqlList& key) const {
  SqlList columns;
  for (const ColumnType type : types_) {
    columns.push_back(type == ColumnType::Text ? Sql("''") : Sql("0"));
  }
  if (hasTableColumn_) columns[0] = Sql::number(table);
  for (std::size_t i = 0; i < key.size(); ++i) columns[places_[table][i]] = key[i];
  return columns;
}

SqlList KeyLayout::match(TableId table, const ColumnRefs& key, const SqlList& columns,
                         const Dialect& dialect) const {
  SqlList conditions;
  const Sql ofTable = sql("{} = {}", columns[0], Sql::number(table));
  for (std::size_t i = 0; i < key.size(); ++i) {
    const Sql& part = columns[places_[table][i]];
    // Another table's key must not reach the cast to this one's type.
    conditions.push_back(dialect.keys().equalsKey(
        key[i], hasTableColumn_ ? sql("(CASE WHEN {} THEN {} END)", ofTable, part) : part));
  }
  return conditions;
}

ColumnRefs KeyLayout::keyOf(TableId table, const ColumnRefs& columns, SqlList& conditions) const {
  const SqlList blanks = fill(table, {});
  for (std::size_t i = 0; i < size(); ++i) {
    if (!contains(places_[table], i))
      conditions.push_back(sql("{} = {}", columns[i].text, blanks[i]));
  }
  ColumnRefs key;
  for (const std::size_t place : places_[table]) key.push_back(columns[place]);
  return key;
}

Value KeyLayout::pack(const ElementRef& element) const {
  if (size() == 1) return element.key;
  return encode(element);
}

List KeyLayout::encode(const ElementRef& element) const {
  List columns;
  for (const ColumnType type : types_) {
    columns.push_back(type == ColumnType::Text ? Value("") : Value(0));
  }
  if (hasTableColumn_) columns[0] = element.table;
  const std::vector<std::size_t>& places = places_[element.table];
  const auto key = unpackKey(element.key, places.size());
  for (std::size_t i = 0; i < key.size(); ++i) columns[places[i]] = key[i];
  return columns;
}

ElementRef KeyLayout::decode(std::span<const Value> columns) const {
  const TableId table = hasTableColumn_ ? columns[0].as<TableId>() : TableId{0};
  const std::vector<std::size_t>& places = places_[table];
  if (places.size() == 1) return {table, columns[places[0]]};
  List key;
  for (const std::size_t place : places) key.push_back(columns[place]);
  return {table, std::move(key)};
}

}  // namespace wend
