// What is known of values before a query runs, and the mistakes that this already shows.
#pragma once

#include <string_view>
#include <vector>

#include "parser/expression.hpp"

namespace wend {

/// Any of them may also be null. Other is a number, a temporal value, a duration or a point.
enum class VariableKind {
  Unknown,
  Node,
  Edge,
  Path,
  EdgeList,
  NodeList,
  List,
  Map,
  Boolean,
  String,
  Integer,
  Float,
  Other
};

/// Such as "a node".
std::string_view describe(VariableKind kind);

/// Whether a value of one kind may turn out to be of the other.
bool mayBe(VariableKind kind, VariableKind wanted);

/// All methods take bound expressions.
class Kinds {
 public:
  void set(Slot slot, VariableKind kind);
  VariableKind of(const Expr& expression) const;
  VariableKind ofItems(const Expr& list) const;

  /// Both throw Error if the expression could only fail, or give null.
  void check(const Expr& expression) const;
  void requireBoolean(const Expr& condition) const;

 private:
  void checkOwner(const Expr& property) const;
  void checkArgument(const Expr& call) const;

  std::vector<VariableKind> bySlot_;
};

}  // namespace wend
