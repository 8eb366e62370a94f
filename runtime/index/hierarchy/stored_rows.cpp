#include "runtime/index/hierarchy/stored_rows.hpp"

#include "core/utility.hpp"
#include "runtime/index/base/packing.hpp"
#include "runtime/index/hierarchy/row_format.hpp"

namespace wend {
namespace {

Rank firstOfCoreIn(const HierarchyFacts& facts) {
  return facts.core > 0 ? static_cast<Rank>(facts.ranks - facts.core) : kNoRank;
}

std::size_t bytesOfBasis(const RankRow& row) {
  return row.edges.size() * sizeof(RankRow::Edge) + row.below.size() * sizeof(Rank);
}

/// The key is held twice, once in the row and once in the map of keys.
std::size_t bytesOfKeyAndArcs(const RankRow& row) {
  return row.arcs.size() * sizeof(Shortcut) + (row.node ? 2 * approximateBytes(row.node->key) : 0);
}

}  // namespace

HierarchyFacts HierarchyFacts::of(const IndexFacts& facts) {
  return {facts.fact("ranks").as<std::int64_t>(), facts.fact("core").as<std::int64_t>(),
          facts.fact("added").as<std::int64_t>(), facts.fact("climb").as<double>(),
          facts.fact("block") == Value(kRowsPerBlock)};
}

void HierarchyFacts::saveIn(IndexFacts& facts) const {
  facts.ofKind = {{"ranks", ranks}, {"core", core}, {"added", added}, {"climb", upwardArcs}};
  if (hasBlocks) facts.ofKind["block"] = kRowsPerBlock;
}

Graph graphOfRanks() {
  ElementTable ranks{std::make_shared<const ElementShape>()};
  ranks.key = ranks.locator = {{"rank", ColumnType::Integer, {}, true, true}};
  return {{}, {ranks}};
}

ArcTable coreTableOf(const Dialect& dialect, const StoredIndex& index) {
  return {dialect, index.arcTable(), ArcTable::Form::Core, KeyLayout::ofNodes(graphOfRanks())};
}

StoredRows::StoredRows(Connection& connection, std::shared_ptr<const Queries> queries,
                       Rank storedRanks, Rank firstOfCore)
    : RankRows(firstOfCore),
      connection_(connection),
      queries_(std::move(queries)),
      storedRanks_(storedRanks) {}

StoredRows::StoredRows(Connection& connection, const StoredIndex& index, const Graph& graph)
    : StoredRows(connection, nullptr, static_cast<Rank>(HierarchyFacts::of(index.facts).ranks),
                 firstOfCoreIn(HierarchyFacts::of(index.facts))) {
  const NodeTable table{connection.dialect(), index.nodeTable(), KeyLayout::ofNodes(graph)};
  std::optional<KeyedQuery> blocks;
  if (HierarchyFacts::of(index.facts).hasBlocks) {
    blocks = blockTableOf(connection.dialect(), index).byNumber();
  }
  queries_ = std::make_shared<const Queries>(Queries{table, table.byNode(false),
                                                     table.byNumber(false), table.byNumber(true),
                                                     std::move(blocks), graph.nodeTables.size()});
}

std::size_t StoredRows::bytes() const {
  return bytes_ + bytesOfRows() + blocks_.bytes() + withAncestors_.bytes() + scratch_.bytes();
}

std::shared_ptr<KeptRows> StoredRows::onlyRepaired() const {
  std::shared_ptr<StoredRows> copy(
      new StoredRows(connection_, queries_, storedRanks_, firstOfCore()));
  for (const auto& [rank, row] : repaired_) {
    copy->add(rank) = *row;
    copy->bytes_ += bytesOfKeyAndArcs(*row) + bytesOfBasis(*row);
    if (row->node) copy->byKey_.emplace(*row->node, rank);
    copy->markRepaired(rank);
  }
  return copy;
}

RankRow& StoredRows::addNew(Rank rank, std::optional<ElementRef> node) {
  assert(rank >= storedRanks_);
  if (node) byKey_[*node] = rank;
  RankRow& row = add(rank);
  row.node = std::move(node);
  row.hasBasis = true;
  bytes_ += bytesOfKeyAndArcs(row);
  markRepaired(rank);
  return row;
}

void StoredRows::markRepaired(Rank rank) {
  const RankRow& row = (*this)[rank];
  assert(row.hasBasis);
  if (!repaired_.emplace(rank, &row).second) return;
  repairedBytes_ += kBytesPerRow + bytesOfKeyAndArcs(row) + bytesOfBasis(row);
}

void StoredRows::countNewArc() {
  bytes_ += kBytesPerShortcut;
  repairedBytes_ += kBytesPerShortcut;
}

std::vector<Rank> StoredRows::repaired() const {
  std::vector<Rank> ranks;
  ranks.reserve(repaired_.size());
  for (const auto& entry : repaired_) ranks.push_back(entry.first);
  std::ranges::sort(ranks);
  return ranks;
}

List StoredRows::pack(Rank rank) {
  const RankRow& row = (*this)[rank];
  List stored = {rank};
  append(stored, row.node ? table().nodes.encode(*row.node) : List(table().nodes.size()));
  stored.emplace_back(packArcs(rank, row.arcs));
  stored.emplace_back(packBasis(rank, row));
  return stored;
}

RankRow* StoredRows::atHand(Rank rank) {
  if (RankRow* row = rowIf(rank)) return row;
  std::optional<RowBlocks::Row> packed = blocks_.find(rank);
  return packed ? &unpackRow(rank, std::move(packed->node), packed->packedArcs) : nullptr;
}

bool StoredRows::holds(Rank rank, Part part) {
  const RankRow* row = atHand(rank);
  return row != nullptr && (part == Part::Arcs || row->hasBasis);
}

/// Nothing is added until all is decoded, so a damaged row leaves no trace.
RankRow& StoredRows::unpackRow(Rank rank, std::optional<ElementRef> node,
                               std::string_view packedArcs) {
  if (rank >= storedRanks_ || (node && node->table >= queries_->nodeTables)) throwDamagedIndex();
  unpacked_.clear();
  unpackArcs(rank, storedRanks_, packedArcs, unpacked_);
  std::vector<Shortcut> arcs = unpacked_;
  RankRow& row = add(rank);
  row.node = std::move(node);
  row.arcs = std::move(arcs);
  arcsRead_ += row.arcs.size();
  bytes_ += bytesOfKeyAndArcs(row);
  unindexed_.push_back(rank);
  return row;
}

Rank StoredRows::unpack(std::span<Value> stored, Part part) {
  const auto rank = stored[0].as<Rank>();
  if (rank >= storedRanks_) throwDamagedIndex();
  const std::size_t packed = 1 + table().nodes.size();
  if (!has(rank)) {
    std::optional<ElementRef> node;
    if (!stored[1].isNull()) node = table().nodes.decode(stored.subspan(1));
    unpackRow(rank, std::move(node), stored[packed].as<std::string>());
  }
  if (!holds(rank, part)) {
    RankRow basis;
    unpackBasis(rank, storedRanks_, stored[packed + 1].as<std::string>(), basis);
    bytes_ += bytesOfBasis(basis);
    RankRow& row = (*this)[rank];
    row.edges = std::move(basis.edges);
    row.below = std::move(basis.below);
    row.hasBasis = true;
  }
  return rank;
}

void StoredRows::indexKeys() {
  for (const Rank rank : std::exchange(unindexed_, {})) {
    if (const auto& node = (*this)[rank].node) byKey_.try_emplace(*node, rank);
  }
}

std::vector<Rank> StoredRows::find(std::span<const ElementRef> nodes) {
  // The two ends of a pair are quicker to look up in the table than all rows are to index.
  if (nodes.size() > 2) indexKeys();
  absl::flat_hash_map<ElementRef, Rank, RefHash> found;
  std::vector<const ElementRef*> missing;
  List keys;
  for (const ElementRef& node : nodes) {
    if (byKey_.contains(node) || !found.try_emplace(node, kNoRank).second) continue;
    missing.push_back(&node);
    keys.push_back(table().nodes.pack(node));
  }
  if (!keys.empty()) {
    connection_.probe(queries_->byNode, keys, [&](std::size_t i, List& row) {
      found[*missing[i]] = unpack(row, Part::Arcs);
    });
  }
  for (const auto& [node, rank] : found) {
    if (rank == kNoRank) bytes_ += 2 * approximateBytes(node.key);
    byKey_.emplace(node, rank);
  }
  std::vector<Rank> ranks;
  ranks.reserve(nodes.size());
  for (const ElementRef& node : nodes) ranks.push_back(byKey_[node]);
  return ranks;
}

void StoredRows::read(std::vector<Rank> ranks, Part part) {
  const auto isHere = [&](Rank rank) { return holds(rank, part); };
  std::erase_if(ranks, isHere);
  if (part == Part::Arcs && queries_->blocks) {
    blocks_.read(connection_, *queries_->blocks, ranks);
    std::erase_if(ranks, isHere);
  }
  if (ranks.empty()) return;
  std::ranges::sort(ranks);
  ranks.erase(std::unique(ranks.begin(), ranks.end()), ranks.end());
  connection_.probe(part == Part::Basis ? queries_->withBasis : queries_->byNumber,
                    List(ranks.begin(), ranks.end()),
                    [&](std::size_t /*key*/, List& row) { unpack(row, part); });
  if (!allOf(ranks, isHere)) throwDamagedIndex();
}

/// A row names many of its ancestors at once, so this takes few statements.
void StoredRows::readWithAncestors(const std::vector<Rank>& ranks, Part part) {
  std::vector<Rank> next;
  const auto want = [&](Rank rank) {
    if (rank >= firstOfCore() || withAncestors_[rank] >= part) return;
    withAncestors_[rank] = part;
    next.push_back(rank);
  };
  try {
    std::ranges::for_each(ranks, want);
    while (!next.empty()) {
      // Rows that are here already name further ancestors with no statement.
      std::vector<Rank> missing;
      while (!next.empty()) {
        const Rank rank = next.back();
        next.pop_back();
        if (!holds(rank, part)) missing.push_back(rank);
        if (!has(rank)) continue;
        for (const Shortcut& arc : (*this)[rank].arcs) want(arc.head);
      }
      read(missing, part);
      for (const Rank rank : missing) {
        for (const Shortcut& arc : (*this)[rank].arcs) want(arc.head);
      }
    }
  } catch (...) {
    withAncestors_ = {};
    throw;
  }
}

std::shared_ptr<StoredRows> rowsIn(std::shared_ptr<KeptRows>& kept, const Context& context,
                                   const StoredIndex& index) {
  if (!kept) kept = std::make_shared<StoredRows>(context.connection, index, context.graph);
  return std::static_pointer_cast<StoredRows>(kept);
}

}  // namespace wend
