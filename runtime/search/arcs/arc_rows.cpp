#include "runtime/search/arcs/arc_rows.hpp"

#include <absl/container/flat_hash_set.h>

#include "core/limits.hpp"

namespace wend {

void ArcRows::add(NodeId from, const ArcSelect& select, std::span<Value> row, const NodeIds& ids) {
  const auto take = [&](std::size_t columns) -> std::pair<std::int64_t, bool> {
    const auto* integer = columns == 1 ? row[0].getIf<std::int64_t>() : nullptr;
    if (integer != nullptr) {
      row = row.subspan(1);
      return {*integer, true};
    }
    keys_.push_back(takeKey(columns, row));
    return {std::ssize(keys_) - 1, false};
  };
  const auto [far, farIsInteger] = take(select.far.size());
  const auto [locator, locatorIsInteger] = take(select.locator.size());
  const auto* cost = row[0].getIf<double>();
  const Arc arc =
      Arc::of({locator, select.directed.table->id(), !locatorIsInteger},
              farIsInteger ? ids.find(select.directed.far().nodeTable, far) : NodeIds::kUnknown,
              {cost != nullptr ? *cost : 0, select.isFractional(row)});
  rows_.push_back({arc, from, cost != nullptr, farIsInteger, far, &select});
}

void ArcRows::dropKnown(const AdjacencyCache& cache, Side side) {
  std::erase_if(rows_, [&](const Row& row) { return cache.has(side, row.from); });
}

std::vector<ElementRef> ArcRows::identify(AdjacencyCache& cache) {
  const auto keyAt = [&](std::int64_t place) -> const Value& {
    return keys_[static_cast<std::size_t>(place)];
  };
  std::vector<ElementRef> undecided;
  absl::flat_hash_set<std::tuple<const ArcSelect*, std::int64_t, bool>> seen;
  NodeIds& ids = cache.ids();
  for (Row& row : rows_) {
    Arc& arc = row.arc;
    if (arc.to == NodeIds::kUnknown) {
      const TableId table = row.select->directed.far().nodeTable;
      arc.to = row.farIsInteger ? ids.ofInteger(table, row.far) : ids.of(table, keyAt(row.far));
    }
    if (arc.edgeNumbered) {
      arc.edgeNumber = cache.edgeId({arc.edgeTable, keyAt(arc.edgeNumber)}).number;
    }
    // An edge that comes twice was joined to two nodes with the same key. Reading it whole, as the
    // evaluator does, reports that.
    if (!row.select->joinsAreUnique &&
        !seen.emplace(row.select, arc.edgeNumber, arc.edgeNumbered).second) {
      row.decided = false;
    }
    if (!row.decided) undecided.push_back(cache.edgeOf(arc));
  }
  return undecided;
}

/// A cost that SQL computes is a number. One example is enough to report a mixture with durations.
void ArcRows::noteFirstNumber(CostScale& scale, const AdjacencyCache& cache) const {
  const Row* first =
      findIf(rows_, [](const Row& row) { return row.decided && row.arc.cost != kInfinity; });
  if (first == nullptr) return;
  const Arc& arc = first->arc;
  const bool whole = !arc.fractional && arc.cost < limits::kExactTotal;
  scale.note(cache.edgeOf(arc),
             whole ? Value(static_cast<std::int64_t>(arc.cost)) : Value(arc.cost));
}

bool ArcRows::decode(ArcSource& source, AdjacencyCache& cache, DecodedArcs& decoded) {
  const std::vector<ElementRef> undecided = identify(cache);
  if (source.readsEdges() && !source.scale().firstNumber()) noteFirstNumber(source.scale(), cache);
  source.requireOneScale();
  const std::vector<ArcSource::EvaluatedCost> evaluated = source.decide(undecided);
  const bool undirected = source.direction() == Direction::Either;
  auto result = evaluated.begin();
  for (Row& row : rows_) {
    Arc& arc = row.arc;
    if (!row.decided) {
      if (result->error) decoded.errors.push_back({row.from, arc.to, result->error});
      arc = Arc::of(arc.edge(), arc.to, (result++)->cost.value_or(Total{kInfinity}));
    }
    // Where edges go either way, a loop is found from both its ends, but is one arc.
    const bool repeated = undirected && !row.select->directed.along && arc.to == row.from;
    if (arc.cost != kInfinity && !repeated) decoded.arcs.push_back({row.from, arc});
  }
  rows_.clear();
  keys_.clear();
  return !undecided.empty();
}

}  // namespace wend
