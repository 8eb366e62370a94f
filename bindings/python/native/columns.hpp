// Whole columns, on their way to pandas and from it.
#pragma once

#include <deque>

#include "native/values.hpp"

namespace wend::python {

using ColumnValues = std::deque<Value>;

/// Gives (kind, data, gaps). For the kinds "int64", "float64" and "bool", `data` is a bytearray of
/// that type, and `gaps` is None or a byte for each row, which is 1 for null. For the kinds "alike"
/// and "mixed", which say whether the values are of one type, `data` is a list.
py::tuple columnToPython(const ColumnValues& values);

/// From (name, label, columns), where `columns` is None for a file, or else a list of pairs of a
/// heading and a list of values.
ImportFile importFileOf(py::handle source);

}  // namespace wend::python
