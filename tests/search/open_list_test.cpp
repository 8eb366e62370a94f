#include "runtime/search/fem/open_list.hpp"

#include <set>

#include "tests/support/oracle.hpp"

namespace wend::test {

TEST_SUITE("search") {
  TEST_CASE("an open list gives one entry at a time in order, past those that are refused") {
    OpenList list;
    for (const double total : {5, 1, 4, 2, 3}) list.push({total, static_cast<NodeId>(total)});
    std::vector<NodeId> taken;
    while (list.least() != kInfinity) {
      const std::size_t before = taken.size();
      list.take(kInfinity, 1, [&](const OpenList::Entry& entry) {
        if (entry.node != 2) taken.push_back(entry.node);
        return entry.node != 2;
      });
      CHECK_EQ(taken.size(), before + 1);
    }
    CHECK_EQ(taken, std::vector<NodeId>{1, 3, 4, 5});
  }

  TEST_CASE("an open list gives the entries up to a limit, and keeps the rest") {
    Dice dice(1);
    OpenList list;
    std::multiset<double> model;
    for (int round = 0; round < 500; ++round) {
      const double base = model.empty() ? round : *model.begin();
      for (int i = dice.below(8); i >= 0; --i) {
        const double total = base + dice.below(dice.among({3, 30, 3000}));
        list.push({total, 0});
        model.insert(total);
      }
      REQUIRE_EQ(list.least(), *model.begin());
      const double limit = list.least() + dice.below(20);
      const auto most = dice.among<std::size_t>({2, 5, 1000});
      const auto within = std::distance(model.begin(), model.upper_bound(limit));
      std::size_t taken = 0;
      list.take(limit, most, [&](const OpenList::Entry& entry) {
        CHECK_LE(entry.total, limit);
        CHECK(model.extract(entry.total));
        ++taken;
        return true;
      });
      REQUIRE_EQ(taken, std::min(most, static_cast<std::size_t>(within)));
      REQUIRE_EQ(list.size(), model.size());
    }
  }
}

}  // namespace wend::test
