// SQLite's SQL. A unary plus strips a column of its affinity, so that it converts nothing that it
// is compared with.
#include "codegen/dialect.hpp"
#include "core/strings.hpp"

namespace wend {
namespace {

class SqliteDialect final : public Dialect {
 public:
  SqliteDialect()
      : Dialect({.hasConflictClauses = true,
                 .dynamicTypes = true,
                 .indexesHoldRowKey = true,
                 .hasPragmas = true}) {}

  const KeySql& keys() const override { return sqliteKeys(); }

  std::string placeholder(std::size_t number, ColumnType /*type*/) const override {
    return '?' + std::to_string(number);
  }

  std::string quotedString(std::string_view text) const override { return enclosed(text, '\''); }

  Sql generatedKey() const override { return "INTEGER PRIMARY KEY AUTOINCREMENT"; }

  Sql typeName(ColumnType type) const override {
    switch (type) {
      case ColumnType::Integer: return "INTEGER";
      case ColumnType::Float: return "REAL";
      case ColumnType::Text: return "TEXT";
      case ColumnType::Boolean: return "BOOLEAN";
      case ColumnType::Json: return "JSON TEXT";
      default: return "";
    }
  }

  Sql clusteredTable() const override { return " WITHOUT ROWID"; }

  Sql read(const ColumnRef& column) const override {
    return column.column.exact ? bytewise(column.text) : column.text;
  }

  Sql operand(const ColumnRef& column, ColumnType type, SqlList& guards) const override {
    const Sql& text = column.text;
    const auto storedAs = [&](const Sql& test) {
      guards.push_back(sql("(typeof({}) {} OR {} IS NULL)", text, test, text));
    };
    switch (type) {
      case ColumnType::Text: storedAs("= 'text'"); return sql("+{}", text);
      case ColumnType::Integer: storedAs("= 'integer'"); return text;
      case ColumnType::Boolean: storedAs("= 'integer'"); return sql("({} <> 0)", text);
      default:
        // Numbers sort below all text and blobs.
        guards.push_back(sql("(+{} < '' OR {} IS NULL)", text, text));
        return type == ColumnType::Float ? sql("CAST({} AS REAL)", text) : sql("+{}", text);
    }
  }

  // runtime/backend/sqlite_functions.hpp describes the functions whose names begin with wend_.
  std::optional<Sql> memberOperand(const ColumnRef& object, const std::string& name,
                                   ColumnType type, SqlList& guards,
                                   Sql& /*isFloat*/) const override {
    const Sql member = sql("wend_property({}, {})", object.text, Sql::value(name));
    if (type != ColumnType::Boolean) return operand({member}, type, guards);
    guards.push_back(sql("coalesce({} IN (x'00', x'01'), TRUE)", member));
    return sql("({} = x'01')", member);
  }

  std::optional<Sql> compareTime(const ColumnRef& column, const Sql& comparison, const Value& time,
                                 SqlList& guards) const override {
    const Sql order =
        sql("wend_compare_times({}, {}, {})", column.text, Sql::value(time.toString()),
            Sql::number(column.column.origin == TextOrigin::IntervalColumn ? 1 : 0));
    guards.push_back(sql("({} IS NULL OR {} IS NOT NULL)", column.text, order));
    return sql("({}{}0)", order, comparison);
  }

  Sql patched(const ColumnRef& object, const Sql& patch) const override {
    return sql("wend_patch({}, {}, {})", object.text, patch,
               Sql::number(object.column.required ? 0 : 1));
  }

  std::optional<Sql> memberJson(const ColumnRef& object, const std::string& name) const override {
    return sql("wend_property_json({}, {})", object.text, Sql::value(name));
  }

  std::optional<ColumnRef> indexedMember(const ColumnRef& object,
                                         const std::string& name) const override {
    const std::string key = toJson(name);
    if (key.find('\\') != std::string::npos) return std::nullopt;  // A path has no escapes.
    return ColumnRef{sql("json_extract({}, {})", object.text, Sql::literal("$." + key, *this)),
                     {name}};
  }

  Sql bytewise(const Sql& text) const override { return sql("{} COLLATE BINARY", text); }

  Sql positionOf(const Sql& part, const Sql& text) const override {
    return sql("instr({}, {})", text, part);
  }

  Sql forEachRow(const Sql& table, Select inner) const override {
    inner.from.insert(inner.from.begin(), sql("{} f", table));
    // SQLite takes a table with no statistics to have a million rows, and for so many it would
    // first scan the inner table to build a Bloom filter.
    inner.where.emplace_back("likelihood(+f.rowid > 0, 0.000001)");
    return inner.toSql();
  }
};

}  // namespace

const Dialect& sqliteDialect() {
  static const SqliteDialect kDialect;
  return kDialect;
}

}  // namespace wend
