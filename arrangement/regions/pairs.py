"""Which pairs of items are contested, and whether there are too many to arrange."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from arrangement import exact
from arrangement.arrays import pairs_within_reach
from arrangement.errors import TooLargeError
from arrangement.exact import Array
from arrangement.geometry import limits
from arrangement.geometry.chambers import Chambers
from arrangement.geometry.intervals import Intervals
from arrangement.geometry.polygons import Polygons
from arrangement.geometry.polytope import Polytope
from arrangement.progress import tracked
from arrangement.scores import ScoreTable, best_places

FEW_PAIRS = 50_000
"""Up to this many pairs, making their lines and counting the crossings is quick enough."""

MAX_CRITERIA = max(limits.DEFAULT_LIMITS) + 1


def cell_type(dimension: int) -> type[Intervals | Polygons | Chambers]:
    return Intervals if dimension == 1 else Polygons if dimension == 2 else Chambers


def size_limit(max_regions: int | None, axes: int) -> int:
    if axes > MAX_CRITERIA:
        raise TooLargeError(
            f"Exact regions can be found for up to {MAX_CRITERIA} varying criteria, and there are "
            f"{axes}. Use slice= (--vary A,B,C) to vary three, or estimate() (--samples N)."
        )
    return limits.region_limit(max_regions, axes - 1)


@contextmanager
def advising(what_fits: str) -> Iterator[None]:
    """Add to a refusal for size, which the geometry words, what would fit instead."""
    try:
        yield
    except TooLargeError as error:
        raise TooLargeError(f"{error} {what_fits}", error.estimate, error.limit) from None


def corner_places(table: ScoreTable, domain: Polytope) -> Array:
    """Shape (corners, items): the positions at the domain's corners, which decide dominance."""
    return np.array([best_places(table.keys(corner)) for corner in domain.vertices], np.int32)


def tie_planes(table: ScoreTable, pairs: Array) -> Array:
    """For each pair, the form in the table's integers that is zero where the two tie."""
    planes = table.integers[pairs[1]] - table.integers[pairs[0]]
    if planes.dtype != object:
        return planes
    # Fractions share one long denominator, most of which cancels from any two items.
    planes //= np.maximum(np.gcd.reduce(planes, axis=1, keepdims=True), 1)
    return exact.widen(planes, exact.bits(planes))


def contested_pairs(table: ScoreTable, domain: Polytope, limit: int) -> Array:
    """Shape (2, pairs): the rows that beat each other somewhere in the domain.

    Raises `TooLargeError` early, from a sample of the items, where the regions would pass `limit`.
    """
    places = corner_places(table, domain)
    order, reach = _windows(places)
    candidates = int(reach.sum())
    if candidates > FEW_PAIRS:
        estimate, certain = _extrapolate(table, places, domain, limit)
        if certain or (candidates > limit and estimate > limit):
            raise limits.too_many(estimate, limit)
        if candidates > limits.WORK_FACTOR * max(limit // 5, 10**6):
            raise limits.too_many(estimate, limit, f"Comparing {candidates:,} pairs")
    blocks = _disagreements(places, order, reach)
    return np.concatenate(list(tracked(blocks, "Comparing items", 1 + (candidates >> 20))), axis=1)


def _windows(places: Array) -> tuple[Array, Array]:
    """An order of the items, and for each how far on in it its last possible rival stands."""
    order = np.lexsort(places[::-1])
    last = np.arange(len(order))
    for row in places[1:, order]:
        best_from_here = np.minimum.accumulate(row[::-1])[::-1]
        last = np.maximum(last, np.searchsorted(best_from_here, row) - 1)
    return order.astype(np.int32), last - np.arange(len(order))


def _disagreements(places: Array, order: Array, reach: Array) -> Iterator[Array]:
    ordered = places[:, order]
    for first, second in pairs_within_reach(reach):
        # The first of a pair wins at some corner, because the order is lexicographic.
        loses = np.any([row[first] > row[second] for row in ordered[1:]], axis=0)
        yield order[np.stack([first[loses], second[loses]])]


def _extrapolate(
    table: ScoreTable, places: Array, domain: Polytope, limit: int
) -> tuple[int, bool]:
    """An estimate of the regions from ever larger samples of items, and whether they surely
    pass the limit: a sample never has more regions than the whole."""
    shuffled = np.random.default_rng(0).permutation(len(table))
    estimate_cells, scales = cell_type(domain.dimension).estimate, exact.direction(table.scales)
    size, previous, count, steepest = 4, 1, 1, 2 * domain.dimension
    while count <= limit and size < len(table):
        larger = min(2 * size, len(table))
        sample = shuffled[:larger]
        order, reach = _windows(places[:, sample])
        if reach.sum() > 4 * FEW_PAIRS:
            break
        pairs = sample[
            np.concatenate(list(_disagreements(places[:, sample], order, reach)), axis=1)
        ]
        previous, step, size = count, larger / size, larger
        count = estimate_cells(tie_planes(table, pairs), scales, domain, limit)
    growth = min(steepest, max(0, math.log(count / previous, step)))
    return round(count * (len(table) / size) ** growth), count > limit
