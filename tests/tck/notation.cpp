#include "notation.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace wend::tck {
namespace {

using Texts = std::vector<std::string>;

std::string joined(Texts parts, bool sorted, const char* separator = ", ") {
  if (sorted) std::sort(parts.begin(), parts.end());
  return fmt::format("{}", fmt::join(parts, separator));
}

std::string stringText(const std::string& text) {
  return fmt::format("'{}'({})", text, text.size());
}

std::string floatText(double number) {
  return std::isnan(number) ? "NaN" : fmt::format("{}f", number == 0 ? 0.0 : number);
}

class Reader {
 public:
  Reader(std::string_view text, bool sortLists) : rest_(text), sortLists_(sortLists) {}

  std::string whole() {
    std::string text = value();
    require(skip("") && rest_.empty());
    return text;
  }

 private:
  void require(bool condition) const {
    if (!condition)
      throw std::runtime_error(fmt::format("cannot read the expected value at `{}`", rest_));
  }

  bool sees(std::string_view mark) {
    while (rest_.starts_with(' ')) rest_.remove_prefix(1);
    return rest_.starts_with(mark);
  }

  bool skip(std::string_view mark) {
    if (!sees(mark)) return false;
    rest_.remove_prefix(mark.size());
    return true;
  }

  std::string takeUntil(const char* marks) {
    const std::string_view text = rest_.substr(0, rest_.find_first_of(marks));
    rest_.remove_prefix(text.size());
    return std::string(text);
  }

  std::string word() {
    if (!skip("`")) return takeUntil(" ,:{}[]()");
    std::string name = takeUntil("`");
    require(skip("`"));
    return name;
  }

  template <class Item>
  Texts itemsUntil(const char* close, Item item) {
    Texts items;
    while (!skip(close)) {
      require(items.empty() || skip(","));
      items.push_back(item());
    }
    return items;
  }

  std::string map() {
    const auto entry = [&] {
      const std::string key = word();
      require(skip(":"));
      return key + ": " + value();
    };
    return '{' + joined(skip("{") ? itemsUntil("}", entry) : Texts(), true) + '}';
  }

  std::string element(const char* open, const char* close) {
    require(skip(open));
    Texts labels;
    while (skip(":")) labels.push_back(':' + word());
    std::string text = open + joined(labels, true, "") + map() + close;
    require(skip(close));
    return text;
  }

  std::string path() {
    std::string text = '<' + element("(", ")");
    while (!skip(">")) {
      const bool against = skip("<");
      require(skip("-"));
      text += (against ? "<-" : "-") + element("[", "]");
      require(skip(against ? "-" : "->"));
      text += (against ? "-" : "->") + element("(", ")");
    }
    return text + '>';
  }

  std::string string() {
    std::string text = takeUntil("\\'");
    while (rest_.size() > 1 && rest_.front() == '\\') {
      const std::size_t known = std::string_view("ntr").find(rest_[1]);
      text += known != std::string_view::npos ? std::string_view("\n\t\r")[known] : rest_[1];
      rest_.remove_prefix(2);
      text += takeUntil("\\'");
    }
    require(skip("'"));
    return stringText(text);
  }

  std::string value() {
    if (skip("'")) return string();
    if (skip("<")) return path();
    if (sees("(")) return element("(", ")");
    if (sees("[:")) return element("[", "]");
    if (sees("{")) return map();
    if (skip("[")) return '[' + joined(itemsUntil("]", [&] { return value(); }), sortLists_) + ']';
    std::string text = word();
    require(!text.empty());
    if (text == "null" || text == "true" || text == "false") return text;
    if (text.find_first_not_of("-0123456789") == std::string::npos)
      return std::to_string(std::stoll(text));
    char* end = nullptr;
    const double number = std::strtod(text.c_str(), &end);
    require(*end == '\0');
    return floatText(number);
  }

  std::string_view rest_;
  bool sortLists_;
};

/// The map, if the value is one with just these keys, which are given in order.
const Map* mapWith(const Value& value, const Texts& keys) {
  const auto* map = value.getIf<Map>();
  const auto same = [](const auto& entry, const std::string& key) { return entry.first == key; };
  return map != nullptr && std::equal(map->begin(), map->end(), keys.begin(), keys.end(), same)
             ? map
             : nullptr;
}

std::string elementText(ElementParts element, bool sortLists) {
  for (std::string& label : element.labels) label.insert(0, ":");
  const std::string inner =
      joined(element.labels, true, "") + canonicalValue(element.properties, sortLists);
  return element.start.empty() ? '(' + inner + ')' : '[' + inner + ']';
}

std::string pathText(const List& nodes, const List& relationships, bool sortLists) {
  std::string text = '<' + canonicalValue(nodes.front(), sortLists);
  for (std::size_t i = 0; i < relationships.size(); ++i) {
    const bool along = partsOf(relationships[i]).value().start == partsOf(nodes[i]).value().id;
    text +=
        (along ? "-" : "<-") + canonicalValue(relationships[i], sortLists) + (along ? "->" : "-");
    text += canonicalValue(nodes[i + 1], sortLists);
  }
  return text + '>';
}

}  // namespace

std::optional<ElementParts> partsOf(const Value& value) {
  if (const auto* node = value.getIf<Node>()) {
    return ElementParts{node->elementId(), node->labels(), node->properties()};
  }
  if (const auto* edge = value.getIf<Relationship>()) {
    return ElementParts{
        edge->elementId(), {edge->type()}, edge->properties(), edge->start().elementId()};
  }
  const Map* node = mapWith(value, {"id", "labels", "properties"});
  const Map* map =
      node != nullptr ? node : mapWith(value, {"end", "id", "properties", "start", "type"});
  if (map == nullptr) return std::nullopt;
  ElementParts parts{map->at("id").as<std::string>(),
                     {},
                     map->at("properties").as<Map>(),
                     node != nullptr ? "" : map->at("start").as<std::string>()};
  for (const Value& label :
       node != nullptr ? map->at("labels").as<List>() : List{map->at("type")}) {
    parts.labels.push_back(label.as<std::string>());
  }
  return parts;
}

std::string canonicalText(std::string_view expected, bool sortLists) {
  return Reader(expected, sortLists).whole();
}

std::string canonicalValue(const Value& value, bool sortLists) {
  if (auto element = partsOf(value)) return elementText(std::move(*element), sortLists);
  if (const Map* path = mapWith(value, {"nodes", "relationships"})) {
    return pathText(path->at("nodes").as<List>(), path->at("relationships").as<List>(), sortLists);
  }
  Texts parts;
  switch (value.type()) {
    case ValueType::Float: return floatText(value.as<double>());
    case ValueType::String: return stringText(value.as<std::string>());
    case ValueType::Temporal:
    case ValueType::Duration: return stringText(value.toString());
    case ValueType::List:
      for (const Value& item : value.as<List>()) parts.push_back(canonicalValue(item, sortLists));
      return '[' + joined(parts, sortLists) + ']';
    case ValueType::Map:
      for (const auto& [key, item] : value.as<Map>())
        parts.push_back(key + ": " + canonicalValue(item, sortLists));
      return '{' + joined(parts, true) + '}';
    case ValueType::Path: {
      const auto& [nodes, edges] = value.as<Path>();
      return pathText({nodes.begin(), nodes.end()}, {edges.begin(), edges.end()}, sortLists);
    }
    default: return value.toString();
  }
}

}  // namespace wend::tck
