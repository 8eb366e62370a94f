// Functions of numbers.
#include <fmt/core.h>

#include <array>
#include <cmath>
#include <numbers>
#include <random>

#include "core/strings.hpp"
#include "runtime/eval/functions.hpp"
#include "runtime/eval/operations.hpp"

namespace wend {
namespace {

template <double (*apply)(double)>
Value ofFloat(const List& a) {
  return apply(a[0].as<double>());
}

double cotangent(double x) { return 1 / std::tan(x); }
double degrees(double x) { return x * 180 / std::numbers::pi; }
double radians(double x) { return x * std::numbers::pi / 180; }
double haversine(double x) { return (1 - std::cos(x)) / 2; }

Value random(const List& /*arguments*/) {
  thread_local std::mt19937_64 engine{std::random_device()()};
  return std::uniform_real_distribution<double>()(engine);
}

/// To a whole number, by one of the rounding modes of Java, which Neo4j has made Cypher's.
double roundBy(const std::string& mode, double x) {
  const double away = std::copysign(std::ceil(std::abs(x)), x);
  const bool half = std::abs(x - std::trunc(x)) == 0.5;
  if (mode == "UP") return away;
  if (mode == "DOWN") return std::trunc(x);
  if (mode == "CEILING") return std::ceil(x);
  if (mode == "FLOOR") return std::floor(x);
  if (mode == "HALF_UP") return std::round(x);
  if (mode == "HALF_DOWN") return half ? std::trunc(x) : std::round(x);
  if (mode == "HALF_EVEN") return half ? 2 * std::round(x / 2) : std::round(x);
  throw Error(ErrorKind::Argument, "there is no such rounding mode", {},
              "use UP, DOWN, CEILING, FLOOR, HALF_UP, HALF_DOWN or HALF_EVEN");
}

/// Halves go up, and away from zero when a number of digits is given.
Value round(const List& a) {
  const auto x = a[0].as<double>();
  if (a.size() == 1) return x - std::floor(x) >= 0.5 ? std::ceil(x) : std::floor(x);
  const double scale = std::pow(10, a[1].as<int>());
  if (scale == 0) return 0.0;
  if (!std::isfinite(x * scale)) return x;
  // The digits that count are those of the number as it prints: 1.1 times 100 is not above 110.
  const std::string text = fmt::format("{}", x);
  const std::size_t mark = std::min(text.find('e'), text.size());
  const std::int64_t exponent = mark < text.size() ? std::stoi(text.substr(mark + 1)) : 0;
  const auto shifted =
      parseFloat(fmt::format("{}e{}", text.substr(0, mark), exponent + a[1].as<int>()));
  return roundBy(a.size() > 2 ? a[2].as<std::string>() : "HALF_UP", shifted.value_or(x * scale)) /
         scale;
}

Value sign(const List& a) {
  const auto x = a[0].as<double>();
  return static_cast<int>(x > 0) - static_cast<int>(x < 0);
}

constexpr auto kMathFunctions = std::to_array<Function>({
    {"abs", [](const List& a) { return std::signbit(a[0].as<double>()) ? negate(a[0]) : a[0]; }},
    {"acos", ofFloat<std::acos>},
    {"asin", ofFloat<std::asin>},
    {"atan", ofFloat<std::atan>},
    {"atan2",
     [](const List& a) -> Value { return std::atan2(a[0].as<double>(), a[1].as<double>()); }},
    {"ceil", ofFloat<std::ceil>},
    {"cos", ofFloat<std::cos>},
    {"cot", ofFloat<cotangent>},
    {"degrees", ofFloat<degrees>},
    {"e", [](const List& /*arguments*/) -> Value { return std::numbers::e; }},
    {"exp", ofFloat<std::exp>},
    {"floor", ofFloat<std::floor>},
    {"haversin", ofFloat<haversine>},
    {"isNaN", [](const List& a) -> Value { return std::isnan(a[0].as<double>()); }},
    {"log", ofFloat<std::log>},
    {"log10", ofFloat<std::log10>},
    {"pi", [](const List& /*arguments*/) -> Value { return std::numbers::pi; }},
    {"radians", ofFloat<radians>},
    {"rand", random},
    {"round", round},
    {"sign", sign},
    {"sin", ofFloat<std::sin>},
    {"sqrt", ofFloat<std::sqrt>},
    {"tan", ofFloat<std::tan>},
});

}  // namespace

std::span<const Function> mathFunctions() { return kMathFunctions; }

}  // namespace wend
