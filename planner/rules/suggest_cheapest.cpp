// Spots the way that people find cheapest paths in plain Cypher, which lists every trail first:
//
//   MATCH p = (a)-[*]->(b)
//   RETURN reduce(sum = 0, e IN relationships(p) | sum + e.km) AS d ORDER BY d LIMIT 3
#include <fmt/core.h>

#include "core/strings.hpp"
#include "core/utility.hpp"
#include "planner/rules/rules.hpp"
#include "planner/signatures.hpp"
#include "wend/text.hpp"

namespace wend {
namespace {

/// The expression that a sort key stands for.
const Expr& definitionOf(const Expr& key, const Pipeline& steps) {
  for (const Step& step : steps) {
    const auto* project = step.as<Project>();
    if (project == nullptr) continue;
    for (const Assignment& item : project->items) {
      if (key.isVariable(item.variable.slot)) return item.value;
    }
  }
  return key;
}

/// The variable-length pattern whose edges are the list.
const Expand* patternOf(const Expr& list, const Pipeline& steps) {
  const Expr& named = isCallOf(list, "relationships") ? list.operands.front() : list;
  if (named.kind != ExprKind::Variable) return nullptr;
  Slot edges = named.slots.front();
  for (auto step = steps.rbegin(); step != steps.rend(); ++step) {
    const auto* build = step->as<BuildPath>();
    if (build != nullptr && build->path.slot == edges && build->edges.size() == 1) {
      edges = build->edges.front();
    }
    const auto* expand = step->as<Expand>();
    if (expand != nullptr && expand->hops && expand->edges.slot == edges) return expand;
  }
  return nullptr;
}

std::string cheapestForm(const Expand& pattern, const Expr& sum, const Expr& cost,
                         const Expr& limit) {
  const auto end = [](const Variable& node) { return node.name.starts_with('_') ? "" : node.name; };
  const Direction written =
      pattern.backwards ? reversed(pattern.choice.direction) : pattern.choice.direction;
  std::vector<std::string> types;
  for (const std::string& type : pattern.choice.types) types.push_back(quoteName(type));
  const auto& high = pattern.hops->high;
  return fmt::format(
      "MATCH p = ({}){}-[{}{}{}{}]-{}({}) CHEAPEST {} SUM {} AS total",
      end(pattern.backwards ? pattern.to : pattern.from), written == Direction::In ? "<" : "",
      sum.names[0], types.empty() ? "" : ":", join(types, "|"),
      high ? fmt::format("*..{}", *high) : "", written == Direction::Out ? ">" : "",
      end(pattern.backwards ? pattern.from : pattern.to), toString(limit), toString(cost));
}

}  // namespace

void suggestCheapest(const Pipeline& steps, std::vector<Notice>& notices) {
  for (std::size_t i = 0; i + 1 < steps.size(); ++i) {
    const auto* sort = steps[i].as<Sort>();
    const auto* limit = steps[i + 1].as<Limit>();
    if (sort == nullptr || limit == nullptr || sort->keys.front().descending) continue;
    const Expr& sum = definitionOf(sort->keys.front().expression, steps);
    if (sum.kind != ExprKind::Reduce || sum.operands[1].kind != ExprKind::Add) continue;
    const std::vector<Expr>& terms = sum.operands[1].operands;
    const bool accumulatorFirst = terms[0].isVariable(sum.slots[1]);
    const Expand* pattern = patternOf(sum.operands[0], steps);
    if (pattern == nullptr || !terms[accumulatorFirst ? 0 : 1].isVariable(sum.slots[1])) continue;
    notices.push_back(
        {"this lists every path in order to keep the cheapest, which CHEAPEST finds directly",
         sum.position,
         "write " + cheapestForm(*pattern, sum, terms[accumulatorFirst ? 1 : 0], limit->count)});
  }
}

}  // namespace wend
