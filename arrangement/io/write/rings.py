"""Outlines in floats that are simple and counterclockwise, however thin the region."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from typing import TypeVar

from arrangement.support import exact

STEPS = 2**50
"""The grid's steps from weight 0 to weight 1. Floats hold its points exactly."""

T = TypeVar("T")
GridPoint = tuple[int, int]


def valid_ring(outline: list[list[float]]) -> list[list[float]]:
    """A closed ring of (x, y) for an outline whose points are three weights.

    Rounding can flatten a sliver or turn it over, and the chords of two close curves can cross.
    An outline that may have suffered so is redrawn on the grid, at least one step wide.
    """
    ring = [point[:2] for point in outline]
    if not _circles_its_mean(ring):
        on_grid = [[round(weight * STEPS) for weight in point] for point in outline]
        # Each sweep covers the outline, and one that meets no hollow adds nothing to it.
        tightest = min((_swept(on_grid, axis) for axis in range(3)), key=_double_area)
        ring = [[x / STEPS, y / STEPS] for x, y in tightest]
    return ring + ring[:1]


def _circles_its_mean(ring: list[list[float]]) -> bool:
    """Whether the ring goes once round its mean, which is over a step left of each side."""
    parts, unit = exact.common_denominator([x.as_integer_ratio() for point in ring for x in point])
    xs, ys, count = parts[::2], parts[1::2], len(ring)
    sum_x, sum_y = sum(xs), sum(ys)
    spokes = [(count * x - sum_x, count * y - sum_y) for x, y in zip(xs, ys)]
    turns = 0
    for (ax, ay), (bx, by) in _sides(spokes):
        if (ax * by - ay * bx) * STEPS <= (abs(bx - ax) + abs(by - ay)) * count * unit:
            return False
        turns += ay < 0 <= by
    return turns == 1


def _swept(outline: list[list[int]], axis: int) -> list[GridPoint]:
    """The ring round the outline's cross-sections, taken at each level of one weight.

    The levels rise and each cross-section has a width, so the ring's two chains never meet.
    """
    points = [(weights[axis], weights[(axis + 1) % 3]) for weights in outline]
    if len({level for level, _ in points}) == 1:
        points += [(level + 1, place) for level, place in points]
    sections: dict[int, list[int]] = {level: [] for level, _ in sorted(points)}
    levels = list(sections)
    for start, end in _sides(points):
        sections[start[0]].append(start[1])
        (low, left), (high, right) = sorted([start, end])
        for level in levels[bisect_right(levels, low) : bisect_left(levels, high)]:
            sections[level].append(left + (right - left) * (level - low) // (high - low))
    near = [(level, min(places)) for level, places in sections.items()]
    far = [(level, max(*places, min(places) + 1)) for level, places in sections.items()]
    # Taking the weights in cyclic order keeps the ring's direction.
    ring = [(level, place, STEPS - level - place) for level, place in near + far[::-1]]
    return [(weights[-axis], weights[1 - axis]) for weights in ring]


def _double_area(ring: list[GridPoint]) -> int:
    return sum(ax * by - ay * bx for (ax, ay), (bx, by) in _sides(ring))


def _sides(ring: Sequence[T]) -> Iterator[tuple[T, T]]:
    return zip(ring, [*ring[1:], ring[0]])
