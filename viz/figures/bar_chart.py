"""The bar chart of the regions' shares."""

from __future__ import annotations

from matplotlib.axes import Axes

import arrangement as ar
from arrangement.regions import require_decomposition
from viz.canvas.panels.area_map import LISTED, map_of_regions
from viz.canvas.panels.position_map import PositionMap
from viz.canvas.panels.share_bars import POSITION_BARS, bars_size, draw_bars, draw_position_bars
from viz.canvas.sheet import Sheet
from viz.canvas.text import captions, short_forms
from viz.drawing import Drawing
from viz.result_traits import followed_item, follows_one_item


def bar_chart(d: ar.Decomposition, *, count: int = LISTED, ax: Axes | None = None) -> Drawing:
    """The shares of the largest regions, in the colormap's colours, and of the others together.

    Args:
        d: A decomposition. For one item's, the bars are the shares of its positions.
        count: How many of the largest regions to name, from 1 to 40.
        ax: The axes to draw on. By default, a new figure.

    Returns:
        A drawing whose artists include the "bars" and their "shares".

    Raises:
        InputError: If `d` is no decomposition, or an option cannot be used.

    References:
        Perini and others, Weight Set Decomposition for Weighted Rank Aggregation, arXiv:2206.00001

    Examples:
        >>> import arrangement as ar, viz
        >>> d = ar.decompose([[1, 1, 2], [2, 3, 3], [3, 2, 4]])
        >>> [round(float(bar.get_width()), 2) for bar in viz.bar_chart(d).artists["bars"]]
        [0.75, 0.25]
    """
    allowed = require_decomposition(d).weight_set
    remarks = [f"Criteria: {short_forms.listed(allowed.axes)}.", *captions.scope(d, allowed)]
    if follows_one_item(d):
        sheet = Sheet(ax, POSITION_BARS)
        draw_position_bars(sheet, sheet.axes[0], PositionMap(d, followed_item(d)), remarks)
    else:
        area_map = map_of_regions(d, count)
        sheet = Sheet(ax, bars_size(area_map))
        draw_bars(sheet, sheet.axes[0], d, area_map, area_map.title, [area_map.remark, *remarks])
    return sheet.finish()
