"""Each item's range of positions, as a league table prints it."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

import arrangement as ar
from arrangement.analysis import Source, domain_of
from arrangement.profile import Weights
from arrangement.support import exact
from arrangement.support.exact import Array
from arrangement.support.facade import internal_of
from arrangement.weights import WeightSet, Within
from viz.canvas.layout.composing import compose
from viz.canvas.palette import INK, PALETTE
from viz.canvas.requirements import require_item_count
from viz.canvas.sheet import Sheet, open_spines
from viz.canvas.text import captions, short_forms
from viz.canvas.text.annotating import name_size, row_inches, set_label, set_ticks, set_title, write
from viz.canvas.text.fonts import quiet_color
from viz.canvas.text.wrapping import short_names, wrapped_to
from viz.drawing import Drawing
from viz.result_traits import followed_item, follows_one_item, given_regions

_SHOWN = 40


def range_chart(
    source: Source,
    *,
    weights: Weights | None = None,
    count: int = _SHOWN,
    within: Within = None,
    slice: ar.Slice | None = None,
    width: float | None = None,
    title: str | None = None,
    ax: Axes | None = None,
) -> Drawing:
    """Each item's best and worst position, for any number of criteria. It needs no decomposition.

    Args:
        source: A `Profile`, a table in which smaller is better, or a decomposition. An estimate
            gives the positions that it saw, and the picture says so.
        weights: Dots mark the positions at these weights, which also sort the items. By default,
            the file's weights, or else the middle of the allowed ones. Under a nonlinear utility
            there are no dots.
        count: How many of the best items to show.
        within, slice: With a profile, the weights to study, as for `decompose`.
        width: The figure's width in inches, such as 3.5 or 7. By default it grows to hold its text.
        title: A title of your own.
        ax: The axes to draw on. By default, a new figure.

    Returns:
        A drawing whose artists include the "ranges", their "values" and the "marks".

    Raises:
        InputError: If the table or an option cannot be used.
        TooLargeError: If `position_ranges` would pass its limit of work.

    Examples:
        >>> import viz
        >>> drawing = viz.range_chart([[1, 1, 2], [2, 3, 3], [3, 2, 4]])
        >>> [text.get_text() for text in drawing.artists["values"]]
        ['1', '2 to 3', '2 to 3']
    """
    allowed, given = WeightSet(domain_of(source, within, slice)), given_regions(source)
    require_item_count(count)
    items, marks, remarks = list(allowed.profile.items), None, []
    if not (given and internal_of(given).has_utilities):
        marks, remark = _marks(allowed, weights)
        remarks.append(remark)
    elif weights is not None:
        raise ar.InputError("Under a nonlinear utility no weights are marked. Leave them out.")
    ranges = ar.position_ranges(source, within=within, slice=slice)
    if given and follows_one_item(given) and marks is not None:
        items = [followed_item(given)]
        marks = marks[[allowed.profile.index(items[0])]]
    rows = np.argsort(ranges.sum(axis=1) if marks is None else marks, kind="stable")[:count]
    heading, meaning = "Range of positions", "Bars run from each item's best position to its worst."
    if given and given.is_estimate:
        heading = "Estimate: range of positions"
        meaning = "Bars span the positions seen, and the true ranges may be wider."
    remarks = [meaning, *remarks, captions.best_of(len(rows), len(items))]
    names = short_names([items[row] for row in rows], 60)

    def draw(sheet: Sheet) -> None:
        _draw_ranges(sheet, names, ranges[rows], None if marks is None else marks[rows])
        set_title(sheet, sheet.axes[0], heading)
        sheet.caption(*remarks, *captions.scope(given, allowed))

    return compose(draw, [(4.2, 3.0)], [allowed.profile], ax, width, title)


def _marks(allowed: WeightSet, weights: Weights | None) -> tuple[Array, str]:
    """Each item's position at the weights to mark, and a sentence that names them."""
    local = exact.mean(allowed.vertices) if weights is None else allowed.local(weights)
    if weights is None and (current := allowed.profile.current_weights):
        with suppress(ar.InputError):  # they may lie outside a slice or a constraint
            local = allowed.local(current)
    point, profile = allowed.lift(local), allowed.profile
    parts = (f"{name} {short_forms.percent(w)}" for name, w in zip(profile.criteria, point))
    named = "equal weights" if len(set(point)) == 1 else f"the weights {short_forms.listed(parts)}"
    return np.array(profile.positions(point)), f"Dots are the positions at {named}."


def _draw_ranges(sheet: Sheet, names: list[str], ranges: Array, marks: Array | None) -> None:
    ax, rows, (best, worst) = sheet.axes[0], np.arange(len(names)), ranges.T
    size = name_size(sheet, ax)
    names = [wrapped_to(name, sheet.name_room(ax, 0.45), size) for name in names]
    sheet.set_height(ax, len(rows) * max(row_inches(names, size), min(0.3, 2 / len(rows))))
    # A bar covers its positions' whole widths, so that a range of one position shows too.
    for bar in ax.barh(rows, worst - best + 1, 0.6, best - 0.5, color=PALETTE[0] / 255, lw=0):
        sheet.keep("ranges", bar)
    if marks is not None:
        style: dict[str, Any] = {"color": INK, "markersize": 3.5, "clip_on": False}
        sheet.keep("marks", ax.plot(marks, rows, "o", **style)[0])
    last = max(worst.max(), 0 if marks is None else marks.max())
    for row, low, high in zip(rows, best, worst):
        text = f"{low:,}" if low == high else f"{low:,} to {high:,}"
        label = write(ax, text, (last + 0.5, row), (4, 0), size, quiet_color(), ha="left")
        sheet.keep("values", label)
    open_spines(ax, "bottom")
    ticks = np.array(MaxNLocator(5, steps=[1, 2, 5, 10], integer=True).tick_values(1, last + 0.1))
    ax.set_xticks([1, *ticks[(ticks > max(1, last / 8)) & (ticks <= last)]])
    ax.set(xlim=(0.5, last + 0.5), ylim=(len(rows) - 0.5, -0.5), axisbelow=True)
    ax.grid(True, axis="x", color="#dddddd", linewidth=0.5)
    set_ticks(ax.yaxis, rows, names, size)
    ax.tick_params(axis="y", length=0)
    set_label(ax.xaxis, "Position (1 is best)")
