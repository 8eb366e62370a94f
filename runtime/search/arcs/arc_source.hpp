// The arcs that one selector and one cost make of the graph: their SQL, and the evaluation
// of those that SQL leaves undecided.
#pragma once

#include <exception>
#include <optional>
#include <span>

#include "codegen/arc_sql.hpp"
#include "planner/plan.hpp"
#include "runtime/eval/evaluator.hpp"
#include "runtime/search/arcs/cost_scale.hpp"
#include "runtime/store/elements.hpp"

namespace wend {

/// The selectors and the cost, with values in place of all that does not read the edge. `row` has
/// those of the variables, or is null if they are not known.
ArcRule foldedRule(const Context& context, const EdgeChoice& choice, const Expr& cost, List* row);

/// Arcs that an index keeps, to be searched in place of the edges.
struct StoredArcs {
  /// The arcs pose as those of its edge tables that are implicit().
  Graph graph;
  PerSide<std::vector<ArcSelect>> selects;
  /// The nodes that a search must leave by the edges themselves.
  std::optional<PerSide<RefSet>> masked;
};

class ArcSource {
 public:
  struct EvaluatedCost {
    std::optional<Total> cost;  ///< Nothing if the edge is no arc, or has an error.
    std::exception_ptr error;
  };

  /// `row` has the values of the variables that selector and cost read. It is left out for a
  /// source that will only be shown.
  ArcSource(Context& context, Elements& elements, const EdgeChoice& choice, const Expr& cost,
            std::optional<List> row);

  /// The stored arcs must outlive this.
  static ArcSource over(const StoredArcs& stored, ArcSource edges);

  Context& context() const { return context_; }
  Elements& elements() const { return elements_; }
  const Graph& graph() const { return stored_ != nullptr ? stored_->graph : context_.graph; }
  const ArcRule& rule() const { return rule_; }
  const std::vector<std::string>& types() const { return types_; }
  Direction direction() const { return direction_; }
  const std::vector<ArcSelect>& selects(Side side) const { return allSelects()[side]; }
  /// Whether the directed table gives the node's arcs, if it has any.
  bool leaves(Side side, const ArcSelect& select, TableId table, const Value& key) const {
    return !masks() ||
           (*stored_->masked)[side].contains({table, key}) != select.directed.table->implicit();
  }
  /// Each edge table, from source to destination, for a scan of all its rows.
  std::vector<ArcSelect> scans() const;

  bool indexed() const;
  void noticeMissingIndexes(Side side) const;
  /// Whether the edges may lie on other servers, behind a view or a foreign table.
  bool remote() const;
  DatabaseCosts costs() const;
  /// Views and foreign tables are never scanned.
  bool canScan() const;
  /// Samples the tables.
  GraphStatistics statistics() const;

  bool exists(const ElementRef& node) {
    if (stored_ != nullptr && !masks()) return true;
    return elements_.nodes(std::span(&node, 1)).front().has_value();
  }
  /// Reads the edges whole, and evaluates the selector and the cost on each.
  std::vector<EvaluatedCost> decide(std::span<const ElementRef> edges);

  CostScale& scale() const { return *scale_; }
  /// Whether the costs that SQL gives are those of edges, and so are numbers. Those of stored arcs
  /// may stand for durations.
  bool readsEdges() const { return stored_ == nullptr; }
  /// Throws if the costs read so far mix numbers and durations.
  void requireOneScale() const;
  /// Reads a few edges if no cost has been read yet.
  bool costsAreDurations();
  /// Throws if the total is too large to be exact.
  Value valueOf(const Total& total);

 private:
  PerSide<std::vector<ArcSelect>>& allSelects() const;
  bool mayBeDuration() const;
  void readFirstCost();
  bool opaque() const;
  bool masks() const { return stored_ != nullptr && stored_->masked; }
  std::optional<Total> costOf(const Relationship& edge);

  Context& context_;
  Elements& elements_;
  Evaluator evaluator_;
  Direction direction_;
  std::vector<std::string> types_;
  const Expr& writtenCost_;
  List row_;
  ArcRule rule_;
  /// Made when first needed, since most answers from an index read no edge. An ArcStore needs them,
  /// so they are there before any second thread starts.
  mutable std::optional<PerSide<std::vector<ArcSelect>>> selects_;
  const StoredArcs* stored_ = nullptr;
  /// Shared with the sources that over() makes of this one.
  std::shared_ptr<CostScale> scale_ = std::make_shared<CostScale>();
  bool lookedForCost_ = false;
};

}  // namespace wend
