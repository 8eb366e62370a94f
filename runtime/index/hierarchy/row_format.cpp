#include "runtime/index/hierarchy/row_format.hpp"

#include "runtime/index/base/packing.hpp"

namespace wend {
namespace {

/// Ranks are stored as steps from the one before, which are small.
Rank stepUp(Rank from, std::uint64_t step, Rank end) {
  if (step == 0 || step >= end - from) throwDamagedIndex();
  return from + static_cast<Rank>(step);
}

Rank stepDown(Rank from, std::uint64_t step) {
  if (step > from) throwDamagedIndex();
  return step == 0 ? kNoRank : from - static_cast<Rank>(step);
}

}  // namespace

/// Most roads cost the same both ways, and are then stored once.
std::string packArcs(Rank rank, const std::vector<Shortcut>& arcs) {
  Packer packer;
  for (Rank last = rank; const Shortcut& arc : arcs) {
    const bool symmetric = arc.cost[Side::Forward] == arc.cost[Side::Backward] &&
                           arc.via[Side::Forward] == arc.via[Side::Backward];
    packer.add(std::uint64_t{arc.head - std::exchange(last, arc.head)} * 2 + (symmetric ? 1 : 0));
    for (const Side side : std::span(kSides).first(symmetric ? 1 : 2)) {
      packer.addCost(arc.cost[side]);
      packer.add(arc.via[side] == kNoRank ? 0 : rank - arc.via[side]);
    }
  }
  return packer.take();
}

void unpackArcs(Rank rank, Rank end, std::string_view text, std::vector<Shortcut>& arcs) {
  Unpacker packed(text);
  for (Rank last = rank; !packed.done();) {
    const std::uint64_t step = packed.number();
    Shortcut& arc = arcs.emplace_back();
    arc.head = last = stepUp(last, step / 2, end);
    for (const Side side : kSides) {
      const bool same = side == Side::Backward && step % 2 == 1;
      arc.cost[side] = same ? arc.cost[Side::Forward] : packed.cost();
      arc.via[side] = same ? arc.via[Side::Forward] : stepDown(rank, packed.number());
    }
  }
}

std::string packBasis(Rank rank, const RankRow& row) {
  Packer packer;
  packer.add(row.edges.size());
  for (Rank last = rank; const RankRow::Edge& edge : row.edges) {
    packer.add(edge.head - std::exchange(last, edge.head));
    for (const Side side : kSides) packer.addCost(edge.cost[side]);
  }
  for (auto lower = row.below.rbegin(); lower != row.below.rend(); ++lower) {
    packer.add(rank - *lower);
    rank = *lower;
  }
  return packer.take();
}

void unpackBasis(Rank rank, Rank end, std::string_view text, RankRow& row) {
  Unpacker packed(text);
  Rank last = rank;
  for (std::uint64_t count = packed.number(); count > 0; --count) {
    RankRow::Edge& edge = row.edges.emplace_back();
    edge.head = last = stepUp(last, packed.number(), end);
    for (const Side side : kSides) edge.cost[side] = packed.cost();
  }
  while (!packed.done()) {
    rank = row.below.emplace_back(stepDown(rank, packed.number()));
    if (rank == kNoRank) throwDamagedIndex();
  }
  std::ranges::reverse(row.below);
}

}  // namespace wend
