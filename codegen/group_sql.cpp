#include "codegen/group_sql.hpp"

#include <map>

#include "codegen/property_index_sql.hpp"
#include "codegen/translator.hpp"
#include "core/limits.hpp"
#include "core/utility.hpp"
#include "planner/signatures.hpp"
#include "planner/slots.hpp"

namespace wend {
namespace {

/// Each method that gives a bool says whether SQL could say its part.
class Grouping {
 public:
  Grouping(const Dialect& dialect, const Graph& graph, const Aggregate& step)
      : dialect_(dialect),
        graph_(graph),
        step_(step),
        scan_(*step.pattern.front().as<NodeScan>()),
        conditions_(scan_.conditions) {
    for (const Step& later : step.pattern) {
      if (const auto* filter = later.as<Filter>()) conditions_.push_back(filter->condition);
      if (const auto* expand = later.as<Expand>()) expands_.push_back(expand);
    }
  }

  std::optional<GroupQuery> build() {
    if (!chooseTables() || !seek() ||
        !allOf(conditions_, [&](const Expr& condition) { return require(condition); }) ||
        !allOf(step_.keys, [&](const Assignment& key) { return addKey(key.value); })) {
      return std::nullopt;
    }
    const SqlList keys = select_.columns;
    if (!allOf(step_.aggregates, [&](const Assignment& call) { return addAggregate(call.value); }))
      return std::nullopt;
    addColumn(
        guards_.empty() ? Sql("0") : sql("count(*) FILTER (WHERE NOT ({}))", conjunction(guards_)),
        ColumnType::Integer);
    join();
    Sql text = select_.toSql();
    if (!keys.empty()) text += sql(" GROUP BY {}", keys);
    query_.statement = text.render(dialect_, types_);
    return std::move(query_);
  }

 private:
  struct Row {
    const ElementTable* table = nullptr;
    Sql alias;
    /// Its locator. For a node whose table need not be read, the end of the edge that leads to it.
    ColumnRefs identity;
    bool read = true;
  };

  /// A table in which a key may repeat is left to the operators, which report that.
  static bool isPlain(const ElementTable& table) {
    return !table.implicit() && table.info->isUnique(table.locator);
  }

  Row& addRow(const Variable& variable, const ElementTable& table) {
    const Sql alias = sql("t{}", Sql::number(std::ssize(rows_)));
    return rows_[variable.slot] = {&table, alias, refsTo(alias, table.locator)};
  }

  bool chooseTables() {
    if (step_.pattern.size() > limits::kSqlListLength || expands_.size() > limits::kSqlDepth)
      return false;
    std::vector<const ElementTable*> starts = graph_.tables(false);
    std::erase_if(starts, [&](const ElementTable* table) {
      return !mayMatch(*table, scan_.node.slot, conditions_) ||
             (!expands_.empty() && directedTablesFrom(*table, *expands_.front()).empty());
    });
    if (starts.size() != 1 || !isPlain(*starts.front())) return false;
    addRow(scan_.node, *starts.front());
    return allOf(expands_, [&](const Expand* expand) { return chooseEdgeTable(*expand); });
  }

  std::vector<DirectedEdgeTable> directedTablesFrom(const ElementTable& nodes,
                                                    const Expand& expand) const {
    std::vector<DirectedEdgeTable> directedTables =
        graph_.directedTables(expand.choice.types, expand.choice.direction);
    std::erase_if(directedTables, [&](const DirectedEdgeTable& directed) {
      return directed.near().nodeTable != nodes.id() ||
             !mayMatch(graph_.nodeTables[directed.far().nodeTable], expand.to.slot, conditions_);
    });
    return directedTables;
  }

  bool chooseEdgeTable(const Expand& expand) {
    if (!rows_.contains(expand.from.slot)) return false;
    const ElementTable& near = *rows_[expand.from.slot].table;
    const std::vector<DirectedEdgeTable> directedTables = directedTablesFrom(near, expand);
    if (directedTables.size() != 1) return false;
    const DirectedEdgeTable& directed = directedTables_.emplace_back(directedTables.front());
    const ElementTable& far = graph_.nodeTables[directed.far().nodeTable];
    if (!isPlain(*directed.table) || !isPlain(far) || !graph_.canProbe(directed) ||
        directed.near().referenced != near.key || directed.far().referenced != far.key) {
      return false;
    }
    const Row& edge = addRow(expand.edges, *directed.table);
    Row& node = addRow(expand.to, far);
    const auto integer = [](const Column& column) { return column.type == ColumnType::Integer; };
    if (directed.far().certain && allOf(far.key, integer) &&
        allOf(directed.far().columns, integer)) {
      node.identity = refsTo(edge.alias, directed.far().columns);
      node.read = false;
    }
    for (const Slot taken : expand.taken)
      select_.where.push_back(sql("NOT {}", same(rows_.at(taken), edge)));
    if (!directed.table->dynamicLabel || expand.choice.types.empty()) return true;
    Expr anyType = Expr::of(ExprKind::Or, {});
    for (const std::string& type : expand.choice.types) {
      anyType.operands.emplace_back(Expr::of(ExprKind::HasLabels, {expand.edges.expression()}))
          .names = {type};
    }
    return require(anyType);
  }

  static Sql same(const Row& left, const Row& right) {
    if (left.table != right.table) return "FALSE";
    SqlList parts;
    for (std::size_t i = 0; i < left.identity.size(); ++i) {
      parts.push_back(sql("{} = {}", left.identity[i].text, right.identity[i].text));
    }
    return sql("({})", conjunction(parts));
  }

  Row* rowOf(const Expr& expression) {
    const auto found =
        expression.kind == ExprKind::Variable ? rows_.find(expression.slots.front()) : rows_.end();
    return found != rows_.end() ? &found->second : nullptr;
  }

  static ColumnRef columnOf(Row& row, const Column& column) {
    row.read = true;
    return refsTo(row.alias, {column})[0];
  }

  std::optional<RowSource> resolve(const Expr& expression) {
    Row* row = rowOf(expression);
    if (row == nullptr) return std::nullopt;
    return RowSource{row->table, [row](const Column& column) { return columnOf(*row, column); }};
  }

  /// Repeats the scan's seek in a form that an index can serve.
  bool seek() {
    if (!scan_.seek) return true;
    const Seek& seek = *scan_.seek;
    if (!seek.property || seek.anyOfList || seek.value.kind != ExprKind::Literal) return false;
    const Row& row = rows_[scan_.node.slot];
    const PropertyIndex* index = indexFor(*row.table, scan_, seek);
    if (index != nullptr) {
      append(select_.where, indexedRows(dialect_, *row.table, index->label, row.alias));
      query_.index = index;
      query_.indexedTable = row.table;
    }

    const auto key = indexedProperty(dialect_, *row.table, *seek.property, row.alias);
    if (!key || (row.table->dynamicProperties && index == nullptr)) return true;
    Value value = seek.value.value;
    const Column& column = key->column;
    if (row.table->column(*seek.property) == nullptr) {
      const List keys = memberKeys(dialect_, value);
      if (keys.size() != 1) return false;
      value = column.type == ColumnType::Json ? Value(toJson(keys[0])) : keys[0];
    } else if (column.isTime() || isFromTimeColumn(value)) {
      return true;  // The condition itself is all that SQL can be given.
    } else if (value.type() == ValueType::String) {
      if (column.type != ColumnType::Text || !dialect_.keys().canSeek(column, value) ||
          (dialect_.traits().dynamicTypes && bytesOfHexText(value.as<std::string>()))) {
        return false;
      }
    } else if (column.type != ColumnType::Integer || value.type() != ValueType::Integer ||
               !dialect_.keys().canSeek(column, value)) {
      return !row.table->info->canProbe(std::span(&column, 1));
    }

    select_.where.push_back(dialect_.keys().equalsKey(*key, Sql::value(value)));
    return true;
  }

  bool require(const Expr& condition) {
    const bool equality = condition.kind == ExprKind::Equal || condition.kind == ExprKind::NotEqual;
    if (equality && rowOf(condition.operands[0]) != nullptr &&
        rowOf(condition.operands[1]) != nullptr) {
      const Sql test = same(*rowOf(condition.operands[0]), *rowOf(condition.operands[1]));
      select_.where.push_back(condition.kind == ExprKind::Equal ? test : sql("NOT {}", test));
      return true;
    }
    const auto translation =
        translateCondition(condition, dialect_, [&](const Expr& part) { return resolve(part); });
    if (!translation || !budget_.take(*translation)) return false;
    select_.where.push_back(translation->mayHold());
    for (const Sql& guard : translation->guards) addUnique(guards_, guard);
    return true;
  }

  void addColumn(Sql text, ColumnType type) {
    select_.columns.push_back(std::move(text));
    types_.push_back(type);
  }

  /// A property's column, such that equal values in SQL are equal in Cypher.
  std::optional<ColumnRef> valueOf(const Expr& expression) {
    Row* row = expression.kind == ExprKind::Property ? rowOf(expression.operands[0]) : nullptr;
    const Column* column = row != nullptr && !row->table->dynamicProperties
                               ? row->table->column(expression.name)
                               : nullptr;
    if (column == nullptr || column->type == ColumnType::Json) return std::nullopt;
    const Sql text = dialect_.read(columnOf(*row, *column));
    const bool mayBeText = dialect_.traits().dynamicTypes || column->type == ColumnType::Text;
    return ColumnRef{mayBeText ? dialect_.bytewise(text) : text, *column};
  }

  bool addKey(const Expr& key) {
    if (const Row* row = rowOf(key)) {
      if (!contains(graph_.tables(false), row->table)) return false;
      for (const ColumnRef& part : row->identity) addColumn(dialect_.read(part), part.column.type);
      query_.keys.push_back({row->table});
      return true;
    }
    if (const auto value = valueOf(key)) {
      addColumn(value->text, value->column.type);
      query_.keys.push_back({.origin = value->column.origin});
      return true;
    }
    Row* row = key.kind == ExprKind::Property ? rowOf(key.operands[0]) : nullptr;
    if (row == nullptr || !row->table->dynamicProperties || !row->table->utf8 ||
        row->table->column(key.name) != nullptr) {
      return false;
    }
    const auto member =
        dialect_.memberJson(columnOf(*row, *row->table->dynamicProperties), key.name);
    if (member) addColumn(*member, ColumnType::Json);
    query_.keys.push_back({nullptr, true});
    return member.has_value();
  }

  bool addCount(const Expr& call) {
    const Row* row = call.operands.empty() ? nullptr : rowOf(call.operands[0]);
    if (call.operands.empty() || (row != nullptr && !call.distinct)) {
      addColumn("count(*)", ColumnType::Integer);
      return true;
    }
    const auto value =
        row != nullptr && row->identity.size() == 1 ? row->identity[0] : valueOf(call.operands[0]);
    if (!value || value->column.type == ColumnType::Boolean) return false;
    // SQL would count two numbers that read as the same float.
    if (call.distinct && value->column.rounding != Column::Rounding::None) return false;
    // A blob reads as no property.
    if (row == nullptr && dialect_.traits().dynamicTypes)
      addUnique(guards_, sql("typeof({}) <> 'blob'", value->text));
    addColumn(sql("count({}{})", call.distinct ? Sql("DISTINCT ") : Sql(), value->text),
              ColumnType::Integer);
    return true;
  }

  bool addAggregate(const Expr& call) {
    if (isCallOf(call, "count")) return addCount(call);
    const std::map<std::string, Sql> functions = {
        {"min", "min"}, {"max", "max"}, {"sum", "sum"}, {"avg", "avg"}};
    if (!functions.contains(call.name) || call.distinct) return false;
    const auto number = translateNumber(call.operands[0], dialect_,
                                        [&](const Expr& part) { return resolve(part); });
    if (!number || (number->type != SqlType::Integer && number->type != SqlType::Float) ||
        !budget_.take(*number)) {
      return false;
    }
    const bool mean = call.name == "avg";
    if (call.name == "sum" && number->type == SqlType::Float)
      return false;  // Its sum of none is an integer.
    // No sum of numbers this small overflows.
    const Sql small = sql("{} BETWEEN -1000000000 AND 1000000000", number->text);
    for (const Sql& guard : number->guards) addUnique(guards_, guard);
    addUnique(guards_, sql("coalesce({}, TRUE)", small));
    const Sql operand =
        mean ? sql("CAST({} AS {})", number->text, dialect_.typeName(ColumnType::Float))
             : number->text;
    const Sql result = sql("{}({}) FILTER (WHERE {})", functions.at(call.name), operand, small);
    addColumn(call.name == "sum" ? sql("coalesce({}, 0)", result) : result,
              mean || number->type == SqlType::Float ? ColumnType::Float : ColumnType::Integer);
    return true;
  }

  void addTable(const Row& row) {
    select_.from.push_back(sql("{} {}", Sql::name(row.table->info->name), row.alias));
  }

  void joinOn(const ColumnRefs& end, const ColumnRefs& key, Sought sought) {
    for (std::size_t i = 0; i < end.size(); ++i) {
      select_.where.push_back(dialect_.keys().sameKey(end[i], key[i], sought));
    }
  }

  void requireNotNull(const ColumnRefs& columns) {
    for (const ColumnRef& part : columns) {
      if (!part.column.notNull) select_.where.push_back(sql("{} IS NOT NULL", part.text));
    }
  }

  void join() {
    addTable(rows_[scan_.node.slot]);
    requireNotNull(rows_[scan_.node.slot].identity);
    for (std::size_t i = 0; i < expands_.size(); ++i) {
      const Row& edge = rows_[expands_[i]->edges.slot];
      const Row& node = rows_[expands_[i]->to.slot];
      addTable(edge);
      joinOn(refsTo(edge.alias, directedTables_[i].near().columns),
             rows_[expands_[i]->from.slot].identity, Sought::Edges);
      if (node.read) {
        addTable(node);
        joinOn(refsTo(edge.alias, directedTables_[i].far().columns),
               refsTo(node.alias, node.table->key), Sought::Node);
      } else {
        requireNotNull(node.identity);
      }
    }
  }

  const Dialect& dialect_;
  const Graph& graph_;
  const Aggregate& step_;
  const NodeScan& scan_;
  std::vector<Expr> conditions_;
  std::vector<const Expand*> expands_;
  std::vector<DirectedEdgeTable> directedTables_;  ///< One for each of those.
  std::map<Slot, Row> rows_;
  Select select_;
  std::vector<ColumnType> types_;
  SqlList guards_;
  TranslationBudget budget_;
  GroupQuery query_;
};

}  // namespace

std::optional<GroupQuery> groupQuery(const Dialect& dialect, const Graph& graph,
                                     const Aggregate& step) {
  // A selector that is null earns a notice, which only the operators can give.
  const auto selects = [](const Step& part) {
    return part.is<Filter>() && part.as<Filter>()->isSelector;
  };
  if (step.pattern.empty() || anyOf(step.pattern, selects)) return std::nullopt;
  // PostgreSQL allows a select 1,664 columns, and a key may take several.
  if (step.keys.size() + step.aggregates.size() > limits::kSqlListLength) return std::nullopt;
  return Grouping(dialect, graph, step).build();
}

}  // namespace wend
