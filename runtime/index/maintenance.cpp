#include "runtime/index/maintenance.hpp"

#include "codegen/schema_sql.hpp"
#include "core/tuning.hpp"
#include "runtime/index/kinds.hpp"

namespace wend {
namespace {

/// Fills a new generation of tables. With no kind, it chooses one.
void buildTables(IndexBuildContext& build, const ast::PathIndexDefinition& definition,
                 const IndexKind* kind) {
  StoredIndex& index = build.index;
  BuildSettings settings{.sample = sampleGraph(build)};
  if (definition.size) settings.size = definition.size->value;
  if (kind == nullptr) kind = &defaultKind(settings.sample, build.space.graph);
  index.kind = kind->name();
  index.facts = {.graph = build.space.graph, .expands = settings.sample.expands};
  ++index.generation;
  kind->build(build, settings);
  build.source.requireOneScale();
  index.facts.durationGrain = build.source.scale().grain();
}

void dropTables(Connection& connection, const StoredIndex& index) {
  for (const std::string& table : {index.arcTable(), index.nodeTable()}) {
    connection.run(dropTable(connection.dialect(), table));
  }
}

}  // namespace

StoredIndex createIndex(Context& context, const std::string& name,
                        const ast::PathIndexDefinition& definition, const IndexKind* kind) {
  if (kind != nullptr && definition.size) kind->checkSize(*definition.size);
  const IndexRule rule = bindIndexRule(definition, context.graph);
  if (context.graph.directedTables(rule.choice.types, Direction::Out).empty()) {
    throw Error(ErrorKind::Semantic, "the graph has no table of such edges to index",
                definition.match.patterns.front().position);
  }
  StoredIndex index{randomName(), context.graph.name, name, definition.text};
  ChangeLog changes(context.connection, context.graph, rule);
  changes.watch(index.watched());
  IndexBuildContext build(context, rule, index);
  buildTables(build, definition, kind);
  index.fingerprint = changes.settle(index.watched());
  saveIndex(context.connection, index);
  return index;
}

bool refreshIndex(Context& context, StoredIndex index) {
  const ast::PathIndexDefinition& definition = definitionOf(context.connection, index);
  const IndexRule rule = bindIndexRule(definition, context.graph);
  ChangeLog changes(context.connection, context.graph, rule);
  if (changes.needsNewTriggers(index.watched())) return false;
  if (changes.tracking(index.watched()) != Tracking::Tracked) return false;
  if (changes.isEmpty(index.watched())) return true;

  const std::size_t most =
      std::min(static_cast<std::size_t>(tuning::kNodesAlwaysRepaired +
                                        tuning::kShareOfNodesRepaired * index.facts.graph.nodes),
               context.budget.limit() / tuning::kBytesPerRepairedNode);
  const auto touched = changes.touchedNodes(index.watched(), context, most);
  IndexBuildContext build(context, rule, index);
  if (!touched || !kindOf(index).refresh(build, RefSet(touched->begin(), touched->end())) ||
      !build.noteScale()) {
    // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): the build changes `index`.
    const StoredIndex old = index;
    buildTables(build, definition, &kindOf(old));
    dropTables(context.connection, old);
  }
  index.fingerprint = changes.settle(index.watched());
  saveIndex(context.connection, index);
  return true;
}

void dropIndex(Connection& connection, const StoredIndex& index) {
  unlistIndex(connection, index);
  Watcher::of(connection)->uninstall(index.watched());
  dropTables(connection, index);
}

}  // namespace wend
