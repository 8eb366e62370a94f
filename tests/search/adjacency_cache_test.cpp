#include "runtime/search/arcs/adjacency_cache.hpp"

#include "runtime/search/arcs/scan_policy.hpp"
#include "tests/support/test_database.hpp"

namespace wend::test {
namespace {

using Heads = std::vector<NodeId>;

/// With the nodes 0 to 3, whose ids are their keys.
AdjacencyCache cacheOfFour(Direction direction) {
  AdjacencyCache cache(1, direction);
  for (int key = 0; key < 4; ++key) cache.ids().of(0, key);
  return cache;
}

OutArc arcBetween(NodeId from, NodeId to) { return {from, Arc::of({from * 10 + to}, to, {1})}; }

Heads headsOf(const AdjacencyCache& cache, Side side, NodeId node) {
  Heads heads;
  for (const Arc& arc : cache.arcs(side, node)) heads.push_back(arc.to);
  return heads;
}

}  // namespace

TEST_SUITE("search") {
  TEST_CASE("a node has one id, whatever its key") {
    NodeIds ids(2);
    const std::vector<ElementRef> nodes = {{0, 7},   {1, 7},   {0, -1},          {0, INT64_MIN},
                                           {0, "7"}, {0, 7.5}, {0, List{7, "a"}}};
    for (int round = 0; round < 2; ++round) {
      for (NodeId id = 0; id < nodes.size(); ++id) {
        CHECK_EQ(ids.of(nodes[id]), id);
        CHECK(ids[id] == nodes[id]);
      }
    }
    CHECK_EQ(ids.of(0, 7.0), 0);
    CHECK_EQ(ids.find(0, 6), NodeIds::kUnknown);
  }

  TEST_CASE("a cache tells a node with no arcs from one that was not read") {
    AdjacencyCache cache = cacheOfFour(Direction::Out);
    cache.store(Side::Forward, Heads{0, 1, 2},
                {{arcBetween(0, 1), arcBetween(2, 0), arcBetween(0, 3)}});
    CHECK_EQ(headsOf(cache, Side::Forward, 0), Heads{1, 3});
    CHECK_EQ(headsOf(cache, Side::Forward, 2), Heads{0});
    CHECK(cache.has(Side::Forward, 1));
    CHECK_FALSE(cache.has(Side::Forward, 3));
    CHECK_FALSE(cache.has(Side::Backward, 0));
    CHECK_FALSE(cache.complete());
  }

  TEST_CASE("a scan fills both sides, and moves no arc that a label may point to") {
    const DecodedArcs all = {{arcBetween(0, 1), arcBetween(1, 1), arcBetween(2, 1)}};
    AdjacencyCache out = cacheOfFour(Direction::Out);
    out.store(Side::Forward, Heads{0}, {{arcBetween(0, 1)}});
    const Arc* early = out.arcs(Side::Forward, 0).data();
    out.storeAll(all);
    CHECK_EQ(early->to, 1);
    CHECK_EQ(headsOf(out, Side::Forward, 0), Heads{1});
    CHECK_EQ(headsOf(out, Side::Backward, 1), Heads{0, 1, 2});
    CHECK(out.has(Side::Backward, out.ids().of(0, 99)));
    CHECK(out.hasAnyArc(2));
    CHECK_FALSE(out.hasAnyArc(3));

    AdjacencyCache in = cacheOfFour(Direction::In);
    in.storeAll(all);
    CHECK_EQ(headsOf(in, Side::Forward, 1), Heads{0, 1, 2});
    CHECK_EQ(headsOf(in, Side::Backward, 2), Heads{1});

    AdjacencyCache either = cacheOfFour(Direction::Either);
    either.storeAll(all);
    for (const Side side : kSides) {
      CHECK_EQ(headsOf(either, side, 1), Heads{0, 1, 2});
      CHECK_EQ(headsOf(either, side, 2), Heads{1});
    }
  }

  TEST_CASE("an edge's error waits for the nodes that the edge leaves") {
    AdjacencyCache cache = cacheOfFour(Direction::Out);
    cache.storeAll({{}, {{0, 1, std::make_exception_ptr(Error(ErrorKind::Data, "bad"))}}});
    CHECK_FALSE(cache.isReady(Side::Forward, 0));
    CHECK_THROWS_AS(cache.throwDeferredError(Side::Forward, 0), Error);
    CHECK_THROWS_AS(cache.throwDeferredError(Side::Backward, 1), Error);
    CHECK_NOTHROW(cache.throwDeferredError(Side::Forward, 1));
    CHECK_NOTHROW(cache.throwDeferredError(Side::Backward, 0));
  }

  TEST_CASE("an edge keeps its locator, be it an integer or not") {
    AdjacencyCache cache = cacheOfFour(Direction::Out);
    for (const ElementRef& edge : {ElementRef{0, "a"}, ElementRef{0, 0}, ElementRef{1, "a"}}) {
      CHECK(cache.edgeOf(Arc::of(cache.edgeId(edge), 0)) == edge);
    }
  }

  TEST_CASE("scans grow rare where every census is lost, and short searches never lead to one") {
    const auto scansAmong = [](int statements, std::size_t arcsEach) {
      int scans = 0;
      ProbeHistory history;
      for (int i = 0; i < statements; ++i) {
        ScanPolicy policy({.statement = 10, .arc = 1, .scannedArc = 1}, 9000);
        history.noteCommit();
        policy.resume(history, true);
        policy.noteProbes(0, arcsEach);
        if (policy.scanPays()) {
          ++scans;
          policy.noteLostCensus(0);
        }
        history = policy.history();
      }
      return scans;
    };
    CHECK_EQ(scansAmong(3, 5000), 1);
    CHECK_LT(scansAmong(1000, 5000), 10);
    CHECK_EQ(scansAmong(1000, 100), 0);
  }

  TEST_CASE("a scan pays sooner the more work is expected") {
    // A scan costs 10,000 in all.
    ScanPolicy policy({.statement = 10, .arc = 1, .scannedArc = 1}, 9000);
    policy.expectMore(1000);
    policy.noteProbes(10, 100);
    CHECK_FALSE(policy.scanPays());
    policy.noteProbes(100, 800);
    CHECK(policy.scanPays());
    policy.expectMore(0);
    policy.noteProbes(0, 10'000);
    CHECK_FALSE(policy.scanPays());
    policy.resume(policy.history(), true);
    CHECK(policy.scanPays());
    policy.noteNothingIsKept();
    CHECK_FALSE(policy.scanPays());
    policy.noteProbes(0, 50'000);
    CHECK(policy.scanPays());
  }
}

}  // namespace wend::test
