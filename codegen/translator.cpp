#include "codegen/translator.hpp"

#include <cmath>

#include "codegen/overflow.hpp"
#include "core/limits.hpp"
#include "core/strings.hpp"
#include "core/temporal/time_text.hpp"
#include "core/utility.hpp"
#include "planner/signatures.hpp"

namespace wend {
namespace {

using Translated = std::optional<Translation>;

bool isNumeric(SqlType type) { return type >= SqlType::Integer && type <= SqlType::Number; }

/// The type that stands for all that compare with this one.
SqlType familyOf(SqlType type) { return isNumeric(type) ? SqlType::Number : type; }

Translation null() { return {"NULL"}; }

Translation combine(Sql text, SqlType type, const std::vector<Translation>& operands) {
  Translation result{std::move(text), type};
  for (const Translation& operand : operands) {
    for (const Sql& guard : operand.guards) addUnique(result.guards, guard);
  }
  return result;
}

SqlList textsOf(const std::vector<Translation>& operands) {
  SqlList texts;
  for (const Translation& operand : operands) texts.push_back(operand.text);
  return texts;
}

bool anyIs(const std::vector<Translation>& operands, SqlType type) {
  return anyOf(operands, [&](const Translation& operand) { return operand.type == type; });
}

/// Within this range no integer has overflowed or lost a digit as a float, and no float is NaN.
Sql inExactRange(const Sql& number) {
  return sql("coalesce({} BETWEEN -9000000000000000 AND 9000000000000000, FALSE)", number);
}

Sql operatorOf(ExprKind kind) {
  switch (kind) {
    case ExprKind::Or: return " OR ";
    case ExprKind::And: return " AND ";
    case ExprKind::Equal: return " = ";
    case ExprKind::Less: return " < ";
    case ExprKind::LessEqual: return " <= ";
    case ExprKind::Greater: return " > ";
    case ExprKind::GreaterEqual: return " >= ";
    case ExprKind::Add: return " + ";
    case ExprKind::Subtract: return " - ";
    case ExprKind::Multiply: return " * ";
    case ExprKind::Divide: return " / ";
    case ExprKind::Modulo: return " % ";
    default: return " <> ";  // NotEqual and Xor
  }
}

Magnitude magnitudeOf(const Column& column, SqlType type) {
  if (type != SqlType::Integer) return {};
  const bool narrow = column.sqlType == "int2" || column.sqlType == "int4";
  return {1, narrow && column.strict ? 0x1p31 : 0x1p63};
}

/// `wanted` is Boolean, Number or Text, or Null where any will do.
class Translator {
 public:
  Translator(const Dialect& dialect, const RowResolver& rows) : dialect_(dialect), rows_(rows) {}

  /// In another encoding, bytes are not in the order of their characters, and a database may
  /// refuse a string that it cannot hold.
  bool suitsEncoding() const { return utf8_ || !needsUtf8_; }

  Translated translate(const Expr& expression, SqlType wanted) {
    if (depth_ >= limits::kSqlDepth || expression.operands.size() > limits::kSqlListLength) {
      return std::nullopt;
    }
    ++depth_;
    Translated result = dispatch(expression, wanted);
    --depth_;
    // Operands are repeated in guards and limits, so the text may grow much faster than the query.
    const bool fits = result && result->text.size() <= limits::kSqlExpressionBytes &&
                      (wanted == SqlType::Null || result->type == SqlType::Null ||
                       familyOf(result->type) == wanted);
    return fits ? result : std::nullopt;
  }

  Translated condition(const Expr& expression) {
    Translated result = translate(expression, SqlType::Boolean);
    if (!result && givesProperty(expression)) {
      result = translate(expression, SqlType::Number);
      if (!result || result->type == SqlType::Float) return std::nullopt;
      if (result->type == SqlType::Number) {
        result->guards.push_back(sql("NOT coalesce({}, FALSE)", result->isFloat));
      }
      return combine(sql("({} <> 0)", result->text), SqlType::Boolean, {*result});
    }

    if (result && result->type == SqlType::Null) result->text = "CAST(NULL AS boolean)";
    return result;
  }

 private:
  using Operands = std::optional<std::vector<Translation>>;

  std::optional<RowSource> rowOf(const Expr& expression) {
    std::optional<RowSource> row = rows_(expression);
    if (row && !row->table->utf8) utf8_ = false;
    return row;
  }

  /// Says whether the text can be sent at all.
  bool noteText(const std::string& text) {
    if (anyOf(text, [](char c) { return static_cast<unsigned char>(c) >= 0x80; }))
      needsUtf8_ = true;
    return !contains(text, '\0') && validUtf8Length(text) == text.size();
  }

  Translated dispatch(const Expr& expression, SqlType wanted) {
    const ExprKind kind = expression.kind;
    if (expression.isComparison()) return comparison(kind, expression.operands);
    if (kind >= ExprKind::Or && kind <= ExprKind::Not) return logic(expression);
    if (kind >= ExprKind::Add && kind <= ExprKind::Modulo) {
      return arithmetic(kind, expression.operands);
    }
    switch (kind) {
      case ExprKind::Literal: return literal(expression.value);
      case ExprKind::Parameter: return standIn(wanted);
      case ExprKind::Property: return property(expression, wanted);
      case ExprKind::HasLabels: return hasLabels(expression);
      case ExprKind::IsNull:
      case ExprKind::IsNotNull: return nullTest(expression);
      case ExprKind::Negate:
        return arithmetic(ExprKind::Multiply, {Expr::literal(-1), expression.operands[0]});
      case ExprKind::In: return membership(expression);
      case ExprKind::StartsWith:
      case ExprKind::Contains: return textSearch(expression);
      case ExprKind::Case:
      case ExprKind::CaseOf: return caseOf(expression, wanted);
      case ExprKind::Call: return call(expression, wanted);
      default: return std::nullopt;
    }
  }

  /// Translates them all as one family of types, which any of them may reveal.
  Operands alike(const std::vector<Expr>& expressions, SqlType wanted) {
    for (const Expr& expression : expressions) {
      if (wanted != SqlType::Null) break;
      if (const Translated alone = translate(expression, wanted)) wanted = familyOf(alone->type);
    }
    std::vector<Translation> all;
    for (const Expr& expression : expressions) {
      Translated one = translate(expression, wanted == SqlType::Null ? SqlType::Number : wanted);
      if (!one) return std::nullopt;
      all.push_back(std::move(*one));
    }
    return all;
  }

  Translated literal(const Value& value) {
    const auto bound = [&](SqlType type) {
      Translation result{Sql::value(withOrigin(value, TextOrigin::Plain)), type};
      const double size = value.isNumber() ? std::abs(value.as<double>()) : 0;
      result.magnitude = size > 0 ? Magnitude{size, size} : Magnitude{1, 1};
      return result;
    };
    switch (value.type()) {
      case ValueType::Null: return null();
      case ValueType::Boolean: return bound(SqlType::Boolean);
      case ValueType::Integer: return bound(SqlType::Integer);
      case ValueType::Float:
        return std::isnan(value.as<double>()) ? Translated() : bound(SqlType::Float);
      case ValueType::String:
        return noteText(value.as<std::string>()) && !isFromTimeColumn(value) ? bound(SqlType::Text)
                                                                             : Translated();
      default: return std::nullopt;
    }
  }

  Translated standIn(SqlType wanted) {
    if (wanted == SqlType::Null) return std::nullopt;
    if (wanted == SqlType::Number) return literal(0);
    return literal(wanted == SqlType::Text ? Value("") : Value(true));
  }

  Translated property(const Expr& expression, SqlType wanted) {
    const auto row = rowOf(expression.operands[0]);
    if (!row) return std::nullopt;
    const Column* column = row->table->column(expression.name);
    if (row->table->dynamicProperties && !noteText(expression.name)) return std::nullopt;
    if (!row->table->dynamicProperties) {
      if (column != nullptr) return operand(row->column(*column), wanted);
      return row->table->shape->find(expression.name) ? Translated() : null();
    }
    const ColumnRef object = row->column(*row->table->dynamicProperties);
    if (column == nullptr) return member(object, expression.name, wanted);
    // A member of the same name would hide the column.
    const auto rival = dialect_.memberJson(object, expression.name);
    Translated result = rival ? operand(row->column(*column), wanted) : Translated();
    if (rival && result) result->guards.push_back(sql("{} IS NULL", *rival));
    return result;
  }

  Translated member(const ColumnRef& object, const std::string& name, SqlType wanted) const {
    if (wanted == SqlType::Null) return std::nullopt;
    ColumnType type = wanted == SqlType::Text ? ColumnType::Text : ColumnType::Untyped;
    if (wanted == SqlType::Boolean) type = ColumnType::Boolean;
    Translation result{{}, wanted};
    Sql isFloat;
    const auto text = dialect_.memberOperand(object, name, type, result.guards, isFloat);
    if (!text) return std::nullopt;
    result.text = *text;
    return withFloatTest(std::move(result), std::move(isFloat));
  }

  Translated operand(const ColumnRef& column, SqlType wanted) const {
    Translation result;
    ColumnType type = column.column.type;
    if (type == ColumnType::Untyped) {
      // It holds no booleans. condition() reads its integers as truths.
      if (wanted == SqlType::Null || wanted == SqlType::Boolean) return std::nullopt;
      if (wanted == SqlType::Text) type = ColumnType::Text;
    }
    // A time may equal a string that is spelt differently.
    if (type == ColumnType::Text && column.column.isTime()) return std::nullopt;
    switch (type) {
      case ColumnType::Decimal:
      case ColumnType::Integer: result.type = SqlType::Integer; break;

      case ColumnType::Float: result.type = SqlType::Float; break;
      case ColumnType::Text: result.type = SqlType::Text; break;
      case ColumnType::Boolean: result.type = SqlType::Boolean; break;
      case ColumnType::Untyped: result.type = SqlType::Number; break;
      default: return std::nullopt;
    }
    result.text = dialect_.operand(column, type, result.guards);
    result.magnitude = magnitudeOf(column.column, result.type);
    return withFloatTest(std::move(result), {});
  }

  /// The date, time or interval column that the expression reads, if it does no more than that.
  std::optional<ColumnRef> timeColumn(const Expr& expression) {
    const auto row =
        expression.kind == ExprKind::Property ? rowOf(expression.operands[0]) : std::nullopt;
    const Column* column =
        row && !row->table->dynamicProperties ? row->table->column(expression.name) : nullptr;
    if (column == nullptr || !column->isTime()) return std::nullopt;
    return row->column(*column);
  }

  /// For an operator that takes a time for the string that it reads as.
  Translated asText(const Expr& expression) {
    std::optional<ColumnRef> column = timeColumn(expression);
    if (!column) return translate(expression, SqlType::Text);
    column->column.origin = TextOrigin::Plain;
    Translated text = operand(*column, SqlType::Text);
    return text && text->type == SqlType::Text ? text : std::nullopt;
  }

  /// A time column against a string, a temporal value or a duration.
  Translated timeComparison(ExprKind kind, const Expr& own, const ColumnRef& column,
                            const Value& other) {
    const bool isInterval = column.column.origin == TextOrigin::IntervalColumn;
    Value time = asTime(other);
    if (const auto* text = time.getIf<std::string>()) {
      if (spellsInfinity(*text) || isFromTimeColumn(time)) return std::nullopt;
      time = timeSpeltBy(*text, isInterval);
    }
    if (time.isNull()) {
      // An interval is worth the evaluator's notice that it is compared as a string.
      const Translated left = isInterval ? std::nullopt : asText(own);
      const Translated right = literal(other);
      return left && right ? compared(kind, {*left, *right}) : Translated();
    }
    if ((time.type() == ValueType::Duration) != isInterval) return std::nullopt;
    if (const auto* temporal = time.getIf<Temporal>()) {
      time = Temporal{temporal->kind, temporal->day, temporal->nanosecond, temporal->offset};
    }
    Translation result{{}, SqlType::Boolean};
    const auto text = dialect_.compareTime(column, operatorOf(kind), time, result.guards);
    if (!text) return std::nullopt;
    result.text = *text;
    return result;
  }

  Translation withFloatTest(Translation number, Sql isFloat) const {
    if (number.type != SqlType::Number) return number;
    if (dialect_.traits().dynamicTypes) {
      number.isFloat = sql("(typeof({}) = 'real')", number.text);
    } else {
      number.isFloat = std::move(isFloat);
      addUnique(number.guards, inExactRange(number.text));
    }
    return number;
  }

  /// The one dynamic label of a row. A row with a list of them is left to the evaluator.
  Translated dynamicLabel(const RowSource& row) const {
    Translated label = operand(row.column(row.table->dynamicLabel.value()), SqlType::Text);
    if (!label || label->type != SqlType::Text) return std::nullopt;
    label->text = sql("coalesce({}, '')", label->text);
    label->guards.push_back(sql("substr({}, 1, 1) <> '['", label->text));
    return label;
  }

  Translated hasLabels(const Expr& expression) {
    const auto row = rowOf(expression.operands[0]);
    if (!row) return std::nullopt;
    Translation result{{}, SqlType::Boolean};
    SqlList tests;
    SqlList plainTests;
    for (const std::string& name : expression.names) {
      if (row->table->alwaysHas(name)) continue;
      if (!row->table->dynamicLabel) return Translation{"FALSE", SqlType::Boolean};
      const Translated label = dynamicLabel(*row);
      if (!label || name.empty() || name.starts_with('[') || !noteText(name)) return std::nullopt;
      const Sql test = sql("{} = {}", dialect_.bytewise(label->text), Sql::value(name));
      // A row that has the very label needs no closer look.
      result.guards.push_back(sql("({} OR {})", test, conjunction(label->guards)));
      tests.push_back(test);
      const ColumnRef column = row->column(*row->table->dynamicLabel);
      if (!column.column.strict || column.column.lenient) continue;
      const Sql text = dialect_.read(column);
      plainTests.push_back(
          sql("({} = {} OR {} LIKE '[%')", text, Sql::value(name), dialect_.bytewise(text)));
    }
    result.text = sql("({})", conjunction(tests));
    result.plainly = joined(plainTests, " AND ");
    return result;
  }

  Translated logic(const Expr& expression) {
    std::vector<Translation> operands;
    for (const Expr& operand : expression.operands) {
      Translated one = condition(operand);
      if (!one) return std::nullopt;
      operands.push_back(std::move(*one));
    }
    if (expression.kind == ExprKind::Xor && operands.size() > 2) return std::nullopt;
    const Sql chain = chained(textsOf(operands), operatorOf(expression.kind));
    const Sql text = expression.kind == ExprKind::Not ? sql("(NOT {})", chain) : sql("({})", chain);
    Translation result = combine(text, SqlType::Boolean, operands);
    SqlList plain;
    for (const Translation& operand : operands) plain.push_back(operand.plainly);
    if (expression.kind == ExprKind::Or && !contains(plain, Sql())) {
      result.plainly = sql("({})", joined(plain, " OR "));
    }
    return result;
  }

  Translated nullTest(const Expr& expression) {
    Operands operands = alike(expression.operands, SqlType::Null);
    if (timeColumn(expression.operands[0])) {
      if (const Translated text = asText(expression.operands[0])) operands = {{*text}};
    }
    if (!operands) return std::nullopt;
    const Sql negation = expression.kind == ExprKind::IsNull ? Sql() : Sql("NOT ");
    return combine(sql("({} IS {}NULL)", operands->front().text, negation), SqlType::Boolean,
                   *operands);
  }

  /// Readies the first operand to be compared with the others.
  void makeComparable(std::vector<Translation>& operands) const {
    if (anyIs(operands, SqlType::Text)) operands[0].text = dialect_.bytewise(operands[0].text);
    if (dialect_.traits().dynamicTypes ||
        !(anyIs(operands, SqlType::Float) || anyIs(operands, SqlType::Number))) {
      return;
    }
    for (Translation& operand : operands) {
      if (operand.type == SqlType::Integer) operand.guards.push_back(inExactRange(operand.text));
    }
  }

  Translation compared(ExprKind kind, std::vector<Translation> operands) {
    if (anyIs(operands, SqlType::Null)) return combine("NULL", SqlType::Null, operands);
    const bool orders = kind != ExprKind::Equal && kind != ExprKind::NotEqual;
    if (orders && anyIs(operands, SqlType::Text)) needsUtf8_ = true;
    makeComparable(operands);
    return combine(sql("({})", joined(textsOf(operands), operatorOf(kind))), SqlType::Boolean,
                   operands);
  }

  Translated comparison(ExprKind kind, const std::vector<Expr>& sides) {
    for (const bool swapped : {false, true}) {
      const Expr& own = sides[swapped ? 1 : 0];
      const Expr& other = sides[swapped ? 0 : 1];
      const ValueType type = other.kind == ExprKind::Literal ? other.value.type() : ValueType::Null;
      if (type != ValueType::String && type != ValueType::Temporal && type != ValueType::Duration) {
        continue;
      }
      if (const auto column = timeColumn(own)) {
        return timeComparison(swapped ? mirrored(kind) : kind, own, *column, other.value);
      }
    }
    const Operands operands = alike(sides, SqlType::Null);
    return operands ? compared(kind, *operands) : Translated();
  }

  Translated membership(const Expr& expression) {
    const auto* items = expression.operands[1].value.getIf<List>();
    if (items == nullptr || items->empty() || items->size() > limits::kSqlListLength) {
      return std::nullopt;
    }
    std::vector<Expr> all = {expression.operands[0]};
    for (const Value& item : *items) all.push_back(Expr::literal(item));
    Operands operands = alike(all, SqlType::Null);
    if (!operands || operands->front().type == SqlType::Null) return std::nullopt;
    makeComparable(*operands);
    const SqlList texts = textsOf(*operands);
    return combine(sql("({} IN ({}))", texts[0], SqlList(texts.begin() + 1, texts.end())),
                   SqlType::Boolean, *operands);
  }

  Translated textSearch(const Expr& expression) {
    const Translated text = asText(expression.operands[0]);
    const Translated part = asText(expression.operands[1]);
    if (!text || !part || anyIs({*text, *part}, SqlType::Null)) return std::nullopt;
    const Sql place = dialect_.positionOf(part->text, text->text);
    return combine(
        expression.kind == ExprKind::Contains ? sql("({} > 0)", place) : sql("({} = 1)", place),
        SqlType::Boolean, {*text, *part});
  }

  Translated arithmetic(ExprKind kind, const std::vector<Expr>& sides) {
    Operands operands = alike(sides, SqlType::Number);
    if (!operands) return std::nullopt;
    if (anyIs(*operands, SqlType::Null)) return combine("NULL", SqlType::Null, *operands);
    SqlType type = anyIs(*operands, SqlType::Number) ? SqlType::Number : SqlType::Integer;
    if (anyIs(*operands, SqlType::Float)) type = SqlType::Float;
    if (kind == ExprKind::Modulo && type != SqlType::Integer) return std::nullopt;
    const Magnitude magnitude = dialect_.traits().failsOnOverflow
                                    ? preventOverflow(kind, (*operands)[0], (*operands)[1])
                                    : Magnitude();
    SqlList texts = textsOf(*operands);
    if (kind >= ExprKind::Divide) texts[1] = sql("nullif({}, 0)", texts[1]);
    Translation result = combine(sql("({})", joined(texts, operatorOf(kind))), type, *operands);
    const Sql isFloat = sql("({} OR {})", (*operands)[0].floatTest(), (*operands)[1].floatTest());
    if (kind == ExprKind::Divide && type == SqlType::Number && !dialect_.traits().dynamicTypes) {
      result.text =
          sql("(CASE WHEN {} THEN {} ELSE trunc({}) END)", isFloat, result.text, result.text);
    }
    result.magnitude = magnitude;
    addUnique(result.guards, inExactRange(result.text));
    return withFloatTest(std::move(result), isFloat);
  }

  /// The first of the results whose test holds, or else the last.
  Translation choice(Sql text, const SqlList& tests, const std::vector<Translation>& results,
                     std::vector<Translation> parts) const {
    SqlType type = SqlType::Null;
    Sql isFloat;
    for (std::size_t i = 0; i < results.size(); ++i) {
      const Translation& result = results[i];
      if (result.type != SqlType::Null) {
        type = type == SqlType::Null || type == result.type ? result.type : SqlType::Number;
      }
      isFloat += i < tests.size() ? sql("WHEN {} THEN {} ", tests[i], result.floatTest())
                                  : sql("ELSE {}", result.floatTest());
    }
    append(parts, results);
    if (type == SqlType::Null) return combine("NULL", type, parts);
    Translation chosen = combine(std::move(text), type, parts);
    chosen.magnitude = {1, 1};
    for (const Translation& result : results) {
      if (result.type == SqlType::Null) continue;
      chosen.magnitude = {std::min(chosen.magnitude.least, result.magnitude.least),
                          std::max(chosen.magnitude.most, result.magnitude.most)};
    }
    return withFloatTest(std::move(chosen), sql("CASE {} END", isFloat));
  }

  Translated caseOf(const Expr& expression, SqlType wanted) {
    const std::vector<Expr>& parts = expression.operands;
    const bool hasSubject = expression.kind == ExprKind::CaseOf;
    std::vector<Translation> tests;
    std::vector<Expr> outcomes;
    for (std::size_t i = hasSubject ? 1 : 0; i + 1 < parts.size(); i += 2) {
      const Translated test =
          condition(hasSubject ? Expr::of(ExprKind::Equal, {parts[0], parts[i]}) : parts[i]);
      if (!test) return std::nullopt;
      tests.push_back(*test);
      outcomes.push_back(parts[i + 1]);
    }
    outcomes.push_back(parts.back());
    const Operands results = alike(outcomes, wanted);
    if (!results) return std::nullopt;
    Sql branches;
    for (std::size_t i = 0; i < tests.size(); ++i) {
      branches += sql("WHEN {} THEN {} ", tests[i].text, (*results)[i].text);
    }
    return choice(sql("CASE {}ELSE {} END", branches, results->back().text), textsOf(tests),
                  *results, tests);
  }

  Translated coalesce(const Expr& expression, SqlType wanted) {
    const Operands results = alike(expression.operands, wanted);
    if (!results) return std::nullopt;
    if (results->size() == 1) return results->front();
    SqlList tests;
    for (const Translation& result : *results) tests.push_back(sql("{} IS NOT NULL", result.text));
    tests.pop_back();
    return choice(sql("coalesce({})", textsOf(*results)), tests, *results, {});
  }

  Translated call(const Expr& expression, SqlType wanted) {
    if (isCallOf(expression, "coalesce")) return coalesce(expression, wanted);
    if (isCallOf(expression, "type")) {
      const auto row = rowOf(expression.operands[0]);
      if (!row || expression.operands[0].kind != ExprKind::Variable) return std::nullopt;
      return row->table->dynamicLabel ? dynamicLabel(*row)
                                      : literal(row->table->shape->labels.front());
    }
    if (isCallOf(expression, "id")) {
      const auto row = rowOf(expression.operands[0]);
      if (!row || !row->table->shape->keyIsUniqueInGraph || row->table->key.size() != 1) {
        return std::nullopt;
      }
      return operand(row->column(row->table->key.front()), wanted);
    }
    const bool toFloat = isCallOf(expression, "toFloat");
    if (!toFloat && !isCallOf(expression, "abs")) return std::nullopt;
    Translated number = translate(expression.operands[0], SqlType::Number);
    if (!number || number->type == SqlType::Null) return number;
    if (toFloat) {
      number->text = sql("CAST({} AS {})", number->text, dialect_.typeName(ColumnType::Float));
      number->type = SqlType::Float;
      return number;
    }
    // Both databases fail on the absolute value of the least integer.
    constexpr double kExactRange = 9e15;
    if (number->type != SqlType::Float) limitInteger(*number, kExactRange);
    addUnique(number->guards, inExactRange(number->text));

    number->text = sql("abs({})", number->text);
    return number;
  }

  const Dialect& dialect_;
  const RowResolver& rows_;
  std::size_t depth_ = 0;
  bool utf8_ = true;
  bool needsUtf8_ = false;
};

}  // namespace

Sql Translation::floatTest() const {
  if (type == SqlType::Number) return isFloat;
  return type == SqlType::Float ? Sql("TRUE") : Sql("FALSE");
}

Sql Translation::mayHold() const {
  if (!plainly.empty()) return plainly;
  return guards.empty() ? text : sql("({} OR NOT ({}))", text, conjunction(guards));
}

bool TranslationBudget::take(const Translation& translation) {
  std::size_t size = translation.text.size();
  for (const Sql& guard : translation.guards) size += guard.size();
  if (taken_ + size > limits::kSqlExpressionBytes) return false;
  taken_ += size;
  return true;
}

std::optional<Translation> translateCondition(const Expr& condition, const Dialect& dialect,
                                              const RowResolver& rows) {
  Translator translator(dialect, rows);
  const Translated result = translator.condition(condition);
  return translator.suitsEncoding() ? result : std::nullopt;
}

std::optional<Translation> translateNumber(const Expr& number, const Dialect& dialect,
                                           const RowResolver& rows) {
  Translator translator(dialect, rows);
  const Translated result = translator.translate(number, SqlType::Number);
  return translator.suitsEncoding() ? result : std::nullopt;
}

}  // namespace wend
