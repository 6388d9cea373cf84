"""A column's text to exact numbers."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from functools import cached_property
from itertools import filterfalse
from typing import Any

from arrangement.errors import InputError
from arrangement.io.read.ceilings import MAX_DIGITS
from arrangement.io.read.doubts import Doubt
from arrangement.io.read.keywords import Options
from arrangement.io.read.naming import choice, quoted, refusal
from arrangement.io.read.patterns import lazy_pattern
from arrangement.io.read.stages import Column
from arrangement.io.read.values.notation import (
    AMOUNT,
    CURRENCY,
    FRACTION,
    OPEN_RANGE,
    PLACE,
    RANGE,
    Typed,
    is_gap,
    is_quantity,
    plain,
    split_estimate,
)
from arrangement.remedies import Option

Number = int | Decimal | Fraction

_OTHER_MARK = {".": ",", ",": "."}
_MARK_NAMES = {".": "point", ",": "comma"}


def _numeral(mark: str) -> re.Pattern[str]:
    """Digits with this decimal mark, grouped in threes or in the Indian way, or not at all."""
    group = f"[{_OTHER_MARK[mark]} ']"
    grouped = rf"(?!0)\d{{1,3}}(?:{group}\d{{3}})+|(?!0)\d\d?(?:{group}\d\d)+{group}\d{{3}}"
    return lazy_pattern(rf"(\d*|{grouped})(?:[{mark}](\d*))?([eE][-+]?\d+)?")


def _clues(mark: str) -> list[re.Pattern[str]]:
    """What can only be written with this decimal mark. Each starts with a literal, for speed."""
    own, other = re.escape(mark), re.escape(_OTHER_MARK[mark])
    not_three_after = r"\d\d?(?![\d.,])|\d{4}|\d+[eE][-+\d]"
    no_group_before = rf"(?<=\d{{4}}{own})\d|(?<![\d.,]{own})\d|(?<=[^\d]0{own})\d"
    grouped_before = rf"(?<=\d[ '{other}]\d{{3}}{own})\d"
    return [
        lazy_pattern(rf"{own}(?:{not_three_after}|{no_group_before}|{grouped_before})"),
        lazy_pattern(rf"{other}\d\d\d?{other}\d{{3}}(?!\d)"),
    ]


_NUMERALS = {mark: _numeral(mark) for mark in _OTHER_MARK}
_CLUES = {mark: _clues(mark) for mark in _OTHER_MARK}
_NOT_CLEAN = lazy_pattern(r"[^-+0-9.eE\n]")
_LONG_EXPONENT = lazy_pattern(r"e[-+]?\d{3}")
_AFTER_ESTIMATE = lazy_pattern(r"(?<=[\w%*†]) ?[(\[±].*|\+/?-.*")
_MAGNITUDES = {
    **dict.fromkeys(["k", "K", "thousand"], 10**3),
    **dict.fromkeys(["M", "m", "mn", "million"], 10**6),
    **dict.fromkeys(["B", "b", "bn", "G", "billion"], 10**9),
    **dict.fromkeys(["T", "tn", "trillion"], 10**12),
}
_GOLF_TIE = lazy_pattern(r"T-?(\d+)")


@dataclass
class Numbers:
    """A column's values, with None for its gaps."""

    values: list[Number | None] = field(default_factory=list)
    marked_as_places: bool = False
    """Some cell is written as only a rank is: =17, 33=, 2nd."""
    has_unit: bool = False
    range_starts: dict[int, Number] = field(default_factory=dict)
    """By index, the low end of each range."""
    unit: str = ""
    is_plain: bool = False
    """Every cell is a bare number or a gap."""
    mark: str = "."
    factors: dict[int, Fraction] = field(default_factory=dict)
    """By index, what the digits were multiplied by, as for 5% or 7B."""


class Numerals:
    """Reads the columns of one file, which lend each other clues to the decimal mark."""

    def __init__(
        self, columns: Sequence[Column], options: Options, delimiter: str | None, notes: list[str]
    ):
        self._columns, self._options, self._notes = columns, options, notes
        self._delimiter = delimiter

    def read(self, column: Column) -> Numbers:
        mark = self._options.decimal or self._decimal_mark(column)
        if values := _clean_numbers(column.cells, mark):
            return Numbers(values, is_plain=True, mark=mark)
        if values := _clean_numbers(list(filterfalse(is_gap, column.cells)), mark):
            rest = iter(values)
            values = [None if is_gap(cell) else next(rest) for cell in column.cells]
            return Numbers(values, is_plain=True, mark=mark)
        return _CellReader(column, mark, self._options.ranges).read(self._notes)

    def _decimal_mark(self, column: Column) -> str:
        text = _written(column.cells)
        if "." not in text and "," not in text:
            return "."
        shown = _marks_shown(text)
        if len(shown) > 1:
            first, second = (column.cell(_index_at(text, at)) for at in shown.values())
            raise InputError(
                f"{first}, with a decimal point. {second}, with a decimal comma. "
                "Write the column's numbers in one way."
            )
        marks = set(shown) or self._marks_elsewhere
        doubt = re.search(r"\d[.,]\d{3}", text)
        if len(marks) == 1:
            (mark,) = marks
            note = choice(f"Numbers have a decimal {_MARK_NAMES[mark]}", "decimal")
            if "," in text + mark and note not in self._notes:
                self._notes.append(note)
            return mark
        # Semicolons are the sign of a country where 1.234 is a whole number.
        if not doubt or ("," not in text and "," not in marks and self._delimiter != ";"):
            return "."
        raise Doubt(
            f"{column.cell(_index_at(text, doubt.start()))}, where {doubt[0][1]!r} may mark "
            "decimals or thousands. Give the decimal mark: ",
            Option("decimal", "."),
            " or ",
            Option("decimal", ","),
            ".",
            decimal="," if self._delimiter == ";" else ".",
        )

    @cached_property
    def _marks_elsewhere(self) -> set[str]:
        numeric = [column for column in self._columns if column.is_numeric]
        texts = (_written([*column.cells, *column.unselected]) for column in numeric)
        return {mark for text in texts for mark in _marks_shown(text)}


def _written(cells: Sequence[str]) -> str:
    """The cells that were written as text, each after a line break."""
    text = "\n" + "\n".join(cells)
    if Typed in set(map(type, cells)) or text.count("\n") != len(cells):
        lines = ("" if type(cell) is Typed else cell.replace("\n", " ") for cell in cells)
        text = "\n" + "\n".join(lines)
    text = text if text.isascii() else plain(f"^{text}$")[1:-1]
    # The comma of (3,8) says nothing about decimals.
    return _AFTER_ESTIMATE.sub("", text) if any(sign in text for sign in "([±/") else text


def _index_at(written: str, offset: int) -> int:
    return written.count("\n", 0, offset) - 1


def _marks_shown(text: str) -> dict[str, int]:
    """The decimal marks for which the text has a clue, and where."""
    found = ((mark, clue.search(text)) for mark, clues in _CLUES.items() for clue in clues)
    return {mark: match.start() for mark, match in found if match}


def _clean_numbers(cells: Sequence[str], mark: str) -> list[Number | None] | None:
    """The fast path: the values if all are bare numbers of ordinary size, or else None."""
    text = "\n".join(cells)
    if mark == ",":
        if "." in text:
            return None
        text = text.replace(",", ".")
    if _NOT_CLEAN.search(text) or _LONG_EXPONENT.search(text.replace("E", "e")):
        return None
    lines = text.split("\n")
    if len(lines) != len(cells) or max(map(len, lines)) > MAX_DIGITS:
        return None
    try:
        return list(map(Decimal if re.search("[.eE]", text) else int, lines))
    except (ValueError, InvalidOperation):
        return None


def loose_number(cell: str, mark: str) -> Decimal | None:
    """The signed digits in a cell, whatever stands round them. `mark` is tried first."""
    match = AMOUNT.search(split_estimate(cell[:100])[0])
    if not match or len(cell) > 100 or _LONG_EXPONENT.search(cell.lower()):
        return None
    for tried in "." if type(cell) is Typed else (mark, _OTHER_MARK[mark]):
        if parts := _NUMERALS[tried].fullmatch(match["digits"]):
            is_negative = match["bracket"] or "-" in match.group("sign", "late_sign")
            return _decimal(parts, bool(is_negative))
    return None


def loose_numbers(cells: Sequence[str]) -> list[Decimal | None]:
    """The cells' digits, to compare rows and columns before any is read in earnest."""
    mark = next(iter(_marks_shown(_written(cells))), ".")
    if values := _clean_numbers(cells, mark):
        return [Decimal(str(value)) for value in values]
    return [loose_number(cell, mark) if is_quantity(cell) else None for cell in cells]


def median(values: Iterable[Any]) -> Any:
    """The modules that have one are slow to import."""
    ordered = sorted(values)
    return (ordered[(len(ordered) - 1) // 2] + ordered[len(ordered) // 2]) / 2


def _decimal(parts: re.Match[str], negative: bool) -> Decimal:
    whole, decimals, exponent = parts.groups("")
    whole = "".join(filter(str.isdecimal, whole))
    return Decimal(f"{'-' if negative else ''}{whole}.{decimals}{exponent}")


def whole_numbers(cells: Iterable[str]) -> list[int]:
    """Those of the cells that are plain whole numbers."""
    matches = (re.fullmatch(r"=?(\d{1,9})(?:\.0+|=)?", cell) for cell in cells)
    return [int(match[1]) for match in matches if match]


class _CellReader:
    """The careful path: one cell at a time, with an error that names the first bad one."""

    def __init__(self, column: Column, mark: str, ranges: str):
        self._column, self._mark, self._ranges = column, mark, ranges
        self._numbers = Numbers(mark=mark)
        self._units: dict[int, tuple[str, str]] = {}  # by index, the currency or %, and any other
        self._denominator = 1
        self._index = 0

    def read(self, notes: list[str]) -> Numbers:
        for index, cell in enumerate(self._column.cells):
            self._index = index
            self._numbers.values.append(None if is_gap(cell) else self._value(cell))
        self._expand_magnitudes()
        unit, name = self._one_unit(), quoted(self._column.name)
        self._numbers.has_unit = bool(unit or self._numbers.factors)
        self._numbers.unit = "" if unit == "%" else unit
        if unit == "%":
            notes.append(f"{name} is in percent: 50% counts as 0.5.")
        elif self._numbers.factors:
            notes.append(
                f"In {name}, k, M, B and T are thousands, millions, billions and trillions."
            )
        elif unit and not re.fullmatch(CURRENCY, unit):
            notes.append(f"{name} is in units of {quoted(unit)}.")
        if self._numbers.range_starts:
            part = "middle" if self._ranges == "middle" else f"{self._ranges} end"
            notes.append(
                f"A range in {name} counts as its {part}. <5 is 0 to 5, and 5+ or >5 is 5."
            )
        return self._numbers

    def _value(self, cell: str) -> Number:
        text, qualifier = split_estimate(cell)
        if len(text) > MAX_DIGITS:
            raise self._error(f"which is longer than the {MAX_DIGITS:,} digits that are read.")
        if type(cell) is Typed:
            return self._bare(self._digits(text.lstrip("-"), ".", negative=text[0] == "-"))
        if text.isdecimal() and re.fullmatch(r"\([\d.,]+ ?%\)", qualifier):
            if not re.search(r"[(\[]%[)\]]", self._column.heading):
                raise self._error("which has two values. Keep one, or head the column 'n (%)'.")
            text = qualifier[1:-1]  # counts of groups that differ in size cannot be compared
        if (bounded := OPEN_RANGE.fullmatch(text)) and (end := AMOUNT.fullmatch(bounded["bound"])):
            bound = Fraction(self._amount(end))
            return self._range(min(bound, Fraction(0)) if bounded["under"] else bound, bound)
        if match := PLACE.fullmatch(text) or self._golf_tie(text):
            self._numbers.marked_as_places = True
            return self._digits(match[match.lastindex or 1], self._mark)
        if match := AMOUNT.fullmatch(text):
            return self._amount(match)
        if match := RANGE.fullmatch(text):
            ends = (match[1], match[2] or match[1])
            return self._range(*(Fraction(self._digits(end, self._mark)) for end in ends))
        if match := FRACTION.fullmatch(text):
            return self._fraction(Fraction(int(match[1]), int(match[2])))
        if self._column.number == 1:
            raise self._error(
                "which is not a number. If it is a name, give ", Option("items", 1), "."
            )
        kind = "an error value" if re.fullmatch(r"#[A-Z/0_]+[!?]|Err:\d+", text) else "not a number"
        raise self._error(f"which is {kind}. Correct it.")

    def _golf_tie(self, text: str) -> re.Match[str] | None:
        """T3 is a tie for third only if another cell shares it."""
        match = _GOLF_TIE.fullmatch(text)
        return match if match and self._times_written[text] > 1 else None

    @cached_property
    def _times_written(self) -> Counter[str]:
        return Counter([*self._column.cells, *self._column.unselected])

    def _digits(self, text: str, mark: str, negative: bool = False) -> Decimal:
        match = _NUMERALS[mark].fullmatch(text)
        if not match:
            raise self._error(
                f"which is not a number with a decimal {_MARK_NAMES[mark]}. Correct it, or give ",
                Option("decimal"),
                ".",
            )
        if match[3] and abs(int(match[3][1:])) > MAX_DIGITS:
            raise self._error(f"whose exponent is beyond the ±{MAX_DIGITS:,} that is read.")
        return _decimal(match, negative)

    def _amount(self, match: re.Match[str]) -> Number:
        signs = [sign for sign in match.group("bracket", "sign", "late_sign") if sign]
        if len(signs) > 1:
            raise self._error("which has two signs. Correct it.")
        value = self._digits(match["digits"], self._mark, negative=signs in (["-"], ["("]))
        sign = "".join(filter(None, match.group("before", "after")))
        if not sign and not match["unit"]:
            return self._bare(value)
        self._units[self._index] = sign, match["unit"] or ""
        if sign == "%":
            self._numbers.factors[self._index] = Fraction(1, 100)
            return Fraction(value) / 100
        return value

    def _bare(self, value: Number) -> Number:
        if value:  # zero is the same in every unit
            self._units[self._index] = "", ""
        return value

    def _range(self, low: Fraction, high: Fraction) -> Number:
        if low > high:
            raise self._error("which is no number or range. Correct it.")
        if self._ranges == "error":
            raise Doubt(
                f"{self._column.cell(self._index)}, which is a range. Say what it counts as: ",
                Option("ranges", "low"),
                ", 'middle' or 'high'.",
                ranges="middle",
            )
        self._numbers.range_starts[self._index] = low
        return {"low": low, "middle": (low + high) / 2, "high": high}[self._ranges]

    def _fraction(self, value: Fraction) -> Number:
        self._denominator = math.lcm(self._denominator, value.denominator)
        if self._denominator.bit_length() > 4 * MAX_DIGITS:
            raise self._error("one denominator too many for a column. Write decimals instead.")
        return self._bare(value)

    def _expand_magnitudes(self) -> None:
        """7B beside 350M. One such letter alone may be any unit, and needs no expanding."""
        values, letters = self._numbers.values, {unit for _, unit in self._units.values()}
        if len(letters) < 2 or not letters <= {"", *_MAGNITUDES} or self._numbers.range_starts:
            return
        if "" in letters:  # 950 beside 1.2k is clear, but 5 beside 5k may have lost its letter
            largest = max(self._units, key=lambda k: (values[k], self._units[k][1]))
            if self._units[largest][1] or not letters & {"k", "K"}:
                return
        for index, (sign, letter) in self._units.items():
            if letter:
                self._numbers.factors[index] = Fraction(_MAGNITUDES[letter])
                values[index] = Fraction(values[index] or 0) * _MAGNITUDES[letter]
                self._units[index] = sign, ""

    def _one_unit(self) -> str:
        """Accounts often show the currency on a few rows only. 5 beside 5% is in doubt."""
        firsts: dict[str, int] = {}
        for index, parts in self._units.items():
            firsts.setdefault("".join(parts), index)
        if any(re.fullmatch(CURRENCY, unit) for unit in firsts):
            firsts.pop("", None)
        if len(firsts) > 1:
            first, second, *_ = map(self._column.cell, firsts.values())
            raise InputError(f"{first}. {second}. Write the column's numbers in one unit.")
        return next(iter(firsts), "")

    def _error(self, *complaint: str | Option) -> InputError:
        return refusal(f"{self._column.cell(self._index)}, ", *complaint)
