"""Regions in the order of their shares. Floats decide where their error allows."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from arrangement.errors import InputError
from arrangement.regions.capabilities import ExactShares
from arrangement.regions.partition import Partition
from arrangement.support import exact
from arrangement.support.exact import Array
from arrangement.support.progress import tracked
from arrangement.support.words import letters, letters_number


def largest_regions(partition: Partition, count: int) -> list[int]:
    """The largest so many, of which there must be that many. Equal shares go by id."""
    if not count:
        return []
    shares, exactly = partition.shares, partition.offering(ExactShares)
    margin = 2 * exactly.share_error() if exactly else 0
    ids = np.flatnonzero(shares >= np.partition(shares, -count)[-count] - margin)
    if exactly and len(ids) > count:
        low, high = exactly.share_ranges(ids)
        ids = ids[high >= np.partition(low, -count)[-count]]
    ranks = share_ranks(exactly, ids) if exactly else shares[ids]
    return ids[np.argsort(-ranks, kind="stable")][:count].tolist()


def letters_of(partition: Partition, regions: Sequence[int]) -> list[str]:
    """A for the largest region, B for the next, and so on as `largest_regions` has them."""
    if not len(regions):
        return []
    ids, shares, exactly = np.array(regions), partition.shares, partition.offering(ExactShares)
    margin = 2 * exactly.share_error() if exactly else 0
    is_near = _overlapping(shares, shares, shares[ids] - margin, shares[ids] + margin)
    near, before = np.flatnonzero(is_near), _count_above(shares[~is_near], shares[ids])
    if exactly:
        (low, high), own = exactly.share_ranges(near), near.searchsorted(ids)
        is_close = _overlapping(low, high, low[own], high[own])
        before += _count_above(low[~is_close], high[own])
        near = near[is_close]
    order = np.argsort(-(share_ranks(exactly, near) if exactly else shares[near]), kind="stable")
    before += np.argsort(order)[near.searchsorted(ids)]
    return [letters(1 + count) for count in before.tolist()]


def _overlapping(low: Array, high: Array, starts: Array, ends: Array) -> Array:
    """For each range from `low` to `high`, whether it meets one from `starts` to `ends`."""
    order = np.argsort(starts)
    reach = np.append(-np.inf, np.maximum.accumulate(ends[order]))
    return reach[starts[order].searchsorted(high, "right")] >= low


def _count_above(values: Array, bounds: Array) -> Array:
    return len(values) - np.sort(values).searchsorted(bounds, "right")


def region_lettered(partition: Partition, text: str) -> int:
    place = letters_number(text.upper()) if text.isascii() and text.isalpha() else 0
    if not 1 <= place <= len(partition):
        raise InputError(
            f"There is no region {text!r}. The letters run from A, the largest, to "
            f"{letters(len(partition))}."
        )
    return largest_regions(partition, place)[-1]


def share_ranks(partition: ExactShares, regions: Array) -> Array:
    """Numbers that order and tie these regions as their shares do.

    Only shares whose ranges overlap are worked out exactly.
    """
    low, high = partition.share_ranges(regions)
    order = np.argsort(low)
    apart = low[order[1:]] > np.maximum.accumulate(high[order])[:-1]
    ranks = np.zeros(len(regions), np.int64)
    ranks[order[1:]] = np.cumsum(apart) * len(regions)
    doubtful = order[~(np.append(True, apart) & np.append(apart, True))]
    shares = map(partition.share, regions[doubtful].tolist())
    found = list(tracked(shares, "Comparing shares", len(doubtful)))
    ranks[doubtful] += exact.dense_ranks(np.array(found, object))
    return ranks
