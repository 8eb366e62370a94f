#include "core/collection.hpp"

#include <unordered_set>

#include "core/compare.hpp"
#include "core/element.hpp"
#include "core/text_origin.hpp"
#include "core/utility.hpp"

namespace wend {

struct ListIndex {
  std::unordered_set<Value, ValueHash> items;
  bool hasTimeText = false;  ///< Such an item equals values that hash differently.
};

namespace {

constexpr std::size_t kBytesPerEntry = 80;

/// Whoever holds a shared thing pays for a part of it: the first ones for all, and the later ones
/// for ever less.
std::size_t shareOf(std::size_t bytes, long holders) {
  return bytes / static_cast<std::size_t>(std::max(1L, holders - 1));
}

void include(Extent& whole, const Value& part) {
  const Extent extent = extentOf(part);
  whole.bytes = std::min(whole.bytes + extent.bytes, SIZE_MAX / 4);
  whole.depth = std::max(whole.depth, extent.depth + 1);
}

std::size_t bytesOf(const Entity& entity) {
  const Element& element = entity.element();
  const std::size_t bytes = sizeof(Element) + element.columns.size() * sizeof(Value) +
                            element.dynamicProperties.size() * (kBytesPerEntry + sizeof(Value));
  return shareOf(bytes, entity.shared().use_count());
}

}  // namespace

HeldList::HeldList(List items) : List(std::move(items)), extent{sizeof(HeldList), 1} {
  for (const Value& item : *this) include(extent, item);
}

HeldMap::HeldMap(Map entries) : Map(std::move(entries)), extent{sizeof(HeldMap), 1} {
  for (const auto& [key, value] : *this) {
    extent.bytes += kBytesPerEntry + key.size();
    include(extent, value);
  }
}

Extent extentOf(const Value& value) {
  switch (value.type()) {
    case ValueType::String: return {sizeof(Value) + value.as<std::string>().size()};
    case ValueType::List: return static_cast<const HeldList&>(value.as<List>()).extent;
    case ValueType::Map: return static_cast<const HeldMap&>(value.as<Map>()).extent;
    case ValueType::Node:
    case ValueType::Relationship: return {sizeof(Value) + bytesOf(*entityOf(value))};
    case ValueType::Path: return {sizeof(Value) + 2 * sizeof(Node) * value.as<Path>().nodes.size()};
    default: return {sizeof(Value)};
  }
}

std::size_t approximateBytes(const Value& value) {
  const std::size_t bytes = extentOf(value).bytes;
  if (const auto* list = std::get_if<std::shared_ptr<const List>>(&value.data_)) {
    return sizeof(Value) + shareOf(bytes, list->use_count());
  }
  const auto* map = std::get_if<std::shared_ptr<const Map>>(&value.data_);
  return map != nullptr ? sizeof(Value) + shareOf(bytes, map->use_count()) : bytes;
}

std::size_t approximateBytes(const List& values) {
  std::size_t bytes = sizeof(List);
  for (const Value& value : values) bytes += approximateBytes(value);
  return bytes;
}

std::optional<bool> isIn(const Value& item, const Value& list) {
  constexpr std::size_t kLong = 32;
  constexpr int kOften = 4;
  const auto& items = static_cast<const HeldList&>(list.as<List>());
  // A hash table cannot tell that [1, null] may equal [1, 2], or that NaN is not NaN.
  const bool hashable =
      extentOf(item).depth == 0 && !isFromTimeColumn(item) && equals(item, item) == true;
  if (hashable && items.size() >= kLong &&
      (items.searches >= kOften || ++items.searches == kOften)) {
    std::call_once(items.indexed, [&] {
      items.index = std::make_shared<const ListIndex>(
          ListIndex{{items.begin(), items.end()}, anyOf(items, isFromTimeColumn)});
    });
    if (items.index->items.contains(item)) return true;
    if (!items.index->hasTimeText) {
      return items.index->items.contains(Value()) ? std::nullopt : std::optional(false);
    }
  }
  bool unknown = false;
  for (const Value& other : items) {
    const auto same = equals(item, other);
    if (same == true) return true;
    unknown = unknown || !same;
  }
  return unknown ? std::nullopt : std::optional(false);
}

}  // namespace wend
