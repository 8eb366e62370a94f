// Builds only the parts of a path that are read.
//
//   CheapestPaths => p                    CheapestPaths => p, with nodes only, and of those only id
//   RETURN [n IN nodes(p) | n.id]   =>    RETURN [n IN nodes(p) | n.id]
//
// The rows stay the same because every use of the path is seen here, and none of them can tell that
// the rest is missing. A use that this rule does not know counts as reading everything.
#include "core/utility.hpp"
#include "planner/rules/rules.hpp"
#include "planner/signatures.hpp"

namespace wend {
namespace {

/// Nothing for a step whose reads are not all in such a list.
std::optional<std::vector<const Expr*>> expressionsOf(const Step& step) {
  std::vector<const Expr*> all;
  const auto add = [&](const std::vector<Assignment>& items) {
    for (const Assignment& item : items) all.push_back(&item.value);
  };
  if (const auto* filter = step.as<Filter>()) {
    all.push_back(&filter->condition);
  } else if (const auto* unwind = step.as<Unwind>()) {
    all.push_back(&unwind->list);
  } else if (const auto* project = step.as<Project>()) {
    add(project->items);
  } else if (const auto* aggregate = step.as<Aggregate>()) {
    add(aggregate->keys);
    add(aggregate->aggregates);
  } else if (const auto* sort = step.as<Sort>()) {
    for (const ast::SortItem& key : sort->keys) all.push_back(&key.expression);
  } else {
    return std::nullopt;
  }
  return all;
}

/// Follows one path, and the variables that hold its nodes, through the later steps.
class PathReads {
 public:
  explicit PathReads(Slot path) : path_(path) {}

  bool edges = false;
  bool wholeNodes = false;
  std::vector<std::string> properties;

  void follow(const Step& step) {
    const auto* unwind = step.as<Unwind>();
    if (unwind != nullptr && listsNodes(unwind->list)) {
      nodes_.insert(unwind->item.slot);
    } else if (const auto expressions = expressionsOf(step)) {
      for (const Expr* expression : *expressions) follow(*expression);
    } else {
      readWhole(readsOf(step));
    }
  }

  void readWhole(const SlotSet& slots) {
    edges = edges || slots.contains(path_);
    wholeNodes = wholeNodes || overlap(slots, nodes_);
  }

 private:
  bool isCallOnPath(const Expr& call, std::string_view function) const {
    return isCallOf(call, function) && call.operands.front().isVariable(path_);
  }
  bool listsNodes(const Expr& list) const { return isCallOnPath(list, "nodes"); }
  bool isNode(const Expr& value) const {
    if (value.kind == ExprKind::Variable) return nodes_.contains(value.slots.front());
    const bool picksItem =
        isCallOf(value, "head") || isCallOf(value, "last") ||
        (value.kind == ExprKind::Index && value.operands[1].kind == ExprKind::Literal &&
         value.operands[1].value.type() == ValueType::Integer);
    return picksItem && listsNodes(value.operands.front());
  }

  void follow(const Expr& expression) {
    if (expression.kind == ExprKind::Variable) return readWhole({expression.slots.front()});
    if (expression.operands.empty() || isCallOnPath(expression, "length")) return;
    const Expr& first = expression.operands.front();
    if (isCallOf(expression, "size") && listsNodes(first)) return;
    if ((isCallOf(expression, "id") || isCallOf(expression, "elementId")) && isNode(first)) return;
    if (expression.kind == ExprKind::Property && isNode(first)) {
      addUnique(properties, expression.name);
    } else if (listsNodes(expression)) {
      wholeNodes = true;
    } else if (expression.declaresVariables() && listsNodes(first)) {
      nodes_.insert(expression.slots.front());
      for (const Expr& operand : std::span(expression.operands).subspan(1)) follow(operand);
    } else {
      for (const Expr& operand : expression.operands) follow(operand);
    }
  }

  Slot path_;
  SlotSet nodes_;
};

}  // namespace

void narrowPaths(Pipeline& steps, const Downstream& downstream) {
  for (std::size_t i = 0; i < steps.size(); ++i) {
    auto* search = steps[i].as<CheapestPaths>();
    if (search == nullptr || !search->path || search->edges) continue;
    PathReads reads(search->path->slot);
    for (const Step& later : std::span(steps).subspan(i + 1)) reads.follow(later);
    reads.readWhole(downstream.reads);
    search->readsEdges = reads.edges;
    if (!reads.edges && !reads.wholeNodes) search->nodeProperties = std::move(reads.properties);
  }
}

}  // namespace wend
