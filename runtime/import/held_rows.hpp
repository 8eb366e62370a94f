// Rows that the calling program holds in memory, as the records that a file would give.
#pragma once

#include "core/interrupt.hpp"
#include "runtime/import/headings.hpp"
#include "runtime/import/records.hpp"
#include "wend/import.hpp"

namespace wend {

/// Each value is written as text that reads back as the same value, given its column's type. So an
/// import has one way to check and load rows, wherever they come from.
class HeldRows {
 public:
  /// `table` must outlive it. Throws Error if its columns differ in length.
  HeldRows(const ImportFile& table, const Interrupt& interrupt);

  const std::string& name() const { return table_.path; }
  /// "edges, row 3"
  std::string place(std::size_t row) const;

  /// A column's type is that of its values, and is never guessed from its name or from text.
  std::vector<SourceColumn> columns() const;

  /// Has the column give keys, which are all integers or all strings. A float that is whole counts
  /// as an integer, since pandas turns a column into floats once it has a gap. Gives the row of the
  /// first value that is no such key, or nothing.
  std::optional<std::size_t> takeAsKeys(std::size_t column);
  /// The same, and throws Error that names that value.
  void requireKeys(std::size_t column);
  ColumnType typeOf(std::size_t column) const { return types_[column]; }

  /// Record::line counts rows from 1. A `task` is reported as progress.
  Generator<Record> records(std::string_view task) const;

 private:
  Field fieldAt(std::size_t row, std::size_t column, std::string& buffer) const;

  const ImportFile& table_;
  const Interrupt& interrupt_;
  std::vector<ColumnType> types_;
};

}  // namespace wend
