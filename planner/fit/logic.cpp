#include "planner/fit/logic.hpp"

#include <array>
#include <cmath>
#include <set>

#include "core/limits.hpp"
#include "core/utility.hpp"

namespace wend {
namespace {

constexpr Outcomes kAnyOutcome = kTrue | kFalse | kUnknown | kFails;

Outcomes outcomeOf(bool truth) { return truth ? kTrue : kFalse; }

std::uint64_t bitOfSubject(std::size_t place) { return std::uint64_t{1} << (place % 64); }

/// AND and OR give the strongest outcome among their operands. `ranking` starts with the weakest.
Outcomes strongest(const std::array<Outcomes, 4>& ranking, Outcomes left, Outcomes right) {
  Outcomes possible = 0;
  Outcomes soFar = 0;
  for (const Outcomes outcome : ranking) {
    soFar |= outcome;
    if ((left & soFar) != 0 && (right & soFar) != 0) possible |= (left | right) & outcome;
  }
  return possible;
}

bool isConnective(const Term& term) {
  return term.kind >= ExprKind::Or && term.kind <= ExprKind::In && !term.isArithmetic();
}

/// Whether an integer compares with the number as it does once it has been made a float.
bool isSmallNumber(const Value& value) {
  return value.isNumber() && std::abs(value.as<double>()) < limits::kExactTotal;
}

}  // namespace

// From terms to gates

Logic::GateId Logic::gateOf(TermId condition) {
  const auto known = gatesOfTerms_.find(condition);
  if (known != gatesOfTerms_.end()) return known->second;
  const GateId gate = build(condition);
  return gatesOfTerms_[condition] = gate;
}

Logic::GateId Logic::build(TermId condition) {
  const Term& term = terms_[condition];
  const auto truthOfItself = [&]() -> const Question& {
    return questions_.emplace_back(Question{ExprKind::Not});
  };
  switch (term.kind) {
    case ExprKind::And:
    case ExprKind::Or: {
      Gate gate{term.kind == ExprKind::And ? Gate::Kind::And : Gate::Kind::Or};
      for (const TermId operand : term.operands) gate.inputs.push_back(gateOf(operand));
      return add(std::move(gate));
    }
    case ExprKind::Xor: {
      GateId odd = constant(kFalse);
      for (const TermId operand : term.operands) {
        odd = add({Gate::Kind::Switch, {gateOf(operand), negation(odd), odd, constant(kUnknown)}});
      }
      return odd;
    }
    case ExprKind::Not: return negation(gateOf(term.operands[0]));
    case ExprKind::IsNull:
      return ask(term.operands[0], questions_.emplace_back(Question{ExprKind::IsNull}));
    case ExprKind::Equal:
    case ExprKind::Less:
    case ExprKind::LessEqual: return comparison(term);
    case ExprKind::In:
      if (const auto gate = membership(term.operands[0], terms_[term.operands[1]])) return *gate;
      return test({condition, condition}, term.types, truthOfItself());
    case ExprKind::StartsWith:
    case ExprKind::EndsWith:
    case ExprKind::Contains:
    case ExprKind::Matches:
      return nullIfAnyIs(term.operands, test({condition, condition}, term.types, truthOfItself()));
    default: return ask(condition, truthOfItself());
  }
}

/// Whether the samples stand for all ways in which the subject may compare with the constant.
bool Logic::isComparable(TermId subject, const Value& constant) const {
  if (constant.type() == ValueType::String) return !terms_[subject].mayBe(may::kTimeText);
  if (constant.isNumber()) return !std::isnan(constant.as<double>());
  return constant.isNull() || constant.type() == ValueType::Boolean;
}

Logic::GateId Logic::comparison(const Term& term) {
  for (const bool swapped : {false, true}) {
    TermId subject = term.operands[swapped ? 1 : 0];
    const Term& other = terms_[term.operands[swapped ? 0 : 1]];
    if (other.kind != ExprKind::Literal || !isComparable(subject, other.value)) continue;
    if (const Term& call = terms_[subject];
        call.isCall("toFloat") && isSmallNumber(other.value) &&
        !terms_[call.operands[0]].mayBe(~(may::kNumber | may::kNull))) {
      subject = call.operands[0];
    }
    if (other.value.isNumber()) subject = terms_.asAmount(subject);
    return ask(subject,
               questions_.emplace_back(
                   term.kind == ExprKind::Equal
                       ? Question{ExprKind::In, List{other.value}}
                       : Question{swapped ? mirrored(term.kind) : term.kind, other.value}));
  }
  return nullIfAnyIs(term.operands, orderOf(term.kind, term.operands[0], term.operands[1]));
}

/// The order of two terms is a subject whose value is a number below, at or above zero. It is NaN
/// or null if they compare so. If they have no order, it is true where they are equal.
Logic::GateId Logic::orderOf(ExprKind kind, TermId left, TermId right) {
  if (left > right) return orderOf(mirrored(kind), right, left);
  const TermTypes either = (terms_[left].types | terms_[right].types) & ~may::kNull;
  TermTypes types = may::kInteger | (either & may::kNaN);
  if ((either & ~may::kNumber) != 0 && either != may::kText) types |= may::kBoolean;
  if ((either & may::kOther) != 0) types |= may::kNaN | may::kNull;  // Lists may hold those.
  // The key of a term by itself is that term twice.
  return test(
      {left, left == right ? ~right : right}, types,
      questions_.emplace_back(kind == ExprKind::Equal ? Question{ExprKind::In, List{0, true}}
                                                      : Question{kind, 0}));
}

std::optional<Logic::GateId> Logic::membership(TermId item, const Term& list) {
  const auto* values = list.value.getIf<List>();
  if (values != nullptr && !values->empty() &&
      allOf(*values, [&](const Value& value) { return isComparable(item, value); })) {
    const bool numbers = allOf(*values, std::mem_fn(&Value::isNumber));
    return ask(numbers ? terms_.asAmount(item) : item,
               questions_.emplace_back(Question{ExprKind::In, list.value}));
  }
  if (list.kind != ExprKind::List && values == nullptr) return std::nullopt;
  if (values != nullptr && values->size() > limits::kSqlListLength) return std::nullopt;
  std::vector<TermId> items = list.operands;
  for (const Value& value : values != nullptr ? *values : List()) {
    items.push_back(terms_.literal(value));
  }
  Gate any{Gate::Kind::Or};
  for (const TermId one : items) {
    any.inputs.push_back(gateOf(terms_.make(ExprKind::Equal, {item, one})));
  }
  return add(std::move(any));
}

Logic::GateId Logic::ask(TermId subject, const Question& question) {
  const Term& term = terms_[subject];
  const auto given = [&](const Value& value) { return constant(answer(question, {value})); };
  if (term.kind == ExprKind::Literal) return given(term.value);
  if (term.types == may::kNull) return given({});
  if (term.kind == ExprKind::Case) {
    const GateId otherwise = ask(term.operands[2], question);
    return add({Gate::Kind::Switch,
                {gateOf(term.operands[0]), ask(term.operands[1], question), otherwise, otherwise}});
  }
  if (isConnective(term)) {
    return add({Gate::Kind::Switch, {gateOf(subject), given(true), given(false), given({})}});
  }
  if (!term.isArithmetic()) return test({subject, subject}, term.types, question);
  // Arithmetic gives null if an operand is null, and only then.
  const GateId known = question.kind == ExprKind::IsNull
                           ? constant(kFalse)
                           : test({subject, subject}, term.types & ~may::kNull, question);
  const GateId anyNull = nullIfAnyIs(term.operands, constant(kTrue));
  return add({Gate::Kind::Switch, {anyNull, known, known, given({})}});
}

Logic::GateId Logic::test(std::pair<TermId, TermId> key, TermTypes types,
                          const Question& question) {
  const std::size_t place = subjectPlaces_.try_emplace(key, subjects_.size()).first->second;
  if (place == subjects_.size()) subjects_.push_back({types});
  subjects_[place].tests.push_back(gates_.size());
  subjects_[place].classes.clear();
  return add({.kind = Gate::Kind::Test,
              .outcomes = kAnyOutcome,
              .question = &question,
              .subjects = bitOfSubject(place)});
}

Logic::GateId Logic::nullIfAnyIs(const std::vector<TermId>& operands, GateId otherwise) {
  for (const TermId operand : operands) {
    if (!terms_[operand].mayBe(may::kNull)) continue;
    const GateId isNull = gateOf(terms_.make(ExprKind::IsNull, {operand}));
    otherwise = add({Gate::Kind::Switch, {isNull, constant(kUnknown), otherwise, otherwise}});
  }
  return otherwise;
}

Logic::GateId Logic::constant(Outcomes outcomes) { return add({.outcomes = outcomes}); }

Logic::GateId Logic::negation(GateId gate) {
  return add({Gate::Kind::Switch, {gate, constant(kFalse), constant(kTrue), constant(kUnknown)}});
}

Logic::GateId Logic::add(Gate gate) {
  for (const GateId input : gate.inputs) gate.subjects |= gates_[input].subjects;
  gate.outcomes = evaluate(gate);
  gates_.push_back(std::move(gate));
  return gates_.size() - 1;
}

// Classes of values

bool Logic::Question::has(const Value& value) const {
  const List& items = constant.as<List>();
  if (members.empty()) members.insert(items.begin(), items.end());
  return members.contains(value);
}

Outcomes Logic::answer(const Question& question, const Sample& sample) {
  const Value& value = sample.value;
  if (question.kind == ExprKind::IsNull) return outcomeOf(value.isNull());
  if (value.isNull()) return kUnknown;
  if (question.kind == ExprKind::Not) {
    if (const auto* truth = value.getIf<bool>()) return outcomeOf(*truth);
    // An integer property reads as a truth. A float fails, but its sample may be an integer's too.
    return value.isNumber() ? outcomeOf(sample.side != 0 || value != Value(0)) : kFails;
  }
  if (question.kind == ExprKind::In) {
    if (sample.side == 0 && question.has(value)) return kTrue;
    return question.has(Value()) ? kUnknown : kFalse;
  }
  std::optional<std::partial_ordering> order = compare(value, question.constant);
  if (!order) return kUnknown;
  if (std::is_eq(*order)) order = sample.side <=> 0;
  switch (question.kind) {
    case ExprKind::Less: return outcomeOf(std::is_lt(*order));
    case ExprKind::LessEqual: return outcomeOf(std::is_lteq(*order));
    case ExprKind::Greater: return outcomeOf(std::is_gt(*order));
    default: return outcomeOf(std::is_gteq(*order));
  }
}

std::vector<Logic::Sample> Logic::samplesOf(const Subject& subject) const {
  const auto mayBe = [&](TermTypes some) { return (subject.types & some) != 0; };
  std::vector<Sample> samples;
  // The members of a list divide no gap, unless the values are integers and may fill it.
  const auto addNear = [&](const Value& value, bool dividesGap) {
    if (value.isNumber() && !mayBe(may::kFloat) && isSmallNumber(value)) {
      if (!mayBe(may::kInteger)) return;
      const auto floor = static_cast<std::int64_t>(std::floor(value.as<double>()));
      for (const std::int64_t near : {floor - 1, floor, floor + 1}) samples.push_back({near});
    } else if (value.isNumber() ? mayBe(may::kInteger | may::kFloat)
                                : value.type() == ValueType::String && mayBe(may::kText)) {
      samples.push_back({value});
      if (dividesGap) append(samples, std::array{Sample{value, -1}, Sample{value, 1}});
    }
  };
  if (mayBe(may::kNull)) samples.emplace_back();
  if (mayBe(may::kBoolean)) append(samples, std::array{Sample{true}, Sample{false}});
  if (mayBe(may::kNaN)) samples.push_back({std::nan("")});
  if (mayBe(may::kOther | may::kTimeText)) samples.push_back({Map()});
  addNear(0, true);
  addNear("", true);
  for (const GateId test : subject.tests) {
    const Question& question = *gates_[test].question;
    addNear(question.constant, true);
    if (question.kind != ExprKind::In) continue;
    for (const Value& member : question.constant.as<List>()) {
      addNear(member, member.isNumber() && !isSmallNumber(member));
    }
  }
  return samples;
}

void Logic::classify(Subject& subject) {
  // There is nothing to learn from a long list that no other test is compared with.
  const auto* list = gates_[subject.tests.front()].question->constant.getIf<List>();
  if (subject.tests.size() == 1 && list != nullptr && list->size() > limits::kSqlListLength) {
    subject.classes = {{kTrue}, {kFalse}, {kUnknown}};
    return;
  }
  const std::vector<Sample> samples = samplesOf(subject);
  if (samples.empty() || !spend(samples.size() * subject.tests.size())) {
    subject.classes = {std::vector(subject.tests.size(), kAnyOutcome)};
    return;
  }
  std::set<std::vector<Outcomes>> classes;
  std::vector<Outcomes> outcomes;
  for (const Sample& sample : samples) {
    outcomes.clear();
    for (const GateId id : subject.tests) outcomes.push_back(answer(*gates_[id].question, sample));
    classes.insert(outcomes);
  }
  subject.classes.assign(classes.begin(), classes.end());
}

// The search

Outcomes Logic::evaluate(const Gate& gate) const {
  if (gate.kind == Gate::Kind::Constant || gate.kind == Gate::Kind::Test) return gate.outcomes;
  const auto input = [&](std::size_t i) { return gates_[gate.inputs[i]].outcomes; };
  if (gate.kind == Gate::Kind::Switch) {
    return ((input(0) & kTrue) != 0 ? input(1) : 0) | ((input(0) & kFalse) != 0 ? input(2) : 0) |
           ((input(0) & kUnknown) != 0 ? input(3) : 0) | (input(0) & kFails);
  }
  const auto ranking = gate.kind == Gate::Kind::And ? std::array{kTrue, kUnknown, kFails, kFalse}
                                                    : std::array{kFalse, kUnknown, kFails, kTrue};
  Outcomes outcomes = ranking.front();
  for (std::size_t i = 0; i < gate.inputs.size(); ++i) {
    outcomes = strongest(ranking, outcomes, input(i));
  }
  return outcomes;
}

bool Logic::spend(std::size_t steps) {
  stepsLeft_ -= std::min(steps, stepsLeft_);
  return stepsLeft_ > 0;
}

/// Chooses a class for one more subject of the last fact that is still open. It leaves the tests of
/// that subject open again, whatever it returns.
bool Logic::search(const Facts& facts, std::vector<bool>& chosen) {
  if (!spend(gates_.size() + facts.size() + subjects_.size())) return true;
  for (Gate& gate : gates_) gate.outcomes = evaluate(gate);
  std::uint64_t open = 0;
  for (const auto& [condition, outcomes] : facts) {
    const Gate& gate = gates_[gatesOfTerms_.at(condition)];
    if ((gate.outcomes & outcomes) == 0) return false;
    if ((gate.outcomes & ~outcomes) != 0) open = gate.subjects;
  }
  for (std::size_t place = 0; place < subjects_.size(); ++place) {
    if (chosen[place] || (open & bitOfSubject(place)) == 0) continue;
    Subject& subject = subjects_[place];
    if (subject.classes.empty()) classify(subject);
    chosen[place] = true;
    const bool found = anyOf(subject.classes, [&](const std::vector<Outcomes>& outcomes) {
      for (std::size_t i = 0; i < outcomes.size(); ++i) {
        gates_[subject.tests[i]].outcomes = outcomes[i];
      }
      return search(facts, chosen);
    });
    chosen[place] = false;
    for (const GateId test : subject.tests) gates_[test].outcomes = kAnyOutcome;
    return found;
  }
  return true;
}

bool Logic::canHold(const Facts& facts) {
  if (facts.empty() || stepsLeft_ == 0) return true;
  for (const Fact& fact : facts) gateOf(fact.condition);
  std::vector<bool> chosen(subjects_.size());
  return search(facts, chosen);
}

bool Logic::canAlsoHold(const Facts& facts) {
  if (!spend(facts.size())) return true;
  std::uint64_t others = 0;
  for (const Fact& fact : std::span(facts).first(facts.size() - 1)) {
    const GateId gate = gateOf(fact.condition);
    others |= gates_[gate].subjects;
  }
  const GateId last = gateOf(facts.back().condition);
  const std::uint64_t own = gates_[last].subjects;
  return (own != 0 && (own & others) == 0) || canHold(facts);
}

List Logic::limitsOn(TermId subject, const Facts& facts) {
  List limits;
  if (!spend(facts.size())) return limits;
  for (const Fact& fact : facts) gateOf(fact.condition);
  const auto place = subjectPlaces_.find({subject, subject});
  if (place == subjectPlaces_.end()) return limits;
  for (const GateId test : subjects_[place->second].tests) {
    const Value& limit = gates_[test].question->constant;
    if (limit.isNumber()) addUnique(limits, limit);
  }
  return limits;
}

}  // namespace wend
