// Points to and from maps of their coordinates.
#pragma once

#include "wend/value.hpp"

namespace wend {

/// x, y and z, or longitude, latitude and height, with `crs`.
Map toMap(const Point& point);

/// Reads the same, with `srid` in place of `crs` or neither. Throws Error if it is no point.
Point pointOf(const Map& map);

}  // namespace wend
