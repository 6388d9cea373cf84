"""The rank colormap beside its bar chart."""

from __future__ import annotations

from collections.abc import Sequence

import arrangement as ar
from arrangement.profile import Weights
from arrangement.regions import require_decomposition
from viz.aliases import Panels
from viz.canvas.panels.area_map import LISTED, map_of_regions
from viz.canvas.panels.position_map import PositionMap
from viz.canvas.panels.share_bars import POSITION_BARS, bars_size, draw_bars, draw_position_bars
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
    ax: Panels = None,
) -> Drawing:
    """The rank colormap beside its bar chart.

    Args:
        d: A decomposition of any kind.
        weights: One vector of weights to mark, or a list of them.
        count: How many of the largest regions to name, from 1 to 40.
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
        return bar_chart(d, count=count, ax=ax)  # type: ignore[arg-type]
    if follows_one_item(d):
        sheet = Sheet(ax, map_size(allowed), POSITION_BARS)
        positions = PositionMap(d, followed_item(d))
        positions.draw_map(sheet, sheet.axes[0], weights)
        draw_position_bars(sheet, sheet.axes[1], positions, [])
    else:
        area_map = map_of_regions(d, count)
        sheet = Sheet(ax, map_size(allowed), bars_size(area_map))
        area_map.draw(sheet, sheet.axes[0], weights)
        title = "Largest regions" if len(d) > count else "All regions"
        if d.is_estimate:
            title += " seen"
        draw_bars(sheet, sheet.axes[1], d, area_map, title, [])
    return sheet.finish()
