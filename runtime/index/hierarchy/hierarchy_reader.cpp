#include "runtime/index/hierarchy/hierarchy_reader.hpp"

namespace wend {

HierarchyReader::HierarchyReader(const IndexUse& use)
    : context_(use.context()),
      index_(use.index),
      reversed_(use.fit.reversed),
      counters_(use.counters),
      kept_(use.kept),
      rows_(rowsIn(kept_, context_, index_)),
      memory_(context_.budget, "the search") {
  keepWithinBudget();
}

void HierarchyReader::keepWithinBudget() {
  if (rows_->bytes() - rows_->repairedBytes() > KeptRows::mostUnrepaired(context_.budget)) {
    const bool isKept = kept_ == rows_;
    rows_ = std::static_pointer_cast<StoredRows>(rows_->onlyRepaired());
    if (isKept) kept_ = rows_;
  }
  memory_.note(rows_->bytes());
}

void HierarchyReader::readWithAncestors(const std::vector<Rank>& ranks) {
  rows_->readWithAncestors(ranks);
  countRead();
}

void HierarchyReader::countRead() {
  const std::size_t arcs = rows_->takeArcsRead();
  if (arcs == 0) return;
  counters_.arcs += static_cast<std::int64_t>(arcs);
  context_.interrupt.check();
  memory_.set(rows_->bytes());
}

UpwardSearch HierarchyReader::searchFrom(Side side, Rank start) {
  readWithAncestors({start});
  UpwardSearch search = searchUpwards(*rows_, stored(side), start, rows_->scratch());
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

std::vector<std::vector<ElementRef>> HierarchyReader::unpack(std::vector<PackedPath> paths,
                                                             std::vector<double>* totals) {
  const auto read = [&](std::vector<Rank> ranks) {
    rows_->read(std::move(ranks));
    countRead();
  };
  unpackPaths({[&](Rank rank) { return rows_->atHand(rank); }, read}, reversed_, paths);
  countRead();
  std::vector<std::vector<ElementRef>> result;
  for (PackedPath& path : paths) {
    cutLoops(path);
    double total = 0;
    std::vector<ElementRef>& nodes = result.emplace_back();
    nodes.reserve(path.size());
    for (const PackedArc& step : path) {
      if (const std::optional<ElementRef>& node = rows()[step.to].node) nodes.push_back(*node);
      total += step.cost;
    }
    if (totals != nullptr) totals->push_back(total);
  }
  return result;
}

}  // namespace wend
