#include "runtime/search/labels/ban_automaton.hpp"

#include "runtime/search/labels/rules.hpp"
#include "tests/support/oracle.hpp"

namespace wend::test {
namespace {

/// Over so few nodes and edges that runs often repeat and overlap.
Route randomRoute(Dice& dice, int edges) {
  Route route{{{0, dice.below(3)}}};
  for (int i = 0; i < edges; ++i) {
    route.edges.push_back({0, dice.among<Value>({0, 1, "x"})});
    route.nodes.push_back({0, dice.below(3)});
  }
  return route;
}

bool containsBan(const Route& route, const Ban& ban) {
  const auto matches = [](const auto& all, std::size_t first, const auto& run) {
    return first + run.size() <= all.size() &&
           std::equal(run.begin(), run.end(), all.begin() + static_cast<std::ptrdiff_t>(first));
  };
  // The first node of a banned path follows from its first edge in a real graph, but not here.
  const std::span<const ElementRef> nodes =
      std::span(ban.nodes).subspan(ban.nodes.empty() || ban.edges.empty() ? 0 : 1);
  const std::size_t skipped = ban.nodes.size() - nodes.size();
  for (std::size_t i = 0; i < route.nodes.size(); ++i) {
    if (matches(route.nodes, i + skipped, nodes) && matches(route.edges, i, ban.edges)) return true;
  }
  return false;
}

RuleState stateAfter(BanAutomaton& bans, const std::vector<NodeId>& nodes) {
  RuleState state = bans.start(nodes.front()).value();
  for (const NodeId node : std::span(nodes).subspan(1)) {
    state = bans.step(state, Arc::of({}, node)).value().state;
  }
  return state;
}

}  // namespace

TEST_SUITE("search") {
  TEST_CASE("the ban automaton refuses exactly the walks that contain a ban, from either end") {
    Dice dice(2);
    PerSide<int> refused;
    for (int round = 0; round < 200; ++round) {
      PathRequest request;
      bool hasPaths = false;
      for (int i = dice.below(3); i >= 0; --i) {
        Ban ban{randomRoute(dice, dice.below(4))};
        const int form = ban.edges.empty() ? 0 : dice.below(3);
        if (form == 0) ban.edges.clear();
        if (form == 1) ban.nodes.clear();
        hasPaths = hasPaths || form == 2;
        request.bans.push_back(ban);
      }
      for (const Side side : std::span(kSides).first(hasPaths ? 1 : 2)) {
        AdjacencyCache cache(1, Direction::Out);
        PathRules rules = rulesOf(request, side, cache);
        for (int i = 0; i < 20; ++i) {
          Route route = randomRoute(dice, dice.below(8));
          const bool banned =
              anyOf(request.bans, [&](const Ban& ban) { return containsBan(route, ban); });
          if (side == Side::Backward) route.reverse();
          REQUIRE_EQ(isFreeUnder(rules, route, cache), !banned);
          refused[side] += banned ? 1 : 0;
        }
      }
    }
    for (const Side side : kSides) CHECK((refused[side] > 500 && refused[side] < 3500));
  }

  TEST_CASE("a walk that has begun fewer bans dominates") {
    AdjacencyCache cache(1, Direction::Out);
    for (int key = 0; key < 6; ++key) cache.ids().of(0, key);
    const auto byNodes = [](const std::vector<int>& keys) {
      Ban ban;
      for (const int key : keys) ban.nodes.push_back({0, key});
      return ban;
    };
    BanAutomaton bans({byNodes({0, 2, 3}), byNodes({1, 2, 4}), byNodes({5})}, Side::Forward, cache);
    const RuleState none = stateAfter(bans, {3, 2});
    const RuleState first = stateAfter(bans, {0, 2});
    const RuleState second = stateAfter(bans, {1, 2});
    CHECK(bans.dominates(none, first));
    CHECK_FALSE(bans.dominates(first, none));
    CHECK_FALSE(bans.dominates(first, second));
    CHECK_EQ(stateAfter(bans, {4, 0, 2}), first);
    CHECK(bans.forbids(5));
    CHECK_FALSE(bans.forbids(0));
  }
}

}  // namespace wend::test
