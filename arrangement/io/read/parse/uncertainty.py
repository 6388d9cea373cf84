"""What a file says beside a criterion's numbers: their unit, and how sure each one is."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from arrangement.io.read import vocabulary
from arrangement.io.read.cells import (
    BRACKET,
    BRACKETED_NUMBER,
    FRACTION,
    Typed,
    is_gap,
    loose_number,
    split_estimate,
)
from arrangement.io.read.layout import Layout
from arrangement.io.read.parse.numerals import Criterion
from arrangement.io.read.tables import Column
from arrangement.io.read.vocabulary import lazy_pattern
from arrangement.io.read.wording import asciify, folded
from arrangement.profile import Stated, Uncertainty

_LEVEL = lazy_pattern(r"(?<![\d.])([5-9]\d(?:\.\d+)?) ?%? ?(?:cr?i|conf|cred)|\bcr?i ?([5-9]\d)\b")
_BARE_LEVEL = lazy_pattern(r"(?<![\d.])(80|90|95|99)(?![\d.])")
_NUMBER = lazy_pattern(BRACKETED_NUMBER + r"(?<![.,])")
_SEPARATOR = lazy_pattern(r" ?[,;/-] ?| to | (?=-)")
_SPREADS, _INTERVALS = ("se", "sd"), ("ci", "iqr", "range")

Facts = dict[str, Any]
"""Fields of `Uncertainty`, or "low_end" and "high_end" on their way to an interval."""


def bracket_meanings(heading: str) -> list[str]:
    """Return what a heading says that brackets hold, such as ["sd"] for "age, mean (SD)"."""
    text = folded(asciify(heading))
    return [meaning for meaning, words in vocabulary.BRACKET_HEADINGS.items() if words.search(text)]


def stated_beside(
    criterion: Criterion, errors: Mapping[str, Column], items: Sequence[str], layout: Layout
) -> Stated:
    """Collect a criterion's unit, texts and uncertainty. `errors` has such columns by label."""
    column = criterion.column
    labels = {key: column.decided(key) for key in vocabulary.UNCERTAINTY_HEADINGS}
    linked = {key: errors[label] for key, label in labels.items() if label in errors}
    texts: dict[Hashable, str] = {}
    if not criterion.is_plain:
        texts = {item: str(cell) for item, cell in zip(items, column.cells)}
    uncertainty: dict[Hashable, Uncertainty] = {}
    if linked or not criterion.is_plain:
        uncertainty = {items[k]: one for k, one in _uncertainties(criterion, linked, layout)}
    unit = criterion.unit or ("" if criterion.factors else column.unit or _unit_in(column))
    return Stated(column.number, column.heading, unit, texts, uncertainty, column.voters)


def _unit_in(column: Column) -> str:
    """Return the unit from brackets in the heading, or from a row of units under it."""
    candidates = re.split(r"[(\[,]|\bin ", column.heading)[1:]
    candidates.append(column.heading.removeprefix(column.name))
    units = (text.strip(" )]↑↓") for text in candidates)
    return next(filter(vocabulary.UNIT_NAME.fullmatch, units), "")


def _uncertainties(
    criterion: Criterion, linked: Mapping[str, Column], layout: Layout
) -> Iterator[tuple[int, Uncertainty]]:
    """Yield the uncertainty of each value that has one, and report what cannot be understood."""
    column, meaning = criterion.column, criterion.column.decided("brackets")
    parts = list(map(split_estimate, column.cells))
    # [12] is a footnote, unless the heading explains it and no cell has round brackets instead.
    has_footnotes = meaning == "plain" or any(bracket[:1] == "(" for _, bracket in parts)
    unread = []
    for index, (estimate, bracket) in enumerate(parts):
        if criterion.values[index] is None:
            continue
        said = [(key, other.cells[index], other) for key, other in linked.items()]
        facts: Facts = {}
        if column.decided("notation") == "counts" and (match := FRACTION.fullmatch(estimate)):
            facts["counts"] = int(match[1]), int(match[2])
        elif has_footnotes and re.fullmatch(r"\[\d+\]", bracket):
            unread.append(column.cell(index))
        elif meaning not in ("none", "percent"):
            said.append(("", bracket, column))
        for key, text, source in said:
            if is_gap(text):
                continue
            more = _Bracket(criterion, index, key, text, source).facts()
            if more is None:
                unread.append(source.cell(index))
            facts |= more or {}
        ends = facts.pop("low_end", None), facts.pop("high_end", None)
        if None not in ends:
            facts["interval"] = ends
        if facts.keys() & {"spread", "interval", "counts"}:
            yield index, Uncertainty(**facts)
    _note_unread(column, unread, any(bracket for _, bracket in parts), layout)


def _note_unread(column: Column, unread: Sequence[str], has_brackets: bool, layout: Layout) -> None:
    """Report the cells that could not be understood, so that no bracket is dropped in silence."""
    if unread:
        others = f", nor from {len(unread) - 1:,} more" if unread[1:] else ""
        note = "{}, from which no uncertainty can be read{}; {brackets} says what brackets hold."
        layout.note(note, unread[0], others)
    elif has_brackets and column.decided("brackets") == "none":
        note = "The brackets in {} hold no uncertainty, and are left out; {brackets} changes that."
        layout.note(note, repr(column.name))


class _Bracket:
    """One text that qualifies one value: its own bracket, or a cell of the linked column `key`."""

    def __init__(self, criterion: Criterion, index: int, key: str, text: str, source: Column):
        self._key, self._cell = key, criterion.column.cells[index]
        self._value = Fraction(criterion.values[index] or 0)
        self._factor = criterion.factors.get(index, 1)
        self._mark = "." if type(text) is Typed else source.decided("decimal") or "."
        self._match = BRACKET.fullmatch(asciify(text)[:120])
        label = (self._match and self._match["label"]) or ""
        self._words = folded(f"{label} {source.heading}")
        decided = key or criterion.column.decided("brackets")
        from_heading = [] if decided == "plain" else bracket_meanings(source.heading)
        self._meanings = [*bracket_meanings(f"({label})"), decided, *from_heading]

    def facts(self) -> Facts | None:
        """Return what the text says, or None if it cannot be understood."""
        if not self._match:
            return None
        numbers, value = self._match["numbers"], self._value
        if self._key in ("low_end", "high_end"):
            end = self._number(numbers)
            return None if end is None else {self._key: end, **self._about_the_interval()}
        if (ratio := FRACTION.fullmatch(numbers)) and (counts := self._counts(ratio)):
            return counts
        is_pair = re.search(r"(?<![eE])[;/]|\d ?-|to", numbers)
        single = None if is_pair else self._number(numbers)
        meaning = next((m for m in self._meanings if m in (*_SPREADS, *_INTERVALS)), None)
        # 200,300 may be one number or two. A ±, the heading or the decimal mark tells, or the fit.
        is_spread = meaning in _SPREADS or self._match["label"] in ("±", "+/-", "+-")
        is_one = single is not None and (is_spread or self._mark == ",")
        pairs = [] if is_one else list(self._pairs(numbers))
        for low, high in pairs:
            if low <= value <= high:
                return {"interval": (low, high), **self._about_the_interval()}
        if single is None or numbers[0] in "+-↑↓":  # such as a gain over some baseline
            return None
        if pairs and self._mark == "." and (meaning or single > abs(value)):
            return None
        return self._single(single, meaning)

    def _number(self, text: str) -> Fraction | None:
        number = loose_number(text, self._mark) if _NUMBER.fullmatch(text) else None
        return None if number is None else Fraction(number) * self._factor

    def _pairs(self, numbers: str) -> Iterator[list[Fraction]]:
        """Yield each way to read the text as two numbers, the lower first."""
        for start in range(1, len(numbers)):
            if separator := _SEPARATOR.match(numbers, start):
                first = self._number(numbers[:start])
                second = self._number(numbers[separator.end() :])
                if first is not None and second is not None:
                    origin = self._value if "/" in separator[0] else 0  # as in +5/-4
                    yield sorted([origin + first, origin + second])

    def _counts(self, ratio: re.Match[str]) -> Facts | None:
        """Read the 30/140 of "21.4% (30/140)", if it gives the value to within rounding."""
        events, total = int(ratio[1]), int(ratio[2])
        if not 0 <= events <= total:
            return None
        for per in (1, 100):
            if abs(Fraction(events, total) - self._value / per) <= Fraction(1, 200):
                return {"counts": (events, total), "counts_per": per}
        return None

    def _about_the_interval(self) -> Facts:
        kind = next((meaning for meaning in self._meanings if meaning in _INTERVALS), None)
        match = _LEVEL.search(self._words)
        if self._key and not match:  # a column's heading may be just "lower 95"
            match = _BARE_LEVEL.search(self._words)
        level = match and Fraction(match[match.lastindex or 1]) / 100
        return {"interval_kind": kind, "level": level}

    def _single(self, size: Fraction, meaning: str | None) -> Facts | None:
        """Read a bracket of one number, as a spread or as the width of an interval."""
        assert self._match
        if concise := re.fullmatch(r"-?\d+[.,](\d+)\(\d\d?\)", self._cell):
            size /= 10 ** len(concise[1])  # 1.234(5) counts in the last digit
        if "%" in self._match["numbers"] and "%" not in split_estimate(self._cell)[0]:
            return {"spread": size, "spread_kind": "percent"} if self._factor == 1 else None
        if meaning in _INTERVALS or self._key == "interval":
            # A margin reaches each way. One number for quartiles or a range is their whole width.
            reach = size / 2 if meaning in ("iqr", "range") else size
            ends = self._value - reach, self._value + reach
            return {"interval": ends, **self._about_the_interval()}
        is_bracketed = self._match["open"] and not self._match["label"]
        kind = meaning or ("brackets" if is_bracketed else "plus-minus")
        return {"spread": size, "spread_kind": kind}
