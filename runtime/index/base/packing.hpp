// Numbers as short printable text, which every database and driver passes on unharmed.
//
// A number is written from its low bits up: six at a time in the characters from 0x40 on, and the
// last five in those from 0x20 on.
#pragma once

#include <bit>
#include <string>
#include <string_view>

#include "core/limits.hpp"
#include "runtime/search/request/route.hpp"

namespace wend {

[[noreturn]] inline void throwDamagedIndex() {
  throw Error(ErrorKind::Data, "the rows of a path index do not fit each other or the graph", {},
              "drop the index and create it again, or set the option `index` to none");
}

class Packer {
 public:
  void add(std::uint64_t number) {
    for (; number >= 0x20; number >>= 6U) text_ += static_cast<char>(0x40U | (number & 0x3fU));
    text_ += static_cast<char>(0x20U | number);
  }

  /// 0 is infinity, 1 comes before the bits of a float, and the rest are whole numbers.
  void addCost(double cost) {
    if (cost == kInfinity) return add(0);
    if (cost < limits::kExactTotal && cost == std::floor(cost)) {
      return add(2 + static_cast<std::uint64_t>(cost));
    }
    add(1);
    add(std::bit_cast<std::uint64_t>(cost));
  }

  /// Its length, and then the text itself.
  void addText(std::string_view text) {
    add(text.size());
    text_ += text;
  }

  std::string take() { return std::exchange(text_, {}); }

 private:
  std::string text_;
};

class Unpacker {
 public:
  explicit Unpacker(std::string_view text) : next_(text.begin()), end_(text.end()) {}

  bool done() const { return next_ == end_; }

  std::uint64_t number() {
    std::uint64_t number = 0;
    for (unsigned shift = 0; !done(); shift += 6) {
      const std::uint64_t digit = static_cast<unsigned char>(*next_++);
      if (digit < 0x40) return number | (digit & 0x1fU) << (shift & 63U);
      number |= (digit & 0x3fU) << (shift & 63U);
    }
    throwDamagedIndex();
  }

  std::string_view text() {
    const std::uint64_t size = number();
    if (size > rest().size()) throwDamagedIndex();
    next_ += static_cast<std::ptrdiff_t>(size);
    return {next_ - static_cast<std::ptrdiff_t>(size), next_};
  }
  std::string_view rest() const { return {next_, end_}; }

  double cost() {
    const std::uint64_t code = number();
    if (code > 1) return static_cast<double>(static_cast<std::int64_t>(code - 2));
    return code == 0 ? kInfinity : std::bit_cast<double>(number());
  }

 private:
  std::string_view::const_iterator next_;
  std::string_view::const_iterator end_;
};

}  // namespace wend
