"""Times, dates, yes and no, and ordered words, to numbers."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import datetime, timedelta, timezone
from fractions import Fraction
from typing import NoReturn

from arrangement.errors import InputError
from arrangement.io.read.doubts import Doubt
from arrangement.io.read.naming import folded, named, quoted, refusal
from arrangement.io.read.patterns import lazy_pattern
from arrangement.io.read.stages import Column
from arrangement.io.read.values.notation import is_gap, split_estimate
from arrangement.io.read.values.numerals import Number, Numbers
from arrangement.io.read.vocabulary import GRADES, YES_NO
from arrangement.remedies import Option

_SECOND = r"[0-5]?\d(?:[.,]\d{1,9})?"
_CLOCK = lazy_pattern(rf"(?:(\d{{1,6}}) days?,? )?(?:(\d{{1,6}}):)?(\d{{1,6}}):(?=\d\d)({_SECOND})")
_SPELT = lazy_pattern(
    rf"(?:(\d{{1,6}}) ?d ?)?(?:(\d{{1,6}}) ?hr?s? ?)?(?:(\d{{1,6}}) ?m(?:in)? ?)?"
    rf"(?:({_SECOND}) ?s)?"
)
_DATE_FORMATS = [
    *("%Y/%m/%d", "%Y-%m", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y", "%d/%m/%y", "%m/%d/%y", "%d-%m-%Y"),
    *("%m-%d-%Y", "%d %b %Y", "%d %B %Y", "%b %d, %Y", "%B %d, %Y", "%b %Y", "%B %Y", "%d-%b-%Y"),
]


def kind_of(cells: Sequence[str]) -> str | None:
    """What all these cells hold, if it is "times", "dates" or "yes or no"."""
    if not cells:
        return None
    if all(_word(cell) in YES_NO for cell in cells):
        return "yes or no"
    if _seconds(cells):
        return "times"
    return "dates" if _days(cells) else None


def converted(column: Column, notes: list[str]) -> Numbers | None:
    """The column's numbers, if it has levels or is of one of the kinds."""
    name, kind = quoted(column.name), "words" if column.levels else kind_of(column.sample)
    if kind is None:
        return None
    cells = [cell for cell in column.cells if _is_filled(cell, column)]
    values: Sequence[Number] | None
    if column.levels:
        places = {folded(word): place for place, word in enumerate(column.levels, 1)}
        values, unit = _looked_up(column, places, "one of the levels"), ""
        notes.append(f"In {name}, {', '.join(column.levels)} count as 1 to {len(places)}.")
    elif kind == "yes or no":
        values, unit = _looked_up(column, YES_NO, kind), ""
        notes.append(f"In {name}, yes counts as 1 and no as 0.")
    elif kind == "times":
        values, unit = _seconds(cells), "s"
        notes.append(f"{name} holds times, which count in seconds: 1:30 is 90.")
    else:
        readings, unit = _days(cells), "days since 1970"
        values = readings[0] if readings else None
        if any(other != values for other in readings):
            raise InputError(f"In {name}, the day or the month may be first. Write 2024-03-01.")
        notes.append(f"{name} holds dates, which count in days: later is higher.")
    if values is None:
        raise InputError(f"{name} starts with {kind}, but not all are. Write them in one way.")
    by_cell: dict[str, Number] = dict(zip(cells, values))
    return Numbers([by_cell.get(cell) for cell in column.cells], has_unit=True, unit=unit)


def fits(column: Column, levels: Iterable[str]) -> float:
    """The share of the column's cells that are among these words."""
    words = set(map(folded, levels))
    cells = [
        folded(cell) for cell in column.cells[:400] if folded(cell) in words or not is_gap(cell)
    ]
    return sum(cell in words for cell in cells) / max(len(cells), 1)


def likely_levels(cells: Iterable[str]) -> str | None:
    """The words from lowest to highest, if their order is known."""
    words = {folded(cell): cell for cell in cells if not is_gap(cell)}
    for grades in GRADES:
        if len(words) > 1 and words.keys() <= set(grades):
            return ",".join(words[grade] for grade in grades if grade in words)
    return None


def require_levels(columns: Sequence[Column]) -> NoReturn:
    """Ask for the order of these columns' words."""
    cells = [cell for column in columns for cell in column.sample]
    problem = f"{columns[0].cell(columns[0].cells.index(cells[0]))}, and words need an order. Give "
    if levels := likely_levels(cells) or likely_levels(columns[0].sample):
        raise Doubt(problem, Option("levels", levels), ", lowest first.", levels=levels)
    words = named(dict.fromkeys(cells), 12)
    raise refusal(problem, Option("levels"), f" with these from lowest to highest: {words}.")


def _word(cell: str) -> str:
    return folded(cell).rstrip("\ufe0f")


def _is_filled(cell: str, column: Column) -> bool:
    """None and - are gaps, unless they are levels."""
    return not is_gap(cell) or folded(cell) in map(folded, column.levels)


def _looked_up(column: Column, places: dict[str, int], what: str) -> list[int]:
    filled = [k for k, cell in enumerate(column.cells) if _is_filled(cell, column)]
    for index in filled:
        if _word(column.cells[index]) not in places:
            raise refusal(
                f"{column.cell(index)}, which is not {what}. Correct it, or list it in ",
                Option("levels"),
                ".",
            )
    return [places[_word(column.cells[index])] for index in filled]


def _seconds(cells: Sequence[str]) -> list[Fraction] | None:
    """59.8 may stand beside 1:02.3. A column of 3 m or 5 s alone is one of amounts."""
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
    """The dates, in each way that all the cells can be read."""
    if not re.search(r"\d[-/.]\d+[-/.]\d|\d{4}-\d\d$|[a-z,][ -]\d{4}$", cells[0]):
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
