// The graphs that a connection knows: those that the database stores, and its temporary ones.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "planner/graph.hpp"
#include "runtime/catalog/property_indexes.hpp"

namespace wend {

struct StoredGraph {
  std::string name;
  std::string definition;
  bool imported = false;
  bool temporary = false;
};

/// Every method needs an open transaction. Any program may change the database between two
/// statements, so it remembers only what Connection::kept() allows. A graph that it gives to a
/// transaction that writes shares its shapes with no other.
class Catalog {
 public:
  explicit Catalog(Connection& connection) : connection_(connection), indexes_(connection) {}

  /// A temporary graph hides a stored one of its name.
  std::vector<StoredGraph> list();
  std::optional<StoredGraph> find(const std::string& name);

  /// Needs no transaction.
  bool isTemporary(const std::string& name) const;

  /// The named graph, or else the one in use, or else the only one. With none, an empty graph.
  Graph open(const std::optional<ast::Name>& name);
  /// The same, but with no graph it makes the graph `default`.
  Graph openOrCreate(const std::optional<ast::Name>& name);
  void use(const ast::Name& name);
  PropertyIndexes& indexes() { return indexes_; }
  const std::optional<std::string>& inUse() const { return current_; }

  void create(const ast::CreateGraph& definition, bool imported = false);
  void drop(const ast::DropGraph& request);
  /// Drops the tables of the graph `default`, if no graph uses them.
  void dropOrphanTables();

 private:
  std::vector<StoredGraph> stored();
  StoredGraph require(const ast::Name& name);
  void remove(const StoredGraph& graph);
  Graph load(const StoredGraph& stored);
  Graph resolve(const ast::CreateGraph& definition);
  Graph resolveImported(ast::CreateGraph definition);
  TableInfo describe(const std::optional<ast::Name>& schema, const ast::Name& table);

  Connection& connection_;
  PropertyIndexes indexes_;
  /// The definition that was parsed last.
  std::optional<std::pair<std::string, ast::CreateGraph>> parsed_;
  std::vector<StoredGraph> temporary_;
  std::optional<std::string> current_;
};

ast::CreateGraph definitionOf(const StoredGraph& graph);

/// Throws Error, naming the thing, if a later release stored it.
void requireKnownFormat(const std::string& thing, const Value& format);

}  // namespace wend
