#include "runtime/store/context.hpp"

#include "codegen/edge_join.hpp"

namespace wend {

void Context::noticeMissingIndexes(const Arm& arm) {
  for (const MissingIndex& index : missingIndexes(dialect(), graph, arm)) {
    notice({fmt::format("table `{}` is read whole, for want of an index", index.table),
            {},
            "run this in SQL: " + index.statement});
  }
}

}  // namespace wend
