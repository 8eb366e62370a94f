// The tokens of a statement as the parser gets them: within the limits, and a part at a time.
#pragma once

#include <vector>

#include "parser/constant_lists.hpp"

namespace wend::parser {

/// A parse tree takes hundreds of times the memory of its text. So a long statement is cut before
/// a CREATE or a MERGE, or between the patterns of a CREATE, into parts that each end with EOF.
class PartLexer : public KeywordLexer {
 public:
  PartLexer(antlr4::CharStream& input, const Interrupt& interrupt)
      : KeywordLexer(&input), lists_(*this, interrupt) {}

  std::unique_ptr<antlr4::Token> nextToken() override;

  /// Once a part has ended: whether another follows.
  bool hasMore() const { return next_ != nullptr; }
  /// Whether that one starts with a CREATE in the place of a comma.
  bool continuesCreate() const { return continuesCreate_; }

 private:
  std::unique_ptr<antlr4::Token> read();
  bool startsList(std::size_t type) const;
  bool cutsBefore(std::size_t type) const;
  void follow(const antlr4::Token& token);
  void followBrackets(const antlr4::Token& token);

  ConstantListReader lists_;
  std::unique_ptr<antlr4::Token> next_;
  bool continuesCreate_ = false;
  std::vector<std::size_t> open_;  ///< Brackets and CASEs.
  std::size_t previous_ = 0;
  bool previousIsName_ = false;  ///< It follows a dot or a dollar sign, so it is no keyword.
  bool inCreate_ = false;
  bool inUnion_ = false;
  std::size_t tokens_ = 0;
  std::size_t tokensOfPart_ = 0;
};

}  // namespace wend::parser
