#include "runtime/search/arcs/arc_store.hpp"

#include "runtime/search/arcs/node_keys.hpp"

namespace wend {
namespace {

/// While a scan runs, an arc is held once as decoded and once for each side.
constexpr std::size_t kBytesPerScannedArc = sizeof(OutArc) + 2 * sizeof(Arc);
/// A node's id and its two entries in a cache.
constexpr double kBytesPerCachedNode = 100;
/// The same with the labels of a search.
constexpr double kBytesPerSearchedNode = 200;

}  // namespace

void SavedArcs::noteCommit() {
  history.noteCommit();
  if (!census || !cache) return cache.reset();
  AdjacencyCache::Lists lists = cache->exchange({});
  if (!unconfirmed) unconfirmed = std::move(lists);
  assert(unconfirmed->complete);
}

std::size_t SavedArcs::bytes() const {
  return (cache ? cache->bytes() : 0) + (unconfirmed ? unconfirmed->bytes() : 0);
}

ArcStore::ArcStore(ArcSource& source, const GraphStatistics& graph, SearchCounters& counters)
    : source_(source),
      context_(source.context()),
      graph_(graph),
      counters_(counters),
      hasRoundTrips_(context_.dialect().traits().hasRoundTrips),
      cache_(source.graph().nodeTables.size(), source.direction()),
      policy_(context_.connection.costs(),
              source.direction() == Direction::Either ? graph.arcs / 2 : graph.arcs),
      memory_(context_.budget, "the search") {
  for (const Side side : kSides) {
    for (const ArcSelect& select : source.selects(side)) {
      queries_[side].push_back(arcQuery(context_.dialect(), source.graph(), select));
      lookups_[side].push_back(
          select.indexed ? nullptr : std::make_unique<Lookup>(context_, queries_[side].back()));
    }
  }
}

void ArcStore::fetch(Side side, NodeId node) {
  if (!cache_.has(side, node)) {
    std::vector<NodeId> nodes = std::exchange(expected_[side], {});
    nodes.erase(nodes.begin(), nodes.end() - std::min(tuning::kNodesReadAhead, std::ssize(nodes)));
    nodes.push_back(node);
    readAhead(side, std::move(nodes));
  }
  assert(cache_.has(side, node));
  cache_.throwDeferredError(side, node);
}

bool ArcStore::exists(const ElementRef& node) {
  // A scan gives no edge to a dangling key, so one that a search met before the scan has no arcs.
  return complete() ? cache_.hasAnyArc(ids().of(node)) : source_.exists(node);
}

void ArcStore::readAhead(Side side, std::vector<NodeId> nodes) {
  std::ranges::sort(nodes);
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  probe(side, nodes, context_.connection);
  finishProbe(side);
}

void ArcStore::probe(Side side, std::span<const NodeId> nodes, Connection& connection) {
  Probe& pending = probes_[side];
  for (const NodeId node : nodes) {
    if (!cache_.has(side, node)) pending.nodes.push_back(node);
  }
  const std::vector<ArcSelect>& selects = source_.selects(side);
  if (pending.nodes.empty() || !anyOf(selects, std::mem_fn(&ArcSelect::indexed))) return;
  const NodeIds& known = cache_.ids();
  List keys;
  std::vector<NodeId> owners;
  for (std::size_t i = 0; i < selects.size(); ++i) {
    keys.clear();
    owners.clear();
    for (const NodeId node : pending.nodes) {
      const TableId table = known.tableOf(node);
      if (table != selects[i].directed.near().nodeTable) continue;
      Value key = known.keyOf(node);
      if (!source_.leaves(side, selects[i], table, key)) continue;
      keys.push_back(std::move(key));
      owners.push_back(node);
    }
    if (keys.empty()) continue;
    const KeyedSink sink = [&](std::size_t key, List& row) {
      pending.rows.add(owners[key], selects[i], row, known);
    };
    ++pending.statements;
    if (lookups_[side][i]) {
      lookups_[side][i]->find(keys, sink);
    } else {
      connection.probe(queries_[side][i], keys, sink);
    }
  }
}

void ArcStore::finishProbe(Side side) {
  Probe& pending = probes_[side];
  if (pending.nodes.empty()) return;
  const std::vector<ArcSelect>& selects = source_.selects(side);
  if (!allOf(selects, std::mem_fn(&ArcSelect::indexed))) {
    // The notice names the missing indexes of both sides, so that one remedy is enough.
    for (const Side each : kSides) source_.noticeMissingIndexes(each);
    if (!anyOf(selects, std::mem_fn(&ArcSelect::indexed))) return loadAll();
  }
  policy_.noteProbes(std::exchange(pending.statements, 0), pending.rows.size());
  counters_.arcs += static_cast<std::int64_t>(pending.rows.size());
  // Where the sides share their lists, both may have probed for a node in the same round.
  if (source_.direction() == Direction::Either) pending.rows.dropKnown(cache_, side);
  DecodedArcs decoded;
  decoded.arcs.reserve(pending.rows.size());
  decode(pending.rows, decoded);
  cache_.store(side, pending.nodes, decoded);
  pending.nodes.clear();
  account();
  if (unconfirmed_) {
    if (policy_.confirmingPays()) confirm();
  } else if (policy_.scanPays() && source_.canScan() && canLoadAll()) {
    loadAll();
  }
}

std::vector<const TableInfo*> ArcStore::tables() const {
  std::vector<const TableInfo*> tables;
  for (const ArcSelect& select : source_.selects(Side::Forward)) {
    addUnique(tables, select.directed.table->info.get());
    for (const EdgeEnd* end : {&select.directed.near(), &select.directed.far()}) {
      const ElementTable& nodes = source_.graph().nodeTables[end->nodeTable];
      if (!nodes.implicit()) addUnique(tables, nodes.info.get());
    }
  }
  return tables;
}

void ArcStore::confirm() {
  if (census_.value().confirm(context_.connection, tables())) {
    retired_ = cache_.exchange(std::move(unconfirmed_.value()));
    probes_ = {};
    source_.scale().noteNumbers();
  } else {
    policy_.noteLostCensus(census_.value().confirmations());
    census_.reset();
  }
  unconfirmed_.reset();
  account();
}

void ArcStore::account() {
  memory_.note(cache_.bytes() + retired_.bytes() + (unconfirmed_ ? unconfirmed_->bytes() : 0));
}

void ArcStore::decode(ArcRows& rows, DecodedArcs& decoded) {
  if (!rows.decode(source_, cache_, decoded)) return;
  evaluated_ = true;
  policy_.noteNothingIsKept();
}

void ArcStore::scan(DecodedArcs& decoded, const std::function<void()>& afterBatch) {
  ArcRows rows;
  NodeKeys nodeKeys(context_, source_.elements());
  const auto flush = [&] {
    counters_.arcs += static_cast<std::int64_t>(rows.size());
    decode(rows, decoded);
    account();
    afterBatch();
  };
  for (const ArcSelect& select : source_.scans()) {
    const KeyedQuery query = arcQuery(context_.dialect(), source_.graph(), select);
    const TableId nearTable = select.directed.near().nodeTable;
    const TableId farTable = select.directed.far().nodeTable;
    for (List& row : context_.connection.stream(query.scan)) {
      if (select.raw &&
          !(nodeKeys.has(nearTable, row.back()) && nodeKeys.has(farTable, row.front()))) {
        continue;
      }
      const Value near = packKey(std::span(row).last(query.key.size()));
      rows.add(ids().of(nearTable, near), select, row, ids());
      if (rows.size() == tuning::kScanRowsAtOnce) flush();
    }
    flush();
  }
}

void ArcStore::loadAll() {
  if (unconfirmed_) {
    confirm();
    if (complete()) return;
  }
  DecodedArcs decoded;
  decoded.arcs.reserve(
      std::min(static_cast<std::size_t>(graph_.arcs), context_.budget.left() / sizeof(OutArc)));
  Reservation scratch(context_.budget, "a scan of the edges");
  scan(decoded, [&] { scratch.set(decoded.arcs.size() * kBytesPerScannedArc); });
  probes_ = {};
  cache_.storeAll(decoded);
  account();
  policy_.noteScan();
  if (!policy_.newCensusPays()) return;
  census_ = Census::take(context_.connection, tables());
  if (!census_) policy_.noteLostCensus(0);
}

void ArcStore::scanWithoutKeeping(const std::function<void(const DecodedArcs&)>& take) {
  DecodedArcs decoded;
  scan(decoded, [&] {
    take(decoded);
    decoded.arcs.clear();
    decoded.errors.clear();
    cache_.forgetEdges();
  });
}

bool ArcStore::canLoadAll() const {
  const double needed = graph_.arcs * kBytesPerScannedArc + graph_.nodes * kBytesPerSearchedNode;
  return !complete() &&
         needed < tuning::kScanShareOfBudget * static_cast<double>(context_.budget.left());
}

/// Each side's SQL looks up only its near nodes, so it takes both to name all that the arcs depend
/// on.
std::string ArcStore::key() const {
  std::string key = fmt::format("{} {} {}", static_cast<int>(source_.direction()),
                                source_.graph().nodeTables.size(), source_.graph().name);
  for (const Side side : kSides) {
    for (std::size_t i = 0; i < queries_[side].size(); ++i) {
      const DirectedEdgeTable& directed = source_.selects(side)[i].directed;
      const SqlStatement& scan = queries_[side][i].scan;
      key += fmt::format("\n{} {} {} {} {}", directed.table->id(), directed.near().nodeTable,
                         directed.far().nodeTable, scan.text, Value(scan.constants).toString());
    }
  }
  return key;
}

void ArcStore::restore(SavedArcs saved, std::size_t mostKept) {
  const double whole = graph_.arcs * 2 * sizeof(Arc) + graph_.nodes * kBytesPerCachedNode;
  policy_.resume(saved.history, whole < static_cast<double>(mostKept));
  if (saved.cache) cache_ = std::move(*saved.cache);
  census_ = std::move(saved.census);
  unconfirmed_ = std::move(saved.unconfirmed);
  // Arcs are kept only if SQL has decided them all.
  if (cache_.arcCount() > 0) source_.scale().noteNumbers();
  account();
  for (const Side side : kSides) {
    if (!source_.indexed()) source_.noticeMissingIndexes(side);
  }
}

std::optional<SavedArcs> ArcStore::release() {
  if (evaluated_ || !cache_.intact()) return std::nullopt;
  const bool worthKeeping =
      complete() ? cache_.arcCount() > 0 : unconfirmed_ || policy_.probesAreWorthKeeping();
  if (!worthKeeping) return std::nullopt;
  return SavedArcs{std::move(cache_), policy_.history(), std::move(census_),
                   std::move(unconfirmed_)};
}

}  // namespace wend
