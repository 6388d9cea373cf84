"""Whether 1,250 is over a thousand or under two. One rule serves values, errors and weights.

A column's own values count first, and then every number in the table, with the brackets and the
weights. If those show no decimal mark, or both, and a number depends on it, the reader asks.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from arrangement.io.read.cells import (
    BRACKET_LABEL,
    CURRENCY,
    loose_number,
    marks_shown,
    without_brackets,
    written_text,
)
from arrangement.io.read.layout import Decision, Evidence, Layout
from arrangement.io.read.parse.numerals import MARK_NAMES
from arrangement.io.read.tables import Column
from arrangement.io.read.vocabulary import UNCERTAINTY_HEADINGS, lazy_pattern
from arrangement.io.read.wording import advice

_THREE_DIGITS = lazy_pattern(r"\d[.,]\d{3}")
_THOUSANDS = lazy_pattern(rf"\.\d{{3}} ?(?:{CURRENCY})|(?:{CURRENCY}) *\d+\.\d{{3}}")
_INNER_COMMA = lazy_pattern(r",(?<=\d,)\d")
_ONE_OR_TWO = lazy_pattern(
    rf"(?m)^(.+?)[(\[](?:(?:{BRACKET_LABEL})[:=,]? ?)?([^\s,;]+) ?,([^\s,;]+)[)\]]"
)
"""A value with a bracket such as (3,8), which is no sure clue: it may be 3.8, or from 3 to 8."""


class DecimalMarks:
    """Finds the decimal marks in the columns of one file, which lend each other clues."""

    def __init__(self, columns: Sequence[Column], layout: Layout):
        self._columns, self._layout = columns, layout

    def likeliest(self, cells: Sequence[str]) -> Decision:
        """Return the cells' decimal mark. Its evidence is ASKED if that needs a question."""
        if given := self._layout.settings.get("decimal"):
            return given
        text = written_text(cells)
        if "." not in text and "," not in text:
            return Decision(".", Evidence.DEFAULT)
        if len(own := set(marks_shown(without_brackets(text)))) == 1:
            return Decision(own.pop(), Evidence.FILE)
        if self._layout.study and any(c.decided("decimal") == "," for c in self._columns):
            return Decision(",", Evidence.STUDY)
        marks, has_commas = self._clues
        if len(marks) == 1:
            return Decision(marks[0], Evidence.FILE)
        # Semicolons are the sign of a country where 1.234 is a whole number. So is 1.234 €.
        is_likely = self._layout.settings.value("delimiter") == ";" or _THOUSANDS.search(text)
        numbers = _numbers_in(cells)
        may_be_comma = is_likely or has_commas or _INNER_COMMA.search(numbers)
        if may_be_comma and _THREE_DIGITS.search(text) and not self._layout.study:
            return Decision("," if is_likely else ".", Evidence.ASKED)
        return Decision("," if list(marks_shown(numbers)) == [","] else ".", Evidence.DEFAULT)

    def decide(self, column: Column, cells: Sequence[str] = ()) -> str:
        """Decide and return a column's decimal mark, from `cells` if given. Report it or ask."""
        layout, cells = self._layout, cells or column.cells
        mark, evidence, _ = self.likeliest(cells)
        if evidence == Evidence.FILE:
            note = advice("Numbers have a decimal {}; {decimal} changes that.", MARK_NAMES[mark])
            if note not in layout.notes and "," in mark + without_brackets(written_text(cells)):
                layout.notes.append(note)
        elif evidence == Evidence.ASKED and "decimal" not in layout.settings:
            doubts = enumerate(map(_THREE_DIGITS.search, written_text(cells).split("\n")[1:]))
            index, doubt = next((k, match[0]) for k, match in doubts if match)
            layout.ask(
                "{}, where {} may mark decimals or thousands. Give the decimal mark: {decimal:.} "
                "or {decimal:,}.",
                column.cell(index),
                repr(doubt[1]),
                decimal=mark,
            )
        column.decisions.propose(evidence, decimal=mark)
        return mark

    @cached_property
    def _clues(self) -> tuple[list[str], bool]:
        """The marks that the whole table shows, and whether any of its numbers has a comma."""
        numeric = [c for c in self._columns if c.holds_quantities and not _holds_intervals(c)]
        lines = [[*column.cells, *column.unselected] for column in numeric]
        lines.append([column.decided("weight") or "" for column in self._columns])
        text = "".join(map(_numbers_in, lines))
        sure = _ONE_OR_TWO.sub(r"\1", text) if "(" in text or "[" in text else text
        return list(marks_shown(sure)), bool(_INNER_COMMA.search(text))


def _holds_intervals(column: Column) -> bool:
    return column.role == "uncertainty" and column.mentions(UNCERTAINTY_HEADINGS["interval"])


def _numbers_in(cells: Sequence[str]) -> str:
    """Return `written_text`, without the commas that only part the ends of intervals."""
    text = written_text(cells)
    brackets = _ONE_OR_TWO.findall(text) if "(" in text or "[" in text else []
    if brackets and 2 * sum(_is_interval(*parts) for parts in brackets) >= len(brackets):
        return _ONE_OR_TWO.sub(r"\1(\2; \3)", text)
    return text


def _is_interval(estimate: str, first: str, second: str) -> bool:
    """Return whether two numbers enclose the estimate, and are not one such as 3.230,5."""
    value, low, high = (loose_number(text, ".") or 0 for text in (estimate, first, second))
    return low <= value <= high and not (_THREE_DIGITS.search(first) and second.isdecimal())
