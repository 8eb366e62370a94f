// Values to and from JSON.
#include <fmt/core.h>

#include <array>
#include <charconv>
#include <cmath>
#include <limits>
#include <nlohmann/json.hpp>

#include "core/element.hpp"
#include "core/limits.hpp"
#include "core/point.hpp"
#include "core/strings.hpp"
#include "wend/error.hpp"
#include "wend/value.hpp"

namespace wend {
namespace {

using Json = nlohmann::json;

/// Writes straight to text, since the members of a node come in a fixed order.
class JsonWriter {
 public:
  std::string text;

  void write(const Value& value) {
    switch (value.type()) {
      case Value::Type::Integer: return writeInteger(value.as<std::int64_t>());
      case Value::Type::Float:
        if (std::isfinite(value.as<double>())) break;
        return write(value.toString());
      case Value::Type::String: return write(value.as<std::string>());
      case Value::Type::Temporal:
      case Value::Type::Duration: return write(value.toString());
      case Value::Type::Point: return write(toMap(value.as<Point>()));
      case Value::Type::List: return write(value.as<List>());
      case Value::Type::Map: return write(value.as<Map>());
      case Value::Type::Node: return write(value.as<Node>());
      case Value::Type::Relationship: return write(value.as<Relationship>());
      case Value::Type::Path:
        member("{\"nodes\":", value.as<Path>().nodes);
        member(",\"relationships\":", value.as<Path>().relationships);
        text += '}';
        return;
      default: break;
    }
    text += value.toString();
  }

 private:
  static bool needsNoEscape(std::string_view string) {
    return std::ranges::all_of(
        string, [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; });
  }

  void writeInteger(std::int64_t number) {
    std::array<char, 20> digits{};
    text.append(digits.data(), std::to_chars(digits.begin(), digits.end(), number).ptr);
  }

  void write(const std::string& string) {
    if (needsNoEscape(string)) {
      text += '"';
      text += string;
      text += '"';
      return;
    }
    text += Json(string).dump(-1, ' ', false, Json::error_handler_t::replace);
  }

  template <class T>
  void write(const std::vector<T>& items) {
    text += '[';
    for (const T& item : items) member(&item == items.data() ? "" : ",", item);
    text += ']';
  }

  void write(const Map& map) {
    text += '{';
    const char* separator = "";
    for (const auto& [key, value] : map) {
      member(std::exchange(separator, ","), key);
      member(":", value);
    }
    text += '}';
  }

  /// What is the same for all elements of a table, written once. A path has hundreds of them.
  struct ShapeText {
    /// The start of Entity::elementId() for an integer key, with the opening quote.
    std::string idStart;
    std::string labels;
    /// Each property's name with its colon, and its column, in the order of a Map.
    std::vector<std::pair<std::string, std::size_t>> properties;
  };

  const ShapeText& textOf(const std::shared_ptr<const ElementShape>& shape) {
    const auto [entry, isNew] = shapes_.try_emplace(shape.get());
    ShapeText& own = entry->second;
    if (!isNew) return own;
    const Node blank(std::make_shared<const Element>(Element{.shape = shape, .key = 0}));
    own.idStart = toJson(blank.elementId());
    own.idStart.resize(own.idStart.size() - std::string_view("0\"").size());
    own.labels = toJson(List(shape->labels.begin(), shape->labels.end()));
    std::map<std::string_view, std::size_t> columns;
    for (std::size_t i = 0; i < shape->properties.size(); ++i) {
      columns.emplace(shape->properties[i], i);
    }
    for (const auto& [name, column] : columns)
      own.properties.emplace_back(toJson(name) + ':', column);
    return own;
  }

  void writeId(std::string_view prefix, const Entity& entity) {
    text += prefix;
    const auto* key = entity.element().key.getIf<std::int64_t>();
    if (key == nullptr) return write(entity.elementId());
    text += textOf(entity.element().shape).idStart;
    writeInteger(*key);
    text += '"';
  }

  void writeProperties(const Entity& entity) {
    text += ",\"properties\":";
    const Element& element = entity.element();
    if (!element.dynamicProperties.empty()) return write(entity.properties());
    text += '{';
    const std::size_t start = text.size();
    for (const auto& [name, column] : textOf(element.shape).properties) {
      if (column >= element.columns.size() || element.columns[column].isNull()) continue;
      if (text.size() > start) text += ',';
      member(name, element.columns[column]);
    }
    text += '}';
  }

  void write(const Node& node) {
    writeId("{\"id\":", node);
    text += ",\"labels\":";
    if (node.element().dynamicLabels.empty()) {
      text += textOf(node.element().shape).labels;
    } else {
      write(node.labels());
    }
    writeProperties(node);
    text += '}';
  }

  void write(const Relationship& edge) {
    writeId("{\"id\":", edge);
    member(",\"type\":", edge.type());
    writeId(",\"start\":", edge.start());
    writeId(",\"end\":", edge.end());
    writeProperties(edge);
    text += '}';
  }

  template <class T>
  void member(std::string_view prefix, const T& value) {
    if (!prefix.empty()) text += prefix;
    write(value);
  }

  /// The value that is being written keeps the shapes alive.
  std::map<const ElementShape*, ShapeText> shapes_;
};

Value convert(const Json& json, std::size_t depth) {
  if (depth > limits::kValueDepth) {
    throw Error(ErrorKind::Limit,
                fmt::format("JSON is nested more than {} levels deep", limits::kValueDepth));
  }
  if (json.is_boolean()) return json.get<bool>();
  if (json.is_number_unsigned() &&
      json.get<std::uint64_t>() > std::uint64_t{std::numeric_limits<std::int64_t>::max()}) {
    return json.get<double>();
  }
  if (json.is_number_integer()) return json.get<std::int64_t>();
  if (json.is_number()) return json.get<double>();
  if (json.is_string()) return json.get<std::string>();
  if (json.is_array()) {
    List list;
    for (const Json& item : json) list.push_back(convert(item, depth + 1));
    return list;
  }
  if (json.is_object()) {
    Map map;
    for (const auto& entry : json.items()) map[entry.key()] = convert(entry.value(), depth + 1);
    return map;
  }
  return {};
}

}  // namespace

std::string toJson(const Value& value) {
  JsonWriter writer;
  writer.write(value);
  return std::move(writer.text);
}

Value fromJson(std::string_view text) {
  try {
    return convert(Json::parse(text), 0);
  } catch (const Json::exception& error) {
    // The library's messages open with its own error number in brackets.
    const std::string_view message = error.what();
    throw Error(ErrorKind::Argument,
                fmt::format("not valid JSON: {}", trim(message.substr(message.find(']') + 1))));
  }
}

}  // namespace wend
