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

/// Words by which to know the syntax of other dialects of Cypher.
struct Missing {
  std::string_view words;
  std::string_view name;
  std::string_view wayOut;
};

constexpr auto kMissing = std::to_array<Missing>({
    {"} IN", "CALL { } IN TRANSACTIONS", "leave that out: a statement is one transaction"},
    {"USING PERIODIC", "USING PERIODIC COMMIT", "leave that out: a statement is one transaction"},
    {"USING INDEX", "the hint USING INDEX", "leave it out: the planner finds the index"},
    {"USING SCAN", "the hint USING SCAN", "leave it out"},
    {"USING JOIN", "the hint USING JOIN", "leave it out"},
    {"OPTIONS {", "OPTIONS", "leave it out"},
    {"ON EACH", "a full-text or lookup index", "use CREATE INDEX, or CONTAINS"},
    {"DROP INDEX ON", "DROP INDEX ON", "drop it by the name that SHOW INDEXES gives"},
    {"DROP CONSTRAINT ON", "DROP CONSTRAINT ON", "drop it by the name that SHOW CONSTRAINTS gives"},
    {"IS : :", "a type predicate", "use valueType()"},
    {"IS TYPED", "a type predicate", "use valueType()"},
    {": $", "a label from an expression", "write the label itself"},
    {": !", "! before a relationship's type", "write WHERE NOT r:TYPE"},
    {": %", "the label %", "write WHERE size(labels(n)) > 0"},
    {"MATCH ( (", "a quantified path pattern", "write -[*1..3]-> or -[]->{1,3}"},
    {"SHOW FUNCTIONS", "SHOW FUNCTIONS", "the manual lists them"},
    {"SHOW PROCEDURES", "SHOW PROCEDURES", "the manual lists them"},
    {"SHOW DATABASES", "SHOW DATABASES", "use SHOW PROPERTY GRAPHS"},
    {"CREATE DATABASE", "CREATE DATABASE", "use CREATE PROPERTY GRAPH, or another file"},
    {"CREATE UNIQUE (", "CREATE UNIQUE", "use MERGE"},
    {"START", "START", "use MATCH"},
    {"INDEXES YIELD", "SHOW with YIELD", "leave that out"},
    {"CONSTRAINTS YIELD", "SHOW with YIELD", "leave that out"},
    {"NODETACH", "NODETACH", "write DELETE"},
    {"FINISH", "FINISH", "leave it out after a write, or use RETURN"},
});

constexpr auto kSqlWords = std::to_array<std::string_view>(
    {"SELECT", "INSERT", "UPDATE", "ALTER", "CREATE TABLE", "DROP TABLE", "DELETE FROM"});

class Explainer {
 public:
  Explainer(antlr4::Parser& parser, const Token* token, IntervalSet expected)
      : parser_(parser), token_(token), expected_(std::move(expected)) {}

  [[noreturn]] void raise() const {
    refuseOtherLanguages();
    refuseStrayText();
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

  /// Whether the statement has these words, in any letter case, at or across the token.
  bool standsIn(std::string_view phrase) const {
    antlr4::TokenStream& tokens = *parser_.getTokenStream();
    const auto length = static_cast<std::size_t>(std::count(phrase.begin(), phrase.end(), ' ')) + 1;
    const std::size_t at = token_->getTokenIndex();
    for (std::size_t first = at - std::min(at, length); first <= at; ++first) {
      std::vector<std::string> words;
      for (std::size_t i = first; i < std::min(first + length, tokens.size()); ++i) {
        words.push_back(tokens.get(i)->getText());
      }
      if (equalsIgnoringCase(join(words, " "), phrase) && (length > 1 || first == at)) return true;
    }
    return false;
  }

  void refuseStrayText() const {
    const std::string text = token_->getText();
    if (token_->getType() == Grammar::BANG_EQ) fail("Cypher has no `!=`", "write <>");
    if (token_->getType() == Grammar::OPEN_COMMENT) {
      fail("this comment never ends", "close it with */");
    }
    if (text == "&") fail("unexpected `&`", "write AND");
    if (text == "!") fail("unexpected `!`", "write NOT");
    if (token_->getType() != Grammar::STRAY) return;
    if (text == "'" || text == "\"") fail("this string never ends", "close it with " + text);
    if (text == "`") fail("this quoted name never ends", "close it with `");
  }

  void refuseOtherLanguages() const {
    if (token_->getType() == Grammar::RBRACE && expects(Grammar::COLON) && expected_.size() == 1) {
      fail("a map's key needs a value", "write {key: value}, or $name for a parameter");
    }
    if (anyOf(kSqlWords, [&](std::string_view words) { return standsIn(words); })) {
      fail("this looks like SQL, and wend reads Cypher", "run SQL with sqlite3 or psql");
    }
    for (const Missing& missing : kMissing) {
      if (!standsIn(missing.words)) continue;
      throw Error(ErrorKind::Unsupported, fmt::format("{} is not supported", missing.name),
                  positionOf(token_), std::string(missing.wayOut));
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
        options.emplace_back(parser_.getVocabulary().getLiteralName(type));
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
    return {"MATCH",  "OPTIONAL", "WHERE",    "WITH",    "RETURN",   "UNWIND", "ORDER",
            "LIMIT",  "SKIP",     "CHEAPEST", "AVOID",   "DISTINCT", "CREATE", "MERGE",
            "DELETE", "DETACH",   "REMOVE",   "FOREACH", "UNION"};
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

void failFast(antlr4::Parser& parser) {
  parser.removeErrorListeners();
  parser.getInterpreter<antlr4::atn::ParserATNSimulator>()->setPredictionMode(
      antlr4::atn::PredictionMode::SLL);
  parser.setErrorHandler(std::make_shared<antlr4::BailErrorStrategy>());
}

void explainMistakes(antlr4::Parser& parser) {
  parser.removeErrorListeners();
  parser.getInterpreter<antlr4::atn::ParserATNSimulator>()->setPredictionMode(
      antlr4::atn::PredictionMode::LL);
  parser.setErrorHandler(std::make_shared<ExplainingStrategy>());
}

}  // namespace wend::parser
