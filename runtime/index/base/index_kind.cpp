#include "runtime/index/base/index_kind.hpp"

#include <stdexcept>

namespace wend {

void IndexKind::checkSize(const Expr& size) const {
  throw Error(ErrorKind::Syntax, fmt::format("the index kind `{}` takes no number", name()),
              size.position, "leave it out");
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): the overrides are coroutines.
Generator<FoundPath> IndexKind::answer(IndexUse /*use*/, SearchChoice /*choice*/,
                                       const PathRequest& /*request*/,
                                       std::span<const Task> /*tasks*/) const {
  throw std::logic_error(fmt::format("the index kind `{}` gives no paths", name()));
}

std::unique_ptr<LowerBounds> IndexKind::lowerBounds(const IndexUse& /*use*/) const {
  throw std::logic_error(fmt::format("the index kind `{}` gives no lower bounds", name()));
}

void requireSmallCount(const Expr& size) {
  // Each costs a column of totals or a round for every node, and more than a few dozen never pay.
  constexpr std::int64_t kMostParts = 64;
  const auto* count = size.value.getIf<std::int64_t>();
  if (count != nullptr && *count >= 1 && *count <= kMostParts) return;
  throw Error(ErrorKind::Argument,
              fmt::format("the count must be a whole number from 1 to {}, but is {}", kMostParts,
                          size.value.toString()),
              size.position);
}

}  // namespace wend
