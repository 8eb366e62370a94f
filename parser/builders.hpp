// From ANTLR's parse tree to the AST.
#pragma once

#include "CypherParser.h"
#include "parser/ast.hpp"

namespace wend::parser {

using Grammar = grammar::CypherParser;

Position positionOf(const antlr4::Token* token);
Position positionOf(const antlr4::ParserRuleContext* rule);
/// The rule as it was written, with its spaces.
std::string textOf(const antlr4::ParserRuleContext* rule);

/// Any of the rules `name`, `variable` and `sqlName`.
ast::Name buildName(const antlr4::ParserRuleContext* rule);
/// The value of a number, string, boolean or null. `negative` folds in a minus sign, without
/// which the least integer would overflow.
Value buildLiteral(const antlr4::Token* token, bool negative = false);

Expr buildExpression(Grammar::ExpressionContext* rule);
Expr buildMap(Grammar::MapLiteralContext* rule);
Expr buildParameter(Grammar::ParameterContext* rule);
ast::EdgePattern buildEdgePattern(Grammar::EdgePatternContext* rule);
ast::PathIndexStatement buildPathIndexStatement(Grammar::PathIndexStatementContext* rule);
ast::Statement buildStatement(Grammar::StatementContext* rule);

}  // namespace wend::parser
