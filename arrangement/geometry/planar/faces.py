"""Round the vertices to floats with a proven error, then walk round each face to measure it."""

from __future__ import annotations

import numpy as np

from arrangement.geometry import error_bounds
from arrangement.geometry.error_bounds import MOST_CORNERS, UNDERFLOW, VERTEX_ERROR
from arrangement.geometry.linear_algebra import cross
from arrangement.geometry.planar.chords import Chords
from arrangement.geometry.planar.coordinates import Chart, rounded_points
from arrangement.geometry.planar.links import Links
from arrangement.support import exact
from arrangement.support.exact import Array
from arrangement.support.indexing import spans
from arrangement.support.threads import map_blocks

BLOCK = 1 << 15
OUTER = -1


def exact_crossings(first: Array, second: Array) -> Array:
    """Return where each line of `first` meets the same row of `second`, as integers."""
    needed = exact.bits(first) + exact.bits(second) + 1
    a, b = exact.widen(first, needed), exact.widen(second, needed)
    return np.column_stack(cross(a.T, b.T))


def radii(points: Array) -> Array:
    """Return the distance of each of a chart's points from its origin, in the maximum norm."""
    return np.maximum(np.abs(points.real), np.abs(points.imag))


def float_vertices(chart: Chart, chords: Chords, vertex_chords: Array) -> Array:
    """Return the ports, then the crossings of `vertex_chords`, as points of the chart."""
    integers = chart.forms(chords.lines)
    forms = exact.unit_rows(integers).T.copy()
    points = np.empty(len(chords.ports) + vertex_chords.shape[1], complex)
    points[: len(chords.ports)] = chart.points(chords.ports)
    inner = points[len(chords.ports) :]
    allowed = VERTEX_ERROR / chart.reach**2

    def intersect(block: slice) -> None:
        a, b = (forms.take(numbers, axis=1) for numbers in vertex_chords[:, block])
        x, y, z = cross(a, b)
        total = z + x + y
        placed = inner[block]
        steepness = np.abs(total)
        shallow = np.flatnonzero(steepness < error_bounds.WORST_CROSSING_ERROR / allowed)
        with np.errstate(all="ignore"):  # what floats cannot place is not proven below
            np.divide(x, total, out=placed.real)
            np.divide(y, total, out=placed.imag)
            radius = radii(placed[shallow])
            steepness = steepness[shallow]
            error = error_bounds.crossing_error(a[:, shallow], b[:, shallow], radius) / steepness
            proven = (steepness > UNDERFLOW) & (error <= allowed * radius)
        if not proven.all():
            unsure = shallow[~proven]
            first, second = integers[vertex_chords[:, block][:, unsure]]
            placed[unsure] = rounded_points(exact_crossings(first, second))

    map_blocks(intersect, spans(len(inner), BLOCK), "Placing vertices")
    return points


def trace_faces(
    links: Links, points: Array, ports: int, least_share: float, has_cluster: bool
) -> tuple[Array, Array]:
    """Return each half-edge's face, and each face's share of the chart's triangle.

    A share is given as 0 where it is not to be trusted: if the face has too many corners, or if
    the share is below `least_share`. If the chart `has_cluster`, that threshold is multiplied by
    the squared distance of the face's farthest corner from the origin, where floats are finer.
    """
    face = np.empty(len(links.steps), np.int32)
    face[len(face) - 2 * ports + 1 :: 2] = OUTER
    shares = np.empty(len(links.face_edge))

    def trace(block: slice) -> None:
        label: Array = np.arange(block.start, block.stop, dtype=np.int32)
        half = start = links.face_edge[block].astype(np.intp)
        farthest = np.zeros(len(label))

        def visit() -> Array:
            nonlocal half
            face[half] = label
            step = links.packed_steps.take(half).view(np.int32)
            half = step[::2].astype(np.intp)
            corner = points.take(step[1::2])
            if has_cluster:
                rows = label - block.start
                farthest[rows] = np.maximum(farthest.take(rows), radii(corner))
            return corner

        # A fan of triangles from the first corner keeps the rounding error local.
        apex = visit()
        previous = visit() - apex
        area: Array = np.zeros(len(label))
        corners = 2
        while len(label):
            spoke = visit()
            spoke -= apex
            area += previous.real * spoke.imag - previous.imag * spoke.real
            corners += 1
            shares[label] = area if corners <= MOST_CORNERS else 0
            going = np.flatnonzero(half != start)
            label, half, start, apex, previous, area = (
                array.take(going) for array in (label, half, start, apex, spoke, area)
            )
        floor = least_share * farthest**2 + UNDERFLOW if has_cluster else least_share
        shares[block][shares[block] < floor] = 0

    map_blocks(trace, spans(len(shares), BLOCK), "Measuring regions")
    return face, shares
