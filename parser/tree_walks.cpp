// What the builders ask about a whole parse tree.
#include "core/utility.hpp"
#include "parser/long_lists.hpp"

namespace wend::parser {
namespace {

const BuiltItems* builtItemsAt(antlr4::tree::ParseTree* tree) {
  if (ruleOf(tree) != Grammar::RuleLiteral) return nullptr;
  return BuiltItems::in(static_cast<Grammar::LiteralContext*>(tree));
}

}  // namespace

void gatherVariables(antlr4::tree::ParseTree* tree, NamedVariables& variables) {
  const auto rule = ruleOf(tree);
  if (rule == Grammar::RuleVariable) {
    const auto* variable = static_cast<Grammar::VariableContext*>(tree);
    variables.try_emplace(buildName(variable).text, positionOf(variable));
  } else if (const BuiltItems* built = builtItemsAt(tree)) {
    variables.insert(built->variables.begin(), built->variables.end());
  } else if (rule != Grammar::RuleName) {
    for (antlr4::tree::ParseTree* child : tree->children) gatherVariables(child, variables);
  }
}

bool usesGraph(antlr4::tree::ParseTree* tree) {
  if (const BuiltItems* built = builtItemsAt(tree)) return built->usesGraph;
  const auto isRule = [rule = ruleOf(tree)](std::size_t other) { return rule == other; };
  return isRule(Grammar::RuleChainNode) || isRule(Grammar::RuleWalk) ||
         isRule(Grammar::RuleCallClause) || anyOf(tree->children, usesGraph);
}

}  // namespace wend::parser
