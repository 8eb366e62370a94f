#include "runtime/index/hierarchy/stored_rows.hpp"

#include "core/utility.hpp"
#include "runtime/index/base/packing.hpp"
#include "runtime/index/hierarchy/row_format.hpp"

namespace wend {
namespace {

Rank firstOfCoreIn(const HierarchyFacts& facts) {
  return facts.core > 0 ? static_cast<Rank>(facts.ranks - facts.core) : kNoRank;
}

}  // namespace

HierarchyFacts HierarchyFacts::of(const IndexFacts& facts) {
  return {facts.fact("ranks").as<std::int64_t>(), facts.fact("core").as<std::int64_t>(),
          facts.fact("added").as<std::int64_t>(), facts.fact("climb").as<double>()};
}

void HierarchyFacts::saveIn(IndexFacts& facts) const {
  facts.ofKind = {{"ranks", ranks}, {"core", core}, {"added", added}, {"climb", upwardArcs}};
}

Graph graphOfRanks() {
  ElementTable ranks{std::make_shared<const ElementShape>()};
  ranks.key = ranks.locator = {{"rank", ColumnType::Integer, {}, true, true}};
  return {{}, {ranks}};
}

ArcTable coreTableOf(const Dialect& dialect, const StoredIndex& index) {
  return {dialect, index.arcTable(), ArcTable::Form::Core, KeyLayout::ofNodes(graphOfRanks())};
}

StoredRows::StoredRows(Connection& connection, const StoredIndex& index, const Graph& graph,
                       For purpose)
    : RankRows(firstOfCoreIn(HierarchyFacts::of(index.facts))),
      connection_(connection),
      table_{connection.dialect(), index.nodeTable(), KeyLayout::ofNodes(graph)},
      withBasis_(purpose == For::Change),
      byNumber_(table_.byNumber(withBasis_)),
      byNode_(table_.byNode(withBasis_)),
      storedRanks_(static_cast<Rank>(HierarchyFacts::of(index.facts).ranks)) {}

List StoredRows::pack(Rank rank) {
  const RankRow& row = (*this)[rank];
  List stored = {rank};
  append(stored, row.node ? table_.nodes.encode(*row.node) : List(table_.nodes.size()));
  stored.emplace_back(packArcs(rank, row.arcs));
  stored.emplace_back(packBasis(rank, row));
  return stored;
}

Rank StoredRows::unpack(const List& stored) {
  const auto rank = stored[0].as<Rank>();
  if (rank >= storedRanks_) throwDamagedIndex();
  if (has(rank)) return rank;
  const std::size_t packed = 1 + table_.nodes.size();
  RankRow row;
  if (!stored[1].isNull()) row.node = table_.nodes.decode(std::span(stored).subspan(1));
  unpacked_.clear();
  unpackArcs(rank, storedRanks_, stored[packed].as<std::string>(), unpacked_);
  row.arcs = unpacked_;
  if (withBasis_) unpackBasis(rank, storedRanks_, stored[packed + 1].as<std::string>(), row);
  arcs_ += row.arcs.size();
  bytes_ += row.arcs.size() * kBytesPerShortcut;
  if (row.node && byKey_.try_emplace(*row.node, rank).second) {
    bytes_ += 2 * approximateBytes(row.node->key);
  }
  add(rank) = std::move(row);
  return rank;
}

std::vector<Rank> StoredRows::find(std::span<const ElementRef> nodes) {
  std::vector<const ElementRef*> missing;
  List keys;
  for (const ElementRef& node : nodes) {
    if (!byKey_.try_emplace(node, kNoRank).second) continue;
    missing.push_back(&node);
    keys.push_back(table_.nodes.pack(node));
    bytes_ += 2 * approximateBytes(node.key);
  }
  try {
    connection_.probe(byNode_, keys,
                      [&](std::size_t i, const List& row) { byKey_[*missing[i]] = unpack(row); });
  } catch (...) {
    byKey_.clear();  // Otherwise the nodes that were not read would pass for nodes with no arcs.
    throw;
  }
  std::vector<Rank> ranks;
  ranks.reserve(nodes.size());
  for (const ElementRef& node : nodes) ranks.push_back(byKey_[node]);
  return ranks;
}

std::size_t StoredRows::read(std::vector<Rank> ranks) {
  std::erase_if(ranks, [&](Rank rank) { return has(rank); });
  if (ranks.empty()) return 0;
  std::ranges::sort(ranks);
  ranks.erase(std::unique(ranks.begin(), ranks.end()), ranks.end());
  const std::size_t before = arcs_;
  connection_.probe(byNumber_, List(ranks.begin(), ranks.end()),
                    [&](std::size_t /*key*/, const List& row) { unpack(row); });
  if (!allOf(ranks, [&](Rank rank) { return has(rank); })) throwDamagedIndex();
  return arcs_ - before;
}

/// A row names many of its ancestors at once, so this takes few statements.
std::size_t StoredRows::readWithAncestors(const std::vector<Rank>& ranks) {
  std::vector<Rank> next;
  const auto want = [&](Rank rank) {
    if (rank < firstOfCore() && !std::exchange(hasAncestors_[rank], true)) next.push_back(rank);
  };
  std::size_t arcs = 0;
  try {
    std::ranges::for_each(ranks, want);
    while (!next.empty()) {
      arcs += read(next);
      for (const Rank rank : std::exchange(next, {})) {
        for (const Shortcut& arc : (*this)[rank].arcs) want(arc.head);
      }
    }
  } catch (...) {
    hasAncestors_ = {};
    throw;
  }
  return arcs;
}

}  // namespace wend
