// The normal form of selectors and costs, on the edges of one table.
//
// Each expression becomes a term, and equal terms are stored once, so they are compared by their
// numbers. On the way:
// - Variables lose their names, and what the table decides, such as type(e), becomes a literal.
// - a > b becomes b < a, and a <> b becomes NOT a = b. IS NOT NULL and exists() become NOT IS NULL.
// - The operands of =, *, AND and OR are sorted. Those of + are sorted only by asAmount(), since +
//   also joins strings and lists.
// - Every CASE and coalesce() becomes a chain of choices: Case terms of condition, then and else.
//   A CASE too long for that becomes a CaseOf term. Its first operand stands for the whole, and the
//   others are its different results.
#pragma once

#include <deque>
#include <map>
#include <unordered_map>

#include "planner/graph.hpp"

namespace wend {

using TermId = std::uint32_t;

/// The kinds of value that a term may have, as a set of bits.
using TermTypes = unsigned;

namespace may {
inline constexpr TermTypes kNull = 1U;
inline constexpr TermTypes kBoolean = 2U;
inline constexpr TermTypes kInteger = 4U;
inline constexpr TermTypes kFloat = 8U;  ///< Other than NaN.
inline constexpr TermTypes kNaN = 16U;
inline constexpr TermTypes kText = 32U;
inline constexpr TermTypes kTimeText = 64U;  ///< A string that compares as the time it spells.
inline constexpr TermTypes kOther = 128U;
inline constexpr TermTypes kNumber = kInteger | kFloat | kNaN;
inline constexpr TermTypes kAnything = 255U;
}  // namespace may

/// A Literal has a value that compares as it prints. Any other value, and one that is not known
/// yet, is a Parameter.
struct Term {
  ExprKind kind = ExprKind::Literal;
  std::vector<TermId> operands;
  std::string name;
  Value value;
  TermTypes types = may::kAnything;
  std::size_t depth = 1;
  /// For messages: the first expression that gave this term, or one that it is a part of.
  const Expr* written = nullptr;

  bool mayBe(TermTypes some) const { return (types & some) != 0; }
  bool isCall(std::string_view function) const {
    return kind == ExprKind::Call && name == function;
  }
  bool isChoice() const { return kind == ExprKind::Case || kind == ExprKind::CaseOf; }
  bool isArithmetic() const { return kind >= ExprKind::Add || kind == ExprKind::Negate; }
};

/// Invariant: terms with one id have the same value on every edge on which neither fails.
class Terms {
 public:
  Terms(const Graph& graph, const EdgeTable& table) : graph_(graph), table_(table) {}

  /// `edge` is the variable that stands for the edge. The expression must outlive this.
  TermId of(const Expr& expression, Slot edge);
  TermId literal(const Value& value);
  /// For an operator, a choice or a call.
  TermId make(ExprKind kind, std::vector<TermId> operands, std::string name = {});
  /// A term that has the same value wherever either is a number or a duration. Sums of integers
  /// lose their brackets too. Those of floats keep them, since 1e20 + 1 - 1e20 is not 1.
  TermId asAmount(TermId id);

  /// A term never moves.
  const Term& operator[](TermId id) const { return terms_[id]; }
  /// The term as the user wrote it.
  std::string textOf(TermId id) const;

 private:
  TermId convert(const Expr& expression);
  TermId variable(Slot slot);
  TermId property(TermId owner, const std::string& name);
  TermId labelTest(TermId owner, const std::string& label);
  TermId call(const Expr& expression, std::vector<TermId> operands);
  std::optional<TermId> choices(const Expr& expression, const std::vector<TermId>& operands);
  TermId longChoice(ExprKind kind, const std::vector<TermId>& operands);
  /// The table of the element that the term stands for, or a null pointer.
  const ElementTable* tableOf(TermId id) const;
  TermTypes typesOf(const Term& term) const;
  TermId intern(Term term);
  TermId add(Term term);

  const Graph& graph_;
  const EdgeTable& table_;
  std::deque<Term> terms_;
  std::map<std::tuple<ExprKind, std::vector<TermId>, std::string>, TermId> byShape_;
  std::unordered_multimap<std::size_t, TermId> byHash_;
  std::unordered_map<TermId, TermId> amounts_;
  /// While of() runs: the edge's variable, and then those that the enclosing expressions declare.
  std::vector<Slot> scope_;
  const Expr* converting_ = nullptr;
};

/// An expression as a message shows it.
std::string quotedPart(const Expr& expression);

}  // namespace wend
