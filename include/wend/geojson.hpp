// Rows as the features of a map, in GeoJSON (RFC 7946).
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "wend/result.hpp"

namespace wend {

/// Paths and relationships are lines, and nodes and points are points. A feature's properties are
/// its element's own, and the rest of its row.
class GeoJsonFeatures {
 public:
  /// For the rows of a result that has these columns.
  explicit GeoJsonFeatures(std::vector<std::string> columns) : columns_(std::move(columns)) {}

  /// The row's features, at least one, each as JSON text.
  std::vector<std::string> of(const Row& row);
  /// What could not be shown of the rows so far.
  std::vector<Notice> notices() const;

 private:
  std::string featureOf(const Value& shape, std::string_view column, Map properties);
  std::string feature(const Value& coordinates, const Map& properties);
  void addProperties(Map& properties, Map own, std::string_view column);

  std::vector<std::string> columns_;
  std::size_t features_ = 0;
  std::size_t unplaced_ = 0;
  std::optional<Notice> renamed_;  ///< About the first property that had to be renamed.
};

}  // namespace wend
