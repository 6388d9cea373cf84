"""The sensitivity map: how far each point is from a change of ranking."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import PowerNorm

import arrangement as ar
from arrangement.analysis import Source, linear_domain_of
from arrangement.profile import Weights
from arrangement.regions import edge_segments
from arrangement.remedies import Call, Message
from arrangement.support.exact import Array
from arrangement.weights import WeightSet, Within, tie_segments, weight_arguments
from viz.canvas.labels import draw_labels
from viz.canvas.layout import compose
from viz.canvas.painting import draw_segments, show_image
from viz.canvas.shapes import Pixels
from viz.canvas.sheet import Sheet, color_bar_box, draw_color_bar
from viz.canvas.views import Frame, map_size
from viz.drawing import Drawing
from viz.inputs import require_axes
from viz.panels.captions import standard_caption
from viz.panels.leaders import Leaders

_MOST_ITEMS, _MOST_LINES = 1_000, 30_000
_MOST_DRAWN_LINES, _MOST_DISTINCT_LINES = 400, 1_000
_IMAGE_PIXELS, _BLUR_PIXELS = 640, 10


def sensitivity_map(
    source: Source,
    *,
    weights: Weights | Sequence[Weights] | None = None,
    top: int | None = None,
    ordered: bool = False,
    within: Within = None,
    slice: ar.Slice | None = None,
    width: float | None = None,
    title: str | None = None,
    caption: bool = True,
    ax: Axes | None = None,
) -> Drawing:
    """Draw the distance to the nearest change of the ranking or its top. Darker is more robust.

    The distance is that of `arrangement.robustness`, so the edge of the allowed weights does not
    count as a change. It needs no decomposition.

    Args:
        source: A `Profile`, a table in which smaller is better, or a decomposition.
        weights: One vector of weights to mark, or a list of them.
        top: Count only changes to the set of the best `top` items. By default every change counts,
            but past 1,000 tie lines, which would blur together, only a change of winner does.
        ordered: With `top`, count changes of order among those items too.
        within, slice: With a profile, the weights to study, as for `decompose`.
        width: The figure's width in inches, such as 3.5 or 7. By default it grows to hold its text.
        title: A title of your own.
        caption: False leaves the caption out of the picture. `Drawing.caption` still has it.
        ax: The axes to draw on. By default, a new figure.

    Returns:
        A drawing whose artists include the "distances".

    Raises:
        InputError: If the table or an option cannot be used.
        UnsupportedError: For a nonlinear result, or unless two or three criteria vary.
        TooLargeError: Past 30,000 tie lines, or past 1,000 items without `top`.

    References:
        Perini and others, Weight Set Decomposition for Weighted Rank Aggregation, arXiv:2206.00001

    Examples:
        >>> import viz
        >>> viz.sensitivity_map([[1, 1, 2], [2, 3, 3], [3, 2, 4]])
        <Drawing: outline, corners, distances, borders, scale, caption>
    """
    allowed = WeightSet(linear_domain_of(source, "sensitivity map", within, slice))
    require_axes(allowed, "The sensitivity map", 2, 3)
    items = len(allowed.profile.items)
    outcome, leaders = "ranking", None
    if top is None or (ordered and top == items):
        _require_at_most(items, _MOST_ITEMS, "items")
        borders = tie_segments(allowed)
        top = 1 if top is None and len(borders) > _MOST_DISTINCT_LINES else None
    if top is not None:
        d = ar.decompose_top(allowed.profile, top, ordered=ordered, **weight_arguments(allowed))
        borders = edge_segments(d)
        outcome = f"top-{top} {'order' if ordered else 'set'}"
        if top == 1:
            outcome, leaders = "winner", Leaders(d)
    _require_at_most(len(borders), _MOST_LINES, "tie lines")
    heading = "Sensitivity" if top is None else f"Sensitivity of the {outcome}"

    def draw(sheet: Sheet) -> None:
        frame = Frame(sheet, sheet.axes[0], allowed)
        frame.mark(weights)
        sentences = _draw_distances(frame, borders, outcome)
        if leaders:
            names = [replace(k, share="", is_boxed=True) for k in leaders.labels(leaders.rows)]
            draw_labels(frame, leaders.areas, leaders.areas.polygons(frame).mask, names)
        frame.finish(heading, *sentences, *standard_caption(allowed))

    return compose(draw, [map_size(allowed)], [allowed.profile], ax, width, title, caption)


def _require_at_most(count: int, limit: int, what: str) -> None:
    if count > limit:
        cause = f"A sensitivity map shows at most {limit:,} {what}, and there are {count:,}. "
        message = Message(cause, "Ask ", Call("robustness"), " about the weights that matter.")
        raise ar.TooLargeError(message, count, limit)


def _draw_distances(frame: Frame, borders: Array, outcome: str) -> list[str]:
    """Shade the map by the distance to the nearest border, and return sentences for the caption."""
    sheet, allowed = frame.sheet, frame.weights
    if not len(borders):
        sheet.record("distances", frame.draw_polygon(frame.outline, facecolor="#4d004b", zorder=1))
        return [f"The {outcome} is the same at all these weights."]
    segments = frame.xy(borders)
    segments[:, :, 1] += frame.strip_height * np.array([-0.5, 0.5])
    # A side of the frame moves weight from one criterion to another, which is sqrt(2) as far.
    side_length = math.sqrt(2) * frame.span * float(allowed.p1)
    pixels = Pixels(frame.outline, _IMAGE_PIXELS)
    distances = side_length * pixels.distances_to(segments, frame.outline)
    caption = [f"Darker weights are farther from any change of the {outcome}."]
    if np.nanmedian(distances) < side_length * pixels.step / 2:
        distances = _blurred(distances)
        caption.append("Changes are closer together than pixels, so each shade is a local mean.")
    is_skewed = np.nanmedian(distances) < np.nanmax(distances) / 10
    scale = PowerNorm(0.5 if is_skewed else 1, 0, np.nanmax(distances))
    image = show_image(frame, "distances", pixels, distances, cmap="BuPu", norm=scale)
    if len(segments) <= _MOST_DRAWN_LINES:
        sheet.record("borders", draw_segments(frame, segments, "#888888", 0.5))
    box = color_bar_box(sheet, frame.ax, len(allowed.axes))
    draw_color_bar(sheet, frame.ax, image, "Distance between weights", box)
    return caption


def _blurred(image: Array) -> Array:
    """Return each pixel's local mean, ignoring NaN."""
    from scipy.ndimage import gaussian_filter

    is_known = ~np.isnan(image)
    sums = gaussian_filter(np.nan_to_num(image), _BLUR_PIXELS)
    counts = gaussian_filter(is_known.astype(float), _BLUR_PIXELS)
    return np.divide(sums, counts, out=image.copy(), where=is_known)
