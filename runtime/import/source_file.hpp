// A file to import: its rows, and what each column means.
#pragma once

#include <optional>

#include "planner/graph.hpp"
#include "runtime/import/records.hpp"
#include "wend/import.hpp"

namespace wend {

struct SourceColumn {
  /// The property that it becomes, or empty for none.
  std::string name;
  /// Its type, if the header gives one. For a list, that of the items.
  std::optional<ColumnType> declared;
  bool isList = false;
  /// For a key or an end, the set of nodes in which it counts, if the header names one.
  std::string space;
};

class SourceFile {
 public:
  SourceFile(const ImportFile& file, bool holdsEdges, const ImportRequest& request,
             std::vector<Notice>& notices);

  /// The records below the header. Whether they are whole is for the caller to check.
  Generator<Record> rows() const;
  /// "path:line"
  std::string place(std::size_t line) const;

  std::string path;
  std::string label;
  std::vector<SourceColumn> columns;
  /// The places of the columns that have a role.
  std::optional<std::size_t> key;
  std::optional<std::size_t> from;
  std::optional<std::size_t> to;
  std::optional<std::size_t> labels;
  char delimiter = ',';

 private:
  void readDimacs(bool holdsEdges);
  void chooseDelimiter(const std::string& asked);
  std::vector<std::string> readHeader(bool holdsEdges, const ImportRequest& request);
  void addColumn(const std::string& heading);
  std::optional<std::size_t> find(const std::string& name, std::string_view flag) const;
  void assignRoles(bool holdsEdges, const ImportRequest& request);

  std::string text_;
  std::vector<std::string> headings_;
  /// Rows start on this line.
  std::size_t firstLine_ = 1;
  /// In a DIMACS file, the letter with which rows start.
  std::string marker_;
  bool hasHeader_ = false;
};

}  // namespace wend
