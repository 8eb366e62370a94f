#include "parser/keyword_list.hpp"

#include "parser/keywords.hpp"

namespace wend {

std::vector<std::string> keywordList() {
  antlr4::ANTLRInputStream nothing;
  const parser::KeywordLexer lexer(&nothing);
  const antlr4::dfa::Vocabulary& tokens = lexer.getVocabulary();
  std::vector<std::string> words;
  for (std::size_t type = 1; type <= tokens.getMaxTokenType(); ++type) {
    std::string word = parser::keywordOf(tokens, type);
    if (!word.empty()) words.push_back(std::move(word));
  }
  return words;
}

}  // namespace wend
