// Builds a hierarchy's tables.
#pragma once

#include "runtime/index/base/build_context.hpp"

namespace wend {

void buildHierarchy(IndexBuildContext& build);

}  // namespace wend
