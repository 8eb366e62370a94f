// Cypher's values. All are immutable, cheap to copy, safe to share between threads, and stay
// valid after the Database that gave them is gone.
#pragma once

#include <concepts>
#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "wend/point.hpp"
#include "wend/temporal.hpp"

namespace wend {

enum class ValueType {
  Null,
  Boolean,
  Integer,
  Float,
  String,
  List,
  Map,
  Node,
  Relationship,
  Path,
  Temporal,
  Duration,
  Point
};

class Value;
struct Element;                        // Internal: the row behind a node or a relationship.
enum class TextOrigin : std::uint8_t;  // Internal: the kind of column that a string came from.

using List = std::vector<Value>;
using Map = std::map<std::string, Value, std::less<>>;

/// What nodes and relationships have in common.
class Entity {
 public:
  explicit Entity(std::shared_ptr<const Element> element) : element_(std::move(element)) {}

  /// Table and key as one string, unique in the graph.
  std::string elementId() const;
  /// The key where that alone is unique in the graph, and otherwise elementId().
  Value id() const;
  /// One property, or null.
  Value property(std::string_view name) const;
  Map properties() const;

  const Element& element() const { return *element_; }
  const std::shared_ptr<const Element>& shared() const { return element_; }

 private:
  std::shared_ptr<const Element> element_;
};

class Node : public Entity {
 public:
  using Entity::Entity;
  std::vector<std::string> labels() const;
};

class Relationship : public Entity {
 public:
  using Entity::Entity;
  const std::string& type() const;
  /// The ends in the stored direction, whichever way a path walks the relationship.
  const Node& start() const;
  const Node& end() const;
};

/// relationships[i] joins nodes[i] and nodes[i + 1].
struct Path {
  std::vector<Node> nodes;
  std::vector<Relationship> relationships;
};

class Value {
 public:
  using Type = ValueType;

  Value() = default;
  Value(std::nullptr_t) {}
  template <std::same_as<bool> T>
  Value(T value) : data_(value) {}
  template <std::integral T>
  requires(!std::same_as<T, bool>) Value(T value) : data_(static_cast<std::int64_t>(value)) {}
  Value(double value) : data_(value) {}
  Value(const char* value) : data_(std::string(value)) {}
  Value(std::string_view value) : data_(std::string(value)) {}
  Value(std::string value) : data_(std::move(value)) {}
  Value(List value);
  Value(Map value);
  Value(Node value) : data_(std::move(value)) {}
  Value(Relationship value) : data_(std::move(value)) {}
  Value(Path value);
  Value(Temporal value);
  Value(Duration value) : data_(value) {}
  Value(Point value);

  /// The same as assigning Value(number), and faster where rows are read by the million.
  template <class T>
  requires std::same_as<T, std::int64_t> || std::same_as<T, double> Value& operator=(T number) {
    data_ = number;
    return *this;
  }

  Type type() const noexcept { return static_cast<Type>(data_.index()); }
  bool isNull() const noexcept { return type() == Type::Null; }
  bool isNumber() const noexcept { return type() == Type::Integer || type() == Type::Float; }

  /// The value if it is a T, and otherwise a null pointer. T is bool, std::int64_t, double,
  /// std::string, List, Map, Node, Relationship, Path, Temporal, Duration or Point.
  template <class T>
  const T* getIf() const noexcept {
    if constexpr (std::same_as<T, List> || std::same_as<T, Map> || std::same_as<T, Path> ||
                  std::same_as<T, Temporal> || std::same_as<T, Point>) {
      const auto* shared = std::get_if<std::shared_ptr<const T>>(&data_);
      return shared != nullptr ? shared->get() : nullptr;
    } else {
      return std::get_if<T>(&data_);
    }
  }

  /// The value as a T. An integer widens to double, and narrows to any integer type that holds
  /// it; anything else throws Error. Classes come by reference, valid while this value lives.
  template <class T>
  decltype(auto) as() const {
    if constexpr (std::same_as<T, double>) {
      const auto* integer = getIf<std::int64_t>();
      return integer != nullptr ? static_cast<double>(*integer) : double{get<double>()};
    } else if constexpr (std::same_as<T, bool>) {
      return bool{get<bool>()};
    } else if constexpr (std::integral<T>) {
      if (!std::in_range<T>(get<std::int64_t>())) throwOutOfRange();
      return static_cast<T>(get<std::int64_t>());
    } else {
      return get<T>();
    }
  }

  /// The value in Cypher's notation: 'text', [1, 2.0], (:Label {key: 1}). Temporal values and
  /// durations are in ISO 8601, with no quotes.
  std::string toString() const;

  /// Sameness as DISTINCT sees it: null is null, NaN is NaN, and 1 is 1.0.
  friend bool operator==(const Value& left, const Value& right);

 private:
  template <class T>
  const T& get() const {
    if (const T* value = getIf<T>()) return *value;
    if constexpr (std::same_as<T, Node> || std::same_as<T, Relationship>) {
      throwWrongType(std::same_as<T, Node> ? Type::Node : Type::Relationship);
    } else {
      throwWrongType(Value(T{}).type());
    }
  }
  friend std::size_t approximateBytes(const Value& value);
  friend TextOrigin originOf(const Value& value);
  friend Value withOrigin(Value value, TextOrigin origin);
  [[noreturn]] void throwWrongType(Type wanted) const;
  [[noreturn]] void throwOutOfRange() const;

  // The attribute lets `origin_` use the padding at the end of the variant.
  [[no_unique_address]] std::variant<
      std::monostate, bool, std::int64_t, double, std::string, std::shared_ptr<const List>,
      std::shared_ptr<const Map>, Node, Relationship, std::shared_ptr<const Path>,
      std::shared_ptr<const Temporal>, Duration, std::shared_ptr<const Point>>
      data_;
  TextOrigin origin_{};
};

/// The type as a message would name it, such as "an integer".
std::string_view describe(Value::Type type);

/// The value as JSON, in the form of the `jsonl` format.
std::string toJson(const Value& value);
/// Reads JSON text. Throws Error if it is not JSON.
Value fromJson(std::string_view text);

}  // namespace wend
