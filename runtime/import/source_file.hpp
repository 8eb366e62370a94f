// A file to import, or a table in memory: its rows, and what each column means.
#pragma once

#include <optional>

#include "runtime/import/headings.hpp"
#include "runtime/import/held_rows.hpp"
#include "runtime/import/layout.hpp"
#include "wend/import.hpp"

namespace wend {

enum class FileFormat { Table, EdgeList, Dimacs, Tntp };

/// What the top of a file says of the rest.
struct Preamble {
  FileFormat format = FileFormat::Table;
  char delimiter = ',';
  /// Made up, if the file has none.
  std::vector<std::string> headings;
  /// Rows start on this line.
  std::size_t firstLine = 1;
  /// The number of rows that the file says it has, and the line that says so.
  std::int64_t promisedRows = 0;
  std::size_t promiseLine = 0;
};

class SourceFile {
 public:
  SourceFile(const ImportFile& file, bool holdsEdges, const ImportRequest& request,
             const Interrupt& interrupt, std::vector<Notice>& notices);

  /// The records below the header. Whether they are whole is for the caller to check. A `task` is
  /// reported as progress.
  Generator<Record> rows(std::string_view task = {}) const;
  bool isKeyOrEnd(std::size_t column) const {
    return column == key || column == from || column == to;
  }
  /// Whether it is a table in memory, whose values keep their types.
  bool isHeld() const { return held_.has_value(); }
  /// Whether the column's keys are text even if all look like integers.
  bool holdsText(std::size_t column) const {
    return isHeld() && columns[column].declared == ColumnType::Text;
  }

  const std::string& path() const { return held_ ? held_->name() : text_.value().path(); }
  /// "path:line", or "name, row 3"
  std::string place(std::size_t line) const {
    return held_ ? held_->place(line) : text_.value().place(line);
  }
  /// "column 2, `to`"
  std::string describeColumn(std::size_t column) const;
  /// "UTF-8, divided by commas, with a header on line 1"
  std::string describeFormat() const;

  std::string label;
  Preamble preamble;
  std::vector<SourceColumn> columns;
  /// The places of the columns that have a role.
  std::optional<std::size_t> key;
  std::optional<std::size_t> from;
  std::optional<std::size_t> to;
  std::optional<std::size_t> labels;
  /// Whether the key is only a guess, for being the first column.
  bool keyByPlace = false;

 private:
  std::optional<std::size_t> find(const std::string& name, std::string_view flag = {}) const;
  void assignEnds(std::vector<Notice>& notices);
  void settleHeldKeys();
  Generator<Record> fileRows(std::string_view task) const;
  /// Says whether it is a row, and leaves only its values.
  bool strip(Record& record) const;

  /// Exactly one of these two is there.
  std::optional<TextFile> text_;
  std::optional<HeldRows> held_;
  bool holdsEdges_;
  const ImportRequest& request_;
};

}  // namespace wend
