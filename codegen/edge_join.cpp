#include "codegen/edge_join.hpp"

#include "core/utility.hpp"
#include "planner/signatures.hpp"

namespace wend {
namespace {

/// Whether the end holds its node's key under a comparison that the end's own type and collation
/// also make, so that the edges can be narrowed down by keys with no join.
bool comparedAlike(const Column& end, const Column& key) {
  const auto plain = [](const Column& column) {
    return column.type == ColumnType::Integer || column.sqlType == "text" ||
           column.sqlType == "varchar";
  };
  return end.probeable && key.probeable && !end.hasKeyCollation &&
         (end.sqlType == key.sqlType || (end.type == key.type && plain(end) && plain(key)));
}

}  // namespace

EdgeJoin::EdgeJoin(const Dialect& dialect, const Graph& graph, DirectedEdgeTable directed,
                   Slot edge, Check check)
    : dialect_(dialect),
      directed_(directed),
      edge_(edge),
      near_{&directed.near(), &graph.nodeTables[directed.near().nodeTable], "near",
            !directed.near().certain},
      far_{&directed.far(), &graph.nodeTables[directed.far().nodeTable], "far",
           !directed.far().certain} {
  // Only integer keys may lead to no node: that is all that the searches expect of them.
  const auto spare = [](End& unchecked) {
    const auto integer = [](const Column& column) { return column.type == ColumnType::Integer; };
    if (unchecked.end->spellsKey && allOf(unchecked.nodes->key, integer) &&
        allOf(unchecked.end->columns, integer)) {
      unchecked.joined = false;
    }
  };

  if (check == Check::Neither || check == Check::Near) spare(far_);
  if (check == Check::Neither || check == Check::Far) spare(near_);
}

std::optional<RowSource> EdgeJoin::resolve(const Expr& expression) {
  if (expression.isVariable(edge_)) return edgeRow();
  const bool start = isCallOf(expression, "startNode");
  if ((!start && !isCallOf(expression, "endNode")) || !expression.operands[0].isVariable(edge_)) {
    return std::nullopt;
  }
  return rowOf(start == directed_.along ? near_ : far_);
}

RowSource EdgeJoin::edgeRow() const {
  return {directed_.table, [](const Column& column) { return edgeColumns({column})[0]; }};
}

RowSource EdgeJoin::rowOf(End& end) {
  return {end.nodes, [&end](const Column& column) {
            if (end.nodes->implicit()) return edgeColumns(end.end->columns)[0];
            end.joined = true;
            return refsTo(end.alias, {column})[0];
          }};
}

std::optional<SqlList> EdgeJoin::require(const Expr& condition) {
  auto translation =
      translateCondition(condition, dialect_, [&](const Expr& part) { return resolve(part); });
  if (!translation || !budget_.take(*translation)) return std::nullopt;
  conditions_.push_back(translation->mayHold());
  return std::move(translation->guards);
}

std::optional<Translation> EdgeJoin::number(const Expr& expression) {
  auto translation =
      translateNumber(expression, dialect_, [&](const Expr& part) { return resolve(part); });
  return translation && budget_.take(*translation) ? translation : std::nullopt;
}

ColumnRefs EdgeJoin::keyOf(const End& end) const {
  return end.joined ? refsTo(end.alias, end.nodes->key) : edgeColumns(end.end->columns);
}

Select EdgeJoin::join(const Sql& edges, Lead lead) const {
  Select select{{}, {sql("{} e", edges)}};
  // A view has no physical ids, so one of its rows with a null key could not be found again.
  for (const ColumnRef& part :
       directed_.table->info->opaque ? edgeColumns(directed_.table->key) : ColumnRefs()) {
    select.where.push_back(sql("{} IS NOT NULL", part.text));
  }
  for (const End* end : {&near_, &far_}) {
    for (const ColumnRef& part : keyOf(*end)) {
      const bool compared = end->joined && contains(end->end->referenced, part.column);
      if (!part.column.notNull && !compared) {
        select.where.push_back(sql("{} IS NOT NULL", part.text));
      }
    }
    if (!end->joined) continue;
    const bool first = lead == Lead::NearNodes && end == &near_;
    const ColumnRefs own = edgeColumns(end->end->columns);
    const ColumnRefs referenced = refsTo(end->alias, end->end->referenced);
    Select nodes{{"*"}, {sql("{} {}", Sql::name(end->nodes->info->name), end->alias)}};
    for (std::size_t i = 0; i < own.size(); ++i) {
      nodes.where.push_back(
          dialect_.keys().sameKey(own[i], referenced[i], first ? Sought::Edges : Sought::Node));
    }
    const bool foreign = end->nodes->info->opaque && dialect_.traits().hasForeignTables;
    if ((!first && foreign) || (lead == Lead::Edges && end == &near_)) {
      // One look-up for each edge. A plain join might read the table whole.
      select.from.push_back(sql("LATERAL ({} OFFSET 0) {}", nodes.toSql(), end->alias));
      continue;
    }
    select.from.insert(first ? select.from.begin() : select.from.end(), nodes.from[0]);
    append(select.where, nodes.where);
  }
  return select;
}

/// A join carries no condition over to a foreign table, so the edges get one of their own.
bool EdgeJoin::needsNarrowing() const {
  return near_.joined && directed_.table->info->opaque && dialect_.traits().hasForeignTables;
}

bool EdgeJoin::edgesHoldNearKey() const {
  return near_.end->referenced == near_.nodes->key &&
         std::ranges::equal(near_.end->columns, near_.end->referenced, comparedAlike);
}

SqlList EdgeJoin::narrowing() const {
  if (!needsNarrowing()) return {};
  const ColumnRefs own = edgeColumns(near_.end->columns);
  const Columns& referenced = near_.end->referenced;
  if (edgesHoldNearKey()) return dialect_.keys().amongPartsOfKeys(own);
  SqlList conditions;
  for (std::size_t i = 0; i < own.size(); ++i) {
    const ColumnRef other = refsTo("k", referenced)[i];
    if (!comparedAlike(own[i].column, other.column)) continue;
    const Select values{{other.text},
                        {sql("{} k", Sql::name(near_.nodes->info->name))},
                        dialect_.keys().amongPartsOfKeys(refsTo("k", near_.nodes->key))};
    conditions.push_back(sql("{} = ANY(ARRAY({}))", own[i].text, values.toSql()));
  }
  return conditions;
}

KeyedSelect EdgeJoin::byNear(bool indexed) const {
  // Were both tables narrowed, PostgreSQL would expect a few rows of each, and compare all pairs.
  const bool edgesLead = indexed && needsNarrowing() && edgesHoldNearKey() &&
                         near_.nodes->key.size() == 1 && !near_.nodes->info->opaque;
  return {edgesLead ? select(Lead::Edges) : select(indexed), nearKey(), opaque(), narrowing(),
          edgesLead};
}

Select EdgeJoin::select(bool fromNear) const {
  return select(fromNear ? Lead::NearNodes : Lead::Any);
}

Select EdgeJoin::select(Lead lead) const {
  Select select = join(Sql::name(directed_.table->info->name), lead);
  append(select.where, conditions_);
  return select;
}

Select EdgeJoin::sample(std::int64_t edges) const {
  const ElementTable& table = *directed_.table;
  Columns used = table.properties;
  for (const End* end : {&near_, &far_}) {
    for (const Column& column : end->end->columns) addUnique(used, column);
  }
  for (const Column& column : table.key) addUnique(used, column);
  if (table.dynamicLabel) addUnique(used, *table.dynamicLabel);
  if (table.dynamicProperties) addUnique(used, *table.dynamicProperties);
  SqlList names;
  for (const Column& column : used) names.push_back(Sql::name(column.name));
  return join(
      sql("(SELECT {} FROM {} LIMIT {})", names, Sql::name(table.info->name), Sql::number(edges)),
      Lead::Any);
}

bool EdgeJoin::opaque() const {
  return directed_.table->info->opaque || (near_.joined && near_.nodes->info->opaque) ||
         (far_.joined && far_.nodes->info->opaque);
}

std::vector<MissingIndex> missingIndexes(const Dialect& dialect, const Graph& graph,
                                         const DirectedEdgeTable& directed) {
  std::vector<MissingIndex> missing;
  const auto need = [&](const TableInfo& table, const Columns& by, const Columns& covered) {
    if (table.canProbe(by)) return;
    if (const Column* column = findIf(by, [](const Column& part) { return !part.probeable; })) {
      missing.push_back({table.name.name, {}, *column});
      return;
    }

    std::string name = table.name.name;
    for (const Column& column : by) name += '_' + column.name;
    Columns all = by;
    for (const Column& column : covered) addUnique(all, column);
    SqlList columns;
    for (const Column& column : all) {
      columns.push_back(sql("{}{}", Sql::name(column.name), dialect.keys().indexCollation(column)));
      if (column.hasKeyCollation && contains(by, column)) name += '_' + column.collation.name.name;
    }
    const Sql create =
        sql("CREATE INDEX {} ON {} ({});", Sql::name(name), Sql::name(table.name), columns);
    missing.push_back({table.name.name, create.render(dialect).text});
  };
  need(*directed.table->info, directed.near().columns, directed.far().columns);
  for (const EdgeEnd* end : {&directed.near(), &directed.far()}) {
    const ElementTable& nodes = graph.nodeTables[end->nodeTable];
    if (nodes.implicit()) continue;
    need(*nodes.info, end->referenced, {});
    need(*nodes.info, nodes.key, {});
  }
  return missing;
}

}  // namespace wend
