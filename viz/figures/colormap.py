"""The rank colormap."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes

import arrangement as ar
from arrangement.profile import Weights
from arrangement.regions import require_decomposition
from viz.canvas.panels.area_map import LISTED, draw_legend, map_of_regions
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
    right_angle: bool = False,
    ax: Axes | None = None,
) -> Drawing:
    """The rank colormap: a strip, a triangle, or for four criteria a tetrahedron and its slices.

    Args:
        d: A decomposition of any kind.
        weights: One vector of weights to mark, or a list of them.
        count: How many of the largest regions to name, from 1 to 40.
        right_angle: Plot the first weight against the second, as the paper's projection does.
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
        [['0 > 1 > 2', '75%'], ['0 > 2 > 1', '25%']]
    """
    sheet = Sheet(ax, map_size(require_decomposition(d).weight_set))
    draw_colormap(sheet, sheet.axes[0], d, weights, count, right_angle)
    return sheet.finish()


def draw_colormap(
    sheet: Sheet,
    ax: Axes,
    d: ar.Decomposition,
    marked: Any,
    count: int,
    right_angle: bool = False,
) -> None:
    if follows_one_item(d):
        PositionMap(d, followed_item(d)).draw_map(sheet, ax, marked, right_angle)
    else:
        area_map = map_of_regions(d, count)
        left_over = area_map.draw(sheet, ax, marked, right_angle)
        draw_legend(sheet, ax, area_map.areas, left_over)
