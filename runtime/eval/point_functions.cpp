// Functions of points.
#include <array>
#include <cmath>
#include <numbers>

#include "core/point.hpp"
#include "core/utility.hpp"
#include "runtime/eval/functions.hpp"
#include "runtime/eval/operations.hpp"

namespace wend {
namespace {

/// From a map, or from the properties of a node or a relationship. A null coordinate gives null.
Value point(const List& a) {
  const Map map = propertiesOf(a[0]).as<Map>();
  return anyOf(map, [](const auto& entry) { return entry.second.isNull(); }) ? Value()
                                                                             : pointOf(map);
}

/// On the Earth, in metres along a sphere of its equator's radius, as Neo4j has it.
Value distance(const List& a) {
  const auto& from = a[0].as<Point>();
  const auto& to = a[1].as<Point>();
  if (from.srid() != to.srid()) return {};
  const double rise = to.z.value_or(0) - from.z.value_or(0);
  if (!from.geographic) return std::hypot(std::hypot(to.x - from.x, to.y - from.y), rise);
  constexpr double kRadius = 6'378'140;
  constexpr double kDegree = std::numbers::pi / 180;
  const auto haversine = [&](double degrees) {
    return std::pow(std::sin(degrees * kDegree / 2), 2);
  };
  const double share = haversine(to.y - from.y) + std::cos(from.y * kDegree) *
                                                      std::cos(to.y * kDegree) *
                                                      haversine(to.x - from.x);
  const double angle = 2 * std::asin(std::sqrt(std::min(share, 1.0)));
  return std::hypot(angle * (kRadius + from.z.value_or(0) + rise / 2), rise);
}

/// A box whose west lies east of its east crosses the date line.
Value withinBox(const List& a) {
  const auto& at = a[0].as<Point>();
  const auto& low = a[1].as<Point>();
  const auto& high = a[2].as<Point>();
  if (at.srid() != low.srid() || at.srid() != high.srid()) return {};
  const bool across = at.geographic && low.x > high.x;
  return (across ? at.x >= low.x || at.x <= high.x : at.x >= low.x && at.x <= high.x) &&
         at.y >= low.y && at.y <= high.y && at.z >= low.z && at.z <= high.z;
}

constexpr auto kPointFunctions = std::to_array<Function>({
    {"distance", distance},
    {"point", point},
    {"point.distance", distance},
    {"point.withinBBox", withinBox},
});

}  // namespace

std::span<const Function> pointFunctions() { return kPointFunctions; }

}  // namespace wend
