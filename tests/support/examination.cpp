#include "tests/support/examination.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <map>
#include <set>

#include "core/utility.hpp"

namespace wend::test {
namespace {

using Pair = std::pair<int, int>;

struct Question {
  Rules rules;
  std::optional<int> count;
  double bound = INFINITY;
  std::set<Pair> pairs;
  std::string text;
};

bool near(double a, double b) { return std::abs(a - b) <= 1e-9 * std::max(a, b); }

/// Half of the bans lie on a cheapest path, where they matter most.
TestPath randomBan(Dice& dice, const TestGraph& graph, const Question& question) {
  const Pair pair = *question.pairs.begin();
  Rules plain = question.rules;
  plain.bans = {};
  const double least = distancesFrom(graph, plain, pair.first)[pair.second];
  const auto cheapest =
      allPaths(graph, plain, pair.first, pair.second, std::isinf(least) ? -1 : least);
  TestPath walk =
      cheapest.empty() || dice.oneIn(2) ? TestPath{{dice.below(graph.nodes)}} : cheapest[0];
  for (int tries = 0; tries < 4 * std::ssize(graph.edges) && walk.edges.size() < 3; ++tries) {
    const int id = dice.below(static_cast<int>(graph.edges.size()));
    if (graph.edges[id].from != walk.nodes.back()) continue;
    walk.nodes.push_back(graph.edges[id].to);
    walk.edges.push_back(id);
  }
  const bool byEdges = !walk.edges.empty() && dice.oneIn(2);
  const std::vector<int>& all = byEdges ? walk.edges : walk.nodes;
  const int length = std::min(static_cast<int>(all.size()), dice.among({1, 2, 2, 3, 3}));
  const auto first = all.begin() + dice.below(static_cast<int>(all.size()) - length + 1);
  TestPath ban;
  (byEdges ? ban.edges : ban.nodes).assign(first, first + length);
  return ban;
}

/// Gives the clauses that bind the ends, and what the search's pattern says of each.
std::array<std::string, 3> chooseEnds(Dice& dice, int nodes, bool small, Question& question) {
  const int shape = dice.below(small ? 6 : 3);
  const int root = dice.below(nodes);
  if (shape >= 3) {
    for (int a = 0; a < nodes; ++a) {
      for (int b = 0; b < nodes; ++b) {
        if (shape == 5 || (shape == 3 ? a : b) == root) question.pairs.emplace(a, b);
      }
    }
    const std::string fixed = fmt::format(" {{n: {}}}", root);
    return {"", shape == 3 ? fixed : "", shape == 4 ? fixed : ""};
  }
  for (int i = shape == 0 ? 1 : 5; i > 0; --i) {
    const int other = dice.oneIn(6) ? root : dice.below(nodes);
    question.pairs.insert(shape == 2 && !dice.oneIn(4) ? Pair(other, root) : Pair(root, other));
  }
  std::vector<std::string> texts;
  for (const auto& [a, b] : question.pairs) texts.push_back(fmt::format("[{}, {}]", a, b));
  return {fmt::format("UNWIND [{}] AS pair ", fmt::join(texts, ", ")), " {n: pair[0]}",
          " {n: pair[1]}"};
}

/// Gives the clauses that find the bans' nodes and edges, and the AVOID clause.
std::array<std::string, 2> chooseBans(Dice& dice, const TestGraph& graph, Question& question) {
  std::string matches;
  std::vector<std::string> bans;
  for (int i = dice.among({0, 0, 1, 2, 3}); i > 0; --i) {
    const TestPath& ban = question.rules.bans.emplace_back(randomBan(dice, graph, question));
    std::vector<std::string> items;
    for (const int id : ban.edges.empty() ? ban.nodes : ban.edges) {
      const std::string& name = items.emplace_back(fmt::format("x{}_{}", i, items.size()));
      matches += ban.edges.empty() ? fmt::format("MATCH ({} {{n: {}}}) ", name, id)
                                   : fmt::format("MATCH ({{n: {}}})-[{} {{n: {}}}]->() ",
                                                 graph.edges[id].from, name, id);
    }
    bans.push_back(fmt::format("[{}]", fmt::join(items, ", ")));
  }
  return {matches, bans.empty() ? "" : fmt::format("AVOID [{}] ", fmt::join(bans, ", "))};
}

Rules chooseRules(Dice& dice, const Syllabus& syllabus) {
  Rules rules;
  const std::optional<Rules>& index = syllabus.index;
  const int direction = !index || (index->against && index->along && syllabus.stricter)
                            ? dice.below(3)
                        : index->against && index->along ? 2
                                                         : dice.below(2);
  rules.along = direction != 1;
  rules.against = direction != 0;
  rules.onlyOpen = (index && index->onlyOpen) || (syllabus.stricter && dice.oneIn(3));
  rules.leastHops = dice.below(2);
  if (syllabus.stricter && dice.oneIn(3)) {
    rules.mostHops = syllabus.small ? 1 + dice.below(4) : 4 + dice.below(14);
  }
  return rules;
}

Question ask(Dice& dice, const TestGraph& graph, const Syllabus& syllabus) {
  const bool small = syllabus.small;
  Question question{chooseRules(dice, syllabus), 1};
  const Rules& rules = question.rules;
  if (syllabus.stricter) {
    question.count =
        dice.oneIn(5) ? std::nullopt : std::optional(dice.among({1, 1, 2, 3, 7, small ? 100 : 12}));
  }
  if (dice.oneIn(5)) question.bound = dice.below(small ? 10 : 100);
  const auto [unwind, a, b] = chooseEnds(dice, graph.nodes, small && syllabus.openEnds, question);
  const auto [matches, avoid] =
      syllabus.bans ? chooseBans(dice, graph, question) : std::array<std::string, 2>();
  // SQL can say the first of each, and none of the last.
  const char* selector = dice.among(
      {" | e.open", " WHERE e.open = true", " | size([e.open][0..toInteger(e.open)]) = 1"});
  const char* cost = dice.among({"e.w", "e.w", "coalesce(e.w * 1, 0.5)", "head([e.w])"});
  std::string options = fmt::format(
      "strategy={}",
      dice.among({"auto", "dijkstra", "bidirectional", "set", "bfs", "window", "supersteps"}));
  if (syllabus.index) {
    selector = " | e.open";
    cost = syllabus.cost;
    options = "index=ix";
  }
  question.text = fmt::format(
      "CYPHER {} state={} rewrites={} threads={} {}{}MATCH p = "
      "(a{}){}-[e*{}..{}{}]-{}(b{}) "
      "CHEAPEST {} SUM {} AS d {}{}RETURN a.n, b.n, d{}",
      options, dice.among({"memory", "sql"}),
      syllabus.openEnds ? dice.among({"on", "on", "off"}) : "on", 1 + dice.below(3), matches,
      unwind, a, rules.along ? "" : "<", rules.leastHops,
      rules.mostHops ? std::to_string(*rules.mostHops) : "", rules.onlyOpen ? selector : "",
      rules.against ? "" : ">", b, question.count ? std::to_string(*question.count) : "ALL", cost,
      avoid, std::isinf(question.bound) ? "" : fmt::format("WHERE d <= {} ", question.bound),
      dice.oneIn(4) ? "" : ", [x IN nodes(p) | x.n] AS ns, [x IN e | x.n] AS es");
  return question;
}

std::vector<int> integersOf(const Value& list) {
  std::vector<int> integers;
  for (const Value& item : list.as<List>()) integers.push_back(item.as<int>());
  return integers;
}

/// Ties may fall any way, so the totals must be the oracle's, and each path one of its paths.
void judge(const std::vector<Row>& rows, std::vector<TestPath> paths, const Question& question) {
  std::size_t wanted = std::min<std::size_t>(paths.size(), question.count.value_or(INT32_MAX));
  while (!question.count && wanted > 0 && !near(paths[wanted - 1].total, paths[0].total)) --wanted;
  while (wanted > 0 && paths[wanted - 1].total > question.bound) --wanted;
  REQUIRE_EQ(rows.size(), wanted);
  for (std::size_t i = 0; i < wanted; ++i) REQUIRE(near(rows[i]["d"].as<double>(), paths[i].total));
  for (const Row& row : rows) {
    if (row.size() == 3) break;
    const auto same = [&](const TestPath& path) {
      return path.nodes == integersOf(row["ns"]) && path.edges == integersOf(row["es"]) &&
             near(path.total, row["d"].as<double>());
    };
    REQUIRE_EQ(std::erase_if(paths, same), 1);
  }
}

/// A graph too large to list all paths of is checked as far as the answer goes, and a bit further.
double limitFor(const std::vector<Row>& rows, const TestGraph& graph, const Question& question,
                Pair pair) {
  const double least = distancesFrom(graph, question.rules, pair.first)[pair.second];
  const double last = rows.empty() ? least : rows.back()["d"].as<double>();
  return last + (std::ssize(rows) == question.count ? 0 : 8);
}

}  // namespace

unsigned seeds(unsigned usual) {
  const char* factor = std::getenv("WEND_SEEDS");
  const double share = (onPostgres ? 0.25 : 1) * (factor != nullptr ? std::stod(factor) : 1);
  return static_cast<unsigned>(std::ceil(usual * share));
}

std::vector<Notice> examine(TestDatabase& database, Dice& dice, const TestGraph& graph,
                            const Syllabus& syllabus) {
  const bool small = syllabus.small;
  const Question question = ask(dice, graph, syllabus);
  INFO(question.text);
  std::map<Pair, std::vector<Row>> answers;
  const Answer answer = database.ask(question.text);
  for (const Row& row : answer.rows) {
    const Pair pair(row["a.n"].as<int>(), row["b.n"].as<int>());
    REQUIRE(question.pairs.contains(pair));
    answers[pair].push_back(row);
  }
  for (const Pair& pair : question.pairs) {
    INFO("from ", pair.first, " to ", pair.second);
    const double limit = small ? INFINITY : limitFor(answers[pair], graph, question, pair);
    judge(answers[pair], allPaths(graph, question.rules, pair.first, pair.second, limit), question);
  }
  return answer.notices;
}

TableForm randomForm(Dice& dice, TestGraph& graph) {
  const TableForm form{dice.oneIn(3), dice.oneIn(3), !dice.oneIn(4), !dice.oneIn(3), dice.oneIn(2)};
  for (TestEdge& edge : graph.edges) edge.cost *= form.floatCosts ? 0.75 : 1;
  return form;
}

}  // namespace wend::test
