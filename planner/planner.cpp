#include "planner/planner.hpp"

#include <fmt/format.h>

#include "core/strings.hpp"
#include "core/utility.hpp"
#include "planner/clauses.hpp"
#include "planner/rules/rules.hpp"

namespace wend {
namespace {

std::vector<std::string> namesOf(const std::vector<Variable>& columns) {
  std::vector<std::string> names;
  names.reserve(columns.size());
  for (const Variable& column : columns) names.push_back(column.name);
  return names;
}

/// Puts a branch's columns in the order of the first one's.
void alignColumns(Branch& branch, const Branch& first, Position position) {
  const std::vector<std::string> own = namesOf(branch.columns);
  const std::vector<std::string> wanted = namesOf(first.columns);
  std::map<std::string, Variable> byName;
  for (const Variable& column : branch.columns) byName[column.name] = column;
  const auto has = [&](const std::string& name) { return byName.contains(name); };
  if (own.size() != wanted.size() || !allOf(wanted, has)) {
    throw Error(ErrorKind::Semantic,
                fmt::format("the parts of a UNION must return the same columns, not ({}) and ({})",
                            shortened(join(wanted, ", ")), shortened(join(own, ", "))),
                position, "rename them with AS");
  }
  for (std::size_t i = 0; i < wanted.size(); ++i) branch.columns[i] = byName[wanted[i]];
}

std::vector<Variable> planUnion(const ast::Union& clause, Ending ending, Binder& binder,
                                Pipeline& steps) {
  Union all;
  const Scope input = binder.scope();
  for (const ast::Query& part : clause.parts) {
    // Only a leading WITH brings in what is no constant.
    binder.scope() = part.clauses.front().is<ast::Projection>() ? input : binder.constants();
    Branch& branch = all.branches.emplace_back(planClauses(part, binder, ending));
    if (all.branches.size() > 1)
      alignColumns(branch, all.branches.front(), part.clauses.back().position);
  }
  binder.scope().clear();
  for (const Variable& column : all.branches.front().columns) {
    all.columns.push_back(binder.declare({column.name}, VariableKind::Unknown));
  }
  std::vector<Variable> columns = all.columns;
  steps.push_back({std::move(all)});
  if (!clause.all && !columns.empty()) steps.push_back({Distinct{columns}});
  return columns;
}

/// Gives the columns, if the clause ends its query.
std::optional<std::vector<Variable>> planClause(const ast::Clause& clause, bool last, Ending ending,
                                                Binder& binder, Pipeline& steps) {
  const auto& body = clause.body;
  if (const auto* all = std::get_if<ast::Union>(&body))
    return planUnion(*all, ending, binder, steps);
  if (const auto* match = std::get_if<ast::Match>(&body)) {
    planMatch(*match, binder, steps);
  } else if (const auto* unwind = std::get_if<ast::Unwind>(&body)) {
    Expr list = binder.bind(unwind->list);
    steps.push_back(
        {Unwind{std::move(list), binder.declare(unwind->variable, VariableKind::Unknown)}});
  } else if (const auto* load = std::get_if<ast::LoadCsv>(&body)) {
    Expr location = binder.bind(load->location);
    const Variable record =
        binder.declare(load->variable, load->withHeaders ? VariableKind::Map : VariableKind::List);
    steps.push_back({LoadCsv{std::move(location), record, load->withHeaders, load->delimiter}});
  } else if (const auto* call = std::get_if<ast::Call>(&body)) {
    std::vector<Variable> yielded = planCall(*call, last, binder, steps);
    if (last) return yielded;
  } else if (const auto* projection = std::get_if<ast::Projection>(&body)) {
    std::vector<Variable> columns = planProjection(*projection, binder, steps);
    if (projection->returns) return columns;
  } else if (const auto* subquery = std::get_if<ast::Subquery>(&body)) {
    planCallSubquery(*subquery, clause.position, binder, steps);
    if (last && steps.back().as<CallSubquery>()->subplan.body.columns.empty())
      return std::vector<Variable>();
  } else {
    if (steps.empty() || !steps.back().is<Update>()) steps.push_back({Update()});
    steps.back().as<Update>()->mutations.push_back(planMutation(clause, binder));
    if (last) return std::vector<Variable>();
  }
  return std::nullopt;
}

}  // namespace

Branch planClauses(const ast::Query& query, Binder& binder, Ending ending) {
  Branch branch;
  std::optional<std::vector<Variable>> columns;
  for (const ast::Clause& clause : query.clauses) {
    if (columns) {
      throw Error(ErrorKind::Syntax, "nothing may follow RETURN", clause.position,
                  "end the statement with a semicolon, or write WITH in place of RETURN");
    }
    binder.environment().interrupt.check();
    const std::size_t before = branch.steps.size();
    columns = planClause(clause, &clause == &query.clauses.back(), ending, binder, branch.steps);
    binder.countSteps(branch.steps.size() - before, clause.position);
  }
  if (!columns && ending != Ending::Any) {
    throw Error(ErrorKind::Syntax, "the query does not end with RETURN",
                query.clauses.back().position, "say what it should give, as in RETURN *");
  }
  if (columns) branch.columns = std::move(*columns);
  suggestCheapest(branch.steps, binder.plan().notices);
  rewrite(branch, binder.graph(), binder.environment().rewrites);
  return branch;
}

Plan planQuery(const ast::Query& query, const Graph& graph, const Map& parameters,
               const Environment& environment) {
  Plan plan;
  Binder binder(graph, parameters, plan, &environment);
  Branch branch = planClauses(query, binder, Ending::ReturnOrUpdate);
  plan.steps = std::move(branch.steps);
  plan.columns = std::move(branch.columns);
  if (environment.rewrites) streamCreations(plan);
  return plan;
}

}  // namespace wend
