#include "parser/keywords.hpp"

#include <unordered_map>

#include "core/strings.hpp"

namespace wend::parser {

using Lexer = grammar::CypherLexer;

std::string keywordOf(const antlr4::dfa::Vocabulary& vocabulary, std::size_t type) {
  if (type < Lexer::ALL || type > Lexer::YIELD) return {};
  std::string word(vocabulary.getSymbolicName(type));
  if (word.ends_with('_')) word.pop_back();  // NULL is C's own word, and SKIP is ANTLR's.
  return word;
}

std::unique_ptr<antlr4::Token> KeywordLexer::nextWord() {
  static const auto kTypes = [this] {
    std::unordered_map<std::string, std::size_t> types;
    for (std::size_t type = ALL; type <= YIELD; ++type) {
      types.emplace(keywordOf(getVocabulary(), type), type);
    }
    return types;
  }();
  std::unique_ptr<antlr4::Token> token = CypherLexer::nextToken();
  if (token->getType() == NAME) {
    const auto keyword = kTypes.find(upperAscii(token->getText()));
    if (keyword != kTypes.end()) {
      dynamic_cast<antlr4::WritableToken&>(*token).setType(keyword->second);
    }
  }
  return token;
}

bool isName(std::size_t type) {
  return type == Lexer::NAME || type == Lexer::BACKTICKED ||
         (type >= Lexer::ALL && type <= Lexer::YIELD);
}

bool expectsOperand(std::size_t type) {
  switch (type) {
    case Lexer::AND:
    case Lexer::CASE:
    case Lexer::CONTAINS:
    case Lexer::ELSE:
    case Lexer::IN:
    case Lexer::NOT:
    case Lexer::OR:
    case Lexer::THEN:
    case Lexer::WHEN:
    case Lexer::WITH:
    case Lexer::XOR: return true;
    default: return type >= Lexer::COMMA && type <= Lexer::MATCHES;
  }
}

}  // namespace wend::parser
