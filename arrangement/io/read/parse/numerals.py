"""A criterion's cells to exact numbers."""

from __future__ import annotations

import math
import re
from collections import Counter
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from itertools import filterfalse

from arrangement.errors import InputError
from arrangement.io.read.cells import (
    AMOUNT,
    CURRENCY,
    FRACTION,
    MAX_DIGITS,
    NUMERALS,
    OPEN_RANGE,
    POSITION,
    RANGE,
    SPELLED_FRACTION,
    Number,
    Typed,
    bare_numbers,
    decimal_of,
    is_gap,
    is_ranking,
    split_estimate,
    whole_numbers,
)
from arrangement.io.read.layout import Layout
from arrangement.io.read.parse.conversions import UNITS, converted
from arrangement.io.read.tables import Column
from arrangement.io.read.wording import cited, refusal

MARK_NAMES = {".": "point", ",": "comma"}
_MAGNITUDES = {
    **dict.fromkeys(["k", "K", "thousand"], 10**3),
    **dict.fromkeys(["M", "m", "mn", "million"], 10**6),
    **dict.fromkeys(["B", "b", "bn", "G", "billion"], 10**9),
    **dict.fromkeys(["T", "tn", "trillion"], 10**12),
}


@dataclass(eq=False)
class Criterion:
    """A column with its numbers.

    Attributes:
        values: One for each item, or None for a gap.
        is_plain: Whether every cell is a bare number or a gap.
        has_position_marks: Whether some cell is written as only a rank is: =17, 33=, 2nd.
        has_unit: Whether the cells carry a unit, a currency, % or the like.
        range_starts: By index, the low end of each cell that is a range.
        factors: By index, what a cell's digits were multiplied by, as for 5% or 7B.
    """

    column: Column
    values: list[Number | None] = field(default_factory=list)
    is_plain: bool = False
    has_position_marks: bool = False
    has_unit: bool = False
    unit: str = ""
    range_starts: dict[int, Number] = field(default_factory=dict)
    factors: dict[int, Fraction] = field(default_factory=dict)

    @cached_property
    def known(self) -> list[Number]:
        """The values without the gaps, with a range standing at its start."""
        values = self.values.copy()
        for index, start in self.range_starts.items():
            values[index] = start
        return [value for value in values if value is not None]

    @cached_property
    def are_whole(self) -> bool:
        return all(value == int(value) for value in self.known)

    @cached_property
    def whole_ranking(self) -> list[Number] | None:
        """The ranking that the values form, alone or with the rows that the user left out."""
        if self.column.unselected and self.are_whole:
            everything = [*self.known, *whole_numbers(self.column.unselected)]
            if is_ranking(everything):
                return everything
        return self.known if is_ranking(self.known) else None

    @property
    def is_constant(self) -> bool:
        return all(value == self.values[0] for value in self.values)


def parse_column(column: Column, layout: Layout) -> Criterion:
    """Read a column's numbers in the notation that is decided for it."""
    notation, mark = column.decided("notation"), column.decided("decimal")
    if notation in UNITS:
        return Criterion(column, converted(column, layout), has_unit=True, unit=UNITS[notation])
    if values := bare_numbers(column.cells, mark):
        return Criterion(column, values, is_plain=True)
    if values := bare_numbers(list(filterfalse(is_gap, column.cells)), mark):
        rest = iter(values)
        values = [None if is_gap(cell) else next(rest) for cell in column.cells]
        return Criterion(column, values, is_plain=True)
    return _CellReader(column, layout).read()


class _CellReader:
    """The careful path: one cell at a time, with an error that names the first bad one."""

    def __init__(self, column: Column, layout: Layout):
        self._column, self._layout, self._mark = column, layout, column.decided("decimal")
        self._result = Criterion(column)
        self._units: dict[int, tuple[str, str]] = {}  # by index, the currency or %, and any other
        self._denominator = 1
        self._index = 0

    def read(self) -> Criterion:
        result, layout, name = self._result, self._layout, cited(self._column.name)
        for index, cell in enumerate(self._column.cells):
            self._index = index
            result.values.append(None if is_gap(cell) else self._value(cell))
        self._expand_magnitudes()
        unit = self._one_unit()
        result.has_unit = bool(unit or result.factors)
        result.unit = "" if unit == "%" else unit
        if unit == "%":
            layout.note("{} is in percent: 50% counts as 0.5.", name)
        elif result.factors:
            layout.note(
                "In {}, k, M, B and T are thousands, millions, billions and trillions.", name
            )
        elif unit and not re.fullmatch(CURRENCY, unit):
            layout.note("{} is in units of {}.", name, cited(unit))
        if result.range_starts:
            end = layout.settings.value("ranges")
            part = end if end == "middle" else f"{end} end"
            layout.note(
                "A range in {} counts as its {}. <5 is 0 to 5, and 5+ or >5 is 5.", name, part
            )
        return result

    def _value(self, cell: str) -> Number:
        text, bracket = split_estimate(cell)
        if len(text) > MAX_DIGITS:
            raise self._error(f"is longer than the {MAX_DIGITS:,} digits that are read.")
        if type(cell) is Typed:
            return self._bare(self._digits(text.lstrip("-"), ".", is_negative=text[0] == "-"))
        if bracket and self._column.decided("brackets") == "percent" and "/" not in text:
            text = bracket.strip("()[]% ") + "%"  # counts of unequal groups cannot be compared
        if (bounded := OPEN_RANGE.fullmatch(text)) and (end := AMOUNT.fullmatch(bounded["bound"])):
            bound = Fraction(self._amount(end))
            return self._range(min(bound, Fraction(0)) if bounded["under"] else bound, bound)
        if match := POSITION.fullmatch(text) or self._golf_tie(text):
            self._result.has_position_marks = True
            return self._digits(match[match.lastindex or 1], self._mark)
        if match := AMOUNT.fullmatch(text):
            return self._amount(match)
        if match := RANGE.fullmatch(text):
            ends = (match[1], match[2] or match[1])
            return self._range(*(Fraction(self._digits(end, self._mark)) for end in ends))
        if match := FRACTION.fullmatch(text):
            return self._fraction(Fraction(int(match[1]), int(match[2])))
        if match := SPELLED_FRACTION.fullmatch(text):
            raise self._error(f"is not a number. Write it as {match[1]}/{match[2]}.")
        if self._column.number == 1:
            raise self._error("is not a number. If it is a name, give {items:1}.")
        kind = "an error value" if re.fullmatch(r"#[A-Z/0_]+[!?]|Err:\d+", text) else "not a number"
        raise self._error(f"is {kind}. Correct it.")

    def _golf_tie(self, text: str) -> re.Match[str] | None:
        """Match T3, which is a tie for third only if another cell shares it."""
        match = re.fullmatch(r"T-?(\d+)", text)
        return match if match and self._times_written[text] > 1 else None

    @cached_property
    def _times_written(self) -> Counter[str]:
        return Counter([*self._column.cells, *self._column.unselected])

    def _digits(self, text: str, mark: str, is_negative: bool = False) -> Decimal:
        match = NUMERALS[mark].fullmatch(text)
        if not match:
            problem = f"is not a number with a decimal {MARK_NAMES[mark]}."
            raise self._error(problem + " Correct it, or give {decimal}.")
        if match[3] and abs(int(match[3][1:])) > MAX_DIGITS:
            raise self._error(f"has an exponent beyond the ±{MAX_DIGITS:,} that is read.")
        return decimal_of(match, is_negative)

    def _amount(self, match: re.Match[str]) -> Number:
        signs = [sign for sign in match.group("bracket", "sign", "late_sign") if sign]
        if len(signs) > 1:
            raise self._error("has two signs. Correct it.")
        value = self._digits(match["digits"], self._mark, is_negative=signs in (["-"], ["("]))
        symbol = "".join(filter(None, match.group("before", "after")))
        if not symbol and not match["unit"]:
            return self._bare(value)
        self._units[self._index] = symbol, match["unit"] or ""
        if symbol == "%":
            self._result.factors[self._index] = Fraction(1, 100)
            return Fraction(value) / 100
        return value

    def _bare(self, value: Number) -> Number:
        if value:  # zero is the same in every unit
            self._units[self._index] = "", ""
        return value

    def _range(self, low: Fraction, high: Fraction) -> Number:
        if low > high:
            raise self._error("is not a number or a range. Correct it.")
        if "ranges" not in self._layout.settings:
            question = (
                "{}, which is a range. Say what it counts as: {ranges:low}, 'middle' or 'high'."
            )
            self._layout.ask(question, self._column.cell(self._index), ranges="middle")
        self._result.range_starts[self._index] = low
        ends = {"low": low, "middle": (low + high) / 2, "high": high}
        return ends[self._layout.settings.value("ranges")]

    def _fraction(self, value: Fraction) -> Number:
        self._denominator = math.lcm(self._denominator, value.denominator)
        if self._denominator.bit_length() > 4 * MAX_DIGITS:
            raise self._error("is one denominator too many for a column. Write decimals instead.")
        return self._bare(value)

    def _expand_magnitudes(self) -> None:
        """Multiply out 7B beside 350M. One such letter alone may be any unit, and is kept."""
        values, letters = self._result.values, {unit for _, unit in self._units.values()}
        if len(letters) < 2 or not letters <= {"", *_MAGNITUDES} or self._result.range_starts:
            return
        if "" in letters:  # 950 beside 1.2k is clear, but 5 beside 5k may have lost its letter
            largest = max(self._units, key=lambda k: (values[k], self._units[k][1]))
            if self._units[largest][1] or not letters & {"k", "K"}:
                return
        for index, (symbol, letter) in self._units.items():
            if letter:
                self._result.factors[index] = Fraction(_MAGNITUDES[letter])
                values[index] = Fraction(values[index] or 0) * _MAGNITUDES[letter]
                self._units[index] = symbol, ""

    def _one_unit(self) -> str:
        """Return the column's unit. Accounts may show a currency on a few rows only."""
        firsts: dict[str, int] = {}
        for index, parts in self._units.items():
            firsts.setdefault("".join(parts), index)
        if any(re.fullmatch(CURRENCY, unit) for unit in firsts):
            firsts.pop("", None)
        if len(firsts) > 1:
            first, second, *_ = map(self._column.cell, firsts.values())
            raise refusal("{}. {}. Write the column's numbers in one unit.", first, second)
        return next(iter(firsts), "")

    def _error(self, complaint: str) -> InputError:
        return refusal("{}, which " + complaint, self._column.cell(self._index))
