// The indexes and constraints that Cypher statements have made, and the table that lists them.
#pragma once

#include <deque>
#include <map>
#include <set>

#include "runtime/backend/connection.hpp"
#include "wend/result.hpp"

namespace wend {

/// Every method needs an open transaction.
class PropertyIndexes {
 public:
  explicit PropertyIndexes(Connection& connection) : connection_(connection) {}

  /// Fills in each table's propertyIndexes.
  void attach(Graph& graph);
  /// Adds the list of irregular rows to each index that release 0.1 made without one. The
  /// transaction must write.
  void upgrade(const Graph& graph);

  Changes create(const ast::IndexStatement& statement, const Graph& graph);
  Changes drop(const ast::IndexStatement& statement, const Graph& graph);
  /// Those of a graph that is going.
  void dropAll(const std::string& graph);

  /// Of SHOW INDEXES and SHOW CONSTRAINTS.
  static std::vector<std::string> columns(bool constraints);
  std::deque<List> show(bool constraints, const Graph& graph);

 private:
  /// One SQL index. A label that several tables have takes one for each.
  struct Record {
    PropertyIndex index;
    std::string schema;
    std::string graph;
    std::string alias;
    bool onEdges = false;
    std::vector<std::string> properties;
  };

  std::vector<Record> stored();
  /// Those whose SQL index is still there.
  std::vector<Record> recordsOf(const Graph& graph);
  void add(const Record& record, const ElementTable& table);
  void remove(const Record& record);

  Connection& connection_;
  /// By SQL name, which holds a hash of all the rest, and so never changes its meaning.
  std::map<std::string, std::optional<Record>> known_;
  std::set<std::string> upgradesTried_;
};

}  // namespace wend
