"""Cut the triangle of weights by each tie line in turn.

Every vertex is the cross product of two lines, whose coefficients are differences of positions, so
no number here passes 6 n^3.
"""

from __future__ import annotations

import numpy as np

from arrangement.analysis.census.compiled.layout import SIDES, Batch, empty_batch
from arrangement.geometry import entry
from arrangement.support.exact import Array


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
