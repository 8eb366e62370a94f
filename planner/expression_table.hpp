// What WITH and RETURN ask about each part of their expressions, such as whether an item is written
// the same. The facts of a part are worked out once, from those of its operands, so asking about
// every part of an expression costs in step with its size.
#pragma once

#include <map>
#include <set>
#include <tuple>
#include <unordered_map>

#include "parser/expression.hpp"

namespace wend {

class ExpressionTable {
 public:
  struct Facts {
    std::size_t id = 0;           ///< The same for equal trees, and only for those.
    bool aggregates = false;      ///< It calls an aggregate, or some part of it does.
    bool isName = false;          ///< It is a variable, or a chain of properties of one.
    bool readsRedefined = false;  ///< It reads one of the constructor's variables.
  };

  ExpressionTable() = default;
  explicit ExpressionTable(std::set<std::string> redefined) : redefined_(std::move(redefined)) {}

  /// The expression is unbound. It is known by its address, so it must outlive the table.
  Facts of(const Expr& expression);

 private:
  /// Kind, DISTINCT, the operands' ids, name, names, and a literal's text.
  using Shape = std::tuple<ExprKind, bool, std::vector<std::size_t>, std::string,
                           std::vector<std::string>, std::string>;

  std::set<std::string> redefined_;
  std::map<Shape, std::size_t> ids_;
  std::unordered_map<const Expr*, Facts> known_;
};

}  // namespace wend
