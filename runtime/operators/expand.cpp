// Expand: follows one edge, or lists every trail within the hop bounds.
#include "runtime/operators/operators.hpp"
#include "runtime/store/neighbours.hpp"

namespace wend {
namespace {

bool isAmong(const Relationship& edge, std::span<const Value> edges) {
  return anyOf(edges, [&](const Value& other) {
    if (const auto* several = other.getIf<List>()) return isAmong(edge, *several);
    return other.as<Relationship>().element().sameRowAs(edge.element());
  });
}

bool isTaken(const Relationship& edge, const Expand& step, const List& row) {
  return anyOf(step.taken, [&](Slot slot) { return isAmong(edge, std::span(&row[slot], 1)); });
}

Rows oneEdge(const Expand& step, List& row, Neighbours::Steps steps) {
  for (const auto& [edge, node] : *steps) {
    if (isTaken(edge, step, row)) continue;
    row[step.edges.slot] = edge;
    row[step.to.slot] = node;
    co_yield row;
  }
}

/// Depth first, on a stack of its own, since a trail may be very long.
Rows trails(Execution& execution, const Expand& step, List& row, Neighbours& neighbours) {
  /// The ways on from one node of the trail.
  struct Fork {
    std::vector<Neighbours::Step> ways;
    std::size_t next = 0;
  };
  const Hops& hops = step.hops.value();
  const std::int64_t most = hops.high.value_or(INT64_MAX);
  List trail;
  std::vector<Fork> forks;
  for (Node node = row[step.from.slot].as<Node>();;) {
    execution.context.interrupt.check();
    if (std::ssize(trail) >= hops.low) {
      row[step.edges.slot] = step.backwards ? List(trail.rbegin(), trail.rend()) : trail;
      row[step.to.slot] = node;
      co_yield row;
    }
    Fork& fork = forks.emplace_back();
    if (std::ssize(trail) < most) {
      const Neighbours::Steps steps = neighbours.of(std::span(&node, 1)).front();
      std::vector<Node> beyond;
      for (const Neighbours::Step& way : *steps) {
        row[step.choice.edge.slot] = way.edge;
        const auto selects = [&](const Expr& selector) { return execution.selects(selector, row); };
        if (isAmong(way.edge, trail) || isTaken(way.edge, step, row) ||
            !allOf(step.choice.selectors, selects)) {
          continue;
        }
        fork.ways.push_back(way);
        beyond.push_back(way.node);
      }
      if (std::ssize(trail) + 1 < most) neighbours.ofAllIfFew(beyond);  // In one round trip.
    }
    while (forks.back().next == forks.back().ways.size()) {
      forks.pop_back();
      if (forks.empty()) co_return;
      trail.pop_back();
    }
    const Neighbours::Step& way = forks.back().ways[forks.back().next++];
    trail.emplace_back(way.edge);
    node = way.node;
  }
}

}  // namespace

Rows run(Execution& execution, const Expand& step, Rows input) {
  const auto state =
      execution.stateOf<Neighbours>(&step, execution.context, execution.elements, step.choice);
  Neighbours& neighbours = *state;
  for (Batches batches(input);;) {
    std::vector<List>& rows = batches.next();
    if (rows.empty()) break;
    std::vector<Node> nodes;
    nodes.reserve(rows.size());
    for (const List& row : rows) nodes.push_back(row[step.from.slot].as<Node>());
    const std::vector<Neighbours::Steps> steps = neighbours.ofAllIfFew(nodes);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      Rows expanded;
      if (step.hops) {
        expanded = trails(execution, step, rows[i], neighbours);
      } else {
        expanded = oneEdge(step, rows[i],
                           steps.empty() ? neighbours.of(std::span(&nodes[i], 1))[0] : steps[i]);
      }
      for (List& row : expanded) co_yield row;
    }
  }
}

std::vector<SqlStatement> statementsOf(Execution& execution, const Expand& step) {
  return Neighbours(execution.context, execution.elements, step.choice).statements();
}

}  // namespace wend
