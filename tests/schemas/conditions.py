"""Draws conditions on the properties of one node or edge."""

from dataclasses import dataclass
from typing import Callable, Optional

import values
from values import OPERATORS, STRING_OPERATORS, TIMES, cypher, holds, name, read_time

CONSTANTS = {
    "text": values.STRINGS + ["a", "A", "n", "o"],
    "integer": values.INTEGERS + [0.5, 7.0, 2.0**53, 2.0**63, "7"],
    "float": values.FLOATS + [0, 1, 7, 2**53 + 1],
    "boolean": [True, False],
    "any": [1, 1.0, "1", 2, 7, 7.0, "7", "Ann", "ann", "é", True, 2**53 + 1, 2.0**53],
}


@dataclass
class Condition:
    """With no `test`, the truth is what wend's own evaluator gives for `text` under RETURN."""

    text: str
    test: Optional[Callable] = None


def draw_condition(dice, variable, properties, elements):
    form = dice.choices(["comparison", "calculation", "connective"], [5, 4, 1.5])[0]
    if form == "comparison":
        return draw_comparison(dice, variable, properties, elements)
    if form == "calculation":
        return Condition(draw_calculation(dice, variable, properties))
    left, right = (draw_condition(dice, variable, properties, elements).text for _ in range(2))
    return Condition(dice.choice([f"NOT ({left})", f"({left}) IS NULL", f"({left}) AND ({right})",
                                  f"({left}) OR ({right})"]))


def draw_comparison(dice, variable, properties, elements):
    """A property against a constant, which is often a value that some element has."""
    key = dice.choice(list(properties))
    kind = properties[key]
    if kind in TIMES:
        sign, literal, constant = draw_time(dice, kind)
        # An instant meets a time that has no offset on the clock of the session's zone.
        if kind == "datetime" and "+" not in literal:
            return Condition(f"{variable}.{name(key)} {sign} {literal}")
    else:
        present = [element.properties[key] for element in elements]

        def some():
            return dice.choice(present if present and dice.random() < 0.6 else CONSTANTS[kind])

        sign = dice.choice(["=", "=", "IN", *OPERATORS, *(STRING_OPERATORS if kind == "text"
                                                          else [])])
        constant = [some(), some(), some()] if sign == "IN" else some()
        literal = cypher(constant)
    return Condition(f"{variable}.{name(key)} {sign} {literal}",
                     lambda element: holds(element.properties[key], sign, constant))


def draw_time(dice, kind):
    """An operator, and a time as a temporal value or as a string that SQL would take for one."""
    text = dice.choice(TIMES[kind])
    iso = text.replace(" ", "T")
    if kind == "duration":  # Cypher gives durations no order.
        return dice.choice(["=", "<>"]), f"duration('{iso}')", read_time(kind, text)
    spellings = [text, iso]
    if kind != "date":
        spellings += [text[:5]] if kind == "localtime" else [text[:16], text[:10]]
    spelling = dice.choice(spellings)
    literal, meant = dice.choice([(f"{kind}('{iso}')", text), (cypher(spelling), spelling)])
    return dice.choice(list(OPERATORS)), literal, read_time(kind, meant)


def draw_calculation(dice, variable, properties):
    def of(*kinds):
        return [f"{variable}.{name(key)}" for key, kind in properties.items() if kind in kinds]

    def number(depth):
        if depth == 0:
            return dice.choice(numbers if dice.random() < 0.7 else [constant()])
        if dice.random() < 0.7:
            return f"({number(depth - 1)} {dice.choice('++--**//%')} {number(0)})"
        return dice.choice(["abs({})", "-({})", "toFloat({})", "coalesce({}, 0)"]).format(
            number(depth - 1))

    def constant():
        return f"({cypher(dice.choice(values.INTEGERS + values.FLOATS))})"

    numbers = of("integer", "float") * 3 + [f"{variable}.tag"]
    sign = dice.choice(list(OPERATORS))
    text, other = dice.choice(of("text")), cypher(dice.choice(CONSTANTS["text"]))
    choices = [f"{number(dice.randint(1, 2))} {sign} {number(0)}"] * 6 + [
        f"{text} + 'n' {sign} {other}", f"coalesce({text}, 'ann') {sign} {other}",
        f"{other} CONTAINS {text}", f"toLower({text}) {sign} {other}", f"size({text}) {sign} 3",
        f"CASE {text} WHEN {other} THEN 1 ELSE 2 END = 1"]
    choices += [f"{flag} {dice.choice(['', 'IS NULL', '= false'])}" for flag in of("boolean")]
    choices += [f"{anything} {sign} {dice.choice(numbers + [text])}" for anything in of("any")]
    for time in of(*TIMES):
        choices += [f"{time} {sign} '2025'", f"{time} STARTS WITH '2024'", f"{time} CONTAINS '08:'",
                    f"{time} {sign} date('2024-05-01')", f"{time} {sign} duration('PT10M')"]
    choices += [f"{day}.year {sign} 2024" for day in of("date", "localdatetime", "datetime")]
    return dice.choice(choices)
