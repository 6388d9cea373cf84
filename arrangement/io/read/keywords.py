"""What the user asked for, checked once."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass

from arrangement.io.read.ceilings import MAX_ROWS
from arrangement.io.read.naming import refusal
from arrangement.remedies import Option

Picks = str | int | Iterable[str | int]
"""Columns by name, part of a name, number or letter. One text may hold several, with commas."""

CHOICES = {
    "normalize": ("minmax", "none", "rank"),
    "missing": ("error", "drop", "worst"),
    "ranges": ("error", "low", "middle", "high"),
    "repeated": ("error", "first", "number"),
    "shape": ("table", "transposed", "orders", "long"),
    "decimal": (".", ","),
}


@dataclass(frozen=True)
class Options:
    """The keywords of `read`. None leaves the decision to the reader."""

    criteria: tuple[str, ...] | None
    items: str | None
    lower: tuple[str, ...] | None
    higher: tuple[str, ...] | None
    ranks: tuple[str, ...] | None
    normalize: str | None
    missing: str
    ranges: str
    repeated: str
    shape: str | None
    long: tuple[str, ...] | None
    sheet: str | None
    header: tuple[range, ...] | None
    rows: tuple[range, ...] | None
    delimiter: str | None
    decimal: str | None
    encoding: str | None

    def __post_init__(self) -> None:
        for keyword, choices in CHOICES.items():
            value = getattr(self, keyword)
            if value not in choices and (value is not None or "error" in choices):
                allowed = ", ".join(map(repr, choices))
                raise refusal(Option(keyword), f" is one of {allowed}, not {value!r}.")
        if self.long and (self.items or self.shape not in (None, "long")):
            raise refusal(
                Option("long"),
                " gives the shape and the items' column. Leave out ",
                Option("items" if self.items else "shape"),
                ".",
            )

    def reject(self, what: str, *keywords: str) -> None:
        """Refuse those of the options that were given, as they mean nothing for this input."""
        for keyword in keywords:
            if getattr(self, keyword) not in (None, "error"):
                raise refusal(Option(keyword), f" does not apply to {what}. Leave it out.")

    def wants_row(self, number: int) -> bool:
        return self.rows is None or any(number in span for span in self.rows)


def picks(given: Picks | None) -> tuple[str, ...] | None:
    if given is None:
        return None
    if isinstance(given, str) or not isinstance(given, Iterable):
        return (str(given),)
    return tuple(map(str, given)) or ("",)


def row_spans(given: str | int | range | None, keyword: str) -> tuple[range, ...] | None:
    """Row numbers from text such as "9-204", "9-" or "2-5,8".

    >>> row_spans("2-5, 8", "rows")
    (range(2, 6), range(8, 9))
    """
    if given is None or isinstance(given, range):
        return None if given is None else (given,)
    spans = []
    for part in str(given).split(","):
        match = re.fullmatch(r"(\d{1,9})(?: ?([-–:]) ?(\d{0,9}))?", part.strip())
        if match:
            first, dash, last = match.groups()
            spans.append(range(int(first), int(last or (MAX_ROWS if dash else first)) + 1))
        if not match or not spans[-1]:
            raise refusal(
                Option(keyword),
                f" takes the file's row numbers, such as 3, 9-204, 9- or 2-5,8, not {given!r}.",
            )
    return tuple(spans)
