"""The profile: named items, named criteria, and their exact values."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

from arrangement.errors import InputError, unknown_name
from arrangement.exact import Point
from arrangement.profile.columns import (
    RANKS,
    Missing,
    Reading,
    direction_of,
    exact_column,
    is_missing,
    scaling_of,
)
from arrangement.profile.per_criterion import Weights, exact_weights, per_criterion
from arrangement.profile.tables import Table, is_list, named_columns, rank_columns
from arrangement.scores import ScoreTable

Name = Hashable

ProfileLike = Any
"""A `Profile`, or an items-by-criteria table that is used as it is: smaller is better."""


class Profile:
    """Items by criteria as exact numbers, where smaller is better.

    Make one with `from_orders`, `from_ranks`, `from_ratings` or `arrangement.read`.

    >>> profile = Profile.from_orders({"cost": ["A", "B", "C"], "safety": ["C", {"A", "B"}]})
    >>> profile.order((1, 3))
    ('C', 'A', 'B')

    Attributes:
        items, criteria: The names, in input order.
        readings: How each criterion was understood.
        notes: What a file's reader decided or skipped, one sentence each.
        source: The file that it was read from, if any. Results are never written over it.
    """

    def __init__(
        self,
        table: Table,
        readings: Sequence[Reading],
        missing: Missing = "error",
        notes: Iterable[str] = (),
        source: Path | None = None,
        snap: bool = False,
    ):
        if missing not in ("error", "drop", "worst"):
            raise InputError(f"missing is 'error', 'drop' or 'worst', not {missing!r}.")
        if missing == "drop":
            table = _complete_rows(table, readings)
        self.items, self.criteria, columns = table
        self.readings = tuple(readings)
        self.notes, self.source = tuple(notes), source
        exact_columns = [
            exact_column(cells, reading, missing, criterion, self.items, snap)
            for cells, reading, criterion in zip(columns, readings, self.criteria)
        ]
        self._table = ScoreTable.from_columns([column[:2] for column in exact_columns])
        self._roundings, self._is_snapped = [column.rounding for column in exact_columns], snap
        self._magnifies_noise = any(column.magnifies_noise for column in exact_columns)

    @classmethod
    def from_orders(
        cls,
        orders: Any,
        *,
        items: Iterable[Name] | None = None,
        criteria: Iterable[Name] | None = None,
    ) -> Profile:
        """From one list of names for each criterion, best first.

        A set within a list is a tie, whose items take the best of their places. Items missing
        from a list of k take k + 1. `items` fixes the items' order and may add unlisted ones.
        """
        table = rank_columns(orders, items, criteria)
        return cls(table, [RANKS] * len(table[1]))

    @classmethod
    def from_ranks(
        cls,
        table: Any,
        *,
        items: Iterable[Name] | None = None,
        criteria: Iterable[Name] | None = None,
        missing: Missing = "error",
    ) -> Profile:
        """From a table of ranks, used as they are. Rows are items, and 1 is best.

        None means unranked and takes k + 1. So does NaN, with `missing="worst"`.
        """
        named = named_columns(table, items, criteria)
        return cls(named, [RANKS] * len(named[1]), missing)

    @classmethod
    def from_ratings(
        cls,
        table: Any,
        objectives: Any = "max",
        *,
        normalize: str | None = "minmax",
        items: Iterable[Name] | None = None,
        criteria: Iterable[Name] | None = None,
        missing: Missing = "error",
        snap: bool = False,
    ) -> Profile:
        """From a table of ratings. Rows are items.

        Args:
            objectives: "max" where higher is better and "min" where lower is: one for all
                criteria, a list, or a dict by name.
            normalize: "minmax" maps each criterion's best to 0 and worst to 1, "none" keeps the
                numbers, and "rank" turns them into ranks.
            missing: "error", "drop" the item, or give it the criterion's "worst" value.
            snap: Read each float as the simplest fraction within its rounding error, so that
                0.3333333333333333 is one third. Otherwise it is the decimal that it prints as.
        """
        named = named_columns(table, items, criteria)
        if not is_list(objectives):
            objectives = [objectives] * len(named[1])
        directions = map(direction_of, per_criterion(objectives, named[1], "objective"))
        readings = [Reading("rating", d, scaling_of(normalize)) for d in directions]
        return cls(named, readings, missing, snap=bool(snap))

    @cached_property
    def values(self) -> tuple[Point, ...]:
        """One row of fractions for each item, after direction and scaling."""
        return tuple(map(self._table.values, range(len(self.items))))

    def weights(self, weights: Weights) -> Point:
        """The weights as fractions that sum to 1, in the order of `criteria`."""
        return exact_weights(weights, self.criteria)

    def scores(self, weights: Weights) -> Point:
        """Each item's weighted sum. Smaller is better."""
        return self._table.scores(self.weights(weights))

    def order(self, weights: Weights) -> tuple[Name, ...]:
        """The items at these weights, best first. Tied items are listed as input."""
        return self._names(self._table.order(self.weights(weights)).tolist())

    def positions(self, weights: Weights) -> tuple[int, ...]:
        """Each item's place at these weights, from 1. Tied items take the best of their places."""
        return tuple(self._table.positions(self.weights(weights)).tolist())

    def ties(self, weights: Weights) -> tuple[tuple[Name, ...], ...]:
        """The groups of items that tie at these weights, best first."""
        places: dict[int, list[Name]] = {}
        for item, place in zip(self.items, self.positions(weights)):
            places.setdefault(place, []).append(item)
        return tuple(tuple(tied) for _, tied in sorted(places.items()) if len(tied) > 1)

    def index(self, item: Name) -> int:
        """The row of the item with this name."""
        if not isinstance(item, Hashable) or item not in self._rows:
            raise unknown_name("item", item, self.items)
        return self._rows[item]

    @cached_property
    def _rows(self) -> dict[Name, int]:
        return {item: row for row, item in enumerate(self.items)}

    def _names(self, rows: Iterable[int]) -> tuple[Name, ...]:
        return tuple([self.items[row] for row in rows])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Profile) and (
            (self.items, self.criteria, self.values) == (other.items, other.criteria, other.values)
        )

    def __hash__(self) -> int:
        return hash((self.items, self.criteria))

    def __repr__(self) -> str:
        criteria = ", ".join(map(str, self.criteria))
        return f"<Profile: {len(self.items):,} items by {len(self.criteria)} criteria ({criteria})>"


def as_profile(source: ProfileLike) -> Profile:
    if isinstance(source, Profile):
        return source
    return Profile.from_ratings(source, "min", normalize="none")


def _complete_rows(table: Table, readings: Sequence[Reading]) -> Table:
    items, criteria, columns = table
    incomplete = {
        row
        for cells, reading in zip(columns, readings)
        for row, cell in enumerate(cells)
        if is_missing(cell) and not (cell is None and reading.kind == "rank")
    }
    kept = [row for row in range(len(items)) if row not in incomplete]
    if not kept:
        raise InputError("Every item has a missing value. Fill them in, or use missing='worst'.")
    return tuple(items[row] for row in kept), criteria, [[c[row] for row in kept] for c in columns]
