"""What the user asked for, checked once."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from arrangement.io.read.ceilings import MAX_ROWS
from arrangement.io.read.naming import folded, refusal
from arrangement.profile import is_list, scaling_of
from arrangement.remedies import Option

Picks = str | int | Iterable[str | int]
"""Columns by name, part of a name, number or letter. One text may hold several, with commas."""

RowFilter = str | Iterable[str] | Mapping[Any, Any]
"""Such as "year=2022", several of those, or {"year": 2022}, where a value may be a list."""

Levels = str | Iterable[Any] | Mapping[Any, Any]
"""Words, lowest first: "Low,High", ["Low", "High"], "safety=Low,High" or a dict by column."""

_PICKING = ("criteria", "exclude", "lower", "higher", "ranks", "long")

CHOICES = {
    "normalize": ("minmax", "max", "zscore", "none", "rank"),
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
    exclude: tuple[str, ...] | None
    where: list[tuple[str, str]] | None
    levels: list[tuple[str, list[str]]] | None
    """Each with its column, or with "" if it is for any."""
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
    snap: bool
    scales: Any

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> Options:
        values = dict(given)
        for keyword in _PICKING:
            values[keyword] = picks(given[keyword])
        for keyword in ("items", "sheet", "delimiter", "encoding"):
            values[keyword] = None if given[keyword] is None else str(given[keyword])
        for keyword in ("header", "rows"):
            values[keyword] = row_spans(given[keyword], keyword)
        normalize = given["normalize"]
        if normalize == "auto" and given["scales"]:
            normalize = "minmax"  # unscaled ranks would outweigh a scale from 0 to 1
        values["normalize"] = None if normalize == "auto" else scaling_of(normalize)
        values["where"] = list(map(_condition, _where_texts(given["where"]))) or None
        values["levels"] = list(map(_scale, _level_texts(given["levels"]))) or None
        return cls(**values)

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

    def named_in(self, *keywords: str) -> list[str]:
        """The picks of these options, without "all"."""
        return [text for key in keywords for text in getattr(self, key) or () if text != "all"]


def with_answer(given: dict[str, Any], answer: Mapping[str, object]) -> dict[str, Any]:
    """The keywords with more. Those that take several values keep the ones that they had."""
    merged = given | dict(answer)
    for keyword, value in answer.items():
        if keyword in _PICKING and given[keyword] is not None:
            merged[keyword] = ",".join([*(picks(given[keyword]) or ()), str(value)])
        elif keyword in ("where", "levels") and given[keyword] is not None:
            texts = _where_texts if keyword == "where" else _level_texts
            merged[keyword] = (*texts(given[keyword]), value)
    return merged


def _where_texts(given: Any) -> tuple[str, ...]:
    if isinstance(given, Mapping):
        return tuple(f"{key}={value}" for key in given for value in picks(given[key]) or [""])
    return picks(given) or ()


def _condition(text: str) -> tuple[str, str]:
    column, equals, value = text.partition("=")
    if not equals or not column.strip():
        raise refusal(Option("where"), f" takes COLUMN=VALUE, such as year=2022, not {text!r}.")
    return column, value.strip()


def _level_texts(given: Any) -> tuple[str, ...]:
    if isinstance(given, Mapping):
        return tuple(f"{key}={','.join(picks(given[key]) or ())}" for key in given)
    members = list(given) if is_list(given) else [] if given is None else [given]
    texts = tuple(",".join(picks(member) or ()) for member in members)
    return (",".join(texts),) if texts and not any("," in text for text in texts) else texts


def _scale(text: str) -> tuple[str, list[str]]:
    column, words = re.findall(r"(?s)^(?:(.*?[^<>,])=)?(.*)", text)[0]
    levels = [word.strip() for word in words.split(",")]
    if len(set(map(folded, levels))) < max(2, len(levels)) or "" in levels:
        raise refusal(
            Option("levels"),
            f" takes different words, lowest first, such as Low,Medium,High, not {text!r}.",
        )
    return column, levels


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
