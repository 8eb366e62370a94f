#include "runtime/search/fem/sql_expansion.hpp"

#include "core/tuning.hpp"

namespace wend {

void createScratchTables(Connection& connection, const std::vector<SqlStatement>& statements) {
  try {
    for (const SqlStatement& statement : statements) connection.run(statement);
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::Database) throw;
    throw Error(
        error.kind(),
        fmt::format("the search cannot keep its state in temporary tables: {}", error.what()), {},
        "set the option `state` to memory, and raise `memory` if need be");
  }
}

Route trailFrom(const Scratch& scratch, const std::vector<List>& rows) {
  Route route;
  for (const List& row : rows) {
    route.nodes.push_back(scratch.nodes.decode(row));
    if (&row == &rows.back()) break;
    route.edges.push_back(scratch.edges.decode(std::span(row).subspan(scratch.nodes.size())));
  }
  return route;
}

SqlExpansion::SqlExpansion(ArcSource& source, Side side, const Scratch& scratch,
                           const SqlList& labels, Connection& connection, bool relayed,
                           SearchCounters& counters)
    : source_(source),
      scratch_(scratch),
      labels_(labels.size()),
      connection_(connection),
      counters_(counters),
      sql_(expansionSql(scratch, relayed ? std::vector<ArcSelect>() : source.selects(side),
                        labels)) {
  if (relayed) relay_.emplace(source, side, scratch, labels_);
  source.noticeMissingIndexes(side);
  createScratchTables(connection, sql_.create);
  counters.usedTables = true;
}

void SqlExpansion::clear() {
  const bool shrink = deadRows_ > tuning::kDeadRowsBeforeTruncate;
  for (const SqlStatement& statement : shrink ? sql_.emptyAndShrink : sql_.empty) {
    connection_.run(statement);
  }
  deadRows_ = shrink ? 0 : deadRows_ + 1;
}

bool SqlExpansion::expand() {
  std::int64_t arcs = 0;
  for (const SqlStatement& statement : sql_.expand) arcs += connection_.run(statement);
  if (relay_) {
    std::vector<List> candidates = relay_->candidatesOf(connection_.rows(sql_.frontier));
    arcs += std::ssize(candidates);
    addCandidates(std::move(candidates));
  }
  counters_.arcs += arcs;
  deadRows_ += arcs;
  undecided_ = connection_.rows(sql_.undecided);
  if (arcs > std::ssize(undecided_) && source_.readsEdges()) source_.scale().noteNumbers();
  return undecided_.empty();
}

void SqlExpansion::decide() {
  const std::size_t total = labels_ + scratch_.nodes.size();
  const std::size_t edge = total + 2 + scratch_.nodes.size();
  std::vector<ElementRef> edges;
  for (const List& row : undecided_) {
    edges.push_back(scratch_.edges.decode(std::span(row).subspan(edge)));
  }
  const std::vector<ArcSource::EvaluatedCost> evaluated = source_.decide(edges);
  std::vector<List> decided;
  for (std::size_t i = 0; i < evaluated.size(); ++i) {
    const auto& [cost, error] = evaluated[i];
    if (error) std::rethrow_exception(error);
    if (!cost) continue;
    List& row = decided.emplace_back(std::move(undecided_[i]));
    row[total] = row.back().as<double>() + cost->value;
    // SQL takes a product with a float for a float, but it is a duration if the other factor is.
    row[total + 1] =
        !source_.scale().hasDurations() && (row[total + 1].as<bool>() || cost->fractional);
  }
  addCandidates(std::move(decided));
}

void SqlExpansion::addCandidates(std::vector<List> rows) {
  Generator<List> each = eachOf(rows);
  connection_.load(scratch_.tableName("candidates"), sql_.undecided.columns, each);
}

}  // namespace wend
