#include "runtime/index/hierarchy/separator.hpp"

#include <algorithm>
#include <numeric>

#include "core/tuning.hpp"

namespace wend {
namespace {

constexpr LocalId kNone = UINT32_MAX;

/// A position for each node.
using Axis = std::vector<std::int32_t>;

Axis hopsFrom(const Subgraph& part, LocalId root) {
  Axis hops(part.size(), -1);
  std::vector<LocalId> queue = {root};
  queue.reserve(part.size());
  hops[root] = 0;
  for (std::size_t i = 0; i < queue.size(); ++i) {
    for (const LocalId next : part.neighbours(queue[i])) {
      if (hops[next] >= 0) continue;
      hops[next] = hops[queue[i]] + 1;
      queue.push_back(next);
    }
  }
  return hops;
}

LocalId farthestIn(const Axis& hops) {
  return static_cast<LocalId>(std::ranges::max_element(hops) - hops.begin());
}

template <class Combine>
Axis combined(const Axis& left, const Axis& right, Combine combine) {
  Axis result(left.size());
  std::ranges::transform(left, right, result.begin(), combine);
  return result;
}

/// Along the part, across it, and on both diagonals.
std::vector<Axis> axesOf(const Subgraph& part) {
  const Axis west = hopsFrom(part, farthestIn(hopsFrom(part, 0)));
  const Axis east = hopsFrom(part, farthestIn(west));
  const Axis north = hopsFrom(part, farthestIn(combined(west, east, std::ranges::min)));
  const Axis south = hopsFrom(part, farthestIn(north));
  const Axis along = combined(west, east, std::minus());
  const Axis across = combined(north, south, std::minus());
  return {along, across, combined(along, across, std::plus()),
          combined(along, across, std::minus())};
}

struct Cut {
  std::vector<LocalId> nodes;
  /// How many nodes the smaller side has.
  std::size_t balance = 0;

  double ratio() const {
    return static_cast<double>(nodes.size()) / static_cast<double>(balance + 1);
  }
};

/// Straight across the middle of the axis, which on a grid no flow improves on.
std::optional<Cut> straightCut(const Subgraph& part, const Axis& axis) {
  Axis sorted = axis;
  const auto middle = sorted.begin() + part.size() / 2;
  std::ranges::nth_element(sorted, middle);
  const auto before = [&](LocalId place) { return axis[place] < *middle; };
  Cut cut;
  for (LocalId node = 0; node < part.size(); ++node) {
    if (before(node)) {
      ++cut.balance;
    } else if (std::ranges::any_of(part.neighbours(node), before)) {
      cut.nodes.push_back(node);
    }
  }
  if (4 * cut.balance < part.size()) return std::nullopt;
  cut.balance = std::min(cut.balance, part.size() - cut.balance - cut.nodes.size());
  return cut;
}

/// Paths that share no node, from the first quarter of an axis to the last. A node is an entrance
/// and an exit, with room for one path between them.
class Flow {
 public:
  Flow(const Subgraph& part, const Axis& axis)
      : part_(part),
        sinks_(part.size()),
        before_(part.size(), kNone),
        parents_(2 * std::size_t{part.size()}) {
    std::vector<LocalId> order(part.size());
    std::iota(order.begin(), order.end(), 0);
    const auto quarter = (std::ssize(order) + 3) / 4;
    const auto position = [&](LocalId place) { return axis[place]; };
    std::ranges::nth_element(order, order.begin() + quarter, {}, position);
    std::ranges::nth_element(order.begin() + quarter, order.end() - quarter, order.end(), {},
                             position);
    sources_.assign(order.begin(), order.begin() + quarter);
    std::ranges::sort(sources_);
    for (auto sink = order.end() - quarter; sink != order.end(); ++sink) sinks_[*sink] = 1;
  }

  /// Searches from all sources at once. Their trees share no node, so each can add a path. Gives
  /// how many did.
  std::size_t augment() {
    std::ranges::fill(parents_, kNone);
    std::vector<std::uint8_t> served(part_.size());
    queue_.clear();
    for (const LocalId source : sources_) reach(entrance(source), kSource, source);
    std::vector<LocalId> ends;
    for (std::size_t next = 0; next < queue_.size();) {
      const auto [at, source] = queue_[next++];
      const LocalId node = at / 2;
      if (served[source] != 0) continue;
      if (at == entrance(node)) {
        // A taken node leads back along its path, which may then turn elsewhere.
        if (before_[node] != kSource)
          reach(exit(before_[node] == kNone ? node : before_[node]), at, source);
      } else if (sinks_[node] != 0) {
        served[source] = 1;
        ends.push_back(at);
      } else {
        reach(entrance(node), at, source);
        for (const LocalId next : part_.neighbours(node)) reach(entrance(next), at, source);
      }
    }
    for (const LocalId end : ends) follow(end);
    return ends.size();
  }

  /// Once augment() has found nothing.
  Cut cut() const {
    Cut cut;
    for (LocalId node = 0; node < part_.size(); ++node) {
      if (parents_[exit(node)] != kNone) {
        ++cut.balance;
      } else if (parents_[entrance(node)] != kNone) {
        cut.nodes.push_back(node);
      }
    }
    cut.balance = std::min(cut.balance, part_.size() - cut.balance - cut.nodes.size());
    return cut;
  }

 private:
  static constexpr LocalId kSource = kNone - 1;

  static LocalId entrance(LocalId node) { return 2 * node; }
  static LocalId exit(LocalId node) { return 2 * node + 1; }

  void reach(LocalId at, LocalId parent, LocalId source) {
    if (parents_[at] != kNone) return;
    parents_[at] = parent;
    queue_.emplace_back(at, source);
  }

  void follow(LocalId end) {
    for (LocalId at = end; at != kSource; at = parents_[at]) {
      const LocalId node = at / 2;
      const LocalId parent = parents_[at];
      if (at != entrance(node)) continue;
      before_[node] = parent == kSource ? kSource : parent == exit(node) ? kNone : parent / 2;
    }
  }

  const Subgraph& part_;
  std::vector<LocalId> sources_;
  std::vector<std::uint8_t> sinks_;
  /// The node that comes before each on its path, if it is on one.
  std::vector<LocalId> before_;
  std::vector<LocalId> parents_;
  std::vector<std::pair<LocalId, LocalId>> queue_;
};

}  // namespace

std::vector<Subgraph> split(const Subgraph& part, const std::vector<LocalId>& separator) {
  constexpr LocalId kCut = kNone - 1;
  std::vector<LocalId> places(part.size(), kNone);
  for (const LocalId place : separator) places[place] = kCut;
  std::vector<Subgraph> parts;
  for (LocalId root = 0; root < part.size(); ++root) {
    if (places[root] != kNone) continue;
    Subgraph& piece = parts.emplace_back();
    std::vector<LocalId> queue = {root};
    places[root] = 0;
    for (std::size_t i = 0; i < queue.size(); ++i) {
      for (const LocalId next : part.neighbours(queue[i])) {
        if (places[next] == kNone) {
          places[next] = static_cast<LocalId>(queue.size());
          queue.push_back(next);
        }
        if (places[next] != kCut) piece.heads.push_back(places[next]);
      }
      piece.nodes.push_back(part.nodes[queue[i]]);
      piece.starts.push_back(piece.heads.size());
    }
  }
  return parts;
}

std::optional<std::vector<LocalId>> findSeparator(const Subgraph& part, std::size_t most,
                                                  const Interrupt& interrupt) {
  std::optional<Cut> best;
  const auto offer = [&](std::optional<Cut> cut) {
    if (!cut || cut->nodes.size() > most || (best && best->ratio() <= cut->ratio())) return;
    best = std::move(cut);
  };
  const std::vector<Axis> axes = axesOf(part);
  for (const Axis& axis : axes) offer(straightCut(part, axis));
  for (const Axis& axis : axes) {
    // The last paths of a flow take longest, so it stops once its cut cannot beat the best.
    const double worthwhile =
        std::min(static_cast<double>(most),
                 best ? best->ratio() * (tuning::kBestFlowBalance * part.size() + 1) : kInfinity);
    Flow flow(part, axis);
    double paths = 0;
    for (std::size_t added = 1; added > 0 && paths <= worthwhile;
         paths += static_cast<double>(added)) {
      interrupt.check();
      added = flow.augment();
    }
    if (paths <= worthwhile) offer(flow.cut());
  }
  return best ? std::optional(std::move(best->nodes)) : std::nullopt;
}

}  // namespace wend
