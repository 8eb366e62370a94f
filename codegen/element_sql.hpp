// Queries that read whole nodes and edges. Conditions only thin the rows out: the evaluator still
// has to test them.
#pragma once

#include <span>

#include "codegen/keyed_query.hpp"
#include "parser/expression.hpp"

namespace wend {

/// The columns with which an element's row starts: key, locator if that differs, properties,
/// dynamic label and dynamic properties.
Columns elementColumns(const ElementTable& table);

/// Nodes by some of their columns. With none, the query has a scan and no probe.
KeyedQuery nodeQuery(const Dialect& dialect, const Graph& graph, const ElementTable& nodes,
                     const Columns& by, Slot node = 0, std::span<const Expr> conditions = {});

/// The same by their key, for many keys at a time. The table must not be implicit.
KeyedQuery nodesByKey(const Dialect& dialect, const Graph& graph, const ElementTable& nodes);

/// Nodes by the first property of one of the table's indexes.
KeyedQuery nodesByIndex(const Dialect& dialect, const ElementTable& nodes,
                        const PropertyIndex& index, Slot node, std::span<const Expr> conditions);

/// Edges by the key of their near node. The far node's key follows the element's columns.
KeyedQuery edgesByNode(const Dialect& dialect, const Graph& graph,
                       const DirectedEdgeTable& directed);

/// Edges by their locator. The keys of source and destination follow the element's columns, and
/// may be those of no node.
KeyedQuery edgesByLocator(const Dialect& dialect, const Graph& graph, const EdgeTable& table);

SqlStatement allKeysOf(const Dialect& dialect, const ElementTable& table);

/// The elementColumns() of every row, whether or not an edge's ends exist.
SqlStatement allRowsOf(const Dialect& dialect, const ElementTable& table);

/// The distinct values of a DYNAMIC LABEL column.
SqlStatement dynamicLabelsOf(const Dialect& dialect, const ElementTable& table);

/// By locator, the number of rows that a write to it would change.
KeyedQuery rowsPerLocator(const Dialect& dialect, const ElementTable& table);

}  // namespace wend
