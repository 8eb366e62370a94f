// The table that a file becomes, and its part in the graph's definition.
#pragma once

#include "runtime/import/surveyed_file.hpp"

namespace wend {

/// Hands out SQL names that are short enough for any database, and differ by more than case.
class NameSupply {
 public:
  explicit NameSupply(const std::vector<std::string>& taken);
  std::string take(const std::string& wish);

 private:
  std::set<std::string> taken_;
};

struct TableDesign {
  std::string name;
  Columns columns;
  /// For each column, the field that fills it, or nothing for the row's number.
  std::vector<std::optional<std::size_t>> fields;
  std::vector<FieldReading> readings;
  /// For each column, the property that it is, or empty.
  std::vector<std::string> properties;
  std::vector<std::string> labels;
  /// The places of the columns that have a role.
  std::size_t key = 0;
  std::optional<std::size_t> from;
  std::optional<std::size_t> to;
  std::optional<std::size_t> dynamicLabel;
  /// For edges, the node tables at their ends.
  const TableDesign* source = nullptr;
  const TableDesign* destination = nullptr;

  /// Fills in a value for each column, and says whether every field had one.
  bool convert(const Record& row, std::int64_t number, List& values) const;
  /// As it stands in CREATE PROPERTY GRAPH.
  std::string definition() const;
};

/// None of these names the table.
TableDesign designNodes(const SurveyedFile& file);
TableDesign designEnds(ColumnType type);
TableDesign designEdges(const SurveyedFile& file, const TableDesign& source,
                        const TableDesign& destination);

}  // namespace wend
