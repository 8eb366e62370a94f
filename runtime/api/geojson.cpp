#include "wend/geojson.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/strings.hpp"

namespace wend {
namespace {

/// A list of coordinates, or null.
Value positionOf(const Point& point) {
  if (!std::isfinite(point.x + point.y + point.z.value_or(0))) return {};
  return point.z ? List{point.x, point.y, *point.z} : List{point.x, point.y};
}

/// By a longitude and a latitude, or else the first point, or else an x and a y.
Value positionOf(const Map& properties) {
  const auto number = [&](std::initializer_list<std::string_view> names) -> std::optional<double> {
    for (const auto& [name, value] : properties) {
      if (!value.isNumber()) continue;
      const std::string last = upperAscii(name.substr(name.rfind('.') + 1));
      if (std::find(names.begin(), names.end(), last) != names.end()) return value.as<double>();
    }
    return std::nullopt;
  };
  const auto longitude = number({"LONGITUDE", "LON", "LNG", "LONG"});
  const auto latitude = number({"LATITUDE", "LAT"});
  if (longitude && latitude) return positionOf(Point{true, *longitude, *latitude});
  for (const auto& entry : properties) {
    if (const auto* point = entry.second.getIf<Point>()) return positionOf(*point);
  }
  const auto x = number({"X"});
  const auto y = number({"Y"});
  return x && y ? positionOf(Point{false, *x, *y}) : Value();
}

/// Null unless every node has a position.
Value lineThrough(const std::vector<Node>& nodes) {
  List positions;
  positions.reserve(nodes.size());
  for (const Node& node : nodes) {
    if (positions.emplace_back(positionOf(node.properties())).isNull()) return {};
  }
  return positions.size() == 1 ? positions.front() : positions;
}

bool isSpatial(const Value& value) {
  return value.type() == ValueType::Node || value.type() == ValueType::Relationship ||
         value.type() == ValueType::Path || value.type() == ValueType::Point;
}

/// A value that becomes a feature.
struct MapShape {
  Value value;
  std::string_view column;
};

void findShapes(const Value& value, std::string_view column, std::vector<MapShape>& shapes) {
  if (const auto* list = value.getIf<List>()) {
    for (const Value& item : *list) findShapes(item, column, shapes);
  } else if (const auto* map = value.getIf<Map>()) {
    for (const auto& entry : *map) findShapes(entry.second, column, shapes);
  } else if (isSpatial(value)) {
    shapes.push_back({value, column});
  }
}

}  // namespace

std::vector<std::string> GeoJsonFeatures::of(const Row& row) {
  Map rest;
  std::vector<MapShape> shapes;
  for (std::size_t i = 0; i < row.size(); ++i) {
    const std::size_t before = shapes.size();
    findShapes(row[i], columns_.at(i), shapes);
    if (shapes.size() == before) rest.emplace(columns_[i], row[i]);
  }
  std::vector<std::string> features;
  if (shapes.empty()) features.push_back(feature(positionOf(rest), rest));
  for (const MapShape& shape : shapes)
    features.push_back(featureOf(shape.value, shape.column, rest));
  return features;
}

std::vector<Notice> GeoJsonFeatures::notices() const {
  std::vector<Notice> all;
  if (renamed_) all.push_back(*renamed_);
  if (unplaced_ > 0) {
    all.push_back({fmt::format("{} of {} features have no coordinates", unplaced_, features_),
                   {},
                   "return paths or nodes that have latitude and longitude, x and y, or a point"});
  }
  return all;
}

std::string GeoJsonFeatures::featureOf(const Value& shape, std::string_view column,
                                       Map properties) {
  Value coordinates;
  if (const auto* path = shape.getIf<Path>()) {
    coordinates = lineThrough(path->nodes);
  } else if (const auto* node = shape.getIf<Node>()) {
    coordinates = lineThrough({*node});
    addProperties(properties, node->properties(), column);
  } else if (const auto* edge = shape.getIf<Relationship>()) {
    coordinates = lineThrough({edge->start(), edge->end()});
    addProperties(properties, edge->properties(), column);
  } else {
    coordinates = positionOf(shape.as<Point>());
  }
  return feature(coordinates, properties);
}

/// Adds an element's own properties to the columns of its row. Where a column has the same name
/// and another value, the property is named after the element's column, as in `n.name`.
void GeoJsonFeatures::addProperties(Map& properties, Map own, std::string_view column) {
  properties.merge(own);  // Leaves in `own` those whose names are taken.
  for (const auto& [name, value] : own) {
    const std::string json = toJson(value);
    std::string key = name;
    while (toJson(properties.try_emplace(key, value).first->second) != json) {
      key = fmt::format("{}.{}", column, key);
    }
    if (key == name || renamed_) continue;
    renamed_ = {fmt::format("a column is named `{}`, so the property of that name is written as "
                            "`{}` where the two differ",
                            name, key),
                {},
                "rename the column with AS"};
  }
}

std::string GeoJsonFeatures::feature(const Value& coordinates, const Map& properties) {
  ++features_;
  std::string geometry = "null";
  if (coordinates.isNull()) {
    ++unplaced_;
  } else {
    geometry = fmt::format(R"({{"type":"{}","coordinates":{}}})",
                           coordinates.as<List>().front().isNumber() ? "Point" : "LineString",
                           toJson(coordinates));
  }
  return fmt::format(R"({{"type":"Feature","geometry":{},"properties":{}}})", geometry,
                     toJson(properties));
}

}  // namespace wend
