#include "planner/fit/cost_proof.hpp"

#include <fmt/core.h>

#include <cmath>

#include "core/utility.hpp"
#include "planner/fit/range.hpp"

namespace wend {
namespace {

using MaybeRatio = std::optional<CostRatio>;

/// A constant outside this range and its inverse is not moved about in a product, where it could
/// take a float out of range on the way.
constexpr long double kLargestConstant = 1e30L;
/// Covers the rounding of a float total that is to bound a total of integers.
constexpr long double kRoundingMargin = 1 - 1e-12L;

bool isModerate(long double constant) {
  return constant >= 1 / kLargestConstant && constant <= kLargestConstant;
}

CostRatio atLeast(long double factor) { return {.times = factor, .proportional = false}; }

/// For a branch that closes its edges or makes them fail, and so is not below any multiple.
CostRatio closing() { return atLeast(std::numeric_limits<long double>::infinity()); }

/// A multiple of an integer is not rounded below its multiple by the whole part of the factor.
MaybeRatio wholePartOf(long double factor) {
  return factor >= 1 ? MaybeRatio(atLeast(std::floor(factor))) : std::nullopt;
}

CostRatio combined(const CostRatio& left, const CostRatio& right) {
  return {left.times * right.times, left.over * right.over, left.proportional && right.proportional,
          left.floats || right.floats, left.peak * right.peak};
}

/// A term as a constant times some factors and divided by others.
struct Product {
  CostRatio constant;
  std::vector<TermId> above;
  std::vector<TermId> below;
  /// Whether toFloat() was taken off a factor that may be a string.
  bool parses = false;
};

/// Takes the factors of `part` out of `whole`, and says whether it had them all.
bool cancel(std::vector<TermId>& whole, const std::vector<TermId>& part) {
  return allOf(part, [&](TermId factor) {
    const auto same = std::ranges::find(whole, factor);
    if (same == whole.end()) return false;
    whole.erase(same);
    return true;
  });
}

class CostProver {
 public:
  CostProver(Terms& terms, Logic& logic, Facts facts, IndexCosts costs)
      : terms_(terms),
        numbers_(costs == IndexCosts::Numbers),
        assumed_(terms, logic, std::move(facts), numbers_) {}

  CostProof prove(TermId search, TermId index) {
    if (!terms_[search].mayBe(may::kNumber | may::kTimeText | may::kOther)) {
      return {std::nullopt, fmt::format("{} is no number on some edges", terms_.textOf(search))};
    }
    const MaybeRatio ratio = relate(search, index);
    if (ratio && isModerate(ratio->times) && isModerate(ratio->over)) return {ratio};
    if (ratio || gap_.empty()) {
      gap_ = fmt::format("{} may be less than any multiple of that", terms_.textOf(search));
    }
    return {std::nullopt, gap_};
  }

 private:
  /// In all these methods `index` is neither negative nor null.
  MaybeRatio relate(TermId search, TermId index) {
    if (search == index) return CostRatio();
    if (!step()) return std::nullopt;
    const std::string before = gap_;
    const MaybeRatio ratio = relateByForm(search, index);
    if (ratio) gap_ = before;  // What has failed on the way does not matter.
    return ratio;
  }

  bool step() { return stepsLeft_ > 0 && stepsLeft_-- > 0; }

  MaybeRatio relateByForm(TermId search, TermId index) {
    const Term& term = terms_[search];
    if (term.kind == ExprKind::Literal && assumed_.rangeOf(search).low == closing().times) {
      return closing();
    }
    // The branches of a choice at the top are cheap to try, and may prove more than its range.
    if (term.isChoice()) return byBranches(search, search, index);
    const Product own = productOf(search);
    const Product base = productOf(index);
    if (const MaybeRatio ratio = byCancelling(own, base)) return ratio;
    if (const MaybeRatio ratio = byOneFactor(own, base, index)) return ratio;
    for (const TermId cost : {search, index}) {
      if (const auto choice = firstChoice(cost)) return byBranches(*choice, search, index);
    }
    return assumed_.neverLess(search, index) ? MaybeRatio(atLeast(1)) : std::nullopt;
  }

  Product productOf(TermId id) {
    Product product;
    multiply(product, id, false);
    // A factor that is never an integer makes the result a float.
    if (numbers_ && !terms_[id].mayBe(may::kInteger)) product.constant.floats = true;
    return product;
  }

  void multiply(Product& product, TermId id, bool divides) {
    const Term& term = terms_[id];
    const auto isInteger = [&](TermId one) {
      return terms_[one].value.type() == ValueType::Integer;
    };
    if (term.value.isNumber() && isModerate(term.value.as<double>())) {
      const long double number = isInteger(id)
                                     ? static_cast<long double>(term.value.as<std::int64_t>())
                                     : term.value.as<double>();
      (divides ? product.constant.over : product.constant.times) *= number;
      if (isInteger(id)) product.constant.peak *= number;
      if (!isInteger(id)) product.constant.floats = true;
    } else if (term.kind == ExprKind::Multiply && (numbers_ || anyOf(term.operands, isInteger))) {
      for (const TermId operand : term.operands) multiply(product, operand, divides);
    } else if (term.kind == ExprKind::Divide && numbers_ && !term.mayBe(may::kInteger)) {
      multiply(product, term.operands[0], divides);
      multiply(product, term.operands[1], !divides);
    } else if (term.isCall("toFloat") && numbers_ && !mayJoinText(term.operands[0])) {
      product.parses = product.parses || terms_[term.operands[0]].mayBe(may::kText);
      multiply(product, terms_.asAmount(term.operands[0]), divides);
    } else {
      (divides ? product.below : product.above).push_back(id);
    }
  }

  /// toFloat('1e-1' + 1) is not 1.1.
  bool mayJoinText(TermId id) const {
    const Term& term = terms_[id];
    return term.mayBe(may::kText) && (term.kind == ExprKind::Add || term.isChoice());
  }

  /// The search has all factors of the index, and maybe more.
  MaybeRatio byCancelling(Product own, const Product& base) {
    if (!cancel(own.above, base.above) || !cancel(own.below, base.below)) return std::nullopt;
    const MaybeRatio rest = lowerBoundOf(own);
    if (!rest) return std::nullopt;
    CostRatio ratio = combined(*rest, {base.constant.over, base.constant.times});
    ratio.peak = std::max(1.0L, ratio.peak * base.constant.over / base.constant.times);
    ratio.floats = own.constant.floats && !base.constant.floats;
    // A rounded total does not tell the total of integers.
    if (base.constant.floats && !own.constant.floats) {
      return atLeast(ratio.times / ratio.over * kRoundingMargin);
    }
    // Only the edges tell whether the search meets a string that it fails on.
    if (base.parses && !own.parses) ratio.proportional = false;
    return ratio;
  }

  /// One factor of the search is at least a multiple of the index's cost.
  MaybeRatio byOneFactor(const Product& own, const Product& base, TermId index) {
    for (std::size_t i = 0; i < own.above.size(); ++i) {
      const MaybeRatio ratio = relateFactor(own.above[i], base, index);
      if (!ratio) continue;
      Product others = own;
      others.above.erase(others.above.begin() + static_cast<std::ptrdiff_t>(i));
      if (const MaybeRatio rest = lowerBoundOf(others)) return combined(*ratio, *rest);
    }
    return std::nullopt;
  }

  MaybeRatio lowerBoundOf(const Product& product) {
    CostRatio ratio = product.constant;
    for (const TermId factor : product.above) {
      const double least = assumed_.rangeOf(factor).low;
      if (least <= 0) return fail("the factor {} may be 0 or less", factor);
      ratio = combined(ratio, atLeast(least));
    }
    for (const TermId divisor : product.below) {
      const Range range = assumed_.rangeOf(divisor);
      if (range.low <= 0 || !isModerate(range.high)) {
        return fail("the divisor {} may be of any size", divisor);
      }
      ratio = combined(ratio, atLeast(1 / static_cast<long double>(range.high)));
    }
    return ratio;
  }

  MaybeRatio relateFactor(TermId factor, const Product& base, TermId index) {
    const Term& term = terms_[factor];
    if (term.kind == ExprKind::Add) return relateSum(term, base, index);
    if (term.kind == ExprKind::Divide && numbers_) return relateTruncated(factor, index);
    const bool rounds = term.isCall("toInteger") || term.isCall("floor") || term.isCall("round");
    if (rounds && term.operands.size() == 1 &&
        !terms_[index].mayBe(~(may::kInteger | may::kNull))) {
      const MaybeRatio ratio = relate(terms_.asAmount(term.operands[0]), index);
      // A float may fall just short of a whole multiple, as 1 / 49.0 * 49 does.
      const long double margin = term.isCall("round") ? 1 : kRoundingMargin;
      return ratio ? wholePartOf(ratio->times / ratio->over * margin) : std::nullopt;
    }
    if (term.kind == ExprKind::Multiply) {  // Of a duration, which is rounded.
      for (const bool swapped : {false, true}) {
        const double least = std::floor(assumed_.rangeOf(term.operands[swapped ? 0 : 1]).low);
        const MaybeRatio ratio =
            least >= 1 ? relate(term.operands[swapped ? 1 : 0], index) : std::nullopt;
        if (ratio) return combined(*ratio, atLeast(least));
      }
    }
    const bool converts = term.isCall("toFloat") && !base.parses;
    if (!numbers_ || !(converts || term.isCall("abs") || term.isCall("ceil"))) return std::nullopt;
    const MaybeRatio ratio = relate(terms_.asAmount(term.operands[0]), index);
    if (!ratio) return std::nullopt;
    return combined(*ratio, {.proportional = !term.isCall("ceil"), .floats = converts});
  }

  /// A multiple is an integer only where the index's cost is one.
  MaybeRatio relateTruncated(TermId quotient, TermId index) {
    const std::vector<TermId>& operands = terms_[quotient].operands;
    const MaybeRatio ratio = relate(operands[0], index);
    if (!ratio) return std::nullopt;
    const Range divisor = assumed_.rangeOf(operands[1]);
    if (ratio->proportional && divisor.low > 0) {
      if (const MaybeRatio whole = wholePartOf(ratio->times / ratio->over / divisor.high))
        return whole;
    }
    return fail("{} may divide two integers, which truncates", quotient);
  }

  MaybeRatio relateSum(const Term& sum, const Product& base, TermId index) {
    if (base.above.size() == 1 && base.below.empty() && exceedsByParts(sum, base.above[0])) {
      return atLeast(base.constant.over / base.constant.times *
                     (base.constant.floats ? kRoundingMargin : 1));
    }
    MaybeRatio total;
    std::vector<TermId> penalties;
    for (const TermId operand : sum.operands) {
      const MaybeRatio ratio = relate(operand, index);
      if (!ratio) {
        penalties.push_back(operand);
      } else if (!total) {
        total = ratio;
      } else {
        total = {total->times * ratio->over + ratio->times * total->over, total->over * ratio->over,
                 total->proportional && ratio->proportional, total->floats || ratio->floats,
                 total->peak + ratio->peak};
      }
    }
    if (!total) return std::nullopt;
    gap_.clear();  // A penalty need not be a multiple.
    for (const TermId penalty : penalties) {
      if (assumed_.rangeOf(penalty).low < 0) return fail("the term {} may be negative", penalty);
      const Value& value = terms_[penalty].value;
      total->proportional = total->proportional && numbers_ && value == Value(0);
      total->floats = total->floats || value.type() == ValueType::Float;
    }
    return total;
  }

  /// Whether each operand of the other sum, whatever its sign, has one here that is no less, and
  /// the rest are not negative, as with a + penalty + b and a + b.
  bool exceedsByParts(const Term& sum, TermId other) {
    if (terms_[other].kind != ExprKind::Add) return false;
    std::vector<TermId> left = sum.operands;
    for (const TermId part : terms_[other].operands) {
      const TermId* match = findIf(left, [&](TermId own) { return exceeds(own, part); });
      if (match == nullptr) return false;
      cancel(left, {*match});
    }
    return allOf(left, [&](TermId own) { return assumed_.rangeOf(own).low >= 0; });
  }

  bool exceeds(TermId own, TermId other) {
    if (own == other) return true;
    if (!step()) return false;
    const Term& term = terms_[own];
    if (term.isChoice()) {
      return assumed_.forBranches(term, [&](TermId branch) { return exceeds(branch, other); });
    }
    if (term.kind != ExprKind::Add) return false;
    std::vector<TermId> left = term.operands;
    if (!cancel(left, {other})) return exceedsByParts(term, other);
    return allOf(left, [&](TermId penalty) { return assumed_.rangeOf(penalty).low >= 0; });
  }

  MaybeRatio byBranches(TermId choice, TermId search, TermId index) {
    MaybeRatio all;
    const bool proved = assumed_.forBranches(terms_[choice], [&](TermId branch) {
      const TermId own = replaced(search, choice, branch);
      const MaybeRatio ratio = relate(own, replaced(index, choice, branch));
      if (ratio) {
        all = all ? eitherOf(*all, *ratio) : ratio;
      } else if (gap_.empty() && own == branch) {
        fail("the branch {} may be less than any multiple of that", branch);
      }
      return ratio.has_value();
    });
    return proved ? MaybeRatio(all.value_or(closing())) : std::nullopt;
  }

  static bool computesAmount(const Term& term) {
    return term.isArithmetic() || term.isCall("toFloat");
  }

  std::optional<TermId> firstChoice(TermId id) const {
    const Term& term = terms_[id];
    if (term.isChoice()) return id;
    for (std::size_t i = 0; computesAmount(term) && i < term.operands.size(); ++i) {
      if (const std::optional<TermId> choice = firstChoice(term.operands[i])) return choice;
    }
    return std::nullopt;
  }

  /// The amount with a branch in place of its choice.
  TermId replaced(TermId amount, TermId choice, TermId branch) {
    const std::function<TermId(TermId)> replace = [&](TermId id) {
      const Term& term = terms_[id];
      if (id == choice) return branch;
      if (!computesAmount(term) || !step()) return id;
      std::vector<TermId> operands;
      for (const TermId operand : term.operands) operands.push_back(replace(operand));
      return terms_.make(term.kind, std::move(operands), term.name);
    };
    return terms_.asAmount(replace(amount));
  }

  /// Keeps the first reason, which is the one nearest to what the user wrote.
  std::nullopt_t fail(fmt::format_string<std::string> reason, TermId part) {
    if (!gap_.empty()) return std::nullopt;
    gap_ = terms_[part].kind == ExprKind::Parameter
               ? "the search's depends on a variable whose value is not known here"
               : fmt::format(reason, terms_.textOf(part));
    return std::nullopt;
  }

  Terms& terms_;
  bool numbers_;
  Assumptions assumed_;
  std::string gap_;
  std::size_t stepsLeft_ = tuning::kCostProofSteps;
};

}  // namespace

CostRatio eitherOf(const CostRatio& left, const CostRatio& right) {
  const long double one = left.times * right.over;
  const long double other = right.times * left.over;
  CostRatio least = one <= other ? left : right;
  least.proportional =
      left.proportional && right.proportional && one == other && left.floats == right.floats;
  least.peak = std::max(left.peak, right.peak);
  return least;
}

CostProof proveCostRatio(Terms& terms, Logic& logic, Facts facts, IndexCosts costs, TermId search,
                         TermId index) {
  return CostProver(terms, logic, std::move(facts), costs).prove(search, index);
}

}  // namespace wend
