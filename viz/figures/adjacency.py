"""The adjacency graph on the map."""

from __future__ import annotations

from typing import Any

from matplotlib.axes import Axes

import arrangement as ar
from arrangement.regions import require_decomposition
from arrangement.support.words import counted
from viz.canvas.labels import badge
from viz.canvas.layout.composing import compose
from viz.canvas.painting import draw_dots, draw_segments, paint
from viz.canvas.palette import INK
from viz.canvas.panels.area_map import LISTED, draw_legend, map_of_regions
from viz.canvas.requirements import require_axes, require_visible_edges
from viz.canvas.sheet import Sheet
from viz.canvas.simplex import Frame, map_size
from viz.canvas.text import captions
from viz.canvas.text.annotating import PLATE, write
from viz.canvas.text.fonts import TINY
from viz.drawing import Drawing

_SEVERAL_SWAPS = "#CC3311"
_MOST_NUMBERED = 60


def adjacency(
    d: ar.Decomposition,
    *,
    count: int = LISTED,
    width: float | None = None,
    title: str | None = None,
    ax: Axes | None = None,
) -> Drawing:
    """The graph of the regions that share an edge. Edges of more than one swap are marked.

    Args:
        d: A decomposition that has adjacency.
        count: How many of the largest regions to name, from 1 to 40.
        width: The figure's width in inches, such as 3.5 or 7. By default it grows to hold its text.
        title: A title of your own.
        ax: The axes to draw on. By default, a new figure.

    Returns:
        A drawing whose artists include the "nodes", the "edges" and the "marked edges".

    Raises:
        InputError: If `d` is no decomposition, or an option cannot be used.
        UnsupportedError: If `d` has no adjacency, or more than three criteria vary.
        TooLargeError: Past 20,000 regions.

    References:
        Perini and others, Weight Set Decomposition for Weighted Rank Aggregation, arXiv:2206.00001

    Examples:
        >>> import arrangement as ar, viz
        >>> d = ar.decompose([[1, 1, 2], [2, 3, 3], [3, 2, 4]])
        >>> viz.adjacency(d).axes[0].get_title()
        '2 rankings and 1 shared edge'
    """
    require_axes(require_decomposition(d).weight_set, "A picture of the graph", 2, 3)
    require_visible_edges(len(d))
    swaps, area_map = d.swap_counts, map_of_regions(d, count)

    def draw(sheet: Sheet) -> None:
        frame = Frame(sheet, sheet.axes[0], d.weight_set)
        paint(frame, area_map.areas.faded())
        nodes, stroke = frame.xy(d.centers), min(1.2, 5 / len(d) ** 0.4)
        links, several = nodes[d.edges], swaps > 1
        sheet.keep("edges", draw_segments(frame, links[~several], INK, stroke))
        marked = draw_segments(
            frame, links[several], _SEVERAL_SWAPS, max(1, 2.2 * stroke), zorder=3.5
        )
        sheet.keep("marked edges", marked)
        sheet.keep("nodes", draw_dots(frame, nodes, 3.5 * stroke))
        remark = "Each edge is one swap."
        if several.any():
            remark = f"Thick red edges are more than one swap: {several.sum():,} of {len(swaps):,}."
        if len(d) <= _MOST_NUMBERED:
            for link, number in zip(links[several], swaps[several]):
                style: dict[str, Any] = {"size": TINY, "color": _SEVERAL_SWAPS, "bbox": PLATE}
                sheet.keep("swaps", write(frame.ax, f"×{number}", link.mean(axis=0), **style))
            for label in area_map.labels:
                color = area_map.areas.color(label.area)
                sheet.keep("numbers", badge(frame.ax, label.letter, nodes[label.area], color))
            draw_legend(sheet, frame.ax, area_map, area_map.labels)
        heading = f"{captions.tally(d)} and {counted(len(swaps), 'shared edge')}"
        frame.explain(heading, remark, *area_map.sentences)

    return compose(draw, [map_size(d.weight_set)], [d.profile], ax, width, title)
