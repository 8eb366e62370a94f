#include "runtime/search/fem/sql_state.hpp"

namespace wend {
namespace {

Generator<List> rowsOf(Generator<MemoryState::SavedLabel> labels, const Scratch& scratch,
                       std::size_t& open) {
  for (const MemoryState::SavedLabel& label : labels) {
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

SqlState::SideTables::SideTables(ArcSource& source, Side side, const Setup& setup,
                                 SearchCounters& counters)
    : connection(side == Side::Backward && setup.second != nullptr ? *setup.second
                                                                   : setup.home.connection()),
      scratch(
          setup.home.scratch(setup.number + static_cast<int>(side), setup.labelling, setup.floors)),
      sql(visitedSql(scratch)),
      expansion(source, side, scratch, frontierLabels(scratch), connection, setup.home.relays(),
                counters) {
  createScratchTables(connection, sql.create);
}

SqlState::SqlState(ArcSource& source, NodeIds& ids, SearchCounters& counters, Setup setup)
    : source_(source), ids_(ids), counters_(counters), setup_(std::move(setup)) {}

SqlState::SideTables& SqlState::emptied(Side side, const Start& start) {
  if (!sides_[side]) sides_[side] = std::make_unique<SideTables>(source_, side, setup_, counters_);
  SideTables& tables = *sides_[side];
  tables.connection.run(tables.sql.clear);
  tables.stop = start.stop;
  tables.radius = 0;
  tables.open = 0;
  tables.known.clear();
  return tables;
}

void SqlState::start(Side side, const Start& start) {
  SideTables& tables = emptied(side, start);
  tables.radius = kInfinity;
  for (const auto& [node, total] : start.roots) {
    List seed = tables.scratch.nodes.encode(node);
    seed.emplace_back(total.value);
    tables.connection.run(tables.sql.seed, seed);
    tables.radius = std::min(tables.radius, total.value);
  }
  tables.open = start.roots.size();
  counters_.visited += std::ssize(start.roots);
}

void SqlState::adopt(Side side, const Start& start, MemoryState& from) {
  SideTables& tables = emptied(side, start);
  Generator<List> rows = rowsOf(from.labels(side), tables.scratch, tables.open);
  tables.connection.load(tables.scratch.tableName("visited"), tables.sql.columns, rows);
  tables.radius = from.radius(side);
}

std::size_t SqlState::expand(Side side, const Round& round) {
  SideTables& tables = *sides_[side];
  const KeyLayout& nodes = tables.scratch.nodes;
  tables.expansion.clear();
  tables.frontier.clear();
  bool stops = false;
  const List bounds = {tables.floor(), round.limit, round.most};
  tables.connection.run(tables.sql.choose, bounds, [&](const List& row) {
    tables.frontier.push_back(
        {nodes.decode(row), {row[nodes.size()].as<double>(), row.back().as<bool>()}});
    stops = stops || tables.frontier.back().node == tables.stop;
  });
  tables.connection.run(tables.sql.close);
  tables.open -= std::min(tables.open, tables.frontier.size());
  if (stops) tables.connection.run(tables.sql.spare, nodes.encode(*tables.stop));
  tables.merged = tables.expansion.expand();
  if (tables.merged) mergeCandidates(tables, round.ceiling);
  return tables.frontier.size();
}

void SqlState::merge(Side side, const Round& round) {
  SideTables& tables = *sides_[side];
  if (tables.merged) return;
  tables.expansion.decide();
  mergeCandidates(tables, round.ceiling);
}

void SqlState::expandAllParts(Side side, double ceiling) {
  SideTables& tables = *sides_[side];
  tables.expansion.clear();
  tables.connection.run(tables.sql.chooseAllParts, {tables.radius});
  if (!tables.expansion.expand()) tables.expansion.decide();
  mergeCandidates(tables, ceiling);
}

void SqlState::mergeCandidates(SideTables& tables, double ceiling) {
  Connection& connection = tables.connection;
  // To tell new nodes from improved ones would take a statement that the search does not need.
  const std::int64_t labelled = connection.run(tables.sql.merge, {ceiling});
  counters_.visited += labelled;
  tables.open += static_cast<std::size_t>(labelled);
  const Value least = connection.rows(tables.sql.radius, {tables.floor()})[0][0];
  tables.radius = least.isNull() ? kInfinity : least.as<double>();
  tables.known.clear();
}

std::vector<Arrival> SqlState::meet(Side side, double below) {
  const std::vector<Arrival>& frontier = sides_[side]->frontier;
  SideTables& other = *sides_[opposite(side)];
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
  SideTables& tables = *sides_[side];
  List arguments = tables.scratch.nodes.encode(node);
  arguments.emplace_back(edges);
  return trailFrom(tables.scratch, tables.connection.rows(tables.sql.trail, arguments));
}

void SqlState::totals(Side side, std::span<const NodeId> nodes, std::vector<double>& totals) {
  SideTables& tables = *sides_[side];
  std::vector<NodeId> missing;
  List keys;
  for (const NodeId node : nodes) {
    if (!tables.known.try_emplace(node, kInfinity).second) continue;
    missing.push_back(node);
    keys.push_back(tables.scratch.nodes.pack(ids_[node]));
  }
  if (!keys.empty()) {
    tables.connection.probe(tables.sql.labels, keys, [&](std::size_t i, const List& row) {
      tables.known[missing[i]] = row[0].as<double>();
    });
  }
  totals.clear();
  for (const NodeId node : nodes) totals.push_back(tables.known[node]);
}

std::vector<std::pair<NodeId, double>> SqlState::meetings(Side side, double limit) {
  SideTables& tables = *sides_[side];
  std::vector<std::pair<NodeId, double>> found;
  const List arguments = {limit};
  tables.connection.run(meetingsSql(tables.scratch, sides_[opposite(side)]->scratch), arguments,
                        [&](const List& row) {
                          found.emplace_back(ids_.of(tables.scratch.nodes.decode(row)),
                                             row.back().as<double>());
                        });
  return found;
}

}  // namespace wend
