// The built-in functions. The planner's signatures say how many arguments each takes.
#pragma once

#include <span>
#include <string_view>

#include "wend/value.hpp"

namespace wend {

/// What a null argument does.
enum class Nulls {
  Propagate,  ///< The result is null.
  Take,       ///< The function sees it.
  Skip,       ///< The first argument that is not null is the result, and no later one is evaluated.
};

struct Function {
  std::string_view name;
  Value (*apply)(const List& arguments);
  Nulls nulls = Nulls::Propagate;
  /// Roughly the size of the result, where that may be far above that of the arguments.
  std::size_t (*bytes)(const List& arguments) = nullptr;
};

/// By Expr::function.
const Function& functionAt(std::size_t index);

/// The integers of a call of range(), which UNWIND streams without building the list.
struct IntegerRange {
  explicit IntegerRange(const List& arguments);
  std::int64_t at(std::uint64_t index) const;

  std::int64_t first;
  std::int64_t step;
  std::uint64_t size = 0;
};

std::span<const Function> graphFunctions();
std::span<const Function> valueFunctions();
std::span<const Function> mathFunctions();
std::span<const Function> textFunctions();
std::span<const Function> temporalFunctions();
std::span<const Function> pointFunctions();

}  // namespace wend
