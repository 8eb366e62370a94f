// The small types that all parts of a search share: sides, totals, routes and counters.
#pragma once

#include <absl/container/flat_hash_set.h>

#include <array>
#include <atomic>
#include <cassert>
#include <cmath>
#include <cstdint>
#include <limits>
#include <vector>

#include "codegen/key_layout.hpp"
#include "core/compare.hpp"

namespace wend {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

/// Sums of the same floats in another order differ by far less than this share.
inline constexpr double kRounding = 1e-12;

inline double justAbove(double total) { return std::nextafter(total, kInfinity); }

/// Forward searches from a pattern's first node, and Backward from its last.
enum class Side { Forward, Backward };

inline constexpr std::array<Side, 2> kSides = {Side::Forward, Side::Backward};

constexpr Side opposite(Side side) {
  return side == Side::Forward ? Side::Backward : Side::Forward;
}

template <class T>
struct PerSide {
  std::array<T, 2> items{};

  T& operator[](Side side) { return items[static_cast<std::size_t>(side)]; }
  const T& operator[](Side side) const { return items[static_cast<std::size_t>(side)]; }
};

struct Total {
  double value = 0;
  bool fractional = false;  ///< Whether any of its costs is a float.

  Total operator+(const Total& other) const {
    return {value + other.value, fractional || other.fractional};
  }
};

/// A path as references to its elements. edges[i] joins nodes[i] and nodes[i + 1].
struct Route {
  std::vector<ElementRef> nodes;
  std::vector<ElementRef> edges;

  bool operator==(const Route&) const = default;

  void reverse();
  /// Goes on along `rest`, which starts where this ends, and cuts out any loop that this makes.
  void extend(const Route& rest);
  /// Whether no node comes twice.
  bool isSimple() const;
};

/// A node that a search has reached.
struct Arrival {
  ElementRef node;
  Total total;
};

struct RefHash {
  std::size_t operator()(const ElementRef& ref) const { return ValueHash()(ref.key) + ref.table; }
};

using RefSet = absl::flat_hash_set<ElementRef, RefHash>;

/// What PROFILE shows. Any thread may add to it.
struct SearchCounters {
  std::atomic<std::int64_t> rounds = 0;
  std::atomic<std::int64_t> visited = 0;
  std::atomic<std::int64_t> arcs = 0;
  std::atomic<std::int64_t> onReplicas = 0;  ///< Tasks.
  std::atomic<bool> usedTables = false;
  std::atomic<std::int64_t> threads = 1;
};

}  // namespace wend
