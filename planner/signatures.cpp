#include "planner/signatures.hpp"

#include <fmt/core.h>

#include <array>
#include <limits>

#include "core/strings.hpp"

namespace wend {
namespace {

constexpr std::size_t kMany = std::numeric_limits<std::size_t>::max();
constexpr FunctionKind kAggregate = FunctionKind::Aggregate;
constexpr FunctionKind kVolatile = FunctionKind::Volatile;

// clang-format off
constexpr auto kFunctions = std::to_array<FunctionSignature>({
    {"avg", 1, 1, kAggregate}, {"collect", 1, 1, kAggregate}, {"count", 0, 1, kAggregate},
    {"max", 1, 1, kAggregate}, {"min", 1, 1, kAggregate}, {"percentileCont", 2, 2, kAggregate},
    {"percentileDisc", 2, 2, kAggregate}, {"stDev", 1, 1, kAggregate},
    {"stDevP", 1, 1, kAggregate}, {"sum", 1, 1, kAggregate},

    {"elementId", 1, 1}, {"endNode", 1, 1}, {"id", 1, 1}, {"keys", 1, 1}, {"labels", 1, 1},
    {"length", 1, 1}, {"nodes", 1, 1}, {"properties", 1, 1}, {"relationships", 1, 1},
    {"startNode", 1, 1}, {"type", 1, 1},

    {"coalesce", 1, kMany}, {"exists", 1, 1}, {"head", 1, 1}, {"isEmpty", 1, 1}, {"last", 1, 1},
    {"nullIf", 2, 2}, {"range", 2, 3}, {"reverse", 1, 1}, {"size", 1, 1}, {"tail", 1, 1},
    {"toBoolean", 1, 1}, {"toFloat", 1, 1}, {"toInteger", 1, 1}, {"toString", 1, 1},

    {"abs", 1, 1}, {"acos", 1, 1}, {"asin", 1, 1}, {"atan", 1, 1}, {"atan2", 2, 2}, {"ceil", 1, 1},
    {"cos", 1, 1}, {"cot", 1, 1}, {"degrees", 1, 1}, {"e", 0, 0}, {"exp", 1, 1}, {"floor", 1, 1},
    {"haversin", 1, 1}, {"isNaN", 1, 1}, {"log", 1, 1}, {"log10", 1, 1}, {"pi", 0, 0},
    {"radians", 1, 1}, {"rand", 0, 0, kVolatile}, {"round", 1, 2}, {"sign", 1, 1}, {"sin", 1, 1},
    {"sqrt", 1, 1}, {"tan", 1, 1},

    {"left", 2, 2}, {"lTrim", 1, 1}, {"replace", 3, 3}, {"right", 2, 2}, {"rTrim", 1, 1},
    {"split", 2, 2}, {"substring", 2, 3}, {"toLower", 1, 1}, {"toUpper", 1, 1}, {"trim", 1, 1},
});
// clang-format on

bool isOfKind(const Expr& expression, FunctionKind kind) {
  return expression.kind == ExprKind::Call && kFunctions.at(expression.function).kind == kind;
}

}  // namespace

std::span<const FunctionSignature> functionSignatures() { return kFunctions; }

std::size_t findFunction(std::string_view name, Position position) {
  for (std::size_t i = 0; i < kFunctions.size(); ++i) {
    if (equalsIgnoringCase(kFunctions[i].name, name)) return i;
  }
  std::vector<std::string> names;
  names.reserve(kFunctions.size());
  for (const FunctionSignature& function : kFunctions) names.emplace_back(function.name);
  const bool isPattern =
      findName(std::vector<std::string>{"shortestPath", "allShortestPaths"}, name).has_value();
  throw Error(
      ErrorKind::Semantic, fmt::format("there is no function `{}`", name), position,
      isPattern ? "write it as a pattern: MATCH p = shortestPath(...)" : suggest(name, names));
}

Expr callOf(std::string_view name, Expr argument) {
  Expr call = Expr::of(ExprKind::Call, {}, argument.position);
  call.operands.push_back(std::move(argument));
  call.name = name;
  call.function = findFunction(name);
  return call;
}

bool isCallOf(const Expr& expression, std::string_view name) {
  return expression.kind == ExprKind::Call && expression.name == name;
}

bool isAggregate(const Expr& expression) { return isOfKind(expression, kAggregate); }

bool isDeterministic(const Expr& expression) {
  return !anyPart(expression, [](const Expr& part) { return isOfKind(part, kVolatile); });
}

std::span<const ProcedureSignature> procedureSignatures() {
  static const std::vector<ProcedureSignature> kProcedures = {
      {"wend.spanningTree", {"start", "type", "costProperty"}, {"relationship", "cost"}}};
  return kProcedures;
}

}  // namespace wend
