"""Compiled loops that build and check the arrangements of many small profiles of three rankings.

`decompose` and `verify` take milliseconds on a profile however small it is, and these loops take
microseconds. `cut_triangles` builds, in integers. `check_claims` checks without trusting it.

These arguments mean the same in every kernel. All but the last two are one profile's part of a
`Batch`. A set of pairs is a bit mask, in which the pairs (a, b) with a < b count in lexical order.

    lines     (lines, 3)        each line's coefficients
    labels    (lines,)          the set of pairs that tie on each line
    vertices  (vertices, 3)     each vertex's weights, as integers of any sum
    sizes     (regions,)        each region's number of corners
    corners   (regions, lines)  those corners' vertices, counterclockwise
    borders   (regions, lines)  the line from each of those corners to the next
    profile   (3, items)        each item's position in each ranking, from 0
    fails     (claims,)         whether each claim fails; a kernel sets those that it refutes
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from arrangement.analysis.census.tasks import Findings, no_findings
from arrangement.geometry import INT_ZERO, SHARE_ERROR, bit_count, entry, inline, subroutine
from arrangement.support.exact import Array

SIDES = 3
"""Lines 0 to 2 are the triangle's sides: line j is where weight j is zero."""


class Batch(NamedTuple):
    """The arrangements of many profiles. The first axis of every array is the profile."""

    lines: Array
    labels: Array
    vertices: Array
    vertex_count: Array
    corners: Array
    borders: Array
    sizes: Array
    region_count: Array


def empty_batch(profiles: int, items: int) -> Batch:
    """Allocate room for the worst case: a line for each pair, all crossing each other."""
    pairs = math.comb(items, 2)
    lines = SIDES + pairs
    regions = 1 + pairs + math.comb(pairs, 2)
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
    """Build the arrangements of `profiles`, which has shape (profiles, 3, items).

    Every vertex is the cross product of two lines, whose coefficients are differences of positions,
    so no number passes 6 n^3.
    """
    batch = empty_batch(len(profiles), profiles.shape[2])
    batch.lines[:, :SIDES] = batch.vertices[:, :SIDES] = np.eye(3, dtype=np.int64)
    batch.corners[:, 0, :SIDES], batch.borders[:, 0, :SIDES] = (0, 1, 2), (2, 0, 1)
    batch.sizes[:, 0] = batch.vertex_count[:] = SIDES
    batch.region_count[:] = 1
    heights = np.empty(batch.vertices.shape[1], np.int64)
    crossings = np.empty(batch.lines.shape[1], np.int64)
    ring = np.empty((2, batch.lines.shape[1] + 2), np.int64)
    _cut_all(profiles, batch, heights, crossings, ring)
    return batch


@entry
def _cut_all(profiles: Array, batch: Batch, heights: Array, crossings: Array, ring: Array) -> None:
    """Cut each profile's triangle by each of its tie lines in turn.

    Args:
        profiles: Shape (profiles, 3, items).
        batch: Holds an uncut triangle for each profile, and gets its arrangement.
        heights: Scratch, shape (vertices,): the current line's value at each vertex.
        crossings: Scratch, shape (lines,): the vertex at which it meets each earlier line, or -1.
        ring: Scratch, shape (2, lines + 2): the corners and borders of the region being cut.
    """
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
                size = sizes[region]
                length = INT_ZERO
                for k in range(size):
                    here, other = corners[region, k], borders[region, k]
                    ring[0, length], ring[1, length] = here, other
                    length += 1
                    if heights[here] * heights[corners[region, _next(k, size)]] < 0:
                        if crossings[other] < 0:  # else the region beyond has made the vertex
                            _meet(lines[line], lines[other], vertices[vertex_count])
                            crossings[other] = vertex_count
                            heights[vertex_count] = 0
                            vertex_count += 1
                        ring[0, length], ring[1, length] = crossings[other], other
                        length += 1
                for part, sign in ((region, 1), (region_count, -1)):
                    sizes[part] = _keep_side(
                        ring, length, heights, sign, line, corners[part], borders[part]
                    )
                region_count += 1
        batch.vertex_count[row], batch.region_count[row] = vertex_count, region_count


@subroutine
def _list_lines(profile: Array, lines: Array, labels: Array) -> int:
    """Write the distinct tie lines and their labels after the sides. Return the rows now used."""
    count = SIDES
    pair = 1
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


@inline
def _is_multiple(line: Array, x: int, y: int, z: int) -> bool:
    """Whether (x, y, z) is a multiple of `line`, shape (3,)."""
    return line[0] * y == line[1] * x and line[1] * z == line[2] * y and line[2] * x == line[0] * z


@inline
def _is_cut(ring: Array, size: int, heights: Array) -> bool:
    """Whether `heights`, shape (vertices,), takes both signs on the first `size` of `ring`."""
    lowest = highest = 0
    for k in range(size):
        lowest, highest = min(lowest, heights[ring[k]]), max(highest, heights[ring[k]])
    return lowest < 0 < highest


@inline
def _meet(first: Array, second: Array, vertex: Array) -> None:
    """Write the crossing of two lines to `vertex`. All three have shape (3,)."""
    x = first[1] * second[2] - first[2] * second[1]
    y = first[2] * second[0] - first[0] * second[2]
    z = first[0] * second[1] - first[1] * second[0]
    sign = 1 if x + y + z > 0 else -1
    vertex[0], vertex[1], vertex[2] = sign * x, sign * y, sign * z


@subroutine
def _keep_side(
    ring: Array, length: int, heights: Array, sign: int, line: int, corners: Array, borders: Array
) -> int:
    """Write the part of a region on one side of the current line, and return its size.

    Args:
        ring, length, heights: As in `_cut_all`, and the number of corners in `ring`.
        sign, line: The sign of the side to keep, and the line's number.
        corners, borders: Shape (lines,): one region's rows, which get the part.
    """
    size = 0
    for k in range(length):
        if sign * heights[ring[0, k]] >= 0:
            leaves = sign * heights[ring[0, _next(k, length)]] < 0
            corners[size], borders[size] = ring[0, k], line if leaves else ring[1, k]
            size += 1
    return size


ONE_SWAP, LINE_BOUND, EDGE_SWAPS, POINT_NEIGHBORS, CONVEX, COVER = range(6)
"""The columns of `Findings.fails`."""

NOBODY = -1


def check_claims(profiles: Array, batch: Batch) -> Findings:
    """Check the six claims of `verify`, with rankings from the scores and never from the labels.

    As in `verify`, a profile whose cover is broken has no other claim checked. The cover is proved
    as follows. Every region is a convex polygon, counterclockwise, within the triangle. Every
    border lies on a side of the triangle, or is run backwards by just one other region. So the
    number of regions over a point is the same all over the triangle, and it is the sum of the
    shares. That sum is therefore a whole number, and floats can tell whether it is 1.
    """
    items, vertices = profiles.shape[2], batch.vertex_count.max()
    found = no_findings(len(profiles), items)
    found.regions[:] = batch.region_count
    owners = np.full((vertices, vertices), NOBODY, np.int16)
    rankings = np.empty(batch.sizes.shape[1], np.int64)
    at_vertex = np.empty((vertices, 2), np.int64)
    scores = np.empty(items, np.int64)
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
    """Check each profile's arrangement.

    Args:
        profiles: Shape (profiles, 3, items).
        batch: Their arrangements.
        found: The output. Its `fails` and `swaps` must start at zero.
        line_bound: The most tie lines that the paper allows.
        owners: Scratch, shape (vertices, vertices), all `NOBODY`: the region that has a border
            from one vertex to another.
        rankings: Scratch, shape (regions,): the pairs whose first item wins in each region.
        at_vertex: Scratch, shape (vertices, 2): the result of `_pair_masks` at each vertex.
        scores: Scratch, shape (items,).
    """
    for row in range(len(profiles)):
        lines, labels = batch.lines[row], batch.labels[row]
        vertices = batch.vertices[row, : batch.vertex_count[row]]
        corners, borders = batch.corners[row], batch.borders[row]
        sizes = batch.sizes[row, : batch.region_count[row]]
        fails, swaps = found.fails[row], found.swaps[row]
        fails[COVER] = not (
            _are_polygons(lines, vertices, corners, borders, sizes)
            and _fit_together(vertices, corners, borders, sizes, owners)
            and abs(_total_share(vertices, corners, sizes) - 1) <= SHARE_ERROR
        )
        if not fails[COVER]:
            _rank(profiles[row], vertices, corners, sizes, rankings, at_vertex, scores, fails)
            used = _check_edges(labels, corners, borders, sizes, owners, rankings, swaps, fails)
            fails[LINE_BOUND] = used > line_bound
            _check_near_rankings(corners, sizes, owners, rankings, fails)
        for u in range(len(vertices)):
            for v in range(len(vertices)):
                owners[u, v] = NOBODY


@inline
def _next(k: int, size: int) -> int:
    """Return the index after k in a ring of this size."""
    return k + 1 if k + 1 < size else 0


@inline
def _dot(a: Array, b: Array) -> int:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@inline
def _total(vertex: Array) -> int:
    return vertex[0] + vertex[1] + vertex[2]


@inline
def _turn(a: Array, b: Array, c: Array) -> int:
    """Return a positive number if c lies left of the way from a to b. Each has shape (3,)."""
    return (
        c[0] * (a[1] * b[2] - a[2] * b[1])
        + c[1] * (a[2] * b[0] - a[0] * b[2])
        + c[2] * (a[0] * b[1] - a[1] * b[0])
    )


@subroutine
def _are_polygons(
    lines: Array, vertices: Array, corners: Array, borders: Array, sizes: Array
) -> bool:
    """Whether each region is in the triangle, convex, and has its borders on their lines."""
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


@subroutine
def _fit_together(
    vertices: Array, corners: Array, borders: Array, sizes: Array, owners: Array
) -> bool:
    """Whether each border has one twin or is on a side, and V - E + F = 1. It fills `owners`."""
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


@inline
def _total_share(vertices: Array, corners: Array, sizes: Array) -> float:
    total = 0.0
    for region in range(len(sizes)):
        a = vertices[corners[region, 0]]
        for k in range(2, sizes[region]):
            b, c = vertices[corners[region, k - 1]], vertices[corners[region, k]]
            total += _turn(a, b, c) / (_total(a) * _total(b) * _total(c))
    return total


@subroutine
def _pair_masks(profile: Array, x: int, y: int, z: int, scores: Array) -> tuple[int, int]:
    """Return two masks of pairs at weights (x, y, z): where the first item wins, and the second.

    `scores` is scratch, as in `_check_all`.
    """
    for item in range(len(scores)):
        scores[item] = x * profile[0, item] + y * profile[1, item] + z * profile[2, item]
    first = second = pair = 0
    for a in range(len(scores)):
        for b in range(a + 1, len(scores)):
            first |= (scores[a] < scores[b]) << pair
            second |= (scores[a] > scores[b]) << pair
            pair += 1
    return first, second


@inline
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
    """Rank each region at the sum of its corners, and check that no corner reverses a pair.

    `rankings`, `at_vertex` and `scores` are as in `_check_all`.
    """
    for v in range(len(vertices)):
        x, y, z = vertices[v, 0], vertices[v, 1], vertices[v, 2]
        at_vertex[v, 0], at_vertex[v, 1] = _pair_masks(profile, x, y, z, scores)
    for region in range(len(sizes)):
        x = y = z = first = second = INT_ZERO
        for k in range(sizes[region]):
            v = corners[region, k]
            x, y, z = x + vertices[v, 0], y + vertices[v, 1], z + vertices[v, 2]
            first, second = first | at_vertex[v, 0], second | at_vertex[v, 1]
        rankings[region] = _pair_masks(profile, x, y, z, scores)[0]
        if first & ~rankings[region] or second & rankings[region]:
            fails[CONVEX] = True


@subroutine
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
    """Check each edge from both sides, and return the number of lines that carry one.

    `owners` and `rankings` are as in `_check_all`. `swaps`, shape (pairs + 1,), counts the edges by
    the number of pairs that swap across them.
    """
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


@inline
def _check_near_rankings(
    corners: Array, sizes: Array, owners: Array, rankings: Array, fails: Array
) -> None:
    """Check that rankings are distinct, and that touching regions one swap apart share an edge.

    `owners` and `rankings` are as in `_check_all`.
    """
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


KERNELS = [_cut_all, _check_all]


def findings(profiles: Array) -> Findings:
    """Build and check each profile: `one_by_one`, compiled for three criteria and few items."""
    profiles = np.array(profiles, np.int64, order="C")
    return check_claims(profiles, cut_triangles(profiles))


def warm_up() -> None:
    findings(np.zeros((1, 3, 1)))
