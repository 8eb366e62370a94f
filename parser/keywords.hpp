// Tells keywords from other names.
#pragma once

#include <memory>
#include <string>

#include "CypherLexer.h"

namespace wend::parser {

class KeywordLexer : public grammar::CypherLexer {
 public:
  using CypherLexer::CypherLexer;
  /// The next token, with a keyword's own type.
  std::unique_ptr<antlr4::Token> nextWord();
};

/// The word of a keyword's token type, or empty for any other type.
std::string keywordOf(const antlr4::dfa::Vocabulary& vocabulary, std::size_t type);

/// Whether a token of this type may name a property.
bool isName(std::size_t type);

/// Whether a value, and not an operator, must follow a token of this type.
bool expectsOperand(std::size_t type);

}  // namespace wend::parser
