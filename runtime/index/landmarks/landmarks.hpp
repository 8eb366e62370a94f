// Landmarks, after Goldberg and Harrelson, "Computing the Shortest Path: A* Search Meets Graph
// Theory". Each node's row has its totals from and to a few far-flung nodes, which bound all other
// totals by the triangle inequality.
#pragma once

#include "runtime/index/base/build_context.hpp"

namespace wend {

void buildLandmarks(Site& site, std::optional<std::size_t> count);

class LandmarkBounds final : public LowerBounds {
 public:
  LandmarkBounds(Context& context, const StoredIndex& index, Fit fit);

  void aim(const ElementRef& target) override;
  std::vector<double> from(std::span<const ElementRef> nodes) override;
  double atMost(const ElementRef& node) override;

  const SqlStatement& statement() const { return byNode_.probe; }

 private:
  /// Forward has the totals from the landmarks, and Backward those to them.
  using Totals = std::vector<PerSide<double>>;

  void read(std::span<const ElementRef> nodes,
            const std::function<void(std::size_t, const Totals&)>& sink);

  Connection& connection_;
  NodeTable table_;
  KeyedQuery byNode_;
  Fit fit_;
  bool floats_;
  Totals totals_;
  std::optional<Totals> target_;
};

}  // namespace wend
