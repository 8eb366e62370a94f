// The labels, types and property names that a graph has.
#pragma once

#include "runtime/store/context.hpp"

namespace wend {

/// Each gives a name once, those of the definition first, and reads rows only as far as it must.
Generator<std::string> labelsOf(Context& context, bool ofEdges);
Generator<std::string> propertyKeysOf(Context& context);

}  // namespace wend
