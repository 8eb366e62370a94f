// The FROM and WHERE that every query on edges starts from: an edge table, with as much of its
// node tables as is needed to know that its ends exist, and to test what is asked of them.
#pragma once

#include <optional>

#include "codegen/keyed_query.hpp"
#include "codegen/translator.hpp"

namespace wend {

class EdgeJoin {
 public:
  /// Which ends must be known to exist for a row to be given.
  enum class Check { Neither, Near, Far, Both };

  /// `edge` is the variable by which expressions mean the edge.
  EdgeJoin(const Dialect& dialect, const Graph& graph, DirectedEdgeTable directed, Slot edge,
           Check check);

  /// Keeps the rows in which the condition may hold. Gives the guards under which it surely does,
  /// or nothing if SQL cannot say it.
  std::optional<SqlList> require(const Expr& condition);
  std::optional<Translation> number(const Expr& expression);

  /// Where the columns of the edge and of its ends are. To ask for a node's column joins its table.
  RowSource edgeRow() const;
  RowSource nearRow() { return rowOf(near_); }
  RowSource farRow() { return rowOf(far_); }

  /// These hold once all expressions are translated.
  ColumnRefs nearKey() const { return keyOf(near_); }
  ColumnRefs farKey() const { return keyOf(far_); }
  static ColumnRefs edgeColumns(const Columns& columns) { return refsTo("e", columns); }
  /// The join with no columns yet. `fromNear` orders it for a look-up by nearKey().
  Select select(bool fromNear) const;
  /// The same, with nearKey() as its key.
  KeyedSelect byNear(bool indexed) const;
  /// The same on a few edges only, whatever the conditions say of them.
  Select sample(std::int64_t edges) const;
  bool opaque() const;

 private:
  struct End {
    const EdgeEnd* end;
    const ElementTable* nodes;
    Sql alias;
    bool joined;
  };

  /// Which table a look-up starts from, if that is settled.
  enum class Lead { Any, NearNodes, Edges };

  ColumnRefs keyOf(const End& end) const;
  static RowSource rowOf(End& end);
  std::optional<RowSource> resolve(const Expr& expression);
  Select join(const Sql& edges, Lead lead) const;
  Select select(Lead lead) const;
  bool needsNarrowing() const;
  bool edgesHoldNearKey() const;
  SqlList narrowing() const;

  const Dialect& dialect_;
  DirectedEdgeTable directed_;
  Slot edge_;
  End near_;
  End far_;
  SqlList conditions_;
  TranslationBudget budget_;
};

struct MissingIndex {
  std::string table;
  std::string statement;  ///< Makes the index. Empty if none would serve.
  Column obstacle;        ///< In that case, the column whose type is the cause.
};

/// The indexes that the directed table's probes lack.
std::vector<MissingIndex> missingIndexes(const Dialect& dialect, const Graph& graph,
                                         const DirectedEdgeTable& directed);

}  // namespace wend
