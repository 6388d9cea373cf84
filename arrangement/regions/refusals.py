"""Refusing work that is too large, early and with a way out."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from arrangement.errors import TooLargeError
from arrangement.geometry import (
    DEFAULT_SECONDS,
    MOST_PLANES,
    WORK_FACTOR,
    CellCost,
    Polytope,
    estimate_chambers,
    estimate_flat_cells,
    most_cells,
    region_limit,
    too_many,
)
from arrangement.profile import ScoreTable
from arrangement.regions.contested_pairs import Candidates, corner_places, tie_planes
from arrangement.remedies import Message, message_of
from arrangement.support import exact
from arrangement.support.exact import Array
from arrangement.weights import Domain

PLANAR_SECONDS, LINE_SECONDS = 4e-7, 2e-6
"""For a region in the plane, and for a line."""

FEW_TRIALS = 400
FEW_ITEMS = 20
"""Their orders are already more than any limit allows."""


def chamber_shape(domain: Domain) -> CellCost:
    return CellCost.of_chambers(len(domain.axes), len(domain.table.distinct) - 1)


def chamber_limit(max_regions: int | None, domain: Domain) -> int:
    return region_limit(max_regions, chamber_shape(domain) if len(domain.axes) > 3 else None)


def most_orders(items: int, criteria: int) -> int:
    """The most rankings that any table of this size can have. Ratings attain it.

    It is the sum of the unsigned Stirling numbers c(items, items - t) for t below `criteria` (Good
    and Tideman, 1977), and that one is the sum of all products of t of the numbers below `items`.
    """
    sums = [1] + [0] * (min(criteria, items) - 1)
    for number in range(1, items):
        for t in range(min(number, len(sums) - 1), 0, -1):
            sums[t] += number * sums[t - 1]
    return sum(sums)


@contextmanager
def adding_remedy(what_fits: str) -> Iterator[None]:
    """Add to a refusal for size, which the geometry words, what would fit instead."""
    try:
        yield
    except TooLargeError as error:
        message = Message(message_of(error), " ", what_fits)
        raise TooLargeError(message, error.estimate, error.limit) from None


FEW_PAIRS = 50_000
"""Up to this many pairs, making their lines and counting the crossings is quick enough."""


def affordable_pairs(table: ScoreTable, domain: Polytope, limit: int) -> Array:
    """The contested pairs, unless a sample of the items shows that the regions pass `limit`."""
    places = corner_places(table, domain)
    if not limit and _has_contest(places):
        raise too_many(most_orders(min(len(table), FEW_ITEMS), domain.dimension + 1), limit)
    candidates = Candidates(places)
    if candidates.count > FEW_PAIRS:
        if domain.dimension > 2:
            estimate, certain = _estimate_from_pairs(table, places, domain), False
        else:
            estimate, certain = _extrapolate(table, places, domain, limit)
        if certain or (estimate > limit and (domain.dimension > 2 or candidates.count > limit)):
            raise too_many(estimate, limit)
        if candidates.count > WORK_FACTOR * max(limit // 5, 10**6):
            raise too_many(estimate, limit, f"Comparing {candidates.count:,} pairs")
    return candidates.contested()


def _has_contest(places: Array) -> bool:
    """Unless one order of the items suits every corner."""
    return bool((np.diff(places[:, np.argsort(places.sum(axis=0))]) < 0).any())


def _estimate_from_pairs(table: ScoreTable, places: Array, domain: Polytope) -> int:
    """From the planes of random pairs; 1 if hardly any of those is contested."""
    first, second = np.random.default_rng(0).integers(len(table), size=(2, 4 * FEW_PAIRS))
    is_ahead, is_behind = np.zeros((2, len(first)), bool)
    for row in places:
        is_ahead |= row[first] < row[second]
        is_behind |= row[first] > row[second]
    contested = np.flatnonzero(is_ahead & is_behind)
    if len(contested) < 100:
        return 1
    pairs = np.stack([first, second])[:, contested[:MOST_PLANES]]
    planes = exact.scaled(tie_planes(table, pairs), exact.direction(table.scales))
    return estimate_chambers(planes, len(contested) / len(first) * len(table) ** 2 / 2, domain)


def _extrapolate(
    table: ScoreTable, places: Array, domain: Polytope, limit: int
) -> tuple[int, bool]:
    """An estimate of the regions from ever larger samples of items, and whether they surely
    pass the limit: a sample never has more regions than the whole."""
    shuffled = np.random.default_rng(0).permutation(len(table))
    scales = exact.direction(table.scales)
    size, previous, count, steepest = 4, 1, 1, 2 * domain.dimension
    while count <= limit and size < len(table):
        larger = min(2 * size, len(table))
        sample = shuffled[:larger]
        candidates = Candidates(places[:, sample])
        if candidates.count > 4 * FEW_PAIRS:
            break
        pairs = sample[candidates.contested()]
        previous, step, size = count, larger / size, larger
        count = estimate_flat_cells(tie_planes(table, pairs), scales, domain)
    growth = min(steepest, max(0, math.log(count / previous, step)))
    return round(count * (len(table) / size) ** growth), count > limit


def item_seconds(domain: Domain) -> float:
    """Roughly how long it takes one core to decompose for every item, judged by a few of them."""
    table, whole = domain.table.distinct, domain.polytope
    seconds = chamber_shape(domain).seconds if whole.dimension > 2 else PLANAR_SECONDS
    most = most_cells(len(table) - 1, whole.dimension)
    if most * len(table) < 1 / seconds:
        return most * len(table) * seconds
    if seconds > DEFAULT_SECONDS:  # one region is already too much
        return seconds * len(table)
    places = corner_places(table, whole)
    by_merit, cells = np.argsort(places.sum(axis=0)), []
    for item in by_merit[np.array([1, 3, 5]) * len(table) // 6]:
        gaps = places - places[:, [item]]
        rivals = np.flatnonzero((gaps > 0).any(axis=0) & (gaps < 0).any(axis=0))
        planes = table.uniform[rivals[:: len(rivals) // MOST_PLANES + 1]] - table.uniform[item]
        cells.append(
            estimate_chambers(planes, len(rivals), whole, FEW_TRIALS) if len(rivals) else 1
        )
    return len(table) * (sum(cells) / len(cells) * seconds + LINE_SECONDS * len(table))
