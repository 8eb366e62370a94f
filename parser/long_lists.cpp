#include "parser/long_lists.hpp"

#include "parser/syntax_error.hpp"

namespace wend::parser {
namespace {

/// Replaces the tokens from `first` up to the comma that was just read, if they are items.
bool buildRun(TokenStream& tokens, std::size_t first) {
  auto& comma = dynamic_cast<antlr4::WritableToken&>(*tokens.get(tokens.size() - 1));
  std::unique_ptr<BuiltItems> built;
  comma.setType(antlr4::Token::EOF);
  try {
    Grammar grammar(&tokens);
    failFast(grammar);
    tokens.seek(first);
    built = std::make_unique<BuiltItems>(grammar.items());
  } catch (const antlr4::ParseCancellationException&) {
    // The parser of the whole statement will explain the mistake, if it is one.
  }
  comma.setType(Grammar::COMMA);
  if (!built) return false;
  tokens.replaceUpToLast(first, std::move(built));
  return true;
}

}  // namespace

BuiltItems::BuiltItems(Grammar::ItemsContext* rule)
    : CommonToken({rule->start->getTokenSource(), rule->start->getInputStream()}, Grammar::NULL_,
                  DEFAULT_CHANNEL, rule->start->getStartIndex(), rule->stop->getStopIndex()),
      list(buildItems(rule->item())),
      usesGraph(parser::usesGraph(rule)) {
  _line = rule->start->getLine();
  _charPositionInLine = rule->start->getCharPositionInLine();
  gatherVariables(rule, variables);
}

BuiltItems* BuiltItems::in(const antlr4::ParserRuleContext* rule) {
  return rule->start->getType() == Grammar::NULL_ ? dynamic_cast<BuiltItems*>(rule->start)
                                                  : nullptr;
}

void readBuildingLists(TokenStream& tokens) {
  constexpr std::size_t kRunTokens = 4096;
  // For each open bracket, where its items that are not built yet start, if it is a square one.
  std::vector<std::optional<std::size_t>> runs;
  bool building = true;
  for (std::size_t type = 0; type != antlr4::Token::EOF;) {
    type = tokens.readNext();
    if (runs.size() < tokens.depth()) {
      runs.push_back(type == Grammar::LBRACKET ? std::optional(tokens.size()) : std::nullopt);
    }
    runs.resize(tokens.depth());
    if (!building || type != Grammar::COMMA || runs.empty()) continue;
    std::optional<std::size_t>& first = runs.back();
    if (!first || tokens.size() - *first < kRunTokens) continue;
    building = buildRun(tokens, *first);
    first = tokens.size();
  }
  tokens.seek(0);
}

}  // namespace wend::parser
