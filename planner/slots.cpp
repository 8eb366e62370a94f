#include "planner/slots.hpp"

#include "core/utility.hpp"
#include "planner/signatures.hpp"

namespace wend {
namespace {

/// Gathers slots from whatever holds them.
struct Gather {
  SlotSet slots;

  template <class... Parts>
  void operator()(const Parts&... parts) {
    (add(parts), ...);
  }

  void add(Slot slot) { slots.insert(slot); }
  void add(const Variable& variable) { add(variable.slot); }
  void add(const SlotSet& more) { slots.insert(more.begin(), more.end()); }
  void add(const ast::SortItem& key) { add(key.expression); }
  void add(const Seek& seek) { add(seek.value); }
  void add(const Expr& expression) {
    if (expression.kind == ExprKind::Variable) return add(expression.slots.front());
    add(expression.operands);
    for (const Slot declared : expression.slots) slots.erase(declared);
  }
  template <class T>
  void add(const std::optional<T>& part) {
    if (part) add(*part);
  }
  template <class T>
  void add(const std::vector<T>& parts) {
    for (const T& part : parts) add(part);
  }
};

struct Uses {
  Gather reads;
  Gather writes;

  void assign(const std::vector<Assignment>& items) {
    for (const Assignment& item : items) {
      reads(item.value);
      writes(item.variable);
    }
  }

  void operator()(const NodeScan& step) {
    reads(step.seek);
    writes(step.node);
  }
  void operator()(const Expand& step) {
    reads(step.from, step.choice.selectors, step.taken);
    writes(step.to, step.edges, step.choice.edge);
  }
  void operator()(const CheapestPaths& step) {
    reads(step.from, step.to, step.choice.selectors, step.cost, step.bans, step.requirements,
          step.totalBounds);
    writes(step.total, step.edges, step.path, step.choice.edge);
    if (step.fromOpen) writes(step.from);
    if (step.toOpen) writes(step.to);
  }
  void operator()(const BuildPath& step) {
    reads(step.firstNode, step.edges);
    writes(step.path);
  }
  void operator()(const Filter& step) { reads(step.condition); }
  void operator()(const Project& step) { assign(step.items); }
  void operator()(const Unwind& step) {
    reads(step.list);
    writes(step.item);
  }
  void operator()(const Aggregate& step) {
    assign(step.keys);
    assign(step.aggregates);
  }
  void operator()(const Distinct& step) { reads(step.keys); }
  void operator()(const Sort& step) { reads(step.keys); }
  void operator()(const Skip& /*step*/) {}
  void operator()(const Limit& /*step*/) {}
  void operator()(const Optional& step) {
    for (const Step& inner : step.inner) std::visit(*this, inner.action);
  }
  void operator()(const CallProcedure& step) {
    reads(step.arguments);
    writes(step.yields);
  }
  void operator()(const LoadCsv& step) {
    reads(step.location);
    writes(step.record);
  }
  void operator()(const Union& step) { writes(step.columns); }
  void operator()(const CallSubquery& step) {
    reads(step.arguments);
    writes(step.subplan.body.columns);
  }
  void operator()(const Update& step) { mutate(step.mutations); }

  void mutate(const std::vector<Mutation>& mutations) {
    for (const Mutation& mutation : mutations) std::visit(*this, mutation.action);
  }
  void operator()(const Create& create) {
    for (const NewElement& element : create.elements) {
      reads(element.properties, element.ends);
      writes(element.variable);
    }
    for (const BuildPath& path : create.paths) (*this)(path);
  }
  void operator()(const Merge& merge) {
    (*this)(merge.create);
    (*this)(merge.onCreate);
    (*this)(merge.onMatch);
  }
  void operator()(const ast::Set& set) {
    for (const ast::SetItem& item : set.items) reads(item.target, item.key, item.value);
  }
  void operator()(const ast::Delete& deletion) { reads(deletion.targets); }
  void operator()(const Foreach& loop) {
    reads(loop.list);
    writes(loop.item);
    mutate(loop.body);
  }
};

Uses usesOf(const Step& step) {
  Uses uses;
  std::visit(uses, step.action);
  for (const Slot own : uses.writes.slots) uses.reads.slots.erase(own);
  return uses;
}

}  // namespace

SlotSet readsOf(const Expr& expression) {
  Gather gather;
  gather(expression);
  return std::move(gather.slots);
}

SlotSet readsOf(const Step& step) { return usesOf(step).reads.slots; }
SlotSet writesOf(const Step& step) { return usesOf(step).writes.slots; }

bool overlap(const SlotSet& left, const SlotSet& right) {
  return anyOf(left, [&](Slot slot) { return right.contains(slot); });
}

SlotSet contextOf(const EdgeChoice& choice, const Expr& cost) {
  Gather gather;
  gather(choice.selectors, cost);
  gather.slots.erase(choice.edge.slot);
  return std::move(gather.slots);
}

Expr substitute(Expr expression, Slot slot, const Expr& replacement) {
  if (expression.isVariable(slot)) return replacement;
  for (Expr& operand : expression.operands) {
    operand = substitute(std::move(operand), slot, replacement);
  }
  return expression;
}

std::vector<Expr> conjunctsOf(const Expr& condition) {
  if (condition.kind != ExprKind::And) return {condition};
  std::vector<Expr> all;
  for (const Expr& operand : condition.operands) append(all, conjunctsOf(operand));
  return all;
}

std::optional<Seek> seekOf(const Expr& condition, Slot node) {
  if (condition.kind != ExprKind::Equal && condition.kind != ExprKind::In) return std::nullopt;
  const bool isIn = condition.kind == ExprKind::In;
  for (std::size_t side = 0; side < (isIn ? 1 : 2); ++side) {
    const Expr& own = condition.operands[side];
    const Expr& other = condition.operands[1 - side];
    const bool byId = isCallOf(own, "id");
    if ((byId || own.kind == ExprKind::Property) && own.operands.front().isVariable(node) &&
        !readsOf(other).contains(node) && isDeterministic(other) && !hasSubquery(other)) {
      return Seek{byId ? std::nullopt : std::optional(own.name), other, isIn};
    }
  }
  return std::nullopt;
}

bool hasSubquery(const Expr& expression) {
  return anyPart(expression, std::mem_fn(&Expr::isSubquery));
}

const PropertyIndex* indexFor(const ElementTable& table, const NodeScan& scan, const Seek& seek) {
  return findIf(table.propertyIndexes, [&](const PropertyIndex& index) {
    const auto asksLabel = [&](const Expr& condition) {
      return condition.kind == ExprKind::HasLabels && contains(condition.names, index.label) &&
             condition.operands.front().isVariable(scan.node.slot);
    };
    return seek.property == index.property &&
           (table.alwaysHas(index.label) || anyOf(scan.conditions, asksLabel));
  });
}

bool mayMatch(const ElementTable& table, Slot node, const std::vector<Expr>& conditions) {
  return allOf(conditions, [&](const Expr& condition) {
    return condition.kind != ExprKind::HasLabels || !condition.operands.front().isVariable(node) ||
           allOf(condition.names, [&](const std::string& label) { return table.mayHave(label); });
  });
}

}  // namespace wend
