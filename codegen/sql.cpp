#include "codegen/sql.hpp"

#include "codegen/dialect.hpp"
#include "core/strings.hpp"
#include "core/utility.hpp"

namespace wend {
namespace {

ColumnType typeOf(const Value& value) {
  switch (value.type()) {
    case ValueType::Boolean: return ColumnType::Boolean;
    case ValueType::Integer: return ColumnType::Integer;
    case ValueType::Float: return ColumnType::Float;
    default: return ColumnType::Text;
  }
}

/// Runs of text are kept as one piece, since a statement is copied several times as it is built.
void addText(auto& pieces, std::string_view text) {
  if (pieces.empty() || !std::holds_alternative<std::string>(pieces.back())) {
    pieces.emplace_back(std::string());
  }
  std::get<std::string>(pieces.back()) += text;
}

}  // namespace

Sql::Sql(const std::vector<Sql>& parts) : Sql(joined(parts, ", ")) {}

Sql Sql::name(std::string_view name) {
  if (contains(name, '\0')) throw Error(ErrorKind::Argument, "a SQL name cannot hold a zero byte");
  Sql result;
  result.pieces_.emplace_back(enclosed(name, '"'));
  return result;
}

Sql Sql::literal(std::string_view text, const Dialect& dialect) {
  if (contains(text, '\0')) throw Error(ErrorKind::Argument, "a name cannot hold a zero byte");
  Sql result;
  result.pieces_.emplace_back(dialect.quotedString(text));
  return result;
}

Sql Sql::name(const TableName& table) {
  return table.schema.empty() ? name(table.name)
                              : sql("{}.{}", name(table.schema), name(table.name));
}

Sql Sql::number(std::int64_t number) {
  Sql result;
  result.pieces_.emplace_back(std::to_string(number));
  return result;
}

Sql Sql::value(Value value) {
  Sql result;
  result.pieces_.emplace_back(Constant{std::move(value)});
  return result;
}

Sql Sql::argument(std::size_t index, ColumnType type) {
  Sql result;
  result.pieces_.emplace_back(Argument{index, type});
  return result;
}

Sql Sql::with(const std::vector<Sql>& parts) const {
  std::string_view rest = std::get<std::string>(pieces_.front());
  Sql result;
  for (const Sql& part : parts) {
    const std::size_t hole = rest.find("{}");
    addText(result.pieces_, rest.substr(0, hole));
    result += part;
    rest = rest.substr(hole).substr(2);
  }
  addText(result.pieces_, rest);
  return result;
}

Sql& Sql::operator+=(const Sql& more) {
  for (const auto& piece : more.pieces_) {
    if (const auto* text = std::get_if<std::string>(&piece)) {
      addText(pieces_, *text);
    } else {
      pieces_.push_back(piece);
    }
  }
  return *this;
}

SqlStatement Sql::render(const Dialect& dialect, std::vector<ColumnType> columns) const {
  std::size_t arguments = 0;
  for (const auto& piece : pieces_) {
    if (const auto* argument = std::get_if<Argument>(&piece)) {
      arguments = std::max(arguments, argument->index + 1);
    }
  }
  SqlStatement statement{{}, {}, std::move(columns)};
  const auto bind = [&](const Constant& constant) {
    List& known = statement.constants;
    const auto index = static_cast<std::size_t>(
        std::ranges::find_if(known, [&](const Value& old) { return Constant{old} == constant; }) -
        known.begin());
    if (index == known.size()) known.push_back(constant.value);
    return dialect.placeholder(arguments + index + 1, typeOf(constant.value));
  };
  for (const auto& piece : pieces_) {
    statement.text +=
        std::visit(Overloaded{[](const std::string& text) { return text; }, bind,
                              [&](const Argument& argument) {
                                return dialect.placeholder(argument.index + 1, argument.type);
                              }},
                   piece);
  }
  return statement;
}

Sql joined(const SqlList& parts, const Sql& separator) {
  Sql result;
  for (const Sql& part : parts) {
    if (&part != &parts.front()) result += separator;
    result += part;
  }
  return result;
}

Sql conjunction(const SqlList& conditions) {
  return conditions.empty() ? Sql("TRUE") : joined(conditions, " AND ");
}

Sql pairwiseEqual(const SqlList& left, const SqlList& right) {
  SqlList conditions;
  for (std::size_t i = 0; i < left.size(); ++i) {
    conditions.push_back(sql("{} = {}", left[i], right[i]));
  }
  return conjunction(conditions);
}

SqlList qualified(const Sql& alias, const SqlList& names) {
  SqlList columns;
  for (const Sql& name : names) columns.push_back(sql("{}.{}", alias, name));
  return columns;
}

SqlList concatenated(const std::vector<SqlList>& lists) {
  SqlList all;
  for (const SqlList& list : lists) append(all, list);
  return all;
}

Sql Select::toSql() const {
  Sql text = sql("SELECT {} FROM {}", columns, joined(from, " CROSS JOIN "));
  if (!where.empty()) text += sql(" WHERE {}", conjunction(where));
  return text;
}

}  // namespace wend
