// A statement as it was written.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "parser/expression.hpp"

namespace wend {

/// Which way a pattern follows its edges, read from left to right.
enum class Direction { Out, In, Either };

constexpr Direction reversed(Direction direction) {
  if (direction == Direction::Either) return direction;
  return direction == Direction::Out ? Direction::In : Direction::Out;
}

enum class IndexKind { Segments, Hierarchy, Landmarks, WeightPartitions };

/// How many edges a variable-length pattern may take.
struct Hops {
  std::int64_t low = 1;
  std::optional<std::int64_t> high;
};

}  // namespace wend

namespace wend::ast {

struct Name {
  std::string text;
  Position position;
  bool quoted = false;
};

struct NodePattern {
  std::optional<Name> variable;
  std::vector<Name> labels;
  std::optional<Expr> properties;
  std::optional<Expr> where;
  bool bare = false;  ///< Written with no parentheses.
};

struct EdgePattern {
  Position position;
  Direction direction = Direction::Either;
  std::optional<Name> variable;
  std::vector<Name> types;
  std::optional<Hops> hops;
  std::optional<Expr> properties;
  std::optional<Expr> selector;
};

/// How many paths a pair gets.
struct PathCount {
  bool allTies = false;
  std::optional<Expr> count;
};

struct Shortest {
  PathCount paths;
  bool isFunction = false;  ///< shortestPath() or allShortestPaths(), and not a SHORTEST form.
};

/// edges[i] joins nodes[i] and nodes[i + 1].
struct Pattern {
  Position position;
  std::optional<Name> variable;
  std::optional<Shortest> shortest;
  std::vector<NodePattern> nodes;
  std::vector<EdgePattern> edges;
};

struct Cheapest {
  Position position;
  PathCount paths;
  Expr cost;
  std::optional<Name> total;
};

struct Match {
  bool optional = false;
  std::vector<Pattern> patterns;
  std::optional<Cheapest> cheapest;
  std::optional<Expr> avoid;
  std::optional<Expr> where;
};

struct Unwind {
  Expr list;
  Name variable;
};

struct YieldItem {
  Name column;
  Name variable;
};

struct Call {
  Name procedure;
  std::vector<Expr> arguments;
  std::vector<YieldItem> yields;
  std::optional<Expr> where;
};

struct ProjectionItem {
  Expr expression;
  Name name;  ///< The alias, or else the expression's own text.
  bool aliased = false;
};

struct SortItem {
  Expr expression;
  bool descending = false;
};

/// WITH or RETURN.
struct Projection {
  Position position;
  bool returns = false;
  bool distinct = false;
  bool star = false;
  std::vector<ProjectionItem> items;
  std::vector<SortItem> order;
  std::optional<Expr> skip;
  std::optional<Expr> limit;
  std::optional<Expr> where;
};

struct Clause {
  Position position;
  std::variant<Match, Unwind, Call, Projection> body;
};

struct Query {
  std::optional<Name> graph;
  std::vector<Clause> clauses;
};

struct ExposedColumn {
  Name column;
  std::optional<Name> alias;
};

struct EdgeEnd {
  std::vector<Name> columns;
  std::optional<Name> nodeTable;
  std::vector<Name> referenced;
};

struct ElementTable {
  std::optional<Name> schema;
  Name table;
  std::optional<Name> alias;
  std::vector<Name> key;
  std::vector<Name> labels;
  std::optional<std::vector<ExposedColumn>> properties;
  std::optional<Name> dynamicLabel;
  std::optional<Name> dynamicProperties;
  EdgeEnd source;  ///< Edge tables only, as is `destination`.
  EdgeEnd destination;
};

struct CreateGraph {
  Name name;
  bool orReplace = false;
  bool temporary = false;
  std::vector<ElementTable> nodeTables;
  std::vector<ElementTable> edgeTables;
  std::string text;  ///< The statement itself, which is what a database stores.
};

struct DropGraph {
  Name name;
  bool ifExists = false;
};

struct ShowGraphs {};

struct UseGraph {
  Name name;
};

struct PathIndexDefinition {
  /// The search that the index serves: one pattern of one relationship, and its cost.
  Match match;
  std::optional<IndexKind> kind;
  std::optional<Expr> size;  ///< The threshold or the count, as a literal.
  std::string text;          ///< The statement itself, which is what a database stores.
};

struct PathIndexStatement {
  enum class Verb { Show, Create, Refresh, Drop };

  Verb verb = Verb::Show;
  std::optional<Name> graph;
  Name name;
  bool lenient = false;  ///< IF EXISTS, or IF NOT EXISTS.
  PathIndexDefinition definition;
};

enum class TransactionControl { Begin, Commit, Rollback };

enum class Mode { Run, Explain, Profile };

struct Option {
  Name name;
  std::string value;
};

struct Statement {
  Mode mode = Mode::Run;
  std::vector<Option> options;
  std::variant<Query, CreateGraph, DropGraph, ShowGraphs, UseGraph, PathIndexStatement,
               TransactionControl>
      body;
};

}  // namespace wend::ast
