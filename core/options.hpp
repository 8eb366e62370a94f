// The options that steer a statement.
#pragma once

#include <chrono>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "wend/value.hpp"

namespace wend {

/// A search's rule for choosing each round's frontier. docs/architecture.md describes them.
enum class Strategy {
  Auto,
  Dijkstra,
  Bidirectional,
  Set,
  Bfs,
  Window,
  Supersteps,
  Segments,
  Hierarchy,
  RestrictedBfs
};

/// Where a search keeps its visited nodes.
enum class State { Auto, Memory, Sql };

std::string_view nameOf(Strategy strategy);
std::string_view nameOf(State state);

struct Options {
  Options();

  /// Throws Error if the option or its value is unknown.
  void set(std::string_view option, std::string_view value);
  Map toMap() const;

  Strategy strategy = Strategy::Auto;
  State state = State::Auto;
  bool useIndexes = true;
  /// The one path index that searches must use, or empty for any.
  std::string index;
  std::size_t threads;
  bool rewrites = true;
  std::size_t memoryBytes = std::size_t{1} << 30U;
  std::optional<std::chrono::milliseconds> timeout;
};

/// "64MB", in the largest unit that divides it.
std::string formatSize(std::size_t bytes);

}  // namespace wend
