// Works out a column's type from all its fields, and converts them to it.
#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "runtime/import/headings.hpp"
#include "runtime/import/records.hpp"

namespace wend {

/// What marks decimals. The other may group thousands.
enum class Decimal { Point, Comma };

/// The integer, if the text is just how it would be printed. 007 and +7 are names, not numbers.
std::optional<std::int64_t> plainInteger(std::string_view text);
/// Whether it has a digit, and is a number by either mark.
bool looksLikeNumber(std::string_view text);

/// How the fields of one column become values.
struct FieldReading {
  /// JSON stays text, as the database takes it.
  ColumnType type = ColumnType::Text;
  /// Nothing takes each field's own mark: its comma if it has one.
  std::optional<Decimal> decimal;
  /// Semicolons divide items of the type, and the value is their list as JSON.
  bool isList = false;
  /// Whether "" is the empty string, and not null.
  bool keepsEmpty = false;

  /// Says whether the field is null or a value of the type.
  bool read(const Field& field, Value& value) const;
};

class TypeGuess {
 public:
  void see(const Field& field);

  /// The mark that its numbers leave no doubt about.
  std::optional<Decimal> evidence() const;
  /// `asked` is the user's word on the mark, and `usual` that of the file's other columns.
  FieldReading reading(std::optional<Decimal> asked, std::optional<Decimal> usual) const;

  bool empty() const { return count_ == 0; }
  /// Whether its numbers, such as 1,234, mean one thing by one mark and another by the other.
  bool ambiguous() const { return by(Decimal::Point).fits && by(Decimal::Comma).fits && marked(); }
  /// Whether most of it looks like numbers, and none of it like an identifier such as 007.
  bool mostlyNumbers() const { return 2 * numberCount_ > count_ && !identifiers_; }
  /// The first field that is no number, or empty.
  const std::string& oddOne() const { return oddOne_; }

 private:
  struct AsNumbers {
    bool fits = true;
    bool integers = true;
  };

  const AsNumbers& by(Decimal mark) const { return numbers_.at(static_cast<std::size_t>(mark)); }
  bool marked() const { return points_ || commas_; }

  std::size_t count_ = 0;
  std::size_t numberCount_ = 0;
  std::array<AsNumbers, 2> numbers_;
  bool booleans_ = true;
  bool identifiers_ = false;
  bool points_ = false;
  bool commas_ = false;
  /// Its writer quotes only where it must, so a quoted empty field was meant.
  bool unquoted_ = false;
  std::string oddOne_;
};

}  // namespace wend
