"""The bar chart of the regions' shares."""

from __future__ import annotations

from matplotlib.axes import Axes

import arrangement as ar
from arrangement.regions import require_decomposition
from viz.aliases import Coloring
from viz.canvas.layout.composing import compose
from viz.canvas.panels.area_map import LISTED, default_map
from viz.canvas.panels.position_map import PositionMap
from viz.canvas.panels.share_bars import BARS, POSITION_BARS, draw_bars, draw_position_bars
from viz.canvas.sheet import Sheet
from viz.canvas.text import captions
from viz.drawing import Drawing
from viz.result_traits import followed_item, follows_one_item


def bar_chart(
    d: ar.Decomposition,
    *,
    count: int = LISTED,
    color_by: Coloring = None,
    width: float | None = None,
    title: str | None = None,
    ax: Axes | None = None,
) -> Drawing:
    """The shares of the largest regions or of the leaders, in the colormap's colours.

    Args:
        d: A decomposition. For one item's, the bars are the shares of its positions.
        count: How many of the largest regions or leaders to name, from 1 to 40.
        color_by: "region" gives the paper's colormap. "leader" gives each leading item a hue, with
            finer regions as shades, and is the default past 36 regions.
        width: The figure's width in inches, such as 3.5 or 7. By default it grows to hold its text.
        title: A title of your own.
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
    if follows_one_item(require_decomposition(d)):
        positions = PositionMap(d, followed_item(d))

        def draw_positions(sheet: Sheet) -> None:
            draw_position_bars(sheet, sheet.axes[0], positions)
            sheet.caption(*captions.scope(d, d.weight_set))

        return compose(draw_positions, [POSITION_BARS], [d.profile], ax, width, title)
    area_map = default_map(d, count, color_by)
    heading = f"Who is first, in {captions.tally(d)}" if area_map.leading else area_map.title

    def draw(sheet: Sheet) -> None:
        draw_bars(sheet, sheet.axes[0], d, area_map, heading)

    return compose(draw, [BARS], [d.profile], ax, width, title)
