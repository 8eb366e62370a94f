#include "runtime/api/describe_step.hpp"

#include <fmt/core.h>

#include "core/strings.hpp"
#include "core/utility.hpp"
#include "wend/text.hpp"

namespace wend {
namespace {

std::string textOf(const Expr& expression) { return toString(expression); }
std::string textOf(const Variable& variable) { return variable.name; }
std::string textOf(const std::string& name) { return quoteName(name); }
std::string textOf(const ast::SortItem& key) {
  return toString(key.expression) + (key.descending ? " DESC" : "");
}
std::string textOf(const Assignment& item) {
  const std::string value = toString(item.value);
  return value == item.variable.name ? value : fmt::format("{} AS {}", value, item.variable.name);
}

/// Empty if there are no items.
template <class T>
std::string listed(std::string_view prefix, const std::vector<T>& items,
                   std::string_view separator = ", ") {
  std::vector<std::string> texts;
  texts.reserve(items.size());
  for (const T& item : items) texts.push_back(textOf(item));
  return texts.empty() ? "" : std::string(prefix) + join(texts, separator);
}

std::string patternOf(const Variable& from, const EdgeChoice& choice,
                      const std::optional<Hops>& hops, const Variable& to) {
  const std::string length =
      hops ? fmt::format("*{}..{}", hops->low, hops->high ? std::to_string(*hops->high) : "") : "";
  return fmt::format("({}){}-[{}{}{}{}]-{}({})", from.name,
                     choice.direction == Direction::In ? "<" : "", choice.edge.name,
                     listed(":", choice.types, "|"), length,
                     listed(" | ", choice.selectors, " AND "),
                     choice.direction == Direction::Out ? ">" : "", to.name);
}

std::string textOf(const Mutation& mutation) {
  return std::visit(
      Overloaded{
          [](const Create& create) {
            return "CREATE " + counted(std::ssize(create.elements), "element");
          },
          [](const Merge& merge) {
            return std::string(merge.identity.empty() ? "MERGE row by row" : "MERGE");
          },
          [](const ast::Set& set) { return "SET " + counted(std::ssize(set.items), "item"); },
          [](const ast::Delete& deletion) {
            return listed(deletion.detach ? "DETACH DELETE " : "DELETE ", deletion.targets);
          },
          [](const Foreach& loop) {
            return fmt::format("FOREACH {} IN {}", loop.item.name, toString(loop.list));
          },
      },
      mutation.action);
}

struct Describer {
  StepText operator()(const LoadCsv& step) const {
    return {"LoadCsv", textOf(Assignment{step.record, step.location})};
  }
  StepText operator()(const Union& step) const { return {"Union", listed("", step.columns)}; }
  StepText operator()(const CallSubquery& step) const {
    return {"Subquery", listed("with ", step.arguments)};
  }
  StepText operator()(const Update& step) const {
    std::vector<std::string> clauses;
    clauses.reserve(step.mutations.size());
    for (const Mutation& mutation : step.mutations) clauses.push_back(textOf(mutation));
    return {"Update", shortened(join(clauses, ", ")) + (step.streams ? ", streaming" : "")};
  }
  StepText operator()(const NodeScan& step) const {
    std::string details = step.node.name;
    if (step.seek) {
      details += fmt::format(" by {} {} {}", step.seek->property.value_or("id()"),
                             step.seek->anyOfList ? "IN" : "=", toString(step.seek->value));
    }
    return {step.seek ? "NodeSeek" : "NodeScan",
            details + listed(" where ", step.conditions, " AND ")};
  }
  StepText operator()(const Expand& step) const {
    return {"Expand", patternOf(step.from, step.choice, step.hops, step.to)};
  }
  StepText operator()(const CheapestPaths& step) const {
    std::string details =
        fmt::format("{} CHEAPEST {} SUM {}", patternOf(step.from, step.choice, step.hops, step.to),
                    step.count ? std::to_string(*step.count) : "ALL", toString(step.cost));
    if (step.bans) details += " AVOID " + toString(*step.bans);
    details += listed(", such that ", step.requirements, " AND ");
    details += listed(", up to ", step.totalBounds, " and ");
    if (step.nearestOnly) details += ", nearest only";
    if (!step.path && !step.edges) details += ", totals only";
    if (!step.readsEdges) details += ", nodes only";
    return {"CheapestPaths", details};
  }
  StepText operator()(const BuildPath& step) const { return {"BuildPath", step.path.name}; }
  StepText operator()(const Filter& step) const { return {"Filter", toString(step.condition)}; }
  StepText operator()(const Project& step) const { return {"Project", listed("", step.items)}; }
  StepText operator()(const Unwind& step) const {
    return {"Unwind", textOf(Assignment{step.item, step.list})};
  }
  StepText operator()(const Aggregate& step) const {
    return {"Aggregate", listed("", step.aggregates) + listed(" by ", step.keys)};
  }
  StepText operator()(const Distinct& step) const { return {"Distinct", listed("", step.keys)}; }
  StepText operator()(const Sort& step) const {
    return {"Sort", listed("", step.keys) + listed(", keeping ", step.keep, " + ")};
  }
  StepText operator()(const Skip& step) const { return {"Skip", toString(step.count)}; }
  StepText operator()(const Limit& step) const { return {"Limit", toString(step.count)}; }
  StepText operator()(const Optional& /*step*/) const { return {"Optional", ""}; }
  StepText operator()(const CallProcedure& step) const {
    return {"Call", fmt::format("{}({})", step.name, listed("", step.arguments))};
  }
};

}  // namespace

StepText describeStep(const Step& step) { return std::visit(Describer(), step.action); }

}  // namespace wend
