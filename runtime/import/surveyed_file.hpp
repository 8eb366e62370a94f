// One file's part of the first pass: which rows are bad, and what the others' columns hold.
#pragma once

#include <functional>
#include <set>

#include "runtime/import/field_types.hpp"
#include "runtime/import/source_file.hpp"

namespace wend {

/// What is wrong with a row.
struct RowFault {
  std::size_t column = 0;
  /// Empty if nothing is.
  std::string cause;
};

/// A field in quotes, cut short if it is long.
std::string shownField(std::string_view text);

struct SurveyedFile {
  SourceFile source;
  std::vector<TypeGuess> guesses{source.columns.size()};
  /// For each column but keys and ends, how it is read.
  std::vector<FieldReading> readings;
  /// What its label column holds, as far as two different values.
  std::set<std::string, std::less<>> labels;
  /// For each row, whether it is left out.
  std::vector<bool> skipped;
  std::int64_t skippedRows = 0;
  /// The type of its key column, or nothing if that cannot be the key of its edges.
  std::optional<ColumnType> keyType;

  /// For edges: the node tables that each end may be in, and the pairs of them that rows join.
  std::vector<std::size_t> fromTables;
  std::vector<std::size_t> toTables;
  std::set<std::pair<std::size_t, std::size_t>> joins;

  /// Reads the file, and calls `check` on each row that is whole.
  void survey(const ImportRequest& request, const std::function<RowFault(const Record&)>& check,
              std::vector<Notice>& notices);
};

}  // namespace wend
