#include "runtime/index/segments/segment_build.hpp"

#include "codegen/index/segment_sql.hpp"
#include "core/temporal/calendar.hpp"
#include "runtime/index/base/stored_arcs.hpp"
#include "runtime/index/segments/segments.hpp"

namespace wend {
namespace {

class SegmentBuilder {
 public:
  explicit SegmentBuilder(IndexBuildContext& build)
      : build_(build),
        scratch_(build.space.home.scratch(build.space.spareScratch())),
        sql_(
            segmentSql(scratch_, arcTableOf(build.context, build.index, ArcTable::Form::Segments))),
        expansion_(build.source, Side::Forward, scratch_, sql_.labels, build.connection(), false,
                   build.counters) {
    createScratchTables(build.connection(), sql_.create);
  }

  /// Takes the sources in batches whose trees make a small table.
  void growAll(Generator<ElementRef> sources, double expected) {
    // Arcs that SQL leaves undecided pass through the process, a batch at a time.
    const auto rowsPerBatch = static_cast<std::int64_t>(
        std::clamp<std::size_t>(build_.context.budget.limit() / 8192, 1000, 100'000));
    Progress progress{"finding segments", 0, static_cast<std::int64_t>(expected)};
    std::int64_t rows = 0;
    for (std::int64_t size = 16;;) {
      std::vector<ElementRef> batch;
      while (std::ssize(batch) < size) {
        ElementRef* source = sources.next();
        if (source == nullptr) break;
        batch.push_back(std::move(*source));
      }
      if (batch.empty()) break;
      rows += grow(batch);
      progress.done += std::ssize(batch);
      progress.total = std::max(progress.total, progress.done);
      build_.context.interrupt.report(progress);
      const std::int64_t each = rows / progress.done + 1;
      requireFewEnough(each, progress.total);
      size = std::clamp<std::int64_t>(rowsPerBatch / each, 1, 8 * size);
    }
    build_.index.facts.rows += rows;
  }

 private:
  void requireFewEnough(std::int64_t rowsPerNode, std::int64_t nodes) const {
    constexpr double kMostRows = 1e8;
    constexpr double kMostPerArc = 100;
    const double rows = static_cast<double>(rowsPerNode) * static_cast<double>(nodes);
    if (rows <= std::max(kMostRows, kMostPerArc * build_.space.graph.arcs)) return;
    const double unit = build_.source.scale().hasDurations() ? kNanosPerSecond : 1;
    throw Error(ErrorKind::Limit,
                fmt::format("a threshold of {} would make about {:.0f} million segments",
                            thresholdOf(build_.index.facts) / unit, rows / 1e6),
                {}, "choose a lower one, or leave it out");
  }

  void start(std::span<const ElementRef> sources) {
    Connection& connection = build_.connection();
    const auto ambiguous = [](const ElementTable& nodes) {
      return !nodes.implicit() && !nodes.info->isUnique(nodes.key);
    };
    // This throws if a key comes twice.
    if (anyOf(build_.context.graph.nodeTables, ambiguous)) build_.elements.nodes(sources);
    for (const SqlStatement& statement : sql_.clear) connection.run(statement);
    std::vector<List> rows;
    for (const ElementRef& source : sources) {
      append(rows.emplace_back(List{rows.size()}), scratch_.nodes.encode(source));
    }
    Generator<List> all = eachOf(rows);
    connection.load(sql_.sources, sql_.sourceColumns, all);
    connection.run(sql_.seed);
  }

  /// Each round expands every node that has improved.
  std::int64_t grow(std::span<const ElementRef> sources) {
    Connection& connection = build_.connection();
    const double threshold = thresholdOf(build_.index.facts);
    start(sources);
    // The first round keeps every edge, whatever it costs.
    for (double ceiling = kInfinity;; ceiling = justAbove(threshold)) {
      expansion_.clear();
      if (connection.run(sql_.choose, {threshold}) == 0) break;
      connection.run(sql_.close, {threshold});
      if (!expansion_.expand()) expansion_.decide();
      if (ceiling != kInfinity) connection.run(sql_.dropFree);
      connection.run(sql_.merge, {ceiling});
    }
    for (const List& row : connection.rows(sql_.types)) build_.noteCostType(row[0].as<bool>());
    return connection.run(sql_.store);
  }

  IndexBuildContext& build_;
  Scratch scratch_;
  SegmentSql sql_;
  SqlExpansion expansion_;
};

}  // namespace

void buildSegments(IndexBuildContext& build) {
  const ArcTable table = arcTableOf(build.context, build.index, ArcTable::Form::Segments);
  build.connection().run(table.create());
  SegmentBuilder(build).growAll(build.nodes(), build.space.graph.nodes);
  build.finish(table.name, table.indexFarEnds());
}

/// A tree changes only if it reached an end of a changed edge, or if its source gained an edge.
void repairSegments(IndexBuildContext& build, const RefSet& touched) {
  const ArcTable table = arcTableOf(build.context, build.index, ArcTable::Form::Segments);
  RefSet sources = touched;
  for (const SimpleArc& arc : build.arcsAround(touched)) sources.insert(build.ids()[arc.from]);
  const auto keys = [&] {
    List all;
    for (const ElementRef& node : sources) all.push_back(table.nodes.pack(node));
    return all;
  };
  build.connection().probe(table.neighbours(false), keys(), [&](std::size_t, const List& row) {
    sources.insert(table.nodes.decode(row));
  });
  build.remove(table.remove(true), keys());
  std::vector<ElementRef> all(sources.begin(), sources.end());
  SegmentBuilder(build).growAll(eachOf(all), static_cast<double>(all.size()));
}

}  // namespace wend
