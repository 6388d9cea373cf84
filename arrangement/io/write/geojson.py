"""Regions as GeoJSON polygons, which are valid however thin the region."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from typing import TypeVar

from arrangement.errors import UnsupportedError
from arrangement.io.write.json_documents import FORMAT, Document, lettered_regions, regions_header
from arrangement.regions import (
    Decomposition,
    original_ids,
    region_facts,
    require_decomposition,
    ungrouped,
)
from arrangement.remedies import Message, Option
from arrangement.support import exact

STEPS = 2**50
"""The steps from weight 0 to 1 of the grid on which slivers are redrawn. Floats hold it exactly."""

T = TypeVar("T")
GridPoint = tuple[int, int]


def feature_collection(result: object, limit: int | None) -> Document:
    """Return the regions as polygons whose (x, y) are the first two varying weights."""
    d = require_decomposition(result)
    if len(d.weight_set.axes) != 3:
        cause = "GeoJSON needs three varying criteria. Write JSON, or vary three with "
        raise UnsupportedError(Message(cause, Option("slice"), "."))
    header = {"type": "FeatureCollection", "format": FORMAT, **regions_header(d)}
    return header | {"features": _features(d, limit)}


def _features(d: Decomposition, limit: int | None) -> Iterator[Document]:
    source = ungrouped(d)
    for region, letter in lettered_regions(d, limit):
        parts = [_polygon(source, part) for part in original_ids(region)]
        # A group's members share edges, which the parts of a MultiPolygon may not.
        collection = {"type": "GeometryCollection", "geometries": parts}
        geometry = parts[0] if source is d else collection
        share = region.share
        properties = {**region_facts(region), "share": share, "share_float": float(share)}
        properties["letter"] = letter
        yield {"type": "Feature", "id": region.id, "geometry": geometry, "properties": properties}


def _polygon(d: Decomposition, region: int) -> Document:
    points, _ = d.polygons([region])
    return {"type": "Polygon", "coordinates": [valid_ring(points.tolist())]}


def valid_ring(outline: list[list[float]]) -> list[list[float]]:
    """Return a simple, closed, counterclockwise ring of (x, y) for an outline of three weights.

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
    """Return whether the ring winds once round its mean, over a grid step inside every side.

    Such a ring is star-shaped, and so simple.
    """
    parts, unit = exact.common_denominator([x.as_integer_ratio() for point in ring for x in point])
    xs, ys = parts[::2], parts[1::2]
    count = len(ring)
    sum_x, sum_y = sum(xs), sum(ys)
    spokes = [(count * x - sum_x, count * y - sum_y) for x, y in zip(xs, ys)]
    turns = 0
    for (ax, ay), (bx, by) in _edges(spokes):
        if (ax * by - ay * bx) * STEPS <= (abs(bx - ax) + abs(by - ay)) * count * unit:
            return False
        turns += ay < 0 <= by
    return turns == 1


def _swept(outline: list[list[int]], axis: int) -> list[GridPoint]:
    """Return a ring round the outline's cross-sections at the levels of one weight, `axis`.

    The levels rise and each cross-section has a width, so the ring's two chains never meet.
    """
    points = [(weights[axis], weights[(axis + 1) % 3]) for weights in outline]
    if len({level for level, _ in points}) == 1:
        points += [(level + 1, offset) for level, offset in points]
    sections: dict[int, list[int]] = {level: [] for level, _ in sorted(points)}
    levels = list(sections)
    for start, end in _edges(points):
        sections[start[0]].append(start[1])
        (low, left), (high, right) = sorted([start, end])
        for level in levels[bisect_right(levels, low) : bisect_left(levels, high)]:
            sections[level].append(left + (right - left) * (level - low) // (high - low))
    near = [(level, min(offsets)) for level, offsets in sections.items()]
    far = [(level, max(*offsets, min(offsets) + 1)) for level, offsets in sections.items()]
    # Taking the weights in cyclic order keeps the ring's direction.
    ring = [(level, offset, STEPS - level - offset) for level, offset in near + far[::-1]]
    return [(weights[-axis], weights[1 - axis]) for weights in ring]


def _double_area(ring: list[GridPoint]) -> int:
    return sum(ax * by - ay * bx for (ax, ay), (bx, by) in _edges(ring))


def _edges(ring: Sequence[T]) -> Iterator[tuple[T, T]]:
    return zip(ring, [*ring[1:], ring[0]])
