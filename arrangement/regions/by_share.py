"""Regions in the order of their shares. Floats decide where their error allows."""

from __future__ import annotations

import numpy as np

from arrangement.regions.capabilities import ExactShares
from arrangement.regions.partition import Partition
from arrangement.support import exact
from arrangement.support.exact import Array
from arrangement.support.progress import tracked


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
