#include "codegen/index/node_table.hpp"

#include "core/utility.hpp"

namespace wend {
namespace {

ColumnRefs numberOf(const Sql& alias) { return refsTo(alias, {{"number", ColumnType::Integer}}); }

KeyedQuery lookUp(const NodeTable& table, const ColumnRefs& key, bool withBasis) {
  SqlList columns = concatenated({{Sql("number")}, table.nodes.names("node"), {Sql("packed")}});
  if (withBasis) columns.emplace_back("basis");
  std::vector<ColumnType> types = table.columns();
  types.resize(columns.size());
  const KeyedSelect select{{qualified("n", columns), {sql("{} n", Sql::name(table.name))}}, key};
  KeyedQuery query = keyedQuery(table.dialect, {select}, types, true);
  addBatch(query, table.dialect, select);
  return query;
}

}  // namespace

std::vector<ColumnType> NodeTable::columns() const {
  std::vector<ColumnType> types = {ColumnType::Integer};
  append(types, nodes.types());
  types.insert(types.end(), 2, ColumnType::Text);
  return types;
}

SqlStatement NodeTable::create() const {
  const Sql text = dialect.typeName(ColumnType::Text);
  return sql("CREATE TABLE {} (number {} PRIMARY KEY, {}, packed {}, basis {})", Sql::name(name),
             dialect.typeName(ColumnType::Integer), nodes.definitions("node", dialect), text, text)
      .render(dialect);
}

SqlStatement NodeTable::indexKeys() const {
  return sql("CREATE INDEX {} ON {} ({})", Sql::name(name + "_key"), Sql::name(name),
             nodes.names("node"))
      .render(dialect);
}

KeyedQuery NodeTable::byNumber(bool withBasis) const {
  return lookUp(*this, numberOf("n"), withBasis);
}

KeyedQuery NodeTable::byNode(bool withBasis) const {
  return lookUp(*this, nodes.refs("n", "node", dialect), withBasis);
}

KeyedQuery NodeTable::remove() const {
  return keyedDelete(dialect, name, numberOf(Sql::name(name)));
}

KeyedQuery keyedDelete(const Dialect& dialect, const std::string& table, const ColumnRefs& key) {
  KeyedQuery query;
  for (const ColumnRef& part : key) query.key.push_back(part.column);
  query.probe = sql("DELETE FROM {} WHERE {} RETURNING {}", Sql::name(table),
                    dialect.keys().amongKeys(key), dialect.readAll(key))
                    .render(dialect, typesOf(query.key));
  query.probe.byIndex = true;
  return query;
}

}  // namespace wend
