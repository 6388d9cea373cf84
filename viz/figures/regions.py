"""The main figures of a result: its colormap and its bar chart, alone or beside another panel."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, cast

import numpy as np
from matplotlib.axes import Axes

import arrangement as ar
from arrangement.io import outcome_count
from arrangement.profile import Weights
from arrangement.regions import require_decomposition, traits_of, ungrouped
from arrangement.remedies import Call, Message
from arrangement.weights import Utility
from viz.aliases import Coloring, Panels
from viz.canvas.colors import MUTED
from viz.canvas.layout import Draw, compose
from viz.canvas.sheet import Sheet, axes_inches, set_label, show_spines
from viz.canvas.text import SMALL, font_points, truncated
from viz.canvas.views import map_size
from viz.drawing import Drawing
from viz.inputs import DEFAULT_COUNT, check_map_options
from viz.panels.bars import POSITION_BARS_SIZE, SHARE_BARS_SIZE, draw_position_bars, draw_share_bars
from viz.panels.maps import PositionMap, default_map


def overview(
    d: ar.Decomposition,
    *,
    weights: Weights | Sequence[Weights] | None = None,
    count: int = DEFAULT_COUNT,
    color_by: Coloring = None,
    ticks: bool = False,
    width: float | None = None,
    title: str | None = None,
    caption: bool = True,
    ax: Panels = None,
) -> Drawing:
    """Draw the rank colormap beside its bar chart.

    Args:
        d: A decomposition of any kind.
        weights: One vector of weights to mark, or a list of them.
        count: How many of the largest regions or leaders to name, from 1 to 40.
        color_by: "region" gives the paper's colormap. "leader" gives each leading item a hue, with
            finer regions as shades, and is the default past 36 regions and for a top 1.
        ticks: Mark the weights along the sides of the triangle.
        width: The figure's width in inches, such as 3.5 or 7. By default it grows to hold its text.
        title: A title of your own.
        caption: False leaves the caption out of the picture. `Drawing.caption` still has it.
        ax: One `Axes` for each panel. By default, a new figure.

    Returns:
        A drawing of two panels. With five or more criteria, or for an estimate with four, there is
        no map and only the bars are drawn.

    Raises:
        InputError: If `d` is not a decomposition, or an option cannot be used.
        UnsupportedError: If `weights` are given and more than three criteria vary.

    References:
        Perini and others, Weight Set Decomposition for Weighted Rank Aggregation, arXiv:2206.00001

    Examples:
        >>> import arrangement as ar, viz
        >>> drawing = viz.overview(ar.decompose([[1, 1, 2], [2, 3, 3], [3, 2, 4]]))
        >>> [ax.get_title() for ax in drawing.axes]
        ['2 rankings of 3 items', 'All regions']
    """
    allowed = require_decomposition(d).weight_set
    if len(allowed.axes) > (3 if d.is_estimate else 4):
        check_map_options(allowed, weights, ticks)
        look: dict[str, Any] = {"width": width, "title": title, "caption": caption, "ax": ax}
        return bar_chart(d, count=count, color_by=color_by, **look)
    if position_map := _position_map(d):

        def draw_positions(sheet: Sheet) -> None:
            position_map.draw(sheet, sheet.axes[0], weights, ticks)
            draw_position_bars(sheet, sheet.axes[1], position_map)

        sizes = [map_size(allowed), POSITION_BARS_SIZE]
        return compose(draw_positions, sizes, [d.profile], ax, width, title, caption)
    area_map = default_map(d, count, color_by)
    heading = "Largest regions" if len(d) > count else "All regions"
    if area_map.leaders:
        heading = f"Who is {area_map.leaders.ordinal}"
    elif d.is_estimate:
        heading += " seen"

    def draw(sheet: Sheet) -> None:
        area_map.draw(sheet, sheet.axes[0], weights, ticks)
        draw_share_bars(sheet, sheet.axes[1], d, area_map, heading)

    sizes = [map_size(allowed), SHARE_BARS_SIZE]
    return compose(draw, sizes, [d.profile], ax, width, title, caption)


def colormap(
    d: ar.Decomposition,
    *,
    weights: Weights | Sequence[Weights] | None = None,
    count: int = DEFAULT_COUNT,
    color_by: Coloring = None,
    ticks: bool = False,
    right_angle: bool = False,
    width: float | None = None,
    title: str | None = None,
    caption: bool = True,
    ax: Axes | None = None,
) -> Drawing:
    """Draw the rank colormap: a strip, a triangle, or for four criteria a sliced tetrahedron.

    Args:
        d: A decomposition of any kind.
        weights: One vector of weights to mark, or a list of them.
        count: How many of the largest regions or leaders to name, from 1 to 40.
        color_by: "region" gives the paper's colormap. "leader" gives each leading item a hue, with
            finer regions as shades, and is the default past 36 regions and for a top 1.
        ticks: Mark the weights along the sides of the triangle.
        right_angle: Plot the first weight against the second, as the paper's projection does.
        width: The figure's width in inches, such as 3.5 or 7. By default it grows to hold its text.
        title: A title of your own.
        caption: False leaves the caption out of the picture. `Drawing.caption` still has it.
        ax: The axes to draw on. By default, a new figure.

    Returns:
        A drawing whose artists include the "regions" and their "labels". A name that does not fit
        in its region goes to a "legend".

    Raises:
        InputError: If `d` is not a decomposition, or an option cannot be used.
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
    draw = _colormap_panel(require_decomposition(d), weights, count, color_by, ticks, right_angle)
    return compose(draw, [map_size(d.weight_set)], [d.profile], ax, width, title, caption)


def bar_chart(
    d: ar.Decomposition,
    *,
    count: int = DEFAULT_COUNT,
    color_by: Coloring = None,
    width: float | None = None,
    title: str | None = None,
    caption: bool = True,
    ax: Axes | None = None,
) -> Drawing:
    """Draw the shares of the largest regions or of the leaders, in the colormap's colours.

    Args:
        d: A decomposition. For one item's, the bars are the shares of its positions.
        count: How many of the largest regions or leaders to name, from 1 to 40.
        color_by: "region" gives the paper's colormap. "leader" gives each leading item a hue, with
            finer regions as shades, and is the default past 36 regions and for a top 1.
        width: The figure's width in inches, such as 3.5 or 7. By default it grows to hold its text.
        title: A title of your own.
        caption: False leaves the caption out of the picture. `Drawing.caption` still has it.
        ax: The axes to draw on. By default, a new figure.

    Returns:
        A drawing whose artists include the "bars" and their "shares".

    Raises:
        InputError: If `d` is not a decomposition, or an option cannot be used.

    References:
        Perini and others, Weight Set Decomposition for Weighted Rank Aggregation, arXiv:2206.00001

    Examples:
        >>> import arrangement as ar, viz
        >>> d = ar.decompose([[1, 1, 2], [2, 3, 3], [3, 2, 4]])
        >>> [round(float(bar.get_width()), 2) for bar in viz.bar_chart(d).artists["bars"]]
        [0.75, 0.25]
    """
    if position_map := _position_map(require_decomposition(d)):

        def draw_positions(sheet: Sheet) -> None:
            draw_position_bars(sheet, sheet.axes[0], position_map)

        return compose(draw_positions, [POSITION_BARS_SIZE], [d.profile], ax, width, title, caption)
    area_map = default_map(d, count, color_by)
    heading = area_map.title
    if area_map.leaders and not area_map.leaders.skipped:
        top = traits_of(d).top
        heading = f"Who is first{':' if top and top.k == 1 else ', in'} {outcome_count(d)}"

    def draw(sheet: Sheet) -> None:
        draw_share_bars(sheet, sheet.axes[0], d, area_map, heading)

    return compose(draw, [SHARE_BARS_SIZE], [d.profile], ax, width, title, caption)


def utility(
    d: ar.Decomposition,
    *,
    weights: Weights | Sequence[Weights] | None = None,
    count: int = DEFAULT_COUNT,
    color_by: Coloring = None,
    ticks: bool = False,
    width: float | None = None,
    title: str | None = None,
    caption: bool = True,
    ax: Panels = None,
) -> Drawing:
    """Draw a nonlinear result's utility curve beside its map.

    Args:
        d: A result of `decompose_nonlinear`, or groups of its regions.
        weights: One vector of weights to mark, or a list of them.
        count: How many of the largest regions or leaders to name, from 1 to 40.
        color_by: "region" gives the paper's colormap. "leader" gives each leading item a hue, with
            finer regions as shades, and is the default past 36 regions and for a top 1.
        ticks: Mark the weights along the sides of the triangle.
        width: The figure's width in inches, such as 3.5 or 7. By default it grows to hold its text.
        title: A title of your own.
        caption: False leaves the caption out of the picture. `Drawing.caption` still has it.
        ax: One `Axes` for each panel. By default, a new figure.

    Returns:
        A drawing of two panels, whose artists include the "curve" and the "regions".

    Raises:
        InputError: If `d` is not a decomposition, or an option cannot be used.
        UnsupportedError: If `d` has no utility, or is an estimate.

    References:
        Perini and others, Weight Set Decomposition for Weighted Rank Aggregation, arXiv:2206.00001

    Examples:
        >>> import arrangement as ar, viz
        >>> d = ar.decompose_nonlinear([[1, 1, 2], [2, 3, 3], [3, 2, 4]], {2: ar.sigmoid()})
        >>> viz.utility(d).axes[0].get_title()
        'Utility of 2'
    """
    if traits_of(require_decomposition(d)).curved_criterion is None:
        advice = (
            "This result has no single utility curve. Give one positive, nondecreasing utility "
            "to one of three unconstrained criteria, with "
        )
        raise ar.UnsupportedError(Message(advice, Call("decompose_nonlinear"), "."))
    curved = cast(ar.NonlinearDecomposition, ungrouped(d))
    draw_map = _colormap_panel(d, weights, count, color_by, ticks)

    def draw(sheet: Sheet) -> None:
        _draw_curve(sheet, sheet.axes[0], Utility(curved.utility, curved.criterion))
        draw_map(sheet)

    sizes = [(3.0, 3.0), map_size(d.weight_set)]
    return compose(draw, sizes, [None, d.profile], ax, width, title, caption)


def _position_map(d: ar.Decomposition) -> PositionMap | None:
    """Return the map of the item's positions, if `d` follows only one item."""
    item = traits_of(d).item
    return None if item is None else PositionMap(d, item)


def _colormap_panel(
    d: ar.Decomposition,
    marked: Any,
    count: int,
    color_by: Coloring,
    ticks: bool,
    right_angle: bool = False,
) -> Draw:
    """Return a function that draws the colormap and its key on a sheet's last panel."""
    if position_map := _position_map(d):
        return lambda sheet: position_map.draw(sheet, sheet.axes[-1], marked, ticks, right_angle)
    area_map = default_map(d, count, color_by)

    def draw(sheet: Sheet) -> None:
        for_legend = area_map.draw(sheet, sheet.axes[-1], marked, ticks, right_angle)
        area_map.draw_legend(sheet, sheet.axes[-1], for_legend)

    return draw


def _draw_curve(sheet: Sheet, ax: Axes, function: Utility) -> None:
    if sheet.widths:
        sheet.set_height(ax, 0.75 * axes_inches(ax)[0])
    weights = np.linspace(0, 1, 401)
    values = function(weights)
    ax.plot([0, 1], [0, 1], ":", color=MUTED, linewidth=1, label="linear")
    (line,) = ax.plot(weights, values, color="#332288", linewidth=2, label="utility", clip_on=False)
    sheet.record("curve", line)
    ax.set(xlim=(0, 1), ylim=(0, max(1, values.max())))
    ax.legend(frameon=False, fontsize=font_points(SMALL), loc="upper left")
    show_spines(ax, "left", "bottom")
    sheet.set_title(ax, f"Utility of {truncated(function.criterion)}")
    set_label(ax.xaxis, "Weight")
    set_label(ax.yaxis, "What the weight counts for")
