"""Items by criteria as integers, and their exact scores at any weights."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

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
        """From each column's numerators and their positive common denominator."""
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
        """The table whose columns are the scores at each of these weights."""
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
        """Integers that order and tie the items as their scores do."""
        factors = exact.direction(w * scale for w, scale in zip(weights, self.scales))
        return exact.product(self.integers, exact.integer_array(factors))

    def order(self, *weights: Sequence[Fraction | int]) -> Array:
        """Item numbers, best first. Ties go by the next weights given, then by input order."""
        return np.lexsort([self.keys(w) for w in reversed(weights)])

    def positions(self, weights: Sequence[Fraction | int]) -> Array:
        return best_places(self.keys(weights))

    @cached_property
    def uniform(self) -> Array:
        """The values on one common scale, so that `uniform @ weights` orders the items."""
        return exact.scaled(self.integers, exact.direction(self.scales))

    def advantage(self, better: int, worse: int) -> Vector:
        """The linear form in the weights that is positive where `better` beats `worse`."""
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


def best_places(keys: Array) -> Array:
    """Positions from 1, smallest key first. Tied keys take the best of their places."""
    return np.searchsorted(np.sort(keys), keys) + 1
