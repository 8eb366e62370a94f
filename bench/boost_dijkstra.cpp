// Boost.Graph's Dijkstra on a graph that is in memory already.
//
// Usage: boost_dijkstra EDGES.csv          times each pair on standard input
//        boost_dijkstra EDGES.csv SOURCE   counts the nodes that it reaches, and sums their totals
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/dijkstra_shortest_paths.hpp>
#include <chrono>
#include <fstream>
#include <iostream>
#include <numeric>

namespace {

using Node = std::uint32_t;
using Total = std::int64_t;
using Graph = boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, Total,
                                                 boost::no_property, Node, Node>;

constexpr Total kUnreached = std::numeric_limits<Total>::max();

Graph read(const char* path) {
  std::ifstream file(path);
  std::vector<std::pair<Node, Node>> ends;
  std::vector<Total> costs;
  Node last = 0;
  char comma = 0;
  for (Node from = 0, to = 0; file >> from >> comma >> to >> comma >> costs.emplace_back();) {
    ends.emplace_back(from, to);
    last = std::max({last, from, to});
  }
  return {boost::edges_are_unsorted_multi_pass, ends.begin(), ends.end(), costs.begin(), last + 1};
}

/// An exception is the library's own way to end a search early.
struct Arrived {};

struct StopAt : boost::default_dijkstra_visitor {
  Node target = 0;

  // NOLINTNEXTLINE(readability-identifier-naming): the library calls it by this name.
  void examine_vertex(Node node, const Graph& /*graph*/) const {
    if (node == target) throw Arrived();
  }
};

struct Search {
  Graph graph;
  std::vector<Total> totals = std::vector<Total>(num_vertices(graph));
  std::vector<Node> parents = std::vector<Node>(num_vertices(graph));

  /// Says whether it came to the target.
  bool run(Node source, Node target) {
    if (source >= totals.size()) return false;
    const auto places = get(boost::vertex_index, graph);
    try {
      boost::dijkstra_shortest_paths(
          graph, source,
          boost::weight_map(get(boost::edge_bundle, graph))
              .distance_map(boost::make_iterator_property_map(totals.begin(), places))
              .predecessor_map(boost::make_iterator_property_map(parents.begin(), places))
              .visitor(StopAt{{}, target}));
    } catch (const Arrived&) {
      return true;
    }
    return false;
  }
};

}  // namespace

int main(int argc, char** argv) {
  if (argc < 2) return 2;
  Search search{read(argv[1])};
  if (argc > 2) {
    search.run(static_cast<Node>(std::stoul(argv[2])), UINT32_MAX);
    std::erase(search.totals, kUnreached);
    std::cout << '[' << search.totals.size() << ','
              << std::accumulate(search.totals.begin(), search.totals.end(), Total{0}) << "]\n";
    return 0;
  }
  for (Node source = 0, target = 0; std::cin >> source >> target;) {
    const auto start = std::chrono::steady_clock::now();
    const bool arrived = search.run(source, target);
    const std::chrono::duration<double, std::milli> time = std::chrono::steady_clock::now() - start;
    std::cout << '[' << (arrived ? std::to_string(search.totals[target]) : "null") << ','
              << time.count() << "]\n";
  }
}
