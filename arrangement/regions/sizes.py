"""Finding the contested pairs, and estimating the work on them so as to refuse it early.

A pair of items is *contested* if each beats the other somewhere in the domain. Scores are linear in
the weights, so the domain's corners decide that.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from arrangement.errors import TooLargeError
from arrangement.geometry import (
    DEFAULT_LIMIT,
    DEFAULT_SECONDS,
    MOST_PLANES,
    WORK_FACTOR,
    CellCost,
    Polytope,
    estimate_chambers,
    estimate_flat_cells,
    face_seconds,
    most_cells,
    region_limit,
    too_many,
)
from arrangement.profile import ScoreTable, best_positions
from arrangement.remedies import Call, Message, Option, message_of, parts_of
from arrangement.support import exact
from arrangement.support.exact import Array, Vector
from arrangement.support.indexing import pairs_within_reach
from arrangement.support.progress import MAX_SECONDS, tracked
from arrangement.weights import Domain

PLANAR_SECONDS, LINE_SECONDS = 4e-7, 2e-6
"""The time to build one region in the plane, and one tie line."""

FEW_TRIALS = 400
"""The samples behind a rough estimate of one item's regions."""

MOST_ITEMS_COUNTED = 20
"""With this many items, the number of possible orders passes every limit, so counting stops."""

FEW_PAIRS = 50_000
"""Up to this many pairs, making their lines and counting the crossings is quick enough."""

MOST_COMPARED = 100_000_000
"""The most pairs that are compared to find the contested ones, when no region is built."""

_COUNT_INSTEAD = Message("To count the rankings without a map, use ", Call("count_rankings"), ".")


def corner_positions(table: ScoreTable, domain: Polytope) -> Array:
    """Return the items' positions at the domain's corners, in shape (corners, items)."""

    def keys(corner: Vector) -> Array:
        if corner.count(0) == len(corner) - 1:  # one criterion has all the weight
            return table.integers[:, corner.index(max(corner))]
        return table.keys(corner)

    return np.array([best_positions(keys(corner)) for corner in domain.vertices], np.int32)


def tie_planes(table: ScoreTable, pairs: Array) -> Array:
    """Return for each pair the form, in the table's integers, that is zero where the two tie."""
    planes = table.integers.take(pairs[1], axis=0) - table.integers.take(pairs[0], axis=0)
    if planes.dtype != object:
        return planes
    # Fractions share one long denominator, most of which cancels from any two items.
    planes //= np.maximum(np.gcd.reduce(planes, axis=1, keepdims=True), 1)
    return exact.widen(planes, exact.bits(planes))


class _Candidates:
    """A superset of the contested pairs, whose `count` is known without listing them.

    `positions` is as from `corner_positions`.
    """

    def __init__(self, positions: Array):
        self._positions = positions
        self._order = np.lexsort(positions[::-1]).astype(np.int32)
        # For each item in that order, find the last later item that beats it at some corner.
        last = np.arange(len(self._order))
        for row in positions[1:, self._order]:
            best_from_here = np.minimum.accumulate(row[::-1])[::-1]
            last = np.maximum(last, np.searchsorted(best_from_here, row) - 1)
        self._reach = last - np.arange(len(last))
        self.count = int(self._reach.sum())

    def contested(self) -> Array:
        """Return the rows of the contested pairs, in shape (2, pairs)."""
        ordered = self._positions[:, self._order]
        found = []
        blocks = pairs_within_reach(self._reach)
        for first, second in tracked(blocks, "Comparing items", 1 + (self.count >> 20)):
            # The first of a pair wins at some corner, because the order is lexicographic.
            loses = np.any([row[first] > row[second] for row in ordered[1:]], axis=0)
            found.append(self._order[np.stack([first[loses], second[loses]])])
        return np.concatenate(found, axis=1)


def chamber_cost(domain: Domain) -> CellCost:
    """Estimate the cost of one region of a full or one-item arrangement."""
    return CellCost.of_chambers(len(domain.axes), len(domain.table.distinct) - 1)


def chamber_limit(max_regions: int | None, domain: Domain) -> int:
    """Return the most regions allowed in such an arrangement."""
    return region_limit(max_regions, chamber_cost(domain) if len(domain.axes) > 3 else None)


def most_orders(items: int, criteria: int) -> int:
    """Return the most rankings that any table of this size can have. Ratings attain it.

    It is the sum of the unsigned Stirling numbers c(items, items - t) for t below `criteria` (Good
    and Tideman, 1977). Each is the sum of all products of t different numbers below `items`.
    """
    sums = [1] + [0] * (min(criteria, items) - 1)
    for number in range(1, items):
        for t in range(min(number, len(sums) - 1), 0, -1):
            sums[t] += number * sums[t - 1]
    return sum(sums)


@contextmanager
def adding_remedy(last: str, first: str = "") -> Iterator[None]:
    """Add ways out to any `TooLargeError` raised inside: `first` before its own, `last` after."""
    try:
        yield
    except TooLargeError as error:
        cause, *ways_out = parts_of(message_of(error))
        message = Message(cause, " " if first else "", first, *ways_out, " ", last)
        raise TooLargeError(message, error.estimate, error.limit) from None


@contextmanager
def offering_count(domain: Domain) -> Iterator[None]:
    """Let a refusal of the regions name `count_rankings`, if that would take under an hour."""
    try:
        yield
    except TooLargeError as error:
        pairs = math.comb(len(domain.table.distinct), 2)
        regions = error.estimate
        if not regions or counting_seconds(domain, regions, pairs, False) > MAX_SECONDS:
            raise
        with adding_remedy(_COUNT_INSTEAD):
            raise


def affordable_pairs(table: ScoreTable, domain: Polytope, limit: int) -> Array:
    """Return the contested pairs, or refuse if a sample shows that the regions pass `limit`."""
    positions = corner_positions(table, domain)
    if not limit and _has_contest(positions):
        most = most_orders(min(len(table), MOST_ITEMS_COUNTED), domain.dimension + 1)
        raise too_many(most, limit)
    candidates = _Candidates(positions)
    if candidates.count > FEW_PAIRS:
        estimate, certain = _estimate_regions(table, positions, domain, limit)
        if certain or (estimate > limit and (domain.dimension > 2 or candidates.count > limit)):
            raise too_many(estimate, limit)
        if candidates.count > WORK_FACTOR * max(limit // 5, 10**6):
            raise too_many(estimate, limit, f"Comparing {candidates.count:,} pairs")
    return candidates.contested()


def contested_pairs(table: ScoreTable, domain: Polytope, most: int) -> Array:
    """Return the contested pairs, in shape (2, pairs), or refuse if there are more than `most`."""
    candidates = _Candidates(corner_positions(table, domain))
    count, limit = candidates.count, MOST_COMPARED
    if count <= limit:
        pairs = candidates.contested()
        count, limit = pairs.shape[1], most
        if count <= limit:
            return pairs
    cause = f"Up to {count:,} pairs of items change order, past the limit of {limit:,}. "
    way_out = "Take fewer items, or narrow the weights with ", Option("within"), "."
    raise TooLargeError(Message(cause, *way_out), count, limit)


def rough_regions(table: ScoreTable, domain: Polytope) -> tuple[int, int]:
    """Return an estimate of the regions, from a sample, and an upper bound on the contested pairs.

    Up to `FEW_PAIRS` the estimate is just 1, as the caller soon gets a better one from the planes.
    """
    positions = corner_positions(table, domain)
    candidates = _Candidates(positions).count
    if candidates <= FEW_PAIRS:
        return 1, candidates
    return _estimate_regions(table, positions, domain, DEFAULT_LIMIT)[0], candidates


def counting_seconds(domain: Domain, regions: int, pairs: int, with_pairs: bool) -> float:
    """Estimate the time on one core to count the regions, and `with_pairs` to find X* too."""
    each = face_seconds(pairs, with_pairs)
    if len(domain.axes) > 3:
        each = chamber_cost(domain).counting_seconds
    return min(regions, 10**200) * each + min(pairs, regions) * LINE_SECONDS


def _has_contest(positions: Array) -> bool:
    """Tell whether any pair is contested, which is so unless one order suits every corner."""
    return bool((np.diff(positions[:, np.argsort(positions.sum(axis=0))]) < 0).any())


def _estimate_from_pairs(table: ScoreTable, positions: Array, domain: Polytope) -> int:
    """Estimate the regions from random pairs. Return 1 if hardly any of those is contested."""
    first, second = np.random.default_rng(0).integers(len(table), size=(2, 4 * FEW_PAIRS))
    is_ahead, is_behind = np.zeros((2, len(first)), bool)
    for row in positions:
        is_ahead |= row[first] < row[second]
        is_behind |= row[first] > row[second]
    contested = np.flatnonzero(is_ahead & is_behind)
    if len(contested) < 100:
        return 1
    pairs = np.stack([first, second])[:, contested[:MOST_PLANES]]
    planes = exact.scaled(tie_planes(table, pairs), exact.direction(table.scales))
    return estimate_chambers(planes, len(contested) / len(first) * len(table) ** 2 / 2, domain)


def _estimate_regions(
    table: ScoreTable, positions: Array, domain: Polytope, limit: int
) -> tuple[int, bool]:
    """Estimate the regions, and tell whether they surely pass the limit.

    With two or three axes it samples ever more items. A sample has no more regions than the whole.
    """
    if domain.dimension > 2:
        return _estimate_from_pairs(table, positions, domain), False
    shuffled = np.random.default_rng(0).permutation(len(table))
    scales = exact.direction(table.scales)
    size = 4
    previous = count = 1
    while count <= limit and size < len(table):
        larger = min(2 * size, len(table))
        sample = shuffled[:larger]
        candidates = _Candidates(positions[:, sample])
        if candidates.count > 4 * FEW_PAIRS:
            break
        pairs = sample[candidates.contested()]
        previous = count
        step, size = larger / size, larger
        count = estimate_flat_cells(tie_planes(table, pairs), scales, domain)
    # The count grows as a power of the items, which is at most 2 for each dimension.
    growth = min(2 * domain.dimension, max(0, math.log(count / previous, step)))
    return round(count * (len(table) / size) ** growth), count > limit


def item_seconds(domain: Domain, extra: float = 0) -> float:
    """Estimate the seconds to build every item's own arrangement, from three typical items.

    `extra` is the time that the caller spends on each region.
    """
    table, whole = domain.table.distinct, domain.polytope
    seconds = chamber_cost(domain).seconds if whole.dimension > 2 else PLANAR_SECONDS
    seconds += extra
    most = most_cells(len(table) - 1, whole.dimension)
    if most * len(table) < 1 / seconds:
        return most * len(table) * seconds
    if seconds > DEFAULT_SECONDS:  # one region is already too much
        return seconds * len(table)
    positions = corner_positions(table, whole)
    by_merit = np.argsort(positions.sum(axis=0))
    cells = []
    for item in by_merit[np.array([1, 3, 5]) * len(table) // 6]:
        gaps = positions - positions[:, [item]]
        rivals = np.flatnonzero((gaps > 0).any(axis=0) & (gaps < 0).any(axis=0))
        planes = table.uniform[rivals[:: len(rivals) // MOST_PLANES + 1]] - table.uniform[item]
        count = estimate_chambers(planes, len(rivals), whole, FEW_TRIALS) if len(rivals) else 1
        cells.append(count)
    is_one_float_sort = whole.dimension == 1 and exact.bits(table.integers) <= 52
    each_line = LINE_SECONDS / 8 if is_one_float_sort else LINE_SECONDS
    return len(table) * (sum(cells) / len(cells) * seconds + each_line * len(table))
