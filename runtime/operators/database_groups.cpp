// Has the database match a pattern and group its matches.
#include <absl/container/flat_hash_set.h>

#include "codegen/group_sql.hpp"
#include "core/stored.hpp"
#include "runtime/operators/operators.hpp"
#include "runtime/store/index_check.hpp"

namespace wend {
namespace {

/// Puts each node in the place of its key.
bool loadNodes(Elements& elements, const ElementTable& table, std::size_t column,
               std::vector<List>& groups) {
  std::vector<ElementRef> refs;
  refs.reserve(groups.size());
  for (const List& group : groups) refs.push_back({table.id(), group[column]});
  const auto nodes = elements.nodes(refs);
  for (std::size_t i = 0; i < groups.size(); ++i) {
    const std::optional<Node>& node = nodes[i];
    if (!node) return false;
    groups[i][column] = *node;
  }
  return true;
}

}  // namespace

std::optional<std::vector<List>> groupInDatabase(Execution& execution, const Aggregate& step,
                                                 Reservation& memory) {
  Context& context = execution.context;
  const auto query = groupQuery(context.dialect(), context.graph, step);
  if (!query) return std::nullopt;
  if (query->index != nullptr && !findsEveryRow(context, *query->indexedTable, *query->index)) {
    return std::nullopt;
  }
  std::vector<List> groups;
  absl::flat_hash_set<List, ValueHash> seen;
  bool exact = true;
  const auto take = [&](List& row) {
    std::span<Value> rest(row);
    List& group = groups.emplace_back();
    for (const GroupQuery::Key& key : query->keys) {
      const Value value = takeKey(key.nodes != nullptr ? key.nodes->key.size() : 1, rest);
      // Whether a blob is a key or no property at all is for the operators to say.
      if (key.nodes == nullptr && originOf(value) == TextOrigin::Bytes) exact = false;
      if (key.origin != TextOrigin::Plain) {
        group.push_back(withOrigin(value, key.origin));
      } else {
        group.push_back(key.stored ? fromStored(value) : value);
      }
    }
    // SQL may part what Cypher holds equal, such as 1 and 1.0 in JSON.
    exact = exact && rest.back() == Value(0) && seen.insert(group).second;
    append(group, rest.first(rest.size() - 1));
    memory.add(2 * approximateBytes(group));
  };
  if (step.keys.empty()) {
    context.connection.run(query->statement, {}, take);
  } else {
    for (List& row : context.connection.stream(query->statement)) take(row);
  }
  for (std::size_t i = 0; exact && i < query->keys.size(); ++i) {
    if (query->keys[i].nodes != nullptr)
      exact = loadNodes(execution.elements, *query->keys[i].nodes, i, groups);
  }
  if (groups.empty() || contains(groups.front(), Value(0))) execution.foundNothing = true;
  return exact ? std::optional(std::move(groups)) : std::nullopt;
}

std::vector<SqlStatement> statementsOf(Execution& execution, const Aggregate& step) {
  const auto query = groupQuery(execution.context.dialect(), execution.context.graph, step);
  return query ? std::vector{query->statement} : std::vector<SqlStatement>();
}

}  // namespace wend
