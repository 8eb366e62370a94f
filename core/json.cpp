// Values to and from JSON.
#include <fmt/core.h>

#include <cmath>
#include <limits>
#include <nlohmann/json.hpp>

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
  void write(const std::string& string) {
    const auto plain = [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; };
    if (std::all_of(string.begin(), string.end(), plain)) {
      text.append(1, '"').append(string).append(1, '"');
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

  void write(const Node& node) {
    member("{\"id\":", node.elementId());
    member(",\"labels\":", node.labels());
    member(",\"properties\":", node.properties());
    text += '}';
  }

  void write(const Relationship& edge) {
    member("{\"id\":", edge.elementId());
    member(",\"type\":", edge.type());
    member(",\"start\":", edge.start().elementId());
    member(",\"end\":", edge.end().elementId());
    member(",\"properties\":", edge.properties());
    text += '}';
  }

  template <class T>
  void member(const char* prefix, const T& value) {
    text += prefix;
    write(value);
  }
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
