"""The rank colormap."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from matplotlib.axes import Axes

import arrangement as ar
from arrangement.profile import Weights
from arrangement.regions import require_decomposition
from viz.aliases import Coloring
from viz.canvas.layout.composing import compose
from viz.canvas.panels.area_map import LISTED, default_map, draw_legend
from viz.canvas.panels.position_map import PositionMap
from viz.canvas.sheet import Sheet
from viz.canvas.simplex import map_size
from viz.drawing import Drawing
from viz.result_traits import followed_item, follows_one_item


def colormap(
    d: ar.Decomposition,
    *,
    weights: Weights | Sequence[Weights] | None = None,
    count: int = LISTED,
    color_by: Coloring = None,
    ticks: bool = False,
    right_angle: bool = False,
    width: float | None = None,
    title: str | None = None,
    ax: Axes | None = None,
) -> Drawing:
    """The rank colormap: a strip, a triangle, or for four criteria a tetrahedron and its slices.

    Args:
        d: A decomposition of any kind.
        weights: One vector of weights to mark, or a list of them.
        count: How many of the largest regions or leaders to name, from 1 to 40.
        color_by: "region" gives the paper's colormap. "leader" gives each leading item a hue, with
            finer regions as shades, and is the default past 36 regions.
        ticks: Mark the weights along the sides of the triangle.
        right_angle: Plot the first weight against the second, as the paper's projection does.
        width: The figure's width in inches, such as 3.5 or 7. By default it grows to hold its text.
        title: A title of your own.
        ax: The axes to draw on. By default, a new figure.

    Returns:
        A drawing whose artists include the "regions" and their "labels". A name that does not fit
        in its region goes to a "legend".

    Raises:
        InputError: If `d` is no decomposition, or an option cannot be used.
        UnsupportedError: If more than four criteria vary, or more than three in an estimate or
            with `weights`. `right_angle` needs three.

    References:
        Perini and others, Weight Set Decomposition for Weighted Rank Aggregation, arXiv:2206.00001

    Examples:
        >>> import arrangement as ar, viz
        >>> d = ar.decompose([[1, 1, 2], [2, 3, 3], [3, 2, 4]])
        >>> [label.get_text().splitlines() for label in viz.colormap(d).artists["labels"]]
        [['0 > 1 > 2', 'A: 75%'], ['0 > 2 > 1', 'B: 25%']]
    """
    draw = colormap_panel(require_decomposition(d), weights, count, color_by, ticks, right_angle)
    return compose(
        lambda sheet: draw(sheet, sheet.axes[0]),
        [map_size(d.weight_set)],
        [d.profile],
        ax,
        width,
        title,
    )


def colormap_panel(
    d: ar.Decomposition,
    marked: Any,
    count: int,
    color_by: Coloring,
    ticks: bool,
    right_angle: bool = False,
) -> Callable[[Sheet, Axes], None]:
    """What draws the colormap with its legend or its scale."""
    if follows_one_item(d):
        positions = PositionMap(d, followed_item(d))
        return lambda sheet, ax: positions.draw_map(sheet, ax, marked, right_angle, ticks)
    area_map = default_map(d, count, color_by)

    def draw(sheet: Sheet, ax: Axes) -> None:
        left_over = area_map.draw(sheet, ax, marked, right_angle, ticks)
        draw_legend(sheet, ax, area_map, area_map.labels if area_map.leading else left_over)

    return draw
