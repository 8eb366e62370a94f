// Gives names their meaning: variables get slots, parameters their values, calls their functions.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "planner/kinds.hpp"
#include "planner/planner.hpp"

namespace wend {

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

  /// Slots and notices are recorded in `plan`. With no environment, expressions are bound for more
  /// than one statement, and may hold no subquery.
  Binder(const Graph& graph, const Map& parameters, Plan& plan,
         const Environment* environment = nullptr)
      : graph_(graph), parameters_(parameters), plan_(plan), environment_(environment) {}

  const Graph& graph() const { return graph_; }
  const Environment& environment() const { return *environment_; }
  Plan& plan() { return plan_; }
  Scope& scope() { return scope_; }
  /// What a subquery took from outside, which no WITH can drop.
  Scope& constants() { return constants_; }
  const Symbol* find(const std::string& name) const;

  /// Slots are handed out in rising order, so every variable that exists has one below this.
  Slot nextSlot() const { return plan_.slots; }
  /// A new slot that no name in the query refers to. `name` is for plans alone.
  Variable hidden(std::string name = {});
  /// A new variable. Throws if the name is taken.
  Variable declare(const ast::Name& name, VariableKind kind);

  /// The same, without putting it in the scope.
  Symbol symbol(const std::string& name, VariableKind kind);

  /// Counts operators that will run inside one another, and throws Error past the limit.
  void countSteps(std::size_t steps, Position position);

  /// Refuses aggregates, unless `replacer` takes them away.
  Expr bind(const Expr& expression, const Replacer& replacer = {});
  /// The same, for an expression that must be a boolean.
  Expr bindCondition(const Expr& expression, const Replacer& replacer = {});
  VariableKind kindOf(const Expr& bound) const { return kinds_.of(bound); }

  void notice(Notice notice);
  /// Gives a notice if nothing in the graph has the label, the type or the property.
  void checkLabel(const ast::Name& label, bool onEdges);
  void checkProperty(const ast::Name& property, VariableKind owner);

 private:
  Expr bindVariable(const Expr& expression) const;
  Expr bindParameter(const Expr& expression) const;
  Expr bindIteration(const Expr& expression, const Replacer& replacer);
  Expr bindSubquery(const Expr& expression, const Replacer& replacer);
  Expr bindAny(const Expr& expression, const Replacer& replacer);
  void finishCall(Expr& call);
  void checkNames(const Expr& bound);

  const Graph& graph_;
  const Map& parameters_;
  Plan& plan_;
  const Environment* environment_;
  Scope scope_;
  Scope constants_;
  Kinds kinds_;
  std::size_t steps_ = 0;
  std::size_t volatileCalls_ = 0;
};

/// isAggregate(), for an expression that is not bound yet.
bool callsAggregate(const Expr& unbound);

/// Fills in a call's function, and checks its arguments' number.
void resolveCall(Expr& call);

/// The parts of a AND b AND c, each of which becomes a filter that rules can move. Those past
/// limits::kSeparateConditions stay together as the last, so that any number of them fits a plan.
std::vector<Expr> separateConditions(const Expr& condition);

/// "no node has the label `x`", with the nearest of the known labels as its hint.
Notice unknownLabel(const ast::Name& label, bool onEdges, std::span<const std::string> known);

}  // namespace wend
