"""What a result's description is made of."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from arrangement.profile import Name, Profile, describe_criteria
from arrangement.support.exact import Array
from arrangement.support.words import percent
from arrangement.weights import WeightSet

FEW_CRITERIA = 4
"""With more, a column for each weight would crowd out the rest."""


@dataclass(frozen=True)
class Members:
    """A cell that holds items in no order."""

    items: Sequence[Name]


@dataclass(frozen=True)
class Column:
    """A heading, and how the cells below it read.

    Attributes:
        style: A "value" is the user's own, and keeps more digits than a "number". A "share" is a
            percentage with a bar, and a "weight" one without. A "wide" cell is shortened or
            wrapped to the room that the others leave.
        is_shown: If not, it is only in DataFrames and files.
    """

    heading: Hashable
    style: Literal["name", "wide", "value", "number", "share", "weight"] = "name"
    is_shown: bool = True

    @property
    def is_numeric(self) -> bool:
        return self.style not in ("name", "wide")


@dataclass(frozen=True)
class Table:
    """`rows(n)` works out the first n of `count` rows, each of which is one `noun`."""

    columns: Sequence[Column]
    count: int
    rows: Callable[[int], Iterable[Sequence[Any]]]
    noun: str

    @classmethod
    def of(cls, columns: Sequence[Column], rows: Sequence[Sequence[Any]], noun: str) -> Table:
        return cls(columns, len(rows), lambda count: rows[:count], noun)


@dataclass(frozen=True)
class Display:
    """A result as its reader sees it.

    Attributes:
        facts: By label, what comes before the table, who wins first.
        terms: For each criterion, which way is better and how it was scaled.
    """

    title: str
    summary: str
    table: Table
    facts: Mapping[str, Any] = field(default_factory=dict)
    terms: Mapping[Name, str] = field(default_factory=dict)
    notes: Sequence[str] = ()


def terms_of(profile: Profile | None) -> dict[Name, str]:
    return (
        dict(zip(profile.criteria, tuple(map(str, describe_criteria(profile))))) if profile else {}
    )


def limits_of(weights: WeightSet) -> dict[str, str]:
    """The facts that say which weights are left out, if any are."""
    facts = {}
    if weights.fixed:
        facts["Varying"] = ", ".join(map(str, weights.axes))
        facts["Fixed"] = weights_text(weights.fixed.keys(), weights.fixed.values())
    if weights.constraints:
        facts["Within"] = "; ".join(weights.constraints)
    return facts


def weights_text(criteria: Iterable[Name], weights: Iterable[Any]) -> str:
    return ", ".join(f"{name} {percent(weight, 3)}" for name, weight in zip(criteria, weights))


def weight_columns(criteria: Sequence[Name], heading: str = "weight of") -> list[Column]:
    is_shown = len(criteria) <= FEW_CRITERIA
    return [Column(f"{heading} {name}", "weight", is_shown) for name in criteria]


def marked(heading: str, is_estimate: bool) -> str:
    return f"estimated {heading}" if is_estimate else heading


def greatest_shares(shares: Array, name: Callable[[int], object], most: int = 5) -> str:
    """The greatest few, each after the name of its row, and the number of other nonzero ones."""
    rows = np.flatnonzero(shares)
    rows = rows[np.argsort(-shares[rows], kind="stable")]
    text = ", ".join(f"{name(row)} ({percent(shares[row], 3)})" for row in rows[:most].tolist())
    return f"{text} and {len(rows) - most:,} more" if len(rows) > most else text
