"""What a file says beside a criterion's numbers: their unit, and how sure each is."""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence
from fractions import Fraction
from typing import Any

from arrangement.io.read.naming import folded
from arrangement.io.read.patterns import lazy_pattern
from arrangement.io.read.stages import Column
from arrangement.io.read.values.notation import (
    FRACTION,
    QUALIFIER,
    Typed,
    is_gap,
    plain,
    split_estimate,
)
from arrangement.io.read.values.numerals import Numbers, loose_number
from arrangement.io.read.values.places import is_ranking_text
from arrangement.io.read.vocabulary import COUNTS_HEADING, RATING_HEADING, SPREADS, UNIT_NAME
from arrangement.profile import Stated, Uncertainty

_GROUPED = lazy_pattern(r"[^,]*|\d{1,3}(,\d{3})+(\.\d+)?")
_LEVEL = lazy_pattern(r"(?<![\d.])([5-9]\d(?:\.\d+)?) ?%? ?(?:cr?i|conf|cred)|\bcr?i ?([5-9]\d)\b")
_BOUND_LEVEL = lazy_pattern(r"(?<![\d.])(80|90|95|99)(?![\d.])")
_INTERVAL_KINDS = {
    "ci": r"(?<![a-z])(cr?i(?![a-z])|conf|cred)",
    "iqr": r"iqr",
    "range": r"\brange\)",
}


def stated_of(column: Column, numbers: Numbers, items: Sequence[str], notes: list[str]) -> Stated:
    texts: dict[Hashable, str] = {}
    if not numbers.is_plain:
        texts = {item: str(cell) for item, cell in zip(items, column.cells)}
    uncertainty: dict[Hashable, Uncertainty] = {}
    if column.companions or not numbers.is_plain:
        found = _Uncertainties(column, numbers).read(notes)
        uncertainty = {items[index]: one for index, one in found.items()}
    unit = numbers.unit or ("" if numbers.factors else column.unit or _unit_in(column))
    return Stated(column.number, column.heading, unit, texts, uncertainty)


def _unit_in(column: Column) -> str:
    """From brackets in the heading, or from a row of units under it."""
    candidates = re.split(r"[(\[,]|\bin ", column.heading)[1:]
    candidates.append(column.heading.removeprefix(column.name))
    units = (text.strip(" )]↑↓") for text in candidates)
    return next(filter(UNIT_NAME.fullmatch, units), "")


class _Uncertainties:
    """Reads what follows each estimate, in its own cell and in the columns that belong to it."""

    def __init__(self, column: Column, numbers: Numbers):
        self._column, self._numbers = column, numbers
        self._parts = [split_estimate(cell) for cell in column.cells]

    def read(self, notes: list[str]) -> dict[int, Uncertainty]:
        column, found, unread = self._column, {}, []
        own = [qualifier for _, qualifier in self._parts]
        if len(own) > 2 and all(" (" in cell for cell in column.cells) and _are_places(own):
            own = [""] * len(own)
        are_counts = self._are_counts()
        for index, value in enumerate(self._numbers.values):
            if value is None:
                continue
            said = [(role, other.cells[index], other) for role, other in column.companions]
            facts: dict[str, Any] = {}
            if are_counts and (match := FRACTION.fullmatch(self._parts[index][0])):
                facts["counts"] = int(match[1]), int(match[2])
            else:
                said.append(("", own[index], column))
            for role, text, source in said:
                more = {} if is_gap(text) else self._facts(index, role, text, source)
                if more is None:
                    unread.append(source.cell(index))
                facts |= more or {}
            low, high = facts.pop("lower", None), facts.pop("upper", None)
            if low is not None and high is not None:
                facts["interval"] = low, high
            if facts.keys() & {"spread", "interval", "counts"}:
                found[index] = Uncertainty(**facts)
        if unread:
            notes.append(f"{unread[0]}, from which no uncertainty of that value can be read.")
        return found

    def _are_counts(self) -> bool:
        """20/136 beside 8/129 is. 1/3, and marks such as 17/20, are mere fractions."""
        cells = [(text, rest) for text, rest in self._parts if not is_gap(text)]
        matches = [match for text, _ in cells if (match := FRACTION.fullmatch(text))]
        if not matches or not all(0 <= int(match[1]) <= int(match[2]) for match in matches):
            return False
        heading, totals = folded(self._column.heading), {int(match[2]) for match in matches}
        if COUNTS_HEADING.search(heading) or any("%" in rest for _, rest in cells):
            return True
        are_marks = totals in ({20}, {25}, {50}, {100}) or RATING_HEADING.search(heading)
        return len(matches) == len(cells) and min(totals) >= 20 and not are_marks

    def _facts(self, index: int, role: str, text: str, source: Column) -> dict[str, Any] | None:
        """The fields of `Uncertainty` that the text gives, or None if it cannot be read."""
        match = QUALIFIER.fullmatch(plain(text)[:120])
        if not match:
            return None
        estimate, value = self._parts[index][0], Fraction(self._numbers.values[index] or 0)
        mark = "." if type(text) is Typed else self._numbers.mark
        factor = self._numbers.factors.get(index, 1)
        first, second = match.group("first", "second")
        if second is None and mark == "." and match["open"] and not _GROUPED.fullmatch(first):
            first, _, second = first.partition(",")  # as in (0.7,0.9)
        digits = [loose_number(part, mark) for part in (first, second) if part]
        sizes = [Fraction(number) * factor for number in digits if number is not None]
        if len(sizes) < len(digits):
            return None
        words = folded(f"{match['label'] or ''} {source.heading}")
        level = _LEVEL.search(words) or (role and _BOUND_LEVEL.search(words))
        kinds = [kind for kind, sign in _INTERVAL_KINDS.items() if re.search(sign, words)]
        about: dict[str, Any] = {"interval_kind": kinds[0]} if kinds else {}
        if level:
            about |= {"level": Fraction(level[level.lastindex or 1]) / 100}
        if role in ("lower", "upper"):
            return {role: sizes[0], **about}
        if len(sizes) == 2:
            low, high = sorted(sizes)
            if "/" in text:  # +5/-4
                low, high = value + low, value + high
            return {"interval": (low, high), **about} if low <= value <= high else None
        if first[0] in "+-↑↓" or ("%" in first and "%" not in estimate and factor != 1):
            return None if role else {}  # a gain over some baseline, or the value itself
        (size,) = sizes
        if concise := re.fullmatch(r"-?\d+[.,](\d+)\(\d\d?\)", source.cells[index]):
            size /= 10 ** len(concise[1])  # 1.234(5) counts in the last digit
        if "%" in first and "%" not in estimate:
            return {"spread": size, "spread_kind": "percent"}
        named = [kind for kind in ("se", "sd") if SPREADS[kind].search(words)]
        if kinds == ["ci"] and not named:
            return {"interval": (value - size, value + size), **about}
        written = "brackets" if match["open"] and not match["label"] else "plus-minus"
        return {"spread": size, "spread_kind": named[0] if named else written}


def _are_places(qualifiers: Sequence[str]) -> bool:
    """Leaderboards put each value's rank in brackets."""
    return is_ranking_text([text.strip("()") for text in qualifiers])
