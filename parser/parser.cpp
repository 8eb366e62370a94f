#include "parser/parser.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/limits.hpp"
#include "core/strings.hpp"
#include "parser/builders.hpp"
#include "parser/long_lists.hpp"
#include "parser/part_lexer.hpp"
#include "parser/syntax_error.hpp"

namespace wend {
namespace {

using parser::Grammar;

/// ANTLR's runtime throws on bytes that are not UTF-8, without saying where.
void requireUtf8(std::string_view text) {
  const std::string_view valid = text.substr(0, validUtf8Length(text));
  if (valid.size() == text.size()) return;
  const auto line = static_cast<std::size_t>(std::count(valid.begin(), valid.end(), '\n')) + 1;
  const std::size_t column = characterCount(valid.substr(valid.rfind('\n') + 1)) + 1;
  throw Error(ErrorKind::Syntax, "the text is not valid UTF-8", Position{line, column, 1},
              "save the file as UTF-8");
}

/// Tries fast SLL prediction first. Its failures may be false, so full LL has the last word.
Grammar::StatementContext* parseTokens(Grammar& grammar, parser::TokenStream& tokens) {
  try {
    parser::failFast(grammar);
    return grammar.statement();
  } catch (const antlr4::ParseCancellationException&) {
    grammar.reset();
  }
  // A mistake inside a hidden group would be reported only after those that follow the group.
  constexpr std::size_t kLongestShown = 256;
  tokens.showGroupsUpTo(kLongestShown);
  parser::explainMistakes(grammar);
  return grammar.statement();
}

ast::Statement parsePart(parser::PartLexer& lexer, const Interrupt& interrupt) {
  parser::TokenStream tokens(lexer, interrupt);
  parser::readBuildingLists(tokens);
  Grammar grammar(&tokens);
  return parser::buildStatement(parseTokens(grammar, tokens));
}

template <class T>
void moveOnto(std::vector<T>& all, std::span<T> more) {
  std::move(more.begin(), more.end(), std::back_inserter(all));
}

void addPart(ast::Query& whole, ast::Query part, bool continuesCreate) {
  auto* all = std::get_if<ast::Union>(&part.clauses.front().body);
  std::vector<ast::Clause>& leading = all != nullptr ? all->parts.front().clauses : part.clauses;
  if (continuesCreate) {
    moveOnto(std::get<ast::Create>(whole.clauses.back().body).patterns,
             std::span(std::get<ast::Create>(leading.front().body).patterns));
  }
  moveOnto(whole.clauses, std::span(leading).subspan(continuesCreate ? 1 : 0));
  whole.usesGraph = whole.usesGraph || part.usesGraph;
  if (all == nullptr) return;
  leading = std::exchange(whole.clauses, {});
  whole.clauses = std::move(part.clauses);
}

}  // namespace

ast::Statement parse(std::string_view text, const Interrupt& interrupt) {
  if (text.size() > limits::kStatementBytes) {
    throw Error(ErrorKind::Limit,
                fmt::format("the statement is longer than {} MB", limits::kStatementBytes >> 20U),
                {}, "split it, or pass its data as a parameter or in a file");
  }
  requireUtf8(text);
  antlr4::ANTLRInputStream input(text.data(), text.size());
  parser::PartLexer lexer(input, interrupt);
  ast::Statement statement = parsePart(lexer, interrupt);
  while (lexer.hasMore()) {
    const Position cut{lexer.tokenStartLine, lexer.tokenStartCharPositionInLine + 1};
    const bool continuesCreate = lexer.continuesCreate();
    ast::Statement part = parsePart(lexer, interrupt);
    auto* whole = std::get_if<ast::Query>(&statement.body);
    auto* more = std::get_if<ast::Query>(&part.body);
    if (whole == nullptr || more == nullptr ||
        (continuesCreate && !whole->clauses.back().is<ast::Create>())) {
      throw Error(ErrorKind::Syntax, "this cannot continue the statement", cut,
                  "end the one before with a semicolon");
    }
    addPart(*whole, std::move(*more), continuesCreate);
  }
  return statement;
}

}  // namespace wend
