// The rows of a CSV file as text, for LOAD CSV.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/generator.hpp"
#include "core/interrupt.hpp"

namespace wend {

struct CsvRow {
  std::size_t line = 0;
  /// Nothing stands for an unquoted field that is empty, NULL or \N.
  std::vector<std::optional<std::string>> fields;
};

struct CsvRequest {
  std::string path;
  /// Nothing has it found from the file.
  std::optional<char> delimiter;
  /// Leaves out any title, so that the first row is the header.
  bool hasHeader = false;
};

/// Streams a file, however it was saved. Throws Error of the kind Import. The interrupt and the
/// notices must outlive the generator.
Generator<CsvRow> csvRows(CsvRequest request, const Interrupt& interrupt,
                          std::vector<Notice>& notices);

}  // namespace wend
