#include "runtime/index/segments/segments.hpp"

#include "core/temporal/calendar.hpp"
#include "runtime/index/segments/segment_build.hpp"
#include "runtime/index/segments/segment_reader.hpp"

namespace wend {
namespace {

/// Missing from an index whose segments may have edges of no cost anywhere.
constexpr const char* kStopsAtFreeEdges = "stopsAtFreeEdges";

class SegmentsKind final : public IndexKind {
 public:
  std::string_view name() const override { return "segments"; }

  void checkSize(const Expr& size) const override {
    if (size.value.as<double>() >= 0) return;
    throw Error(ErrorKind::Argument, "a threshold cannot be negative", size.position);
  }

  void build(IndexBuildContext& build, const BuildSettings& settings) const override {
    // A threshold for durations is written in seconds.
    const double unit = build.source.costsAreDurations() ? kNanosPerSecond : 1;
    const double threshold =
        settings.size ? settings.size->as<double>() * unit : settings.sample.nearby;
    build.index.facts.ofKind = {{"threshold", threshold}, {kStopsAtFreeEdges, true}};
    buildSegments(build);
  }

  bool refresh(IndexBuildContext& build, const RefSet& touched) const override {
    // All segments must follow one rule; see SegmentReader::mask().
    if (build.index.facts.fact(kStopsAtFreeEdges) != Value(true)) return false;
    repairSegments(build, touched);
    return true;
  }

  std::string describe(const IndexFacts& facts) const override {
    return facts.durationGrain > 0
               ? fmt::format("threshold {} seconds", thresholdOf(facts) / kNanosPerSecond)
               : fmt::format("threshold {}", thresholdOf(facts));
  }

  IndexAbilities abilities(const IndexFacts& facts) const override {
    return {.strategy = Strategy::Segments,
            .answers = true,
            .takesBans = true,
            .threshold = thresholdOf(facts)};
  }

  /// A round advances by the threshold, and reads as many more arcs as the table is larger.
  Effort effort(const IndexFacts& facts, const IndexWork& work) const override {
    const double depth = depthOf(facts.graph);
    const double window = work.plain.window;
    return {.rounds = depth * window / std::max(thresholdOf(facts), window / depth),
            .arcs = work.plain.effort.arcs * facts.rowsPerArc()};
  }

  Generator<FoundPath> answer(IndexUse use, SearchChoice choice, const PathRequest& request,
                              std::span<const Task> tasks) const override {
    std::optional<PerSide<RefSet>> masked;
    if (!request.bans.empty())
      masked = SegmentReader(use).mask(request.bans, use.source.elements());
    return searchStoredArcs(use, storedArcs(use, ArcTable::Form::Segments, std::move(masked)),
                            std::move(choice), request, tasks);
  }

  void unpack(const IndexUse& use, std::span<FoundPath> paths) const override {
    SegmentReader(use).unpack(paths);
  }

  IndexReads explain(const IndexUse& use) const override {
    return {.arcs = storedArcs(use, ArcTable::Form::Segments)};
  }
};

}  // namespace

const IndexKind& segmentsKind() {
  static const SegmentsKind kind;
  return kind;
}

}  // namespace wend
