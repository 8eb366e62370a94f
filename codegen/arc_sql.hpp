// The E of FEM: the arcs that leave a node, with the selector and the cost inside the query.
#pragma once

#include <optional>
#include <vector>

#include "codegen/keyed_query.hpp"
#include "parser/expression.hpp"

namespace wend {

/// Which edges a search may take, and what they cost. The expressions read `edge` alone.
struct ArcRule {
  Slot edge = 0;
  std::vector<Expr> selectors;
  Expr cost;
};

enum class ArcAccess {
  /// Through an index, by the near node. An arc may then lead to a key that no node has. Such a
  /// dangling key has no arcs of its own, so no path goes through it, but whoever stops at a node
  /// must
  /// check that it exists. That takes a look-up for each node expanded, and not for each arc.
  Probe,
  /// The same with no dangling keys, at the price of that look-up for each arc.
  CheckedProbe,
  /// Through an index, by the near node and then the far one. Either may be a dangling key.
  Step,
  Scan,
  /// A scan in which either end may be a dangling key.
  RawScan,
};

/// The parts from which queries on the arcs of one directed table are made.
struct ArcSelect {
  DirectedEdgeTable directed;
  bool indexed = true;
  bool raw = false;  ///< See ArcAccess.
  KeyedSelect body;  ///< Keyed as ArcAccess says, and with no columns yet.
  SqlList far;
  SqlList locator;
  /// Zero or more. Null marks an undecided arc: SQL cannot tell whether it is selected or what it
  /// costs, or the cost is bad. The evaluator decides those.
  Sql cost;
  ColumnType costType = ColumnType::Untyped;  ///< Untyped where that differs by row.
  Sql fractional;                             ///< Whether the cost is known to be a float.
  SqlStatement sample;                        ///< The costs of a few edges.
  /// Whether the database's constraints guarantee that an edge's ends match one node each.
  bool joinsAreUnique = true;
  /// Where arcs are partitioned by cost, the number of the arc's part.
  Sql part;

  /// For what follows the locator in a row of arcQuery().
  bool isFractional(std::span<const Value> rest) const {
    return costType == ColumnType::Untyped ? rest[1] == Value(true) : costType == ColumnType::Float;
  }
};

ArcSelect selectArcs(const Dialect& dialect, const Graph& graph, const DirectedEdgeTable& directed,
                     const ArcRule& rule, ArcAccess access);

/// Rows of far key, locator and cost, and then `fractional` if the cost's type is Untyped.
KeyedQuery arcQuery(const Dialect& dialect, const Graph& graph, const ArcSelect& arcs);

/// The same with the edge's elementColumns() in place of far key and locator.
KeyedQuery wholeArcQuery(const Dialect& dialect, const ArcSelect& arcs);

}  // namespace wend
