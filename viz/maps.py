"""The weight triangle and the rank colormap."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes

import arrangement as ar
from arrangement.analysis import Source
from arrangement.regions import require_decomposition
from arrangement.weights import Within
from viz import wording
from viz.atlas import LISTED, draw_legend, region_atlas
from viz.drawing import Drawing, Sheet
from viz.frames import PLATE, Frame, map_size, require_axes
from viz.heatmaps import Positions
from viz.painting import draw_segments
from viz.sources import weights_of
from viz.text import write

_GUIDE_COLORS = "#0077BB", "#CC3311", "#009988"


def triangle(
    source: Source,
    *,
    weights: Any = None,
    right_angle: bool = False,
    within: Within = None,
    slice: ar.Slice | None = None,
    ax: Axes | None = None,
) -> Drawing:
    """The weight triangle, with a guide axis along which each criterion's weight grows.

    Args:
        source: A profile or a decomposition.
        weights: One vector of weights to mark, or a list of them.
        right_angle: Plot the first weight against the second, as the paper's projection does.
        within, slice: As for `decompose`, with a profile.
    """
    allowed = weights_of(source, within, slice)
    require_axes(allowed, "The weight triangle", 3)
    sheet = Sheet(ax, map_size(allowed))
    frame = Frame(sheet, sheet.axes[0], allowed, right_angle, zoom=False)
    for axis, color in enumerate(_GUIDE_COLORS):
        _draw_guide(frame, axis, color)
    frame.mark(weights)
    frame.explain("", None)
    return sheet.finish()


def _draw_guide(frame: Frame, axis: int, color: str) -> None:
    corner, others = frame.places[axis], np.delete(frame.places, axis, axis=0)
    foot, total = others.mean(axis=0), float(frame.weights.p1)
    arrow = {"arrowstyle": "-|>", "color": color, "linewidth": 1.4, "shrinkA": 0, "shrinkB": 2}
    frame.sheet.keep("guides", frame.ax.annotate("", corner, foot, arrowprops=arrow, zorder=3))
    frame.taken[axis].set_color(color)
    parts = np.array([0.2, 0.4, 0.6, 0.8])
    levels = others + parts[:, None, None] * (corner - others)
    draw_segments(frame, levels, color, 0.5, zorder=2).set_alpha(0.35)
    for part, level in zip(parts, levels):
        text = wording.percent(part * total)
        write(frame.ax, text, level.mean(axis=0), size=7, color=color, bbox=PLATE, zorder=5)


def colormap(
    d: ar.Decomposition,
    *,
    weights: Any = None,
    count: int = LISTED,
    right_angle: bool = False,
    ax: Axes | None = None,
) -> Drawing:
    """The rank colormap: a strip, a triangle, or for four criteria a tetrahedron and its slices.

    Args:
        count: How many of the largest regions to name. A name that does not fit in its region
            goes to a legend.
        weights, right_angle: As for `triangle`.

    >>> d = ar.decompose([[1, 1, 2], [2, 3, 3], [3, 2, 4]])
    >>> [label.get_text() for label in colormap(d).artists["labels"]]
    ['0 > 1 > 2\\n75%', '0 > 2 > 1\\n25%']
    """
    sheet = Sheet(ax, map_size(require_decomposition(d).weight_set))
    draw_colormap(sheet, sheet.axes[0], d, weights, count, right_angle)
    return sheet.finish()


def draw_colormap(
    sheet: Sheet, ax: Axes, d: Any, marked: Any, count: int, right_angle: bool = False
) -> None:
    if d.kind == "item":
        Positions(d, d.item).draw_map(sheet, ax, marked, right_angle)
    else:
        atlas = region_atlas(d, count)
        draw_legend(sheet, ax, atlas.areas, atlas.draw(sheet, ax, marked, right_angle))
