"""Compares wend's answers with what was wanted, and counts what was really compared."""

import math
from collections import Counter


def canonical(value, exact_types):
    """A form that is equal only for equal values. jsonl has strings for NaN and the infinities."""
    if isinstance(value, (list, tuple)):
        return tuple(canonical(item, exact_types) for item in value)
    if isinstance(value, float) and not math.isfinite(value):
        return str(value).replace("nan", "NaN").replace("inf", "Infinity")
    if isinstance(value, bool) or (isinstance(value, float) and exact_types):
        return (type(value).__name__, value)
    return value


class Judge:
    """`tally` counts by (check, outcome), where an outcome is compared, empty or refused."""

    def __init__(self, tally):
        self.tally = tally

    def fail(self, check, answer, wanted, came):
        raise AssertionError(
            f"{check}, in {answer.session.description}\n  statement: {answer.statement}\n"
            f"  wanted: {wanted}\n  came:   {came}\n{answer.remarks}")

    def succeeded(self, check, answer, may_refuse=False):
        """False for a permitted refusal. Any other error is a fault."""
        if not answer.error:
            return True
        if not (answer.refused and may_refuse):
            self.fail(check, answer, "a reason of wend's own" if may_refuse else "an answer",
                      answer.error)
        self.tally[check, "refused"] += 1
        return False

    def compare(self, check, answer, wanted, came=None, ordered=False, exact_types=True):
        """Compares rows: the answer's own, unless `came` has others that were made from them."""
        if not self.succeeded(check, answer):
            return
        came = answer.rows if came is None else came
        left, right = ([canonical(row, exact_types) for row in rows] for rows in (wanted, came))
        missing, extra = Counter(left) - Counter(right), Counter(right) - Counter(left)
        if missing or extra:
            self.fail(check, answer, wanted, f"{came}\n  missing: {list(missing.elements())}"
                                             f"\n  extra:   {list(extra.elements())}")
        if ordered and left != right:
            self.fail(check, answer, wanted, came)
        self.tally[check, "compared" if wanted else "empty"] += 1
