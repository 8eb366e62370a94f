#include "runtime/search/arcs/arc_store.hpp"

#include <absl/container/flat_hash_set.h>

#include "core/limits.hpp"
#include "runtime/search/arcs/node_keys.hpp"

namespace wend {

ArcStore::ArcStore(ArcSource& source, const GraphStatistics& graph, SearchCounters& counters)
    : source_(source),
      context_(source.context()),
      graph_(graph),
      counters_(counters),
      undirected_(source.direction() == Direction::Either),
      held_{NodeIds(source.graph().nodeTables.size())},
      memory_(context_.budget, "the search") {
  for (const Side side : kSides) {
    for (const ArcSelect& arm : source.arms(side)) {
      queries_[side].push_back(arcQuery(context_.dialect(), source.graph(), arm));
      lookups_[side].push_back(
          arm.indexed ? nullptr : std::make_unique<Lookup>(context_, queries_[side].back()));
    }
  }
}

EdgeId ArcStore::edgeId(const ElementRef& edge) {
  if (const auto* integer = edge.key.getIf<std::int64_t>()) return {*integer, edge.table};
  return {static_cast<std::int64_t>(held_.locators.add(edge.key)), edge.table, true};
}

ElementRef ArcStore::edgeOf(const Arc& arc) const {
  return {arc.edgeTable, arc.edgeNumbered
                             ? held_.locators.values()[static_cast<std::size_t>(arc.edgeNumber)]
                             : Value(arc.edgeNumber)};
}

bool ArcStore::has(Side side, NodeId node) const {
  const std::vector<Run>& runs = held_.runs[shelf(side)];
  return held_.complete || (node < runs.size() && runs[node].status != Status::Unread);
}

void ArcStore::expect(Side side, NodeId node) {
  if (!has(side, node) && context_.dialect().traits().probesByArray)
    expected_[side].push_back(node);
}

void ArcStore::readAhead(Side side, std::vector<NodeId> nodes) {
  std::ranges::sort(nodes);
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  read(side, nodes, context_.connection);
  admit(side);
}

std::span<const Arc> ArcStore::fetch(Side side, NodeId node) {
  if (!has(side, node)) {
    constexpr std::ptrdiff_t kMostExpected = 1024;
    std::vector<NodeId> nodes = std::exchange(expected_[side], {});
    nodes.erase(nodes.begin(), nodes.end() - std::min(kMostExpected, std::ssize(nodes)));
    nodes.push_back(node);
    readAhead(side, std::move(nodes));
  }
  const std::vector<Run>& runs = held_.runs[shelf(side)];
  if (node >= runs.size()) return {};
  if (runs[node].status == Status::Faulty) std::rethrow_exception(faults_[shelf(side)].at(node));
  return {runs[node].first, runs[node].count};
}

bool ArcStore::exists(const ElementRef& node) {
  if (!held_.complete) return source_.exists(node);
  // A scan gives no ghosts, but a search may have met one before it. It has no arcs now.
  const NodeId id = held_.ids.of(node);
  return anyOf(kSides, [&](Side side) {
    const std::vector<Run>& runs = held_.runs[shelf(side)];
    return id < runs.size() && (runs[id].count > 0 || runs[id].status == Status::Faulty);
  });
}

void ArcStore::parse(NodeId from, const ArcSelect& arm, std::span<Value> row, Inbox& inbox) const {
  const auto take = [&](std::size_t columns) -> std::pair<std::int64_t, bool> {
    const auto* integer = columns == 1 ? row[0].getIf<std::int64_t>() : nullptr;
    if (integer != nullptr) {
      row = row.subspan(1);
      return {*integer, true};
    }
    inbox.keys.push_back(takeKey(columns, row));
    return {std::ssize(inbox.keys) - 1, false};
  };
  const auto [far, farIsInteger] = take(arm.far.size());
  const auto [locator, locatorIsInteger] = take(arm.locator.size());
  const auto* cost = row[0].getIf<double>();
  const Arc arc =
      Arc::of({locator, arm.arm.table->id(), !locatorIsInteger},
              farIsInteger ? held_.ids.find(arm.arm.far().nodeTable, far) : NodeIds::kUnknown,
              {cost != nullptr ? *cost : 0, arm.isFractional(row)});
  inbox.arcs.push_back({arc, from, cost != nullptr, farIsInteger, far, &arm});
}

void ArcStore::read(Side side, std::span<const NodeId> nodes, Connection& connection) {
  Inbox& inbox = inboxes_[side];
  for (const NodeId node : nodes) {
    if (!has(side, node)) inbox.nodes.push_back(node);
  }
  const std::vector<ArcSelect>& arms = source_.arms(side);
  if (inbox.nodes.empty() || !anyOf(arms, std::mem_fn(&ArcSelect::indexed))) return;
  List keys;
  std::vector<NodeId> owners;
  for (std::size_t i = 0; i < arms.size(); ++i) {
    keys.clear();
    owners.clear();
    for (const NodeId node : inbox.nodes) {
      const TableId table = held_.ids.tableOf(node);
      if (table != arms[i].arm.near().nodeTable) continue;
      Value key = held_.ids.keyOf(node);
      if (!source_.leaves(side, arms[i], table, key)) continue;
      keys.push_back(std::move(key));
      owners.push_back(node);
    }
    if (keys.empty()) continue;
    const KeyedSink sink = [&](std::size_t key, List& row) {
      parse(owners[key], arms[i], row, inbox);
    };
    ++inbox.statements;
    if (lookups_[side][i]) {
      lookups_[side][i]->find(keys, sink);
    } else {
      connection.probe(queries_[side][i], keys, sink);
    }
  }
}

void ArcStore::admit(Side side) {
  Inbox& inbox = inboxes_[side];
  if (inbox.nodes.empty()) return;
  const std::vector<ArcSelect>& arms = source_.arms(side);
  if (!source_.indexed()) {
    if (!allOf(arms, std::mem_fn(&ArcSelect::indexed))) {
      // Those of both sides, so that one remedy is enough.
      for (const Side each : kSides) source_.noticeMissingIndexes(each);
    }
    if (!arms.empty() && !anyOf(arms, std::mem_fn(&ArcSelect::indexed))) return loadAll();
  }
  const DatabaseCosts costs = context_.connection.costs();
  held_.probeCost += costs.statement * static_cast<double>(std::exchange(inbox.statements, 0)) +
                     costs.arc * static_cast<double>(inbox.arcs.size());
  counters_.arcs += std::ssize(inbox.arcs);
  // The other side may have brought a node already.
  if (undirected_)
    std::erase_if(inbox.arcs, [&](const RawArc& raw) { return has(side, raw.from); });
  std::vector<Link> links;
  links.reserve(inbox.arcs.size());
  std::vector<Fault> faults;
  resolve(inbox, links, faults);
  shelving_ = true;
  shelve(shelf(side), links, true, false);
  for (const NodeId node : inbox.nodes) {
    Status& status = held_.runs[shelf(side)][node].status;
    if (status == Status::Unread) status = Status::Read;
  }
  for (const Fault& fault : faults) blame(shelf(side), fault.from, fault.error);
  shelving_ = false;
  inbox.nodes.clear();
  account();
  if (scanWouldPay() && source_.canScan() && canLoadAll()) loadAll();
}

/// Gives ids to the far nodes, and has the evaluator decide what SQL could not. Empties the rows.
void ArcStore::resolve(Inbox& inbox, std::vector<Link>& links, std::vector<Fault>& faults) {
  std::vector<ElementRef> undecided;
  // An edge that comes twice from one node has been joined to two rows with the same key.
  absl::flat_hash_set<std::tuple<const ArcSelect*, std::int64_t, bool>> seen;
  const auto kept = [&](std::int64_t place) -> const Value& {
    return inbox.keys[static_cast<std::size_t>(place)];
  };
  bool wantsNumber = source_.readsEdges() && !source_.scale().firstNumber();
  for (RawArc& raw : inbox.arcs) {
    Arc& arc = raw.arc;
    if (arc.to == NodeIds::kUnknown) {
      const TableId table = raw.arm->arm.far().nodeTable;
      arc.to = raw.farIsInteger ? held_.ids.of(table, raw.far) : held_.ids.of(table, kept(raw.far));
    }
    if (arc.edgeNumbered) arc.edgeNumber = edgeId({arc.edgeTable, kept(arc.edgeNumber)}).number;
    if (!raw.arm->joinsAreUnique &&
        !seen.emplace(raw.arm, arc.edgeNumber, arc.edgeNumbered).second) {
      raw.decided = false;
    }
    if (!raw.decided) {
      undecided.push_back(edgeOf(arc));
    } else if (wantsNumber && arc.cost != kInfinity) {
      const bool whole = !arc.fractional && arc.cost < limits::kExactTotal;
      source_.scale().note(edgeOf(arc),
                           whole ? Value(static_cast<std::int64_t>(arc.cost)) : Value(arc.cost));
      wantsNumber = false;
    }
  }
  source_.requireOneScale();
  evaluated_ = evaluated_ || !undecided.empty();
  const std::vector<ArcSource::Verdict> verdicts = source_.decide(undecided);
  auto verdict = verdicts.begin();
  for (RawArc& raw : inbox.arcs) {
    Arc& arc = raw.arc;
    if (!raw.decided) {
      if (verdict->fault) faults.push_back({raw.from, arc.to, verdict->fault});
      arc = Arc::of(arc.edge(), arc.to, (verdict++)->cost.value_or(Total{kInfinity}));
    }
    // Where edges go either way, a loop is still one arc.
    const bool echo = undirected_ && !raw.arm->arm.along && arc.to == raw.from;
    if (arc.cost != kInfinity && !echo) links.push_back({raw.from, arc});
  }
  inbox.arcs.clear();
  inbox.keys.clear();
}

/// Lays the arcs out in one new block, node by node. Their nodes must have none yet.
void ArcStore::shelve(Side side, const std::vector<Link>& links, bool asGiven, bool mirrored) {
  std::vector<Run>& runs = held_.runs[side];
  runs.resize(held_.ids.size());
  const auto forEachArc = [&](const auto& visit) {
    for (const auto& [from, arc] : links) {
      if (asGiven) visit(runs[from], arc, arc.to);
      if (mirrored && !(asGiven && from == arc.to)) visit(runs[arc.to], arc, from);
    }
  };
  std::size_t size = 0;
  forEachArc([&](Run& run, const Arc& /*arc*/, NodeId /*to*/) {
    ++run.count;
    ++size;
  });
  if (size == 0) return;
  held_.arcs += size;
  Arc* next = held_.blocks.emplace_back(size).data();
  forEachArc([&](Run& run, const Arc& arc, NodeId to) {
    if (run.first == nullptr) run.first = std::exchange(next, next + std::exchange(run.count, 0));
    run.first[run.count] = arc;
    run.first[run.count++].to = to;
  });
}

/// A fault waits until its node is expanded, so that it does not matter how far ahead arcs are
/// read.
void ArcStore::blame(Side side, NodeId node, const std::exception_ptr& error) {
  held_.runs[side][node].status = Status::Faulty;
  faults_[side].try_emplace(node, error);
}

void ArcStore::loadAll() {
  constexpr std::size_t kRowsAtOnce = 2048;
  std::vector<Link> links;
  std::vector<Fault> faults;
  links.reserve(
      std::min(static_cast<std::size_t>(graph_.arcs), context_.budget.left() / sizeof(Link)));
  Inbox inbox;
  Reservation scratch(context_.budget, "a scan of the edges");
  NodeCensus census(context_, source_.elements());
  for (const ArcSelect& arm : source_.scans()) {
    const KeyedQuery query = arcQuery(context_.dialect(), source_.graph(), arm);
    const auto flush = [&] {
      counters_.arcs += std::ssize(inbox.arcs);
      resolve(inbox, links, faults);
      account();
      scratch.set(links.size() * (sizeof(Link) + 2 * sizeof(Arc)));
    };
    for (List& row : context_.connection.stream(query.scan)) {
      if (arm.raw && !(census.has(arm.arm.near().nodeTable, row.back()) &&
                       census.has(arm.arm.far().nodeTable, row.front()))) {
        continue;
      }
      const Value near = packKey(std::span(row).last(query.key.size()));
      parse(held_.ids.of(arm.arm.near().nodeTable, near), arm, row, inbox);
      if (inbox.arcs.size() == kRowsAtOnce) flush();
    }
    flush();
  }
  shelving_ = true;
  for (const Side side : kSides) {
    inboxes_[side] = {};
    if (side != shelf(side)) continue;
    const bool along = (side == Side::Forward) == (source_.direction() != Direction::In);
    held_.runs[side].assign(held_.ids.size(), {.status = Status::Read});
    shelve(side, links, along, !along || undirected_);
    for (const Fault& fault : faults) {
      if (along) blame(side, fault.from, fault.error);
      if (!along || undirected_) blame(side, fault.to, fault.error);
    }
  }
  shelving_ = false;
  held_.complete = true;
  account();
}

bool ArcStore::canLoadAll() const {
  constexpr double kBytesPerArc = sizeof(Link) + 2 * sizeof(Arc);
  constexpr double kBytesPerNode = 200;
  const double needed = graph_.arcs * kBytesPerArc + graph_.nodes * kBytesPerNode;
  return !held_.complete && needed < 0.7 * static_cast<double>(context_.budget.left());
}

double ArcStore::shareOfScan() const {
  const DatabaseCosts costs = context_.connection.costs();
  const double rows = undirected_ ? graph_.arcs / 2 : graph_.arcs;
  constexpr double kLeastScanCost = 1000;
  return held_.probeCost / (kLeastScanCost + costs.scannedArc * rows);
}

bool ArcStore::scanWouldPay() const {
  const double spent = shareOfScan();
  // It takes some evidence to trust a forecast. With none, a search of very many small rounds must
  // have paid for a scan several times over.
  constexpr double kEvidence = 0.12;
  constexpr double kPatience = 6;
  return spent > kPatience || (spent > kEvidence && spent * more_ > 1) ||
         (scanIsKept_ && !evaluated_ && spent > 1);
}

void ArcStore::account() { memory_.note(held_.bytes()); }

std::string ArcStore::key() const {
  std::string key = fmt::format("{} {}", static_cast<int>(source_.direction()),
                                source_.graph().nodeTables.size());
  for (std::size_t i = 0; i < queries_[Side::Forward].size(); ++i) {
    const Arm& arm = source_.arms(Side::Forward)[i].arm;
    const SqlStatement& scan = queries_[Side::Forward][i].scan;
    key += fmt::format("\n{} {} {} {} {}", arm.table->id(), arm.near().nodeTable,
                       arm.far().nodeTable, scan.text, Value(scan.constants).toString());
  }
  return key;
}

void ArcStore::restore(ArcShelves shelves, std::size_t mostKept) {
  constexpr double kBytesPerNode = 100;
  const double whole = graph_.arcs * 2 * sizeof(Arc) + graph_.nodes * kBytesPerNode;
  scanIsKept_ = whole < static_cast<double>(mostKept);
  held_ = std::move(shelves);
  source_.scale().noteNumbers();  // Arcs are kept only if SQL has decided them all.
  account();
  for (const Side side : kSides) {
    if (!source_.indexed()) source_.noticeMissingIndexes(side);
  }
}

std::optional<ArcShelves> ArcStore::release() {
  if (evaluated_ || shelving_ || held_.arcs == 0) return std::nullopt;
  // Searches that each see a speck of the graph seldom meet, and would only fill memory.
  constexpr double kSpeck = 0.01;
  if (!held_.complete && shareOfScan() < kSpeck * static_cast<double>(++held_.statements)) {
    return std::nullopt;
  }
  return std::move(held_);
}

}  // namespace wend
