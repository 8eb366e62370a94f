#include "parser/ast.hpp"

#include "core/utility.hpp"

namespace wend::ast {

bool anyClause(const std::vector<Clause>& clauses, bool (*test)(const Clause&)) {
  const auto within = [&](const Query& query) { return anyClause(query.clauses, test); };
  return anyOf(clauses, [&](const Clause& clause) {
    if (test(clause)) return true;
    if (const auto* all = std::get_if<Union>(&clause.body)) return anyOf(all->parts, within);
    if (const auto* call = std::get_if<Subquery>(&clause.body)) return within(call->query);
    const auto* loop = std::get_if<Foreach>(&clause.body);
    return loop != nullptr && anyClause(loop->clauses, test);
  });
}

bool writes(const Query& query) {
  return anyClause(query.clauses, [](const Clause& clause) { return clause.updates(); });
}

}  // namespace wend::ast
