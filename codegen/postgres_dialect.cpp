// PostgreSQL's SQL. Column::sqlType is the name in pg_type of the column's base type.
#include <fmt/core.h>

#include "codegen/dialect.hpp"

namespace wend {
namespace {

/// The type in which keys are sent so that the column's index applies, or nothing if the column
/// has to be converted before it is compared.
std::optional<Sql> keyType(const Column& column) {
  const std::string& type = column.sqlType;
  if (type == "oid") return Sql("oid");
  if (column.type == ColumnType::Integer) return Sql("bigint");
  if (type == "text" || type == "varchar") return Sql("text");
  if (type == "uuid") return Sql("uuid");
  if (type == "bpchar") return Sql("bpchar");
  if (type == "tid") return Sql("tid");
  if (type == "numeric") return Sql("numeric");
  if (type == "float8") return Sql("float8");
  return std::nullopt;
}

class PostgresDialect final : public Dialect {
 public:
  PostgresDialect()
      : Dialect({.probesByArray = true,
                 .mergesByWindow = true,
                 .enforcesForeignKeys = true,
                 .keepsDeadRows = true}) {}

  std::string placeholder(std::size_t number, ColumnType type) const override {
    if (type == ColumnType::Untyped) return fmt::format("${}", number);
    return fmt::format("${}::{}", number, typeName(type).render(*this).text);
  }

  Sql typeName(ColumnType type) const override {
    switch (type) {
      case ColumnType::Integer: return "bigint";
      case ColumnType::Float: return "float8";
      case ColumnType::Boolean: return "boolean";
      case ColumnType::Json: return "jsonb";
      default: return "text";
    }
  }

  Sql clusteredTable() const override { return ""; }

  Sql read(const ColumnRef& ref) const override {
    const std::string& type = ref.column.sqlType;
    if (type == "float8" || type == "text" || type == "jsonb" || type == "json") return ref.text;
    if (type == "oid") return sql("{}::bigint", ref.text);
    // By way of text, so that the real 0.1 is the float 0.1 and not 0.10000000149.
    if (type == "float4") return sql("{}::text::float8", ref.text);
    // JSON spells these in ISO 8601, whatever the DateStyle.
    if (type == "date" || type == "timestamp" || type == "timestamptz") {
      return sql("(to_jsonb({}) #>> ARRAY[]::text[])", ref.text);
    }
    switch (ref.column.type) {
      case ColumnType::Float: return sql("{}::float8", ref.text);
      case ColumnType::Text: return sql("{}::text", ref.text);
      case ColumnType::Json: return sql("to_jsonb({})", ref.text);
      default: return ref.text;
    }
  }

  Sql operand(const ColumnRef& column, ColumnType type, SqlList& guards) const override {
    if (type == ColumnType::Float) {
      guards.push_back(sql("{} IS DISTINCT FROM 'NaN'", column.text));
    }
    const bool narrow = type == ColumnType::Integer && column.column.sqlType != "int8";
    return narrow ? sql("{}::bigint", column.text) : read(column);
  }

  Sql bytewise(const Sql& text) const override { return sql("{} COLLATE \"C\"", text); }

  Sql positionOf(const Sql& part, const Sql& text) const override {
    return sql("strpos({}, {})", bytewise(text), part);
  }

  Sql joins(const ColumnRef& column, const ColumnRef& other) const override {
    const bool alike =
        column.column.sqlType == other.column.sqlType || column.column.type != ColumnType::Text;
    return alike ? sql("{} = {}", column.text, other.text) : equalsKey(column, read(other));
  }

  Sql equalsKey(const ColumnRef& column, const Sql& value) const override {
    const auto type = keyType(column.column);
    return type ? sql("{} = {}::{}", column.text, value, *type)
                : sql("{} = {}", read(column), value);
  }

  Sql amongKeys(const ColumnRefs& columns) const override {
    SqlList own;
    SqlList arrays;
    for (const ColumnRef& column : columns) {
      const auto type = keyType(column.column);
      own.push_back(type ? column.text : read(column));
      arrays.push_back(sql("{}::{}[]", Sql::argument(arrays.size(), ColumnType::Untyped),
                           type.value_or(typeName(column.column.type))));
    }
    // Only = ANY travels to the servers behind a foreign table.
    return columns.size() == 1 ? sql("{} = ANY({})", own, arrays)
                               : sql("({}) IN (SELECT * FROM unnest({}))", own, arrays);
  }

  Sql forEachRow(const Sql& table, Select inner) const override {
    // OFFSET keeps the planner from making it a join, which it might run the other way round.
    return sql("SELECT a.* FROM {} f CROSS JOIN LATERAL ({} OFFSET 0) a", table, inner.toSql());
  }
};

}  // namespace

const Dialect& postgresDialect() {
  static const PostgresDialect kDialect;
  return kDialect;
}

}  // namespace wend
