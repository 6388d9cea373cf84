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
from arrangement.regions import Adjacency
from arrangement.remedies import Call, Message
from arrangement.support.exact import Array
from arrangement.support.facade import internal_of
from arrangement.weights import WeightSet, Within
from viz.canvas.distance_image import distance_image
from viz.canvas.labels import Label, place
from viz.canvas.layout.composing import compose
from viz.canvas.leading import Leading
from viz.canvas.legends import color_bar, scale_box
from viz.canvas.painting import draw_segments, show_image
from viz.canvas.pixels import Pixels
from viz.canvas.projection import varying
from viz.canvas.requirements import require_axes
from viz.canvas.sheet import Sheet
from viz.canvas.simplex import Frame, map_size
from viz.canvas.text import captions
from viz.drawing import Drawing

_MOST_ITEMS, _MOST_LINES = 1_000, 30_000
_MOST_DRAWN, _MOST_TOLD_APART = 400, 1_000
_IMAGE_SIDE, _BLUR = 640, 10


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
    ax: Axes | None = None,
) -> Drawing:
    """The distance to the nearest change of the ranking, or of its top. Darker is more robust.

    The distance is that of `arrangement.robustness`, so the edge of the allowed weights is no
    change. It needs no decomposition.

    Args:
        source: A `Profile`, a table in which smaller is better, or a decomposition.
        weights: One vector of weights to mark, or a list of them.
        top: Count only changes in which items are among the best so many. By default every
            change counts; but past 1,000 tie lines, which would blur, only those of the winner.
        ordered: With `top`, count changes of order among those items too.
        within, slice: With a profile, the weights to study, as for `decompose`.
        width: The figure's width in inches, such as 3.5 or 7. By default it grows to hold its text.
        title: A title of your own.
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
    items, winners = len(allowed.profile.items), None
    if top is None or (ordered and top == items):
        _require_at_most(items, _MOST_ITEMS, "items")
        ties, change = _tie_segments(allowed), "ranking"
        top = 1 if top is None and len(ties) > _MOST_TOLD_APART else None
    if top is not None:
        tops = ar.decompose_top(
            allowed.profile, top, ordered=ordered, **internal_of(allowed).arguments()
        )
        ties, change = _borders(tops), f"top-{top} {'order' if ordered else 'set'}"
        if top == 1:
            winners, change = Leading(tops), "winner"
    _require_at_most(len(ties), _MOST_LINES, "tie lines")

    def draw(sheet: Sheet) -> None:
        frame = Frame(sheet, sheet.axes[0], allowed)
        frame.mark(weights)
        remarks = _draw_distances(frame, ties, change)
        if winners:
            _name_winners(frame, winners)
        heading = "Sensitivity" if change == "ranking" else f"Sensitivity of the {change}"
        frame.explain(heading, *remarks, *captions.scope(None, allowed))

    return compose(draw, [map_size(allowed)], [allowed.profile], ax, width, title)


def _borders(d: ar.Decomposition) -> Array:
    """Shape (edges, 2, axes): the ends of each edge between two regions."""
    linked = internal_of(d).require(Adjacency)
    edges = (varying(d.weight_set, linked.segment(edge)) for edge in range(len(linked.edges)))
    return np.array([ends[[0, -1]] for ends in edges])


def _name_winners(frame: Frame, winners: Leading) -> None:
    areas, rows = winners.areas, winners.rows
    outlines = frame.polygons(areas.cells.polygons(), areas.of_cell)
    labels = [Label(row, name, plate=True) for row, name in zip(rows, winners.names(rows))]
    place(frame, areas, outlines.cover, labels)


def _draw_distances(frame: Frame, ties: Array, change: str) -> list[str]:
    """Returns what the caption must say of them."""
    sheet, allowed = frame.sheet, frame.weights
    if not len(ties):
        sheet.keep("distances", frame.polygon(frame.outline, facecolor="#4d004b", zorder=1))
        return [f"The {change} is the same at all these weights."]
    segments = frame.xy(ties)
    segments[:, :, 1] += frame.height * np.array([-0.5, 0.5])
    # The frame's side stands for a move from one corner to another, which is sqrt(2) long.
    length = math.sqrt(2) * frame.side * float(allowed.p1)
    pixels = Pixels(frame.outline, _IMAGE_SIDE)
    distances = length * distance_image(pixels, frame.outline, segments)
    remarks = [f"Darker weights are farther from any change of the {change}."]
    if np.nanmedian(distances) < length * pixels.step / 2:
        distances = _local_means(distances)
        remarks.append("Changes are closer together than pixels, so each shade is a local mean.")
    skewed = np.nanmedian(distances) < np.nanmax(distances) / 10
    scale = PowerNorm(0.5 if skewed else 1, 0, np.nanmax(distances))
    image = show_image(frame, "distances", pixels, distances, cmap="BuPu", norm=scale)
    if len(segments) <= _MOST_DRAWN:
        sheet.keep("borders", draw_segments(frame, segments, "#888888", 0.5))
    box = scale_box(sheet, frame.ax, len(allowed.axes))
    color_bar(sheet, frame.ax, image, "Distance between weights", box)
    return remarks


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
