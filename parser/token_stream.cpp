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

TokenStream::TokenStream(antlr4::TokenSource& source, const Interrupt& interrupt)
    : CommonTokenStream(&source), interrupt_(interrupt) {
  fill();
  findGroups();
}

void TokenStream::findGroups() {
  groups_.resize(_tokens.size());
  std::vector<std::uint32_t> open;
  for (std::uint32_t i = 0; i < _tokens.size(); ++i) {
    const std::size_t type = _tokens[i]->getType();
    const std::size_t innermost = open.empty() ? 0 : _tokens[open.back()]->getType();
    if (type == Grammar::LPAREN || type == Grammar::LBRACKET || type == Grammar::LBRACE) {
      // Braces may hold clauses, and neither CALL {} nor FOREACH (x) is one.
      if (!open.empty() && innermost != Grammar::LBRACE) groups_[i].parent = open.back() + 1;
      open.push_back(i);
    } else if (openerOf(type) == innermost) {
      groups_[open.back()].closer = i;
      open.pop_back();
    } else if (openerOf(type) != antlr4::Token::EOF) {
      return;  // The parser will fail here at the latest.
    }
  }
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

std::size_t TokenStream::fetch(std::size_t count) {
  interrupt_.check();
  return CommonTokenStream::fetch(count);
}

}  // namespace wend::parser
