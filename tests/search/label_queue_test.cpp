#include "runtime/search/labels/label_queue.hpp"

#include "runtime/search/labels/hop_limit.hpp"
#include "tests/support/test_database.hpp"

namespace wend::test {
namespace {

/// Its labels have one state, which dominates those that are greater.
struct QueueUnderTest {
  QueueUnderTest() {
    rules.add(std::make_unique<HopLimit>(100));
    queue.restart({});
  }

  void push(NodeId node, double total, RuleState state = 0, double rest = 0) {
    queue.push({.node = node, .hops = 1, .total = {total}, .states = {state}}, 0, rest);
  }
  std::vector<double> popAll(double limit = kInfinity) {
    std::vector<double> totals;
    while (const auto id = queue.pop(limit)) totals.push_back(queue[*id].total.value);
    return totals;
  }

  PathRules rules;
  Budget budget{std::size_t{1} << 20U};
  Interrupt interrupt;
  LabelQueue queue{rules, budget, interrupt};
};

}  // namespace

TEST_SUITE("search") {
  TEST_CASE_FIXTURE(QueueUnderTest, "labels come by estimate, and then nearest to the target") {
    push(1, 1, 0, 9);
    push(2, 7, 0, 3);
    push(3, 8, 0, 0);
    push(4, 11, 0, 0);
    CHECK_EQ(popAll(10), std::vector<double>{8, 7, 1});
    CHECK_EQ(popAll(), std::vector<double>{11});
  }

  TEST_CASE_FIXTURE(QueueUnderTest, "a node keeps the labels that no other dominates") {
    push(1, 1, 5);
    push(1, 2, 5);
    push(1, 3, 6);
    push(1, 4, 4);
    push(1, 5, 4);
    push(2, 6, 9);
    CHECK_EQ(popAll(), std::vector<double>{1, 4, 6});
    const std::size_t before = queue.size();
    push(1, 7, 4);
    CHECK_EQ(queue.size(), before);
    // An inconsistent heuristic may bring a cheaper label late.
    push(1, 0.5, 5);
    CHECK_EQ(popAll(), std::vector<double>{0.5});
  }

  TEST_CASE_FIXTURE(QueueUnderTest, "a label gives its walk back") {
    const Arc first = Arc::of({1}, 7, {2});
    const Arc second = Arc::of({2}, 8, {0.5, true});
    LabelId id = 0;
    for (const Arc* arc : {&first, &second}) {
      queue.push(rules.extend(queue[id], *arc).value(), id, 0);
      id = queue.pop().value();
    }
    Walk walk;
    queue.appendWalk(id, walk);
    REQUIRE_EQ(walk.size(), 3);
    CHECK_EQ(walk[1].arc, &first);
    CHECK_EQ(walk[2].node, 8);
    CHECK_EQ(walk[2].total.value, 2.5);
    CHECK(walk[2].total.fractional);
  }

  TEST_CASE_FIXTURE(QueueUnderTest, "labels count against the budget") {
    const auto fill = [&] {
      for (NodeId node = 0; node < 100'000; ++node) push(node, 1);
    };
    CHECK_THROWS_AS(fill(), OverBudget);
  }
}

}  // namespace wend::test
