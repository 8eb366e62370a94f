// What a graph holds, and the words of the language: what a tool needs to show and to complete.
#pragma once

#include <string>
#include <vector>

namespace wend {

struct PropertySchema {
  std::string name;
  /// "integer", "float", "string", "boolean", or "any" where values may differ.
  std::string type;
};

/// Labels and properties that each row brings itself are taken from a sample of the rows.
struct TableSchema {
  /// Its name in the graph.
  std::string name;
  /// The SQL table. Empty for nodes that are only the ends of edges.
  std::string table;
  std::vector<std::string> key;
  /// For edges, their types.
  std::vector<std::string> labels;
  std::vector<PropertySchema> properties;
  /// For edges, the places in Schema::nodes of the tables at their ends.
  std::size_t source = 0;
  std::size_t destination = 0;
};

struct Schema {
  std::string graph;
  std::vector<TableSchema> nodes;
  std::vector<TableSchema> edges;
};

struct Vocabulary {
  /// In capitals.
  std::vector<std::string> keywords;
  std::vector<std::string> functions;
  /// Those that are built in.
  std::vector<std::string> procedures;
};

const Vocabulary& vocabulary();

}  // namespace wend
