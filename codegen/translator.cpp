#include "codegen/translator.hpp"

#include <cmath>

#include "core/limits.hpp"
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

/// `wanted` is Boolean, Number or Text, or Null where any will do.
class Translator {
 public:
  Translator(const Dialect& dialect, const RowResolver& rows) : dialect_(dialect), rows_(rows) {}

  Translated translate(const Expr& expression, SqlType wanted) {
    if (depth_ >= limits::kSqlDepth || expression.operands.size() > limits::kSqlListLength) {
      return std::nullopt;
    }
    ++depth_;
    Translated result = dispatch(expression, wanted);
    --depth_;
    const bool fits = result && (wanted == SqlType::Null || result->type == SqlType::Null ||
                                 familyOf(result->type) == wanted);
    return fits ? result : std::nullopt;
  }

  Translated condition(const Expr& expression) {
    Translated result = translate(expression, SqlType::Boolean);
    if (!result && expression.kind == ExprKind::Property) {
      result = translate(expression, SqlType::Number);
      if (!result || result->type != SqlType::Integer) return std::nullopt;
      return combine(sql("({} <> 0)", result->text), SqlType::Boolean, {*result});
    }
    if (result && result->type == SqlType::Null) result->text = "CAST(NULL AS boolean)";
    return result;
  }

 private:
  using Operands = std::optional<std::vector<Translation>>;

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

  static Translated literal(const Value& value) {
    const auto bound = [&](SqlType type) { return Translation{Sql::value(value), type}; };
    switch (value.type()) {
      case ValueType::Null: return null();
      case ValueType::Boolean: return bound(SqlType::Boolean);
      case ValueType::Integer: return bound(SqlType::Integer);
      case ValueType::Float:
        return std::isnan(value.as<double>()) ? Translated() : bound(SqlType::Float);
      case ValueType::String:
        return contains(value.as<std::string>(), '\0') ? Translated() : bound(SqlType::Text);
      default: return std::nullopt;
    }
  }

  static Translated standIn(SqlType wanted) {
    if (wanted == SqlType::Null) return std::nullopt;
    if (wanted == SqlType::Number) return literal(0);
    return literal(wanted == SqlType::Text ? Value("") : Value(true));
  }

  Translated property(const Expr& expression, SqlType wanted) {
    const auto row = rows_(expression.operands[0]);
    if (!row) return std::nullopt;
    const Column* column = row->table->column(expression.name);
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
      if (wanted == SqlType::Null) return std::nullopt;
      if (wanted == SqlType::Text) type = ColumnType::Text;
      if (wanted == SqlType::Boolean) type = ColumnType::Boolean;
    }
    switch (type) {
      case ColumnType::Integer: result.type = SqlType::Integer; break;
      case ColumnType::Float: result.type = SqlType::Float; break;
      case ColumnType::Text: result.type = SqlType::Text; break;
      case ColumnType::Boolean: result.type = SqlType::Boolean; break;
      case ColumnType::Untyped: result.type = SqlType::Number; break;
      default: return std::nullopt;
    }
    result.text = dialect_.operand(column, type, result.guards);
    return withFloatTest(std::move(result), {});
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
    const auto row = rows_(expression.operands[0]);
    if (!row) return std::nullopt;
    Translation result{{}, SqlType::Boolean};
    SqlList tests;
    SqlList plainTests;
    for (const std::string& name : expression.names) {
      if (row->table->alwaysHas(name)) continue;
      if (!row->table->dynamicLabel) return Translation{"FALSE", SqlType::Boolean};
      const Translated label = dynamicLabel(*row);
      if (!label || name.empty() || name.starts_with('[')) return std::nullopt;
      const Sql test = sql("{} = {}", dialect_.bytewise(label->text), Sql::value(name));
      // A row that has the very label needs no closer look.
      result.guards.push_back(sql("({} OR {})", test, conjunction(label->guards)));
      tests.push_back(test);
      const ColumnRef column = row->column(*row->table->dynamicLabel);
      if (!column.column.strict || dialect_.traits().dynamicTypes) continue;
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
    const Sql chain = joined(textsOf(operands), operatorOf(expression.kind));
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
    const Operands operands = alike(expression.operands, SqlType::Null);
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

  Translated comparison(ExprKind kind, const std::vector<Expr>& sides) {
    Operands operands = alike(sides, SqlType::Null);
    if (!operands) return std::nullopt;
    if (anyIs(*operands, SqlType::Null)) return combine("NULL", SqlType::Null, *operands);
    makeComparable(*operands);
    return combine(sql("({})", joined(textsOf(*operands), operatorOf(kind))), SqlType::Boolean,
                   *operands);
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
    const Operands operands = alike(expression.operands, SqlType::Text);
    if (!operands || anyIs(*operands, SqlType::Null)) return std::nullopt;
    const Sql place = dialect_.positionOf((*operands)[1].text, (*operands)[0].text);
    return combine(
        expression.kind == ExprKind::Contains ? sql("({} > 0)", place) : sql("({} = 1)", place),
        SqlType::Boolean, *operands);
  }

  Translated arithmetic(ExprKind kind, const std::vector<Expr>& sides) {
    const Operands operands = alike(sides, SqlType::Number);
    if (!operands) return std::nullopt;
    if (anyIs(*operands, SqlType::Null)) return combine("NULL", SqlType::Null, *operands);
    SqlType type = anyIs(*operands, SqlType::Number) ? SqlType::Number : SqlType::Integer;
    if (anyIs(*operands, SqlType::Float)) type = SqlType::Float;
    if (kind == ExprKind::Modulo && type != SqlType::Integer) return std::nullopt;
    SqlList texts = textsOf(*operands);
    if (kind >= ExprKind::Divide) texts[1] = sql("nullif({}, 0)", texts[1]);
    Translation result = combine(sql("({})", joined(texts, operatorOf(kind))), type, *operands);
    const Sql isFloat = sql("({} OR {})", (*operands)[0].floatTest(), (*operands)[1].floatTest());
    if (kind == ExprKind::Divide && type == SqlType::Number && !dialect_.traits().dynamicTypes) {
      result.text =
          sql("(CASE WHEN {} THEN {} ELSE trunc({}) END)", isFloat, result.text, result.text);
    }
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
    return withFloatTest(combine(std::move(text), type, parts), sql("CASE {} END", isFloat));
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
      const auto row = rows_(expression.operands[0]);
      if (!row || expression.operands[0].kind != ExprKind::Variable) return std::nullopt;
      return row->table->dynamicLabel ? dynamicLabel(*row)
                                      : literal(row->table->shape->labels.front());
    }
    if (isCallOf(expression, "id")) {
      const auto row = rows_(expression.operands[0]);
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
      return combine(sql("CAST({} AS {})", number->text, dialect_.typeName(ColumnType::Float)),
                     SqlType::Float, {*number});
    }
    addUnique(number->guards, inExactRange(number->text));
    number->text = sql("abs({})", number->text);
    return number;
  }

  const Dialect& dialect_;
  const RowResolver& rows_;
  std::size_t depth_ = 0;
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

std::optional<Translation> translateCondition(const Expr& condition, const Dialect& dialect,
                                              const RowResolver& rows) {
  return Translator(dialect, rows).condition(condition);
}

std::optional<Translation> translateNumber(const Expr& number, const Dialect& dialect,
                                           const RowResolver& rows) {
  return Translator(dialect, rows).translate(number, SqlType::Number);
}

}  // namespace wend
