// The graphs that a connection knows: those that the database stores, and its temporary ones.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "planner/graph.hpp"
#include "runtime/backend/connection.hpp"

namespace wend {

struct StoredGraph {
  std::string name;
  std::string definition;
  bool imported = false;
  bool temporary = false;
};

/// Every method needs an open transaction. Nothing of the database is cached, since any program
/// may change it between two statements.
class Catalog {
 public:
  explicit Catalog(Connection& connection) : connection_(connection) {}

  /// A temporary graph hides a stored one of its name.
  std::vector<StoredGraph> list();
  std::optional<StoredGraph> find(const std::string& name);

  /// Needs no transaction.
  bool isTemporary(const std::string& name) const;

  /// The named graph, or else the one in use, or else the only one. With none, an empty graph.
  Graph open(const std::optional<ast::Name>& name);
  void use(const ast::Name& name);
  const std::optional<std::string>& inUse() const { return current_; }

  void create(const ast::CreateGraph& definition, bool imported = false);
  void drop(const ast::DropGraph& request);

 private:
  std::vector<StoredGraph> stored();
  StoredGraph require(const ast::Name& name);
  void remove(const StoredGraph& graph);
  Graph resolve(const ast::CreateGraph& definition);
  TableInfo describe(const std::optional<ast::Name>& schema, const ast::Name& table);

  Connection& connection_;
  std::vector<StoredGraph> temporary_;
  std::optional<std::string> current_;
};

ast::CreateGraph definitionOf(const StoredGraph& graph);

}  // namespace wend
