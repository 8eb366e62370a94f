// Brings a hierarchy with no core up to date after changes of its edges.
#pragma once

#include "runtime/index/base/index_kind.hpp"

namespace wend {

/// See IndexKind::refresh().
bool refreshHierarchy(IndexBuildContext& build, const RefSet& touched);
/// See IndexKind::repairInMemory().
bool repairKeptRows(IndexBuildContext& build, const RefSet& touched,
                    std::shared_ptr<KeptRows>& kept);

}  // namespace wend
