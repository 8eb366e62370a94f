// How a table lies in its file: what divides its fields, and below what title it starts.
#pragma once

#include <optional>
#include <span>

#include "runtime/import/records.hpp"
#include "runtime/import/text_file.hpp"

namespace wend {

/// A record that outlives its reader.
struct SampleRow {
  std::size_t line = 0;
  std::vector<std::string> fields;
  bool isComment = false;
  bool unclosed = false;
};

struct Layout {
  char delimiter = ',';
  /// The first line after Excel's `sep=`.
  std::size_t firstLine = 1;
};

enum class Spaces { MayDivide, NeverDivide };

/// With none asked for or declared, the delimiter is that which splits the first records most
/// evenly.
Layout layoutOf(const TextFile& file, std::optional<char> asked, Spaces spaces);

/// The first records, comments and titles among them.
std::vector<SampleRow> sampleOf(const TextFile& file, const Layout& layout);

/// The place of the table's first row, which is its header if it has one. A title that could also
/// be a row earns a notice.
std::size_t skipTitles(std::span<const SampleRow> rows, const TextFile& file,
                       std::vector<Notice>& notices);

}  // namespace wend
