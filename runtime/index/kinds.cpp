#include "runtime/index/kinds.hpp"

#include "core/strings.hpp"
#include "core/tuning.hpp"
#include "runtime/index/hierarchy/hierarchy.hpp"
#include "runtime/index/landmarks/landmarks.hpp"
#include "runtime/index/partitions/partitions.hpp"
#include "runtime/index/segments/segments.hpp"

namespace wend {
namespace {

constexpr std::array kKinds = {
    hierarchyKind,
    segmentsKind,
    landmarksKind,
    partitionsKind,
};

const IndexKind* findKind(std::string_view name) {
  const auto* found =
      findIf(kKinds, [&](const auto& kind) { return equalsIgnoringCase(kind().name(), name); });
  return found != nullptr ? &(*found)() : nullptr;
}

}  // namespace

const IndexKind& kindNamed(const ast::Name& name) {
  if (const IndexKind* kind = findKind(name.text)) return *kind;
  std::vector<std::string> names;
  names.reserve(kKinds.size());
  for (const auto& kind : kKinds) names.emplace_back(kind().name());
  throw Error(ErrorKind::Syntax, fmt::format("`{}` is not a kind of path index", name.text),
              name.position, "the kinds are " + join(names, ", "));
}

const IndexKind& kindOf(const StoredIndex& index) {
  if (const IndexKind* kind = findKind(index.kind)) return *kind;
  throwDamagedRow(index.name, fmt::format("`{}` is not a kind of path index", index.kind));
}

/// Where a few hops reach most nodes, a graph has no small cuts, and most of it would be the core
/// of a hierarchy.
const IndexKind& defaultKind(const GraphSample& sample, const GraphStatistics& graph) {
  const bool contracts = !sample.expands || graph.nodes < tuning::kNodesAlwaysContracted;
  return contracts ? hierarchyKind() : segmentsKind();
}

}  // namespace wend
