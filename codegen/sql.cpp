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

}  // namespace

Sql::Sql(const std::vector<Sql>& parts) : Sql(joined(parts, ", ")) {}

Sql Sql::ofText(std::string text) {
  Sql result;
  result.text_ = std::move(text);
  return result;
}

Sql Sql::name(std::string_view name) {
  if (contains(name, '\0')) throw Error(ErrorKind::Argument, "a SQL name cannot hold a zero byte");
  return ofText(enclosed(name, '"'));
}

Sql Sql::literal(std::string_view text, const Dialect& dialect) {
  if (contains(text, '\0')) throw Error(ErrorKind::Argument, "a name cannot hold a zero byte");
  return ofText(dialect.quotedString(text));
}

Sql Sql::name(const TableName& table) {
  return table.schema.empty() ? name(table.name)
                              : sql("{}.{}", name(table.schema), name(table.name));
}

Sql Sql::number(std::int64_t number) { return ofText(std::to_string(number)); }

Sql Sql::value(Value value) {
  Sql result;
  result.holes_.push_back({0, Constant{std::move(value)}});
  return result;
}

Sql Sql::argument(std::size_t index, ColumnType type) {
  Sql result;
  result.holes_.push_back({0, Argument{index, type}});
  return result;
}

Sql Sql::with(std::initializer_list<const Sql*> parts) const {
  std::string_view rest = text_;
  std::size_t size = rest.size();
  for (const Sql* part : parts) size += part->text_.size();
  Sql result;
  result.text_.reserve(size);
  for (const Sql* part : parts) {
    const std::size_t mark = rest.find("{}");
    result.text_ += rest.substr(0, mark);
    result += *part;
    rest = rest.substr(mark).substr(2);
  }
  result.text_ += rest;
  return result;
}

Sql& Sql::operator+=(const Sql& more) {
  for (const Hole& hole : more.holes_) holes_.push_back({text_.size() + hole.offset, hole.content});
  text_ += more.text_;
  return *this;
}

SqlStatement Sql::render(const Dialect& dialect, std::vector<ColumnType> columns) const {
  std::size_t arguments = 0;
  for (const Hole& hole : holes_) {
    if (const auto* argument = std::get_if<Argument>(&hole.content)) {
      arguments = std::max(arguments, argument->index + 1);
    }
  }
  SqlStatement statement{{}, {}, std::move(columns)};
  const auto bind = [&](const Constant& constant) {
    List& known = statement.constants;
    const auto same = [&](const Value& old) {
      return old.type() == constant.value.type() && old == constant.value;
    };
    const auto index = static_cast<std::size_t>(std::ranges::find_if(known, same) - known.begin());
    if (index == known.size()) known.push_back(constant.value);
    return dialect.placeholder(arguments + index + 1, typeOf(constant.value));
  };
  const auto refer = [&](const Argument& argument) {
    return dialect.placeholder(argument.index + 1, argument.type);
  };
  std::size_t written = 0;
  for (const Hole& hole : holes_) {
    statement.text.append(text_, written, hole.offset - written);
    statement.text += std::visit(Overloaded{bind, refer}, hole.content);
    written = hole.offset;
  }
  statement.text.append(text_, written);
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

Sql chained(const SqlList& operands, const Sql& connective) {
  // SQLite refuses an expression that is 1,000 deep, as a chain of so many would be.
  constexpr std::size_t kLongestChain = 64;
  if (operands.size() <= kLongestChain) return joined(operands, connective);
  const auto middle = operands.begin() + std::ssize(operands) / 2;
  return sql("({}){}({})", chained({operands.begin(), middle}, connective), connective,
             chained({middle, operands.end()}, connective));
}

Sql conjunction(const SqlList& conditions) {
  return conditions.empty() ? Sql("TRUE") : chained(conditions, " AND ");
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
