// Keys for rows that do not have one yet, known before the rows are inserted.
#pragma once

#include <deque>

#include "runtime/backend/connection.hpp"

namespace wend {

class KeySource {
 public:
  KeySource(Connection& connection, const ElementTable& table)
      : connection_(connection), table_(table) {}

  /// Nothing if only the database can tell, or if the key is not one integer.
  std::optional<std::int64_t> next();
  /// Keeps later keys clear of one that a query chose.
  void avoid(const Value& key);

 private:
  std::optional<std::int64_t> draw();

  Connection& connection_;
  const ElementTable& table_;
  std::int64_t highest_ = 0;
  bool asked_ = false;
  std::deque<Value> drawn_;
  std::int64_t given_ = 0;
};

}  // namespace wend
