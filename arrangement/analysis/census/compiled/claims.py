"""The six claims of `verify`, on a batch. Rankings come from the scores, never from the labels.

The cover is proved so. Every region is a convex polygon, counterclockwise, within the triangle.
Every border lies on a side of the triangle, or is run backwards by just one other region. So the
number of regions over a point is the same all over the triangle, and it is the sum of the shares.
That sum is therefore a whole number, and floats can tell whether it is 1.
"""

from __future__ import annotations

import math

import numpy as np

from arrangement.analysis.census.compiled.layout import SIDES, Batch
from arrangement.analysis.census.findings import Findings, no_findings
from arrangement.geometry import SHARE_ERROR, bit_count, entry
from arrangement.support.exact import Array

ONE_SWAP, LINE_BOUND, EDGE_SWAPS, POINT_NEIGHBORS, CONVEX, COVER = range(6)
"""The columns of `Findings.fails`."""

NOBODY = -1


def check_claims(profiles: Array, batch: Batch) -> Findings:
    """As in `verify`, a profile whose cover is broken has no other claim checked."""
    items, vertices = profiles.shape[2], batch.vertex_count.max()
    found = no_findings(len(profiles), items)
    found.regions[:] = batch.region_count
    owners = np.full((vertices, vertices), NOBODY, np.int16)
    rankings = np.empty(batch.sizes.shape[1], np.int64)
    at_vertex, scores = np.empty((vertices, 2), np.int64), np.empty(items, np.int64)
    line_bound = math.comb(items, 2) / 2
    _check_all(profiles, batch, found, line_bound, owners, rankings, at_vertex, scores)
    return found


@entry
def _check_all(
    profiles: Array,
    batch: Batch,
    found: Findings,
    line_bound: float,
    owners: Array,
    rankings: Array,
    at_vertex: Array,
    scores: Array,
) -> None:
    """`owners[u, v]` is the region that has a border from u to v."""
    for row in range(len(profiles)):
        lines, vertices = batch.lines[row], batch.vertices[row, : batch.vertex_count[row]]
        corners, borders = batch.corners[row], batch.borders[row]
        sizes, fails = batch.sizes[row, : batch.region_count[row]], found.fails[row]
        fails[COVER] = not (
            _are_polygons(lines, vertices, corners, borders, sizes)
            and _fit_together(vertices, corners, borders, sizes, owners)
            and abs(_total_share(vertices, corners, sizes) - 1) <= SHARE_ERROR
        )
        if not fails[COVER]:
            _rank(profiles[row], vertices, corners, sizes, rankings, at_vertex, scores, fails)
            used = _check_edges(
                batch.labels[row],
                corners,
                borders,
                sizes,
                owners,
                rankings,
                found.swaps[row],
                fails,
            )
            fails[LINE_BOUND] = used > line_bound
            _check_near_rankings(corners, sizes, owners, rankings, fails)
        for u in range(len(vertices)):
            for v in range(len(vertices)):
                owners[u, v] = NOBODY


@entry
def _next(k: int, size: int) -> int:
    return k + 1 if k + 1 < size else 0


@entry
def _dot(a: Array, b: Array) -> int:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@entry
def _total(vertex: Array) -> int:
    return vertex[0] + vertex[1] + vertex[2]


@entry
def _turn(a: Array, b: Array, c: Array) -> int:
    """Positive if c lies to the left of the way from a to b."""
    return (
        c[0] * (a[1] * b[2] - a[2] * b[1])
        + c[1] * (a[2] * b[0] - a[0] * b[2])
        + c[2] * (a[0] * b[1] - a[1] * b[0])
    )


@entry
def _are_polygons(
    lines: Array, vertices: Array, corners: Array, borders: Array, sizes: Array
) -> bool:
    """Within the triangle, with each border on its line and all other corners to its left."""
    for v in range(len(vertices)):
        if min(vertices[v, 0], vertices[v, 1], vertices[v, 2]) < 0:
            return False
    for region in range(len(sizes)):
        size = sizes[region]
        if not 3 <= size <= corners.shape[1]:
            return False
        for k in range(size):
            if not (
                0 <= corners[region, k] < len(vertices) and 0 <= borders[region, k] < len(lines)
            ):
                return False
        for k in range(size):
            other = _next(k, size)
            start, end = vertices[corners[region, k]], vertices[corners[region, other]]
            line = lines[borders[region, k]]
            if _dot(line, start) != 0 or _dot(line, end) != 0 or _dot(line, line) == 0:
                return False
            for _ in range(size - 2):
                other = _next(other, size)
                if _turn(start, end, vertices[corners[region, other]]) <= 0:
                    return False
    return True


@entry
def _fit_together(
    vertices: Array, corners: Array, borders: Array, sizes: Array, owners: Array
) -> bool:
    """Fill in `owners`. Each border must have one twin or be on a side, and V - E + F be 1."""
    for region in range(len(sizes)):
        for k in range(sizes[region]):
            u, v = corners[region, k], corners[region, _next(k, sizes[region])]
            if owners[u, v] != NOBODY:
                return False
            owners[u, v] = region
    half_edges = 0
    for region in range(len(sizes)):
        for k in range(sizes[region]):
            u, v = corners[region, k], corners[region, _next(k, sizes[region])]
            line = borders[region, k]
            is_side = line < SIDES and vertices[u, line] == 0 and vertices[v, line] == 0
            if is_side != (owners[v, u] == NOBODY):
                return False
            half_edges += 2 if is_side else 1
    return len(vertices) - half_edges // 2 + len(sizes) == 1


@entry
def _total_share(vertices: Array, corners: Array, sizes: Array) -> float:
    total = 0.0
    for region in range(len(sizes)):
        a = vertices[corners[region, 0]]
        for k in range(2, sizes[region]):
            b, c = vertices[corners[region, k - 1]], vertices[corners[region, k]]
            total += _turn(a, b, c) / (_total(a) * _total(b) * _total(c))
    return total


@entry
def _winners(profile: Array, x: int, y: int, z: int, scores: Array) -> tuple[int, int]:
    """The pairs whose first item is the better at these weights, and those whose second is."""
    for item in range(len(scores)):
        scores[item] = x * profile[0, item] + y * profile[1, item] + z * profile[2, item]
    first = second = pair = 0
    for a in range(len(scores)):
        for b in range(a + 1, len(scores)):
            first |= (scores[a] < scores[b]) << pair
            second |= (scores[a] > scores[b]) << pair
            pair += 1
    return first, second


@entry
def _rank(
    profile: Array,
    vertices: Array,
    corners: Array,
    sizes: Array,
    rankings: Array,
    at_vertex: Array,
    scores: Array,
    fails: Array,
) -> None:
    """Rank each region at the sum of its corners. No corner may reverse a pair of that ranking."""
    for v in range(len(vertices)):
        x, y, z = vertices[v, 0], vertices[v, 1], vertices[v, 2]
        at_vertex[v, 0], at_vertex[v, 1] = _winners(profile, x, y, z, scores)
    for region in range(len(sizes)):
        x = y = z = first = second = 0
        for k in range(sizes[region]):
            v = corners[region, k]
            x, y, z = x + vertices[v, 0], y + vertices[v, 1], z + vertices[v, 2]
            first, second = first | at_vertex[v, 0], second | at_vertex[v, 1]
        rankings[region] = _winners(profile, x, y, z, scores)[0]
        if first & ~rankings[region] or second & rankings[region]:
            fails[CONVEX] = True


@entry
def _check_edges(
    labels: Array,
    corners: Array,
    borders: Array,
    sizes: Array,
    owners: Array,
    rankings: Array,
    swaps: Array,
    fails: Array,
) -> int:
    """Check each edge from both sides, and count its swaps once. Gives the number of lines met."""
    lines_met = 0
    for region in range(len(sizes)):
        for k in range(sizes[region]):
            beyond = owners[corners[region, _next(k, sizes[region])], corners[region, k]]
            if beyond == NOBODY:
                continue
            lines_met |= 1 << borders[region, k]
            swapped = rankings[region] ^ rankings[beyond]
            if swapped != labels[borders[region, k]]:
                fails[EDGE_SWAPS] = True
            if region < beyond:
                distance = bit_count(swapped)
                swaps[distance] += 1
                if distance != 1:
                    fails[ONE_SWAP] = True
    return bit_count(lines_met)


@entry
def _check_near_rankings(
    corners: Array, sizes: Array, owners: Array, rankings: Array, fails: Array
) -> None:
    """No two regions have one ranking, and two within a swap that touch must share an edge."""
    for region in range(len(sizes)):
        for other in range(region):
            swapped = rankings[region] ^ rankings[other]
            if swapped & (swapped - 1):  # two or more
                continue
            if not swapped:
                fails[CONVEX] = True
            touch = share_edge = False
            for k in range(sizes[region]):
                u, v = corners[region, k], corners[region, _next(k, sizes[region])]
                share_edge |= owners[v, u] == other
                for j in range(sizes[other]):
                    touch |= corners[other, j] == u
            if touch and not share_edge:
                fails[POINT_NEIGHBORS] = True
