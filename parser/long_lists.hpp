// Builds a long list a run of items at a time, while the tokens are still being read.
//
// An item's tokens and parse tree take four times the memory of its expression. So once a list has
// gathered some thousands of tokens, its items so far are parsed and built by themselves, and one
// token that holds them takes their place. Square brackets with a comma directly inside are always
// a list, so this cannot change what a statement means.
#pragma once

#include "parser/subtree.hpp"
#include "parser/token_stream.hpp"

namespace wend::parser {

/// The grammar takes it for a null. The builders know better.
struct BuiltItems : antlr4::CommonToken {
  explicit BuiltItems(Grammar::ItemsContext* rule);

  /// The token that is all of this `literal` or `item`, if it is one of these. Otherwise null.
  static BuiltItems* in(const antlr4::ParserRuleContext* rule);

  Subtree list;
  /// What the walks over a parse tree would have found in the items.
  NamedVariables variables;
  bool usesGraph;
};

/// Reads the tokens up to the next EOF, and leaves the stream at the first.
void readBuildingLists(TokenStream& tokens);

}  // namespace wend::parser
