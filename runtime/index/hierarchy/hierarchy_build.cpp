#include "runtime/index/hierarchy/hierarchy_build.hpp"

#include "runtime/index/hierarchy/node_order.hpp"

namespace wend {
namespace {

struct CoreArc {
  Rank from;
  Rank to;
  double cost;
  Rank via;
};

/// Gives the edges within the core, which have no place in the rows.
std::vector<CoreArc> layOut(Ranks& ranks, Skeleton skeleton, const std::vector<Link>& links,
                            const NodeIds& ids) {
  std::vector<Rank> rankOf(skeleton.nodes.size());
  for (Rank rank = 0; rank < rankOf.size(); ++rank) {
    rankOf[skeleton.nodes[rank]] = rank;
    ranks.add(rank).node = ids[skeleton.nodes[rank]];
  }
  for (Rank rank = 0; rank < skeleton.heads.size(); ++rank) {
    ranks[rank].arcs.reserve(skeleton.heads[rank].size());
    for (const Rank head : std::exchange(skeleton.heads[rank], {})) {
      ranks[rank].arcs.push_back({head});
      if (head < ranks.firstOfCore()) ranks[head].below.push_back(rank);
    }
  }
  std::vector<CoreArc> core;
  for (const Link& link : links) {
    const Rank from = rankOf[link.from];
    const Rank to = rankOf[link.to];
    if (std::min(from, to) >= ranks.firstOfCore()) {
      core.push_back({from, to, link.cost, kNoRank});
    } else {
      ranks[std::min(from, to)]
          .edge(std::max(from, to))
          .cost[from < to ? Side::Forward : Side::Backward] = link.cost;
    }
  }
  return core;
}

/// Adds the ways between the core's nodes through those below, and keeps the cheapest of each pair.
void addShortcuts(Ranks& ranks, std::vector<CoreArc>& core, Context& context) {
  Reservation memory(context.budget, "the build of the index");
  for (Rank via = 0; via < ranks.firstOfCore(); ++via) {
    for (const Shortcut& in : ranks[via].arcs) {
      for (const Shortcut& out : ranks[via].arcs) {
        const double cost = in.cost[Side::Backward] + out.cost[Side::Forward];
        if (std::min(in.head, out.head) < ranks.firstOfCore() || &in == &out || cost == kInfinity)
          continue;
        core.push_back({in.head, out.head, cost, via});
      }
    }
    memory.set(core.capacity() * sizeof(CoreArc));
  }
  context.interrupt.check();
  std::ranges::sort(core, {}, [](const CoreArc& arc) {
    return std::tuple(arc.from, arc.to, arc.cost, arc.via != kNoRank, arc.via);
  });
  const auto parallel = [](const CoreArc& a, const CoreArc& b) {
    return a.from == b.from && a.to == b.to;
  };
  core.erase(std::unique(core.begin(), core.end(), parallel), core.end());
}

double meanClimb(Ranks& ranks, Rank contracted) {
  std::vector<double> arcs(contracted);
  double mean = 0;
  for (Rank rank = contracted; rank-- > 0;) {
    const Rank parent = ranks[rank].parent();
    arcs[rank] =
        static_cast<double>(ranks[rank].arcs.size()) + (parent < contracted ? arcs[parent] : 0);
    mean += arcs[rank] / contracted;
  }
  return mean;
}

Generator<List> rowsOf(Ranks& ranks, std::size_t count) {
  for (Rank rank = 0; rank < count; ++rank) {
    List row = ranks.pack(rank);
    co_yield row;
  }
}

Generator<List> rowsOf(const std::vector<CoreArc>& core) {
  for (const auto& [from, to, cost, via] : core) {
    List row = {from, to, cost, via == kNoRank ? Value(-1) : Value(via)};
    co_yield row;
  }
}

}  // namespace

void buildHierarchy(Site& site) {
  IndexFacts& facts = site.index.facts;
  const std::vector<Link> links = site.allLinks();
  const NodeIds ids = site.dropArcs();
  Reservation memory(site.context.budget, "the build of the index");
  memory.set(ids.bytes());
  Skeleton skeleton = skeletonOf(site.context, ids.size(), links);
  const auto contracted = static_cast<Rank>(skeleton.heads.size());
  facts.ranks = std::ssize(skeleton.nodes);
  facts.core = facts.ranks - contracted;
  std::size_t arcs = 0;
  for (const std::vector<Rank>& heads : skeleton.heads) arcs += heads.size();
  memory.add(ids.size() * Ranks::kBytesPerRow + arcs * Ranks::kBytesPerArc);

  Ranks ranks(site.connection(), site.index, site.context.graph, true);
  std::vector<CoreArc> core = layOut(ranks, std::move(skeleton), links, ids);
  for (Rank rank = 0; rank < contracted; ++rank) {
    site.context.interrupt.report({"finding shortcuts", rank, contracted});
    ranks.customize(rank);
  }
  facts.climb = meanClimb(ranks, contracted);
  const NodeTable& table = ranks.table();
  site.connection().run(table.create());
  site.load(table.name, table.columns(), rowsOf(ranks, ids.size()), ids.size());
  site.finish(table.name, table.indexKeys());
  if (facts.core == 0) return;

  addShortcuts(ranks, core, site.context);
  const ArcTable coreTable = site.arcTable();
  site.connection().run(coreTable.create());
  site.load(coreTable.name, coreTable.columns(), rowsOf(core), core.size());
  site.finish(coreTable.name, coreTable.indexFarEnds());
}

}  // namespace wend
