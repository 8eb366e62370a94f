// The path indexes that a database lists. All that reads or writes needs an open transaction.
#pragma once

#include "planner/index_choice.hpp"
#include "runtime/backend/connection.hpp"
#include "runtime/index/watch/watched_index.hpp"

namespace wend {

struct StoredIndex {
  /// Random, so that no table of a dropped index has a namesake in an older snapshot.
  std::string id;
  std::string graph;
  std::string name;
  std::string definition;
  IndexKind kind = IndexKind::Hierarchy;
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

std::string randomName();

}  // namespace wend
