// Reads a path's edges by both their ends, and whole. That takes one probe for each step, where
// reading its node's arcs and then the edge takes two or three. But nothing is shared between
// paths, so it suits only a few.
#pragma once

#include "runtime/search/arcs/arc_source.hpp"
#include "runtime/search/request/request.hpp"

namespace wend {

class StepReader {
 public:
  /// The source must be of the edges themselves.
  static bool suits(const ArcSource& source, const PathRequest& request,
                    std::span<const Task> tasks);

  /// For `finalRoutes`, see IndexKind::givesFinalRoutes().
  StepReader(ArcSource& source, bool finalRoutes);

  /// Gives the path the cheapest edges between its nodes, and their total. Says whether it could,
  /// and otherwise leaves it as it was.
  bool fillIn(FoundPath& path);

 private:
  struct Candidate {
    std::size_t step;
    ElementRef edge;
    /// Nothing where SQL could not tell.
    std::optional<Total> cost;
  };

  void read(const ArcSelect& arcs, const KeyedQuery& query, std::span<const ElementRef> nodes,
            std::vector<Candidate>& candidates);
  void decide(std::vector<Candidate>& candidates);

  ArcSource& source_;
  bool finalRoutes_;
  std::vector<std::pair<ArcSelect, KeyedQuery>> selects_;
};

}  // namespace wend
