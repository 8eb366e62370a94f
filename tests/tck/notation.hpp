// The TCK's notation for values, in one spelling, so that equal values have equal text. It is read
// here and not by wend, so that wend's parser cannot agree with its own mistakes.
#pragma once

#include <string>
#include <string_view>

#include "wend/value.hpp"

namespace wend::tck {

/// With `sortLists`, the order of a list's items does not count.
std::string canonicalText(std::string_view expected, bool sortLists);
std::string canonicalValue(const Value& value, bool sortLists);

}  // namespace wend::tck
