"""The weight triangle with its guide axes."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb

import arrangement as ar
from arrangement.analysis import Source, domain_of
from arrangement.profile import Weights
from arrangement.weights import WeightSet, Within
from viz.canvas.layout.composing import compose
from viz.canvas.painting import draw_segments
from viz.canvas.requirements import require_axes
from viz.canvas.sheet import Sheet
from viz.canvas.simplex import Frame, map_size
from viz.canvas.text import captions, short_forms
from viz.canvas.text.annotating import PLATE, write
from viz.canvas.text.fonts import TINY
from viz.drawing import Drawing

_GUIDE_COLORS = "#0077BB", "#CC3311", "#009988"


def triangle(
    source: Source,
    *,
    weights: Weights | Sequence[Weights] | None = None,
    right_angle: bool = False,
    within: Within = None,
    slice: ar.Slice | None = None,
    width: float | None = None,
    title: str | None = None,
    ax: Axes | None = None,
) -> Drawing:
    """The weight triangle, with a guide axis along which each criterion's weight grows.

    Args:
        source: A `Profile`, a table in which smaller is better, or a decomposition.
        weights: One vector of weights to mark, or a list of them.
        right_angle: Plot the first weight against the second, as the paper's projection does.
        within, slice: With a profile, the weights to study, as for `decompose`.
        width: The figure's width in inches, such as 3.5 or 7. By default it grows to hold its text.
        title: A title of your own.
        ax: The axes to draw on. By default, a new figure.

    Returns:
        A drawing whose artists include the "corners", the "guides" and any "marks".

    Raises:
        InputError: If the table or an option cannot be used.
        UnsupportedError: Unless three criteria vary.

    References:
        Perini and others, Weight Set Decomposition for Weighted Rank Aggregation, arXiv:2206.00001

    Examples:
        >>> import viz
        >>> drawing = viz.triangle([[1, 1, 2], [5, 5, 1]], weights=(1, 1, 0))
        >>> drawing.artists["mark labels"][0].get_text()
        '(0.5, 0.5, 0)'
    """
    allowed = WeightSet(domain_of(source, within, slice))
    require_axes(allowed, "The weight triangle", 3)

    def draw(sheet: Sheet) -> None:
        frame = Frame(sheet, sheet.axes[0], allowed, right_angle, zoom=False)
        for axis, color in enumerate(_GUIDE_COLORS):
            _draw_guide(frame, axis, color)
        frame.mark(weights)
        frame.explain("", *captions.scope(None, allowed))

    return compose(draw, [map_size(allowed)], [allowed.profile], ax, width, title)


def _draw_guide(frame: Frame, axis: int, color: str) -> None:
    corner, others = frame.places[axis], np.delete(frame.places, axis, axis=0)
    foot, total = others.mean(axis=0), float(frame.weights.p1)
    arrow = {"arrowstyle": "-|>", "color": color, "linewidth": 1.4, "shrinkA": 0, "shrinkB": 2}
    frame.sheet.keep("guides", frame.ax.annotate("", corner, foot, arrowprops=arrow, zorder=3))
    frame.taken[axis].set_color(color)
    parts = np.array([0.2, 0.4, 0.6, 0.8])
    levels = others + parts[:, None, None] * (corner - others)
    draw_segments(frame, levels, [0.65 + 0.35 * np.array(to_rgb(color))], 0.5, zorder=2)
    for part, level in zip(parts, levels):
        text = short_forms.percent(part * total)
        write(frame.ax, text, level.mean(axis=0), size=TINY, color=color, bbox=PLATE, zorder=5)
