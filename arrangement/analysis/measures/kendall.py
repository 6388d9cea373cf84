"""Kendall distances: the number of pairs that two rankings put in opposite orders."""

from __future__ import annotations

import numpy as np

from arrangement.geometry import Chambers, Chords, Polygons
from arrangement.regions import (
    Faces,
    FullArrangement,
    Rankings,
)
from arrangement.support.exact import Array
from arrangement.support.indexing import spans
from arrangement.support.progress import tracked

MAX_COMPARISONS, MAX_SIDES = 2 * 10**11, 10**8
"""For an estimate: the rankings squared, and the rankings, times the pairs of items."""


def distances(first: Array, second: Array) -> Array:
    """The distance between each row of positions in `first` and the same row of `second`."""
    shift = first.astype(np.int32) - second
    # Shifts that total 2 are one swap, the usual case. Otherwise a swapped pair has a moved item.
    doubled = np.where(np.abs(shift).sum(axis=1) == 2, 2, 0)
    rows, items = np.nonzero((shift != 0) & (doubled == 0)[:, None])
    for block in spans(len(rows), (1 << 20) // first.shape[1]):
        row, item = rows[block], items[block]
        flipped = (first[row] < first[row, item, None]) != (second[row] < second[row, item, None])
        np.add.at(doubled, row, flipped.sum(axis=1) + (flipped & (shift[row] == 0)).sum(axis=1))
    return doubled // 2


def discordant_pairs(first: Array, second: Array) -> list[tuple[int, int]]:
    """The pairs of items, each in input order, that two rows of positions order differently."""
    flipped = (first[:, None] < first) != (second[:, None] < second)
    return [(a, b) for a, b in np.argwhere(np.triu(flipped)).tolist()]


def greatest_distance(d: Rankings) -> int:
    """The greatest distance between two regions' rankings; for an estimate, a lower bound.

    Drawing a segment out to the boundary crosses no line twice, so the boundary has the extremes.
    """
    faces = d.offering(Faces)
    if not faces:
        return _greatest_seen(d)
    whole, cells = faces.arrangement, faces.arrangement.cells
    if faces.faces is not None and len(d) < len(whole):
        return _greatest_among(whole, faces.faces)
    if isinstance(cells, Polygons):
        return _greatest_on_ring(cells.mesh.chords, whole.plane_swap_counts)
    if isinstance(cells, Chambers):
        return _greatest_among(whole, cells.on_boundary())
    return int(whole.plane_swap_counts.sum())


def _greatest_on_ring(chords: Chords, swaps: Array) -> int:
    """Go round the boundary, keeping the distance from here to each of its edges."""
    low, high, count = chords.low.astype(np.intp), chords.high.astype(np.intp), len(chords.ports)
    steps = np.bincount(low, swaps, count) - np.bincount(high, swaps, count)
    distance, greatest = np.cumsum(steps).astype(np.int32), 0
    ports, changes = np.append(low, high), np.append(swaps, -swaps).tolist()
    order, everywhere = np.argsort(ports, kind="stable").tolist(), 0
    for k, event in enumerate(tracked(order, "Measuring distances", len(order))):
        chord = event % len(low)
        everywhere += changes[event]
        distance[low[chord] : high[chord]] -= 2 * changes[event]
        if k + 1 == len(order) or ports[order[k + 1]] != ports[event]:
            greatest = max(greatest, everywhere + int(distance[ports[event] :].max()))
    return greatest


def _greatest_among(d: FullArrangement, regions: Array) -> int:
    first, second = d.table.representatives[d.pairs[:, d.pair_starts[:-1]]]
    positions = d.bulk_positions(regions)
    return _greatest_disagreement(positions[:, first] < positions[:, second], d.plane_swap_counts)


def _greatest_disagreement(sides: Array, swaps: Array) -> int:
    """The most `swaps` in the columns in which any two rows of `sides` differ."""
    whole = int(swaps.sum())
    exact_type = np.float32 if whole < 2**24 else np.float64
    signs = np.where(sides, exact_type(1), exact_type(-1))
    weighted, blocks = signs * swaps.astype(exact_type), spans(len(signs), 512)
    agreement = min(
        int((weighted[block] @ signs[block.start :].T).min())
        for block in tracked(blocks, "Measuring distances", len(blocks))
    )
    return (whole - agreement) // 2


def _greatest_seen(d: Rankings) -> int:
    """Compare all rankings if they are few enough, and otherwise search for a distant pair."""
    pairs = len(d.items) * (len(d.items) - 1) // 2
    if len(d) ** 2 * pairs <= MAX_COMPARISONS and len(d) * pairs <= MAX_SIDES:
        positions = d.bulk_positions(np.arange(len(d)))
        first, second = np.triu_indices(len(d.items), 1)
        sides = positions[:, first] < positions[:, second]
        return _greatest_disagreement(sides, np.ones(pairs, np.intp))
    here, greatest = d.bulk_positions(np.zeros(1, np.intp)), 0
    for _ in range(3):  # hop to the ranking whose items moved furthest
        blocks = d.position_blocks("Measuring distances")
        moved = np.concatenate([np.abs(positions - here).sum(axis=1) for _, positions in blocks])
        there = d.bulk_positions(np.array([moved.argmax()]))
        here, greatest = there, max(greatest, int(distances(here, there)[0]))
    return greatest
