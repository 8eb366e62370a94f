// A FeatureCollection of RFC 7946. Paths and relationships are lines, and nodes and points are
// points. A feature's properties are its element's own, and the rest of its row.
#include <fmt/core.h>

#include <array>
#include <cmath>

#include "formats/display.hpp"
#include "formats/format.hpp"
#include "words.hpp"

namespace wend::repl {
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
      const std::string last = capitals(name.substr(name.rfind('.') + 1));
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
struct Shape {
  Value value;
  std::string_view column;
};

class GeoJson final : public Writer {
 public:
  GeoJson(Columns columns, Output& output) : columns_(std::move(columns)), output_(output) {}

  void write(const Row& row) override {
    Map rest;
    std::vector<Shape> shapes;
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::size_t before = shapes.size();
      forEachItem(row[i], [&](const Value& item) {
        if (isSpatial(item)) shapes.push_back({item, columns_[i]});
      });
      if (shapes.size() == before) rest.emplace(columns_[i], row[i]);
    }
    if (shapes.empty()) writeFeature(positionOf(rest), rest);
    for (const Shape& shape : shapes) writeShape(shape, rest);
  }

  void finish(bool whole) override {
    // A collection that an error has cut short stays open, so that no program takes it for whole.
    if (features_ > 0) output_.write(whole ? "\n]}\n" : "\n");
    if (features_ == 0 && whole) output_.write(fmt::format("{}]}}\n", kOpening));
  }

  std::vector<Notice> notices() const override {
    std::vector<Notice> all;
    if (renamed_) all.push_back(*renamed_);
    if (unplaced_ > 0) {
      all.push_back(
          {fmt::format("{} of {} features have no coordinates", unplaced_, features_),
           {},
           "return paths or nodes that have latitude and longitude, x and y, or a point"});
    }
    return all;
  }

 private:
  static constexpr std::string_view kOpening = R"({"type":"FeatureCollection","features":[)";

  void writeShape(const Shape& shape, Map properties) {
    Value coordinates;
    if (const auto* path = shape.value.getIf<Path>()) {
      coordinates = lineThrough(path->nodes);
    } else if (const auto* node = shape.value.getIf<Node>()) {
      coordinates = lineThrough({*node});
      addProperties(properties, node->properties(), shape.column);
    } else if (const auto* edge = shape.value.getIf<Relationship>()) {
      coordinates = lineThrough({edge->start(), edge->end()});
      addProperties(properties, edge->properties(), shape.column);
    } else {
      coordinates = positionOf(shape.value.as<Point>());
    }
    writeFeature(coordinates, properties);
  }

  /// Adds an element's own properties to the columns of its row. Where a column has the same name
  /// and another value, the property is named after the element's column, as in `n.name`.
  void addProperties(Map& properties, Map own, std::string_view column) {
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

  void writeFeature(const Value& coordinates, const Map& properties) {
    std::string geometry = "null";
    if (coordinates.isNull()) {
      ++unplaced_;
    } else {
      geometry = fmt::format(R"({{"type":"{}","coordinates":{}}})",
                             coordinates.as<List>().front().isNumber() ? "Point" : "LineString",
                             toJson(coordinates));
    }
    const std::string text =
        fmt::format(R"({}{}{{"type":"Feature","geometry":{},"properties":{}}})",
                    features_++ == 0 ? kOpening : ",", '\n', geometry, toJson(properties));
    output_.write(output_.isScreen() ? printable(text, "\n") : text);
  }

  Columns columns_;
  Output& output_;
  std::size_t features_ = 0;
  std::size_t unplaced_ = 0;
  std::optional<Notice> renamed_;  ///< About the first property that had to be renamed.
};

}  // namespace

std::unique_ptr<Writer> openGeoJson(const Columns& columns, Output& output) {
  return std::make_unique<GeoJson>(columns, output);
}

}  // namespace wend::repl
