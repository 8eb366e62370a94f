#include "runtime/index/step_reader.hpp"

#include <numeric>

#include "core/tuning.hpp"

namespace wend {

bool StepReader::suits(const ArcSource& source, const PathRequest& request,
                       std::span<const Task> tasks) {
  // With bans, the cheapest edge may be the wrong one.
  if (!request.wantsRoutes || !request.bans.empty()) return false;
  std::size_t pairs = 0;
  for (const Task& task : tasks) {
    if (!task.ends || (pairs += task.ends->size()) > tuning::kPairsReadBySteps) return false;
  }
  return allOf(source.selects(Side::Forward), [](const ArcSelect& arcs) {
    const EdgeTable& table = *arcs.directed.table;
    return arcs.indexed && arcs.joinsAreUnique && table.info->isUnique(table.locator);
  });
}

StepReader::StepReader(ArcSource& source, bool finalRoutes)
    : source_(source), finalRoutes_(finalRoutes) {
  const Dialect& dialect = source.context().dialect();
  for (const ArcSelect& arcs : source.selects(Side::Forward)) {
    ArcSelect steps =
        selectArcs(dialect, source.graph(), arcs.directed, source.rule(), ArcAccess::Step);
    KeyedQuery query = wholeArcQuery(dialect, steps);
    selects_.emplace_back(std::move(steps), std::move(query));
  }
}

bool StepReader::fillIn(FoundPath& path) {
  if (!finalRoutes_ && !path.route.isSimple()) return false;
  std::vector<Candidate> candidates;
  candidates.reserve(path.route.nodes.size());
  for (const auto& [arcs, query] : selects_) read(arcs, query, path.route.nodes, candidates);
  decide(candidates);
  std::vector<ElementRef> edges(path.route.nodes.size() - 1);
  std::vector<Total> costs(edges.size(), {kInfinity});
  for (auto& [step, edge, cost] : candidates) {
    if (!cost || cost->value >= costs[step].value) continue;
    costs[step] = *cost;
    edges[step] = std::move(edge);
  }
  if (anyOf(costs, [](const Total& cost) { return cost.value == kInfinity; })) return false;
  path.route.edges = std::move(edges);
  path.total = std::accumulate(costs.begin(), costs.end(), Total());
  return true;
}

void StepReader::read(const ArcSelect& arcs, const KeyedQuery& query,
                      std::span<const ElementRef> nodes, std::vector<Candidate>& candidates) {
  const DirectedEdgeTable& directed = arcs.directed;
  const Graph& graph = source_.graph();
  List keys;
  std::vector<std::size_t> steps;
  for (std::size_t i = 0; i + 1 < nodes.size(); ++i) {
    if (nodes[i].table != directed.near().nodeTable ||
        nodes[i + 1].table != directed.far().nodeTable) {
      continue;
    }
    List key;
    key.reserve(arcs.body.key.size());
    for (const ElementRef& node : nodes.subspan(i, 2)) {
      append(key, unpackKey(node.key, graph.nodeTables[node.table].key.size()));
    }
    keys.emplace_back(std::move(key));
    steps.push_back(i);
  }
  if (keys.empty()) return;

  std::vector<EdgeRow> rows;
  std::vector<Candidate> found;
  rows.reserve(keys.size());
  found.reserve(keys.size());
  source_.context().connection.probe(query, keys, [&](std::size_t key, std::span<Value> row) {
    const std::size_t step = steps[key];
    rows.push_back({takeElement(*directed.table, row), nodes[directed.along ? step : step + 1].key,
                    nodes[directed.along ? step + 1 : step].key});
    Candidate& candidate =
        found.emplace_back(Candidate{step, {directed.table->id(), rows.back().element.locator}});
    if (const auto* cost = row[0].getIf<double>()) {
      candidate.cost = {*cost, arcs.isFractional(row)};
    }
  });
  const auto edges =
      source_.elements().adopt(directed.table->id(), std::move(rows),
                               finalRoutes_ ? Elements::Ends::Exist : Elements::Ends::MayDangle);
  for (std::size_t i = 0; i < edges.size(); ++i) {
    if (edges[i]) candidates.push_back(std::move(found[i]));
  }
}

void StepReader::decide(std::vector<Candidate>& candidates) {
  std::vector<ElementRef> undecided;
  for (const Candidate& candidate : candidates) {
    if (!candidate.cost) undecided.push_back(candidate.edge);
  }
  const std::vector<ArcSource::EvaluatedCost> evaluated = source_.decide(undecided);
  for (auto result = evaluated.begin(); Candidate & candidate : candidates) {
    if (candidate.cost) continue;
    if (result->error) std::rethrow_exception(result->error);
    candidate.cost = (result++)->cost;
  }
}

}  // namespace wend
