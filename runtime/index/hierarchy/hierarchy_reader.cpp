#include "runtime/index/hierarchy/hierarchy_reader.hpp"

#include "core/tuning.hpp"

namespace wend {
namespace {

/// The rows of each hierarchy that a connection has searched, by the names of graph and index.
struct KeptHierarchies {
  struct Entry {
    std::string stamp;
    std::shared_ptr<StoredRows> rows;
  };
  std::map<std::pair<std::string, std::string>, Entry> byName;
};

}  // namespace

HierarchyReader::HierarchyReader(const IndexUse& use)
    : context_(use.context()),
      index_(use.index),
      reversed_(use.fit.reversed),
      counters_(use.counters),
      memory_(context_.budget, "the search") {
  keepWithinBudget();
}

void HierarchyReader::keepWithinBudget() {
  auto& kept = context_.connection.attached<KeptHierarchies>().byName;
  std::size_t bytes = 0;
  for (const auto& entry : kept) bytes += entry.second.rows ? entry.second.rows->bytes() : 0;
  if (bytes > std::min(tuning::kKeptHierarchyBytes, context_.budget.limit() / 4)) kept.clear();
  auto& [stamp, rows] = kept[{index_.graph, index_.name}];
  if (!rows || stamp != index_.stamp) {
    rows = std::make_shared<StoredRows>(context_.connection, index_, context_.graph,
                                        StoredRows::For::Search);
    stamp = index_.stamp;
  }
  rows_ = rows;
  memory_.note(rows_->bytes() + scratch_.bytes());
}

void HierarchyReader::count(std::size_t arcs) {
  if (arcs == 0) return;
  counters_.arcs += static_cast<std::int64_t>(arcs);
  context_.interrupt.check();
  memory_.set(rows_->bytes() + scratch_.bytes());
}

UpwardSearch HierarchyReader::searchFrom(Side side, Rank start) {
  readWithAncestors({start});
  UpwardSearch search = searchUpwards(*rows_, stored(side), start, scratch_);
  ++counters_.rounds;
  counters_.visited += std::ssize(search);
  return search;
}

PackedPath HierarchyReader::pathThrough(const UpwardSearch& forward, const PackedPath& across,
                                        const UpwardSearch& backward) {
  // The rows may have been forgotten since the searches ran.
  for (const UpwardSearch* search : {&forward, &backward})
    readWithAncestors({search->front().rank});
  PackedPath path = {{forward.front().rank}};
  appendSteps(*rows_, forward, Side::Forward, reversed_, across.front().to, path);
  append(path, std::span(across).subspan(1));
  appendSteps(*rows_, backward, Side::Backward, reversed_, across.back().to, path);
  return path;
}

std::vector<std::vector<ElementRef>> HierarchyReader::unpack(std::vector<PackedPath> paths) {
  unpackPaths(*rows_, reversed_, paths,
              [&](std::vector<Rank> ranks) { count(rows_->read(std::move(ranks))); });
  std::vector<std::vector<ElementRef>> result;
  for (const PackedPath& path : paths) {
    std::vector<ElementRef>& nodes = result.emplace_back();
    nodes.reserve(path.size());
    for (const PackedArc& step : path) {
      if (const std::optional<ElementRef>& node = rows()[step.to].node) nodes.push_back(*node);
    }
  }
  return result;
}

}  // namespace wend
