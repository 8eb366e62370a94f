// Splits delimited text into records, as RFC 4180 does and with the liberties that people take.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/generator.hpp"

namespace wend {

struct Field {
  std::string text;
  bool quoted = false;

  /// Empty, or an unquoted NULL or \N.
  bool isNull() const;
};

struct Record {
  std::size_t line = 0;
  std::vector<Field> fields;
  /// Whether a quote opens in it and never closes.
  bool unclosed = false;
};

/// Stands for any run of spaces and tabs.
inline constexpr char kWhiteSpace = ' ';

enum class Quotes { Enclose, Literal };

/// Leaves out records whose fields are all empty, and trims what is not quoted.
Generator<Record> recordsOf(std::string_view text, char delimiter, Quotes quotes = Quotes::Enclose);

/// The delimiter that splits the first records most evenly.
char sniffDelimiter(std::string_view text);

}  // namespace wend
