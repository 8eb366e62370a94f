#include "runtime/search/arcs/arc_source.hpp"

#include <set>

#include "core/temporal/time_text.hpp"
#include "core/tuning.hpp"
#include "planner/slots.hpp"
#include "runtime/search/arcs/node_keys.hpp"

namespace wend {
namespace {

std::string nameOf(const Relationship& edge) {
  return fmt::format("the edge {} of type {}, from {} to {},", edge.elementId(), edge.type(),
                     edge.start().elementId(), edge.end().elementId());
}

std::string wayOut(const Value& cost, const std::string& text) {
  if (cost.isNull()) {
    return fmt::format(
        "give it a default with coalesce({0}, 1), or leave such edges out with the "
        "selector {0} IS NOT NULL",
        text);
  }
  if (const auto* duration = cost.getIf<Duration>()) {
    return duration->months != 0
               ? "months differ in length, so give the cost in days or smaller units"
               : fmt::format(
                     "leave such edges out with the selector ({0}).days * 86400 + "
                     "({0}).seconds >= 0",
                     text);
  }
  if (cost.isNumber()) return fmt::format("leave such edges out with the selector {} >= 0", text);
  if (const auto* string = cost.getIf<std::string>()) {
    return fmt::format("convert it with {}({})", string->starts_with('P') ? "duration" : "toFloat",
                       text);
  }
  return "work out a number or a duration from it, or leave such edges out with a selector";
}

std::string_view ruleBrokenBy(const Value& cost) {
  if (cost.isNumber()) return "a cost must be a number and not negative";
  const auto* duration = cost.getIf<Duration>();
  if (duration == nullptr) return "a cost must be a number or a duration, and not negative";
  return duration->months != 0 ? "a duration that is a cost must have no months or years"
                               : "a cost must not be negative";
}

/// The choice's selectors, after a test of the type if rows have to be asked for theirs.
std::vector<Expr> selectorsOf(const EdgeChoice& choice, const Graph& graph) {
  std::vector<Expr> selectors = choice.selectors;
  const auto dynamic = [](const EdgeTable& table) { return table.dynamicLabel.has_value(); };
  if (choice.types.empty() || !anyOf(graph.edgeTables, dynamic)) return selectors;
  Expr anyType = Expr::of(ExprKind::Or, {});
  for (const std::string& type : choice.types) {
    anyType.operands.push_back(Expr::of(ExprKind::HasLabels, {choice.edge.expression()}));
    anyType.operands.back().names = {type};
  }
  selectors.insert(selectors.begin(), std::move(anyType));
  return selectors;
}

}  // namespace

ArcRule foldedRule(const Context& context, const EdgeChoice& choice, const Expr& cost, List* row) {
  const Evaluator evaluator(context.interrupt);
  ArcRule rule{choice.edge.slot};
  for (const Expr& selector : selectorsOf(choice, context.graph)) {
    rule.selectors.push_back(evaluator.fold(selector, rule.edge, row));
  }
  rule.cost = evaluator.fold(cost, rule.edge, row);
  return rule;
}

ArcSource::ArcSource(Context& context, Elements& elements, const EdgeChoice& choice,
                     const Expr& cost, std::optional<List> row)
    : context_(context),
      elements_(elements),
      evaluator_(context.evaluator()),
      direction_(choice.direction),
      types_(choice.types),
      writtenCost_(cost),
      rule_(foldedRule(context, choice, cost, row ? &*row : nullptr)) {
  if (row) row_ = std::move(*row);
}

PerSide<std::vector<ArcSelect>>& ArcSource::allSelects() const {
  if (selects_) return *selects_;
  PerSide<std::vector<ArcSelect>> selects;
  for (const Side side : kSides) {
    const Direction way = side == Side::Forward ? direction_ : reversed(direction_);
    for (const DirectedEdgeTable& directed : context_.graph.directedTables(types_, way)) {
      const auto access = context_.graph.canProbe(directed) ? ArcAccess::Probe : ArcAccess::Scan;
      selects[side].push_back(
          selectArcs(context_.dialect(), context_.graph, directed, rule_, access));
    }
  }
  return selects_.emplace(std::move(selects));
}

ArcSource ArcSource::over(const StoredArcs& stored, ArcSource edges) {
  PerSide<std::vector<ArcSelect>>& selects = edges.allSelects();
  edges.stored_ = &stored;
  edges.direction_ = Direction::Out;
  for (const Side side : kSides) {
    if (!stored.masked) selects[side].clear();
    // A segment may end at a dangling key, so an edge from one would let a path go through it.
    for (ArcSelect& arcs : selects[side]) {
      if (!arcs.indexed) continue;
      arcs = selectArcs(edges.context_.dialect(), edges.context_.graph, arcs.directed, edges.rule_,
                        ArcAccess::CheckedProbe);
    }
    append(selects[side], stored.selects[side]);
  }
  return edges;
}

std::vector<ArcSelect> ArcSource::scans() const {
  if (stored_ != nullptr) return stored_->selects[Side::Forward];
  std::vector<ArcSelect> all;
  for (const DirectedEdgeTable& directed : context_.graph.directedTables(types_, Direction::Out)) {
    const auto access =
        NodeKeys::suits(context_, *directed.table) ? ArcAccess::RawScan : ArcAccess::Scan;
    all.push_back(selectArcs(context_.dialect(), context_.graph, directed, rule_, access));
  }
  return all;
}

bool ArcSource::indexed() const {
  return allOf(kSides,
               [&](Side side) { return allOf(selects(side), std::mem_fn(&ArcSelect::indexed)); });
}

void ArcSource::noticeMissingIndexes(Side side) const {
  for (const ArcSelect& arcs : selects(side)) {
    if (!arcs.directed.table->implicit()) context_.noticeMissingIndexes(arcs.directed);
  }
}

bool ArcSource::opaque() const {
  const auto hasOpaque = [](const auto& tables) {
    return anyOf(tables, [](const auto& table) { return !table.implicit() && table.info->opaque; });
  };
  if (!hasOpaque(context_.graph.nodeTables) && !hasOpaque(context_.graph.edgeTables)) return false;
  return anyOf(kSides, [&](Side side) {
    return anyOf(selects(side), [](const ArcSelect& arcs) { return arcs.body.opaque; });
  });
}

bool ArcSource::remote() const { return opaque() && context_.dialect().traits().hasForeignTables; }

DatabaseCosts ArcSource::costs() const {
  DatabaseCosts costs = context_.connection.costs();
  if (!remote()) return costs;
  costs.statement *= tuning::kRemoteStatement;
  costs.arc *= tuning::kRemoteArc;
  return costs;
}

bool ArcSource::canScan() const { return !masks() && !opaque(); }

GraphStatistics ArcSource::statistics() const {
  Connection& connection = context_.connection;
  GraphStatistics graph;
  std::vector<double> costs;
  std::set<TableId> nodeTables;
  for (const ArcSelect& arcs : selects(Side::Forward)) {
    if (direction_ == Direction::Either && !arcs.directed.along) continue;
    graph.arcs += connection.estimateRows(*arcs.directed.table->info);
    nodeTables.insert({arcs.directed.near().nodeTable, arcs.directed.far().nodeTable});
    if (!arcs.indexed || arcs.body.opaque) continue;  // Even a few rows might take a scan.
    for (const List& row : connection.keptRows(arcs.sample)) {
      if (row[0].isNumber() && std::isfinite(row[0].as<double>())) {
        costs.push_back(row[0].as<double>());
      }
    }
  }
  for (const TableId id : nodeTables) {
    const ElementTable& nodes = context_.graph.nodeTables[id];
    graph.nodes +=
        nodes.implicit() ? graph.arcs / tuning::kUsualDegree : connection.estimateRows(*nodes.info);
  }
  if (direction_ == Direction::Either) graph.arcs *= 2;
  if (costs.empty()) return graph;
  const auto count = static_cast<double>(costs.size());
  graph.meanCost = 0;
  for (const double cost : costs) graph.meanCost += cost / count;
  graph.distinctCosts =
      static_cast<double>(std::set(costs.begin(), costs.end()).size() - 1) / count;
  return graph;
}

std::vector<ArcSource::EvaluatedCost> ArcSource::decide(std::span<const ElementRef> edges) {
  std::vector<EvaluatedCost> evaluated;
  if (edges.empty()) return evaluated;
  for (const std::optional<Relationship>& edge : elements_.edges(edges)) {
    EvaluatedCost& result = evaluated.emplace_back();
    try {
      if (edge) result.cost = costOf(*edge);
    } catch (const Error&) {
      context_.interrupt.check();
      result.error = std::current_exception();
    }
  }
  requireOneScale();
  return evaluated;
}

std::optional<Total> ArcSource::costOf(const Relationship& edge) {
  row_[rule_.edge] = edge;
  Value cost;
  try {
    for (const Expr& selector : rule_.selectors) {
      if (!evaluator_.holds(selector, row_)) return std::nullopt;
    }
    cost = asTime(evaluator_.value(rule_.cost, row_));
  } catch (const Error& error) {
    throw Error(error.kind(), fmt::format("on {} {}", nameOf(edge), error.what()), error.position(),
                error.hint().empty() ? "leave such edges out with a selector" : error.hint());
  }
  if (const std::optional<Total> amount = amountOf(cost); amount && amount->value >= 0) {
    scale_->note(refOf(edge), cost);
    return amount;
  }
  throw Error(
      ErrorKind::Data,
      fmt::format("{} has the cost {}, but {}", nameOf(edge), cost.toString(), ruleBrokenBy(cost)),
      writtenCost_.position, wayOut(cost, toString(writtenCost_)));
}

void ArcSource::requireOneScale() const {
  if (!scale_->hasNumbers() || !scale_->hasDurations()) return;
  const auto describe = [&](const std::optional<CostScale::Example>& example, const char* type) {
    const auto edge =
        example ? elements_.edges(std::span(&example->edge, 1)).front() : std::nullopt;
    return edge ? fmt::format("{} has the cost {}", nameOf(*edge), example.value().cost.toString())
                : fmt::format("another edge has {} as its cost", type);
  };
  throw Error(ErrorKind::Data,
              fmt::format("costs cannot mix durations and numbers, but {} and {}",
                          describe(scale_->firstDuration(), "a duration"),
                          describe(scale_->firstNumber(), "a number")),
              writtenCost_.position,
              "turn each number into a duration with duration({seconds: ...}), or leave the edges "
              "of one type out with a selector");
}

/// A duration can only come from a literal, a call, a subquery or a property that is not declared
/// as a number.
bool ArcSource::mayBeDuration() const {
  return anyPart(rule_.cost, [&](const Expr& part) {
    if (part.kind == ExprKind::Literal) return !part.value.isNumber();
    if (part.kind == ExprKind::Variable) return false;
    if (part.kind != ExprKind::Property) {
      return part.kind < ExprKind::Case || hasSubquery(part);
    }
    return !part.operands[0].isVariable(rule_.edge) ||
           anyOf(selects(Side::Forward), [&](const ArcSelect& arcs) {
             const Column* column = arcs.directed.table->column(part.name);
             return column == nullptr ||
                    (column->type != ColumnType::Integer && column->type != ColumnType::Float);
           });
  });
}

void ArcSource::readFirstCost() {
  for (const DirectedEdgeTable& directed : context_.graph.directedTables(types_, Direction::Out)) {
    const ArcSelect arcs =
        selectArcs(context_.dialect(), graph(), directed, rule_, ArcAccess::Scan);
    std::size_t rows = 0;
    for (std::span<Value> row :
         context_.connection.stream(arcQuery(context_.dialect(), graph(), arcs).scan)) {
      row = row.subspan(arcs.far.size());
      const ElementRef edge{directed.table->id(), takeKey(arcs.locator.size(), row)};
      if (row[0].isNumber()) {
        scale_->note(edge, row[0]);
      } else {
        decide(std::span(&edge, 1));
      }
      if (scale_->known()) return;
      if (++rows == tuning::kRowsForCostType) break;
    }
  }
}

bool ArcSource::costsAreDurations() {
  if (!scale_->known() && !std::exchange(lookedForCost_, true) && mayBeDuration()) readFirstCost();
  return scale_->hasDurations();
}

Value ArcSource::valueOf(const Total& total) {
  // The path of no edges may be found before any cost is read, and its total has a type too.
  const bool durations = costsAreDurations();
  requireOneScale();
  if (std::optional<Value> value = scale_->valueOf(total)) return std::move(*value);
  const std::string cost = toString(writtenCost_);
  if (durations) {
    throw Error(ErrorKind::Arithmetic, "a total of durations is too long to be exact",
                writtenCost_.position,
                fmt::format("sum seconds instead, as in ({0}).days * 86400 + ({0}).seconds", cost));
  }
  throw Error(ErrorKind::Arithmetic, "a total of integer costs overflows 2^53",
              writtenCost_.position, fmt::format("write toFloat({})", cost));
}

}  // namespace wend
