#include "planner/planner.hpp"

#include <fmt/core.h>

#include "core/limits.hpp"
#include "core/strings.hpp"
#include "core/utility.hpp"
#include "planner/clauses.hpp"
#include "planner/rules/rules.hpp"
#include "planner/signatures.hpp"

namespace wend {
namespace {

const ProcedureSignature& findProcedure(const ast::Name& name) {
  std::vector<std::string> known;
  for (const ProcedureSignature& procedure : procedureSignatures()) known.push_back(procedure.name);
  if (const auto found = findName(known, name.text)) return procedureSignatures()[*found];
  const std::string nearest = suggest(name.text, known);
  throw Error(ErrorKind::Semantic, fmt::format("there is no procedure `{}`", name.text),
              name.position, nearest.empty() ? "use " + alternatives(known) : nearest);
}

/// Gives the yielded variables. A call that ends the query may leave out YIELD, and yields all.
std::vector<Variable> planCall(const ast::Call& call, bool last, Binder& binder, Pipeline& steps) {
  const ProcedureSignature& procedure = findProcedure(call.procedure);
  const Position position = call.procedure.position;
  if (call.arguments.size() != procedure.arguments.size()) {
    throw Error(
        ErrorKind::Semantic,
        fmt::format("{}() takes {}, not {}", procedure.name,
                    counted(std::ssize(procedure.arguments), "argument"), call.arguments.size()),
        position, "they are " + join(procedure.arguments, ", "));
  }
  CallProcedure step{position, procedure.name};
  for (const Expr& argument : call.arguments) step.arguments.push_back(binder.bind(argument));
  step.yields.resize(procedure.columns.size());

  std::vector<ast::YieldItem> yields = call.yields;
  if (yields.empty() && last) {
    for (const std::string& column : procedure.columns) {
      yields.push_back({{column, position}, {column, position}});
    }
  }
  std::vector<Variable> yielded;
  for (const ast::YieldItem& item : yields) {
    const auto column = findName(procedure.columns, item.column.text);
    if (!column) {
      throw Error(ErrorKind::Semantic,
                  fmt::format("{}() yields no `{}`", procedure.name, item.column.text),
                  item.column.position, "use " + alternatives(procedure.columns));
    }
    yielded.push_back(binder.declare(item.variable, VariableKind::Unknown));
    step.yields[*column].push_back(yielded.back());
  }
  steps.push_back({std::move(step)});
  if (call.where) steps.push_back({Filter{binder.bindCondition(*call.where)}});
  return yielded;
}

std::size_t countSteps(const Pipeline& steps) {
  std::size_t count = steps.size();
  for (const Step& step : steps) {
    if (const auto* optional = step.as<Optional>()) count += countSteps(optional->inner);
  }
  return count;
}

}  // namespace

Plan planQuery(const ast::Query& query, const Graph& graph, const Map& parameters,
               const Options& options) {
  Plan plan;
  Binder binder(graph, parameters, plan);
  bool returned = false;
  for (const ast::Clause& clause : query.clauses) {
    if (returned) {
      throw Error(ErrorKind::Syntax, "nothing may follow RETURN", clause.position,
                  "end the statement with a semicolon, or write WITH in place of RETURN");
    }
    const bool last = &clause == &query.clauses.back();
    std::visit(Overloaded{
                   [&](const ast::Match& match) { planMatch(match, binder, plan.steps); },
                   [&](const ast::Unwind& unwind) {
                     Expr list = binder.bind(unwind.list);
                     const Variable item = binder.declare(unwind.variable, VariableKind::Unknown);
                     plan.steps.push_back({Unwind{std::move(list), item}});
                   },
                   [&](const ast::Call& call) {
                     plan.columns = planCall(call, last, binder, plan.steps);
                     returned = last;
                   },
                   [&](const ast::Projection& projection) {
                     plan.columns = planProjection(projection, binder, plan.steps);
                     returned = projection.returns;
                   },
               },
               clause.body);
    if (countSteps(plan.steps) > limits::kPlanSteps) {
      throw Error(ErrorKind::Limit,
                  fmt::format("the query needs more than {} operators", limits::kPlanSteps),
                  clause.position);
    }
  }
  if (!returned) {
    throw Error(ErrorKind::Syntax, "the query does not end with RETURN",
                query.clauses.back().position, "say what it should give, as in RETURN *");
  }
  rewrite(plan, options.rewrites);
  return plan;
}

}  // namespace wend
