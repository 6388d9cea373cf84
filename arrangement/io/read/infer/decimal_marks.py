"""Whether 1,250 is over a thousand or under two. One rule serves values, errors and weights.

A column's own values count first, and then every number in the table, with the brackets and the
weights. If those show no decimal mark, or both, and a number depends on it, the reader asks. In a
table with no commas it takes a point for the decimal mark, and warns if 987 stands beside 1.204.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from arrangement.io.read.cells import (
    BRACKET_LABEL,
    CURRENCY,
    loose_number,
    marks_shown,
    sum_to_whole,
    without_brackets,
    written_text,
)
from arrangement.io.read.layout import Decision, Evidence, Layout
from arrangement.io.read.parse.numerals import MARK_NAMES
from arrangement.io.read.tables import Column
from arrangement.io.read.vocabulary import UNCERTAINTY_HEADINGS, lazy_pattern
from arrangement.io.read.wording import advice, cited

_THREE_DIGITS = lazy_pattern(r"\d[.,]\d{3}")
_THOUSANDS = lazy_pattern(rf"\.\d{{3}} ?(?:{CURRENCY})|(?:{CURRENCY}) *\d+\.\d{{3}}")
_LEADING_WHOLE = lazy_pattern(r"[^\d.]*(\d{1,9})(?![\d.])")
_INNER_COMMA = lazy_pattern(r",(?<=\d,)\d")
_ONE_OR_TWO = lazy_pattern(
    rf"(?m)^(.+?)[(\[](?:(?:{BRACKET_LABEL})[:=,]? ?)?([^\s,;]+) ?,([^\s,;]+)[)\]]"
)
"""A value with a bracket such as (3,8), which is no sure clue: it may be 3.8, or from 3 to 8."""


class DecimalMarks:
    """Finds the decimal marks in the columns of one file, which lend each other clues."""

    def __init__(self, columns: Sequence[Column], layout: Layout):
        self._columns, self._layout = columns, layout
        self._has_warned = False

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
        delimiter = self._layout.settings.value("delimiter")
        is_likely = delimiter == ";" or _THOUSANDS.search(text)
        numbers = _numbers_in(cells)
        may_be_comma = is_likely or has_commas or _INNER_COMMA.search(numbers)
        if _THREE_DIGITS.search(text) and not self._layout.study:
            if may_be_comma:
                return Decision("," if is_likely else ".", Evidence.ASKED)
            if delimiter != "," and _suggest_thousands(cells):
                return Decision(".", Evidence.ASSUMED)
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
            index, doubt = _first_doubt(cells)
            layout.ask(
                "{}, where {} may mark decimals or thousands. Give the decimal mark: {decimal:.} "
                "or {decimal:,}.",
                column.cell(index),
                repr(doubt),
                decimal=mark,
            )
        elif evidence == Evidence.ASSUMED and not self._has_warned:  # one option settles them all
            self._has_warned = True
            layout.assume(
                "Assumed: the point in {} marks decimals, though the whole numbers in {} suggest "
                "thousands. {decimal:.} confirms that, and {decimal:,} changes it.",
                cited(cells[_first_doubt(cells)[0]]),
                cited(column.name),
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


def _first_doubt(cells: Sequence[str]) -> tuple[int, str]:
    """Return the index of the first cell with a mark before three digits, and that mark."""
    matches = enumerate(map(_THREE_DIGITS.search, written_text(cells).split("\n")[1:]))
    return next((index, match[0][1]) for index, match in matches if match)


def _suggest_thousands(cells: Sequence[str]) -> bool:
    """Return whether values with three decimals stand beside whole numbers below 1,000 only.

    Those up to 10, and 100, are common among decimals, as a baseline or the end of a scale.
    """
    wholes = {int(match[1]) for match in map(_LEADING_WHOLE.match, cells) if match}
    if not 10 < max(wholes - {100}, default=0) < 1000:
        return False
    has_points = _THREE_DIGITS.search(without_brackets(written_text(cells)))
    return bool(has_points) and not sum_to_whole(cells)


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
