// Makes one token of a list of literals. Data comes in such lists, and a parse tree would take a
// kilobyte for each item.
#pragma once

#include "core/interrupt.hpp"
#include "parser/keywords.hpp"
#include "wend/value.hpp"

namespace wend::parser {

/// The grammar takes it for a null, and buildLiteral() knows better.
class ConstantList : public antlr4::CommonToken {
 public:
  ConstantList(const antlr4::Token& first, std::size_t stopIndex, Value list);
  const Value& value() const { return value_; }

 private:
  Value value_;
};

class ConstantListReader {
 public:
  ConstantListReader(KeywordLexer& lexer, const Interrupt& interrupt)
      : lexer_(lexer), interrupt_(interrupt) {}

  /// Reads on from the lexer's last token, a `[` that starts an operand. If the list holds more
  /// than literals, lists and maps, or is deeper than `depth`, puts the lexer back and gives null.
  std::unique_ptr<antlr4::Token> read(const antlr4::Token& bracket, std::size_t depth);

 private:
  std::size_t advance();
  /// Each starts at the current token and ends at its last.
  std::optional<Value> value(std::size_t depth);
  std::optional<Value> list(std::size_t depth);
  std::optional<Value> map(std::size_t depth);

  KeywordLexer& lexer_;
  const Interrupt& interrupt_;
  std::unique_ptr<antlr4::Token> token_;
  /// No text before this is tried again.
  std::size_t failedAt_ = 0;
};

}  // namespace wend::parser
