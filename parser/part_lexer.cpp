#include "parser/part_lexer.hpp"

#include "core/limits.hpp"
#include "core/utility.hpp"
#include "parser/builders.hpp"

namespace wend::parser {
namespace {

bool isAmong(std::size_t type, std::initializer_list<std::size_t> types) {
  return contains(types, type);
}

}  // namespace

std::unique_ptr<antlr4::Token> PartLexer::nextToken() {
  if (next_) return std::move(next_);
  std::unique_ptr<antlr4::Token> token = read();
  const bool cuts = cutsBefore(token->getType());
  if (cuts) tokensOfPart_ = 0;
  follow(*token);
  if (!cuts) return token;
  continuesCreate_ = token->getType() == COMMA;
  if (continuesCreate_) dynamic_cast<antlr4::WritableToken&>(*token).setType(CREATE);
  auto end = std::make_unique<antlr4::CommonToken>(token.get());
  end->setType(antlr4::Token::EOF);
  next_ = std::move(token);
  return end;
}

std::unique_ptr<antlr4::Token> PartLexer::read() {
  // No rule takes these, so the statement has failed. Each is what remains of a search to the end
  // of the text for a closing mark, and reading on could repeat that search at every token.
  if (isAmong(previous_, {STRAY, OPEN_COMMENT})) hitEOF = true;
  std::unique_ptr<antlr4::Token> token = nextWord();
  if (!startsList(token->getType())) return token;
  std::unique_ptr<antlr4::Token> list = lists_.read(*token, limits::kNesting - open_.size());
  return list ? std::move(list) : std::move(token);
}

bool PartLexer::startsList(std::size_t type) const {
  return type == LBRACKET && !previousIsName_ &&
         isAmong(previous_, {COLON, COMMA, LPAREN, LBRACKET, EQ, PLUS, IN, RETURN, UNWIND, WITH});
}

bool PartLexer::cutsBefore(std::size_t type) const {
  constexpr std::size_t kPartTokens = 4096;
  if (tokensOfPart_ < kPartTokens || !open_.empty() || inUnion_) return false;
  if (type == COMMA) return inCreate_ && previous_ == RPAREN;
  // After an operand, neither word can be a name.
  return isAmong(type, {CREATE, MERGE}) &&
         isAmong(previous_,
                 {RPAREN, RBRACKET, RBRACE, INTEGER, FLOAT, SINGLE_QUOTED, DOUBLE_QUOTED, NULL_});
}

void PartLexer::follow(const antlr4::Token& token) {
  const std::size_t type = token.getType();
  if (type == antlr4::Token::EOF) return;
  if (open_.empty()) {
    inUnion_ = inUnion_ || type == UNION;
    inCreate_ = (previous_ == CREATE && !previousIsName_ && type == LPAREN) ||
                (inCreate_ && isAmong(type, {LPAREN, LBRACKET, MINUS, LT, GT, COMMA}));
  }
  followBrackets(token);
  previousIsName_ = previous_ == DOT || previous_ == DOLLAR;
  previous_ = type;
  if (++tokens_ <= limits::kStatementTokens && ++tokensOfPart_ <= limits::kPartTokens) return;
  const bool whole = tokens_ > limits::kStatementTokens;
  throw Error(ErrorKind::Limit,
              fmt::format("the statement has more than {} words and signs{}",
                          whole ? limits::kStatementTokens : limits::kPartTokens,
                          whole ? "" : " between one CREATE or MERGE and the next"),
              positionOf(&token), "split it, or pass its data as a parameter or in a file");
}

/// Refuses deep nesting before the recursive parser can overflow the stack on it.
void PartLexer::followBrackets(const antlr4::Token& token) {
  const std::size_t type = token.getType();
  const auto inCase = [&] { return !open_.empty() && open_.back() == CASE; };
  if (isAmong(type, {LPAREN, LBRACKET, LBRACE}) || (type == CASE && previous_ != DOT)) {
    open_.push_back(type);
  } else if (isAmong(type, {RPAREN, RBRACKET, RBRACE})) {
    while (inCase()) open_.pop_back();
    if (!open_.empty()) open_.pop_back();
  } else if (type == END && inCase() && !expectsOperand(previous_)) {
    open_.pop_back();
  }
  if (open_.size() <= limits::kNesting) return;
  throw Error(ErrorKind::Limit,
              fmt::format("the statement is nested more than {} levels deep", limits::kNesting),
              positionOf(&token));
}

}  // namespace wend::parser
