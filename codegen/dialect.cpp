#include "codegen/dialect.hpp"

namespace wend {

ColumnRefs refsTo(const Sql& alias, const Columns& columns) {
  ColumnRefs refs;
  for (const Column& column : columns) {
    refs.push_back({sql("{}.{}", alias, Sql::name(column.name)), column});
  }
  return refs;
}

ColumnRef bare(const Column& column) { return {Sql::name(column.name), column}; }

SqlList Dialect::readAll(const ColumnRefs& columns) const {
  SqlList all;
  for (const ColumnRef& column : columns) all.push_back(read(column));
  return all;
}

}  // namespace wend
