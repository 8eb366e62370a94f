// Random mixtures of all that the path operator can do, against brute force.
#include "tests/support/examination.hpp"

namespace wend::test {

TEST_SUITE("oracle") {
  TEST_CASE("small multigraphs, with every path listed") {
    TestDatabase database;
    for (unsigned seed = 0; seed < seeds(200); ++seed) {
      INFO("seed ", seed);
      Dice dice(seed);
      const int nodes = 2 + dice.below(5);
      TestGraph graph = randomGraph(dice, nodes, 1 + dice.below(nodes + 4), dice.among({0, 2, 9}));
      store(database, graph, randomForm(dice, graph));
      for (int i = 0; i < 12; ++i) examine(database, dice, graph, {.small = true});
    }
  }

  TEST_CASE("graphs that a search sees only a part of") {
    TestDatabase database;
    for (unsigned seed = 0; seed < seeds(40); ++seed) {
      INFO("seed ", seed);
      Dice dice(seed);
      TestGraph graph = dice.oneIn(2) ? grid(dice, 12, 20) : randomGraph(dice, 900, 2000, 30);
      store(database, graph, randomForm(dice, graph));
      for (int i = 0; i < 10; ++i) examine(database, dice, graph, {});
    }
  }
}

}  // namespace wend::test
