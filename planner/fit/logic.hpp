// Decides whether some conditions can hold of one edge together. "A implies B" is the question
// whether A can be true while B is not.
//
// A condition is taken apart into tests of *subjects* against constants. A subject is a term that
// is not understood any further, such as e.lanes, or the order of two such terms. Its tests divide
// its possible values into a few classes: null, NaN, each constant, the gaps between those, and the
// other types. The search tries one sample of each class for each subject. So it needs no rules
// for De Morgan's laws, IN lists or ranges, and cannot apply one where a null or NaN breaks it.
//
// Subjects are taken to be independent, and gaps not to be empty. That may find an edge that cannot
// exist, and never misses one that can.
#pragma once

#include <unordered_set>

#include "core/compare.hpp"
#include "core/tuning.hpp"
#include "planner/fit/terms.hpp"

namespace wend {

/// What a condition may come to, as a set of bits.
using Outcomes = unsigned;

inline constexpr Outcomes kTrue = 1U;
inline constexpr Outcomes kFalse = 2U;
inline constexpr Outcomes kUnknown = 4U;  ///< Null.
/// It is sure to raise an error. A condition with another outcome may raise one as well.
inline constexpr Outcomes kFails = 8U;

/// The condition has one of the outcomes.
struct Fact {
  TermId condition;
  Outcomes outcomes;
};

using Facts = std::vector<Fact>;

class Logic {
 public:
  explicit Logic(Terms& terms) : terms_(terms) {}

  /// False only if no edge meets all the facts. True also once tuning::kProofSteps are used up.
  bool canHold(const Facts& facts);
  /// The same, but quicker, for facts of which only the last is in doubt. It looks no further if
  /// the others say nothing of that one's subjects.
  bool canAlsoHold(const Facts& facts);
  /// The numbers that the facts compare the term with by < and its kin.
  List limitsOn(TermId subject, const Facts& facts);

 private:
  using GateId = std::size_t;

  /// What is asked of a subject.
  struct Question {
    /// In, a comparison by order, IsNull, or Not for its truth as a condition.
    ExprKind kind;
    /// What the subject is compared with. For In, a list.
    Value constant;
    /// The list's items, once has() has needed them.
    mutable std::unordered_set<Value, ValueHash> members;

    bool has(const Value& value) const;
  };
  /// A value, or with `side` one that is just above or below it and equals no constant.
  struct Sample {
    Value value;
    int side = 0;
  };
  struct Subject {
    TermTypes types = 0;
    std::vector<GateId> tests;
    /// For each class of values, the outcome of each test. Empty until needed.
    std::vector<std::vector<Outcomes>> classes;
  };
  /// Conditions are kept as a circuit, in which a gate's inputs come before it.
  struct Gate {
    enum class Kind { Constant, Test, And, Or, Switch } kind = Kind::Constant;
    /// For a Switch: a condition, and the results if it is true, false and null.
    std::vector<GateId> inputs;
    /// Under the samples that the search has chosen so far.
    Outcomes outcomes = 0;
    const Question* question = nullptr;
    /// Has the bit of each subject below it. Subjects share bits if there are many.
    std::uint64_t subjects = 0;
  };

  GateId gateOf(TermId condition);
  GateId build(TermId condition);
  GateId comparison(const Term& term);
  GateId orderOf(ExprKind kind, TermId left, TermId right);
  std::optional<GateId> membership(TermId item, const Term& list);
  bool isComparable(TermId subject, const Value& constant) const;
  GateId ask(TermId subject, const Question& question);
  GateId test(std::pair<TermId, TermId> key, TermTypes types, const Question& question);
  GateId nullIfAnyIs(const std::vector<TermId>& operands, GateId otherwise);
  GateId constant(Outcomes outcomes);
  GateId negation(GateId gate);
  GateId add(Gate gate);

  static Outcomes answer(const Question& question, const Sample& sample);
  std::vector<Sample> samplesOf(const Subject& subject) const;
  void classify(Subject& subject);
  Outcomes evaluate(const Gate& gate) const;
  bool search(const Facts& facts, std::vector<bool>& chosen);
  bool spend(std::size_t steps);

  Terms& terms_;
  std::vector<Gate> gates_;
  std::deque<Question> questions_;
  std::vector<Subject> subjects_;
  /// By a term twice, or by the two terms whose order it is.
  std::map<std::pair<TermId, TermId>, std::size_t> subjectPlaces_;
  std::unordered_map<TermId, GateId> gatesOfTerms_;
  std::size_t stepsLeft_ = tuning::kProofSteps;
};

}  // namespace wend
