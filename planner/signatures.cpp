#include "planner/signatures.hpp"

#include <fmt/core.h>

#include <array>
#include <limits>

#include "core/strings.hpp"
#include "core/utility.hpp"
#include "planner/plan.hpp"

namespace wend {
namespace {

constexpr std::size_t kMany = std::numeric_limits<std::size_t>::max();
constexpr FunctionKind kAggregate = FunctionKind::Aggregate;
constexpr FunctionKind kVolatile = FunctionKind::Volatile;

constexpr FunctionKind kClock = FunctionKind::Clock;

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
    {"toBooleanOrNull", 1, 1}, {"toFloatOrNull", 1, 1}, {"toIntegerOrNull", 1, 1},
    {"toStringOrNull", 1, 1}, {"toBooleanList", 1, 1}, {"toFloatList", 1, 1},
    {"toIntegerList", 1, 1}, {"toStringList", 1, 1}, {"randomUUID", 0, 0, kVolatile},
    {"valueType", 1, 1},

    {"abs", 1, 1}, {"acos", 1, 1}, {"asin", 1, 1}, {"atan", 1, 1}, {"atan2", 2, 2}, {"ceil", 1, 1},
    {"cos", 1, 1}, {"cot", 1, 1}, {"degrees", 1, 1}, {"e", 0, 0}, {"exp", 1, 1}, {"floor", 1, 1},
    {"haversin", 1, 1}, {"isNaN", 1, 1}, {"log", 1, 1}, {"log10", 1, 1}, {"pi", 0, 0},
    {"radians", 1, 1}, {"rand", 0, 0, kVolatile}, {"round", 1, 3}, {"sign", 1, 1}, {"sin", 1, 1},
    {"sqrt", 1, 1}, {"tan", 1, 1},

    {"bTrim", 1, 2}, {"char_length", 1, 1}, {"character_length", 1, 1}, {"lower", 1, 1},
    {"upper", 1, 1}, {"left", 2, 2}, {"lTrim", 1, 2}, {"replace", 3, 3}, {"right", 2, 2}, {"rTrim", 1, 2},
    {"split", 2, 2}, {"substring", 2, 3}, {"toLower", 1, 1}, {"toUpper", 1, 1}, {"trim", 1, 1},

    {"distance", 2, 2}, {"point", 1, 1}, {"point.distance", 2, 2}, {"point.withinBBox", 3, 3},

    {"date", 0, 1, kClock}, {"date.realtime", 0, 1, kVolatile}, {"date.statement", 0, 1, kClock},
    {"date.transaction", 0, 1, kClock}, {"date.truncate", 2, 3},
    {"time", 0, 1, kClock}, {"time.realtime", 0, 1, kVolatile}, {"time.statement", 0, 1, kClock},
    {"time.transaction", 0, 1, kClock}, {"time.truncate", 2, 3},
    {"localtime", 0, 1, kClock}, {"localtime.realtime", 0, 1, kVolatile},
    {"localtime.statement", 0, 1, kClock}, {"localtime.transaction", 0, 1, kClock},
    {"localtime.truncate", 2, 3},
    {"datetime", 0, 1, kClock}, {"datetime.realtime", 0, 1, kVolatile},
    {"datetime.statement", 0, 1, kClock}, {"datetime.transaction", 0, 1, kClock},
    {"datetime.truncate", 2, 3}, {"datetime.fromEpoch", 2, 2}, {"datetime.fromEpochMillis", 1, 1},
    {"localdatetime", 0, 1, kClock}, {"localdatetime.realtime", 0, 1, kVolatile},
    {"localdatetime.statement", 0, 1, kClock}, {"localdatetime.transaction", 0, 1, kClock},
    {"localdatetime.truncate", 2, 3},
    {"duration", 1, 1}, {"duration.between", 2, 2}, {"duration.inDays", 2, 2},
    {"duration.inMonths", 2, 2}, {"duration.inSeconds", 2, 2}, {"timestamp", 0, 0, kClock},
});
// clang-format on

bool isOfKind(const Expr& expression, FunctionKind kind) {
  return expression.kind == ExprKind::Call && kFunctions.at(expression.function).kind == kind;
}

/// Whether it asks the time, and has not been told it: date(), date.statement(zone) and
/// date({timezone: zone}), but not date(text).
bool readsClock(const Expr& call) {
  if (!isOfKind(call, kClock) || !call.value.isNull()) return false;
  return call.operands.empty() || contains(call.name, '.') ||
         call.operands[0].names == std::vector<std::string>{"timezone"};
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
      isPattern ? "give it a pattern, as in shortestPath((a)-[*]->(b))" : suggest(name, names));
}

Expr callOf(std::string_view name, Expr argument) {
  Expr call = Expr::of(ExprKind::Call, {}, argument.position);
  call.operands.push_back(std::move(argument));
  call.name = name;
  call.function = findFunction(name);
  return call;
}

bool givesProperty(const Expr& expression) {
  const bool chooses = expression.kind == ExprKind::Case || expression.kind == ExprKind::CaseOf ||
                       isCallOf(expression, "coalesce");
  return expression.kind == ExprKind::Property ||
         (chooses && anyOf(expression.operands, givesProperty));
}

bool isCallOf(const Expr& expression, std::string_view name) {
  return expression.kind == ExprKind::Call && expression.name == name;
}

bool isAggregate(const Expr& expression) { return isOfKind(expression, kAggregate); }

bool isDeterministic(const Expr& expression) {
  return !anyPart(expression, [](const Expr& part) {
    return isOfKind(part, kVolatile) || readsClock(part) ||
           (part.plan && !part.plan->deterministic);
  });
}

Value ProcedureSignature::accept(std::size_t argument, Value value, Position position) const {
  if (value.isNull() || argument >= argumentTypes.size()) return value;
  const std::vector<ValueType>& types = argumentTypes[argument];
  if (types.empty() || contains(types, value.type())) return value;
  if (value.isNumber() && contains(types, ValueType::Float)) return value.as<double>();
  std::vector<std::string> wanted;
  wanted.reserve(types.size());
  for (const ValueType type : types) wanted.emplace_back(describe(type));
  throw Error(
      ErrorKind::Type,
      fmt::format("{}() takes {} here, not {}", name, alternatives(wanted), describe(value.type())),
      position);
}

std::span<const ProcedureSignature> procedureSignatures() {
  static const std::vector<ProcedureSignature> kProcedures = {
      {"wend.spanningTree",
       {"start", "type", "costProperty"},
       {"relationship", "cost"},
       {{ValueType::Node}, {ValueType::String}, {ValueType::String}}},
      {"db.awaitIndexes", {"seconds"}, {}, {{ValueType::Integer}}, 1},
      {"db.labels", {}, {"label"}},
      {"db.propertyKeys", {}, {"propertyKey"}},
      {"db.relationshipTypes", {}, {"relationshipType"}}};
  return kProcedures;
}

}  // namespace wend
