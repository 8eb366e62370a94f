#include "runtime/index/partitions/partitions.hpp"

namespace wend {
namespace {

/// The parts get about as many arcs each. Equal costs share a part, which may make them fewer.
std::vector<double> floorsOf(const std::vector<Link>& links, std::size_t parts) {
  constexpr std::size_t kSampled = 10'000;
  std::vector<double> costs;
  for (std::size_t i = 0; i < links.size(); i += links.size() / kSampled + 1) {
    costs.push_back(links[i].cost);
  }
  std::ranges::sort(costs);
  std::vector<double> floors = {0};
  for (std::size_t part = 1; part < parts && !costs.empty(); ++part) {
    const double floor = costs[part * costs.size() / parts];
    if (floor > std::max(floors.back(), costs.front())) floors.push_back(floor);
  }
  return floors;
}

Generator<List> rowsOf(const std::vector<Link>& links, const Site& site, const KeyLayout& nodes) {
  const std::vector<double>& floors = site.index.facts.floors;
  for (const auto& [from, to, cost] : links) {
    List row = nodes.encode(site.ids()[from]);
    append(row, nodes.encode(site.ids()[to]));
    row.emplace_back(cost);
    row.emplace_back(std::ranges::upper_bound(floors, cost) - floors.begin() - 1);
    co_yield row;
  }
}

}  // namespace

void buildPartitions(Site& site, std::optional<std::size_t> count) {
  const std::vector<Link> links = site.allLinks();
  const std::size_t degree = links.size() / (site.ids().size() + 1);
  site.index.facts.floors =
      floorsOf(links, count.value_or(std::clamp<std::size_t>(degree + 1, 2, 8)));
  const ArcTable table = site.arcTable();
  site.connection().run(table.create());
  site.load(table.name, table.columns(), rowsOf(links, site, table.nodes), links.size());
  site.finish(table.name, table.indexFarEnds());
}

void repairPartitions(Site& site, const RefSet& touched) {
  const ArcTable table = site.arcTable();
  List keys;
  for (const ElementRef& node : touched) keys.push_back(table.nodes.pack(node));
  for (const bool along : {true, false}) site.remove(table.remove(along), keys);
  const std::vector<Link> links = site.linksAround(touched);
  site.load(table.name, table.columns(), rowsOf(links, site, table.nodes), links.size());
}

}  // namespace wend
