"""Kendall distances: the number of pairs that two rankings put in opposite orders."""

from __future__ import annotations

import numpy as np

from arrangement.geometry import Chambers, Chords, PlanarCells
from arrangement.regions import FullArrangement, Rankings
from arrangement.support.exact import Array
from arrangement.support.indexing import farthest_rows, spans
from arrangement.support.progress import progress, tracked

MAX_COMPARISONS, MAX_SIDES = 2 * 10**11, 10**8
"""All of an estimate's rankings are compared only if their number squared times the pairs of items
is within the first limit, and their number times the pairs within the second."""


def total_shifts(first: Array, second: Array) -> Array:
    """Return how many positions the items move in all, from each row of `first` to `second`."""
    shifts = np.maximum(first, second)
    shifts -= np.minimum(first, second)
    wide_enough = np.int32 if shifts.shape[1] < 2**15 else np.int64
    return np.einsum("ri->r", shifts, dtype=np.promote_types(shifts.dtype, wide_enough))


def distances(first: Array, second: Array) -> Array:
    """Return the distance between each row of positions in `first` and that of `second`."""
    # Shifts that total 2 are one swap, the usual case. Otherwise a swapped pair has a moved item.
    doubled = np.where(total_shifts(first, second) == 2, 2, 0)
    others = np.flatnonzero(doubled == 0)
    first, second = first[others], second[others]
    rows, items = np.nonzero(first != second)
    for block in spans(len(rows), (1 << 20) // first.shape[1]):
        row, item = rows[block], items[block]
        flipped = (first[row] < first[row, item, None]) != (second[row] < second[row, item, None])
        unmoved = flipped & (first[row] == second[row])
        np.add.at(doubled, others[row], flipped.sum(axis=1) + unmoved.sum(axis=1))
    return doubled // 2


def discordant_pairs(first: Array, second: Array) -> list[tuple[int, int]]:
    """Return the pairs of items, each in input order, that two rankings order differently."""
    flipped = (first[:, None] < first) != (second[:, None] < second)
    return [(a, b) for a, b in np.argwhere(np.triu(flipped)).tolist()]


def greatest_distance(d: Rankings) -> int:
    """Return the greatest distance between two regions' rankings; for an estimate, a lower bound.

    Extending a segment to the domain's boundary only crosses more tie lines, so the two farthest
    rankings are on the boundary.
    """
    if not (whole := d.arrangement):
        return _greatest_seen(d)
    if d.faces is not None and len(d) < len(whole):
        return _greatest_among(whole, d.faces)
    cells = whole.cells
    if isinstance(cells, PlanarCells):
        return _greatest_on_ring(cells.mesh.chords, whole.plane_swap_counts)
    if isinstance(cells, Chambers):
        return _greatest_among(whole, cells.on_boundary())
    return int(whole.plane_swap_counts.sum())


def _greatest_on_ring(chords: Chords, swaps: Array) -> int:
    """Walk round the boundary of a planar map, updating the distance to each boundary edge."""
    low, high = chords.low.astype(np.intp), chords.high.astype(np.intp)
    count = len(chords.ports)
    steps = np.bincount(low, swaps, count) - np.bincount(high, swaps, count)
    distance = np.cumsum(steps).astype(np.int32)
    ports, changes = np.append(low, high), np.append(swaps, -swaps).tolist()
    order = np.argsort(ports, kind="stable").tolist()
    greatest = everywhere = 0  # `everywhere` is added to every entry of `distance`
    for k, event in enumerate(tracked(order, "Measuring distances", len(order))):
        chord = event % len(low)
        everywhere += changes[event]
        distance[low[chord] : high[chord]] -= 2 * changes[event]
        if k + 1 == len(order) or ports[order[k + 1]] != ports[event]:
            greatest = max(greatest, everywhere + int(distance[ports[event] :].max()))
    return greatest


def _greatest_among(d: FullArrangement, regions: Array) -> int:
    """Return the greatest distance among these regions, by branch and bound.

    Regions that are close in the list lie on the same side of most planes, so the list is halved
    into a tree of runs. Two runs can differ only on the planes on which their regions do not all
    agree, and that bound rules out most pairs of runs.
    """
    sides, swaps = _packed_sides(d, regions)
    levels = [(sides, sides)]  # the planes positive in all of a run, and in any of it
    while len(levels[-1][0]) > 1:
        starts = np.arange(0, len(levels[-1][0]), 2)
        in_all, in_any = levels[-1]
        levels.append(
            (np.bitwise_and.reduceat(in_all, starts), np.bitwise_or.reduceat(in_any, starts))
        )
    greatest = 0
    pending = [(len(levels) - 1, np.zeros((2, 1), np.intp))]
    with progress("Measuring distances", None) as advance:
        while pending:
            level, (a, b) = pending.pop()
            in_all, in_any = levels[level]
            bounds = np.bitwise_count((in_any[a] | in_any[b]) ^ (in_all[a] & in_all[b])) @ swaps
            kept = np.flatnonzero(bounds > greatest)
            kept = kept[np.argsort(bounds[kept])]  # the likeliest are taken up first
            a, b = a[kept], b[kept]
            firsts = np.bitwise_count(sides[a << level] ^ sides[b << level]) @ swaps
            greatest = max(greatest, int(firsts.max(initial=0)))
            if level:
                a = np.add.outer(2 * a, [0, 0, 1, 1]).ravel()
                b = np.add.outer(2 * b, [0, 1, 0, 1]).ravel()
                halves = np.stack([a, b])[:, (a <= b) & (b < len(levels[level - 1][0]))]
                pending += [
                    (level - 1, halves[:, block]) for block in spans(halves.shape[1], 1 << 13)
                ]
            advance(1)
    return greatest


def _packed_sides(d: FullArrangement, regions: Array) -> tuple[Array, Array]:
    """Return each region's side of each plane as bits in 64-bit words, and each word's weight.

    The weight is the number of pairs that swap across a plane, which all planes of a word share.
    """
    first, second = d.table.representatives[d.pairs[:, d.pair_starts[:-1]]]
    words: list[Array] = []
    swaps: list[int] = []
    for count in np.unique(d.plane_swap_counts).tolist():
        planes = np.flatnonzero(d.plane_swap_counts == count)
        words += [planes[block] for block in spans(len(planes), 64)]
        swaps += [count] * (len(words) - len(swaps))
    sides = np.zeros((len(regions), len(words), 8), np.uint8)
    for block in spans(len(regions), 1 << 14):
        positions = d.bulk_positions(regions[block]).T.copy()
        for word, planes in enumerate(words):
            bits = np.packbits(positions[first[planes]] < positions[second[planes]], axis=0).T
            sides[block, word, : bits.shape[1]] = bits
    return sides.view(np.uint64)[..., 0], np.array(swaps, np.int64)


def _greatest_seen(d: Rankings) -> int:
    """Compare all rankings if they are few enough, and otherwise search for a distant pair."""
    pairs = len(d.items) * (len(d.items) - 1) // 2
    if len(d) ** 2 * pairs <= MAX_COMPARISONS and len(d) * pairs <= MAX_SIDES and pairs < 2**24:
        positions = d.bulk_positions(np.arange(len(d)))
        first, second = np.triu_indices(len(d.items), 1)
        return farthest_rows(positions[:, first] < positions[:, second])[2]
    here, greatest = d.bulk_positions(np.zeros(1, np.intp)), 0
    for _ in range(3):  # hop to the ranking whose items moved furthest
        blocks = d.position_blocks("Measuring distances")
        moved = np.concatenate([np.abs(positions - here).sum(axis=1) for _, positions in blocks])
        there = d.bulk_positions(np.array([moved.argmax()]))
        here, greatest = there, max(greatest, int(distances(here, there)[0]))
    return greatest
