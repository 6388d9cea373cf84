"""The sensitivity map: how far each point is from a change of ranking."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import PowerNorm
from matplotlib.path import Path

import arrangement as ar
from arrangement.analysis import Source
from arrangement.support.exact import Array
from arrangement.weights import WeightSet, Within
from viz.drawing import Drawing, Sheet
from viz.frames import Frame, map_size, require_axes
from viz.heatmaps import SCALE_BOX, color_bar
from viz.painting import draw_segments, show_image
from viz.shapes import Pixels
from viz.sources import linear_weights_of

_MOST_ITEMS, _MOST_LINES = 1_000, 30_000
_MOST_DRAWN = 60
_IMAGE_SIDE, _BLUR = 640, 10


def sensitivity_map(
    source: Source,
    *,
    weights: Any = None,
    within: Within = None,
    slice: ar.Slice | None = None,
    ax: Axes | None = None,
) -> Drawing:
    """The distance to the nearest change of the full ranking. Darker is more robust.

    The distance is that of `arrangement.robustness`, so the edge of the allowed weights is no
    change. It needs no decomposition. The arguments are those of `triangle`.
    """
    allowed = linear_weights_of(source, "sensitivity map", within, slice)
    require_axes(allowed, "The sensitivity map", 2, 3)
    _require_at_most(len(allowed.profile.items), _MOST_ITEMS, "items")
    ties = _tie_segments(allowed)
    _require_at_most(len(ties), _MOST_LINES, "tie lines")
    sheet = Sheet(ax, map_size(allowed))
    frame = Frame(sheet, sheet.axes[0], allowed)
    frame.mark(weights)
    if not len(ties):
        sheet.keep("distances", frame.polygon(frame.outline, facecolor="#4d004b", zorder=1))
        frame.explain("Sensitivity", None, "The ranking is the same at all these weights.")
        return sheet.finish()

    segments = frame.xy(ties)
    segments[:, :, 1] += frame.height * np.array([-0.5, 0.5])
    # The frame's side stands for a move from one corner to another, which is sqrt(2) long.
    length = math.sqrt(2) * frame.side * float(allowed.p1)
    pixels = Pixels(frame.outline, _IMAGE_SIDE)
    distances = length * _distance_image(pixels, frame.outline, segments)
    remarks = ["Darker weights are farther from any change of ranking."]
    if np.nanmedian(distances) < length * pixels.step / 2:
        distances = _local_means(distances)
        remarks.append("Changes are closer together than pixels, so each shade is a local mean.")
    skewed = np.nanmedian(distances) < np.nanmax(distances) / 10
    scale = PowerNorm(0.5 if skewed else 1, 0, np.nanmax(distances))
    image = show_image(frame, "distances", pixels, distances, cmap="BuPu", norm=scale)
    if len(segments) <= _MOST_DRAWN:
        sheet.keep("borders", draw_segments(frame, segments, "#888888", 0.5))
    color_bar(sheet, frame.ax, image, "Distance between weights", SCALE_BOX[len(allowed.axes)])
    frame.explain("Sensitivity", None, *remarks)
    return sheet.finish()


def _require_at_most(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise ar.TooLargeError(
            f"A sensitivity map shows at most {limit:,} {what}, and there are {count:,}. "
            "Ask robustness() (arrangement at) about the weights that matter.",
            count,
            limit,
        )


def _tie_segments(allowed: WeightSet) -> Array:
    """Shape (lines, 2, axes): the ends of each tie line across which the ranking changes."""
    corners = allowed.vertices
    exact = np.array([allowed.profile.scores(allowed.lift(corner)) for corner in corners]).T
    # Whole numbers keep the signs exact, however close or far apart the scores are.
    unit = math.lcm(*(score.denominator for score in exact.flat))
    scores = np.frompyfunc(int, 1, 1)(exact * unit)
    first, second = np.triu_indices(len(scores), 1)
    leads = scores[first] - scores[second]
    leads = leads[(leads > 0).any(axis=1) & (leads < 0).any(axis=1)]

    ring, pairs = np.array(corners, float), np.arange(len(leads))
    following, ends = np.roll(leads, -1, axis=1), []
    # Going round the corners, a lead falls from positive once, and rises to positive once.
    for turns in ((leads > 0) & (following <= 0), (leads <= 0) & (following > 0)):
        side = turns.argmax(axis=1)
        here, there = leads[pairs, side], following[pairs, side]
        along = (here / (here - there)).astype(float)[:, None]
        ends.append(ring[side] + along * (np.roll(ring, -1, axis=0) - ring)[side])
    return np.unique(np.stack(ends, axis=1), axis=0)


def _distance_image(pixels: Pixels, outline: Array, segments: Array) -> Array:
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


def _local_means(image: Array) -> Array:
    from scipy.ndimage import gaussian_filter

    known = ~np.isnan(image)
    sums, counts = (gaussian_filter(a, _BLUR) for a in (np.nan_to_num(image), 1.0 * known))
    return np.divide(sums, counts, out=image.copy(), where=known)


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
