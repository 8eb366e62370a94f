#include "codegen/index/block_table.hpp"

#include "codegen/index/node_table.hpp"

namespace wend {

SqlStatement BlockTable::create() const {
  return sql("CREATE TABLE {} (number {} PRIMARY KEY, packed {})", Sql::name(name),
             dialect.typeName(ColumnType::Integer), dialect.typeName(ColumnType::Text))
      .render(dialect);
}

KeyedQuery BlockTable::byNumber() const {
  const KeyedSelect select{{{Sql("b.packed")}, {sql("{} b", Sql::name(name))}},
                           refsTo("b", {{"number", ColumnType::Integer}})};
  return keyedQuery(dialect, {select}, {ColumnType::Text}, true);
}

KeyedQuery BlockTable::remove() const {
  return keyedDelete(dialect, name, refsTo(Sql::name(name), {{"number", ColumnType::Integer}}));
}

}  // namespace wend
