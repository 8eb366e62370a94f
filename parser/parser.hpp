// From text to a tree. ANTLR shows nowhere outside this folder.
#pragma once

#include <string_view>

#include "core/interrupt.hpp"
#include "parser/ast.hpp"

namespace wend {

/// Parses one statement, with or without its semicolon. Throws Error at the first mistake.
ast::Statement parse(std::string_view text, const Interrupt& interrupt = {});

}  // namespace wend
