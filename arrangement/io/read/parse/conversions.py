"""Times, dates, yes and no, and ordered words, to numbers."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import datetime, timedelta, timezone
from fractions import Fraction

from arrangement.io.read.cells import Number, is_gap, split_estimate
from arrangement.io.read.layout import Layout
from arrangement.io.read.tables import Column
from arrangement.io.read.vocabulary import GRADES, YES_NO, lazy_pattern
from arrangement.io.read.wording import cited, folded, refusal

_SECOND = r"[0-5]?\d(?:[.,]\d{1,9})?"
_CLOCK = lazy_pattern(rf"(?:(\d{{1,6}}) days?,? )?(?:(\d{{1,6}}):)?(\d{{1,6}}):(?=\d\d)({_SECOND})")
_SPELT = lazy_pattern(
    rf"(?:(\d{{1,6}}) ?d ?)?(?:(\d{{1,6}}) ?hr?s? ?)?(?:(\d{{1,6}}) ?m(?:in)? ?)?"
    rf"(?:({_SECOND}) ?s)?"
)
_DATE_FORMATS = [
    "%Y/%m/%d",
    "%Y-%m",
    "%d.%m.%Y",
    "%d/%m/%Y",
    "%m/%d/%Y",
    "%d/%m/%y",
    "%m/%d/%y",
    "%d-%m-%Y",
    "%m-%d-%Y",
    "%d %b %Y",
    "%d %B %Y",
    "%b %d, %Y",
    "%B %d, %Y",
    "%b %Y",
    "%B %Y",
    "%d-%b-%Y",
]

UNITS = {"times": "s", "dates": "days since 1970", "yes or no": "", "words": ""}
"""The notations that are converted here, each with the unit of its numbers."""


def notation_of(cells: Sequence[str]) -> str | None:
    """Return "times", "dates" or "yes or no" if all these cells hold that."""
    if not cells:
        return None
    if all(_word(cell) in YES_NO for cell in cells):
        return "yes or no"
    if _seconds(cells):
        return "times"
    return "dates" if _days(cells) else None


def converted(column: Column, layout: Layout) -> list[Number | None]:
    """Return the numbers of a column whose notation is one of `UNITS`, with None for a gap."""
    name, notation = cited(column.name), column.decided("notation")
    words = {folded(word): k for k, word in enumerate(column.decided("levels") or (), 1)}
    cells = [cell for cell in column.cells if not is_gap(cell) or folded(cell) in words]
    values: Sequence[Number] | None
    if notation == "words":
        values = _looked_up(column, cells, words, "one of the levels")
        levels = ", ".join(column.decided("levels"))
        layout.note("In {}, {} count as 1 to {}.", name, levels, len(words))
    elif notation == "yes or no":
        values = _looked_up(column, cells, YES_NO, notation)
        layout.note("In {}, yes counts as 1 and no as 0.", name)
    elif notation == "times":
        values = _seconds(cells)
        layout.note("{} holds times, which count in seconds: 1:30 is 90.", name)
    else:
        readings = _days(cells)
        values = readings[0] if readings else None
        if any(other != values for other in readings):
            raise refusal("In {}, the day or the month may be first. Write 2024-03-01.", name)
        layout.note("{} holds dates, which count in days: later is higher.", name)
    if values is None:
        raise refusal("Not all the cells of {} are {}. Write them in one way.", name, notation)
    by_cell: dict[str, Number] = dict(zip(cells, values))
    return [by_cell.get(cell) for cell in column.cells]


def fits(column: Column, levels: Iterable[str]) -> float:
    """Return the part of the column's cells, from 0 to 1, that are among these words."""
    words = set(map(folded, levels))
    cells = [folded(c) for c in column.cells[:400] if folded(c) in words or not is_gap(c)]
    return sum(cell in words for cell in cells) / max(len(cells), 1)


def likely_levels(cells: Iterable[str]) -> str | None:
    """Return the words from lowest to highest, with commas, if their order is known."""
    words = {folded(cell): cell for cell in cells if not is_gap(cell)}
    for grades in GRADES:
        if len(words) > 1 and words.keys() <= set(grades):
            return ",".join(words[grade] for grade in grades if grade in words)
    return None


def _word(cell: str) -> str:
    return folded(cell).rstrip("\ufe0f")


def _looked_up(column: Column, cells: list[str], values: dict[str, int], what: str) -> list[int]:
    for cell in cells:
        if _word(cell) not in values:
            problem = "{}, which is not {}. Correct it, or list it in {levels}."
            raise refusal(problem, column.cell(column.cells.index(cell)), what)
    return [values[_word(cell)] for cell in cells]


def _seconds(cells: Sequence[str]) -> list[Fraction] | None:
    """Return the cells as seconds, if they are times.

    59.8 may stand beside 1:02.3. But a column of 3 m or 5 s alone is one of amounts.
    """
    seconds, forms = [], set()
    for cell in cells:
        text = split_estimate(cell)[0]
        match = _CLOCK.fullmatch(text) or _SPELT.fullmatch(text)
        if not match and not re.fullmatch(_SECOND, text):
            return None
        parts = match.groups("") if match else ("", "", "", text)
        style = "bare" if not match else "clock" if ":" in text else "spelt"
        forms.add((style, *map(bool, parts)))
        amounts = (Fraction(part.replace(",", ".") or 0) for part in parts)
        seconds.append(sum(map(Fraction.__mul__, amounts, (86400, 3600, 60, 1)), Fraction(0)))
    if any(style == "bare" for style, *_ in forms):
        is_time = {f for f in forms if f[0] != "bare"} == {("clock", False, False, True, True)}
    else:
        is_time = len(forms) > 1 or any(sum(map(bool, parts)) > 1 for _, *parts in forms)
    return seconds if is_time else None


def _days(cells: Sequence[str]) -> list[list[Fraction]]:
    """Return the cells as days since 1970, in each way that all of them can be read as dates."""
    if not cells or not re.search(r"\d[-/.]\d+[-/.]\d|\d{4}-\d\d$|[a-z,][ -]\d{4}$", cells[0]):
        return []
    readings = []
    for form in [None, *_DATE_FORMATS]:
        with suppress(ValueError):
            dates = (datetime.strptime(c, form) if form else _from_iso(c) for c in cells)
            readings.append(list(map(_since_1970, dates)))
    return readings


def _from_iso(cell: str) -> datetime:
    return datetime.fromisoformat(cell.replace("Z", "+00:00"))


def _since_1970(date: datetime) -> Fraction:
    start = datetime(1970, 1, 1, tzinfo=timezone.utc if date.tzinfo else None)
    return Fraction((date - start) // timedelta(microseconds=1), 86400 * 10**6)
