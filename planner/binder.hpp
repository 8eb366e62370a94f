// Gives names their meaning: variables get slots, parameters their values, calls their functions.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "planner/plan.hpp"

namespace wend {

/// What is known of a variable's value before the query runs.
enum class VariableKind { Unknown, Node, Edge, EdgeList, NodeList, Path, Other };

struct Symbol {
  Variable variable;
  VariableKind kind = VariableKind::Unknown;
};

/// The variables that can be named at some point of a query.
using Scope = std::map<std::string, Symbol>;

class Binder {
 public:
  /// Sees each part of an expression before it is bound, and may give what stands for it.
  using Replacer = std::function<std::optional<Expr>(const Expr&)>;

  /// Slots and notices are recorded in `plan`.
  Binder(const Graph& graph, const Map& parameters, Plan& plan)
      : graph_(graph), parameters_(parameters), plan_(plan) {}

  const Graph& graph() const { return graph_; }
  Scope& scope() { return scope_; }
  const Symbol* find(const std::string& name) const;

  /// A new slot that no name in the query refers to. `name` is for plans alone.
  Variable hidden(std::string name = {});
  /// A new variable. Throws if the name is taken.
  Variable declare(const ast::Name& name, VariableKind kind);

  /// Refuses aggregates, unless `replacer` takes them away.
  Expr bind(const Expr& expression, const Replacer& replacer = {});
  /// The same, for an expression that must be a boolean.
  Expr bindCondition(const Expr& expression, const Replacer& replacer = {});
  VariableKind kindOf(const Expr& bound) const;

  void notice(Notice notice);
  /// Gives a notice if nothing in the graph has the label, the type or the property.
  void checkLabel(const ast::Name& label, bool onEdges);
  void checkProperty(const ast::Name& property, VariableKind owner);

 private:
  Expr bindVariable(const Expr& expression) const;
  Expr bindParameter(const Expr& expression) const;
  Expr bindIteration(const Expr& expression, const Replacer& replacer);
  void checkOperands(Expr& bound);
  std::vector<const ElementTable*> tables(bool edges) const;

  const Graph& graph_;
  const Map& parameters_;
  Plan& plan_;
  Scope scope_;
  std::map<Slot, VariableKind> kinds_;
};

/// Fills in a call's function, and checks its arguments' number.
void resolveCall(Expr& call);

/// "no node has the label `x`", with the nearest of the known labels as its hint.
Notice unknownLabel(const ast::Name& label, bool onEdges, std::span<const std::string> known);

}  // namespace wend
