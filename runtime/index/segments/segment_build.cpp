#include "runtime/index/segments/segment_build.hpp"

#include "codegen/index/segment_sql.hpp"
#include "core/temporal/calendar.hpp"

namespace wend {
namespace {

class TreeGrower {
 public:
  explicit TreeGrower(Site& site)
      : site_(site),
        scratch_(
            site.space.home.scratch(site.space.firstScratch + SearchSpace::kScratchNumbers - 1)),
        sql_(segmentSql(scratch_, site.arcTable())),
        expansion_(site.source, Side::Forward, scratch_, sql_.labels, site.connection(), false,
                   site.counters) {
    createScratchTables(site.connection(), sql_.create);
  }

  /// Takes the sources in batches whose trees make a modest table.
  void growAll(Generator<ElementRef> sources, double expected) {
    // Arcs that SQL leaves undecided pass through the process, a batch at a time.
    const auto rowsPerBatch = static_cast<std::int64_t>(
        std::clamp<std::size_t>(site_.context.budget.limit() / 8192, 1000, 100'000));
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
      site_.context.interrupt.report(progress);
      const std::int64_t each = rows / progress.done + 1;
      requireModest(each, progress.total);
      size = std::clamp<std::int64_t>(rowsPerBatch / each, 1, 8 * size);
    }
    site_.index.facts.rows += rows;
  }

 private:
  void requireModest(std::int64_t rowsPerNode, std::int64_t nodes) const {
    constexpr double kMostRows = 1e8;
    constexpr double kMostPerArc = 100;
    const double rows = static_cast<double>(rowsPerNode) * static_cast<double>(nodes);
    if (rows <= std::max(kMostRows, kMostPerArc * site_.space.graph.arcs)) return;
    const double unit = site_.source.scale().hasDurations() ? kNanosPerSecond : 1;
    throw Error(ErrorKind::Limit,
                fmt::format("a threshold of {} would make about {:.0f} million segments",
                            site_.index.facts.threshold / unit, rows / 1e6),
                {}, "choose a lower one, or leave it out");
  }

  void start(std::span<const ElementRef> sources) {
    Connection& connection = site_.connection();
    const auto ambiguous = [](const ElementTable& nodes) {
      return !nodes.implicit() && !nodes.info->isUnique(nodes.key);
    };
    // This throws if a key comes twice.
    if (anyOf(site_.context.graph.nodeTables, ambiguous)) site_.elements.nodes(sources);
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
    Connection& connection = site_.connection();
    const double threshold = site_.index.facts.threshold;
    start(sources);
    // The first round keeps every edge, however dear.
    for (double ceiling = kInfinity;; ceiling = justAbove(threshold)) {
      expansion_.clear();
      if (connection.run(sql_.choose, {threshold}) == 0) break;
      connection.run(sql_.close, {threshold});
      if (!expansion_.expand()) expansion_.decide();
      if (ceiling != kInfinity) connection.run(sql_.dropFree);
      connection.run(sql_.merge, {ceiling});
    }
    for (const List& row : connection.rows(sql_.types)) site_.noteCostType(row[0].as<bool>());
    return connection.run(sql_.store);
  }

  Site& site_;
  Scratch scratch_;
  SegmentSql sql_;
  SqlExpansion expansion_;
};

}  // namespace

void buildSegments(Site& site) {
  site.index.facts.stopsAtFreeEdges = true;
  const ArcTable table = site.arcTable();
  site.connection().run(table.create());
  TreeGrower(site).growAll(site.nodes(), site.space.graph.nodes);
  site.finish(table.name, table.indexFarEnds());
}

/// A tree changes only if it reached an end of a changed edge, or if its source gained an edge.
bool repairSegments(Site& site, const RefSet& touched) {
  if (!site.index.facts.stopsAtFreeEdges) return false;  // All trees must follow one rule.
  const ArcTable table = site.arcTable();
  RefSet sources = touched;
  for (const Link& link : site.linksAround(touched)) sources.insert(site.ids()[link.from]);
  const auto keys = [&] {
    List all;
    for (const ElementRef& node : sources) all.push_back(table.nodes.pack(node));
    return all;
  };
  site.connection().probe(table.neighbours(false), keys(), [&](std::size_t, const List& row) {
    sources.insert(table.nodes.decode(row));
  });
  site.remove(table.remove(true), keys());
  std::vector<ElementRef> all(sources.begin(), sources.end());
  TreeGrower(site).growAll(eachOf(all), static_cast<double>(all.size()));
  return true;
}

}  // namespace wend
