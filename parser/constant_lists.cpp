#include "parser/constant_lists.hpp"

#include "parser/builders.hpp"

namespace wend::parser {

ConstantList::ConstantList(const antlr4::Token& first, std::size_t stopIndex, Value list)
    : CommonToken({first.getTokenSource(), first.getInputStream()}, Grammar::NULL_, DEFAULT_CHANNEL,
                  first.getStartIndex(), stopIndex),
      value_(std::move(list)) {
  _line = first.getLine();
  _charPositionInLine = first.getCharPositionInLine();
}

std::unique_ptr<antlr4::Token> ConstantListReader::read(const antlr4::Token& bracket,
                                                        std::size_t depth) {
  if (depth == 0 || bracket.getStartIndex() < failedAt_) return nullptr;
  if (std::optional<Value> items = list(depth - 1)) {
    return std::make_unique<ConstantList>(bracket, token_->getStopIndex(), std::move(*items));
  }
  failedAt_ = token_->getStartIndex();
  lexer_.getInputStream()->seek(bracket.getStopIndex() + 1);
  lexer_.setLine(bracket.getLine());
  lexer_.setCharPositionInLine(bracket.getCharPositionInLine() + 1);
  lexer_.hitEOF = false;
  return nullptr;
}

std::size_t ConstantListReader::advance() {
  interrupt_.check();
  token_ = lexer_.nextWord();
  return token_->getType();
}

std::optional<Value> ConstantListReader::value(std::size_t depth) {
  const bool negative = token_->getType() == Grammar::MINUS;
  if (negative && advance() != Grammar::INTEGER && token_->getType() != Grammar::FLOAT) {
    return std::nullopt;
  }
  switch (token_->getType()) {
    case Grammar::INTEGER:
    case Grammar::FLOAT:
    case Grammar::SINGLE_QUOTED:
    case Grammar::DOUBLE_QUOTED:
    case Grammar::TRUE:
    case Grammar::FALSE:
    case Grammar::NULL_: return buildLiteral(token_.get(), negative);
    case Grammar::LBRACKET: return depth > 0 ? list(depth - 1) : std::nullopt;
    case Grammar::LBRACE: return depth > 0 ? map(depth - 1) : std::nullopt;
    default: return std::nullopt;
  }
}

std::optional<Value> ConstantListReader::list(std::size_t depth) {
  List items;
  if (advance() == Grammar::RBRACKET) return items;
  for (; std::optional<Value> item = value(depth); advance()) {
    items.push_back(std::move(*item));
    if (advance() == Grammar::RBRACKET) return items;
    if (token_->getType() != Grammar::COMMA) break;
  }
  return std::nullopt;
}

std::optional<Value> ConstantListReader::map(std::size_t depth) {
  Map entries;
  if (advance() == Grammar::RBRACE) return entries;
  for (; isName(token_->getType()); advance()) {
    ast::Name key = buildName(token_.get());
    if (advance() != Grammar::COLON) break;
    advance();
    std::optional<Value> member = value(depth);
    if (!member) break;
    entries[std::move(key.text)] = std::move(*member);
    if (advance() == Grammar::RBRACE) return entries;
    if (token_->getType() != Grammar::COMMA) break;
  }
  return std::nullopt;
}

}  // namespace wend::parser
