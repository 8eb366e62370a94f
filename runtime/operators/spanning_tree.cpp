#include "runtime/operators/spanning_tree.hpp"

#include "planner/binder.hpp"
#include "runtime/search/fem/fem.hpp"

namespace wend {
namespace {

/// The edges of the type, or of any if it is null, taken either way.
EdgeChoice choiceOf(Context& context, const Value& type, Position position) {
  EdgeChoice choice{Direction::Either, {}, {"e", 0}};
  if (type.isNull()) return choice;
  choice.types = {type.as<std::string>()};
  if (!context.graph.directedTables(choice.types, Direction::Out).empty()) return choice;
  std::vector<std::string> known;
  for (const EdgeTable& table : context.graph.edgeTables) append(known, table.shape->labels);
  context.notice(unknownLabel({choice.types.front(), position}, true, known));
  return choice;
}

}  // namespace

/// Prim's algorithm is the FEM loop with one node a round, labelled by its last arc alone.
Generator<List> spanningTree(Execution& execution, const CallProcedure& call, List arguments) {
  if (arguments[0].isNull()) co_return;
  Context& context = execution.context;
  const EdgeChoice edges = choiceOf(context, arguments[1], call.arguments[1].position);
  const Expr cost = Expr::property(edges.edge.expression(), arguments[2].as<std::string>(),
                                   call.arguments[2].position);
  ArcSource source(context, execution.elements, edges, cost, List(1));
  SearchCounters counters;
  SearchSpace space{source, source.statistics(), counters,
                    context.connection.takeScratchNumbers(SearchSpace::kScratchNumbers)};
  Workspace workspace(space, {.strategy = Strategy::Dijkstra, .state = context.options.state},
                      Labelling::LastArc);
  Fem fem(workspace, Side::Forward, refOf(arguments[0].as<Node>()), nullptr);
  constexpr std::size_t kMostEdgesAtOnce = 512;
  for (std::size_t size = 2;; size = std::min(2 * size, kMostEdgesAtOnce)) {
    std::vector<ElementRef> taken;
    while (taken.size() < size) {
      const std::optional<Arrival> next = fem.nextExpanded();
      if (!next) break;
      append(taken, fem.state().trail(Side::Forward, next->node, 1).edges);
    }
    if (taken.empty()) break;
    for (const std::optional<Relationship>& edge : execution.elements.edges(taken)) {
      if (!edge) continue;  // It leads to a key that no node has.
      List result = {*edge, edge->property(cost.name)};
      co_yield result;
    }
  }
}

}  // namespace wend
