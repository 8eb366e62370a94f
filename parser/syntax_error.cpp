#include "parser/syntax_error.hpp"

#include <fmt/core.h>

#include <array>

#include "core/strings.hpp"
#include "core/utility.hpp"
#include "parser/builders.hpp"
#include "parser/keywords.hpp"

namespace wend::parser {
namespace {

using antlr4::Token;
using antlr4::misc::IntervalSet;

/// Words that open Cypher which the grammar does not have.
constexpr std::array<std::string_view, 10> kMissingClauses = {
    "MERGE",   "SET",   "REMOVE", "DELETE", "DETACH",
    "FOREACH", "UNION", "LOAD",   "INDEX",  "CONSTRAINT"};
constexpr std::array<std::string_view, 4> kSqlWords = {"SELECT", "INSERT", "UPDATE", "ALTER"};

class Explainer {
 public:
  Explainer(antlr4::Parser& parser, const Token* token, IntervalSet expected)
      : parser_(parser), token_(token), expected_(std::move(expected)) {}

  [[noreturn]] void raise() const {
    refuseStrayText();
    refuseMissingClause();
    if (token_->getType() == Token::EOF) {
      Position end = previous() != nullptr ? positionOf(previous()) : Position{1, 1, 0};
      end.column += std::exchange(end.length, 1);
      throw Error(ErrorKind::Syntax, "the statement ends too soon", end, hint());
    }
    constexpr std::size_t kLongestQuoted = 40;
    const std::string text = token_->getText();
    fail(text.size() > kLongestQuoted ? "unexpected text" : fmt::format("unexpected `{}`", text),
         hint());
  }

 private:
  [[noreturn]] void fail(const std::string& message, std::string hint) const {
    throw Error(ErrorKind::Syntax, message, positionOf(token_), std::move(hint));
  }

  const Token* previous() const {
    const std::size_t index = token_->getTokenIndex();
    return index > 0 ? parser_.getTokenStream()->get(index - 1) : nullptr;
  }

  void refuseStrayText() const {
    const std::string text = token_->getText();
    if (token_->getType() == Grammar::BANG_EQ) fail("Cypher has no `!=`", "write <>");
    if (token_->getType() == Grammar::OPEN_COMMENT) {
      fail("this comment never ends", "close it with */");
    }
    if (token_->getType() != Grammar::STRAY) return;
    if (text == "'" || text == "\"") fail("this string never ends", "close it with " + text);
    if (text == "`") fail("this quoted name never ends", "close it with `");
    if (text == "&") fail("unexpected `&`", "write AND");
    if (text == "!") fail("unexpected `!`", "write NOT");
  }

  void refuseMissingClause() const {
    const std::string word = upperAscii(token_->getText());
    const bool afterCreate = previous() != nullptr && previous()->getType() == Grammar::CREATE;
    if (contains(kSqlWords, word) || (afterCreate && word == "TABLE")) {
      fail("this looks like SQL, and wend reads Cypher", "run SQL with sqlite3 or psql");
    }
    if (word == "CREATE" || (afterCreate && word == "(")) {
      throw Error(ErrorKind::Unsupported, "CREATE of nodes and relationships is not supported",
                  positionOf(word == "(" ? previous() : token_),
                  "load data with `wend import`, or write to the tables with SQL");
    }
    if (contains(kMissingClauses, word)) {
      throw Error(ErrorKind::Unsupported, word + " is not supported", positionOf(token_));
    }
  }

  bool expects(std::size_t type) const { return expected_.contains(type); }

  std::string hint() const {
    const bool expectsName = expects(Grammar::NAME);
    std::vector<std::string> keywords;
    std::vector<std::string> options;
    if (expects(Grammar::SINGLE_QUOTED)) return "expected an expression";
    if (expectsName) options.emplace_back("a name");
    for (const ssize_t signedType : expected_.toList()) {
      const auto type = static_cast<std::size_t>(signedType);
      const std::string keyword = keywordOf(parser_.getVocabulary(), type);
      if (!keyword.empty() && !expectsName) keywords.push_back(keyword);
      if (type >= Grammar::LPAREN && type <= Grammar::MATCHES && type != Grammar::SEMICOLON) {
        options.push_back(parser_.getVocabulary().getLiteralName(type));
      }
    }
    if (token_->getType() == Grammar::NAME) {
      std::string nearest = suggest(token_->getText(), keywords);
      if (nearest.empty()) nearest = suggest(token_->getText(), clauseWords());
      if (!nearest.empty()) return nearest;
    }
    if (expects(Grammar::INTEGER)) options.emplace_back("a number");
    append(options, keywords);
    constexpr std::size_t kMostListed = 8;
    if (options.size() > kMostListed) return crowdedHint();
    return options.empty() ? "" : "expected " + alternatives(options);
  }

  /// Where too much could follow to list it, the bracket still open is the likeliest cause.
  std::string crowdedHint() const {
    if (expects(Grammar::RPAREN)) return "expected ')' or an operator";
    if (expects(Grammar::RBRACKET)) return "expected ']' or an operator";
    if (expects(Grammar::RBRACE)) return "expected '}' or an operator";
    return "expected a clause such as MATCH or RETURN";
  }

  static std::vector<std::string> clauseWords() {
    return {"MATCH", "OPTIONAL", "WHERE", "WITH",     "RETURN", "UNWIND",
            "ORDER", "LIMIT",    "SKIP",  "CHEAPEST", "AVOID",  "DISTINCT"};
  }

  antlr4::Parser& parser_;
  const Token* token_;
  IntervalSet expected_;
};

/// What could have followed in the alternatives that prediction still held when it gave up.
IntervalSet expectedAtDeadEnd(antlr4::Parser& parser, const antlr4::NoViableAltException& error) {
  if (error.getOffendingToken() == error.getStartToken() || error.getDeadEndConfigs() == nullptr) {
    return parser.getExpectedTokens();
  }
  IntervalSet expected;
  for (const auto& config : error.getDeadEndConfigs()->configs) {
    expected.addAll(parser.getATN().nextTokens(config->state));
  }
  return expected;
}

class ExplainingStrategy : public antlr4::DefaultErrorStrategy {
 public:
  void reportError(antlr4::Parser* parser, const antlr4::RecognitionException& error) override {
    const auto* deadEnd = dynamic_cast<const antlr4::NoViableAltException*>(&error);
    Explainer(
        *parser, error.getOffendingToken(),
        deadEnd != nullptr ? expectedAtDeadEnd(*parser, *deadEnd) : parser->getExpectedTokens())
        .raise();
  }

  Token* recoverInline(antlr4::Parser* parser) override { failHere(*parser); }

  /// Runs before each optional part, and so sees the most that could have come next.
  void sync(antlr4::Parser* parser) override {
    if (!parser->isExpectedToken(parser->getCurrentToken()->getType())) failHere(*parser);
  }

 private:
  [[noreturn]] static void failHere(antlr4::Parser& parser) {
    Explainer(parser, parser.getCurrentToken(), parser.getExpectedTokens()).raise();
  }
};

}  // namespace

std::shared_ptr<antlr4::ANTLRErrorStrategy> explainingErrorStrategy() {
  return std::make_shared<ExplainingStrategy>();
}

}  // namespace wend::parser
