"""Each item's share of each position, its range of positions and its central weights (SMAA)."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from arrangement.analysis.sources import (
    Source,
    inexact_regions,
    require_matrix_size,
    ungrouped,
    weights_of,
)
from arrangement.arrays import frozen
from arrangement.exact import Array
from arrangement.profile import Name
from arrangement.progress import tracked
from arrangement.regions.decomposition import Decomposition
from arrangement.regions.estimated import Estimate
from arrangement.regions.full import FullDecomposition
from arrangement.regions.item import ItemDecomposition, shares_by_position
from arrangement.regions.top import TopDecomposition
from arrangement.regions.weight_set import Slice, WeightSet, Within, varying

FEW_REGIONS = 20_000
"""Past this, an item's own small arrangement is cheaper than a pass over the full one."""


def position_shares(
    source: Source, *, exact: bool = False, within: Within = None, slice: Slice | None = None
) -> Array:
    """The share of the weights that put the row's item in the column's position.

    A one-item decomposition gives that item's row alone, and an ordered top k the first k columns.

    >>> position_shares([[1, 1, 2], [5, 5, 1]]).round(2).tolist()
    [[0.96, 0.04], [0.04, 0.96]]
    """
    weights, origin = weights_of(source, within, slice), ungrouped(source)
    inexact_regions(source, exact)
    if isinstance(origin, ItemDecomposition):
        return origin.position_shares(exact=exact)[None]
    if isinstance(origin, TopDecomposition):
        if not origin.ordered and origin.k > 1:
            origin._refuse("positions", "Use its top_shares(), or ordered=True (--ordered).")
        return frozen(origin._place_shares(exact))
    table = weights._table
    require_matrix_size(len(table))
    rows = [
        shares_by_position(d, positions, int(copies), exact)
        for (d, positions), copies in zip(_position_maps(origin, weights), table.group_sizes)
    ]
    return frozen(np.array(rows)[table.group_of])


def position_ranges(source: Source, *, within: Within = None, slice: Slice | None = None) -> Array:
    """Shape (items, 2): each item's best and worst position in any region.

    Identical items may each take any of the places that they fill, as in `position_shares`.
    A one-item decomposition gives that item's row alone.
    """
    weights, origin = weights_of(source, within, slice), ungrouped(source)
    if isinstance(origin, ItemDecomposition):
        places = origin.positions
        return frozen(np.array([[places.min(), places.max() + origin._copies - 1]]))
    require_matrix_size(len(weights._table))
    ranges = [
        (places.min(), places.max() + copies - 1)
        for (_, places), copies in zip(_position_maps(origin, weights), weights._table.group_sizes)
    ]
    return frozen(np.array(ranges, np.intp)[weights._table.group_of])


def _position_maps(source: Source, weights: WeightSet) -> Iterator[tuple[Decomposition, Array]]:
    """For each group of identical items, some regions and the group's position in each."""
    rows = weights._table.representatives.tolist()
    if isinstance(source, Estimate):
        table = np.concatenate([block for _, block in source._position_blocks("Ranking")])
        yield from ((source, table[:, row]) for row in rows)
        return
    reusable = isinstance(source, FullDecomposition) and (
        len(source) <= FEW_REGIONS or len(weights.axes) > 3
    )
    for row in tracked(rows, "Placing items", len(rows)):
        if reusable or inexact_regions(source, False):
            yield source, source._item_positions(row)
        else:
            own = ItemDecomposition(varying(weights), weights.profile.items[row])
            yield own, own.positions


def central_weights(
    source: Source, *, exact: bool = False, within: Within = None, slice: Slice | None = None
) -> dict[Name, tuple[Fraction | float, ...]]:
    """For each item that is first in some region, the mean of the weights that put it first."""
    weights, inexact = weights_of(source, within, slice), inexact_regions(source, exact)
    table, centers = weights._table, {}
    if isinstance(inexact, Estimate):
        leader = np.concatenate([p.argmin(axis=1) for _, p in inexact._position_blocks("Ranking")])
        for row in np.unique(leader):
            centers[table.group_of[row]] = inexact._union(np.flatnonzero(leader == row))[1]
    else:
        leading = inexact._leading() if inexact else TopDecomposition(varying(weights), 1)
        for region in leading:
            centers[table.group_of[weights.profile.index(region.label[0])]] = region.centroid
    return {
        item: centers[group] if exact else tuple(map(float, centers[group]))
        for item, group in zip(weights.profile.items, table.group_of)
        if group in centers
    }
