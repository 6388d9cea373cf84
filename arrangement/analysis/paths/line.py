"""The line that a path follows on a triangular map: a string pulled tight through its borders."""

from __future__ import annotations

import numpy as np

from arrangement.support.exact import Array

CLEARANCE, SAFEST_CLEARANCE = 1 / 20, 1 / 4
"""The part of each end of a border that the line avoids, lest it seem to touch other regions.

The safest path keeps well away, since a line that grazes a corner does depend on exact weights.
"""


def taut_line(start: Array, borders: Array, end: Array, clearance: float) -> Array:
    """Return the start, a point on each border and the end, in as straight a line as they allow.

    Where a straight stretch misses some borders, it is pinned to the nearer end of the farthest
    one, and each half is treated likewise. Regions are convex, so the line stays inside them.

    Args:
        start, end: Three local weights, as floats.
        borders: Shape (borders, 2, 3): the two ends of each border to cross, in turn.
        clearance: The part of each end of a border to avoid.
    """
    gates = (1 - clearance) * borders + clearance * borders[:, ::-1]
    points = np.vstack([start, gates[:, 0], end])
    stretches = [(0, len(points) - 1)]
    while stretches:
        first, last = stretches.pop()
        between = gates[first : last - 1]
        sides = between @ np.cross(points[first], points[last])
        gaps, is_crossed = np.abs(sides), np.sign(sides).prod(axis=1) < 0
        if is_crossed.all():
            parts = gaps[:, ::-1] / gaps.sum(axis=1, keepdims=True)
            points[first + 1 : last] = (parts[:, :, None] * between).sum(axis=1)
        else:
            farthest = int(np.where(is_crossed, -1, gaps.min(axis=1)).argmax())
            pin = first + 1 + farthest
            points[pin] = between[farthest, gaps[farthest].argmin()]
            stretches += [(first, pin), (pin, last)]
    return points
