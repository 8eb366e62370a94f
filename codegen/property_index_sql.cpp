#include "codegen/property_index_sql.hpp"

#include <fmt/core.h>
#include <cmath>
#include <set>

#include "codegen/keyed_query.hpp"
#include "codegen/schema_sql.hpp"
#include "core/compare.hpp"
#include "core/stored.hpp"
#include "core/strings.hpp"
#include "core/utility.hpp"

namespace wend {
namespace {

ColumnRef refTo(const Sql& alias, const Column& column) {
  return alias.empty() ? bare(column) : refsTo(alias, {column})[0];
}

Sql holdsText(const Dialect& dialect, const Sql& text, std::string_view part) {
  return sql("{} > 0", dialect.positionOf(Sql::literal(part, dialect), text));
}

/// The \u escape with which a character begins in JSON, in lower case.
std::string escapeOf(std::string_view character) {
  const auto first = static_cast<unsigned char>(character.front());
  unsigned code = character.size() == 1 ? first : first & (0xffU >> (character.size() + 1));
  for (const char c : character.substr(1)) code = code << 6U | (static_cast<unsigned>(c) & 0x3fU);
  return fmt::format("\\u{:04x}", code < 0x10000 ? code : 0xd800 + ((code - 0x10000) >> 10U));
}

/// Whether the JSON text has an escape for some character of the name.
Sql mayEscape(const Dialect& dialect, const Sql& json, const std::string& name) {
  std::set<std::string> escapes;
  for (const std::string_view character : characters(name)) escapes.insert(escapeOf(character));
  if (contains(name, '/')) escapes.insert("\\/");
  SqlList tests = {Sql("FALSE")};
  for (const std::string& escape : escapes) {
    tests.push_back(holdsText(dialect, sql("lower({})", json), escape));
  }
  return sql("({} AND ({}))", holdsText(dialect, json, "\\"), chained(tests, " OR "));
}

/// Any of these makes a row irregular.
SqlList irregularities(const Dialect& dialect, const ElementTable& table,
                       const PropertyIndex& index) {
  const bool asWritten = dialect.traits().dynamicTypes;
  SqlList tests;
  if (table.dynamicLabel && !table.alwaysHas(index.label)) {
    const ColumnRef label = bare(*table.dynamicLabel);
    const bool canonical = label.column.strict && (label.column.sqlType == "jsonb" ||
                                                   label.column.sqlType.starts_with('_'));
    if (!canonical)
      tests.push_back(mayEscape(dialect, sql("CAST({} AS text)", label.text), index.label));
    if (asWritten) tests.push_back(sql("typeof({}) = 'blob'", label.text));
  }
  if (!table.dynamicProperties) return tests;
  const ColumnRef object = bare(*table.dynamicProperties);
  if (asWritten) {
    tests.push_back(mayEscape(dialect, object.text, index.property));
    // Of two members with one name, SQLite reads the first and wend the last.
    const Sql name = Sql::literal(toJson(index.property), dialect);
    const Sql path = Sql::literal("$." + toJson(index.property), dialect);
    tests.push_back(
        sql("CASE WHEN instr(substr({}, instr({}, {}) + 1), {}) > 0 AND json_valid({}) "
            "THEN json_type(json_remove({}, {}), {}) IS NOT NULL END",
            object.text, object.text, name, name, object.text, object.text, path, path));
  }
  if (table.column(index.property) != nullptr) {
    const auto rival = dialect.indexedMember(object, index.property);
    tests.push_back(sql("{} IS NOT NULL", rival ? rival->text : object.text));
  }
  return tests;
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
  if (text != nullptr &&
      (validUtf8Length(*text) != text->size() || contains(*text, '\0') || isFromTimeColumn(value)))
    return {};
  const ValueType type = value.type();
  // A fraction may be stored with more digits than a float has, and lists and points hold numbers.
  const bool exact = type == ValueType::Boolean || type == ValueType::String ||
                     type == ValueType::Temporal || type == ValueType::Duration;
  return exact ? List{keyOf(withOrigin(value, TextOrigin::Plain))} : List();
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

std::string irregularRowsIndexOf(const PropertyIndex& index) { return index.sqlName + "_odd"; }

std::optional<IrregularRowsSql> irregularRowsSql(const Dialect& dialect, const ElementTable& table,
                                                 const PropertyIndex& index) {
  const SqlList tests = irregularities(dialect, table, index);
  if (tests.empty()) return std::nullopt;
  // One term, since a planner may fail to see that an OR implies itself.
  const Sql irregular = sql("(CASE WHEN {} THEN 1 ELSE 0 END > 0)", joined(tests, " OR "));
  const Sql from = Sql::name(table.info->name);
  const Column& any = table.dynamicLabel ? *table.dynamicLabel : table.dynamicProperties.value();
  IrregularRowsSql result{irregularRowsIndexOf(index)};
  result.createIndex = sql("CREATE INDEX IF NOT EXISTS {} ON {} (({} IS NULL)) WHERE {}",
                           Sql::name(result.indexName), from, Sql::name(any.name), irregular)
                           .render(dialect);
  result.findAny = sql("SELECT 1 FROM {} WHERE {} LIMIT 1", from, irregular).render(dialect);
  result.findAny.byIndex = true;
  return result;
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
