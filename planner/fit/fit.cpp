#include "planner/fit/fit.hpp"

#include <fmt/core.h>

#include "core/utility.hpp"
#include "planner/fit/cost_proof.hpp"
#include "planner/slots.hpp"

namespace wend {
namespace {

/// The two rules on the edges of one table.
class TableFit {
 public:
  /// The search comes first, so that a term which both have is named in the search's words.
  TableFit(const Graph& graph, TableId table, const RuleSignature& index, IndexCosts costs,
           const RuleSignature& search)
      : terms_(graph, graph.edgeTables[table]),
        logic_(terms_),
        costs_(costs),
        search_(sideOf(search)),
        index_(sideOf(index)) {}

  bool searchTakesAny() { return logic_.canHold(factsOf(search_)); }
  bool indexTakesAny() { return logic_.canHold(factsOf(index_)); }

  /// A selector of the index that an edge of the search may not pass, or a null pointer. It cannot
  /// fail on such an edge, since that would have failed the build.
  const Expr* missingFromSearch() {
    return unproved(index_, search_, factsOf(search_), kFalse | kUnknown);
  }

  /// A selector of the search that an edge of the index may not pass, or a null pointer.
  const Expr* missingFromIndex() {
    if (search_.selectors.empty()) return nullptr;
    return unproved(search_, index_, withValidCost(factsOf(index_)), kFalse | kUnknown | kFails);
  }

  /// The index must have all edges of the search.
  CostProof compareCosts() {
    if (search_.cost == index_.cost) return {CostRatio()};
    return proveCostRatio(terms_, logic_, withValidCost(factsOf(search_)), costs_, search_.cost,
                          index_.cost);
  }

 private:
  struct Side {
    const RuleSignature& rule;
    std::vector<TermId> selectors;
    TermId cost;
  };

  Side sideOf(const RuleSignature& rule) {
    Side side{rule, {}, terms_.asAmount(terms_.of(rule.cost, rule.edge))};
    for (const Expr& selector : rule.selectors) {
      side.selectors.push_back(terms_.of(selector, rule.edge));
    }
    return side;
  }

  static Facts factsOf(const Side& side) {
    Facts facts;
    for (const TermId selector : side.selectors) facts.push_back({selector, kTrue});
    return facts;
  }

  /// The build has checked the cost of every edge that the index has.
  Facts withValidCost(Facts facts) {
    facts.push_back({terms_.make(ExprKind::IsNull, {index_.cost}), kFalse});
    if (costs_ == IndexCosts::Numbers) {
      facts.push_back({terms_.make(ExprKind::LessEqual, {terms_.literal(0), index_.cost}), kTrue});
    }
    return facts;
  }

  const Expr* unproved(const Side& wanted, const Side& given, Facts facts, Outcomes refusals) {
    for (std::size_t i = 0; i < wanted.selectors.size(); ++i) {
      if (contains(given.selectors, wanted.selectors[i])) continue;
      facts.push_back({wanted.selectors[i], refusals});
      if (logic_.canHold(facts)) return &wanted.rule.selectors[i];
      facts.pop_back();
    }
    return nullptr;
  }

  Terms terms_;
  Logic logic_;
  IndexCosts costs_;
  Side search_;
  Side index_;
};

std::string nameOfType(const EdgeTable& table) {
  return table.dynamicLabel || table.shape->labels.empty() ? table.shape->alias
                                                           : table.shape->labels.front();
}

}  // namespace

RuleSignature::RuleSignature(const Graph& graph, const EdgeChoice& choice, Expr cost)
    : direction(choice.direction), edge(choice.edge.slot), cost(std::move(cost)) {
  for (const DirectedEdgeTable& directed : graph.directedTables(choice.types, Direction::Out)) {
    tables.push_back(directed.table->id());
  }
  for (const Expr& selector : choice.selectors) append(selectors, conjunctsOf(selector));
}

Fit fitOf(const Graph& graph, const RuleSignature& index, IndexCosts costs,
          const RuleSignature& search) {
  const bool eitherWay = index.direction == Direction::Either;
  Fit fit{.reversed = !eitherWay && index.direction != search.direction};
  const auto differs = [&](std::string how) {
    if (fit.exact()) fit.difference = std::move(how);
  };
  if (eitherWay && search.direction != Direction::Either) {
    differs("a search that takes edges one way only");
  }
  std::optional<CostRatio> ratio;
  for (const EdgeTable& table : graph.edgeTables) {
    const bool indexed = contains(index.tables, table.id());
    const bool searched = contains(search.tables, table.id());
    if (!indexed && !searched) continue;
    TableFit both(graph, table.id(), index, costs, search);
    // With one table, a search that takes nothing is not worth the question.
    if (!searched || (graph.edgeTables.size() > 1 && !both.searchTakesAny())) {
      if (indexed && both.indexTakesAny()) {
        differs("a search that leaves out the edges of " + nameOfType(table));
      }
      continue;
    }
    if (!indexed) return {"it lacks some of the types, such as " + nameOfType(table)};
    if (const Expr* selector = both.missingFromSearch()) {
      return {fmt::format("it has only edges where {}, and the search may take others",
                          quotedPart(*selector))};
    }
    const CostProof proof = both.compareCosts();
    if (!proof.ratio) {
      return {fmt::format("its cost is {}, and {}", quotedPart(index.cost), proof.gap)};
    }
    ratio = ratio ? eitherOf(*ratio, *proof.ratio) : proof.ratio;
    if (const Expr* selector = both.missingFromIndex()) {
      differs("a search that takes only edges where " + quotedPart(*selector));
    }
  }
  if (search.direction == Direction::Either && !eitherWay) return {"it takes edges one way only"};
  fit.cost = ratio.value_or(CostRatio());
  if (!fit.cost.proportional) {
    differs("a cost that may be more than a multiple of " + quotedPart(index.cost));
  }
  return fit;
}

}  // namespace wend
