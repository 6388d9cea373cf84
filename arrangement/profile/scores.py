"""Items by criteria as integers, and their exact scores at any weights."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from arrangement import geometry
from arrangement.support import exact
from arrangement.support.exact import Array, Point, Vector


@dataclass(frozen=True, eq=False)
class ScoreTable:
    """Item i has the value `offsets[j] + scales[j] * integers[i, j]` on criterion j.

    Smaller is better. Each column keeps its own small integers, from 0 up: a positive scale moves
    the tie lines but does not change how they meet, so the topology is decided on the integers.
    """

    integers: Array
    scales: Point
    offsets: Point

    @classmethod
    def from_columns(cls, columns: Sequence[tuple[Sequence[int], int]]) -> ScoreTable:
        """Make the table from each column's numerators and their positive common denominator."""
        integers, scales, offsets = [], [], []
        for numerators, denominator in columns:
            least = min(numerators)
            shifted = [value - least for value in numerators]
            step = math.gcd(*shifted) or 1
            integers.append([value // step for value in shifted] if step > 1 else shifted)
            scales.append(Fraction(step, denominator))
            offsets.append(Fraction(least, denominator))
        return cls(exact.integer_array(integers).T.copy(), tuple(scales), tuple(offsets))

    def __len__(self) -> int:
        return len(self.integers)

    def rows(self, items: Array) -> ScoreTable:
        return ScoreTable(self.integers[items], self.scales, self.offsets)

    def values(self, item: int) -> Point:
        parts = zip(self.integers[item].tolist(), self.scales, self.offsets)
        return tuple(offset + scale * x for x, scale, offset in parts)

    def mixed(self, corners: Sequence[Point]) -> ScoreTable:
        """Return the table whose columns are the scores at each of these weights."""
        return ScoreTable.from_columns([self._numerators(weights) for weights in corners])

    def _numerators(self, weights: Point) -> tuple[list[int], int]:
        terms = [w * scale for w, scale in zip(weights, self.scales)]
        terms.append(exact.dot(weights, self.offsets))
        (*factors, shift), common = exact.common_denominator([t.as_integer_ratio() for t in terms])
        sums = exact.product(self.integers, exact.integer_array(factors))
        return [value + shift for value in sums.tolist()], common

    def scores(self, weights: Point) -> Point:
        numerators, denominator = self._numerators(weights)
        return tuple(Fraction(value, denominator) for value in numerators)

    def keys(self, weights: Sequence[Fraction | int]) -> Array:
        """Return integers that order and tie the items as their scores do."""
        factors = exact.direction(w * scale for w, scale in zip(weights, self.scales))
        return exact.product(self.integers, exact.integer_array(factors))

    def order(self, *weights: Sequence[Fraction | int]) -> Array:
        """Return the rows, best first. Ties go by the next weights given, then by input order."""
        return np.lexsort([self.keys(w) for w in reversed(weights)])

    def positions(self, weights: Sequence[Fraction | int]) -> Array:
        return best_positions(self.keys(weights))

    @cached_property
    def uniform(self) -> Array:
        """The values on one common scale, so that `uniform @ weights` orders the items."""
        return exact.scaled(self.integers, exact.direction(self.scales))

    def advantage(self, better: int, worse: int) -> Vector:
        """Return the linear form in the weights that is positive where `better` beats `worse`."""
        return exact.reduced((self.uniform[worse] - self.uniform[better]).tolist())

    @cached_property
    def floats(self) -> Array:
        """`uniform`, scaled into [0, 1] and correctly rounded."""
        return exact.quotients(self.uniform, exact.integer_array([self.uniform.max() or 1]))

    @cached_property
    def _identical(self) -> tuple[Array, Array]:
        return exact.distinct_rows(self.integers)

    @property
    def representatives(self) -> Array:
        """The first item of each group of identical items."""
        return self._identical[0]

    @property
    def group_of(self) -> Array:
        """Each item's index in `representatives`."""
        return self._identical[1]

    @cached_property
    def group_sizes(self) -> Array:
        return np.bincount(self.group_of)

    @cached_property
    def groups(self) -> list[list[int]]:
        """The items in each group of identical items."""
        members: list[list[int]] = [[] for _ in self.representatives]
        for item, group in enumerate(self.group_of.tolist()):
            members[group].append(item)
        return members

    @cached_property
    def distinct(self) -> ScoreTable:
        """One row for each group of identical items."""
        return self.rows(self.representatives)


def best_positions(keys: Array) -> Array:
    """Return each key's position from 1, smallest first. Tied keys take the best of theirs."""
    return np.searchsorted(np.sort(keys), keys) + 1


def bulk_positions(
    table: ScoreTable,
    points: Array,
    error: float,
    exact_point: Callable[[int], Point],
    toward: Point,
    strict: bool = True,
) -> Array:
    """Rank the items at many weights: in floats, and again in integers where those are unsure.

    Args:
        points: Float weights that sum to 1, each coordinate within `error` of `exact_point(row)`.
        toward: A point on a boundary counts for the region that lies in this direction from it.
        strict: Break the ties that remain then, by the first criterion in which the items differ.

    Returns:
        Shape (points, items): each item's position in the region at each point.
    """
    distinct = table.distinct
    scores = np.einsum("pj,ji->pi", points, distinct.floats.T.copy())
    order = np.argsort(scores, axis=1)
    gaps = np.diff(np.take_along_axis(scores, order, axis=1), axis=1, prepend=-1)
    joins_previous = gaps <= 2 * geometry.score_error(points.shape[1], error)
    if joins_previous.any():
        # Only the runs of items that floats cannot tell apart are put in order again.
        row, column = np.nonzero(joins_previous | np.roll(joins_previous, -1, axis=1))
        unsure, which = np.unique(row, return_inverse=True)
        weights = exact.integer_array([exact.direction(exact_point(r)) for r in unsure.tolist()])
        items, run = order[row, column], np.cumsum(~joins_previous[row, column])
        keys = exact.row_dots(weights[which], distinct.uniform[items])
        tie_break = distinct.positions(toward)
        if strict:
            tie_break = np.argsort(distinct.order(toward, *geometry.unit_vectors(len(toward))))
        exact_order = np.lexsort((tie_break[items], keys, run))
        items, keys = items[exact_order], keys[exact_order]
        order[row, column] = items
        is_level = (keys[1:] == keys[:-1]) & (np.diff(tie_break[items]) == 0)
        joins_previous[row[1:], column[1:]] &= is_level

    positions = np.empty(order.shape, np.int16 if len(table) < 2**15 else np.int32)
    if len(distinct) == len(table) and strict:
        np.put_along_axis(positions, order, np.arange(1, len(table) + 1), axis=1)
        return positions
    sizes = table.group_sizes[order]
    firsts = np.cumsum(sizes, axis=1) - sizes + 1
    if not strict:
        firsts = np.maximum.accumulate(firsts * ~joins_previous, axis=1)
    np.put_along_axis(positions, order, firsts, axis=1)
    return positions[:, table.group_of]
