#include "runtime/index/hierarchy/separator.hpp"

#include <cmath>

#include "core/tuning.hpp"
#include "core/utility.hpp"
#include "runtime/index/hierarchy/disjoint_paths.hpp"
#include "runtime/index/hierarchy/spectral_layout.hpp"

namespace wend {
namespace {

/// Along the part, across it, and on both diagonals.
constexpr std::array<PlanePoint, 4> kAxes = {{{1, 0}, {0, 1}, {1, 1}, {1, -1}}};

/// A counting sort, which tells as many positions apart as there are nodes.
std::vector<LocalId> sortedAlong(PlanePoint axis, const std::vector<PlanePoint>& points) {
  std::vector<float> positions;
  positions.reserve(points.size());
  for (const auto& [x, y] : points) positions.push_back(axis[0] * x + axis[1] * y);
  const auto [least, most] = std::ranges::minmax(positions);
  const auto last = static_cast<double>(points.size() - 1);
  const double scale = most > least ? last / (static_cast<double>(most) - least) : 0;
  return PackedLists::grouped(
             points.size(),
             [&, least = least](const auto& add) {
               for (LocalId node = 0; node < points.size(); ++node) {
                 const double step = (static_cast<double>(positions[node]) - least) * scale;
                 add(static_cast<LocalId>(step > 0 ? std::min(step, last) : 0), node);
               }
             })
      .takeItems();
}

/// Straight across the middle, which on a grid no flow improves on.
Cut straightCut(const Subgraph& part, const std::vector<LocalId>& order) {
  const LocalId half = part.size() / 2;
  std::vector<std::uint8_t> inFirstHalf(part.size());
  for (const LocalId node : std::span(order).first(half)) inFirstHalf[node] = 1;
  const auto isFirst = [&](LocalId node) { return inFirstHalf[node] != 0; };
  Cut cut;
  for (LocalId node = 0; node < part.size(); ++node) {
    if (!isFirst(node) && anyOf(part.neighbours[node], isFirst)) cut.nodes.push_back(node);
  }
  cut.balance = std::min<std::size_t>(half, part.size() - half - cut.nodes.size());
  return cut;
}

/// Keeps the cut with the fewest nodes for the size of its smaller side.
class CutSearch {
 public:
  CutSearch(const Subgraph& part, std::size_t most, const Interrupt& interrupt)
      : part_(part), most_(most), interrupt_(interrupt) {}

  void offer(Cut cut) {
    if (cut.nodes.size() <= most_ && (!best_ || cut.ratio() < best_->ratio()))
      best_ = std::move(cut);
  }

  /// Offers the least cuts between ends that each have this share of the nodes.
  void offerCutsOf(DisjointPaths& paths, double share) {
    if (!isWorthwhile(paths, share)) return;
    const auto ends = static_cast<LocalId>(std::ceil(share * part_.size()));
    paths.widenEnds(std::min(ends, part_.size() / 2));
    while (paths.augment()) {
      interrupt_.check();
      if (!isWorthwhile(paths, share)) return;
    }
    offer(paths.cut());
    paths.reverse();
    if (!paths.augment()) offer(paths.cut());
  }

  std::optional<std::vector<LocalId>> best() && {
    return best_ ? std::optional(std::move(best_->nodes)) : std::nullopt;
  }

 private:
  /// The last paths of a flow take longest, so it stops once its cut is unlikely to beat the best.
  bool isWorthwhile(const DisjointPaths& paths, double share) const {
    const double balance = std::min(0.5, share + tuning::kBalanceBeyondEnds) * part_.size();
    return paths.count() <= most_ &&
           (!best_ || static_cast<double>(paths.count()) <= best_->ratio() * (balance + 1));
  }

  const Subgraph& part_;
  std::size_t most_;
  const Interrupt& interrupt_;
  std::optional<Cut> best_;
};

}  // namespace

std::size_t bytesToSeparate(const Subgraph& part) {
  // The levels of a layout come first, and then a flow for each axis.
  constexpr std::size_t kFlowBytesPerNode = 28;
  return std::max(4 * part.bytes(), kAxes.size() * kFlowBytesPerNode * part.size());
}

std::optional<std::vector<LocalId>> findSeparator(const Subgraph& part, std::size_t most,
                                                  const Interrupt& interrupt) {
  CutSearch search(part, most, interrupt);
  std::vector<DisjointPaths> flows;
  flows.reserve(kAxes.size());
  for (const std::vector<PlanePoint> points = spectralLayout(part, interrupt);
       const PlanePoint& axis : kAxes) {
    std::vector<LocalId> order = sortedAlong(axis, points);
    search.offer(straightCut(part, order));
    flows.emplace_back(part, std::move(order));
  }
  const bool isLarge = part.size() >= tuning::kNodesOfLargePart;
  for (const double share : isLarge ? std::span<const double>(tuning::kEndsOfLargePart)
                                    : std::span(&tuning::kEndsOfSmallPart, 1)) {
    for (DisjointPaths& paths : flows) search.offerCutsOf(paths, share);
  }
  return std::move(search).best();
}

}  // namespace wend
