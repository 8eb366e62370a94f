#include "runtime/search/arcs/node_keys.hpp"

#include "codegen/element_sql.hpp"
#include "core/tuning.hpp"

namespace wend {
namespace {

std::int64_t pageOf(std::int64_t key) { return key >> 6; }
std::uint64_t bitOf(std::int64_t key) { return std::uint64_t{1} << (key & 63); }

}  // namespace

NodeKeys::NodeKeys(Context& context, Elements& elements)
    : context_(context),
      elements_(elements),
      tables_(context.graph.nodeTables.size()),
      memory_(context.budget, "a scan of the edges") {}

bool NodeKeys::suits(const Context& context, const EdgeTable& edges) {
  if (context.dialect().traits().hasRoundTrips) return false;  // A server joins by hashing.
  return allOf(std::array{&edges.source, &edges.destination}, [&](const EdgeEnd* end) {
    const ElementTable& nodes = context.graph.nodeTables[end->nodeTable];
    if (nodes.implicit() || nodes.info->opaque || nodes.key.size() != 1) return false;
    return nodes.key[0].type == ColumnType::Integer && end->referenced == nodes.key &&
           nodes.info->isUnique(nodes.key) &&
           context.connection.estimateRows(*nodes.info) <=
               tuning::kNodesPerEdgeForKeyScan * context.connection.estimateRows(*edges.info);
  });
}

const NodeKeys::Keys& NodeKeys::keysOf(TableId table) {
  std::optional<Keys>& known = tables_[table];
  if (known) return *known;
  Keys keys;
  const SqlStatement all = allKeysOf(context_.dialect(), context_.graph.nodeTables[table]);
  context_.connection.run(all, {}, [&](const List& row) {
    if (const auto* key = row[0].getIf<std::int64_t>()) keys[pageOf(*key)] |= bitOf(*key);
  });
  memory_.add(keys.capacity() * sizeof(Keys::value_type));
  return known.emplace(std::move(keys));
}

bool NodeKeys::has(TableId table, const Value& key) {
  const auto* integer = key.getIf<std::int64_t>();
  if (integer == nullptr) {  // SQLite lets any column hold anything.
    return elements_.nodes(std::array{ElementRef{table, key}}).front().has_value();
  }
  const Keys& keys = keysOf(table);
  const auto page = keys.find(pageOf(*integer));
  return page != keys.end() && (page->second & bitOf(*integer)) != 0;
}

}  // namespace wend
