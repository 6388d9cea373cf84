"""Each item's share of each position, its range of positions and its central weights (SMAA)."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from arrangement.analysis.sources import (
    Source,
    domain_of,
    inexact_rankings,
    origin_of,
    require_matrix_size,
)
from arrangement.profile import Name
from arrangement.regions import (
    Faces,
    ItemPartition,
    Partition,
    Rankings,
    SomePositions,
    TopPartition,
    shares_by_position,
)
from arrangement.support.exact import Array
from arrangement.support.progress import tracked
from arrangement.support.records import frozen
from arrangement.weights import Domain, Slice, Within

FEW_REGIONS = 20_000
"""Past this, an item's own small arrangement is cheaper than a pass over the full one."""


def position_shares(
    source: Source, *, exact: bool = False, within: Within = None, slice: Slice | None = None
) -> Array:
    """The share of the weights that put the row's item in the column's position.

    Args:
        source: A decomposition, a `Profile`, or a table in which smaller is better.
        exact: Give fractions instead of floats.
        within, slice: With a profile, the weights to study, as for `decompose`.

    Returns:
        Shape (items, positions). Identical items split their places evenly. A one-item
        decomposition gives that item's row alone, and an ordered top k the first k columns.

    Raises:
        UnsupportedError: For an unordered top k, or fractions from an inexact result.
        TooLargeError: If the work would pass the limit.

    References:
        Lahdelma and Salminen, SMAA-2, Operations Research 49 (2001), as rank acceptabilities.

    Examples:
        >>> import arrangement as ar
        >>> ar.position_shares([[1, 1, 2], [5, 5, 1]]).round(2).tolist()
        [[0.96, 0.04], [0.04, 0.96]]
    """
    domain, origin = domain_of(source, within, slice), origin_of(source)
    inexact_rankings(origin, exact)
    if origin and (some := origin.offering(SomePositions)):
        return frozen(some.position_shares(exact))
    table = domain.table
    rows = [
        shares_by_position(d, positions, int(copies), exact)
        for (d, positions), copies in zip(_position_maps(origin, domain), table.group_sizes)
    ]
    return frozen(np.array(rows)[table.group_of])


def position_ranges(source: Source, *, within: Within = None, slice: Slice | None = None) -> Array:
    """Each item's best and worst position in any region.

    Args:
        source: A decomposition, a `Profile`, or a table in which smaller is better.
        within, slice: With a profile, the weights to study, as for `decompose`.

    Returns:
        Shape (items, 2). Identical items may each take any of the places that they fill, as in
        `position_shares`. A one-item decomposition gives that item's row alone.

    Raises:
        TooLargeError: If the work would pass the limit.

    Examples:
        >>> import arrangement as ar
        >>> ar.position_ranges([[1, 1, 2], [2, 3, 3], [5, 5, 1]]).tolist()
        [[1, 2], [2, 3], [1, 3]]
    """
    domain, origin = domain_of(source, within, slice), origin_of(source)
    some = origin.offering(SomePositions) if origin else None
    if some and (own := some.position_ranges()) is not None:
        return frozen(own)
    ranges = [
        (places.min(), places.max() + copies - 1)
        for (_, places), copies in zip(_position_maps(origin, domain), domain.table.group_sizes)
    ]
    return frozen(np.array(ranges, np.intp)[domain.table.group_of])


def _position_maps(origin: Partition | None, domain: Domain) -> Iterator[tuple[Partition, Array]]:
    """For each group of identical items, some regions and the group's position in each."""
    require_matrix_size(len(domain.items))
    rows = domain.table.representatives.tolist()
    ranked = origin.offering(Rankings) if origin else None
    if ranked and not ranked.offering(Faces):  # one pass serves all the items
        table = np.concatenate([block for _, block in ranked.position_blocks("Ranking")])
        yield from ((ranked, table[:, row]) for row in rows)
        return
    if ranked and len(ranked) > FEW_REGIONS and len(domain.axes) <= 3:
        ranked = inexact_rankings(ranked)
    for row in tracked(rows, "Placing items", len(rows)):
        own = ranked or ItemPartition(domain.varying(), domain.items[row])
        yield own, own.item_positions(row)


def central_weights(
    source: Source, *, exact: bool = False, within: Within = None, slice: Slice | None = None
) -> dict[Name, tuple[Fraction | float, ...]]:
    """The mean of the weights that put each item first.

    Args:
        source: A decomposition, a `Profile`, or a table in which smaller is better.
        exact: Give fractions instead of floats.
        within, slice: With a profile, the weights to study, as for `decompose`.

    Returns:
        The weights of all criteria, for each item that is first in some region.

    Raises:
        UnsupportedError: If fractions are asked of a nonlinear result or an estimate.
        TooLargeError: If the work would pass the limit.

    References:
        Lahdelma and Salminen, SMAA-2, Operations Research 49 (2001).

    Examples:
        >>> import arrangement as ar
        >>> print(*ar.central_weights([[1, 1, 2], [2, 3, 3], [5, 5, 1]], exact=True)[2])
        1/15 1/15 13/15
    """
    domain = domain_of(source, within, slice)
    leading = inexact_rankings(origin_of(source), exact) or TopPartition(domain.varying(), 1)
    group_of = domain.table.group_of
    centers = {group_of[row]: center for row, center in leading.leader_centroids().items()}
    return {
        item: centers[group] if exact else tuple(map(float, centers[group]))
        for item, group in zip(domain.items, group_of)
        if group in centers
    }
