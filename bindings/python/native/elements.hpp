// The classes Node, Relationship and Path, and the values that only the engine can make.
#pragma once

#include "native/values.hpp"

namespace wend::python {

void defineElements(py::module_& module);

}  // namespace wend::python
