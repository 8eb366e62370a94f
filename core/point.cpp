#include "core/point.hpp"

#include <cmath>

#include "core/strings.hpp"
#include "wend/error.hpp"

namespace wend {
namespace {

[[noreturn]] void refuse(const std::string& message) { throw Error(ErrorKind::Argument, message); }

std::optional<double> coordinate(const Map& map, const char* name, const char* geographicName) {
  auto found = map.find(name);
  if (found == map.end()) found = map.find(geographicName);
  if (found == map.end()) return std::nullopt;
  if (!std::isfinite(found->second.as<double>())) refuse("a coordinate must be finite");
  return found->second.as<double>();
}

/// Whether the map names no system but the point's.
bool agrees(const Map& map, const Point& point) {
  const auto crs = map.find("crs");
  const auto srid = map.find("srid");
  return (crs == map.end() || equalsIgnoringCase(crs->second.as<std::string>(), point.crs())) &&
         (srid == map.end() || srid->second == Value(point.srid()));
}

}  // namespace

Map toMap(const Point& point) {
  Map map = {{point.geographic ? "longitude" : "x", point.x},
             {point.geographic ? "latitude" : "y", point.y},
             {"crs", point.crs()}};
  if (point.z) map[point.geographic ? "height" : "z"] = *point.z;
  return map;
}

Point pointOf(const Map& map) {
  const auto x = coordinate(map, "x", "longitude");
  const auto y = coordinate(map, "y", "latitude");
  if (!x || !y) refuse("a point needs x and y, or longitude and latitude");
  Point point{map.contains("latitude"), *x, *y, coordinate(map, "z", "height")};
  point.geographic = point.geographic || !agrees(map, point);
  if (!agrees(map, point)) {
    refuse(
        "these coordinates do not fit that crs, which may be cartesian, cartesian-3d, wgs-84 or "
        "wgs-84-3d");
  }
  if (!point.geographic) return point;
  if (std::abs(point.y) > 90) refuse("a latitude must be from -90 to 90, not " + formatFloat(*y));
  point.x = std::remainder(point.x, 360);
  return point;
}

}  // namespace wend
