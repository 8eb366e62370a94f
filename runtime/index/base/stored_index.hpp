// The path indexes that a database lists. Every function that reads or writes needs an open
// transaction.
#pragma once

#include "planner/path_index_rule.hpp"
#include "runtime/backend/connection.hpp"
#include "runtime/index/watch/watched_index.hpp"

namespace wend {

/// What the build of an index has found out.
struct IndexFacts {
  std::int64_t rows = 0;
  GraphStatistics graph;
  /// See GraphSample::expands.
  bool expands = false;
  /// Which types the costs have.
  bool integers = false;
  bool floats = false;
  /// If the costs are durations, their CostScale::grain(). Otherwise zero.
  std::int64_t durationGrain = 0;
  /// What only the index's kind understands. The names must differ from those of the facts above.
  Map ofKind;

  /// One of `ofKind`, or null.
  Value fact(std::string_view name) const {
    const auto found = ofKind.find(name);
    return found != ofKind.end() ? found->second : Value();
  }
  double rowsPerArc() const { return static_cast<double>(rows) / std::max(1.0, graph.arcs); }
};

struct StoredIndex {
  /// Random, so that no table of a dropped index has the same name as one in an older snapshot.
  std::string id;
  std::string graph;
  std::string name;
  std::string definition;
  std::string kind;  ///< See IndexKind::name().
  /// Counts the builds. Each has tables of its own, so that it never waits for readers.
  std::int64_t generation = 0;
  /// Changes whenever the rows do.
  std::string stamp;
  /// Of the graph, its tables and their triggers; see ChangeLog::settle().
  std::string fingerprint;
  IndexFacts facts;

  /// The names of all its tables, triggers and functions start with this.
  std::string prefix() const { return "wend_path_" + id; }
  std::string arcTable() const { return fmt::format("{}_arcs{}", prefix(), generation); }
  std::string nodeTable() const { return fmt::format("{}_nodes{}", prefix(), generation); }
  WatchedIndex watched() const { return {name, prefix(), {arcTable(), nodeTable()}, fingerprint}; }
};

/// False only if there is such a list, and the user has no right to read it.
bool mayListIndexes(Connection& connection);
/// Those of all graphs.
std::vector<StoredIndex> listIndexes(Connection& connection);
/// Adds its row, or replaces it, under a new stamp.
void saveIndex(Connection& connection, StoredIndex& index);
void unlistIndex(Connection& connection, const StoredIndex& index);

const ast::PathIndexDefinition& definitionOf(Connection& connection, const StoredIndex& index);

/// Throws Error for a row of the list that cannot be read.
[[noreturn]] void throwDamagedRow(const Value& name, std::string_view reason);

std::string randomName();

}  // namespace wend
