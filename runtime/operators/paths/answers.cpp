#include "runtime/operators/paths/answers.hpp"

#include "core/tuning.hpp"

namespace wend {
namespace {

template <class T>
const T& present(const std::optional<T>& element, const CheapestPaths& search) {
  if (element) return *element;
  throw Error(ErrorKind::Data, "a row on the path cannot be found again by its key",
              search.position,
              "give its table or view a KEY that is unique, stable and never null");
}

/// For paths whose edges are not read.
std::vector<Answer> answersWithNodes(ArcSource& source, const CheapestPaths& search,
                                     std::span<const FoundPath> paths) {
  const bool open = search.fromOpen || search.toOpen;
  std::vector<ElementRef> refs;
  for (const FoundPath& found : paths) {
    if (open) refs.push_back(found.end);
  }
  const auto ends = source.elements().nodes(refs);
  refs.clear();
  for (const FoundPath& found : paths) {
    if (paths.size() > 1) append(refs, found.route.nodes);
  }
  const std::span<const ElementRef> all = paths.size() == 1 ? paths.front().route.nodes : refs;
  auto nodes = search.nodeProperties ? source.elements().nodesWith(all, *search.nodeProperties)
                                     : source.elements().nodes(all);
  std::vector<Answer> answers;
  std::span<std::optional<Node>> rest = nodes;
  for (std::size_t i = 0; i < paths.size(); ++i) {
    const FoundPath& found = paths[i];
    const auto own = rest.first(found.route.nodes.size());
    rest = rest.subspan(own.size());
    if (open && !ends[i]) continue;
    Answer& answer =
        answers.emplace_back(Answer{found.task, found.end, source.valueOf(found.total)});
    if (open) answer.openEnd = present(ends[i], search);
    Path path;
    path.nodes.reserve(own.size());
    for (const std::optional<Node>& node : own) path.nodes.push_back(present(node, search));
    answer.path = std::move(path);
  }
  return answers;
}

}  // namespace

void Answer::write(const CheapestPaths& search, List& row) const {
  row[search.total.slot] = total;
  if (search.fromOpen) row[search.from.slot] = openEnd;
  if (search.toOpen) row[search.to.slot] = openEnd;
  if (search.edges) row[search.edges->slot] = edges;
  if (search.path) row[search.path->slot] = path;
}

std::vector<Answer> answersOf(ArcSource& source, const CheapestPaths& search,
                              std::span<const FoundPath> paths) {
  if (!search.readsEdges) return answersWithNodes(source, search, paths);
  const bool open = search.fromOpen || search.toOpen;
  const bool routed = search.path || search.edges;
  std::vector<ElementRef> nodeRefs;
  std::vector<ElementRef> edgeRefs;
  for (const FoundPath& found : paths) {
    if (open) nodeRefs.push_back(found.end);
    if (search.path) nodeRefs.push_back(found.route.nodes.front());
    if (routed) append(edgeRefs, found.route.edges);
  }
  const auto edges = source.elements().edges(edgeRefs);
  const auto nodes = source.elements().nodes(nodeRefs);
  auto node = nodes.begin();
  auto edge = edges.begin();
  std::vector<Answer> answers;
  for (const FoundPath& found : paths) {
    if (open && !*node) {
      node += search.path ? 2 : 1;
      if (routed) edge += std::ssize(found.route.edges);
      continue;
    }
    Answer& answer =
        answers.emplace_back(Answer{found.task, found.end, source.valueOf(found.total)});
    if (open) answer.openEnd = present(*node++, search);
    if (!routed) continue;
    Path path;
    if (search.path) path.nodes.push_back(present(*node++, search));
    for (std::size_t i = 0; i < found.route.edges.size(); ++i) {
      const Relationship& next = path.relationships.emplace_back(present(*edge++, search));
      const bool along = refOf(next.end()) == found.route.nodes[i + 1];
      path.nodes.push_back(along ? next.end() : next.start());
    }
    if (search.edges) answer.edges = List(path.relationships.begin(), path.relationships.end());
    if (search.path) answer.path = std::move(path);
  }
  return answers;
}

Generator<Answer> answersOf(ArcSource& source, const CheapestPaths& search,
                            Generator<FoundPath> paths) {
  std::vector<FoundPath> batch;
  for (std::size_t given = 0;; given += batch.size()) {
    batch.clear();
    for (std::size_t size = 0; batch.size() <= given / 8 && size < tuning::kElementsAtOnce;) {
      FoundPath* found = paths.next();
      if (found == nullptr) break;
      size += found->route.nodes.size() + 1;
      batch.push_back(std::move(*found));
    }
    if (batch.empty()) break;
    for (Answer& answer : answersOf(source, search, batch)) co_yield answer;
  }
}

}  // namespace wend
