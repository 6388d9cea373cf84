"""The arrays in which a batch of arrangements is kept."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from arrangement.analysis.census.tasks import Findings, no_findings
from arrangement.geometry import SHARE_ERROR, bit_count, entry
from arrangement.support.exact import Array

SIDES = 3
"""Lines 0 to 2 are the triangle's sides: line j is where weight j is zero."""


class Batch(NamedTuple):
    """The first axis of every array is the profile.

    A set of pairs is a bit mask, in which the pairs (a, b) with a < b count in lexical order.

    Attributes:
        lines: Each line's three coefficients.
        labels: The pairs that tie on each line.
        vertices, vertex_count: Each vertex's three weights, as integers of any sum.
        corners, sizes, region_count: Each region's vertices, counterclockwise, and their number.
        borders: The line from each of those corners to the next.
    """

    lines: Array
    labels: Array
    vertices: Array
    vertex_count: Array
    corners: Array
    borders: Array
    sizes: Array
    region_count: Array


def empty_batch(profiles: int, items: int) -> Batch:
    """Room for a line for each pair, all crossing each other."""
    pairs = math.comb(items, 2)
    lines, regions = SIDES + pairs, 1 + pairs + math.comb(pairs, 2)
    return Batch(
        lines=np.zeros((profiles, lines, 3), np.int64),
        labels=np.zeros((profiles, lines), np.int64),
        vertices=np.empty((profiles, math.comb(lines, 2), 3), np.int64),
        vertex_count=np.zeros(profiles, np.int64),
        corners=np.empty((profiles, regions, lines), np.int16),
        borders=np.empty((profiles, regions, lines), np.int16),
        sizes=np.empty((profiles, regions), np.int64),
        region_count=np.zeros(profiles, np.int64),
    )


def cut_triangles(profiles: Array) -> Batch:
    """The arrangements of `profiles`, which has shape (profiles, 3, items)."""
    batch = empty_batch(len(profiles), profiles.shape[2])
    batch.lines[:, :SIDES] = batch.vertices[:, :SIDES] = np.eye(3, dtype=np.int64)
    batch.corners[:, 0, :SIDES], batch.borders[:, 0, :SIDES] = (0, 1, 2), (2, 0, 1)
    batch.sizes[:, 0], batch.vertex_count[:], batch.region_count[:] = SIDES, SIDES, 1
    heights = np.empty(batch.vertices.shape[1], np.int64)
    crossings = np.empty(batch.lines.shape[1], np.int64)
    ring = np.empty((2, batch.lines.shape[1] + 2), np.int64)
    _cut_all(profiles, batch, heights, crossings, ring)
    return batch


@entry
def _cut_all(profiles: Array, batch: Batch, heights: Array, crossings: Array, ring: Array) -> None:
    for row in range(len(profiles)):
        lines, vertices, sizes = batch.lines[row], batch.vertices[row], batch.sizes[row]
        corners, borders = batch.corners[row], batch.borders[row]
        vertex_count, region_count = batch.vertex_count[row], batch.region_count[row]
        for line in range(SIDES, _list_lines(profiles[row], lines, batch.labels[row])):
            x, y, z = lines[line, 0], lines[line, 1], lines[line, 2]
            for v in range(vertex_count):
                heights[v] = x * vertices[v, 0] + y * vertices[v, 1] + z * vertices[v, 2]
            for other in range(line):
                crossings[other] = -1
            for region in range(region_count):
                if not _is_cut(corners[region], sizes[region], heights):
                    continue
                # Copy the ring, with a corner added wherever the line crosses a border.
                length, size = 0, sizes[region]
                for k in range(size):
                    here, other = corners[region, k], borders[region, k]
                    ring[0, length], ring[1, length] = here, other
                    length += 1
                    if heights[here] * heights[corners[region, k + 1 if k + 1 < size else 0]] < 0:
                        if crossings[other] < 0:  # else the region beyond has made the vertex
                            _meet(lines[line], lines[other], vertices[vertex_count])
                            crossings[other], heights[vertex_count] = vertex_count, 0
                            vertex_count += 1
                        ring[0, length], ring[1, length] = crossings[other], other
                        length += 1
                for part, sign in ((region, 1), (region_count, -1)):
                    sizes[part] = _keep_side(
                        ring, length, heights, sign, line, corners[part], borders[part]
                    )
                region_count += 1
        batch.vertex_count[row], batch.region_count[row] = vertex_count, region_count


@entry
def _list_lines(profile: Array, lines: Array, labels: Array) -> int:
    """Add the distinct lines of the contested pairs after the sides. Gives the number of both."""
    count, pair = SIDES, 1
    for a in range(profile.shape[1]):
        for b in range(a + 1, profile.shape[1]):
            x = profile[0, a] - profile[0, b]
            y = profile[1, a] - profile[1, b]
            z = profile[2, a] - profile[2, b]
            if min(x, y, z) < 0 < max(x, y, z):
                line = SIDES
                while line < count and not _is_multiple(lines[line], x, y, z):
                    line += 1
                if line == count:
                    lines[line, 0], lines[line, 1], lines[line, 2] = x, y, z
                    count += 1
                labels[line] |= pair
            pair <<= 1
    return count


@entry
def _is_multiple(line: Array, x: int, y: int, z: int) -> bool:
    return line[0] * y == line[1] * x and line[1] * z == line[2] * y and line[2] * x == line[0] * z


@entry
def _is_cut(corners: Array, size: int, heights: Array) -> bool:
    lowest = highest = 0
    for k in range(size):
        lowest, highest = min(lowest, heights[corners[k]]), max(highest, heights[corners[k]])
    return lowest < 0 < highest


@entry
def _meet(first: Array, second: Array, vertex: Array) -> None:
    x = first[1] * second[2] - first[2] * second[1]
    y = first[2] * second[0] - first[0] * second[2]
    z = first[0] * second[1] - first[1] * second[0]
    sign = 1 if x + y + z > 0 else -1
    vertex[0], vertex[1], vertex[2] = sign * x, sign * y, sign * z


@entry
def _keep_side(
    ring: Array, length: int, heights: Array, sign: int, line: int, corners: Array, borders: Array
) -> int:
    """Write the part of the ring on one side of the line, and give its size."""
    size = 0
    for k in range(length):
        if sign * heights[ring[0, k]] >= 0:
            leaves = sign * heights[ring[0, k + 1 if k + 1 < length else 0]] < 0
            corners[size], borders[size] = ring[0, k], line if leaves else ring[1, k]
            size += 1
    return size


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
