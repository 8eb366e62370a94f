#include "core/stored.hpp"

#include <cmath>

#include "core/point.hpp"
#include "core/strings.hpp"
#include "core/temporal/calendar.hpp"
#include "core/temporal/iso.hpp"
#include "core/utility.hpp"
#include "wend/error.hpp"

namespace wend {
namespace {

Value tagged(std::string_view tag, Value content) {
  return Map{{'$' + std::string(tag), std::move(content)}};
}

/// PostgreSQL writes large floats as integers, and has no negative zero.
bool survives(double number) {
  return std::abs(number) < 1e15 && (number != 0 || !std::signbit(number));
}

/// The pieces between its zero bytes, which PostgreSQL refuses and at which SQLite stops.
List piecesOf(std::string_view text) {
  List pieces;
  for (std::size_t start = 0, end = 0; end != std::string_view::npos; start = end + 1) {
    end = text.find('\0', start);
    pieces.emplace_back(text.substr(start, end - start));
  }
  return pieces;
}

template <class Convert>
List converted(const List& items, Convert convert) {
  List result;
  result.reserve(items.size());
  for (const Value& item : items) result.push_back(convert(item));
  return result;
}

Value untagged(std::string_view tag, const Value& content) {
  if (tag == "point") return pointOf(content.as<Map>());
  if (tag == "text") {
    std::vector<std::string> pieces;
    for (const Value& piece : content.as<List>()) pieces.push_back(piece.as<std::string>());
    return join(pieces, std::string(1, '\0'));
  }
  const auto& text = content.as<std::string>();
  if (tag == "duration") return parseDuration(text);
  if (const auto number = tag == "float" ? parseFloat(text) : std::nullopt) return *number;
  using Kind = Temporal::Kind;
  for (const Kind kind :
       {Kind::Date, Kind::DateTime, Kind::LocalDateTime, Kind::Time, Kind::LocalTime}) {
    if (tag != nameOf(kind)) continue;
    // The offset stands, even if the zone's rules have changed since.
    const std::size_t zone =
        kind == Kind::DateTime && text.ends_with(']') ? text.find('[') : std::string::npos;
    Temporal value = parseTemporal(text.substr(0, zone), kind);
    if (zone != std::string::npos) value.zone = text.substr(zone + 1, text.size() - zone - 2);
    return value;
  }
  return {};
}

}  // namespace

Map toStored(const Map& properties) {
  Map stored = properties;
  for (auto& entry : stored) entry.second = toStored(entry.second);
  return stored;
}

Value toStored(const Value& value) {
  switch (value.type()) {
    case ValueType::Float:
      return survives(value.as<double>()) ? value : tagged("float", value.toString());
    case ValueType::String:
      return contains(value.as<std::string>(), '\0')
                 ? tagged("text", piecesOf(value.as<std::string>()))
                 : value;
    case ValueType::List:
      return converted(value.as<List>(), [](const Value& item) { return toStored(item); });
    case ValueType::Map: return toStored(value.as<Map>());
    case ValueType::Temporal: return tagged(nameOf(value.as<Temporal>().kind), value.toString());
    case ValueType::Duration: return tagged("duration", value.toString());
    case ValueType::Point: return tagged("point", toMap(value.as<Point>()));
    default: return value;
  }
}

Value fromStored(const Value& value) {
  if (const auto* items = value.getIf<List>()) return converted(*items, fromStored);
  const auto* map = value.getIf<Map>();
  if (map == nullptr || map->size() != 1 || !map->begin()->first.starts_with('$')) return value;
  try {
    const Value meant = untagged(map->begin()->first.substr(1), map->begin()->second);
    return meant.isNull() ? value : meant;
  } catch (const Error&) {
    return value;
  }
}

}  // namespace wend
