#include "runtime/index/graph_indexes.hpp"

#include "codegen/index/index_catalog_sql.hpp"
#include "runtime/index/kinds.hpp"
#include "runtime/index/watch/fingerprint.hpp"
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

Notice troubleWith(const StoredIndex& index, Tracking tracking) {
  if (tracking == Tracking::Unreadable) {
    return {"you may not read its tables",
            {},
            fmt::format("have SELECT granted on the tables {}_*", index.prefix())};
  }
  if (tracking == Tracking::OtherSettings) return otherSettingsNotice(index.watched());
  return {"it is stale, as its graph, its tables or their triggers were altered",
          {},
          "run REFRESH PATH INDEX " + quoteName(index.name)};
}

}  // namespace

struct GraphIndexes::Listing {
  std::optional<std::vector<StoredIndex>> all;
  /// A graph is known by the shape of its first table, which all its copies share.
  std::map<std::shared_ptr<const ElementShape>, std::vector<Bound>> byGraph;
};

GraphIndexes::GraphIndexes(Context& context) : context_(context) {
  if (!context.options.useIndexes || context.graph.nodeTables.empty()) return;
  if (!mayListIndexes(context.connection)) {
    context.notice(
        {"the search runs without path indexes, since you may not read their list",
         {},
         fmt::format("have SELECT granted on the table {}, or set the option `index` to none",
                     kPathIndexesTable)});
    return;
  }
  listing_ = context.connection.kept<Listing>();
  if (!listing_->all) listing_->all = listIndexes(context.connection);
  const std::vector<StoredIndex>& all = *listing_->all;
  const auto& shape = context.graph.nodeTables.front().shape;
  if (!listing_->byGraph.contains(shape)) {
    std::vector<Bound> own;
    for (std::size_t place = 0; place < all.size(); ++place) {
      if (all[place].graph != context.graph.name) continue;
      IndexRule rule = bindIndexRule(definitionOf(context.connection, all[place]), context.graph);
      List row(rule.slots);
      RuleSignature signature = signatureOf(context.graph, rule.choice.direction, rule.choice.types,
                                            foldedRule(context, rule.choice, rule.cost, &row));
      own.push_back({place, std::move(rule), std::move(signature)});
    }
    listing_->byGraph.emplace(shape, std::move(own));
  }
  LiveIndex::tidy(context, all);
  for (Bound& bound : listing_->byGraph.at(shape)) {
    entries_.push_back({&bound, LiveIndex::of(context, all[bound.placeInList])});
  }
}

std::optional<Notice> GraphIndexes::check(Entry& entry) {
  if (context_.connection.awaitsTriggers()) {
    return Notice{"a statement that is still running has not recorded its changes yet",
                  {},
                  "call wend after that statement, or set the option `index` to none"};
  }
  Bound& bound = *entry.bound;
  if (!bound.knownTracked) {
    const StoredIndex& index = listing_->all.value()[bound.placeInList];
    const Tracking tracking =
        ChangeLog(context_.connection, context_.graph, bound.rule).tracking(index.watched());
    if (tracking != Tracking::Tracked) return troubleWith(index, tracking);
    // A setting can change with no commit.
    bound.knownTracked = Fingerprint::parse(index.fingerprint).settings.empty();
  }
  return entry.live->catchUp(context_, bound.rule);
}

std::vector<IndexOffer> GraphIndexes::offers(const ArcSource& source) {
  std::vector<IndexOffer> offers;
  if (entries_.empty()) return offers;
  const RuleSignature wanted =
      signatureOf(context_.graph, source.direction(), source.types(), source.rule());
  for (Entry& entry : entries_) {
    const StoredIndex& index = entry.live->index();
    const IndexKind& kind = kindOf(index);
    const IndexCosts costs = costsOf(index.facts);
    IndexOffer& offer = offers.emplace_back(
        IndexOffer{.name = index.name,
                   .graph = index.facts.graph,
                   .abilities = kind.abilities(index.facts),
                   .effort = [&kind, &facts = index.facts](
                                 const IndexWork& work) { return kind.effort(facts, work); },
                   .fit = fitOf(context_.graph, entry.bound->signature, costs, wanted)});
    if (!offer.fit.obstacle.empty()) continue;
    offer.graph.meanCost *= offer.fit.cost.factor();
    const Strategy asked = context_.options.strategy;
    if (asked != Strategy::Auto && asked != offer.abilities.strategy) continue;
    if (!std::exchange(entry.checked, true)) entry.trouble = check(entry);
    offer.trouble = entry.trouble;
    // The check may have repaired the index, and met costs of another type.
    if (const IndexCosts now = costsOf(index.facts); now != costs) {
      offer.fit = fitOf(context_.graph, entry.bound->signature, now, wanted);
    }
  }
  return offers;
}

}  // namespace wend
