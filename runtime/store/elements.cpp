#include "runtime/store/elements.hpp"

#include "codegen/element_sql.hpp"
#include "core/stored.hpp"
#include "runtime/backend/sqlite_values.hpp"

namespace wend {
namespace {

Value takeOne(std::span<Value>& row) { return takeKey(1, row); }

/// The value, or what it says if it is JSON text that starts with `opener`.
Value parsedIf(char opener, const Value& value) {
  const auto* text = value.getIf<std::string>();
  if (text == nullptr || !text->starts_with(opener)) return value;
  try {
    return fromJson(*text);
  } catch (const Error&) {
    return value;
  }
}

Map propertiesIn(const Value& value, const ElementTable& table, const Value& key) {
  const Value parsed = parsedIf('{', value);
  if (parsed.isNull()) return {};
  const auto* map = parsed.getIf<Map>();
  if (map == nullptr) {
    throw Error(
        ErrorKind::Data,
        fmt::format("column `{}` of table `{}` holds no JSON object for the key {}",
                    table.dynamicProperties.value().name, table.info->name.name, key.toString()));
  }
  Map properties;
  for (const auto& [name, stored] : *map) {
    if (!stored.isNull()) properties.emplace_hint(properties.end(), name, fromStored(stored));
  }
  return properties;
}

/// Whether a key says all there is to know of a node that exists. Only integers will do: other keys
/// may be equal and yet be spelt differently.
bool keyIsWholeNode(const ElementTable& nodes) {
  return nodes.key.size() == 1 && nodes.key[0].type == ColumnType::Integer &&
         nodes.properties == nodes.key && nodes.locator == nodes.key && !nodes.dynamicLabel &&
         !nodes.dynamicProperties;
}

/// Where a part of a node's key goes among its columns.
struct KeyProperty {
  std::size_t column;
  std::size_t part;
};

/// Nothing unless the key tells each of the properties. Other types than these may read differently
/// as a key and as a property. A key that is not unique has to be read, so that a duplicate shows.
std::optional<std::vector<KeyProperty>> inKey(const ElementTable& nodes,
                                              std::span<const std::string> properties) {
  if (nodes.implicit() || nodes.dynamicProperties || !nodes.info->isUnique(nodes.key)) {
    return std::nullopt;
  }
  std::vector<KeyProperty> places;
  for (const std::string& name : properties) {
    const std::optional<std::size_t> place = nodes.shape->find(name);
    if (!place) continue;
    const Column& column = nodes.properties[*place];
    const auto part = std::ranges::find(nodes.key, column);
    const bool plain =
        column.type == ColumnType::Integer || (column.type == ColumnType::Text && !column.isTime());
    if (part == nodes.key.end() || !plain || part->type != column.type) return std::nullopt;
    places.push_back({*place, static_cast<std::size_t>(part - nodes.key.begin())});
  }
  return places;
}

}  // namespace

std::vector<std::string> labelsIn(const Value& value) {
  // A column that is not declared as JSON may hold SQLite's binary JSON too.
  const auto bytes =
      originOf(value) == TextOrigin::Bytes ? bytesOfHexText(value.as<std::string>()) : std::nullopt;
  const Value parsed = parsedIf('[', bytes ? Value(jsonInBlob(*bytes)) : value);
  const auto* several = parsed.getIf<List>();
  std::vector<std::string> labels;
  for (const Value& label : several != nullptr ? std::span(*several) : std::span(&parsed, 1)) {
    const auto* text = label.getIf<std::string>();
    if (label.isNull() || (text != nullptr && text->empty())) continue;
    labels.push_back(text != nullptr ? *text : label.toString());
  }
  return labels;
}

/// SQLite lets any column hold a blob, which is no property unless it is a key.
Value propertyIn(const Column& column, Value cell) {
  if (originOf(cell) == TextOrigin::Bytes) return column.isKey ? std::move(cell) : Value();
  return column.isTime() ? withOrigin(std::move(cell), column.origin) : std::move(cell);
}

Value takeKey(std::size_t columns, std::span<Value>& row) {
  Value key = packKey(row.first(columns));
  row = row.subspan(columns);
  return key;
}

Element takeElement(const ElementTable& table, std::span<Value>& row) {
  Element element{table.shape, takeKey(table.key.size(), row)};
  element.locator = table.locator == table.key ? element.key : takeKey(table.locator.size(), row);
  if (table.implicit()) {
    element.columns = {element.key};
    return element;
  }
  element.columns.reserve(table.properties.size());
  for (const Column& column : table.properties) {
    element.columns.push_back(propertyIn(column, takeOne(row)));
  }
  if (table.dynamicLabel) element.dynamicLabels = labelsIn(takeOne(row));
  if (table.dynamicProperties) {
    element.dynamicProperties = propertiesIn(takeOne(row), table, element.key);
  }
  return element;
}

std::size_t bytesOf(const Element& element) {
  constexpr std::size_t kBytesPerEntry = 80;
  std::size_t bytes = sizeof(Element) + approximateBytes(element.columns);
  for (const auto& entry : element.dynamicProperties) {
    bytes += kBytesPerEntry + approximateBytes(entry.second);
  }
  return bytes;
}

Node makeNode(Element element) { return Node(std::make_shared<Element>(std::move(element))); }

Relationship makeRelationship(Element element, Node start, Node end) {
  element.start = std::move(start);
  element.end = std::move(end);
  return Relationship(std::make_shared<Element>(std::move(element)));
}

ElementRef refOf(const Entity& entity) {
  return {entity.element().shape->table, entity.element().locator};
}

void throwDuplicateKey(const ElementTable& nodes, const Value& key) {
  throw Error(ErrorKind::Data,
              fmt::format("table `{}` has a duplicate key: several rows have {}",
                          nodes.info->name.name, key.toString()),
              {}, "remove the duplicates, or declare the graph with a KEY that is unique");
}

Elements::Elements(Context& context)
    : context_(context),
      nodes_(context.graph.nodeTables.size()),
      edges_(context.graph.edgeTables.size()) {}

template <class T>
void Elements::dropOutdated(std::vector<Table<T>>& tables) {
  for (Table<T>& table : tables) {
    const std::uint64_t writes = std::is_same_v<T, Node> ? context_.nodeWrites : context_.writes;
    const bool stale = std::exchange(table.writesSeen, writes) != writes;
    if (stale && table.lookup) table.lookup->forget();
    if (stale || table.known.size() > context_.mostRemembered() / tables.size())
      table.known.clear();
  }
}

template <class T, class Load>
std::vector<std::optional<T>> Elements::find(std::span<const ElementRef> refs,
                                             std::vector<Table<T>>& tables, Load load) {
  dropOutdated(tables);
  std::vector<List> missing(tables.size());
  if (tables.size() == 1 && tables[0].known.size() < refs.size())
    tables[0].known.reserve(refs.size());
  for (const ElementRef& ref : refs) {
    if (tables[ref.table].known.try_emplace(ref.key).second) missing[ref.table].push_back(ref.key);
  }
  for (std::size_t id = 0; id < tables.size(); ++id) {
    if (!missing[id].empty()) (this->*load)(static_cast<TableId>(id), missing[id]);
  }
  std::vector<std::optional<T>> found;
  found.reserve(refs.size());
  for (const ElementRef& ref : refs) found.push_back(tables[ref.table].known[ref.key]);
  return found;
}

std::vector<std::optional<Node>> Elements::nodes(std::span<const ElementRef> refs) {
  return find(refs, nodes_, &Elements::loadNodes);
}

std::vector<std::optional<Node>> Elements::nodesWith(std::span<const ElementRef> refs,
                                                     std::span<const std::string> properties) {
  // A statement that writes may change a node between now and the reading of its properties.
  if (keepsIdentities_) return nodes(refs);
  const std::vector<ElementTable>& tables = context_.graph.nodeTables;
  std::vector<std::optional<std::vector<KeyProperty>>> places(tables.size());
  std::vector<std::optional<Node>> found;
  found.reserve(refs.size());
  // One allocation holds them all. They cannot outlive the statement, since no row returns them.
  const auto all = std::make_shared<std::vector<Element>>();
  all->reserve(refs.size());
  for (const ElementRef& ref : refs) {
    const ElementTable& table = tables[ref.table];
    auto& own = places[ref.table];
    if (!own) own = inKey(table, properties);
    if (!own) return nodes(refs);
    Element& node =
        all->emplace_back(Element{table.shape, ref.key, ref.key, List(table.properties.size())});
    for (const auto& [column, part] : *own) {
      node.columns[column] = unpackKey(ref.key, table.key.size())[part];
    }
    found.emplace_back(Node({all, &node}));
  }
  return found;
}

std::vector<std::optional<Relationship>> Elements::edges(std::span<const ElementRef> refs) {
  return find(refs, edges_, &Elements::loadEdges);
}

std::vector<std::optional<Relationship>> Elements::adopt(TableId id, std::vector<EdgeRow> rows,
                                                         Ends ends) {
  dropOutdated(edges_);
  auto& known = edges_[id].known;
  known.reserve(known.size() + rows.size());
  auto edges = withEnds(context_.graph.edgeTables[id], std::move(rows), ends);
  for (const std::optional<Relationship>& edge : edges) {
    if (edge) known[edge->element().locator] = edge;
  }
  return edges;
}

Node Elements::nodeOfKey(const ElementTable& table, const Value& key) {
  return unified(makeNode({table.shape, key, key, {key}}));
}

std::vector<std::optional<Relationship>> Elements::withEnds(const EdgeTable& table,
                                                            std::vector<EdgeRow> rows, Ends ends) {
  const auto needsNoRead = [&](const EdgeEnd& end) {
    const ElementTable& nodes = context_.graph.nodeTables[end.nodeTable];
    const bool exists = end.certain || (ends == Ends::Exist && !nodes.implicit() &&
                                        nodes.info->isUnique(nodes.key));
    return !keepsIdentities_ && exists && keyIsWholeNode(nodes);
  };
  const bool startNeedsNoRead = needsNoRead(table.source);
  const bool endNeedsNoRead = needsNoRead(table.destination);
  dropOutdated(nodes_);
  std::vector<ElementRef> refs;
  refs.reserve(2 * rows.size());
  const auto addEnd = [&](const EdgeEnd& end, Value& key, bool fromKey) {
    if (fromKey && !key.isNull()) {
      std::optional<Node>& node = nodes_[end.nodeTable].known[key];
      if (!node) node = nodeOfKey(context_.graph.nodeTables[end.nodeTable], key);
    }
    refs.push_back({end.nodeTable, std::move(key)});
  };
  if (startNeedsNoRead && nodes_[table.source.nodeTable].known.empty()) {
    nodes_[table.source.nodeTable].known.reserve(refs.capacity());
  }
  for (EdgeRow& row : rows) {
    addEnd(table.source, row.start, startNeedsNoRead);
    addEnd(table.destination, row.end, endNeedsNoRead);
  }
  auto found = nodes(refs);
  std::vector<std::optional<Relationship>> edges(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    auto& start = found[2 * i];
    auto& end = found[2 * i + 1];
    if (!start || !end) continue;
    edges[i] =
        unified(makeRelationship(std::move(rows[i].element), std::move(*start), std::move(*end)));
  }
  return edges;
}

void Elements::loadNodes(TableId id, const List& keys) {
  const ElementTable& table = context_.graph.nodeTables[id];
  auto& lookup = nodes_[id].lookup;
  auto& known = nodes_[id].known;
  if (table.implicit()) {  // The keys come from edges, which is all that it takes to be a node.
    for (const Value& key : keys) known[key] = nodeOfKey(table, key);
    return;
  }
  if (!lookup) {
    lookup =
        std::make_unique<Lookup>(context_, nodesByKey(context_.dialect(), context_.graph, table));
  }
  lookup->find(keys, [&](std::size_t i, std::span<Value> row) {
    std::optional<Node>& node = known[keys[i]];
    if (node) throwDuplicateKey(table, keys[i]);
    node = unified(makeNode(takeElement(table, row)));
  });
}

void Elements::loadEdges(TableId id, const List& locators) {
  const Graph& graph = context_.graph;
  const EdgeTable& table = graph.edgeTables[id];
  auto& lookup = edges_[id].lookup;
  auto& known = edges_[id].known;
  if (!lookup) {
    lookup = std::make_unique<Lookup>(context_, edgesByLocator(context_.dialect(), graph, table));
  }
  std::vector<EdgeRow> rows;
  std::vector<const Value*> foundBy;
  rows.reserve(locators.size());
  lookup->find(locators, [&](std::size_t i, std::span<Value> row) {
    rows.push_back({takeElement(table, row),
                    takeKey(graph.nodeTables[table.source.nodeTable].key.size(), row),
                    takeKey(graph.nodeTables[table.destination.nodeTable].key.size(), row)});
    foundBy.push_back(&locators[i]);
  });
  for (std::size_t i = 0;
       std::optional<Relationship> & edge : withEnds(table, std::move(rows), Ends::MayDangle)) {
    const Value& locator = *foundBy[i++];
    if (!edge) continue;
    if (std::exchange(known[locator], std::move(edge))) throwDuplicateKey(table, locator);
  }
}

}  // namespace wend
