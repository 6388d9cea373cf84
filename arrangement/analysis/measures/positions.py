"""Each item's share of each position, its range of positions and its central weights (SMAA)."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import Literal, overload

import numpy as np

from arrangement.analysis.measures.extremes import ExtremeSearch
from arrangement.analysis.sources import (
    Source,
    domain_of,
    inexact_rankings,
    origin_of,
    require_matrix_size,
)
from arrangement.errors import TooLargeError
from arrangement.geometry import DEFAULT_SECONDS
from arrangement.profile import Name
from arrangement.regions import (
    Faces,
    ItemPartition,
    Partition,
    Rankings,
    SomePositions,
    TopPartition,
    item_seconds,
    shares_by_position,
)
from arrangement.remedies import Call, Message
from arrangement.support.exact import Array, Point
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
    return shares_of_positions(domain_of(source, within, slice), origin_of(source), exact)


def shares_of_positions(domain: Domain, origin: Partition | None, exact: bool) -> Array:
    inexact_rankings(origin, exact)
    if origin and (some := origin.offering(SomePositions)):
        return frozen(some.position_shares(exact))
    table = domain.table
    rows = [
        shares_by_position(d, positions, int(copies), exact)
        for (d, positions), copies in zip(_position_maps(origin, domain), table.group_sizes)
    ]
    return frozen(np.array(rows)[table.group_of])


RangeWeights = dict[Name, tuple[Point, Point]]


@overload
def position_ranges(
    source: Source,
    *,
    within: Within = None,
    slice: Slice | None = None,
    return_weights: Literal[False] = False,
) -> Array: ...
@overload
def position_ranges(
    source: Source,
    *,
    within: Within = None,
    slice: Slice | None = None,
    return_weights: Literal[True],
) -> tuple[Array, dict[Name, tuple[Point, Point]]]: ...
def position_ranges(
    source: Source,
    *,
    within: Within = None,
    slice: Slice | None = None,
    return_weights: bool = False,
) -> Array | tuple[Array, dict[Name, tuple[Point, Point]]]:
    """Each item's best and worst position in any region.

    For a profile it needs no arrangement, and takes any number of criteria. Both ends are proved in
    exact arithmetic. An estimate gives the positions that it saw, which may fall short of them.

    Args:
        source: A decomposition, a `Profile`, or a table in which smaller is better.
        within, slice: With a profile, the weights to study, as for `decompose`.
        return_weights: Also give, by item, weights that put it at its best and at its worst.

    Returns:
        Shape (items, 2), and then the weights if they are asked for. Identical items may each take
        any of the places that they fill, as in `position_shares`. A one-item decomposition gives
        that item's row alone.

    Raises:
        TooLargeError: If the work would pass the limit.

    Examples:
        >>> import arrangement as ar
        >>> table = ar.Profile.from_ranks([[1, 1, 2, 3], [2, 3, 3, 1], [5, 5, 1, 4]])
        >>> ranges, weights = ar.position_ranges(table, return_weights=True)
        >>> ranges.tolist(), table.positions(weights[2][0])[2]
        ([[1, 3], [1, 3], [1, 3]], 1)
    """
    domain, origin = domain_of(source, within, slice), origin_of(source)
    ranges, weights = ranges_with_weights(domain, origin, return_weights)
    return (ranges, weights) if return_weights else ranges


def ranges_with_weights(
    domain: Domain, origin: Partition | None, with_weights: bool
) -> tuple[Array, RangeWeights]:
    table, rows = domain.table, np.arange(len(domain.items))
    some = origin.offering(SomePositions) if origin else None
    groups, ends = table.group_of, []
    if some and (followed := some.followed_item()) is not None:
        rows, groups = np.array([followed]), np.zeros(1, np.intp)
        ends = [_ends_in(some, some.item_positions(followed), with_weights)]
    elif len(domain.axes) > 3 and not (origin and origin.offering(Rankings)):
        ends = [
            [(place, domain.lift(w)) for place, w in both] for both in ExtremeSearch(domain).run()
        ]
    else:
        ends = [_ends_in(d, places, with_weights) for d, places in _position_maps(origin, domain)]
    ranges = np.array([[place for place, _ in both] for both in ends], np.intp)[groups]
    ranges[:, 1] += table.group_sizes[table.group_of[rows]] - 1
    weights = ((ends[group][0][1], ends[group][1][1]) for group in groups.tolist())
    return frozen(ranges), dict(zip(domain.names(rows), weights))


def _ends_in(d: Partition, positions: Array, with_weights: bool) -> list[tuple[int, Point]]:
    """The least and the greatest position, each with weights in the largest region that has it."""
    ends = []
    for position in (positions.min(), positions.max()):
        region = (
            int(np.where(positions == position, d.shares, -1).argmax()) if with_weights else None
        )
        ends.append((int(position), () if region is None else d.weights(region)))
    return ends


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
    if not ranked and len(domain.axes) > 3 and item_seconds(domain) > DEFAULT_SECONDS:
        raise TooLargeError(
            Message(
                f"The exact position shares of {len(domain.items):,} items by {len(domain.axes)} "
                "criteria are past the limit of work. Use ",
                Call("estimate"),
                ", or ",
                Call("decompose_item"),
                " for one item.",
            )
        )
    for row in tracked(rows, "Placing items", len(rows)):
        own = ranked or ItemPartition(domain.varying(), domain.items[row], jobs=len(rows))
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
    return leaders_weights(domain_of(source, within, slice), origin_of(source), exact)


def leaders_weights(
    domain: Domain, origin: Partition | None, exact: bool, most_leaders: int | None = None
) -> dict[Name, tuple[Fraction | float, ...]]:
    leading = inexact_rankings(origin, exact) or TopPartition(
        domain.varying(), 1, max_regions=most_leaders
    )
    group_of = domain.table.group_of
    centers = {group_of[row]: center for row, center in leading.leader_centroids(exact).items()}
    return {
        item: centers[group] if exact else tuple(map(float, centers[group]))
        for item, group in zip(domain.items, group_of)
        if group in centers
    }
