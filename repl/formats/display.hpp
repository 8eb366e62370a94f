// Values as a person reads them.
#pragma once

#include <functional>
#include <string>

#include "wend/value.hpp"

namespace wend::repl {

/// A string as it is, and anything else in Cypher's notation.
std::string plainText(const Value& value);

/// Its name, title or code, or else its key.
std::string captionOf(const Node& node);

/// As plainText(), but a path is only its nodes' captions and its relationships' types.
std::string briefText(const Value& value);

/// Calls `visit` on the value, or for a list or a map on all that is in it, however deep.
void forEachItem(const Value& value, const std::function<void(const Value&)>& visit);

}  // namespace wend::repl
