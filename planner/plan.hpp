// The logical plan: a pipeline of steps, each of which turns a stream of rows into another.
// A row has a slot for every variable of the statement, and each slot is written by one step.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "parser/ast.hpp"
#include "planner/graph.hpp"

namespace wend {

struct ProcedureSignature;
struct Step;
using Pipeline = std::vector<Step>;

struct Variable {
  std::string name;
  Slot slot = 0;

  Expr expression(Position position = {}) const { return Expr::variable(name, slot, position); }
};

struct Assignment {
  Variable variable;
  Expr value;
};

/// Finds nodes by a value that each input row gives.
struct Seek {
  std::optional<std::string> property;  ///< Nothing for id().
  Expr value;
  bool anyOfList = false;
};

/// Pairs each row with every node that meets the conditions.
struct NodeScan {
  Variable node;
  /// They read no variable but `node`, so the database can test them.
  std::vector<Expr> conditions;
  std::optional<Seek> seek;
};

/// Which edges a pattern may take.
struct EdgeChoice {
  Direction direction = Direction::Out;
  std::vector<std::string> types;
  /// One edge, as the selector and the cost see it.
  Variable edge;
  /// All must be true.
  std::vector<Expr> selectors;
};

/// Pairs each row with every edge of a node, or with `hops` every trail from it.
struct Expand {
  Variable from;
  Variable to;
  /// The edge, or with `hops` the list of them.
  Variable edges;
  EdgeChoice choice;
  std::optional<Hops> hops;
  /// The pattern was written from `to` to `from`, so the list runs that way.
  bool backwards = false;
  /// Edges and lists of edges that this MATCH has taken already, and may not take again.
  std::vector<Slot> taken;
};

/// The path search.
struct CheapestPaths {
  Position position;
  Variable from;
  Variable to;
  /// An open end is bound by the search itself. Once planning is done, at most one is open.
  bool fromOpen = false;
  bool toOpen = false;
  EdgeChoice choice;
  Expr cost;
  /// Paths for each pair; nothing for all that tie.
  std::optional<std::int64_t> count = 1;
  Hops hops{0, std::nullopt};
  std::optional<Expr> bans;
  /// Paths that fail any of these do not count, and the search goes on to dearer ones.
  std::vector<Expr> requirements;

  /// Upper bounds on the total. They only save work: the filters that they came from remain.
  std::vector<Expr> totalBounds;
  /// Whether a later Sort keeps only the rows of least total, and says how dear its last one is.
  bool nearestOnly = false;

  Variable total;
  /// Both are left out if nothing reads them, and then no path is built.
  std::optional<Variable> edges;
  std::optional<Variable> path;
  /// If false, `edges` is left out, and the path is built with its nodes alone.
  bool readsEdges = true;
  /// If such a path's nodes are asked only for their ids and for some properties, those properties.
  std::optional<std::vector<std::string>> nodeProperties;
};

struct BuildPath {
  Variable path;
  Slot firstNode = 0;
  std::vector<Slot> edges;  ///< Each holds an edge or a list of edges.
};

struct Filter {
  Expr condition;
  /// The condition is a selector, whose being null may earn a notice.
  bool isSelector = false;
};

/// Every edge of some types, walked one way, between nodes of some labels.
struct EdgePattern {
  Slot near = 0;
  Slot far = 0;
  EdgeChoice choice;
  std::vector<Expr> labelTests;
};

struct Project {
  std::vector<Assignment> items;
  /// What all earlier steps match, if the items are its properties and nothing else of it is read.
  std::optional<EdgePattern> pattern;
};

struct Unwind {
  Expr list;
  Variable item;
};

struct Aggregate {
  std::vector<Assignment> keys;
  std::vector<Assignment> aggregates;
  /// A copy of all earlier steps, if they are a pattern that the database may match and group
  /// alone.
  Pipeline pattern;
};

struct Distinct {
  std::vector<Variable> keys;
};

struct Sort {
  std::vector<ast::SortItem> keys;
  /// Only the first rows matter, as many as these add up to.
  std::vector<Expr> keep;
};

struct Skip {
  Expr count;
};

struct Limit {
  Expr count;
  bool drains = false;  ///< An earlier step writes.
};

/// Runs `inner` on each row, and passes on unchanged a row for which it finds nothing.
struct Optional {
  Pipeline inner;
  /// Tells which input row an output row came from.
  Slot origin = 0;
};

struct CallProcedure {
  Position position;
  std::string name;
  std::vector<Expr> arguments;
  /// For each of the procedure's columns, the variables that take it.
  std::vector<std::vector<Variable>> yields;
  std::shared_ptr<const ProcedureSignature> signature;
};

struct LoadCsv {
  Expr location;
  Variable record;
  bool withHeaders = false;
  std::optional<char> delimiter;
};

/// The steps of a query, and where its rows hold what it returns.
struct Branch {
  Pipeline steps;
  std::vector<Variable> columns;
};

/// Gives the rows of one branch after another.
struct Union {
  std::vector<Branch> branches;
  std::vector<Variable> columns;
};

/// A query inside another. It starts from one row, which holds its imports and nothing else.
struct Subplan {
  std::vector<Variable> imports;
  Branch body;
  bool deterministic = true;
  /// For one in an expression, set by whoever runs the statement. Takes the imports' values.
  std::function<Value(const List&)> evaluate;
  ExprKind kind = ExprKind::Exists;
};

/// Joins each row with the subquery's rows. If that returns nothing, the row passes on once.
struct CallSubquery {
  std::vector<Expr> arguments;  ///< The imports' values.
  Subplan subplan;
  bool optional = false;
  bool writes = false;
};

struct NewElement {
  Position position;
  Variable variable;
  std::vector<std::string> labels;  ///< For an edge, the one type.
  Expr properties;
  /// An edge's source and destination. Empty for a node.
  std::vector<Variable> ends;
};

struct Create {
  std::vector<NewElement> elements;
  std::vector<BuildPath> paths;
};

struct Merge {
  Pipeline match;
  Create create;
  ast::Set onCreate;
  ast::Set onMatch;
  /// If it creates one element and changes no other, then rows that agree on these find the same
  /// elements, and all rows can be matched at once: a map of properties, and any ends.
  std::vector<Expr> identity;
  bool eitherWay = false;  ///< Whether the ends may be swapped.
  Slot origin = 0;         ///< As for Optional.
};

struct Mutation;

struct Foreach {
  Expr list;
  Variable item;
  std::vector<Mutation> body;
};

struct Mutation {
  std::variant<Create, Merge, ast::Set, ast::Delete, Foreach> action;
};

/// A run of clauses that write. It takes all its rows before it changes anything, and makes all its
/// changes before it gives a row, so that no clause sees the work of a later one.
struct Update {
  std::vector<Mutation> mutations;
  /// No step could tell if it worked on a part of the rows at a time.
  bool streams = false;
};

struct Step {
  std::variant<NodeScan, Expand, CheapestPaths, BuildPath, Filter, Project, Unwind, Aggregate,
               Distinct, Sort, Skip, Limit, Optional, CallProcedure, LoadCsv, Union, CallSubquery,
               Update>
      action;

  template <class T>
  T* as() {
    return std::get_if<T>(&action);
  }
  template <class T>
  const T* as() const {
    return std::get_if<T>(&action);
  }
  template <class... T>
  bool is() const {
    return (std::holds_alternative<T>(action) || ...);
  }
};

/// A label or type that only the rows of a DYNAMIC LABEL column can confirm.
struct UnconfirmedLabel {
  ast::Name name;
  bool onEdges = false;
};

struct Plan {
  Pipeline steps;
  std::vector<Variable> columns;
  std::size_t slots = 0;
  std::vector<Notice> notices;
  std::vector<UnconfirmedLabel> unconfirmedLabels;
  /// Those in its expressions.
  std::vector<std::shared_ptr<Subplan>> subplans;
};

}  // namespace wend
