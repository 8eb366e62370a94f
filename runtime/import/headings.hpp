// What a header says of its columns: plain names, and Neo4j's, Gremlin's and LDBC's notations.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "planner/graph.hpp"

namespace wend {

enum class ColumnRole { None, Key, From, To, Labels };

struct SourceColumn {
  /// As it is written.
  std::string heading;
  /// The property that it becomes, or empty for none.
  std::string name;
  ColumnRole role = ColumnRole::None;
  /// Its type, if the header gives one. For a list, that of the items.
  std::optional<ColumnType> declared;
  bool isList = false;
  /// For a key or an end, the set of nodes in which it counts, if the header names one.
  std::string space;
};

/// The plain names of an edge's ends, the likeliest first.
inline constexpr std::array<std::array<const char*, 2>, 3> kEndNames = {
    {{"source", "target"}, {"src", "dst"}, {"from", "to"}}};

std::vector<SourceColumn> columnsOf(std::span<const std::string> headings);

/// Whether it starts with a word for an end, as `from_id` and `Destination` do.
bool soundsLikeEnd(const SourceColumn& column);

/// Whether any of them is a known name for a key; whether two are those of both ends.
bool namesKey(std::span<const std::string> headings);
bool namesEnds(std::span<const std::string> headings);

}  // namespace wend
