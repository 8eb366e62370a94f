#include "runtime/search/fem/sql_state.hpp"

namespace wend {
namespace {

Generator<List> rowsOf(Generator<MemoryState::Label> labels, const Scratch& scratch,
                       std::size_t& open) {
  for (const MemoryState::Label& label : labels) {
    List row = scratch.nodes.encode(label.arrival.node);
    row.emplace_back(label.arrival.total.value);
    row.emplace_back(label.arrival.total.fractional);
    append(row, label.parent ? scratch.nodes.encode(*label.parent) : List(scratch.nodes.size()));
    append(row, label.parent ? scratch.edges.encode(label.edge) : List(scratch.edges.size()));
    row.emplace_back(label.open);
    if (!scratch.floors.empty()) row.emplace_back(label.part);
    open += label.open ? 1 : 0;
    co_yield row;
  }
}

}  // namespace

SqlState::Tree::Tree(ArcSource& source, Side side, const Setup& setup, SearchCounters& counters)
    : connection(side == Side::Backward && setup.twin != nullptr ? *setup.twin
                                                                 : setup.home.connection()),
      scratch(
          setup.home.scratch(setup.number + static_cast<int>(side), setup.labelling, setup.floors)),
      sql(visitedSql(scratch)),
      expansion(source, side, scratch, partLabels(scratch), connection, setup.home.relays(),
                counters) {
  createScratchTables(connection, sql.create);
}

SqlState::SqlState(ArcSource& source, NodeIds& ids, SearchCounters& counters, Setup setup)
    : source_(source), ids_(ids), counters_(counters), setup_(std::move(setup)) {}

SqlState::Tree& SqlState::emptied(Side side, const Start& start) {
  if (!trees_[side]) trees_[side] = std::make_unique<Tree>(source_, side, setup_, counters_);
  Tree& tree = *trees_[side];
  tree.connection.run(tree.sql.clear);
  tree.stop = start.stop;
  tree.radius = 0;
  tree.open = 0;
  tree.known.clear();
  return tree;
}

void SqlState::start(Side side, const Start& start) {
  Tree& tree = emptied(side, start);
  tree.radius = kInfinity;
  for (const auto& [node, total] : start.roots) {
    List seed = tree.scratch.nodes.encode(node);
    seed.emplace_back(total.value);
    tree.connection.run(tree.sql.seed, seed);
    tree.radius = std::min(tree.radius, total.value);
  }
  tree.open = start.roots.size();
  counters_.visited += std::ssize(start.roots);
}

void SqlState::adopt(Side side, const Start& start, MemoryState& from) {
  Tree& tree = emptied(side, start);
  Generator<List> rows = rowsOf(from.labels(side), tree.scratch, tree.open);
  tree.connection.load(tree.scratch.tableName("visited"), tree.sql.columns, rows);
  tree.radius = from.radius(side);
}

std::size_t SqlState::expand(Side side, const Round& round) {
  Tree& tree = *trees_[side];
  const KeyLayout& nodes = tree.scratch.nodes;
  tree.expansion.clear();
  tree.frontier.clear();
  bool stops = false;
  const List bounds = {tree.floor(), round.limit, round.most};
  tree.connection.run(tree.sql.choose, bounds, [&](const List& row) {
    tree.frontier.push_back(
        {nodes.decode(row), {row[nodes.size()].as<double>(), row.back().as<bool>()}});
    stops = stops || tree.frontier.back().node == tree.stop;
  });
  tree.connection.run(tree.sql.close);
  tree.open -= std::min(tree.open, tree.frontier.size());
  if (stops) tree.connection.run(tree.sql.spare, nodes.encode(*tree.stop));
  tree.merged = tree.expansion.expand();
  if (tree.merged) mergeCandidates(tree, round.ceiling);
  return tree.frontier.size();
}

void SqlState::merge(Side side, const Round& round) {
  Tree& tree = *trees_[side];
  if (tree.merged) return;
  tree.expansion.decide();
  mergeCandidates(tree, round.ceiling);
}

void SqlState::expandAllParts(Side side, double ceiling) {
  Tree& tree = *trees_[side];
  tree.expansion.clear();
  tree.connection.run(tree.sql.chooseAllParts, {tree.radius});
  if (!tree.expansion.expand()) tree.expansion.decide();
  mergeCandidates(tree, ceiling);
}

void SqlState::mergeCandidates(Tree& tree, double ceiling) {
  Connection& connection = tree.connection;
  if (counters_.profiled) {
    counters_.visited += connection.rows(tree.sql.countNew, {ceiling})[0][0].as<std::int64_t>();
  }
  tree.open += static_cast<std::size_t>(connection.run(tree.sql.merge, {ceiling}));
  const Value least = connection.rows(tree.sql.radius, {tree.floor()})[0][0];
  tree.radius = least.isNull() ? kInfinity : least.as<double>();
  tree.known.clear();
}

std::vector<Arrival> SqlState::meet(Side side, double below) {
  const std::vector<Arrival>& frontier = trees_[side]->frontier;
  Tree& other = *trees_[opposite(side)];
  List keys;
  for (const Arrival& arrival : frontier) keys.push_back(other.scratch.nodes.pack(arrival.node));
  std::vector<Arrival> found;
  other.connection.probe(other.sql.labels, keys, [&](std::size_t i, const List& row) {
    const Total total = frontier[i].total + Total{row[0].as<double>(), row[1].as<bool>()};
    if (total.value < below) found.push_back({frontier[i].node, total});
  });
  return found;
}

Route SqlState::trail(Side side, const ElementRef& node, std::int64_t edges) {
  Tree& tree = *trees_[side];
  List arguments = tree.scratch.nodes.encode(node);
  arguments.emplace_back(edges);
  return trailFrom(tree.scratch, tree.connection.rows(tree.sql.trail, arguments));
}

void SqlState::totals(Side side, std::span<const NodeId> nodes, std::vector<double>& totals) {
  Tree& tree = *trees_[side];
  std::vector<NodeId> missing;
  List keys;
  for (const NodeId node : nodes) {
    if (!tree.known.try_emplace(node, kInfinity).second) continue;
    missing.push_back(node);
    keys.push_back(tree.scratch.nodes.pack(ids_[node]));
  }
  if (!keys.empty()) {
    tree.connection.probe(tree.sql.labels, keys, [&](std::size_t i, const List& row) {
      tree.known[missing[i]] = row[0].as<double>();
    });
  }
  totals.clear();
  for (const NodeId node : nodes) totals.push_back(tree.known[node]);
}

std::vector<std::pair<NodeId, double>> SqlState::meetings(Side side, double limit) {
  Tree& tree = *trees_[side];
  std::vector<std::pair<NodeId, double>> found;
  const List arguments = {limit};
  tree.connection.run(
      meetingsSql(tree.scratch, trees_[opposite(side)]->scratch), arguments, [&](const List& row) {
        found.emplace_back(ids_.of(tree.scratch.nodes.decode(row)), row.back().as<double>());
      });
  return found;
}

}  // namespace wend
