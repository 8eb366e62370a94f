// Builds and repairs a hierarchy's tables.
#pragma once

#include "runtime/index/base/build_context.hpp"

namespace wend {

void buildHierarchy(IndexBuildContext& build);
/// For a hierarchy with no core. See IndexKind::refresh().
bool repairHierarchy(IndexBuildContext& build, const RefSet& touched);

}  // namespace wend
