// Keeps passwords out of messages and of the history.
#pragma once

#include <string>

namespace wend::repl {

/// With a star for each character of a password in a URI, or after `password=`.
std::string withoutPasswords(std::string text);

}  // namespace wend::repl
