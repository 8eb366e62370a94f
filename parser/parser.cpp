#include "parser/parser.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/limits.hpp"
#include "core/strings.hpp"
#include "parser/builders.hpp"
#include "parser/keywords.hpp"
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

/// Refuses deep nesting before the recursive parser can overflow the stack on it.
void requireShallow(const std::vector<antlr4::Token*>& tokens) {
  std::vector<std::size_t> open;
  std::size_t previous = 0;
  for (const antlr4::Token* token : tokens) {
    const std::size_t type = token->getType();
    const bool inCase = !open.empty() && open.back() == Grammar::CASE;
    if (type == Grammar::LPAREN || type == Grammar::LBRACKET || type == Grammar::LBRACE ||
        (type == Grammar::CASE && previous != Grammar::DOT)) {
      open.push_back(type);
    } else if (type == Grammar::RPAREN || type == Grammar::RBRACKET || type == Grammar::RBRACE) {
      while (!open.empty() && open.back() == Grammar::CASE) open.pop_back();
      if (!open.empty()) open.pop_back();
    } else if (type == Grammar::END && inCase && !parser::expectsOperand(previous)) {
      open.pop_back();
    }
    previous = type;
    if (open.size() > limits::kNesting) {
      throw Error(ErrorKind::Limit,
                  fmt::format("the statement is nested more than {} levels deep", limits::kNesting),
                  parser::positionOf(token));
    }
  }
}

/// Lexing, prediction and parsing all advance through here, so all can be stopped.
class InterruptibleTokens : public antlr4::CommonTokenStream {
 public:
  InterruptibleTokens(antlr4::TokenSource& source, const Interrupt& interrupt)
      : CommonTokenStream(&source), interrupt_(interrupt) {}

  void consume() override {
    interrupt_.check();
    CommonTokenStream::consume();
  }

 private:
  std::size_t fetch(std::size_t count) override {
    interrupt_.check();
    return CommonTokenStream::fetch(count);
  }

  const Interrupt& interrupt_;
};

/// Tries fast SLL prediction first. Its failures may be false, so full LL has the last word.
Grammar::StatementContext* parseTokens(Grammar& grammar) {
  using antlr4::atn::PredictionMode;
  auto* predictor = grammar.getInterpreter<antlr4::atn::ParserATNSimulator>();
  grammar.removeErrorListeners();
  try {
    predictor->setPredictionMode(PredictionMode::SLL);
    grammar.setErrorHandler(std::make_shared<antlr4::BailErrorStrategy>());
    return grammar.statement();
  } catch (const antlr4::ParseCancellationException&) {
    grammar.reset();
  }
  predictor->setPredictionMode(PredictionMode::LL);
  grammar.setErrorHandler(parser::explainingErrorStrategy());
  return grammar.statement();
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
  parser::KeywordLexer lexer(&input);
  InterruptibleTokens tokens(lexer, interrupt);
  tokens.fill();
  requireShallow(tokens.getTokens());
  Grammar grammar(&tokens);
  return parser::buildStatement(parseTokens(grammar));
}

}  // namespace wend
