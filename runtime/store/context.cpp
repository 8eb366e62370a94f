#include "runtime/store/context.hpp"

#include "codegen/edge_join.hpp"

namespace wend {

void Context::noticeMissingIndexes(const DirectedEdgeTable& directed) {
  for (const MissingIndex& index : missingIndexes(dialect(), graph, directed)) {
    if (index.statement.empty()) {
      const Column& column = index.obstacle;
      notice({fmt::format("table `{}` is read whole, since no index on its column `{}`{} can find "
                          "the keys that edges and nodes share",
                          index.table, column.name,
                          column.sqlType.empty() ? "" : ", of type " + column.sqlType + ','),
              {},
              "give keys and ends one type, such as integer, text or uuid, and index the ends"});
    } else {
      notice({fmt::format("table `{}` is read whole, for want of an index", index.table),
              {},
              "run this in SQL: " + index.statement});
    }
  }
}

}  // namespace wend
