"""The plain data that describes a result, and the parts that many descriptions share."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal, NamedTuple

import numpy as np

from arrangement.profile import Name, Profile
from arrangement.support.exact import Array, fraction_text
from arrangement.support.short_rankings import Ranked, short_rankings
from arrangement.support.text import printable, width_of
from arrangement.support.words import counted, listed, number, numbers, percent

# Longer matrices and lists than these are left out or cut short.
MOST_ITEMS_IN_MATRIX = 12
MOST_NAMES = 24
MOST_LEADERS = 6

LEADERS_ABOVE_TABLE = 2
"""A summary names only so many of the leaders if a table of them follows."""

VALUE_ASSUMPTIONS = "Assumptions about the values"
"""The heading in `Description.criteria` of the distributions behind simulated chances."""

MOST_COMPARED = 100
"""A longer list of rankings is not shortened, as each would be compared with all the others."""


class View(NamedTuple):
    """How much of a result to describe.

    Attributes:
        limit: The most regions, items, steps or orders to list.
        is_brief: Give only the main table, as a repr does, and skip whatever is slow to work out.
        as_fractions: Write exact numbers as fractions, however long.
    """

    limit: int = 10
    is_brief: bool = False
    as_fractions: bool = False

    def cell(self, value: Any) -> Any:
        """Return a number as a table's cell: itself, or its fraction if those are wanted."""
        return fraction_text(value) if self.as_fractions and isinstance(value, Fraction) else value


class Fact(NamedTuple):
    """A line such as "First: T1". The value is a text, a `Ranked`, or a list of texts."""

    label: str
    value: str | Ranked | list[str]


class Field(NamedTuple):
    """A column of a `Listing`.

    Attributes:
        heading: Its name. Programs rely on those that are written to DataFrames and CSV files.
        style: A "text" is aligned left, and may be a `Ranked`. A "number" has commas between its
            thousands, and a user's own "value" has none. A "share" is a percentage with a bar in
            HTML, and a "percent" one without. A cell that is text already stays as it is.
        label: The heading that people see, if it differs from `heading`.
        is_shown, is_written: Whether it is for people, and whether for DataFrames and files.
    """

    heading: Hashable
    style: Literal["text", "number", "value", "share", "percent"] = "text"
    label: str | None = None
    is_shown: bool = True
    is_written: bool = True

    @property
    def title(self) -> str:
        return printable(self.heading if self.label is None else self.label)

    def texts(self, cells: Sequence[Any], width: int) -> list[str]:
        """Return the cells as text. Rankings are shortened to about `width` columns."""
        if cells and isinstance(cells[0], Ranked) and len(cells) <= MOST_COMPARED:
            return short_rankings(cells, width, can_wrap=True)
        return [printable(self._text(cell)) for cell in cells]

    def _text(self, cell: Any) -> str:
        if cell is None:
            return ""
        if self.style == "text" or isinstance(cell, str | Chance | Sampled):
            return str(cell)
        if self.style in ("share", "percent"):
            return percent(cell)
        return number(Fraction(cell) if self.style == "value" else cell, 6)


class Sampled(NamedTuple):
    """A cell that holds an estimate and its standard error."""

    value: float
    error: float

    def __str__(self) -> str:
        """Round both to the second digit of the error."""
        if not self.error:
            return f"{number(self.value)} ± 0"
        decimals = int(np.clip(1 - np.floor(np.log10(self.error)), 0, 6))
        return f"{self.value:,.{decimals}f} ± {self.error:,.{decimals}f}"


class Chance(NamedTuple):
    """A cell that holds an estimated share and its standard error, which may be NaN."""

    share: float
    error: float

    def __float__(self) -> float:
        return float(self.share)

    def __str__(self) -> str:
        if np.isnan(self.error):
            return f"{self.share:.0%} ± ?"
        if not self.error:
            return f"{percent(self.share)} ± 0"
        return str(Sampled(100 * self.share, 100 * self.error)).replace(" ±", "% ±")


@dataclass
class Listing:
    """A table.

    Attributes:
        caption: A line above it.
        rest: What the view's limit left out, such as "5 more regions".
        keys: How many of the first columns name a row. A table in parts repeats those in each.
    """

    fields: list[Field]
    rows: Sequence[Sequence[Any]]
    caption: str = ""
    rest: str = ""
    keys: int = 1

    def shown_columns(self) -> list[tuple[Field, list[Any]]]:
        """Return each field that is for people, with its cells."""
        rows = list(self.rows)
        return [(f, [row[j] for row in rows]) for j, f in enumerate(self.fields) if f.is_shown]

    def left_out(self, columns: int) -> str:
        """Return a line on the rows and columns that are missing if only `columns` are shown."""
        hidden = more(sum(f.is_shown for f in self.fields), columns, "column")
        rest = " and ".join(filter(None, [self.rest, hidden]))
        return f"... and {rest}" if rest else ""


Paragraph = Sequence[Fact | str]
Block = Listing | Paragraph
"""A table, or some facts and sentences. A sentence that names an option is a `Message`."""


@dataclass
class Description:
    """A result as people see it. The attributes are listed in the order in which they are shown.

    Attributes:
        title: The kind of result. The command leaves it out.
        headline: The result in one line.
        summary: Facts and sentences, starting with who wins.
        assumptions: What nobody stated about the data, and so may change who wins.
        body: Tables and paragraphs. In a brief view, the first is the table of a DataFrame.
        criteria: Under each heading, lines such as "cost: lower is better; 3 to 9, unscaled".
        notes: Other remarks. The command prints them on standard error.
    """

    headline: str
    summary: Paragraph
    body: list[Block]
    title: str = ""
    assumptions: Sequence[str] = ()
    criteria: dict[str, list[Fact]] = field(default_factory=dict)
    notes: Sequence[str] = ()


def by_criterion(texts: Mapping[Name, str]) -> list[Fact]:
    """Return a line for each distinct text, labelled with the criteria that share it."""
    sharing: dict[str, list[Name]] = {}
    for criterion, text in texts.items():
        sharing.setdefault(text, []).append(criterion)
    return [Fact(listed(criteria, MOST_NAMES), text) for text, criteria in sharing.items()]


def fact_values(summary: Paragraph, width: int) -> dict[str, str | list[str]]:
    """Return each fact's value by its label. Rankings are shortened to where they differ."""
    facts = dict(line for line in summary if isinstance(line, Fact))
    rankings = {label: value for label, value in facts.items() if isinstance(value, Ranked)}
    room = width - max(map(width_of, rankings), default=0) - len(": ")
    short = dict(zip(rankings, short_rankings(list(rankings.values()), room, can_wrap=True)))
    return {label: short[label] if isinstance(v, Ranked) else v for label, v in facts.items()}


def named_weights(weights: Mapping[Name, Any]) -> str:
    """Return weights as in "cost 1/3, safety 2/3"."""
    return ", ".join(f"{name} {text}" for name, text in zip(weights, numbers(weights.values())))


def table_size(profile: Profile) -> str:
    """Return a profile's size as in "5 items by 3 criteria"."""
    criteria = counted(len(profile.criteria), "criterion", "criteria")
    return f"{counted(len(profile.items), 'item')} by {criteria}"


def estimated(heading: str, is_estimate: bool) -> str:
    """Return a column's heading, marked if its numbers are estimates."""
    return f"estimated {heading}" if is_estimate else heading


def more(count: int, shown: int, noun: str, plural: str = "") -> str:
    """Return a `Listing.rest` for a table that shows only `shown` of `count` rows."""
    several = f"more {plural or noun + 's'}"
    if count - shown >= 10**15:
        return f"about {number(count)} {several}"
    return counted(count - shown, f"more {noun}", several) if count > shown else ""


def largest_shares(names: Sequence[object], shares: Array, most: int = MOST_LEADERS) -> list[str]:
    """Return the `most` largest shares as "name (share)", then the number of the others."""
    rows = np.argsort(-shares, kind="stable")[: np.count_nonzero(shares)].tolist()
    entries = [f"{names[row]} ({percent(shares[row])})" for row in rows[:most]]
    if others := rows[most:]:
        entries.append(f"and {len(others):,} more")
    return entries


def matrix_table(
    caption: str, items: Sequence[Name], cells: Iterable[Any], headings: Sequence[Any] | None = None
) -> Listing:
    """Return a table of shares with a row for each item.

    Without `headings`, the columns are the items too. They are numbered if names are too wide.
    """
    keys = [Field("")]
    names = [[item] for item in items]
    if headings is None and max(map(width_of, map(str, items)), default=0) > 8:
        headings = range(1, len(items) + 1)
        keys = [Field("", "number"), Field("")]
        names = [[number, item] for number, item in zip(headings, items)]
    fields = [Field(heading, "percent") for heading in headings or items]
    rows = [[*name, *row] for name, row in zip(names, cells)]
    return Listing([*keys, *fields], rows, caption, keys=len(keys))
