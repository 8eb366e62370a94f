#include "runtime/operators/paths/path_finder.hpp"

#include "runtime/index/index_search.hpp"
#include "runtime/index/kinds.hpp"

namespace wend {
namespace {

/// An index that fits has sampled the graph already.
GraphStatistics statisticsOf(FinderBase& base, const ArcSource& source,
                             const std::vector<IndexOffer>& offers) {
  const IndexOffer* usable = findIf(offers, std::mem_fn(&IndexOffer::usable));
  if (!base.graph) base.graph = usable != nullptr ? usable->graph : source.statistics();
  return *base.graph;
}

}  // namespace

FinderBase::FinderBase(Context& context, SearchCounters& shared)
    : counters(shared),
      indexes(context),
      firstScratch(context.connection.takeScratchNumbers(
          SearchSpace::kScratchNumbers + IndexUse::kScratchNumbers * std::ssize(indexes))) {}

PathFinder::PathFinder(FinderBase& base, ArcSource source)
    : base_(base),
      source_(std::move(source)),
      offers_(base.indexes.offers(source_)),
      statistics_(statisticsOf(base, source_, offers_)) {}

EdgeSearch& PathFinder::edges() {
  if (!edges_) edges_.emplace(source_, statistics_, base_.counters, base_.firstScratch, base_.kept);
  return *edges_;
}

SearchChoice PathFinder::choose(const CheapestPaths& search, const Workload& workload) {
  Context& context = source_.context();
  std::vector<Notice> notices;
  Options options = context.options;
  // A second connection would have snapshots of its own on the other servers.
  if (source_.remote()) options.threads = 1;
  SearchChoice choice =
      chooseWithIndexes(search, workload, statistics(), source_.costs(), options, offers_, notices);
  for (Notice& notice : notices) context.notice(std::move(notice));
  return choice;
}

Generator<FoundPath> PathFinder::run(const SearchChoice& choice, const PathRequest& request,
                                     std::span<const Task> tasks) {
  if (choice.index.empty()) return edges().run(choice, request, tasks);
  const auto space = [this, choice]() -> SearchSpace& { return edges().spaceFor(choice); };
  return searchWithIndex(useOf(choice), space, choice, request, tasks);
}

IndexReads PathFinder::explainIndex(const SearchChoice& choice) {
  if (choice.index.empty()) return {};
  const IndexUse use = useOf(choice);
  return kindOf(use.index).explain(use);
}

IndexUse PathFinder::useOf(const SearchChoice& choice) {
  const auto place = std::ranges::find(offers_, choice.index, &IndexOffer::name) - offers_.begin();
  const auto at = static_cast<std::size_t>(place);
  return {.index = base_.indexes[at].index(),
          .kept = base_.indexes[at].rows(),
          .fit = offers_.at(at).fit,
          .source = source_,
          .graph = statistics(),
          .counters = base_.counters,
          .firstScratch = base_.firstScratch + SearchSpace::kScratchNumbers +
                          place * IndexUse::kScratchNumbers};
}

}  // namespace wend
