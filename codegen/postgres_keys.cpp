// Keys in PostgreSQL.
//
// The definition of a join is `key = end`, with the operator that PostgreSQL itself picks for the
// two types, and under the key's collation. Where it has none, as for uuid and text, both sides are
// compared as the strings that they read as. An index serves only its own type's operator under its
// own collation. Where the definition is another, a condition that follows from it is added.
#include <arpa/inet.h>

#include <array>
#include <tuple>

#include "codegen/dialect.hpp"
#include "core/compare.hpp"
#include "core/strings.hpp"
#include "core/temporal/calendar.hpp"
#include "core/temporal/time_text.hpp"
#include "core/utility.hpp"

namespace wend {
namespace {

bool isAnyOf(const Column& column, std::initializer_list<std::string_view> types) {
  return contains(types, column.sqlType);
}

/// The types that share an equality operator, and whose indexes serve it.
enum class Family { Integer, Decimal, Real, Text, Padded, Caseless, Other };

Family familyOf(const Column& column) {
  if (isAnyOf(column, {"numeric"})) return Family::Decimal;
  if (isAnyOf(column, {"float4", "float8"})) return Family::Real;
  if (column.type == ColumnType::Integer || isAnyOf(column, {"int2", "int4", "int8", "oid"})) {
    return Family::Integer;
  }
  if (isAnyOf(column, {"text", "varchar"})) return Family::Text;
  if (isAnyOf(column, {"bpchar"})) return Family::Padded;
  return isAnyOf(column, {"citext"}) ? Family::Caseless : Family::Other;
}

bool isNumeric(Family family) { return family <= Family::Real; }

bool haveSameType(const Column& one, const Column& other) {
  return familyOf(one) == familyOf(other) &&
         (familyOf(one) != Family::Other ||
          (one.sqlType == other.sqlType && one.typeSchema == other.typeSchema));
}

/// The family whose operator compares two columns of different types.
Family operatorFor(const Column& one, const Column& other) {
  const auto either = [&](std::string_view type) {
    return one.sqlType == type || other.sqlType == type;
  };
  if (isNumeric(familyOf(one))) return std::max(familyOf(one), familyOf(other));
  return either("bpchar") && either("varchar") ? Family::Padded : Family::Text;
}

/// Whether an index on `sought` can serve its join with `given`.
bool indexServes(const Column& sought, const Column& given, const Column& key) {
  const Family own = familyOf(sought);
  const Family compared = operatorFor(sought, given);
  if (haveSameType(sought, given) || own == compared || own == Family::Integer) return true;
  // Strings with the same bytes are equal under any operator for strings.
  return compared == Family::Text && !key.collation.folds &&
         isAnyOf(sought, {"bpchar", "citext", "uuid"});
}

/// The type in which values are sent so that the column's index applies.
Sql keyType(const Column& column) {
  const Family family = familyOf(column);
  if (family == Family::Integer && column.sqlType != "oid") return "bigint";
  if (family == Family::Text) return "text";
  if (column.type == ColumnType::Boolean) return "boolean";
  if (column.sqlType == "cidr") return "inet";  // Which has the operators, and takes more values.
  return Sql::name(TableName{column.typeSchema, column.sqlType});
}

/// An extension's operator is named in full, since its schema may be off the search path.
Sql equalityOf(const Column& column) {
  if (familyOf(column) != Family::Caseless) return "=";
  return sql("OPERATOR({}.=)", Sql::name(column.typeSchema));
}

/// A domain over an enum has no operators until it is cast to the enum.
Sql operandOf(const ColumnRef& ref) {
  return ref.column.isEnum ? sql("{}::{}", ref.text, keyType(ref.column)) : ref.text;
}

Sql collateAs(const Collation& collation) {
  return collation.name.name.empty() ? Sql(" COLLATE \"default\"")
                                     : sql(" COLLATE {}", Sql::name(collation.name));
}

/// The labels `v` of an enum that meet the condition. A cast would fail on a string that is none.
Sql labelsWhere(const Column& column, const Sql& condition) {
  return sql("(SELECT v FROM unnest(enum_range(NULL::{})) v WHERE v::text = {})", keyType(column),
             condition);
}

/// `given` as a value of the type of `sought`, and null if it has none there.
Sql convertedFor(const Column& sought, const ColumnRef& given) {
  if (haveSameType(sought, given.column)) return operandOf(given);
  if (familyOf(sought) == Family::Integer) {
    return sql("(CASE WHEN {} BETWEEN -9223372036854775808 AND {} THEN {}::bigint END)", given.text,
               familyOf(given.column) == Family::Real ? Sql("9223372036854775000")
                                                      : Sql("9223372036854775807"),
               given.text);
  }
  if (isNumeric(familyOf(sought))) return given.text;
  const Sql text = postgresDialect().read(given);
  if (sought.sqlType != "uuid") return sql("{}::{}", text, keyType(sought));
  return sql("(CASE WHEN {} ~ {} THEN {}::uuid END)", postgresDialect().bytewise(text),
             "'^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$'", text);
}

/// Whether they are types of no family that PostgreSQL can compare all the same.
bool haveOwnOperator(const Column& one, const Column& other) {
  const auto both = [&](std::initializer_list<std::string_view> types) {
    return isAnyOf(one, types) && isAnyOf(other, types);
  };
  return both({"date", "timestamp", "timestamptz"}) || both({"time", "timetz"}) ||
         both({"inet", "cidr"}) || both({"macaddr", "macaddr8"}) || both({"bit", "varbit"});
}

Sql joinDefinition(const ColumnRef& end, const ColumnRef& key) {
  if (haveOwnOperator(end.column, key.column)) return sql("{} = {}", key.text, end.text);
  const Family compared = operatorFor(end.column, key.column);
  if (isNumeric(compared)) {
    // As a float, 2^53 + 1 equals 2^53. An end must not be both of those nodes.
    const bool rounds = compared == Family::Real && (familyOf(key.column) == Family::Integer ||
                                                     familyOf(end.column) == Family::Integer);
    if (!rounds) return sql("{} = {}", key.text, end.text);
    const auto& [integer, real] =
        familyOf(key.column) == Family::Integer ? std::tie(key, end) : std::tie(end, key);
    return sql("{} = {} AND {} = {}", key.text, end.text, integer.text,
               convertedFor(integer.column, real));
  }
  const auto side = [&](const ColumnRef& ref) {
    return compared == Family::Padded ? sql("{}::bpchar", ref.text) : postgresDialect().read(ref);
  };
  const Collation& collation = key.column.collation;
  return sql("{} = {}{}", side(key), side(end),
             collation.folds ? collateAs(collation) : Sql(" COLLATE \"C\""));
}

/// `form` has an x for each lower-case hexadecimal digit.
bool hasForm(std::string_view text, std::string_view form) {
  return std::ranges::equal(text, form, [](char c, char wanted) {
    return wanted != 'x' ? c == wanted : (c >= '0' && c <= '9') || (c >= 'a' && c <= 'f');
  });
}

bool isAddress(const std::string& text) {
  const std::size_t slash = text.find('/');
  if (slash == std::string::npos) return false;
  const bool isVersion6 = contains(text, ':');
  const std::string bits = text.substr(slash + 1);
  const std::int64_t length = parseInteger(bits).value_or(-1);
  std::array<unsigned char, sizeof(in6_addr)> address{};
  return length >= 0 && length <= (isVersion6 ? 128 : 32) && std::to_string(length) == bits &&
         inet_pton(isVersion6 ? AF_INET6 : AF_INET, text.substr(0, slash).c_str(),
                   address.data()) == 1;
}

/// Whether it is a date or a timestamp within PostgreSQL's range.
bool isPostgresMoment(const std::string& text) {
  if (spellsInfinity(text)) return true;
  const Value spelt = timeSpeltBy(text);
  const auto* time = spelt.getIf<Temporal>();
  if (time == nullptr || !time->hasDate() || text.front() < '0' || text.starts_with("0000")) {
    return false;
  }
  const std::int64_t year = CalendarDay(time->day).year;
  return year >= -4712 && year <= 294'275 && std::abs(time->offset) < 16 * 3600;
}

bool isDecimalNumeral(std::string_view text) {
  if (text.starts_with('-')) text.remove_prefix(1);
  return text.find_first_not_of("0123456789.") == std::string_view::npos &&
         std::ranges::count(text, '.') <= 1 && text.size() > 1;
}

class PostgresKeys final : public KeySql {
 public:
  Column asKey(Column column) const override {
    if (column.sqlType == "numeric") {
      column.type = ColumnType::Decimal;
      column.rounding = Column::Rounding::None;
    } else if (column.type == ColumnType::Unreadable || column.type == ColumnType::Json) {
      column.type = ColumnType::Text;
      column.probeable = column.sqlType == "bytea";
    }
    return column;
  }

  EndMatch match(const Column& end, const Column& key) const override {
    const bool sameWidth = familyOf(key) != Family::Real || end.sqlType == key.sqlType;
    return {.sameSpelling = haveSameType(end, key) && sameWidth && !end.lenient && !key.lenient,
            .findsNode = indexServes(key, end, key),
            .findsEdges = indexServes(end, key, key)};
  }

  void unify(std::span<Column* const> ends) const override {
    const Column first = *ends.front();
    if (allOf(ends, [&](const Column* end) { return haveSameType(*end, first); })) return;
    const Family widest = isNumeric(familyOf(first)) ? Family::Decimal : Family::Text;
    for (Column* end : ends) {
      end->probeable = familyOf(*end) == widest;
      end->type = widest == Family::Decimal ? ColumnType::Decimal : ColumnType::Text;
    }
  }

  Sql sameKey(const ColumnRef& end, const ColumnRef& key, Sought sought) const override {
    const ColumnRef& own = sought == Sought::Node ? key : end;
    const ColumnRef& given = sought == Sought::Node ? end : key;
    if (!indexServes(own.column, given.column, key.column)) return joinDefinition(end, key);

    Sql byIndex =
        sql("{} {} {}", operandOf(own), equalityOf(own.column), convertedFor(own.column, given));
    const bool collated =
        end.column.hasKeyCollation || end.column.collation != key.column.collation;
    if (collated && familyOf(own.column) != Family::Other) {
      byIndex += collateAs(own.column.collation);
    }
    const Family compared = operatorFor(own.column, given.column);
    const bool sameOperator = haveSameType(own.column, given.column) ||
                              (familyOf(own.column) == compared && compared != Family::Real);
    if (sameOperator && own.column.collation.folds == key.column.collation.folds) return byIndex;
    return sql("({} AND {})", byIndex, joinDefinition(end, key));
  }

  Sql equalsKey(const ColumnRef& ref, const Sql& value) const override {
    const Column& column = ref.column;
    const auto asRead = [&] { return sql("{} = {}", postgresDialect().read(ref), value); };
    if (!column.probeable) return asRead();
    const Sql byIndex =
        sql("{} {} {}", operandOf(ref), equalityOf(column),
            column.isEnum ? labelsWhere(column, value) : sql("{}::{}", value, keyType(column)));
    return column.exact && column.lenient ? sql("({} AND {})", byIndex, asRead()) : byIndex;
  }

  // These need not be exact: a probe's rows are matched to their keys again as they come.
  Sql amongKeys(const ColumnRefs& columns) const override {
    const SqlList parts = amongPartsOfKeys(columns);
    if (columns.size() == 1) return parts.front();
    SqlList own;
    SqlList arrays;
    SqlList conditions;
    for (const ColumnRef& ref : columns) {
      // IN cannot name an operator or a list of labels, so those parts get to the index alone.
      if (ref.column.isEnum || familyOf(ref.column) == Family::Caseless) {
        conditions.push_back(parts[own.size()]);
      }
      own.push_back(isSentAsRead(ref.column) ? postgresDialect().read(ref) : ref.text);
      arrays.push_back(arrayFor(ref.column, arrays.size()));
    }
    conditions.push_back(sql("({}) IN (SELECT * FROM unnest({}))", own, arrays));
    return conjunction(conditions);
  }

  SqlList amongPartsOfKeys(const ColumnRefs& columns) const override {
    SqlList conditions;
    for (const ColumnRef& ref : columns) {
      const Column& column = ref.column;
      Sql any = sql("ANY({})", arrayFor(column, conditions.size()));
      if (column.probeable && column.isEnum) any = sql("ANY(ARRAY{})", labelsWhere(column, any));
      conditions.push_back(column.probeable
                               ? sql("{} {} {}", operandOf(ref), equalityOf(column), any)
                               : sql("{} = {}", postgresDialect().read(ref), any));
    }
    return conditions;
  }

  bool canSeek(const Column& column, const Value& value) const override {
    const auto* text = value.getIf<std::string>();
    switch (column.type) {
      case ColumnType::Integer: {
        const auto integer = exactInteger(value);
        return integer && (column.sqlType != "oid" || std::in_range<std::uint32_t>(*integer));
      }
      case ColumnType::Decimal: return text != nullptr ? isDecimalNumeral(*text) : value.isNumber();
      case ColumnType::Float: return value.isNumber();
      case ColumnType::Boolean: return value.type() == ValueType::Boolean;
      case ColumnType::Json: return true;
      default: break;
    }
    if (text == nullptr || contains(*text, '\0') || validUtf8Length(*text) != text->size()) {
      return false;
    }
    if (isSentAsRead(column)) return true;
    // A key is spelt as the server prints it, so any other spelling finds nothing.
    if (column.sqlType == "uuid") return hasForm(*text, "xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx");
    if (column.sqlType == "macaddr") return hasForm(*text, "xx:xx:xx:xx:xx:xx");
    if (column.sqlType == "bytea") return bytesOfHexText(*text).has_value();
    if (isAnyOf(column, {"inet", "cidr"})) return isAddress(*text);
    return !isAnyOf(column, {"date", "timestamp", "timestamptz"}) || isPostgresMoment(*text);
  }

  Sql indexCollation(const Column& column) const override {
    return column.hasKeyCollation ? collateAs(column.collation) : Sql();
  }

 private:
  static bool isSentAsRead(const Column& column) { return !column.probeable || column.isEnum; }

  static Sql arrayFor(const Column& column, std::size_t argument) {
    return sql("{}::{}[]", Sql::argument(argument, ColumnType::Untyped),
               isSentAsRead(column) ? postgresDialect().typeName(column.type) : keyType(column));
  }
};

}  // namespace

const KeySql& postgresKeys() {
  static const PostgresKeys kKeys;
  return kKeys;
}

}  // namespace wend
