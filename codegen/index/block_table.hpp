// A table of numbered texts, in which a hierarchy keeps its rows by the block:
//
//   (number, packed)
#pragma once

#include "codegen/keyed_query.hpp"

namespace wend {

struct BlockTable {
  const Dialect& dialect;
  std::string name;

  static std::vector<ColumnType> columns() { return {ColumnType::Integer, ColumnType::Text}; }
  SqlStatement create() const;
  /// Gives `packed`.
  KeyedQuery byNumber() const;
  /// By number.
  KeyedQuery remove() const;
};

}  // namespace wend
