// Builds and repairs a contraction hierarchy. It keeps every shortcut that any costs could need, so
// that a change of cost moves up through a few rows and touches no others.
#pragma once

#include "runtime/index/base/build_context.hpp"

namespace wend {

void buildHierarchy(Site& site);
/// Says whether it could. If not, it has written nothing, and a new build is the better way.
bool repairHierarchy(Site& site, const RefSet& touched);

}  // namespace wend
