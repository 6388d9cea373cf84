"""The keywords of `read`, checked and brought into one form."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from arrangement.io.read.wording import folded, refusal
from arrangement.profile import NORMALIZATIONS, is_list, scaling_of
from arrangement.remedies import Option

Picks = str | int | Iterable[str | int]
"""Columns by name, part of a name, number or letter. One text may hold several, with commas."""

RowFilter = str | Iterable[str] | Mapping[Any, Any]
"""Such as "year=2022", several of those, or {"year": 2022}, where a value may be a list."""

Levels = str | Iterable[Any] | Mapping[Any, Any]
"""Words, lowest first: "Low,High", ["Low", "High"], "safety=Low,High" or a dict by column."""

SETTINGS = (
    "sheet",
    "encoding",
    "delimiter",
    "header",
    "rows",
    "where",
    "shape",
    "long",
    "repeated",
    "missing",
    "ranges",
    "decimal",
    "snap",
)
"""The keywords that concern the table as a whole, and not one column."""

CHOICES = {
    "normalize": NORMALIZATIONS,
    "missing": ("error", "drop", "worst"),
    "ranges": ("error", "low", "middle", "high"),
    "repeated": ("error", "first", "number"),
    "shape": ("table", "transposed", "orders", "long"),
    "decimal": (".", ","),
}
BRACKETS = ("se", "sd", "ci", "iqr", "range", "percent", "plain", "none")

_PICKING = ("criteria", "exclude", "lower", "higher", "ranks", "long")


@dataclass(frozen=True)
class Options:
    """The keywords of `read`. None leaves the decision to the reader.

    `where`, `levels` and `brackets` pair a column with what is said of it. The column "" is any.
    """

    criteria: tuple[str, ...] | None = None
    exclude: tuple[str, ...] | None = None
    where: list[tuple[str, str]] | None = None
    levels: list[tuple[str, list[str]]] | None = None
    brackets: list[tuple[str, str]] | None = None
    scales: list[tuple[str, Any]] | None = None
    items: str | None = None
    lower: tuple[str, ...] | None = None
    higher: tuple[str, ...] | None = None
    ranks: tuple[str, ...] | None = None
    normalize: str | None = None
    missing: str = "error"
    ranges: str = "error"
    repeated: str = "error"
    shape: str | None = None
    long: tuple[str, ...] | None = None
    sheet: str | None = None
    header: tuple[range, ...] | None = None
    rows: tuple[range, ...] | None = None
    keep_rows: tuple[range, ...] | None = None
    weights_row: tuple[range, ...] | None = None
    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    snap: bool = False

    @classmethod
    def of(cls, keywords: Mapping[str, Any]) -> Options:
        """Check the keywords. Those that are left out have their defaults."""
        values = dict(keywords)
        for key, value in keywords.items():
            if key == "normalize":
                values[key] = None if value == "auto" else scaling_of(value)
            elif value is None:
                continue
            elif key in _PICKING:
                values[key] = picks(value)
            elif key in ("items", "sheet", "encoding"):
                values[key] = str(value)
            elif key == "delimiter":
                values[key] = _delimiter(str(value))
            elif key in ("header", "rows", "keep_rows", "weights_row"):
                values[key] = row_spans(value, key)
            elif key in _BY_COLUMN:
                texts, parse = _BY_COLUMN[key]
                values[key] = list(map(parse, texts(value))) or None
        return cls(**values)

    def __post_init__(self) -> None:
        for key, choices in CHOICES.items():
            value = getattr(self, key)
            if value not in choices and (value is not None or "error" in choices):
                allowed = ", ".join(map(repr, choices))
                raise refusal("{} is one of {}, not {}.", Option(key), allowed, repr(value))
        if self.long and (self.items or self.shape not in (None, "long")):
            other = Option("items" if self.items else "shape")
            raise refusal("{long} gives the shape and the items' column. Leave out {}.", other)

    def reject(self, what: str, *keywords: str) -> None:
        """Refuse those of the options that were given, as they mean nothing for this input."""
        for keyword in keywords:
            if getattr(self, keyword) not in (None, "error"):
                raise refusal("{} does not apply to {}. Leave it out.", Option(keyword), what)

    def wants_row(self, number: int) -> bool:
        return self.rows is None or any(number in span for span in self.rows)

    def keeps_row(self, number: int) -> bool:
        """Return whether the user has said that this row is an item."""
        return any(number in span for span in self.keep_rows or ())

    def is_weights_row(self, number: int) -> bool:
        return any(number in span for span in self.weights_row or ())

    def named_in(self, *keywords: str) -> list[str]:
        """Return the picks of these options, without "all"."""
        return [text for key in keywords for text in getattr(self, key) or () if text != "all"]


def with_answer(given: dict[str, Any], answer: Mapping[str, object]) -> dict[str, Any]:
    """Add an answer to the keywords. One that takes several values keeps those that it had."""
    merged = given | dict(answer)
    for key, value in answer.items():
        if given.get(key) is not None and key in _PICKING:
            merged[key] = ",".join([*picks(given[key]), str(value)])
        elif given.get(key) is not None and key in _BY_COLUMN:
            merged[key] = (*_BY_COLUMN[key][0](given[key]), value)
    return merged


def picks(given: Picks) -> tuple[str, ...]:
    if isinstance(given, str) or not isinstance(given, Iterable):
        return (str(given),)
    return tuple(map(str, given)) or ("",)


def row_spans(given: str | int | range, keyword: str) -> tuple[range, ...]:
    """Parse row numbers from text such as "9-204", "9-" or "2-5,8".

    >>> row_spans("2-5, 8", "rows")
    (range(2, 6), range(8, 9))
    """
    if isinstance(given, range):
        return (given,)
    spans = []
    for part in str(given).split(","):
        match = re.fullmatch(r"(\d{1,9})(?: ?([-–:]) ?(\d{0,9}))?", part.strip())
        if match:
            first, dash, last = match.groups()
            spans.append(range(int(first), int(last or (sys.maxsize if dash else first)) + 1))
        if not match or not spans[-1]:
            example = "the file's row numbers, such as 3, 9-204, 9- or 2-5,8"
            raise refusal("{} takes {}, not {}.", Option(keyword), example, repr(given))
    return tuple(spans)


def _delimiter(given: str) -> str:
    character = {"tab": "\t", "\\t": "\t", "space": " "}.get(given, given)
    if len(character) != 1 or character in '"\r\n\0':
        raise refusal("{delimiter} is one character, 'tab' or 'space', not {}.", repr(given))
    return character


def pair_texts(given: Any) -> tuple[str, ...]:
    """Return COLUMN=VALUE texts from one text, a list, or a dict whose values may be lists."""
    if isinstance(given, Mapping):
        return tuple(f"{key}={value}" for key in given for value in picks(given[key]))
    return picks(given)


def _condition(text: str) -> tuple[str, str]:
    column, equals, value = text.partition("=")
    if not equals or not column.strip():
        raise refusal("{where} takes COLUMN=VALUE, such as year=2022, not {}.", repr(text))
    return column, value.strip()


def _bracket_meaning(text: str) -> tuple[str, str]:
    column, _, meaning = text.rpartition("=")
    if meaning.strip().lower() not in BRACKETS:
        raise refusal("{brackets} takes one of {}, not {}.", ", ".join(BRACKETS), repr(meaning))
    return column, meaning.strip().lower()


def _level_texts(given: Any) -> tuple[str, ...]:
    if isinstance(given, Mapping):
        return tuple(f"{key}={','.join(picks(given[key]))}" for key in given)
    texts = tuple(",".join(picks(member)) for member in (given if is_list(given) else [given]))
    are_single_words = texts and not any("," in text for text in texts)
    return (",".join(texts),) if are_single_words else texts


def _levels(text: str) -> tuple[str, list[str]]:
    column, words = re.findall(r"(?s)^(?:(.*?[^<>,])=)?(.*)", text)[0]
    levels = [word.strip() for word in words.split(",")]
    if len(set(map(folded, levels))) < max(2, len(levels)) or "" in levels:
        example = "different words, lowest first, such as Low,Medium,High"
        raise refusal("{levels} takes {}, not {}.", example, repr(text))
    return column, levels


def _scale_entries(given: Any) -> Iterable[Any]:
    if isinstance(given, Mapping):
        return given.items()
    return map(str, given if is_list(given) else [given])


def _scale(entry: str | tuple[Any, Any]) -> tuple[str, Any]:
    """Return the column and its two ends, or its pairs of a value and a worth."""
    if not isinstance(entry, str):
        return str(entry[0]), entry[1]
    column, _, numbers = entry.rpartition("=")
    ends = re.split(r",|:|\.\.", numbers)
    pairs = [part.split(":") for part in numbers.split(",")]
    if column.strip() and len(ends) == 2:
        return column, ends
    if column.strip() and all(len(pair) == 2 for pair in pairs):
        return column, pairs
    raise refusal(
        "{scales} takes COLUMN=LOW,HIGH, such as risk=0,0.1, or values with their worths, such as "
        "dose=0:0,5:0.8,10:1, not {}.",
        repr(entry),
    )


# For each keyword: how to list its entries, and how to parse one into a column and a value.
_BY_COLUMN: dict[str, tuple[Any, Any]] = {
    "where": (pair_texts, _condition),
    "brackets": (pair_texts, _bracket_meaning),
    "levels": (_level_texts, _levels),
    "scales": (_scale_entries, _scale),
}
