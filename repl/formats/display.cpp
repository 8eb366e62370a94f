#include "formats/display.hpp"

#include <fmt/core.h>

#include "wend/text.hpp"

namespace wend::repl {
namespace {

std::string briefPath(const Path& path) {
  std::string text = '(' + captionOf(path.nodes.front()) + ')';
  for (std::size_t i = 0; i < path.relationships.size(); ++i) {
    const Relationship& edge = path.relationships[i];
    const bool along = edge.start().elementId() == path.nodes[i].elementId();
    text += fmt::format(" {}-[:{}]-{} ({})", along ? "" : "<", quoteName(edge.type()),
                        along ? ">" : "", captionOf(path.nodes[i + 1]));
  }
  return text;
}

}  // namespace

std::string plainText(const Value& value) {
  const auto* text = value.getIf<std::string>();
  return text != nullptr ? *text : value.toString();
}

std::string captionOf(const Node& node) {
  for (const char* name : {"name", "title", "code", "id"}) {
    if (const Value value = node.property(name); !value.isNull()) return plainText(value);
  }
  return plainText(node.id());
}

std::string briefText(const Value& value) {
  if (const auto* path = value.getIf<Path>()) return briefPath(*path);
  const auto* list = value.getIf<List>();
  if (list == nullptr || list->empty() || list->front().type() != ValueType::Path)
    return plainText(value);
  std::string text;
  for (const Value& item : *list) {
    (text += text.empty() ? "[" : ", ") +=
        item.getIf<Path>() != nullptr ? briefText(item) : item.toString();
  }
  return text + ']';
}

void forEachItem(const Value& value, const std::function<void(const Value&)>& visit) {
  if (const auto* list = value.getIf<List>()) {
    for (const Value& item : *list) forEachItem(item, visit);
  } else if (const auto* map = value.getIf<Map>()) {
    for (const auto& entry : *map) forEachItem(entry.second, visit);
  } else {
    visit(value);
  }
}

}  // namespace wend::repl
