#include "planner/index_choice.hpp"

#include <fmt/core.h>

#include <cassert>

#include "core/strings.hpp"
#include "core/tuning.hpp"
#include "core/utility.hpp"

namespace wend {
namespace {

bool needsIndex(Strategy strategy) {
  return strategy == Strategy::Segments || strategy == Strategy::Hierarchy ||
         strategy == Strategy::RestrictedBfs;
}

/// What keeps the index's own totals from being the answer, or nothing.
std::string_view beyondTotals(const CheapestPaths& search, const IndexOffer& offer) {
  if (!offer.fit.exact()) return offer.fit.difference;
  if (search.count != 1 || !search.requirements.empty()) return "more than the cheapest path";
  if (search.hops.high) return "a hop bound";
  if (search.bans && !offer.abilities.takesBans) return "AVOID";
  // Around a ban, such an index takes the edges themselves, and adds their costs to its own.
  if (search.bans && offer.fit.cost.scales()) return "AVOID with a multiple of its cost";
  return {};
}

/// How one index would serve the search.
struct Candidate {
  const IndexOffer* offer = nullptr;
  std::string obstacle;
  bool onlyBounds = false;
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
    // Estimates are rough, so the index wins unless it is clearly slower.
    const bool pays =
        best != nullptr && best->milliseconds <= 2 * plainTime() + tuning::kFixedMilliseconds;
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
    const bool named = options_.strategy == offer.abilities.strategy && forced();
    return options_.strategy == Strategy::Auto || named ? nullptr
                                                        : "the option `strategy` names another";
  }

  Candidate judge(const IndexOffer& offer) const {
    if (const char* option = ruledOut(offer)) return {&offer, option};
    if (!offer.fit.obstacle.empty()) return {&offer, offer.fit.obstacle};
    if (offer.trouble) return {&offer, offer.trouble->message};
    const std::string_view beyond = beyondTotals(search_, offer);
    const IndexAbilities& can = offer.abilities;
    const bool onlyBounds = !beyond.empty() || !can.answers;
    assert(can.answers || can.givesBounds);
    if (!beyond.empty() && !can.givesBounds) {
      return {&offer, fmt::format("it {}{}cannot serve {}", can.handicap,
                                  can.handicap.empty() ? "" : ", and so ", beyond)};
    }
    if (open() && onlyBounds) {
      return {&offer, fmt::format("its bounds need both ends of a pair{}{}",
                                  beyond.empty() ? "" : ", and it cannot answer ", beyond)};
    }
    if (can.inMemory && options_.state == State::Sql && !forced()) {
      return {&offer, "its searches keep their state in memory"};
    }
    SearchChoice plain = plain_;
    plain.window /= offer.fit.cost.factor();
    const Effort effort =
        offer.effort({onlyBounds, open() ? offer.graph.nodes : workload_.endsPerRoot, plain});
    return {.offer = &offer,
            .onlyBounds = onlyBounds,
            .milliseconds =
                effort.milliseconds(database_, can.inMemory ? State::Memory : options_.state)};
  }

  SearchChoice by(const Candidate& candidate) const {
    const IndexOffer& offer = *candidate.offer;
    SearchChoice choice = plain_;
    choice.strategy = offer.abilities.strategy;
    choice.index = offer.name;
    choice.onlyBounds = candidate.onlyBounds;
    choice.threshold = offer.abilities.threshold;
    choice.floors = offer.abilities.floors;
    // The verifying pass joins the two sides, which must then share a connection.
    if (!choice.floors.empty()) choice.twoThreads = false;
    choice.reason = fmt::format(
        "{} {} the index `{}`, {}", nameOf(choice.strategy),
        choice.onlyBounds ? "as A*, with lower bounds from" : "on", offer.name,
        forced() ? "as the options ask"
                 : fmt::format("since a long search should take {:.1f} ms against {:.1f} with {}",
                               candidate.milliseconds, plainTime(), nameOf(plain_.strategy)));
    if (offer.fit.cost.scales()) {
      choice.reason +=
          fmt::format("; the search's costs are {}{:.6g} times the index's",
                      offer.fit.cost.proportional ? "" : "at least ", offer.fit.cost.factor());
    }
    if (const std::string_view beyond = beyondTotals(search_, offer);
        !beyond.empty() && offer.abilities.answers) {
      choice.reason += fmt::format("; the index alone cannot answer {}", beyond);
    }
    if (offer.abilities.inMemory && choice.state == State::Sql) {
      choice.state = State::Auto;
      choice.reason += "; in memory, since it labels few nodes";
    }
    return choice;
  }

  /// For a search that is about to run with no index.
  void complain(std::span<const Candidate> candidates, std::vector<Notice>& notices) const {
    std::string obstacles;
    bool excused = false;
    for (const auto& [offer, obstacle, onlyBounds, time] : candidates) {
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
