"""The sensitivity map: how far each point is from a change of ranking."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import PowerNorm

import arrangement as ar
from arrangement.analysis import Source, linear_domain_of
from arrangement.profile import Weights
from arrangement.remedies import Call, Message
from arrangement.support.exact import Array
from arrangement.weights import WeightSet, Within
from viz.canvas.distance_image import distance_image
from viz.canvas.legends import SCALE_BOX, color_bar
from viz.canvas.painting import draw_segments, show_image
from viz.canvas.pixels import Pixels
from viz.canvas.requirements import require_axes
from viz.canvas.sheet import Sheet
from viz.canvas.simplex import Frame, map_size
from viz.drawing import Drawing

_MOST_ITEMS, _MOST_LINES = 1_000, 30_000
_MOST_DRAWN = 60
_IMAGE_SIDE, _BLUR = 640, 10


def sensitivity_map(
    source: Source,
    *,
    weights: Weights | Sequence[Weights] | None = None,
    within: Within = None,
    slice: ar.Slice | None = None,
    ax: Axes | None = None,
) -> Drawing:
    """The distance to the nearest change of the full ranking. Darker is more robust.

    The distance is that of `arrangement.robustness`, so the edge of the allowed weights is no
    change. It needs no decomposition.

    Args:
        source: A `Profile`, a table in which smaller is better, or a decomposition.
        weights: One vector of weights to mark, or a list of them.
        within, slice: With a profile, the weights to study, as for `decompose`.
        ax: The axes to draw on. By default, a new figure.

    Returns:
        A drawing whose artists include the "distances".

    Raises:
        InputError: If the table or an option cannot be used.
        UnsupportedError: For a nonlinear result, or unless two or three criteria vary.
        TooLargeError: Past 1,000 items or 30,000 tie lines.

    References:
        Perini and others, Weight Set Decomposition for Weighted Rank Aggregation, arXiv:2206.00001

    Examples:
        >>> import viz
        >>> viz.sensitivity_map([[1, 1, 2], [2, 3, 3], [3, 2, 4]])
        <Drawing: outline, corners, distances, borders, scale>
    """
    allowed = WeightSet(linear_domain_of(source, "sensitivity map", within, slice))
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
    distances = length * distance_image(pixels, frame.outline, segments)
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
        cause = f"A sensitivity map shows at most {limit:,} {what}, and there are {count:,}. "
        message = Message(cause, "Ask ", Call("robustness"), " about the weights that matter.")
        raise ar.TooLargeError(message, count, limit)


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


def _local_means(image: Array) -> Array:
    from scipy.ndimage import gaussian_filter

    known = ~np.isnan(image)
    sums, counts = (gaussian_filter(a, _BLUR) for a in (np.nan_to_num(image), known.astype(float)))
    return np.divide(sums, counts, out=image.copy(), where=known)
