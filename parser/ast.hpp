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

/// An expression that may be missing, and then takes little room. A script has patterns by the
/// hundred thousand.
using BoxedExpr = std::shared_ptr<const Expr>;

struct NodePattern {
  std::optional<Name> variable;
  std::vector<Name> labels;
  BoxedExpr properties;
  BoxedExpr where;
  /// What is more than a list of labels, as in (:A|!B). Its one variable stands for the node.
  BoxedExpr labelTest;
  bool bare = false;  ///< Written with no parentheses.
};

struct EdgePattern {
  Position position;
  Direction direction = Direction::Either;
  std::optional<Name> variable;
  std::vector<Name> types;
  std::optional<Hops> hops;
  BoxedExpr properties;
  BoxedExpr selector;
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
  /// With no parentheses, each argument is the parameter of its name.
  std::optional<std::vector<Expr>> arguments;
  std::vector<YieldItem> yields;
  bool yieldsAll = false;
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

struct Clause;

struct Query {
  std::optional<Name> graph;
  std::vector<Clause> clauses;
  /// Whether a pattern or a call stands anywhere in it. Set for a whole statement only.
  bool usesGraph = false;
};

/// The only clause of its query.
struct Union {
  std::vector<Query> parts;
  bool all = false;
};

/// CALL { ... }
struct Subquery {
  Query query;
  bool optional = false;
  /// The variables in parentheses. With none of those, a leading WITH names what comes in.
  std::optional<std::vector<Name>> imports;
  bool importsAll = false;
};

struct LoadCsv {
  Expr location;
  Name variable;
  bool withHeaders = false;
  std::optional<char> delimiter;
};

struct Create {
  std::vector<Pattern> patterns;
};

/// One item of SET or REMOVE. To remove a property is to set it to null.
struct SetItem {
  enum class Kind { Property, AllProperties, SomeProperties, AddLabels, RemoveLabels };
  Kind kind = Kind::Property;
  Expr target;
  Expr key;  ///< For one property.
  Expr value;
  std::vector<std::string> labels;
};

struct Set {
  std::vector<SetItem> items;
};

struct Merge {
  Pattern pattern;
  Set onCreate;
  Set onMatch;
};

struct Delete {
  std::vector<Expr> targets;
  bool detach = false;
};

struct Foreach {
  Name variable;
  Expr list;
  std::vector<Clause> clauses;
};

struct Clause {
  Position position;
  std::variant<Match, Unwind, Call, Projection, Union, Subquery, LoadCsv, Create, Merge, Set,
               Delete, Foreach>
      body;

  template <class... T>
  bool is() const {
    return (std::holds_alternative<T>(body) || ...);
  }
  bool updates() const { return is<Create, Merge, Set, Delete, Foreach>(); }
};

/// Whether any clause passes the test, or any clause inside one. Expressions are not searched.
bool anyClause(const std::vector<Clause>& clauses, bool (*test)(const Clause&));
bool writes(const Query& query);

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
  std::optional<Name> kind;  ///< The words after USING, with a space between them.
  std::optional<Expr> size;  ///< The threshold or the count, as a literal.
  std::string text;          ///< The statement itself, which is what a database stores.
};

struct PathIndexStatement {
  enum class Verb { Show, Create, Refresh, Drop };

  Verb verb = Verb::Show;
  std::optional<Name> graph;
  Name name;
  bool lenient = false;  ///< IF EXISTS, or IF NOT EXISTS.
  bool full = false;     ///< REFRESH builds the index anew, even if it seems to be fresh.
  PathIndexDefinition definition;
};

/// On an index of properties, or on the constraint that they are unique.
struct IndexStatement {
  enum class Verb { Show, Create, Drop };
  Verb verb = Verb::Show;
  bool constraint = false;
  std::optional<Name> graph;
  std::optional<Name> name;
  bool lenient = false;  ///< IF EXISTS, or IF NOT EXISTS.
  bool onEdges = false;
  Name label;
  std::vector<Name> properties;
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
               IndexStatement, TransactionControl>
      body;
};

}  // namespace wend::ast
