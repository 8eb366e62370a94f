#include "codegen/property_index_sql.hpp"

#include <cmath>

#include "codegen/keyed_query.hpp"
#include "codegen/schema_sql.hpp"
#include "core/compare.hpp"
#include "core/stored.hpp"
#include "core/strings.hpp"

namespace wend {
namespace {

ColumnRef refTo(const Sql& alias, const Column& column) {
  return alias.empty() ? bare(column) : refsTo(alias, {column})[0];
}

}  // namespace

std::optional<ColumnRef> indexedProperty(const Dialect& dialect, const ElementTable& table,
                                         const std::string& property, const Sql& alias) {
  if (table.implicit()) return std::nullopt;
  if (const Column* column = table.column(property)) return refTo(alias, *column);
  if (!table.dynamicProperties) return std::nullopt;
  return dialect.indexedMember(refTo(alias, *table.dynamicProperties), property);
}

SqlList indexedRows(const Dialect& dialect, const ElementTable& table, const std::string& label,
                    const Sql& alias) {
  if (table.alwaysHas(label) || !table.dynamicLabel) return {};
  const Sql text = sql("CAST({} AS text)", refTo(alias, *table.dynamicLabel).text);
  const bool isArray = table.dynamicLabel->strict && table.dynamicLabel->sqlType.starts_with('_');
  if (isArray)
    return {
        sql("{} = ANY({})", Sql::literal(label, dialect), refTo(alias, *table.dynamicLabel).text)};
  // One term, since a planner may fail to see that an OR implies itself.
  return {sql("(CASE WHEN {} = {} THEN 1 ELSE {} END > 0)", text, Sql::literal(label, dialect),
              dialect.positionOf(Sql::literal(toJson(label), dialect), text))};
}

List memberKeys(const Dialect& dialect, const Value& value) {
  const bool asSql = dialect.traits().dynamicTypes;
  const auto keyOf = [&](const Value& one) {
    const Value stored = toStored(one);
    return asSql && stored.type() == ValueType::Map ? Value(toJson(stored)) : stored;
  };
  if (const auto integer = exactInteger(value)) {
    // Zero and large numbers are stored in one way as integers, and may be in another as floats.
    const double real = *integer == 0 ? -0.0 : static_cast<double>(*integer);
    if (toStored(real).isNumber() || Value(real) != value) return {*integer};
    return {*integer, keyOf(real)};
  }
  const auto* text = value.getIf<std::string>();
  if (text != nullptr && validUtf8Length(*text) != text->size()) return {};
  const ValueType type = value.type();
  // SQLite may misread the last digit of a fraction, and lists and points hold numbers as text.
  const bool exact = type == ValueType::Boolean || type == ValueType::String ||
                     type == ValueType::Temporal || type == ValueType::Duration ||
                     (type == ValueType::Float && !asSql);
  return exact ? List{keyOf(value)} : List();
}

SqlStatement createPropertyIndex(const Dialect& dialect, const ElementTable& table,
                                 const PropertyIndex& index,
                                 const std::vector<std::string>& properties) {
  SqlList parts;
  for (const std::string& property : properties) {
    parts.push_back(indexedProperty(dialect, table, property, {}).value().text);
  }
  Sql text = sql("CREATE {}INDEX {} ON {} ({})", index.unique ? Sql("UNIQUE ") : Sql(),
                 Sql::name(index.sqlName), Sql::name(table.info->name), parts);
  for (const Sql& condition : indexedRows(dialect, table, index.label, {}))
    text += sql(" WHERE {}", condition);
  return text.render(dialect);
}

SqlStatement dropPropertyIndex(const Dialect& dialect, const TableName& index) {
  return sql("DROP INDEX IF EXISTS {}", Sql::name(index)).render(dialect);
}

IndexRegistrySql::IndexRegistrySql(const Dialect& dialect) {
  constexpr ColumnType kText = ColumnType::Text;
  const std::string table(kTable);
  const Columns columns = {{"sql_name", kText},
                           {"sql_schema", kText},
                           {"format", ColumnType::Integer},
                           {"graph", kText},
                           {"alias", kText},
                           {"name", kText},
                           {"is_unique", ColumnType::Boolean},
                           {"on_edges", ColumnType::Boolean},
                           {"label", kText},
                           {"properties", kText}};
  SqlList names;
  for (const Column& column : columns) names.push_back(Sql::name(column.name));
  create = createTable(dialect, table, columns, columns[0]);
  list = sql("SELECT {} FROM {} ORDER BY name", names, Sql::name(table))
             .render(dialect, typesOf(columns));
  add = insertRow(dialect, table, typesOf(columns));
  remove = sql("DELETE FROM {} WHERE sql_name = {}", Sql::name(table), Sql::argument(0, kText))
               .render(dialect);
}

}  // namespace wend
