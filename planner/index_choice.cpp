#include "planner/index_choice.hpp"

#include <fmt/core.h>

#include <cmath>

#include "core/strings.hpp"
#include "core/utility.hpp"

namespace wend {
namespace {

/// Landmarks have none of their own: they guide Dijkstra's.
Strategy strategyOf(IndexKind kind) {
  switch (kind) {
    case IndexKind::Segments: return Strategy::Segments;
    case IndexKind::Hierarchy: return Strategy::Hierarchy;
    case IndexKind::WeightPartitions: return Strategy::RestrictedBfs;
    default: return Strategy::Dijkstra;
  }
}

bool needsIndex(Strategy strategy) {
  return strategy == Strategy::Segments || strategy == Strategy::Hierarchy ||
         strategy == Strategy::RestrictedBfs;
}

/// What keeps the index's own totals from being the answer, or a null pointer.
const char* beyondTotals(const CheapestPaths& search, const IndexOffer& offer) {
  if (!offer.fit.exact) return "a search that takes fewer edges";
  if (search.count != 1 || !search.requirements.empty()) return "more than the cheapest path";
  if (search.hops.high) return "a hop bound";
  if (search.bans && offer.kind != IndexKind::Segments) return "AVOID";
  return nullptr;
}

/// How one index would serve the search.
struct Candidate {
  const IndexOffer* offer = nullptr;
  std::string obstacle;
  bool onlyBounds = false;
  bool inMemory = false;
  double milliseconds = 0;
};

class Chooser {
 public:
  Chooser(const CheapestPaths& search, const Workload& workload, const DatabaseCosts& database,
          const Options& options, SearchChoice plain)
      : search_(search),
        workload_(workload),
        database_(database),
        options_(options),
        plain_(std::move(plain)) {}

  SearchChoice choose(std::span<const IndexOffer> offers, std::vector<Notice>& notices) const {
    std::vector<Candidate> candidates;
    const Candidate* best = nullptr;
    candidates.reserve(offers.size());
    for (const IndexOffer& offer : offers) {
      const Candidate& one = candidates.emplace_back(judge(offer));
      if (one.obstacle.empty() && (best == nullptr || one.milliseconds < best->milliseconds)) {
        best = &one;
      }
    }
    // Estimates are rough and blind to a statement's fixed costs, so doubt goes to the index.
    constexpr double kFixedMilliseconds = 0.5;
    const bool pays = best != nullptr && best->milliseconds <= 2 * plainTime() + kFixedMilliseconds;
    if (!pays && !forced()) best = nullptr;
    if (best == nullptr) complain(candidates, notices);

    SearchChoice choice = best != nullptr ? by(*best) : plain_;
    for (const Candidate& other : candidates) {
      if (&other == best) continue;
      choice.reason += fmt::format("; passed over the index `{}`: {}", other.offer->name,
                                   other.obstacle.empty()
                                       ? fmt::format("it should take {:.1f} ms", other.milliseconds)
                                       : other.obstacle);
    }
    return choice;
  }

 private:
  bool forced() const { return needsIndex(options_.strategy) || !options_.index.empty(); }
  bool open() const { return search_.fromOpen || search_.toOpen; }
  double plainTime() const { return plain_.effort.milliseconds(database_, options_.state); }

  /// Which option rules the index out, if any does.
  const char* ruledOut(const IndexOffer& offer) const {
    if (!options_.index.empty() && !equalsIgnoringCase(offer.name, options_.index)) {
      return "the option `index` names another";
    }
    const bool named = options_.strategy == strategyOf(offer.kind) && forced();
    return options_.strategy == Strategy::Auto || named ? nullptr
                                                        : "the option `strategy` names another";
  }

  Candidate judge(const IndexOffer& offer) const {
    if (const char* option = ruledOut(offer)) return {&offer, option};
    if (!offer.fit.obstacle.empty()) return {&offer, offer.fit.obstacle};
    if (offer.trouble) return {&offer, offer.trouble->message};
    const char* beyond = beyondTotals(search_, offer);
    const bool wholeHierarchy = offer.kind == IndexKind::Hierarchy && offer.facts.core == 0;
    const bool inMemory = wholeHierarchy || offer.kind == IndexKind::Landmarks;
    if (beyond != nullptr && !inMemory) {
      const bool cored = offer.kind == IndexKind::Hierarchy;
      return {&offer,
              fmt::format("it {}cannot serve {}", cored ? "has a core, and so " : "", beyond)};
    }
    const bool onlyBounds = beyond != nullptr || offer.kind == IndexKind::Landmarks;
    if (open() && onlyBounds) return {&offer, "its bounds need both ends of a pair"};
    if (inMemory && options_.state == State::Sql && !forced()) {
      return {&offer, "its searches keep their state in memory"};
    }
    const Effort effort = onlyBounds ? guidedEffort(offer) : effortOf(offer);
    return {&offer,
            {},
            onlyBounds,
            inMemory,
            effort.milliseconds(database_, inMemory ? State::Memory : options_.state)};
  }

  /// A* reads the edges and the bounds for each step along the path.
  Effort guidedEffort(const IndexOffer& offer) const {
    const double depth = depthOf(offer.facts.graph);
    if (offer.kind == IndexKind::Hierarchy) return {2 * depth, offer.facts.climb};
    constexpr double kShareOfPlain = 0.4;
    constexpr double kWhereBoundsAreWeak = 4;
    return {2 * depth,
            plain_.effort.arcs * (offer.facts.expands ? kWhereBoundsAreWeak : kShareOfPlain)};
  }

  Effort effortOf(const IndexOffer& offer) const {
    const IndexFacts& facts = offer.facts;
    const Effort& plain = plain_.effort;
    const double depth = depthOf(facts.graph);
    const double growth = static_cast<double>(facts.rows) / std::max(1.0, facts.graph.arcs);
    if (offer.kind == IndexKind::WeightPartitions) {
      // On a map, a search by layers improves each node many times over.
      constexpr double kLayersPerRepeat = 20;
      return {depth + static_cast<double>(facts.floors.size()),
              plain.arcs * (1 + (facts.expands ? 0 : depth / kLayersPerRepeat))};
    }
    if (offer.kind == IndexKind::Segments) {
      const double windows =
          depth * plain_.window / std::max(facts.threshold, plain_.window / depth);
      return {windows, plain.arcs * growth};
    }
    const double ends = open() ? facts.graph.nodes : workload_.endsPerRoot;
    if (facts.core > 0) return {plain.rounds * ends, plain.arcs * growth * ends};
    // A packed arc takes this share of the time of one in a row of its own.
    constexpr double kPacked = 0.05;
    return {std::log2(depth + 1), facts.climb * kPacked * (1 + ends)};
  }

  SearchChoice by(const Candidate& candidate) const {
    const IndexOffer& offer = *candidate.offer;
    SearchChoice choice = plain_;
    choice.strategy = strategyOf(offer.kind);
    choice.index = offer.name;
    choice.onlyBounds = candidate.onlyBounds;
    choice.threshold = offer.facts.threshold;
    choice.floors = offer.facts.floors;
    // The verifying pass joins the two sides, which must then share a connection.
    if (!choice.floors.empty()) choice.twoThreads = false;
    choice.reason = fmt::format(
        "{} {} the index `{}`, {}", nameOf(choice.strategy),
        choice.onlyBounds ? "as A*, with lower bounds from" : "on", offer.name,
        forced() ? "as the options ask"
                 : fmt::format("since a long search should take {:.1f} ms against {:.1f} with {}",
                               candidate.milliseconds, plainTime(), nameOf(plain_.strategy)));
    if (candidate.inMemory && choice.state == State::Sql) {
      choice.state = State::Auto;
      choice.reason += "; in memory, since it labels few nodes";
    }
    return choice;
  }

  /// For a search that is about to run with no index.
  void complain(std::span<const Candidate> candidates, std::vector<Notice>& notices) const {
    std::string obstacles;
    bool excused = false;
    for (const auto& [offer, obstacle, onlyBounds, inMemory, time] : candidates) {
      const bool named = equalsIgnoringCase(offer->name, options_.index);
      if (!named && ruledOut(*offer) != nullptr) continue;
      if (offer->trouble ||
          (named && offer->fit.obstacle.empty() && !needsIndex(options_.strategy))) {
        notices.push_back(
            {fmt::format("the search runs without the path index `{}`: {}", offer->name, obstacle),
             {},
             offer->trouble ? offer->trouble->hint : ""});
        excused = true;
      }
      obstacles +=
          fmt::format("{}`{}`, since {}", obstacles.empty() ? "" : "; nor ", offer->name, obstacle);
    }
    if (excused || !forced()) return;
    if (!obstacles.empty()) {
      throw Error(ErrorKind::Unsupported, "this search cannot use the path index " + obstacles,
                  search_.position, "leave the options `strategy` and `index` at auto");
    }
    if (options_.index.empty()) {
      throw Error(
          ErrorKind::Unsupported,
          fmt::format("the strategy {} needs a path index of its kind{}", nameOf(options_.strategy),
                      options_.useIndexes ? "" : ", and the option `index` is none"),
          search_.position, "make one with CREATE PATH INDEX, or leave `strategy` at auto");
    }
    throw Error(ErrorKind::Semantic,
                fmt::format("the graph has no path index `{}`", options_.index), search_.position,
                "SHOW PATH INDEXES lists them");
  }

  const CheapestPaths& search_;
  const Workload& workload_;
  const DatabaseCosts& database_;
  const Options& options_;
  SearchChoice plain_;
};

}  // namespace

std::string_view nameOf(IndexKind kind) {
  switch (kind) {
    case IndexKind::Segments: return "segments";
    case IndexKind::Hierarchy: return "hierarchy";
    case IndexKind::Landmarks: return "landmarks";
    default: return "weight partitions";
  }
}

SearchChoice chooseWithIndexes(const CheapestPaths& search, const Workload& workload,
                               const GraphStatistics& graph, const DatabaseCosts& database,
                               const Options& options, std::span<const IndexOffer> offers,
                               std::vector<Notice>& notices) {
  Options plain = options;
  if (needsIndex(options.strategy)) plain.strategy = Strategy::Auto;
  return Chooser(search, workload, database, options,
                 chooseSearch(search, workload, graph, database, plain))
      .choose(offers, notices);
}

}  // namespace wend
