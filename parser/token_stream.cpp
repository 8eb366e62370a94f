#include "parser/token_stream.hpp"

#include "parser/builders.hpp"

namespace wend::parser {
namespace {

/// The bracket that this one closes, or else EOF.
std::size_t openerOf(std::size_t type) {
  switch (type) {
    case Grammar::RPAREN: return Grammar::LPAREN;
    case Grammar::RBRACKET: return Grammar::LBRACKET;
    case Grammar::RBRACE: return Grammar::LBRACE;
    default: return antlr4::Token::EOF;
  }
}

}  // namespace

std::size_t TokenStream::readNext() {
  interrupt_.check();
  const auto at = static_cast<std::uint32_t>(_tokens.size());
  fetch(1);
  groups_.emplace_back();
  const std::size_t type = _tokens[at]->getType();
  const std::size_t innermost = open_.empty() ? 0 : _tokens[open_.back()]->getType();
  if (type == Grammar::LPAREN || type == Grammar::LBRACKET || type == Grammar::LBRACE) {
    // Braces may hold clauses, and neither CALL {} nor FOREACH (x) is one.
    if (!open_.empty() && innermost != Grammar::LBRACE) groups_[at].parent = open_.back() + 1;
    open_.push_back(at);
  } else if (openerOf(type) == innermost) {
    groups_[open_.back()].closer = at;
    open_.pop_back();
  } else if (openerOf(type) != antlr4::Token::EOF) {
    open_.clear();  // The parser will fail here at the latest, so nothing may hide this bracket.
  }
  return type;
}

void TokenStream::replaceUpToLast(std::size_t first, std::unique_ptr<antlr4::WritableToken> token) {
  token->setTokenIndex(first);
  dynamic_cast<antlr4::WritableToken&>(*_tokens.back()).setTokenIndex(first + 1);
  _tokens[first] = std::move(token);
  std::swap(_tokens[first + 1], _tokens.back());
  _tokens.resize(first + 2);
  groups_.resize(first);
  groups_.resize(first + 2);
}

bool TokenStream::isHidden(std::size_t opener) const {
  const Group& group = groups_[opener];
  return predictingFrom_ && group.parent > *predictingFrom_ &&
         group.closer > opener + 1 + longestShown_;
}

void TokenStream::consume() {
  interrupt_.check();
  const std::size_t at = index();
  atPlaceholder_ = false;
  if (!isHidden(at)) return CommonTokenStream::consume();
  const bool needsContent = _tokens[at]->getType() != Grammar::LBRACE;
  seek(groups_[at].closer - (needsContent ? 1 : 0));
  atPlaceholder_ = needsContent;
}

std::size_t TokenStream::LA(ssize_t offset) {
  if (offset != 1) return CommonTokenStream::LA(offset);
  return atPlaceholder_ ? std::size_t{Grammar::NAME} : _tokens[_p]->getType();
}

void TokenStream::seek(std::size_t index) {
  atPlaceholder_ = false;
  CommonTokenStream::seek(index);
}

ssize_t TokenStream::mark() {
  predictingFrom_ = index();
  return 0;
}

void TokenStream::release(ssize_t /*marker*/) { predictingFrom_.reset(); }

}  // namespace wend::parser
