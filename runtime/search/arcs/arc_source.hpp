// The arcs that one selector and one cost make of the graph: their SQL, and the evaluator's word
// on those that SQL leaves undecided.
#pragma once

#include <exception>
#include <optional>
#include <span>

#include "codegen/arc_sql.hpp"
#include "planner/plan.hpp"
#include "runtime/eval/evaluator.hpp"
#include "runtime/search/route.hpp"
#include "runtime/store/elements.hpp"

namespace wend {

/// The choice's selectors, after a test of the type if rows have to be asked for theirs.
std::vector<Expr> selectorsOf(const EdgeChoice& choice, const Graph& graph);

class ArcSource {
 public:
  struct Verdict {
    std::optional<Total> cost;  ///< Nothing if the edge is no arc, or has a fault.
    std::exception_ptr fault;
  };

  /// `row` has the values of the variables that selector and cost read. It is left out for a
  /// source that will only be shown.
  ArcSource(Context& context, Elements& elements, const EdgeChoice& choice, const Expr& cost,
            std::optional<List> row);

  Context& context() const { return context_; }
  Direction direction() const { return direction_; }
  const std::vector<ArcSelect>& arms(Side side) const { return arms_[side]; }
  /// Each edge table, from source to destination, for a scan of all its rows.
  std::vector<ArcSelect> scans() const;

  bool indexed() const;
  /// Names those of both sides, so that one remedy is enough.
  void noticeMissingIndexes() const;
  /// Whether it reads a view or a foreign table, which are never scanned.
  bool opaque() const;
  /// Samples the tables.
  GraphStatistics statistics() const;

  bool exists(const ElementRef& node) {
    return elements_.nodes(std::span(&node, 1)).front().has_value();
  }
  std::vector<Verdict> decide(std::span<const ElementRef> edges);

 private:
  std::optional<Total> costOf(const Relationship& edge);

  Context& context_;
  Elements& elements_;
  Evaluator evaluator_;
  Direction direction_;
  std::vector<std::string> types_;
  const Expr& writtenCost_;
  List row_;
  ArcRule rule_;
  PerSide<std::vector<ArcSelect>> arms_;
};

}  // namespace wend
