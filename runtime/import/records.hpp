// Splits delimited text into records, as RFC 4180 does and with the liberties that people take.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "runtime/import/input_file.hpp"

namespace wend {

struct Field {
  /// Valid until the next record is asked for.
  std::string_view text;
  bool quoted = false;

  /// Empty, NULL or \N, whether quoted or not.
  bool looksNull() const;
  /// Empty, or an unquoted NULL or \N.
  bool isNull() const { return text.empty() || (!quoted && looksNull()); }
};

struct Record {
  std::size_t line = 0;
  std::vector<Field> fields;
  /// Whether a quote opens in it and never closes.
  bool unclosed = false;

  bool isComment() const;
};

/// Stands for any run of spaces and tabs.
inline constexpr char kWhiteSpace = ' ';

enum class Quotes { Enclose, Literal };

/// Leaves out records whose fields are all empty, and trims what is not quoted. A line ends in any
/// of the three ways, which stay as they are between quotes. `path` is for messages.
Generator<Record> recordsOf(Chunks text, std::string path, char delimiter,
                            Quotes quotes = Quotes::Enclose);

/// The parts between separators, trimmed, less the empty ones.
std::vector<std::string_view> itemsOf(std::string_view text, std::string_view separators);

}  // namespace wend
