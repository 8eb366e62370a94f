// SQL under construction. Text comes from string literals alone: what a user wrote can enter only
// as a quoted name, a quoted string or a bound value.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "planner/graph.hpp"

namespace wend {

class Dialect;

/// A statement that a connection can run.
struct SqlStatement {
  std::string text;
  /// The first placeholders take each run's arguments, and the rest take these.
  List constants;
  /// How to read the columns of its rows.
  std::vector<ColumnType> columns;
  /// It touches few rows and has the indexes to find them, whatever the statistics suggest.
  bool byIndex = false;
};

class Sql {
 public:
  Sql() = default;
  template <std::size_t N>
  Sql(const char (&literal)[N])  // NOLINT(modernize-avoid-c-arrays): admits literals alone.
      : text_(literal, N - 1) {}
  /// The parts, with commas between them.
  Sql(const std::vector<Sql>& parts);

  static Sql name(std::string_view name);
  static Sql name(const TableName& table);
  static Sql number(std::int64_t number);
  static Sql value(Value value);
  /// A string in the text itself, for an index and for the queries that must repeat its words.
  static Sql literal(std::string_view text, const Dialect& dialect);
  /// Stands for one of each run's arguments, counted from 0. Untyped leaves it to be cast.
  static Sql argument(std::size_t index, ColumnType type);

  /// The pattern, with each {} replaced by the next part.
  Sql with(std::initializer_list<const Sql*> parts) const;
  Sql& operator+=(const Sql& more);
  bool empty() const { return text_.empty() && holes_.empty(); }
  /// Roughly the length of the text, with its placeholders.
  std::size_t size() const { return text_.size() + 8 * holes_.size(); }
  bool operator==(const Sql&) const = default;

  SqlStatement render(const Dialect& dialect, std::vector<ColumnType> columns = {}) const;

 private:
  struct Argument {
    std::size_t index;
    ColumnType type;
    bool operator==(const Argument&) const = default;
  };
  struct Constant {
    Value value;
    bool operator==(const Constant& other) const {
      return value.type() == other.value.type() && value == other.value;
    }
  };

  /// A placeholder, whose number is not known until the statement is whole.
  struct Hole {
    std::size_t offset;
    std::variant<Constant, Argument> content;
    bool operator==(const Hole&) const = default;
  };

  static Sql ofText(std::string text);

  std::string text_;
  std::vector<Hole> holes_;
};

using SqlList = std::vector<Sql>;

/// sql("{} + {}", a, b)
template <class... Parts>
Sql sql(const Sql& pattern, const Parts&... parts) {
  [[maybe_unused]] const auto address = [](const Sql& part) { return &part; };
  return pattern.with({address(parts)...});
}

Sql joined(const SqlList& parts, const Sql& separator);
/// The conditions joined by AND; TRUE if there are none.
Sql conjunction(const SqlList& conditions);
/// The operands with AND or OR between them, grouped so that the tree stays shallow.
Sql chained(const SqlList& operands, const Sql& connective);
/// left[0] = right[0] AND left[1] = right[1] ...
Sql pairwiseEqual(const SqlList& left, const SqlList& right);
/// Each name as a column of `alias`.
SqlList qualified(const Sql& alias, const SqlList& names);
SqlList concatenated(const std::vector<SqlList>& lists);

struct Select {
  SqlList columns;
  /// Joined in this order where the dialect lets us choose.
  SqlList from;
  SqlList where;

  Sql toSql() const;
};

}  // namespace wend
