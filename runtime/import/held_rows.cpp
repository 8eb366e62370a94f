#include "runtime/import/held_rows.hpp"

#include <cmath>

#include "core/strings.hpp"
#include "core/utility.hpp"
#include "runtime/import/refusal.hpp"

namespace wend {
namespace {

/// Up to here, a float stands for one integer only.
constexpr std::int64_t kExactInFloat = std::int64_t{1} << 53U;

bool isMissing(const Value& value) {
  const auto* number = value.getIf<double>();
  return value.isNull() || (number != nullptr && std::isnan(*number));
}

ColumnType typeOfValue(const Value& value) {
  switch (value.type()) {
    case ValueType::Boolean: return ColumnType::Boolean;
    case ValueType::Integer: return ColumnType::Integer;
    case ValueType::Float: return ColumnType::Float;
    case ValueType::String:
    case ValueType::Temporal:
    case ValueType::Duration: return ColumnType::Text;
    default: return ColumnType::Json;
  }
}

/// The narrowest type that holds every value as it is. JSON holds any mixture.
ColumnType typeOfValues(const List& values) {
  std::optional<ColumnType> type;
  bool allFitFloats = true;
  for (const Value& value : values) {
    if (isMissing(value)) continue;
    const auto* integer = value.getIf<std::int64_t>();
    allFitFloats =
        allFitFloats && value.isNumber() &&
        (integer == nullptr || (*integer >= -kExactInFloat && *integer <= kExactInFloat));
    const ColumnType own = typeOfValue(value);
    if (type.value_or(own) == own && (own != ColumnType::Float || allFitFloats)) {
      type = own;
    } else if (allFitFloats) {
      type = ColumnType::Float;
    } else {
      return ColumnType::Json;
    }
  }
  return type.value_or(ColumnType::Text);
}

std::optional<ColumnType> typeAsKey(const Value& value) {
  if (const auto* number = value.getIf<double>()) {
    const bool whole =
        std::trunc(*number) == *number && std::abs(*number) <= static_cast<double>(kExactInFloat);
    return whole ? std::optional(ColumnType::Integer) : std::nullopt;
  }
  if (value.type() == ValueType::Integer) return ColumnType::Integer;
  return value.type() == ValueType::String ? std::optional(ColumnType::Text) : std::nullopt;
}

}  // namespace

HeldRows::HeldRows(const ImportFile& table, const Interrupt& interrupt)
    : table_(table), interrupt_(interrupt) {
  const ImportColumn& first = table.columns.front();
  for (const ImportColumn& column : table.columns) {
    if (column.values.size() != first.values.size()) {
      refuseFile(name(), fmt::format("the column `{}` has {}, but `{}` has {}", column.name,
                                     counted(std::ssize(column.values), "value"), first.name,
                                     first.values.size()));
    }
    types_.push_back(typeOfValues(column.values));
  }
}

std::string HeldRows::place(std::size_t row) const {
  return fmt::format("{}, row {}", name(), row);
}

std::vector<SourceColumn> HeldRows::columns() const {
  std::vector<std::string> headings;
  headings.reserve(types_.size());
  for (const ImportColumn& column : table_.columns) headings.push_back(column.name);
  std::vector<SourceColumn> columns = columnsOf(headings);
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (columns[i].declared) columns[i] = {headings[i], headings[i]};
    columns[i].declared = types_[i];
  }
  return columns;
}

std::optional<std::size_t> HeldRows::takeAsKeys(std::size_t column) {
  const List& values = table_.columns[column].values;
  std::optional<ColumnType> type;
  for (std::size_t row = 0; row < values.size(); ++row) {
    if (isMissing(values[row])) continue;
    const std::optional<ColumnType> own = typeAsKey(values[row]);
    if (!own || (type && type != own)) return row;
    type = own;
  }
  types_[column] = type.value_or(ColumnType::Integer);
  return std::nullopt;
}

void HeldRows::requireKeys(std::size_t column) {
  const std::optional<std::size_t> row = takeAsKeys(column);
  if (!row) return;
  const ImportColumn& keys = table_.columns[column];
  throw Error(ErrorKind::Type,
              fmt::format("{}: {} cannot be a key in the column `{}`", place(*row + 1),
                          keys.values[*row].toString(), keys.name),
              {}, "the keys of a column must be all integers or all strings");
}

Field HeldRows::fieldAt(std::size_t row, std::size_t column, std::string& buffer) const {
  const Value& value = table_.columns[column].values[row];
  if (isMissing(value)) return {};
  const auto* text = value.getIf<std::string>();
  if (types_[column] == ColumnType::Json) {
    buffer = toJson(value);
  } else if (text != nullptr) {
    if (contains(*text, '\0') || validUtf8Length(*text) < text->size()) {
      throw Error(
          ErrorKind::Type,
          fmt::format("{}: the string {} in the column `{}` has a zero byte, or is not UTF-8",
                      place(row + 1), toJson(value), table_.columns[column].name));
    }
    return {*text, true};
  } else if (const auto* number = value.getIf<double>();
             number != nullptr && types_[column] == ColumnType::Integer) {
    buffer = std::to_string(static_cast<std::int64_t>(*number));
  } else {
    buffer = value.toString();
  }
  return {buffer, true};
}

Generator<Record> HeldRows::records(std::string_view task) const {
  constexpr std::size_t kRowsPerReport = 4096;
  const List& first = table_.columns.front().values;
  const std::string stage = fmt::format("{} {}", task.empty() ? "reading" : task, name());
  std::vector<std::string> buffers(types_.size());
  Record record;
  for (std::size_t row = 0; row < first.size(); ++row) {
    if (row % kRowsPerReport == 0) {
      interrupt_.report({stage, static_cast<std::int64_t>(row), std::ssize(first)});
    }
    record.line = row + 1;
    record.fields.resize(types_.size());
    for (std::size_t i = 0; i < types_.size(); ++i) record.fields[i] = fieldAt(row, i, buffers[i]);
    co_yield record;
  }
}

}  // namespace wend
