// The multilevel method: merge neighbours into clusters until few are left, lay those out, and then
// undo one level at a time, smoothing the layout on each.
#include "runtime/index/hierarchy/spectral_layout.hpp"

#include <algorithm>
#include <cmath>

#include "core/tuning.hpp"

namespace wend {
namespace {

/// A graph whose nodes are clusters of the original's. Each edge stands for one or more of its
/// edges.
struct ClusterGraph {
  struct Link {
    LocalId to;
    float edges;
  };

  std::vector<float> sizes;
  std::vector<std::uint32_t> starts = {0};
  std::vector<Link> links;

  LocalId size() const { return static_cast<LocalId>(sizes.size()); }
  float sizeOf(LocalId node) const { return sizes[node]; }
  template <class Visit>
  void forEachLink(LocalId node, const Visit& visit) const {
    for (std::uint32_t i = starts[node]; i < starts[node + 1]; ++i)
      visit(links[i].to, links[i].edges);
  }
};

/// The original in the same terms, with no copy.
struct SingleNodes {
  const Subgraph& graph;

  LocalId size() const { return graph.size(); }
  static float sizeOf(LocalId /*node*/) { return 1; }
  template <class Visit>
  void forEachLink(LocalId node, const Visit& visit) const {
    for (const LocalId next : graph.neighbours[node]) visit(next, 1.0F);
  }
};

/// Gives each node's cluster, and returns how many there are. A node joins the neighbour with the
/// most edges to it for its size. So no node stays alone, and each level is at most half the last.
template <class Level>
LocalId findClusters(const Level& level, std::vector<LocalId>& clusters) {
  clusters.assign(level.size(), kNoLocalId);
  std::vector<float> sizes;
  for (LocalId node = 0; node < level.size(); ++node) {
    if (clusters[node] != kNoLocalId) continue;
    LocalId closest = node;
    float most = 0;
    level.forEachLink(node, [&](LocalId next, float edges) {
      const float size = clusters[next] == kNoLocalId ? level.sizeOf(next) : sizes[clusters[next]];
      if (const float pull = edges * edges / size; pull > most) {
        most = pull;
        closest = next;
      }
    });
    if (clusters[closest] == kNoLocalId) {
      clusters[closest] = static_cast<LocalId>(sizes.size());
      sizes.push_back(level.sizeOf(closest));
    }
    clusters[node] = clusters[closest];
    sizes[clusters[node]] += level.sizeOf(node);
  }
  return static_cast<LocalId>(sizes.size());
}

template <class Level>
ClusterGraph merged(const Level& level, const std::vector<LocalId>& clusters, LocalId count) {
  const PackedLists members = PackedLists::grouped(count, [&](const auto& add) {
    for (LocalId node = 0; node < level.size(); ++node) add(clusters[node], node);
  });
  ClusterGraph coarse;
  coarse.sizes.resize(count);
  std::vector<std::uint32_t> ends(count);  // One past the latest link to each cluster.
  for (LocalId cluster = 0; cluster < count; ++cluster) {
    for (const LocalId node : members[cluster]) {
      coarse.sizes[cluster] += level.sizeOf(node);
      level.forEachLink(node, [&](LocalId next, float edges) {
        const LocalId other = clusters[next];
        if (other == cluster) return;
        if (ends[other] <= coarse.starts.back()) {
          coarse.links.push_back({other, 0});
          ends[other] = static_cast<std::uint32_t>(coarse.links.size());
        }
        coarse.links[ends[other] - 1].edges += edges;
      });
    }
    coarse.starts.push_back(static_cast<std::uint32_t>(coarse.links.size()));
  }
  return coarse;
}

/// Gives both coordinates a mean of 0 and a variance of 1, and makes them uncorrelated. Smoothing
/// would otherwise draw all nodes to one point, or onto one line.
template <class Level>
void standardize(const Level& level, std::vector<PlanePoint>& points) {
  double weight = 0;
  double meanX = 0;
  double meanY = 0;
  double xx = 0;
  double xy = 0;
  double yy = 0;
  for (LocalId node = 0; node < level.size(); ++node) {
    const double size = level.sizeOf(node);
    const auto [x, y] = points[node];
    weight += size;
    meanX += size * x;
    meanY += size * y;
    xx += size * x * x;
    xy += size * x * y;
    yy += size * y * y;
  }
  constexpr double kLeastVariance = 1e-12;  // In a complete graph the points do fall together.
  meanX /= weight;
  meanY /= weight;
  const double varianceX = std::max(xx / weight - meanX * meanX, kLeastVariance);
  const double slope = (xy / weight - meanX * meanY) / varianceX;
  const double varianceY = yy / weight - meanY * meanY - slope * slope * varianceX;
  const double scaleX = 1 / std::sqrt(varianceX);
  const double scaleY = 1 / std::sqrt(std::max(varianceY, kLeastVariance));
  for (auto& [x, y] : points) {
    y = static_cast<float>((y - meanY - slope * (x - meanX)) * scaleY);
    x = static_cast<float>((x - meanX) * scaleX);
  }
}

/// Sweeps of Gauss and Seidel's method on L x = λ M x, where M has the sizes. Each node moves to
/// the mean of its neighbours, and a little outwards for its size.
template <class Level>
void smooth(const Level& level, std::vector<PlanePoint>& points, std::size_t nodes) {
  const std::size_t sweeps = std::clamp<std::size_t>(
      nodes / level.size(), tuning::kLeastLayoutSweeps, tuning::kMostLayoutSweeps);
  std::array<float, 2> eigenvalues = {0, 0};
  for (std::size_t sweep = 0; sweep < sweeps; ++sweep) {
    std::array<double, 2> energy = {0, 0};
    for (LocalId node = 0; node < level.size(); ++node) {
      PlanePoint& point = points[node];
      PlanePoint pull = {0, 0};
      PlanePoint strain = {0, 0};
      float degree = 0;
      level.forEachLink(node, [&](LocalId next, float edges) {
        degree += edges;
        for (std::size_t i = 0; i < 2; ++i) {
          const float gap = points[next][i] - point[i];
          pull[i] += edges * gap;
          strain[i] += edges * gap * gap;
        }
      });
      for (std::size_t i = 0; i < 2; ++i) {
        energy[i] += strain[i];
        point[i] += (pull[i] + eigenvalues[i] * level.sizeOf(node) * point[i]) / degree;
      }
    }
    standardize(level, points);
    for (std::size_t i = 0; i < 2; ++i)
      eigenvalues[i] = static_cast<float>(energy[i] / static_cast<double>(2 * nodes));
  }
}

/// `nodes` is the size of the original.
template <class Level>
std::vector<PlanePoint> layOut(const Level& level, std::size_t nodes, const Interrupt& interrupt) {
  interrupt.check();
  std::vector<LocalId> clusters;
  const LocalId count = findClusters(level, clusters);
  std::vector<PlanePoint> points;
  points.reserve(level.size());
  if (count < tuning::kFewestClusters) {
    // Any start will do that is not on one line.
    for (LocalId node = 0; node < level.size(); ++node)
      points.push_back({static_cast<float>(node), std::sin(static_cast<float>(node))});
    standardize(level, points);
  } else {
    const std::vector<PlanePoint> coarse = layOut(merged(level, clusters, count), nodes, interrupt);
    for (const LocalId cluster : clusters) points.push_back(coarse[cluster]);
  }
  smooth(level, points, nodes);
  return points;
}

}  // namespace

std::vector<PlanePoint> spectralLayout(const Subgraph& graph, const Interrupt& interrupt) {
  return layOut(SingleNodes{graph}, graph.size(), interrupt);
}

}  // namespace wend
