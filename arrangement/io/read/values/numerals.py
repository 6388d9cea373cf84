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

from arrangement.errors import InputError
from arrangement.io.read.ceilings import MAX_DIGITS
from arrangement.io.read.keywords import Options
from arrangement.io.read.naming import quoted, refusal
from arrangement.io.read.stages import Column
from arrangement.io.read.values.notation import (
    AMOUNT,
    CURRENCY,
    FRACTION,
    PLACE,
    RANGE,
    Typed,
    is_gap,
    plain,
)
from arrangement.remedies import Message, Option

Number = int | Decimal | Fraction

_OTHER_MARK = {".": ",", ",": "."}
_MARK_NAMES = {".": "point", ",": "comma"}


def _numeral(mark: str) -> re.Pattern[str]:
    """Digits with this decimal mark, grouped in threes or in the Indian way, or not at all."""
    group = f"[{_OTHER_MARK[mark]} ']"
    grouped = rf"(?!0)\d{{1,3}}(?:{group}\d{{3}})+|(?!0)\d\d?(?:{group}\d\d)+{group}\d{{3}}"
    return re.compile(rf"(\d*|{grouped})(?:[{mark}](\d*))?([eE][-+]?\d+)?")


def _clues(mark: str) -> list[re.Pattern[str]]:
    """What can only be written with this decimal mark. Each starts with a literal, for speed."""
    own, other = re.escape(mark), re.escape(_OTHER_MARK[mark])
    not_three_after = r"\d\d?(?![\d.,])|\d{4}|\d+[eE][-+\d]"
    no_group_before = rf"(?<=\d{{4}}{own})\d|(?<![\d.,]{own})\d|(?<=[^\d]0{own})\d"
    grouped_before = rf"(?<=\d[ '{other}]\d{{3}}{own})\d"
    return [
        re.compile(rf"{own}(?:{not_three_after}|{no_group_before}|{grouped_before})"),
        re.compile(rf"{other}\d\d\d?{other}\d{{3}}(?!\d)"),
    ]


_NUMERALS = {mark: _numeral(mark) for mark in _OTHER_MARK}
_CLUES = {mark: _clues(mark) for mark in _OTHER_MARK}
_NOT_CLEAN = re.compile(r"[^-+0-9.eE\n]")
_LONG_EXPONENT = re.compile(r"e[-+]?\d{3}")
_GOLF_TIE = re.compile(r"T-?(\d+)")


@dataclass
class Numbers:
    """A column's values, with None for its gaps."""

    values: list[Number | None] = field(default_factory=list)
    marked_as_places: bool = False
    """Some cell is written as only a rank is: =17, 33=, 2nd."""
    has_unit: bool = False
    range_starts: dict[int, Number] = field(default_factory=dict)
    """By index, the low end of each range."""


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
            return Numbers(values)
        if values := _clean_numbers(list(filterfalse(is_gap, column.cells)), mark):
            rest = iter(values)
            return Numbers([None if is_gap(cell) else next(rest) for cell in column.cells])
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
            note = Message(
                f"Numbers have a decimal {_MARK_NAMES[mark]}; ", Option("decimal"), " changes that."
            )
            if "," in text + mark and note not in self._notes:
                self._notes.append(note)
            return mark
        # Semicolons are the sign of a country where 1.234 is a whole number.
        if not doubt or ("," not in text and "," not in marks and self._delimiter != ";"):
            return "."
        raise refusal(
            f"{column.cell(_index_at(text, doubt.start()))}, where {doubt[0][1]!r} may mark "
            "decimals or thousands. Give the decimal mark: ",
            Option("decimal", "."),
            " or ",
            Option("decimal", ","),
            ".",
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
    return text if text.isascii() else plain(f"^{text}$")[1:-1]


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


def whole_numbers(cells: Iterable[str]) -> list[int]:
    """Those of the cells that are plain whole numbers."""
    matches = (re.fullmatch(r"=?(\d{1,9})(?:\.0+|=)?", cell) for cell in cells)
    return [int(match[1]) for match in matches if match]


class _CellReader:
    """The careful path: one cell at a time, with an error that names the first bad one."""

    def __init__(self, column: Column, mark: str, ranges: str):
        self._column, self._mark, self._ranges = column, mark, ranges
        self._numbers = Numbers()
        self._units: dict[str, int] = {}  # the first cell with each
        self._denominator = 1
        self._index = 0

    def read(self, notes: list[str]) -> Numbers:
        for index, cell in enumerate(self._column.cells):
            self._index = index
            self._numbers.values.append(None if is_gap(cell) else self._value(cell))
        self._require_one_unit()
        self._numbers.has_unit = any(self._units)
        name = quoted(self._column.name)
        if "%" in self._units:
            notes.append(f"{name} is in percent: 50% counts as 0.5.")
        elif units := [unit for unit in self._units if unit and not re.fullmatch(CURRENCY, unit)]:
            notes.append(f"{name} is in units of {quoted(units[0])}.")
        if self._numbers.range_starts:
            part = "middle" if self._ranges == "middle" else f"{self._ranges} end"
            notes.append(f"A range in {name} counts as its {part}, and an open one as its start.")
        return self._numbers

    def _value(self, cell: str) -> Number:
        text = plain(cell)
        if len(text) > MAX_DIGITS:
            raise self._error(f"which is longer than the {MAX_DIGITS:,} digits that are read.")
        if type(cell) is Typed:
            return self._bare(self._digits(text.lstrip("-"), ".", negative=text[0] == "-"))
        if match := PLACE.fullmatch(text) or self._golf_tie(text):
            self._numbers.marked_as_places = True
            return self._digits(match[match.lastindex or 1], self._mark)
        if match := AMOUNT.fullmatch(text):
            return self._amount(match)
        if match := RANGE.fullmatch(text):
            return self._range(match[1], match[2] or match[1])
        if match := FRACTION.fullmatch(text):
            return self._fraction(Fraction(int(match[1]), int(match[2])))
        way_out = Message("leave it out with ", Option("rows"), " or ", Option("criteria"), ".")
        if self._column.number == 1:
            way_out = Message(way_out, " If it is a name, give ", Option("items", 1), ".")
        raise self._error("which is not a number. Correct it, or ", way_out)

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
        whole, decimals, exponent = match.groups("")
        if exponent and abs(int(exponent[1:])) > MAX_DIGITS:
            raise self._error(f"whose exponent is beyond the ±{MAX_DIGITS:,} that is read.")
        whole = "".join(filter(str.isdecimal, whole))
        return Decimal(f"{'-' if negative else ''}{whole}.{decimals}{exponent}")

    def _amount(self, match: re.Match[str]) -> Number:
        signs = [sign for sign in match.group("bracket", "sign", "late_sign") if sign]
        if len(signs) > 1:
            raise self._error("which has two signs. Correct it.")
        value = self._digits(match["digits"], self._mark, negative=signs in (["-"], ["("]))
        unit = "".join(filter(None, match.group("before", "after", "unit")))
        if not unit:
            return self._bare(value)
        self._units.setdefault(unit, self._index)
        return Fraction(value) / 100 if unit == "%" else value

    def _bare(self, value: Number) -> Number:
        if value:  # zero is the same in every unit
            self._units.setdefault("", self._index)
        return value

    def _range(self, start: str, end: str) -> Number:
        low, high = (Fraction(self._digits(text, self._mark)) for text in (start, end))
        if low > high:
            raise self._error(
                "which is no number or range. Leave it out with ", Option("criteria"), "."
            )
        if self._ranges == "error":
            raise self._error(
                "which is a range. Say what it counts as: ",
                Option("ranges", "low"),
                ", 'middle' or 'high'.",
            )
        self._numbers.range_starts[self._index] = low
        return {"low": low, "middle": (low + high) / 2, "high": high}[self._ranges]

    def _fraction(self, value: Fraction) -> Number:
        self._denominator = math.lcm(self._denominator, value.denominator)
        if self._denominator.bit_length() > 4 * MAX_DIGITS:
            raise self._error("one denominator too many for a column. Write decimals instead.")
        return self._bare(value)

    def _require_one_unit(self) -> None:
        """Accounts often show the currency on a few rows only. 5 beside 5% or 5k is in doubt."""
        units = dict(self._units)
        if any(re.fullmatch(CURRENCY, unit) for unit in units):
            units.pop("", None)
        if len(units) > 1:
            first, second, *_ = map(self._column.cell, units.values())
            raise InputError(f"{first}. {second}. Write the column's numbers in one unit.")

    def _error(self, *complaint: str | Option) -> InputError:
        return refusal(f"{self._column.cell(self._index)}, ", *complaint)
