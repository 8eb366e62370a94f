#include "planner/search_planner.hpp"

#include <fmt/core.h>

#include "core/utility.hpp"
#include "planner/signatures.hpp"
#include "planner/slots.hpp"

namespace wend {
namespace {

std::optional<std::int64_t> bindCount(const ast::PathCount& paths, Binder& binder) {
  if (paths.allTies) return std::nullopt;
  if (!paths.count) return 1;
  const Value value = binder.bind(*paths.count).value;
  const auto* count = value.getIf<std::int64_t>();
  if (count == nullptr || *count < 0) {
    throw Error(ErrorKind::Argument,
                fmt::format("the number of paths must be an integer and not negative, but is {}",
                            value.toString()),
                paths.count->position);
  }
  return *count;
}

Hops hopsOf(const ast::Pattern& syntax) {
  const ast::EdgePattern& edge = syntax.edges.front();
  const Hops hops = edge.hops.value_or(syntax.shortest ? Hops{1, 1} : Hops{0, std::nullopt});
  if (hops.low > 1) {
    throw Error(ErrorKind::Unsupported,
                fmt::format("a path search cannot have a lower hop bound of {}: above 1 it makes "
                            "the problem NP-hard",
                            hops.low),
                edge.position,
                "use a lower bound of 0 or 1, ask for several paths, and filter them with WHERE");
  }
  return hops;
}

/// Whether the expression is an integer for some edge, as far as declared types tell.
bool isInteger(const Expr& bound, const CheapestPaths& search, const Graph& graph) {
  const auto integer = [&](const Expr& operand) { return isInteger(operand, search, graph); };
  if (bound.kind == ExprKind::Literal) return bound.value.type() == Value::Type::Integer;
  if (bound.kind == ExprKind::Property) {
    const auto declared = [&](const ElementTable& table) {
      const Column* column = table.column(bound.name);
      return column != nullptr && column->type == ColumnType::Integer;
    };
    if (!bound.operands.front().isVariable(search.choice.edge.slot)) {
      return bound.operands.front().kind == ExprKind::Call && anyOf(graph.nodeTables, declared);
    }
    return anyOf(graph.directedTables(search.choice.types, Direction::Out),
                 [&](const DirectedEdgeTable& directed) { return declared(*directed.table); });
  }
  const bool keepsType = (bound.kind >= ExprKind::Add && bound.kind <= ExprKind::Modulo) ||
                         bound.kind == ExprKind::Negate || isCallOf(bound, "abs") ||
                         isCallOf(bound, "coalesce");
  return isCallOf(bound, "toInteger") || (keepsType && allOf(bound.operands, integer));
}

void noticeTruncation(const CheapestPaths& search, Binder& binder) {
  anyPart(search.cost, [&](const Expr& part) {
    if (part.kind != ExprKind::Divide || !isInteger(part, search, binder.graph())) return false;
    binder.notice(
        {"this cost divides two integers, which truncates the result", part.position,
         fmt::format("write toFloat({}) to keep the fraction", toString(part.operands.front()))});
    return true;
  });
}

/// Selectors, cost and bans are fixed before the search starts.
void requireKnownBeforehand(const Expr& bound, std::string_view role, const BoundPattern& pattern) {
  if (!isDeterministic(bound)) {
    throw Error(ErrorKind::Semantic,
                fmt::format("{} must be deterministic, and rand() is not", role), bound.position);
  }
  SlotSet results = {pattern.edges.front().variable.slot};
  if (pattern.path) results.insert(pattern.path->slot);
  if (overlap(readsOf(bound), results)) {
    throw Error(ErrorKind::Semantic, fmt::format("{} cannot use the path that is sought", role),
                bound.position, "filter the paths afterwards with WHERE");
  }
}

/// all() or none() over the path's edges or nodes, said of one edge at a time.
std::optional<std::vector<Expr>> asSelectors(const Expr& condition, const CheapestPaths& search,
                                             const SlotSet& results) {
  if (condition.kind != ExprKind::All && condition.kind != ExprKind::None) return std::nullopt;
  const Expr& list = condition.operands[0];
  Expr test = condition.operands[1];
  if (overlap(readsOf(test), results) || !isDeterministic(test)) return std::nullopt;
  if (condition.kind == ExprKind::None) test = Expr::of(ExprKind::Not, {test}, test.position);
  const auto of = [&](const Expr& item) { return substitute(test, condition.slots[0], item); };
  const auto listsPath = [&](std::string_view function) {
    return isCallOf(list, function) && search.path &&
           list.operands[0].isVariable(search.path->slot);
  };
  const Expr edge = search.choice.edge.expression();
  if (list.isVariable(search.edges.value().slot) || listsPath("relationships")) {
    return std::vector{of(edge)};
  }
  if (!listsPath("nodes")) return std::nullopt;
  return std::vector{of(callOf("startNode", edge)), of(callOf("endNode", edge))};
}

/// length(p) <= 5 is a hop bound, with which the search can give up in time.
std::optional<std::int64_t> asHopBound(const Expr& condition, const CheapestPaths& search) {
  if (!condition.isComparison()) return std::nullopt;
  const bool swapped = condition.operands[0].kind == ExprKind::Literal;
  const Expr& measure = condition.operands[swapped ? 1 : 0];
  const Expr& other = condition.operands[swapped ? 0 : 1];
  const ExprKind kind = swapped ? mirrored(condition.kind) : condition.kind;
  const auto* most = other.value.getIf<std::int64_t>();
  const bool isLength =
      (isCallOf(measure, "length") && search.path &&
       measure.operands[0].isVariable(search.path->slot)) ||
      (isCallOf(measure, "size") && measure.operands[0].isVariable(search.edges.value().slot));
  if (!isLength || most == nullptr || *most < 1) return std::nullopt;
  if (kind == ExprKind::Less) return *most - 1;
  return kind == ExprKind::LessEqual || kind == ExprKind::Equal ? std::optional(*most)
                                                                : std::nullopt;
}

}  // namespace

CheapestPaths planSearch(const ast::Match& match, const BoundPattern& pattern, Binder& binder) {
  const ast::Pattern& syntax = *pattern.syntax;
  const bool last = &syntax == &match.patterns.back();
  if (syntax.edges.size() != 1) {
    throw Error(ErrorKind::Semantic,
                fmt::format("a path search takes a pattern of one relationship, not {}",
                            syntax.edges.size()),
                syntax.position,
                "write (a)-[e]->(b), and match anything else in a pattern before it");
  }
  if (syntax.shortest && last && match.cheapest) {
    throw Error(ErrorKind::Semantic, "a pattern cannot be both shortest and CHEAPEST",
                match.cheapest->position, "keep one of them");
  }
  CheapestPaths search{syntax.position, pattern.nodes[0], pattern.nodes[1]};
  search.choice = pattern.edges.front().choice;
  search.hops = hopsOf(syntax);
  search.edges = pattern.edges.front().variable;
  search.path = pattern.path;
  search.count =
      bindCount(syntax.shortest ? syntax.shortest->paths : match.cheapest->paths, binder);
  search.cost = syntax.shortest ? Expr::literal(1)
                                : bindPerEdge(match.cheapest->cost, syntax.edges.front(),
                                              search.choice.edge, binder);
  if (last && match.avoid) {
    search.bans = binder.bind(*match.avoid);
    requireKnownBeforehand(*search.bans, "AVOID", pattern);
  }
  requireKnownBeforehand(search.cost, "a cost", pattern);
  for (const Expr& selector : search.choice.selectors) {
    requireKnownBeforehand(selector, "a selector", pattern);
  }
  noticeTruncation(search, binder);
  const bool named = !syntax.shortest && match.cheapest->total;
  search.total =
      named ? binder.declare(*match.cheapest->total, VariableKind::Other) : binder.hidden();
  return search;
}

void absorbConditions(CheapestPaths& search, std::vector<Filter>& conditions, Binder& binder) {
  SlotSet results = {search.edges.value().slot};
  if (search.path) results.insert(search.path->slot);
  std::erase_if(conditions, [&](const Filter& filter) {
    const Expr& condition = filter.condition;
    if (!overlap(readsOf(condition), results)) return false;
    if (const auto selectors = asSelectors(condition, search, results)) {
      append(search.choice.selectors, *selectors);
      return false;  // The empty path has a node and no edge, so the condition has work left.
    }
    if (const auto most = asHopBound(condition, search)) {
      search.hops.high = std::min(*most, search.hops.high.value_or(*most));
      if (condition.kind != ExprKind::Equal) return true;
    }
    binder.notice(
        {"paths are tried in order of length until one meets this condition, which may "
         "be slow",
         condition.position, "all() and none() over its nodes or relationships are fast"});
    search.requirements.push_back(condition);
    return true;
  });
}

}  // namespace wend
