// Arcs in memory, node by node.
#pragma once

#include "runtime/search/arcs/node_ids.hpp"
#include "runtime/store/lookup.hpp"

namespace wend {

struct EdgeId {
  /// The locator itself if that is an integer, and otherwise a number that the store gave it.
  std::int64_t number = 0;
  TableId table = 0;
  bool numbered = false;

  bool operator==(const EdgeId&) const = default;
};

struct Arc {
  double cost = 0;
  std::int64_t edgeNumber = 0;
  NodeId to = 0;
  TableId edgeTable = 0;
  bool edgeNumbered = false;
  bool fractional = false;

  static Arc of(EdgeId edge, NodeId to, Total cost = {}) {
    return {cost.value, edge.number, to, edge.table, edge.numbered, cost.fractional};
  }

  EdgeId edge() const { return {edgeNumber, edgeTable, edgeNumbered}; }
  Total total() const { return {cost, fractional}; }
  bool sameStep(const Arc& other) const { return to == other.to && edge() == other.edge(); }
};

/// All that an ArcStore has read. It refers to nothing of the statement, and so can outlive it.
struct ArcShelves {
  enum class Status : std::uint8_t { Unread, Read, Faulty };
  struct Run {
    Arc* first = nullptr;
    std::uint32_t count = 0;
    Status status = Status::Unread;
  };

  NodeIds ids;
  DistinctValues locators;
  std::vector<std::vector<Arc>> blocks;
  PerSide<std::vector<Run>> runs;
  std::size_t arcs = 0;
  bool complete = false;
  /// What it took to read them by key, in the units of DatabaseCosts.
  double probeCost = 0;
  std::size_t statements = 0;

  std::size_t bytes() const {
    constexpr std::size_t kBytesPerBlock = 48;
    return ids.bytes() + arcs * sizeof(Arc) + blocks.size() * kBytesPerBlock +
           (runs[Side::Forward].size() + runs[Side::Backward].size()) * sizeof(Run) +
           locators.values().size() * 3 * sizeof(Value);
  }
};

}  // namespace wend
