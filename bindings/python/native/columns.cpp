#include "native/columns.hpp"

#include <algorithm>
#include <bitset>
#include <cstring>

namespace wend::python {
namespace {

template <class T, class Convert>
py::bytearray packed(const ColumnValues& values, Convert convert) {
  py::bytearray bytes(nullptr, values.size() * sizeof(T));
  char* out = PyByteArray_AsString(bytes.ptr());
  for (const Value& value : values) {
    const T item = convert(value);
    std::memcpy(out, &item, sizeof(T));
    out += sizeof(T);
  }
  return bytes;
}

template <class T>
py::tuple typedColumn(const char* kind, const ColumnValues& values, bool hasGaps) {
  const auto data =
      packed<T>(values, [](const Value& value) { return value.isNull() ? T() : value.as<T>(); });
  if (!hasGaps) return py::make_tuple(kind, data, py::none());
  return py::make_tuple(kind, data,
                        packed<bool>(values, [](const Value& value) { return value.isNull(); }));
}

bool fitsFloat(const Value& value) {
  constexpr std::int64_t kExact = std::int64_t{1} << 53U;
  const auto* integer = value.getIf<std::int64_t>();
  if (integer != nullptr) return *integer >= -kExact && *integer <= kExact;
  return value.isNull() || value.isNumber();
}

ImportColumn importColumnOf(const std::string& table, py::handle heading, py::handle values) {
  ImportColumn column{heading.cast<std::string>()};
  column.values.reserve(py::len(values));
  try {
    for (const py::handle value : values) column.values.push_back(fromPython(value));
  } catch (const py::error_already_set&) {
    rethrowFrom(table + ", row " + std::to_string(column.values.size() + 1) + ", column `" +
                column.name + '`');
  }
  return column;
}

}  // namespace

py::tuple columnToPython(const ColumnValues& values) {
  std::bitset<static_cast<std::size_t>(ValueType::Point) + 1> types;
  for (const Value& value : values) types.set(static_cast<std::size_t>(value.type()));
  const auto has = [&](ValueType type) { return types.test(static_cast<std::size_t>(type)); };
  const bool gaps = has(ValueType::Null);
  const bool alike = types.count() == (gaps ? 2U : 1U);
  if (alike && has(ValueType::Integer)) return typedColumn<std::int64_t>("int64", values, gaps);
  if (alike && has(ValueType::Boolean)) return typedColumn<bool>("bool", values, gaps);
  if (has(ValueType::Float) && std::all_of(values.begin(), values.end(), fitsFloat)) {
    return typedColumn<double>("float64", values, gaps);
  }
  py::list list;
  for (const Value& value : values) list.append(toPython(value));
  return py::make_tuple(alike ? "alike" : "mixed", list, py::none());
}

ImportFile importFileOf(py::handle source) {
  const auto parts = source.cast<py::tuple>();
  ImportFile file{parts[0].cast<std::string>(), parts[1].cast<std::string>()};
  if (parts[2].is_none()) return file;
  for (const py::handle column : parts[2]) {
    const auto pair = column.cast<py::tuple>();
    file.columns.push_back(importColumnOf(file.path, pair[0], pair[1]));
  }
  return file;
}

}  // namespace wend::python
