"""The Hasse diagram of the settled pairs, drawn in rows by Sugiyama's method.

Lengths here are in inches, and the rows count down from the top.
"""

from __future__ import annotations

from itertools import pairwise

import networkx as nx
import numpy as np
from matplotlib.axes import Axes
from scipy.optimize import isotonic_regression

import arrangement as ar
from arrangement.analysis import Source, linear_domain_of
from arrangement.support.exact import Array
from arrangement.support.words import joined
from arrangement.weights import WeightSet, Within, weight_arguments
from viz.canvas.colors import MUTED, item_colors
from viz.canvas.layout import compose
from viz.canvas.sheet import Sheet, axes_inches, write
from viz.canvas.text import row_inches, short_names, text_inches, wrap_to_inches
from viz.drawing import Drawing
from viz.inputs import require_item_count
from viz.panels.captions import best_shown, standard_caption

Slot = tuple[int, int]
"""A box and a row: either the box's own row, or a lower one that its lines pass through."""

_NAME_INCHES, _BOX_MARGIN, _LINE_INCHES, _ROW_GAP = 1.2, 0.22, 0.12, 0.36
_BOXES_PART = 0.85  # of a row; the rest is for the lines that pass
_SWEEPS = 8


def hasse(
    source: Source,
    *,
    count: int = 20,
    within: Within = None,
    slice: ar.Slice | None = None,
    width: float | None = None,
    title: str | None = None,
    caption: bool = True,
    ax: Axes | None = None,
) -> Drawing:
    """Draw the Hasse diagram of the pairs that no allowed weights reverse. It is exact.

    An item is above all those that its lines lead down to. Each statement in `within` can only
    settle more pairs. It takes any number of criteria, and needs no decomposition.

    Args:
        source: A `Profile`, a table in which smaller is better, or a decomposition.
        count: How many of the best items to show, by mean position.
        within, slice: With a profile, the weights to study, as for `decompose`.
        width: The figure's width in inches, such as 3.5 or 7. By default it grows to hold its text.
        title: A title of your own.
        caption: False leaves the caption out of the picture. `Drawing.caption` still has it.
        ax: The axes to draw on. By default, a new figure.

    Returns:
        A drawing whose artists include the "labels", best first, and one of "edges" for each line.
        Items that always tie share a label.

    Raises:
        InputError: If the table or an option cannot be used.
        UnsupportedError: If `source` is nonlinear.
        TooLargeError: Past 10,000 items.

    Examples:
        >>> import viz
        >>> table = [[1, 1, 2], [2, 3, 3], [3, 2, 4]]
        >>> len(viz.hasse(table).artists["edges"])
        2
    """
    require_item_count(count)
    allowed = WeightSet(linear_domain_of(source, "Hasse diagram", within, slice))
    profile = allowed.profile
    found = ar.measures(profile, **weight_arguments(allowed))
    assert found.expected_ranking, "the closed form always gives it"
    settled, is_open = np.asarray(found.settled_pairs), np.asarray(found.open_pairs)
    # An item that is always above another comes before it, so it is shown if the other is.
    shown = np.argsort(found.expected_ranking.positions, kind="stable")[:count]
    is_tied = ~(settled | settled.T | is_open)[np.ix_(shown, shown)]
    boxes = [shown[is_tied[first]] for first in np.unique(is_tied.argmax(axis=1))]
    names = short_names([joined((profile.items[row] for row in box), " = ") for box in boxes], 44)
    firsts = [box[0] for box in boxes]
    order = nx.from_numpy_array(settled[np.ix_(firsts, firsts)], create_using=nx.DiGraph)
    covers = nx.transitive_reduction(order)
    colors = item_colors(profile)[firsts] / 255

    def draw(sheet: Sheet) -> None:
        _draw_diagram(sheet, covers, names, colors)
        sheet.set_title(sheet.axes[0], "The settled pairs")
        sheet.add_caption(
            "At all allowed weights, an item is above those that its lines lead down to.",
            "Height alone means nothing.",
            f"Pairs: {settled.sum():,} settled, {is_open.sum() // 2:,} open.",
            best_shown(len(shown), len(settled)),
            *standard_caption(allowed),
        )

    size = 4.2 if len(boxes) <= 8 else 6.8, 3
    return compose(draw, [size], [profile], ax, width, title, caption)


def _draw_diagram(sheet: Sheet, covers: nx.DiGraph, names: list[str], colors: Array) -> None:
    ax = sheet.axes[0]
    size, room = sheet.name_size(ax), axes_inches(ax)[0]
    names = [wrap_to_inches(name, _NAME_INCHES, size, True) for name in names]
    widths = [text_inches(name, size) + _BOX_MARGIN for name in names]
    rows = _choose_rows(covers, widths, _BOXES_PART * room)
    routes = [
        [*((a, row) for row in range(rows[a], rows[b])), (b, rows[b])] for a, b in covers.edges
    ]
    x = _arrange_rows(dict(zip(enumerate(rows), widths)), routes, room)

    half = row_inches(names, size) / 2
    pitch = 2 * half + _ROW_GAP
    for route in routes:
        # A line goes straight down through a row, so it can pass behind no box but its own two.
        points = [(x[box, row], row * pitch + dy) for box, row in route for dy in (-half, 0, half)]
        sheet.record("edges", ax.plot(*zip(*points[1:-1]), color=MUTED, linewidth=0.8)[0])
    for box, (name, row, color) in enumerate(zip(names, rows, colors)):
        style = {"boxstyle": "round,pad=0.3", "fc": 0.7 + 0.3 * color, "ec": color}
        sheet.record("labels", write(ax, name, (x[box, row], row * pitch), size=size, bbox=style))
    sheet.set_height(ax, (max(rows) + 1) * pitch)
    ax.set(xlim=(0, room), ylim=((max(rows) + 0.5) * pitch, -0.5 * pitch))
    ax.set_axis_off()


def _choose_rows(covers: nx.DiGraph, widths: list[float], room: float) -> list[int]:
    """Put each box in the first row that has room for it, below all the boxes that cover it."""
    rows: list[int] = []
    used = np.zeros(len(widths))
    for box, width in enumerate(widths):
        row = max((rows[above] + 1 for above in covers.predecessors(box)), default=0)
        while used[row] and used[row] + width > room:
            row += 1
        used[row] += width
        rows.append(row)
    return rows


def _arrange_rows(
    widths: dict[Slot, float], routes: list[list[Slot]], room: float
) -> dict[Slot, float]:
    """Return each slot's x. Row by row, the slots move towards the mean of their neighbours."""
    graph = nx.DiGraph(step for route in routes for step in pairwise(route))
    graph.add_nodes_from(widths)
    x = dict.fromkeys(graph, room / 2)
    rows = [[s for s in sorted(graph) if s[1] == row] for row in range(1 + max(r for _, r in x))]
    for sweep in range(_SWEEPS):
        is_upward = sweep % 2 == 0
        neighbors = graph.succ if is_upward else graph.pred
        for slots in rows[::-1] if is_upward else rows:
            wanted = {s: np.mean([x[other] for other in neighbors[s] or [s]]) for s in slots}
            slots.sort(key=wanted.__getitem__)
            x.update(zip(slots, _spread(slots, np.sort([*wanted.values()]), widths, room)))
    left = min(x[s] - widths.get(s, 0) / 2 for s in x)
    right = max(x[s] + widths.get(s, 0) / 2 for s in x)
    return {s: x[s] + (room - left - right) / 2 for s in x}


def _spread(slots: list[Slot], wanted: Array, widths: dict[Slot, float], room: float) -> Array:
    """Return each slot's x, as near to `wanted` as fits in `room` in order and with no overlap."""
    spare = room - sum(widths.get(s, 0) for s in slots)
    lines = sum(s not in widths for s in slots)
    sizes = np.array([widths.get(s, min(_LINE_INCHES, spare / (lines or 1))) for s in slots])
    # Packed tight, the slots stand at `packed`. None overlap if their shifts never decrease.
    packed = sizes.cumsum() - sizes / 2
    return packed + isotonic_regression(wanted - packed).x.clip(0, room - sizes.sum())
