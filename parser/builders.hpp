// From ANTLR's parse tree to the AST.
#pragma once

#include "CypherParser.h"
#include "parser/ast.hpp"

namespace wend::parser {

using Grammar = grammar::CypherParser;

/// The rule's index, such as Grammar::RuleAtom. Nothing for a token, or a rule that matched none.
/// Where every node of a large tree is asked, this is several times as fast as a dynamic_cast.
inline std::optional<std::size_t> ruleOf(const antlr4::tree::ParseTree* tree) {
  if (tree->children.empty()) return std::nullopt;
  return static_cast<const antlr4::RuleContext*>(tree)->getRuleIndex();
}

Position positionOf(const antlr4::Token* token);
Position positionOf(const antlr4::Token* first, const antlr4::Token* last);
Position positionOf(const antlr4::ParserRuleContext* rule);
/// The rule as it was written, with its spaces.
std::string textOf(const antlr4::ParserRuleContext* rule);

/// Any of the rules `name`, `variable` and `sqlName`.
ast::Name buildName(const antlr4::ParserRuleContext* rule);
ast::Name buildName(const antlr4::Token* token);
/// The value of a number, string, boolean or null. `negative` folds in a minus sign, without
/// which the least integer would overflow.
Value buildLiteral(const antlr4::Token* token, bool negative = false);

Expr buildExpression(Grammar::ExpressionContext* rule);
Expr buildMap(Grammar::MapLiteralContext* rule);
Expr buildParameter(Grammar::ParameterContext* rule);
Expr buildAssignee(Grammar::AssigneeContext* rule);
std::vector<Expr> buildExpressions(Grammar::ExpressionsContext* rule);

/// Each takes a rule that may be missing.
std::optional<ast::Name> nameIf(const antlr4::ParserRuleContext* rule);
std::optional<Expr> expressionIf(Grammar::ExpressionContext* rule);
std::optional<Expr> whereIf(Grammar::WhereContext* rule);

/// Throws Error, at the rule, if a list has more names than the limit.
void requireFewNames(const antlr4::ParserRuleContext* rule, std::size_t count);

template <class Rule>
std::vector<ast::Name> names(const std::vector<Rule*>& rules) {
  if (!rules.empty()) requireFewNames(rules.back(), rules.size());
  std::vector<ast::Name> result;
  result.reserve(rules.size());
  for (const Rule* rule : rules) result.push_back(buildName(rule));
  return result;
}

/// Each variable with the first place that names it.
using NamedVariables = std::map<std::string, Position>;
void gatherVariables(antlr4::tree::ParseTree* tree, NamedVariables& variables);

/// Whether a pattern or a call of a procedure stands anywhere in the tree.
bool usesGraph(antlr4::tree::ParseTree* tree);

/// "a.b.c", from the names that start the rule.
ast::Name buildDottedName(const antlr4::ParserRuleContext* rule);

/// The labels, if all that the rule asks for is each of them.
std::optional<std::vector<ast::Name>> plainLabels(Grammar::LabelChoiceContext* rule);
/// The rule as a condition on a variable.
Expr buildLabelTest(Grammar::LabelChoiceContext* rule, const Expr& variable);

ast::PathCount buildPathCount(bool allTies, Grammar::PathCountContext* rule);
ast::EdgePattern buildEdgePattern(Grammar::EdgePatternContext* rule);
ast::Pattern buildChain(Grammar::ChainContext* rule);
ast::Pattern buildWalk(Grammar::WalkContext* rule);
std::vector<ast::Pattern> buildPatterns(const std::vector<Grammar::PatternContext*>& rules);
/// Nothing unless the name is that of shortestPath() or allShortestPaths().
std::optional<ast::Shortest> shortestFunction(std::string_view name);

ast::Query buildQuery(Grammar::QueryContext* rule);
ast::IndexStatement buildIndexStatement(Grammar::IndexStatementContext* rule);
ast::PathIndexStatement buildPathIndexStatement(Grammar::PathIndexStatementContext* rule);
ast::Statement buildStatement(Grammar::StatementContext* rule);

}  // namespace wend::parser
