"""The rank colormap beside its bar chart."""

from __future__ import annotations

from collections.abc import Sequence

import arrangement as ar
from arrangement.profile import Weights
from arrangement.regions import require_decomposition
from viz.aliases import Coloring, Panels
from viz.canvas.layout.composing import compose
from viz.canvas.panels.area_map import LISTED, default_map
from viz.canvas.panels.position_map import PositionMap
from viz.canvas.panels.share_bars import BARS, POSITION_BARS, draw_bars, draw_position_bars
from viz.canvas.requirements import require_axes
from viz.canvas.sheet import Sheet
from viz.canvas.simplex import map_size
from viz.drawing import Drawing
from viz.figures.bar_chart import bar_chart
from viz.result_traits import followed_item, follows_one_item


def overview(
    d: ar.Decomposition,
    *,
    weights: Weights | Sequence[Weights] | None = None,
    count: int = LISTED,
    color_by: Coloring = None,
    ticks: bool = False,
    width: float | None = None,
    title: str | None = None,
    ax: Panels = None,
) -> Drawing:
    """The rank colormap beside its bar chart.

    Args:
        d: A decomposition of any kind.
        weights: One vector of weights to mark, or a list of them.
        count: How many of the largest regions or leaders to name, from 1 to 40.
        color_by: "region" gives the paper's colormap. "leader" gives each leading item a hue, with
            finer regions as shades, and is the default past 36 regions.
        ticks: Mark the weights along the sides of the triangle.
        width: The figure's width in inches, such as 3.5 or 7. By default it grows to hold its text.
        title: A title of your own.
        ax: One `Axes` for each panel. By default, a new figure.

    Returns:
        A drawing of two panels. Five or more criteria have no map, and nor has an estimate of four:
        they get the bars alone.

    Raises:
        InputError: If `d` is no decomposition, or an option cannot be used.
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
    most_mapped = 3 if d.is_estimate else 4
    if len(allowed.axes) > most_mapped:
        if weights is not None:
            require_axes(allowed, "Marking weights", 2, 3)
        if ticks:
            require_axes(allowed, "A map with ticks", 2, 3)
        return bar_chart(d, count=count, color_by=color_by, width=width, title=title, ax=ax)  # type: ignore[arg-type]
    if follows_one_item(d):
        positions = PositionMap(d, followed_item(d))

        def draw_positions(sheet: Sheet) -> None:
            positions.draw_map(sheet, sheet.axes[0], weights, ticks=ticks)
            draw_position_bars(sheet, sheet.axes[1], positions)

        return compose(
            draw_positions, [map_size(allowed), POSITION_BARS], [d.profile], ax, width, title
        )
    area_map = default_map(d, count, color_by)
    heading = "Largest regions" if len(d) > count else "All regions"
    if area_map.leading:
        heading = "Who is first"
    elif d.is_estimate:
        heading += " seen"

    def draw(sheet: Sheet) -> None:
        area_map.draw(sheet, sheet.axes[0], weights, ticks=ticks)
        draw_bars(sheet, sheet.axes[1], d, area_map, heading)

    return compose(draw, [map_size(allowed), BARS], [d.profile], ax, width, title)
