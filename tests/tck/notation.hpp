// The TCK's notation for values, in one spelling, so that equal values have equal text. It is read
// here and not by wend, so that wend's parser cannot agree with its own mistakes.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "wend/value.hpp"

namespace wend::tck {

struct ElementParts {
  std::string id;
  /// For a relationship, its type.
  std::vector<std::string> labels;
  Map properties;
  /// The id of a relationship's start. Empty for a node.
  std::string start;
};

/// For a node or a relationship, or a map that is one as JSON has it.
std::optional<ElementParts> partsOf(const Value& value);

/// With `sortLists`, the order of a list's items does not count.
std::string canonicalText(std::string_view expected, bool sortLists);
std::string canonicalValue(const Value& value, bool sortLists);

}  // namespace wend::tck
