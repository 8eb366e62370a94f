// The E step for a search in tables that cannot join those to the edges. Keys of the frontier go
// to the edges, and arcs come back as rows of candidates.
#pragma once

#include "codegen/expansion_sql.hpp"
#include "runtime/search/arcs/arc_source.hpp"

namespace wend {

class ArcRelay {
 public:
  /// Rows start with so many labels.
  ArcRelay(ArcSource& source, Side side, const Scratch& scratch, std::size_t labels);

  std::vector<List> candidatesOf(const std::vector<List>& frontier);

 private:
  void addCandidate(const List& parent, const ArcSelect& select, std::span<Value> arc,
                    std::vector<List>& candidates) const;

  const std::vector<ArcSelect>& selects_;
  const Graph& graph_;
  const Scratch& scratch_;
  std::size_t labels_;
  std::vector<std::unique_ptr<Lookup>> lookups_;
};

}  // namespace wend
