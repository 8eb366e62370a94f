// Which slots an expression or a step reads and writes.
#pragma once

#include <set>

#include "planner/plan.hpp"

namespace wend {

using SlotSet = std::set<Slot>;

/// Leaves out the variables that the expression itself declares.
SlotSet readsOf(const Expr& expression);
SlotSet readsOf(const Step& step);
SlotSet writesOf(const Step& step);

bool overlap(const SlotSet& left, const SlotSet& right);

/// The variables of earlier steps on which the selectors and the cost depend.
SlotSet contextOf(const EdgeChoice& choice, const Expr& cost);

/// The expression with every use of a variable replaced.
Expr substitute(Expr expression, Slot slot, const Expr& replacement);

/// The parts of a AND b AND c, however it is bracketed.
std::vector<Expr> conjunctsOf(const Expr& condition);

/// How a condition finds `node` by a value, if it has the form node.p = x, node.p IN x, or either
/// with id(node).
std::optional<Seek> seekOf(const Expr& condition, Slot node);

bool hasSubquery(const Expr& expression);

/// The table's index on the property, among those that hold every node that the scan may give.
const PropertyIndex* indexFor(const ElementTable& table, const NodeScan& scan, const Seek& seek);

/// Whether the table can hold a node that meets all the conditions, judged by labels alone.
bool mayMatch(const ElementTable& table, Slot node, const std::vector<Expr>& conditions);

}  // namespace wend
