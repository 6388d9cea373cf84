"""The profile: named items, named criteria, and their exact values."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

from arrangement.errors import InputError, quoted, unknown_name
from arrangement.profile.assumptions import assumed_objectives
from arrangement.profile.by_criterion import Weights, exact_weights, per_criterion
from arrangement.profile.columns import (
    RANKS,
    Missing,
    Reading,
    direction_of,
    exact_column,
    is_fixed,
    reading_on,
    scaling_of,
)
from arrangement.profile.scales import ValueFunction, fixed_scales
from arrangement.profile.scores import ScoreTable
from arrangement.profile.table_types import (
    NamedColumns,
    is_list,
    is_missing,
    named_columns,
    rank_columns,
)
from arrangement.profile.values import ExactValues, Stated
from arrangement.support.exact import Point
from arrangement.support.facade import Facade, internal_of
from arrangement.support.records import Displayed
from arrangement.support.words import listed

Name = Hashable
"""The name of an item or a criterion: usually text, or a plain table's row or column from 0."""

ProfileLike = Any
"""A `Profile`, or an items-by-criteria table that is used as it is: smaller is better."""


class _Default(str):
    """A default text that `is` can distinguish from the same text passed by a caller."""


_UNSTATED = _Default("max")


class Profile(Displayed, Facade[ExactValues]):
    """Items by criteria as exact numbers, where smaller is better.

    Make one with `from_orders`, `from_ranks`, `from_ratings` or `arrangement.read`.

    >>> profile = Profile.from_orders({"cost": ["A", "B", "C"], "safety": ["C", {"A", "B"}]})
    >>> profile.order((1, 3))
    ('C', 'A', 'B')

    Attributes:
        items, criteria: The names, in input order.
        readings: How each criterion was understood.
        notes: What a file's reader decided or skipped, one sentence each.
        assumptions: What neither the file nor an option stated, each with the option that
            confirms or changes it. Every result shows them beside its winner.
        source: The file that it was read from, if any. Results are never written over it.
        current_weights: The weights that its file gave, as fractions that sum to 1, or None.
    """

    def __init__(
        self,
        table: NamedColumns,
        readings: Sequence[Reading],
        missing: Missing = "error",
        notes: Iterable[str] = (),
        source: Path | None = None,
        snap: bool = False,
        *,
        current_weights: Weights | None = None,
        stated: Sequence[Stated] = (),
        scales: Mapping[Any, Any] | None = None,
    ):
        if missing not in ("error", "drop", "worst"):
            raise InputError(f"missing is 'error', 'drop' or 'worst', not {quoted(missing)}.")
        if missing == "drop":
            table = _complete_rows(table, readings)
        self.items, self.criteria, columns = table
        fixed = fixed_scales(scales, self.criteria, [reading.direction for reading in readings])
        self.readings, self.source = tuple(map(reading_on, fixed, readings)), source
        self.current_weights = None if current_weights is None else self.weights(current_weights)
        scores, raw_scales = zip(
            *(
                exact_column(cells, reading, missing, name, self.items, snap, scale)
                for cells, reading, name, scale in zip(columns, self.readings, self.criteria, fixed)
            )
        )
        stated = stated or [Stated(j + 1) for j in range(len(columns))]
        super().__init__(ExactValues(ScoreTable.from_columns(scores), raw_scales, stated, snap))
        self.notes = (*notes, *scale_notes(self))
        self.assumptions: tuple[str, ...] = ()

    @classmethod
    def from_orders(
        cls,
        orders: Any,
        *,
        items: Iterable[Name] | None = None,
        criteria: Iterable[Name] | None = None,
    ) -> Profile:
        """Make a profile from one list of names for each criterion, best first.

        Args:
            orders: A list of such lists, or a dict of them by criterion. A set within a list is a
                tie, whose items take the best of their positions. Items missing from a list of k
                take k + 1.
            items: Fixes the items' order, and may add unlisted ones.
            criteria: Names for the lists, if they have none.

        Returns:
            The profile of their ranks.

        Raises:
            InputError: If a list repeats an item, or names one that is not among `items`.

        Examples:
            >>> import arrangement as ar
            >>> ar.Profile.from_orders({"cost": ["A", "B"], "safety": ["B", "A"]}).order((1, 3))
            ('B', 'A')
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
        """Make a profile from a table of ranks, where 1 is best. They are used as they are.

        Args:
            table: A list of rows, an array, a dict of columns, or a pandas, Polars or Arrow table.
                Rows are items.
            items, criteria: Names for the rows and the columns, if the table has none.
            missing: None means unranked, and takes k + 1. A NaN is an "error", makes its item
                "drop" out, or with "worst" is unranked too.

        Returns:
            The profile.

        Raises:
            InputError: If the table or an option cannot be used.

        Examples:
            >>> import arrangement as ar
            >>> ar.Profile.from_ranks([[1, 2], [2, None], [3, 1]]).positions((0, 1))
            (2, 3, 1)
        """
        named = named_columns(table, items, criteria)
        return cls(named, [RANKS] * len(named[1]), missing)

    @classmethod
    def from_ratings(
        cls,
        table: Any,
        objectives: Any = _UNSTATED,
        *,
        normalize: str | None = "minmax",
        items: Iterable[Name] | None = None,
        criteria: Iterable[Name] | None = None,
        missing: Missing = "error",
        snap: bool = False,
        scales: Mapping[Any, Any] | None = None,
    ) -> Profile:
        """Make a profile from a table of ratings.

        Args:
            table: A list of rows, an array, a dict of columns, or a pandas, Polars or Arrow table.
                Rows are items.
            objectives: "max" where higher is better and "min" where lower is: one for all criteria,
                a list, or a dict by name. If it is left out, "max" is marked as assumed.
            normalize: "minmax" maps each criterion's best to 0 and worst to 1, "max" divides by
                the largest magnitude, "zscore" counts standard deviations from the mean, "none"
                keeps the numbers, and "rank" turns them into ranks, where ties take the best.
                "rrf" is reciprocal rank fusion: 1 / (60 + that rank), and 0 for a missing value.
                "log" ranks by the weighted geometric mean of positive values. Its logarithms have
                30 decimals, and keep every exact tie among values of up to six digits.
            items, criteria: Names for the rows and the columns, if the table has none.
            missing: "error", "drop" the item, or give it the criterion's "worst" value.
            snap: Read each float as the simplest fraction within its rounding error, so that
                0.3333333333333333 is one third. Otherwise it is the decimal that it prints as.
            scales: By criterion, in place of `normalize`: a range (low, high), or a value function
                [(value, worth), ...] with worths from 0 to 1, which overrules the objective. Past
                its ends a scale goes on in a straight line, and `notes` names the items there.
                "log" and "rrf" take none.

        Returns:
            The profile.

        Raises:
            InputError: If the table or an option cannot be used.

        Examples:
            >>> import arrangement as ar
            >>> table = {"effect": [0.8, 0.5, 0.7], "cost": [900, 100, 300]}
            >>> ar.Profile.from_ratings(table, ["max", "min"], items="ABC").order((1, 1))[0]
            'C'
        """
        named = named_columns(table, items, criteria)
        is_assumed = objectives is _UNSTATED
        if not is_list(objectives):
            objectives = [objectives] * len(named[1])
        directions = map(direction_of, per_criterion(objectives, named[1], "objective"))
        scaling = scaling_of(normalize, isinstance(scales, Mapping) and len(scales) > 0)
        readings = [Reading("rating", direction, scaling) for direction in directions]
        profile = cls(named, readings, missing, snap=bool(snap), scales=scales)
        if is_assumed:
            profile.assumptions = assumed_objectives(profile)
        return profile

    @cached_property
    def values(self) -> tuple[Point, ...]:
        """One row of fractions for each item, after direction and scaling."""
        return tuple(map(self._internal.table.values, range(len(self.items))))

    def weights(self, weights: Weights) -> Point:
        """Convert weights to exact fractions that sum to 1.

        Args:
            weights: A number for each criterion, as a list or a dict. They need not sum to 1.

        Returns:
            Fractions that sum to 1, in the order of `criteria`.

        Raises:
            InputError: If a weight is missing or negative, or all are zero.

        Examples:
            >>> import arrangement as ar
            >>> profile = ar.Profile.from_ranks([[1, 3], [2, 2], [3, 1]], items="ABC")
            >>> profile.weights((1, 3))
            (Fraction(1, 4), Fraction(3, 4))
        """
        return exact_weights(weights, self.criteria)

    def scores(self, weights: Weights) -> Point:
        """Compute each item's weighted sum.

        Args:
            weights: A number for each criterion, as a list or a dict. They need not sum to 1.

        Returns:
            A fraction for each item. Smaller is better.

        Raises:
            InputError: If a weight is missing or negative, or all are zero.

        Examples:
            >>> import arrangement as ar
            >>> profile = ar.Profile.from_ranks([[1, 3], [2, 2], [3, 1]], items="ABC")
            >>> print(*profile.scores((1, 3)))
            5/2 2 3/2
        """
        return self._internal.table.scores(self.weights(weights))

    def order(self, weights: Weights) -> tuple[Name, ...]:
        """Rank the items at some weights, and list their names.

        Args:
            weights: A number for each criterion, as a list or a dict. They need not sum to 1.

        Returns:
            The items, best first. Tied items are listed as input.

        Raises:
            InputError: If a weight is missing or negative, or all are zero.

        Examples:
            >>> import arrangement as ar
            >>> profile = ar.Profile.from_ranks([[1, 3], [2, 2], [3, 1]], items="ABC")
            >>> profile.order((1, 3))
            ('C', 'B', 'A')
        """
        rows = self._internal.table.order(self.weights(weights))
        return tuple(self.items[row] for row in rows.tolist())

    def positions(self, weights: Weights) -> tuple[int, ...]:
        """Rank the items at some weights, and give each its position.

        Args:
            weights: A number for each criterion, as a list or a dict. They need not sum to 1.

        Returns:
            Each item's position, from 1. Tied items take the best of their positions.

        Raises:
            InputError: If a weight is missing or negative, or all are zero.

        Examples:
            >>> import arrangement as ar
            >>> profile = ar.Profile.from_ranks([[1, 3], [2, 2], [3, 1]], items="ABC")
            >>> profile.positions((1, 3))
            (3, 2, 1)
        """
        return tuple(self._internal.table.positions(self.weights(weights)).tolist())

    def ties(self, weights: Weights) -> tuple[tuple[Name, ...], ...]:
        """Find the items that tie at some weights.

        Args:
            weights: A number for each criterion, as a list or a dict. They need not sum to 1.

        Returns:
            Each group of tied items, best first.

        Raises:
            InputError: If a weight is missing or negative, or all are zero.

        Examples:
            >>> import arrangement as ar
            >>> profile = ar.Profile.from_ranks([[1, 3], [2, 2], [3, 1]], items="ABC")
            >>> profile.ties((1, 1))
            (('A', 'B', 'C'),)
        """
        positions: dict[int, list[Name]] = {}
        for item, position in zip(self.items, self.positions(weights)):
            positions.setdefault(position, []).append(item)
        return tuple(tuple(tied) for _, tied in sorted(positions.items()) if len(tied) > 1)

    def index(self, item: Name) -> int:
        """Find an item's row in the table.

        Args:
            item: Its name.

        Returns:
            Its row, from 0.

        Raises:
            InputError: If there is no such item. It suggests the likeliest.

        Examples:
            >>> import arrangement as ar
            >>> profile = ar.Profile.from_ranks([[1, 3], [2, 2], [3, 1]], items="ABC")
            >>> profile.index("B")
            1
        """
        try:
            return self._rows[item]
        except (KeyError, TypeError):
            raise unknown_name("item", item, self.items) from None

    @cached_property
    def _rows(self) -> dict[Name, int]:
        return {item: row for row, item in enumerate(self.items)}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Profile) and (
            (self.items, self.criteria, self.values) == (other.items, other.criteria, other.values)
        )

    def __hash__(self) -> int:
        return hash((self.items, self.criteria))


def scale_notes(profile: Profile) -> list[str]:
    """Return a sentence for each fixed scale that some item lies outside."""
    values, notes = internal_of(profile), []
    for j, raw in enumerate(values.raw_scales):
        if not isinstance(rule := raw.rule, ValueFunction) or not is_fixed(profile.readings[j]):
            continue
        if not (rule.covers(raw.best) and rule.covers(raw.worst)):
            cells = zip(profile.items, values.raw_values(j))
            outside = [item for item, x in cells if x is not None and not rule.covers(x)]
            span = rule.span(values.stated[j].unit)
            notes.append(
                f"Outside the scale of {profile.criteria[j]!r} ({span}), which goes on in a "
                f"straight line to reach them: {listed(outside)}."
            )
    return notes


def as_profile(source: ProfileLike) -> Profile:
    """Return a profile as it is, and a plain table as one where smaller is better."""
    if isinstance(source, Profile):
        return source
    return Profile.from_ratings(source, "min", normalize="none")


def _complete_rows(table: NamedColumns, readings: Sequence[Reading]) -> NamedColumns:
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
