"""From weights to places on the page."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon
from matplotlib.text import Text

from arrangement.support.exact import Array
from arrangement.support.facade import internal_of
from arrangement.weights import WeightSet
from viz.canvas.outlines import Polygons
from viz.canvas.palette import INK
from viz.canvas.sheet import Sheet, open_spines, size_of

EQUILATERAL = np.array([[1, 0], [0, 0], [0.5, 3**0.5 / 2]])


def varying(weights: WeightSet, points: Sequence[Any]) -> Array:
    """Local weights as floats, from the weights of all criteria."""
    parts = np.array([internal_of(weights).totals(point) for point in points], float)
    return parts / parts.sum(axis=1, keepdims=True)


def fit_view(ax: Axes, box: Sequence[float], above: float, below: float) -> float:
    """Show the box (left, right, bottom, top) with some points of room above and below it.

    Returns the points to one unit of length.
    """
    left, right, bottom, top = box
    width, height = 72 * np.array(size_of(ax))
    scale = min(width / (right - left), max(height - above - below, height / 3) / (top - bottom))
    ax.set(xlim=(left, right), ylim=(bottom - below / scale, top + above / scale), aspect="equal")
    ax.set(xticks=[], yticks=[])
    ax.patch.set_visible(False)
    open_spines(ax)
    return scale


def fit_panel(sheet: Sheet, ax: Axes, box: Sequence[float], above: float, below: float) -> float:
    """As `fit_view`, after giving a panel of a set width the height that the box needs."""
    if sheet.rooms:
        left, right, bottom, top = box
        sheet.set_height(
            ax, size_of(ax)[0] * (top - bottom) / (right - left) + (above + below) / 72
        )
    return fit_view(ax, box, above, below)


class View:
    """An affine picture of the weights on some axes.

    Attributes:
        corners: Where each criterion's full weight lies.
        outline: The polygon round the allowed weights.
        scale: Points to one unit of length.
        taken: The text and lines that labels must keep clear of.
        height: For two criteria, the height to which their line is drawn out as a strip.
    """

    outline: Array
    height = 0.0

    def __init__(self, sheet: Sheet, ax: Axes, corners: Array, scale: float):
        self.sheet, self.ax, self.corners, self.scale = sheet, ax, corners, scale
        self.taken: list[Text | Line2D] = []

    def xy(self, local: Any) -> Array:
        lift = np.array([0, self.height / 2])
        return np.einsum("...j,jk->...k", np.asarray(local, float), self.corners) + lift

    def polygons(self, outlines: tuple[Array, Array], areas: Array) -> Polygons:
        """From local weights end to end, and where each outline starts."""
        points, starts = self.xy(outlines[0]), outlines[1]
        if not self.height:
            return Polygons(points, starts, areas)
        ends = np.sort(points[:, 0].reshape(-1, 2))[:, [0, 1, 1, 0]]
        heights = np.tile([0, 0, self.height, self.height], len(ends))
        return Polygons(np.column_stack([ends.ravel(), heights]), 2 * starts, areas)

    def polygon(self, points: Array, **style: Any) -> Polygon:
        patch = Polygon(points, **{"clip_on": False, "joinstyle": "round", **style})
        self.ax.add_artist(patch)
        return patch

    def draw_outline(self, width: float = 1.0) -> Polygon:
        return self.polygon(self.outline, fill=False, edgecolor=INK, linewidth=width, zorder=4)
