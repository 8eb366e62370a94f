// Builds the statements on indexes of properties, and on constraints.
#include <fmt/format.h>

#include "core/strings.hpp"
#include "core/utility.hpp"
#include "parser/builders.hpp"

namespace wend::parser {
namespace {

/// Reads FOR (n:Label) or FOR ()-[r:TYPE]-(), and the properties of that variable.
void readSubject(Grammar::ChainContext* chain, Grammar::IndexedPropertiesContext* properties,
                 ast::IndexStatement& statement) {
  const ast::Pattern pattern = buildChain(chain);
  statement.onEdges = !pattern.edges.empty();
  const auto& labels = statement.onEdges ? pattern.edges[0].types : pattern.nodes[0].labels;
  const auto& variable = statement.onEdges ? pattern.edges[0].variable : pattern.nodes[0].variable;
  if (labels.size() != 1 || !variable || pattern.edges.size() > 1) {
    throw Error(ErrorKind::Syntax, "this pattern must have a variable and one label or type",
                pattern.position, "write (n:Label) or ()-[r:TYPE]-()");
  }
  statement.label = labels.front();
  for (auto* property : properties->indexedProperty()) {
    const ast::Name owner = buildName(property->variable());
    if (owner.text != variable->text) {
      throw Error(ErrorKind::Semantic, fmt::format("the variable `{}` is not defined", owner.text),
                  owner.position, fmt::format("the pattern has `{}`", variable->text));
    }
    statement.properties.push_back(buildName(property->name()));
  }
}

void readIndex(Grammar::CreateIndexContext* rule, ast::IndexStatement& statement) {
  const std::string kind = rule->kind != nullptr ? upperAscii(rule->kind->getText()) : "RANGE";
  if (!contains(std::array{"RANGE", "BTREE", "TEXT"}, kind)) {
    throw Error(ErrorKind::Unsupported, fmt::format("a {} INDEX is not supported", kind),
                positionOf(rule->kind), "write CREATE INDEX");
  }
  statement.name = nameIf(rule->title);
  statement.lenient = rule->IF() != nullptr;
  if (rule->chain() != nullptr)
    return readSubject(rule->chain(), rule->indexedProperties(), statement);
  statement.label = buildName(rule->label);
  statement.properties = names(rule->keys);
}

void readConstraint(Grammar::CreateConstraintContext* rule, ast::IndexStatement& statement) {
  if (rule->UNIQUE() == nullptr) {
    throw Error(ErrorKind::Unsupported,
                fmt::format("a {} constraint is not supported",
                            rule->KEY() != nullptr ? "KEY" : "NOT NULL"),
                positionOf(rule->stop), "use IS UNIQUE, or declare the column NOT NULL in SQL");
  }
  statement.constraint = true;
  statement.name = nameIf(rule->title);
  statement.lenient = rule->IF() != nullptr;
  readSubject(rule->chain(), rule->indexedProperties(), statement);
}

}  // namespace

ast::IndexStatement buildIndexStatement(Grammar::IndexStatementContext* rule) {
  using Verb = ast::IndexStatement::Verb;
  ast::IndexStatement statement{Verb::Create};
  if (rule->use() != nullptr) statement.graph = buildName(rule->use()->name());
  if (auto* index = rule->createIndex()) {
    readIndex(index, statement);
  } else if (auto* constraint = rule->createConstraint()) {
    readConstraint(constraint, statement);
  } else {
    statement.verb = rule->DROP() != nullptr ? Verb::Drop : Verb::Show;
    statement.constraint = rule->CONSTRAINT() != nullptr || rule->CONSTRAINTS() != nullptr;
    statement.name = nameIf(rule->name());
    statement.lenient = rule->IF() != nullptr;
  }
  return statement;
}

}  // namespace wend::parser
