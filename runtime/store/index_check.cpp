#include "runtime/store/index_check.hpp"

#include "codegen/property_index_sql.hpp"

namespace wend {

bool findsEveryRow(Context& context, const ElementTable& table, const PropertyIndex& index) {
  const auto irregular = irregularRowsSql(context.dialect(), table, index);
  if (!irregular || context.connection.keptRows(irregular->findAny).empty()) return true;
  context.notice(
      {fmt::format("the index `{}` is not used, since it would miss some rows of table `{}`",
                   index.name, table.info->name.name),
       {},
       fmt::format("in their JSON, write `{}` and `{}` without escapes, once, and not beside a "
                   "column of that name",
                   index.label, index.property)});
  return false;
}

}  // namespace wend
