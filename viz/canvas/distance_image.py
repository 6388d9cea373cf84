"""Each pixel's distance to the nearest of many segments."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.path import Path

from arrangement.support.exact import Array
from viz.canvas.pixels import Pixels


def distance_image(pixels: Pixels, outline: Array, segments: Array) -> Array:
    """Each pixel's distance to the nearest segment, or NaN well outside the outline."""
    centers = pixels.centers()
    inside = Path(np.vstack([outline, outline[:1]])).contains_points(
        centers.reshape(-1, 2), radius=3 * pixels.step
    )
    wanted = inside.reshape(pixels.shape)
    distances = np.full(pixels.shape, np.nan)
    starts, ends = (segments @ [1, 1j]).T
    distances[wanted] = _nearest(centers[wanted] @ [1, 1j], starts, ends - starts)
    return distances


def _nearest(points: Array, starts: Array, steps: Array) -> Array:
    """Points are complex numbers here. Each half of them keeps only the segments within reach."""
    if len(points) * len(starts) <= 1 << 15 or len(points) == 1:
        return _distances(points[:, None], starts, steps).min(axis=1)
    middle = points.mean()
    reach = _distances(middle, starts, steps)
    near = reach <= reach.min() + 2 * np.abs(points - middle).max()
    spread = max(points.real, points.imag, key=np.ptp)
    lower, found = spread < (spread.min() + spread.max()) / 2, np.empty(len(points))
    for half in (lower, ~lower):
        found[half] = _nearest(points[half], starts[near], steps[near])
    return found


def _distances(points: Any, starts: Array, steps: Array) -> Array:
    offsets, squares = points - starts, np.maximum(np.abs(steps) ** 2, 1e-300)
    return np.abs(offsets - steps * ((offsets * steps.conj()).real / squares).clip(0, 1))
