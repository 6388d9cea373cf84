"""What the displays, the writers and the figures ask of a decomposition.

These functions take the public results and return plain data, so that their callers need know
nothing of partitions. Items are rows, and regions are ids.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any, NamedTuple, cast

import numpy as np

from arrangement.errors import TooLargeError
from arrangement.geometry import CellList
from arrangement.profile import Name
from arrangement.regions.cells import ConvexCells, TieLines
from arrangement.regions.decomposition import Decomposition, Region
from arrangement.regions.partition import Adjacency, Rankings, Top, largest_regions, letters_of
from arrangement.support.exact import Array
from arrangement.support.facade import internal_of
from arrangement.weights import local_floats

if TYPE_CHECKING:
    from arrangement.regions.kinds.estimated import Estimate
    from arrangement.regions.kinds.grouped import GroupedDecomposition

MOST_POSITIONS = 20_000_000
"""Past this many regions times items, a top-1 decomposition finds the leaders faster."""

MOST_LEADERS = 2_000


class Traits(NamedTuple):
    """What a decomposition is of, and which questions it can answer.

    Attributes:
        title: Such as "Top-k decomposition".
        noun: "region" or "group".
        label_heading: A heading for a column of the regions' labels.
        details: The JSON fields that only this kind has.
        top: For a top-k decomposition, its k and whether it is ordered.
        item: The one item whose position it follows, if it follows only one.
        line_count: The number of tie lines, if its regions are the cells of all of them.
        curved_criterion: The criterion whose nonlinear utility bends its regions, unless they
            were sampled. Groups keep it, as they do `has_utilities`.
        has_utilities: Whether any weight counts through a nonlinear utility.
        is_grouped: Whether its regions are groups of other regions.
        has_rankings, has_leaders: Whether each region has one full ranking; one leader.
        has_adjacency, has_outlines: Whether its regions know their neighbours; their corners.
        has_convex_cells: Whether its regions are exact convex polytopes.
    """

    title: str
    noun: str
    label_heading: str
    details: dict[str, Any]
    top: Top | None
    item: Name | None
    line_count: int | None
    curved_criterion: Name | None
    has_utilities: bool
    is_grouped: bool
    has_rankings: bool
    has_leaders: bool
    has_adjacency: bool
    has_outlines: bool
    has_convex_cells: bool


def traits_of(d: Decomposition) -> Traits:
    """Describe a decomposition as plain data. It is cheap at any size."""
    partition = internal_of(d)
    lines = partition.offering(TieLines) if partition.offering(Rankings) else None
    return Traits(
        title=partition.title,
        noun=partition.noun,
        label_heading=partition.label_heading,
        details=partition.details(),
        top=partition.top,
        item=None if partition.item_row is None else d.items[partition.item_row],
        line_count=lines.line_count if lines else None,
        curved_criterion=getattr(ungrouped(d), "criterion", None),
        has_utilities=partition.has_utilities,
        is_grouped=partition.origin is not partition,
        has_rankings=bool(partition.offering(Rankings)),
        has_leaders=partition.has_leaders,
        has_adjacency=bool(partition.offering(Adjacency)),
        has_outlines=partition.has_outlines,
        has_convex_cells=bool(partition.offering(ConvexCells)),
    )


def ungrouped(d: Decomposition) -> Decomposition:
    """Return the decomposition as it was before any grouping."""
    while internal_of(d) is not internal_of(d).origin:
        d = cast("GroupedDecomposition", d).source
    return d


def samples_of(d: Decomposition) -> Estimate | None:
    """Return the estimate that holds the points behind these regions or groups, if any does."""
    return cast("Estimate", ungrouped(d)) if d.is_estimate else None


def original_ids(region: Region) -> list[int]:
    """Return the ids in `ungrouped(d)` of the regions that make up a group, or a region's own."""
    return internal_of(region.decomposition).originals(region.id)


def region_facts(region: Region) -> dict[str, Any]:
    """Return a region's fields for a file, such as its "order", but no geometry."""
    return internal_of(region.decomposition).facts(region.id)


def ranked_label(region: Region) -> tuple[tuple[Name, ...], list[int]] | None:
    """Return a region's ranking or ordered top, best first, with the position of each entry.

    Identical items share a position. Returns None if the region's label is no ordered list.
    """
    partition = internal_of(region.decomposition)
    if (rows := partition.ranked_rows(region.id)) is None:
        return None
    starts_group = np.diff(partition.domain.table.group_of[rows], prepend=-1) != 0
    positions = np.maximum.accumulate(starts_group * np.arange(1, len(rows) + 1))
    return partition.domain.names(rows), positions.tolist()


def largest_ids(d: Decomposition, count: int) -> Array:
    """Return the ids of up to `count` regions, in the order of `d.largest`."""
    return np.array(largest_regions(internal_of(d), count), np.intp)


def region_letters(d: Decomposition, ids: Sequence[int]) -> list[str]:
    """Return `Region.letter` for many regions at once."""
    return letters_of(internal_of(d), ids)


def leaders_of(d: Decomposition) -> Array:
    """Return the row of each region's leader. Of identical items, it is the first as input."""
    return internal_of(d).leaders(np.arange(len(d)))


def first_and_second(d: Decomposition, skipped: int = 0) -> Array:
    """Return, in shape (2, regions), each region's leader and the best item that is behind it.

    The items in the first `skipped` positions do not count.
    """
    found = []
    for _, positions in internal_of(d).require(Rankings).position_blocks("Finding the leaders"):
        rests = (np.where(positions > skipped + k, positions, len(d.items) + 1) for k in (0, 1))
        found.append([rest.argmin(axis=1) for rest in rests])
    return np.concatenate(found, axis=1)


def leader_shares(d: Decomposition, only_if_quick: bool = False) -> Array | None:
    """Return each item's share of first place. Of identical items, the first as input has it all.

    Returns None if the regions have no leaders, or with `only_if_quick` if it would take seconds.
    """
    partition = internal_of(d)
    leading = partition if partition.has_leaders else None
    if partition.offering(Rankings) and len(d) * len(d.items) > MOST_POSITIONS:
        from arrangement.regions.kinds.top import TopPartition

        leading = None if only_if_quick else leading
        if partition.offering(TieLines):
            with suppress(TooLargeError):
                leading = TopPartition(partition.domain, 1, max_regions=MOST_LEADERS)
    if leading is None:
        return None
    return np.bincount(leading.leaders(np.arange(len(leading))), leading.shares, len(d.items))


def edge_segments(d: Decomposition) -> Array:
    """Return the two ends of each of `d.edges` as local floats, in shape (edges, 2, axes)."""
    linked = internal_of(d).require(Adjacency)
    segments = map(linked.segment, range(len(linked.edges)))
    return np.array([local_floats(d.weight_set, [ends[0], ends[-1]]) for ends in segments])


def cross_section(d: Decomposition, level: float) -> tuple[Array, Array, Array]:
    """Cut the regions of four varying criteria where the last local weight is `level`.

    Returns `points` and `starts` as `d.polygons` does, and the region of each polygon.
    """
    solids = cast(CellList, internal_of(d).require(ConvexCells).cells)
    return solids.section(level)
