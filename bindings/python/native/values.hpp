// Cypher's values as Python's, and back. All of it needs the GIL.
//
// The plain types are converted here. Dates, durations, points and NumPy's types go through
// wend/_conversions.py, where Python's own libraries are at hand.
#pragma once

#include <pybind11/pybind11.h>

#include "wend/wend.hpp"

namespace wend::python {

namespace py = pybind11;

/// These raise TypeError or OverflowError, which name the value.
Value fromPython(py::handle object);
py::object toPython(const Value& value);
py::tuple toTuple(const List& values);

/// Adds `place` to the message of the TypeError or OverflowError that is being handled, and raises
/// that. Any other error goes on as it is.
[[noreturn]] void rethrowFrom(const std::string& place);

/// Malformed UTF-8 is replaced, for text that a person reads.
py::str readable(std::string_view text);

/// An attribute of one of the package's modules.
py::object fromPackage(const char* module, const char* name);

}  // namespace wend::python
