// Works out a column's type from all its fields, and converts them to it.
#pragma once

#include <optional>
#include <string_view>

#include "runtime/import/source_file.hpp"

namespace wend {

/// The integer, if the text is just how it would be printed. 007 and +7 are names, not numbers.
std::optional<std::int64_t> plainInteger(std::string_view text);

/// Nothing if the text is no value of the type. A float may have a decimal comma.
std::optional<Value> convertField(std::string_view text, ColumnType type);
/// The same for a column whose header gives its type. A list has semicolons between its items.
std::optional<Value> convertDeclared(std::string_view text, const SourceColumn& column);

class TypeGuess {
 public:
  void see(std::string_view text);

  ColumnType type() const;
  /// Whether its numbers have commas, as in 1,234, that could mark either decimals or thousands.
  bool ambiguous() const { return numbers_ && commas_ && (points_ || !plainDecimals_); }
  /// Whether most of it looks like numbers, and none of it like an identifier such as 007.
  bool mostlyNumbers() const { return 2 * numberCount_ > count_ && !zeros_; }

 private:
  std::size_t count_ = 0;
  std::size_t numberCount_ = 0;
  bool booleans_ = true;
  bool integers_ = true;
  bool numbers_ = true;
  bool zeros_ = false;
  bool points_ = false;
  bool commas_ = false;
  bool plainDecimals_ = false;  ///< Some comma is not followed by exactly three digits.
};

}  // namespace wend
