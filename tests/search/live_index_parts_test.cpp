// The structures that keep a hierarchy live, in memory.
#include <set>

#include "runtime/index/hierarchy/fill_in.hpp"
#include "runtime/index/hierarchy/upward_search.hpp"
#include "runtime/index/watch/log_cursor.hpp"
#include "tests/support/oracle.hpp"

namespace wend::test {
namespace {

using RankPairs = std::set<std::pair<Rank, Rank>>;

/// By the definition: the higher neighbours of each node are all joined, from the lowest node up.
RankPairs completed(RankPairs arcs) {
  for (auto one = arcs.begin(); one != arcs.end(); ++one) {
    for (auto other = std::next(one); other != arcs.end() && other->first == one->first; ++other) {
      arcs.emplace(one->second, other->second);
    }
  }
  return arcs;
}

std::vector<Rank> ranksOf(const PackedPath& path) {
  std::vector<Rank> ranks;
  for (const PackedArc& step : path) ranks.push_back(step.to);
  return ranks;
}

}  // namespace

TEST_SUITE("search") {
  TEST_CASE(
      "a cursor lists exactly the numbers that it has not seen, in whatever order they come") {
    for (unsigned seed = 0; seed < 50; ++seed) {
      Dice dice(seed);
      LogCursor cursor;
      std::set<std::int64_t> seen;
      while (seen.size() < 40) {
        std::vector<std::int64_t> numbers;
        for (std::int64_t number = 1; number <= 40; ++number) {
          if (dice.oneIn(4) && seen.insert(number).second) numbers.push_back(number);
        }
        cursor.markSeen(numbers);
        REQUIRE_EQ(cursor.isStart(), seen.empty());
        for (std::int64_t number = 0; number <= 42; ++number) {
          const auto holds = [&](const auto& gap) {
            return gap.first <= number && number <= gap.last;
          };
          REQUIRE_EQ(std::ranges::count_if(cursor.gaps(), holds), seen.contains(number) ? 0 : 1);
        }
      }
      CHECK_EQ(cursor.gaps().size(), 2);
    }
  }

  TEST_CASE("a new arc brings just the shortcuts that contraction would add") {
    constexpr Rank kRanks = 30;
    for (unsigned seed = 0; seed < 50; ++seed) {
      Dice dice(seed);
      RankRows rows;
      for (Rank rank = 0; rank < kRanks; ++rank) rows.add(rank);
      RankPairs arcs;
      for (int i = 0; i < 40; ++i) {
        const auto low = static_cast<Rank>(dice.below(kRanks - 1));
        const Rank high = low + 1 + dice.below(static_cast<int>(kRanks - 1 - low));
        const std::size_t before = arcs.size();
        arcs.emplace(low, high);
        arcs = completed(arcs);
        const std::size_t added = arcs.size() - before;
        if (added > 0) REQUIRE_FALSE(fillIn(rows, low, high, added - 1).has_value());
        const std::vector<NewArc> filled = fillIn(rows, low, high, added).value();
        REQUIRE_EQ(filled.size(), added);
        for (const NewArc arc : filled) insertArc(rows, arc);
        for (const auto& [tail, head] : arcs) {
          REQUIRE(rows[tail].find(head) != nullptr);
          REQUIRE(std::ranges::binary_search(rows[head].below, tail));
        }
      }
    }
  }

  TEST_CASE("a free loop is cut out of a path, and a free step is not") {
    PackedPath path = {{1}, {2, kNoRank, 5}, {3}, {9}, {3}, {2}, {4}, {5, kNoRank, 1}};
    cutLoops(path);
    CHECK_EQ(ranksOf(path), std::vector<Rank>{1, 2, 4, 5});
    CHECK_EQ(path[1].cost, 5);
  }
}

}  // namespace wend::test
