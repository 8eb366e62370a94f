// Plans CALL, of procedures and of subqueries.
#include <fmt/format.h>

#include <set>

#include "core/strings.hpp"
#include "core/utility.hpp"
#include "planner/clauses.hpp"

namespace wend {
namespace {

const ProcedureSignature& findProcedure(const ast::Name& name,
                                        const std::vector<ProcedureSignature>& procedures) {
  std::vector<std::string> known;
  known.reserve(procedures.size());
  for (const ProcedureSignature& procedure : procedures) known.push_back(procedure.name);
  if (const auto found = findName(known, name.text)) return procedures[*found];
  const std::string nearest = suggest(name.text, known);
  throw Error(ErrorKind::Semantic, fmt::format("there is no procedure `{}`", name.text),
              name.position, nearest.empty() ? "use " + alternatives(known) : nearest);
}

std::vector<Expr> argumentsOf(const ast::Call& call, const ProcedureSignature& procedure,
                              bool alone) {
  const Position position = call.procedure.position;
  std::vector<Expr> arguments = call.arguments.value_or(std::vector<Expr>());
  const std::size_t most = procedure.arguments.size();
  if (arguments.size() <= most && arguments.size() + procedure.optionalArguments >= most) {
    return arguments;
  }
  if (!call.arguments && alone) {
    for (const std::string& name : procedure.arguments) {
      arguments.emplace_back(Expr::of(ExprKind::Parameter, {}, position)).name = name;
    }
    return arguments;
  }
  throw Error(ErrorKind::Semantic,
              fmt::format("{}() takes {}, not {}", procedure.name,
                          counted(std::ssize(procedure.arguments), "argument"), arguments.size()),
              position,
              procedure.arguments.empty() ? "" : "they are " + join(procedure.arguments, ", "));
}

/// Adds the outer variables that the leading WITH of a query, or of each of its parts, names.
void gatherImports(const ast::Query& query, const Scope& outer, std::vector<ast::Name>& imports) {
  const auto& first = query.clauses.front().body;
  if (const auto* all = std::get_if<ast::Union>(&first)) {
    for (const ast::Query& part : all->parts) gatherImports(part, outer, imports);
  }
  const auto* with = std::get_if<ast::Projection>(&first);
  if (with == nullptr || with->returns) return;
  std::set<std::string> named;
  for (const ast::ProjectionItem& item : with->items) {
    anyPart(item.expression, [&](const Expr& part) {
      if (part.kind == ExprKind::Variable && outer.contains(part.name)) named.insert(part.name);
      return false;
    });
  }
  if (with->star) {
    for (const auto& entry : outer) named.insert(entry.first);
  }
  for (const std::string& name : named) imports.push_back({name, with->position});
}

}  // namespace

std::vector<Variable> planCall(const ast::Call& call, bool last, Binder& binder, Pipeline& steps) {
  const ProcedureSignature& procedure =
      findProcedure(call.procedure, binder.environment().procedures);
  const Position position = call.procedure.position;
  if (call.yieldsAll && !last) {
    throw Error(ErrorKind::Syntax, "YIELD * can only end a query", position,
                "name the columns: " + join(procedure.columns, ", "));
  }
  CallProcedure step{
      position, procedure.name, {}, {}, std::make_shared<const ProcedureSignature>(procedure)};
  for (const Expr& argument : argumentsOf(call, procedure, last && steps.empty())) {
    const Expr& bound = step.arguments.emplace_back(binder.bind(argument));
    if (bound.kind == ExprKind::Literal)
      procedure.accept(step.arguments.size() - 1, bound.value, bound.position);
  }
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

Subplan planSubquery(const ast::Query& query, const std::vector<Expr>& arguments, bool constant,
                     Ending ending, Binder& binder, Scope& returned) {
  Subplan subplan;
  Scope inner;
  for (const Expr& argument : arguments) {
    const Symbol symbol = binder.symbol(argument.name, binder.kindOf(argument));
    inner[argument.name] = symbol;
    subplan.imports.push_back(symbol.variable);
  }
  Scope outerConstants = std::exchange(binder.constants(), constant ? inner : Scope());
  Scope outer = std::exchange(binder.scope(), std::move(inner));
  subplan.body = planClauses(query, binder, ending);
  for (const Variable& column : subplan.body.columns)
    returned[column.name] = binder.scope().at(column.name);
  binder.scope() = std::move(outer);
  binder.constants() = std::move(outerConstants);
  return subplan;
}

void planCallSubquery(const ast::Subquery& call, Position position, Binder& binder,
                      Pipeline& steps) {
  std::vector<ast::Name> imports = call.imports.value_or(std::vector<ast::Name>());
  if (!call.imports) gatherImports(call.query, binder.scope(), imports);
  if (call.importsAll) {
    for (const auto& entry : binder.scope()) imports.push_back({entry.first, position});
  }
  CallSubquery step{.optional = call.optional, .writes = ast::writes(call.query)};
  for (const ast::Name& name : imports)
    step.arguments.push_back(binder.bind(Expr::variable(name.text, 0, name.position)));
  Scope returned;
  step.subplan = planSubquery(call.query, step.arguments, call.imports.has_value(),
                              Ending::ReturnOrUpdate, binder, returned);
  binder.scope().merge(returned);
  if (!returned.empty()) {
    throw Error(
        ErrorKind::Semantic,
        fmt::format("the subquery returns `{}`, which is already defined", returned.begin()->first),
        position, "rename it with AS");
  }
  steps.push_back({std::move(step)});
}

}  // namespace wend
