#include "planner/strategy_choice.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/limits.hpp"
#include "core/tuning.hpp"

namespace wend {
namespace {

/// A node's label, id and arcs take about this much memory.
constexpr double kBytesPerVisitedNode = 100;
constexpr double kBytesPerArc = 24;

struct Estimate {
  Strategy strategy;
  Effort effort;
};

double roundCost(const DatabaseCosts& database, State state) {
  return database.statement * (state == State::Sql ? tuning::kStatementsPerSqlRound : 1);
}

/// A search is taken to reach a third of the graph, as one between distant places on a map does.
std::vector<Estimate> estimate(const GraphStatistics& graph, double stride, bool costIsConstant) {
  const double nodes = std::max(1.0, graph.nodes / 3);
  const double arcs = graph.arcs / 3;
  const double depth = depthOf(graph);
  const double totals =
      costIsConstant ? depth : nodes * std::max(graph.distinctCosts, tuning::kLeastDistinctTotals);
  return {{Strategy::Set, {totals, arcs}},
          {Strategy::Window,
           {depth * (1 + 2 / stride), arcs * (1 + tuning::kRepeatsPerStride * stride)}}};
}

void requireServable(const CheapestPaths& search, Strategy forced) {
  if (forced != Strategy::Supersteps) return;
  const char* obstacle = nullptr;
  if (!search.requirements.empty()) obstacle = "a condition that tries paths one after another";
  if (search.count.value_or(1) > limits::kWalksPerNode) obstacle = "so many paths for each pair";
  if (obstacle == nullptr) return;
  throw Error(ErrorKind::Unsupported,
              fmt::format("the strategy supersteps cannot serve {}", obstacle), search.position,
              "leave the option `strategy` at auto");
}

/// Supersteps measure best for a few paths to every node, in memory, where the cheapest walks are
/// mostly simple. That takes a dense graph whose edges cannot be walked back.
bool suitsSupersteps(const CheapestPaths& search, const GraphStatistics& graph,
                     const Options& options) {
  const std::int64_t count = search.count.value_or(1);
  const bool plain =
      !search.bans && !search.hops.high && search.requirements.empty() && !search.nearestOnly;
  const double bytes =
      graph.nodes * kBytesPerVisitedNode * static_cast<double>(count) + graph.arcs * kBytesPerArc;
  return (search.fromOpen || search.toOpen) && plain && count > 1 &&
         count <= tuning::kPathsForSupersteps && search.choice.direction != Direction::Either &&
         graph.arcs > tuning::kDegreeForSupersteps * graph.nodes && options.state != State::Sql &&
         8 * bytes < static_cast<double>(options.memoryBytes);
}

}  // namespace

double Effort::milliseconds(const DatabaseCosts& database, State state) const {
  return (rounds * roundCost(database, state) + arcs * database.arc) / 1000;
}

/// As many as the side of a square of the nodes that it reaches.
double depthOf(const GraphStatistics& graph) { return std::sqrt(std::max(1.0, graph.nodes / 3)); }

SearchChoice chooseSearch(const CheapestPaths& search, const Workload& workload,
                          const GraphStatistics& graph, const DatabaseCosts& database,
                          const Options& options) {
  requireServable(search, options.strategy);
  SearchChoice choice{options.strategy, options.state};
  const double perRound = roundCost(database, options.state);
  // The more a round costs compared to an arc, the more repeated work is worth one round less.
  // In tables, a node that is expanded again also writes its rows again, which outweighs the
  // rounds.
  choice.stride = options.state == State::Sql
                      ? tuning::kLeastStride
                      : std::clamp(std::sqrt(perRound / database.arc), tuning::kLeastStride,
                                   tuning::kMostStride);

  const double degree = std::max(1.0, graph.arcs / std::max(1.0, graph.nodes));
  choice.window = (graph.meanCost > 0 ? graph.meanCost : 1) / degree;
  const double perArc = database.arc * (options.state == State::Sql ? tuning::kArcInSqlRound : 1);
  choice.batch = std::max(4.0, perRound / (perArc * degree));

  const std::string sampled = fmt::format("about {:.0f} nodes and {:.0f} arcs of mean cost {:.5g}",
                                          graph.nodes, graph.arcs, graph.meanCost);

  std::vector<Estimate> estimates =
      estimate(graph, choice.stride, search.cost.kind == ExprKind::Literal);
  const auto milliseconds = [&](const Estimate& one) {
    return one.effort.milliseconds(database, options.state);
  };
  std::ranges::stable_sort(estimates, {}, milliseconds);
  choice.effort = estimates[0].effort;

  if (options.strategy != Strategy::Auto) {
    choice.reason = fmt::format("{}, as the option `strategy` asks", nameOf(choice.strategy));
  } else if (suitsSupersteps(search, graph, options)) {
    choice.strategy = Strategy::Supersteps;
    choice.reason = fmt::format(
        "supersteps, since a dense graph's cheapest walks are mostly simple ({})", sampled);
  } else {
    choice.strategy = estimates[0].strategy;
    choice.reason =
        fmt::format("{}, since a long search should take {:.1f} ms against {:.1f} with {} ({})",
                    nameOf(choice.strategy), milliseconds(estimates[0]), milliseconds(estimates[1]),
                    nameOf(estimates[1].strategy), sampled);
  }

  if (options.state == State::Auto) {
    const double bytes = graph.nodes * kBytesPerVisitedNode + graph.arcs * kBytesPerArc;
    choice.reason += bytes <= static_cast<double>(options.memoryBytes)
                         ? "; in memory, where the whole graph would fit"
                         : "; in memory until the budget runs out, then in tables";
  }
  // A round of one node, or of one total, is too short to hand to another thread.
  const bool wideRounds = choice.strategy == Strategy::Window || choice.strategy == Strategy::Bfs ||
                          (choice.strategy == Strategy::Set && options.strategy == Strategy::Auto);
  choice.twoThreads = options.threads > 1 && workload.singlePairs && wideRounds &&
                      graph.arcs >= tuning::kArcsForTwoThreads;
  choice.nodesBeforeSecondThread = perRound >= tuning::kSlowRound
                                       ? tuning::kNodesBeforeSecondThreadIfSlow
                                       : tuning::kNodesBeforeSecondThreadIfQuick;
  if (choice.twoThreads) choice.reason += "; a thread for each direction once the search is large";
  return choice;
}

}  // namespace wend
