#include "runtime/index/graph_indexes.hpp"

#include "codegen/index/index_catalog_sql.hpp"
#include "runtime/index/kinds.hpp"
#include "wend/text.hpp"

namespace wend {
namespace {

RuleSignature signatureOf(const Graph& graph, Direction direction,
                          const std::vector<std::string>& types, const ArcRule& rule) {
  return {graph, {direction, types, {{}, rule.edge}, rule.selectors}, rule.cost};
}

/// An index with no arcs has seen no cost.
IndexCosts costsOf(const IndexFacts& facts) {
  return facts.durationGrain == 0 && (facts.integers || facts.floats) ? IndexCosts::Numbers
                                                                      : IndexCosts::MaybeDurations;
}

std::optional<Notice> troubleWith(const StoredIndex& index, Freshness freshness) {
  if (freshness == Freshness::Fresh) return std::nullopt;
  if (freshness == Freshness::Unreadable) {
    return Notice{"you may not read its tables",
                  {},
                  fmt::format("have SELECT granted on the tables {}_*", index.prefix())};
  }
  if (freshness == Freshness::OtherSettings) return otherSettingsNotice(index.watched());
  return Notice{freshness == Freshness::Changed
                    ? "it is stale, as its rows have changed"
                    : "it is stale, as its graph, its tables or their triggers were altered",
                {},
                "run REFRESH PATH INDEX " + quoteName(index.name)};
}

}  // namespace

GraphIndexes::GraphIndexes(Context& context) : context_(context) {
  if (!context.options.useIndexes) return;
  if (!mayListIndexes(context.connection)) {
    context.notice(
        {"the search runs without path indexes, since you may not read their list",
         {},
         fmt::format("have SELECT granted on the table {}, or set the option `index` to none",
                     kPathIndexesTable)});
    return;
  }
  for (StoredIndex& index : listIndexes(context.connection)) {
    if (index.graph != context.graph.name) continue;
    IndexRule rule = bindIndexRule(definitionOf(context.connection, index), context.graph);
    List row(rule.slots);
    RuleSignature signature = signatureOf(context.graph, rule.choice.direction, rule.choice.types,
                                          foldedRule(context, rule.choice, rule.cost, &row));
    entries_.push_back({std::move(index), std::move(rule), std::move(signature)});
  }
}

std::vector<IndexOffer> GraphIndexes::offers(const ArcSource& source) {
  std::vector<IndexOffer> offers;
  if (entries_.empty()) return offers;
  const RuleSignature wanted =
      signatureOf(context_.graph, source.direction(), source.types(), source.rule());
  for (auto& [index, rule, signature, freshness] : entries_) {
    const IndexKind& kind = kindOf(index);
    IndexOffer& offer = offers.emplace_back(
        IndexOffer{.name = index.name,
                   .graph = index.facts.graph,
                   .abilities = kind.abilities(index.facts),
                   .effort = [&kind, &facts = index.facts](
                                 const IndexWork& work) { return kind.effort(facts, work); },
                   .fit = fitOf(context_.graph, signature, costsOf(index.facts), wanted)});
    if (!offer.fit.obstacle.empty()) continue;
    offer.graph.meanCost *= offer.fit.cost.factor();
    if (!freshness)
      freshness = ChangeLog(context_.connection, context_.graph, rule).freshness(index.watched());
    offer.trouble = troubleWith(index, *freshness);
  }
  return offers;
}

}  // namespace wend
