// A place, in the plane, in space or on the Earth.
#pragma once

#include <optional>
#include <string_view>

namespace wend {

struct Point {
  /// Whether x is a longitude and y a latitude, in degrees of WGS 84, and z a height in metres.
  bool geographic = false;
  double x = 0;
  double y = 0;
  std::optional<double> z = {};

  /// The coordinate reference system, by name and by number.
  std::string_view crs() const {
    if (geographic) return z ? "wgs-84-3d" : "wgs-84";
    return z ? "cartesian-3d" : "cartesian";
  }
  int srid() const {
    if (geographic) return z ? 4979 : 4326;
    return z ? 9157 : 7203;
  }
};

}  // namespace wend
