#include "runtime/operators/paths/ban_reader.hpp"

#include "codegen/element_sql.hpp"

namespace wend {
namespace {

bool isKey(const Value& value, const Graph& graph) {
  if (const auto* parts = value.getIf<List>()) {
    return anyOf(graph.nodeTables, [&](const ElementTable& table) {
      return parts->size() > 1 && table.key.size() == parts->size();
    });
  }
  return value.isNumber() || value.type() == ValueType::String;
}

class BanReader {
 public:
  BanReader(Context& context, Position position) : context_(context), position_(position) {}

  std::vector<Ban> read(const List& values) {
    for (const Value& value : values) check(value);
    findKeys();
    number_ = 0;
    std::vector<Ban> bans;
    for (const Value& value : values) {
      if (std::optional<Ban> ban = convert(value)) bans.push_back(std::move(*ban));
    }
    return bans;
  }

 private:
  [[noreturn]] void refuse(const std::string& reason, std::string hint = {}) const {
    if (hint.empty()) {
      hint = "a ban is a path, or a list of nodes, node keys or relationships: AVOID [[1, 2, 3]]";
    }
    throw Error(ErrorKind::Argument, fmt::format("ban {} of AVOID {}", number_, reason), position_,
                std::move(hint));
  }

  void check(const Value& ban) {
    ++number_;
    if (ban.type() == ValueType::Path) return;
    if (ban.type() != ValueType::List) refuse(fmt::format("is {}", describe(ban.type())));
    const List& items = ban.as<List>();
    if (items.empty()) refuse("is empty");
    for (const Value& item : items) {
      const bool key = isKey(item, context_.graph);
      if (!key && entityOf(item) == nullptr) refuse(fmt::format("holds {}", describe(item.type())));
      if ((item.type() == ValueType::Relationship) !=
          (items[0].type() == ValueType::Relationship)) {
        refuse("mixes nodes and relationships");
      }
      if (key) keys_.add(item);
    }
  }

  void findKeys() {
    const List& keys = keys_.values();
    nodes_.resize(keys.size());
    for (const ElementTable& table : context_.graph.nodeTables) {
      Lookup(context_, nodeQuery(context_.dialect(), context_.graph, table, table.key))
          .find(keys, [&](std::size_t i, std::span<Value> row) {
            // The database's key may know more than the query's, such as that it is a blob.
            const ElementRef node{table.id(), takeKey(table.key.size(), row)};
            if (node.key == keys[i]) addUnique(nodes_[i], node);
          });
    }
  }

  std::optional<Ban> convert(const Value& value) {
    ++number_;
    Ban ban;
    if (const auto* path = value.getIf<Path>()) {
      for (const Node& node : path->nodes) ban.nodes.push_back(refOf(node));
      for (const Relationship& edge : path->relationships) ban.edges.push_back(refOf(edge));
      return ban;
    }
    bool possible = true;
    for (const Value& item : value.as<List>()) {
      if (const Entity* entity = entityOf(item)) {
        (item.type() == ValueType::Node ? ban.nodes : ban.edges).push_back(refOf(*entity));
      } else if (const auto node = nodeOf(item)) {
        ban.nodes.push_back(*node);
      } else {
        possible = false;
      }
    }
    return possible ? std::optional(std::move(ban)) : std::nullopt;
  }

  std::optional<ElementRef> nodeOf(const Value& key) {
    const std::vector<ElementRef>& nodes = nodes_[keys_.add(key)];
    const auto alias = [&](std::size_t i) {
      return context_.graph.nodeTables[nodes[i].table].shape->alias;
    };
    if (nodes.size() > 1) {
      refuse(fmt::format("has the ambiguous key {}, which the tables `{}` and `{}` share",
                         key.toString(), alias(0), alias(1)),
             "match the node first, and put the node itself in the ban");
    }
    if (!nodes.empty()) return nodes.front();
    if (!std::exchange(noticed_, true)) {
      context_.notice(
          {fmt::format("no node has the key {}, so ban {} bans nothing", key.toString(), number_),
           position_});
    }
    return std::nullopt;
  }

  Context& context_;
  Position position_;
  std::size_t number_ = 0;
  bool noticed_ = false;
  DistinctValues keys_;
  /// For each key, the nodes that have it.
  std::vector<std::vector<ElementRef>> nodes_;
};

}  // namespace

std::vector<Ban> readBans(Execution& execution, const Expr& expression, List& row) {
  const Value value = execution.evaluator.value(expression, row);
  if (value.type() != ValueType::List) {
    throw Error(ErrorKind::Type,
                fmt::format("AVOID takes a list of bans, not {}", describe(value.type())),
                expression.position, "write AVOID [ban, ...], or AVOID [] for none");
  }
  return BanReader(execution.context, expression.position).read(value.as<List>());
}

}  // namespace wend
