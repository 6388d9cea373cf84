"""Refusing work that is too large, early and with a way out."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from arrangement.errors import TooLargeError
from arrangement.geometry import (
    DEFAULT_LIMITS,
    WORK_FACTOR,
    Polytope,
    cell_type,
    region_limit,
    too_many,
)
from arrangement.profile import ScoreTable
from arrangement.regions.contested_pairs import Candidates, corner_places, tie_planes
from arrangement.remedies import Call, Message, Option, message_of
from arrangement.support import exact
from arrangement.support.exact import Array

MAX_CRITERIA = max(DEFAULT_LIMITS) + 1


def size_limit(max_regions: int | None, axes: int) -> int:
    if axes > MAX_CRITERIA:
        raise TooLargeError(
            Message(
                f"Exact regions can be found for up to {MAX_CRITERIA} varying criteria, and there "
                f"are {axes}. Use ",
                Option("slice"),
                " to vary three, or ",
                Call("estimate"),
                ".",
            )
        )
    return region_limit(max_regions, axes - 1)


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
    candidates = Candidates(places)
    if candidates.count > FEW_PAIRS:
        estimate, certain = _extrapolate(table, places, domain, limit)
        if certain or (candidates.count > limit and estimate > limit):
            raise too_many(estimate, limit)
        if candidates.count > WORK_FACTOR * max(limit // 5, 10**6):
            raise too_many(estimate, limit, f"Comparing {candidates.count:,} pairs")
    return candidates.contested()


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
        candidates = Candidates(places[:, sample])
        if candidates.count > 4 * FEW_PAIRS:
            break
        pairs = sample[candidates.contested()]
        previous, step, size = count, larger / size, larger
        count = estimate_cells(tie_planes(table, pairs), scales, domain, limit)
    growth = min(steepest, max(0, math.log(count / previous, step)))
    return round(count * (len(table) / size) ** growth), count > limit
