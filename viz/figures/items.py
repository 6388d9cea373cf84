"""Figures of single items: where one stands, which of two is ahead, and the range of each."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

import arrangement as ar
from arrangement.analysis import Source
from arrangement.profile import Name, Weights
from arrangement.regions import traits_of
from arrangement.support import exact
from arrangement.support.exact import Array
from arrangement.weights import WeightSet, Within, weight_arguments
from viz.canvas.colors import GREY, INK, item_colors
from viz.canvas.labels import Label
from viz.canvas.layout import compose
from viz.canvas.painting import Areas
from viz.canvas.sheet import Sheet, set_label, set_ticks, show_spines, write
from viz.canvas.text import (
    name_list,
    percent,
    row_inches,
    short_names,
    text_color,
    truncated,
    wrap_to_inches,
)
from viz.canvas.views import map_size
from viz.drawing import Drawing
from viz.inputs import (
    file_weights,
    inexact_regions_of,
    regions_of,
    require_axes,
    require_item_count,
    weights_of,
)
from viz.panels.captions import best_shown, standard_caption
from viz.panels.maps import AreaMap, PositionMap


def item_map(
    source: Source,
    item: Name,
    *,
    weights: Weights | Sequence[Weights] | None = None,
    within: Within = None,
    slice: ar.Slice | None = None,
    width: float | None = None,
    title: str | None = None,
    caption: bool = True,
    ax: Axes | None = None,
) -> Drawing:
    """Draw one item's position at all weights. Lighter is better. It needs no decomposition.

    Args:
        source: A `Profile`, a table in which smaller is better, or a decomposition.
        item: The item's name.
        weights: One vector of weights to mark, or a list of them.
        within, slice: With a profile, the weights to study, as for `decompose`.
        width: The figure's width in inches, such as 3.5 or 7. By default it grows to hold its text.
        title: A title of your own.
        caption: False leaves the caption out of the picture. `Drawing.caption` still has it.
        ax: The axes to draw on. By default, a new figure.

    Returns:
        A drawing whose artists include the "regions", their "labels" and the "scale".

    Raises:
        InputError: If the table, the item or an option cannot be used.
        UnsupportedError: If more than four criteria vary, or more than three in an estimate or
            with `weights`.
        TooLargeError: If the item's own regions would pass the limit.

    References:
        Perini and others, Weight Set Decomposition for Weighted Rank Aggregation, arXiv:2206.00001

    Examples:
        >>> import viz
        >>> drawing = viz.item_map([[1, 1, 2], [2, 3, 3], [3, 2, 4]], 1)
        >>> [label.get_text() for label in drawing.artists["labels"]]
        ['2', '3']
    """
    allowed = weights_of(source, within, slice)
    require_axes(allowed, "A map", 2, 3, 4)
    d = regions_of(source)
    if not d or traits_of(d).item != item:
        d = inexact_regions_of(source)
    if not d:
        d = ar.decompose_item(allowed.profile, item, **weight_arguments(allowed))
    position_map = PositionMap(d, item)

    def draw(sheet: Sheet) -> None:
        position_map.draw(sheet, sheet.axes[0], weights)

    return compose(draw, [map_size(allowed)], [allowed.profile], ax, width, title, caption)


def pair_map(
    source: Source,
    first: Name,
    second: Name,
    *,
    weights: Weights | Sequence[Weights] | None = None,
    within: Within = None,
    slice: ar.Slice | None = None,
    width: float | None = None,
    title: str | None = None,
    caption: bool = True,
    ax: Axes | None = None,
) -> Drawing:
    """Draw where each of two items is ahead, with both shares. It needs no decomposition.

    Args:
        source: A `Profile`, a table in which smaller is better, or a decomposition.
        first, second: The items' names.
        weights: One vector of weights to mark, or a list of them.
        within, slice: With a profile, the weights to study, as for `decompose`.
        width: The figure's width in inches, such as 3.5 or 7. By default it grows to hold its text.
        title: A title of your own.
        caption: False leaves the caption out of the picture. `Drawing.caption` still has it.
        ax: The axes to draw on. By default, a new figure.

    Returns:
        A drawing whose artists include the "regions" and their "labels".

    Raises:
        InputError: If the table, an item or an option cannot be used.
        UnsupportedError: If more than four criteria vary, or more than three in an estimate or
            with `weights`.

    References:
        Perini and others, Weight Set Decomposition for Weighted Rank Aggregation, arXiv:2206.00001

    Examples:
        >>> import viz
        >>> drawing = viz.pair_map([[1, 1, 2], [2, 3, 3], [3, 2, 4]], 1, 2)
        >>> [label.get_text().splitlines() for label in drawing.artists["labels"]]
        [['1 > 2', '75%'], ['2 > 1', '25%']]
    """
    allowed = weights_of(source, within, slice)
    require_axes(allowed, "A map", 2, 3, 4)
    profile = allowed.profile
    rows = [profile.index(first), profile.index(second)]
    if rows[0] == rows[1]:
        raise ar.InputError(f"Both items are {first!r}. Name two different items.")
    d = inexact_regions_of(source)
    if d is None:
        scores = [profile.values[row] for row in rows]
        pair = ar.Profile.from_ratings(
            scores, "min", normalize="none", items=(first, second), criteria=profile.criteria
        )
        d = ar.decompose(pair, **weight_arguments(allowed))
    lag = np.sign(d.item_positions(first) - d.item_positions(second))
    # The areas are 0 where the first item is ahead, 1 where they tie, and 2 where it is behind.
    areas = Areas(d, lag + 1, np.insert(item_colors(profile)[rows], 1, GREY, axis=0))
    a, b = truncated(first, 60), truncated(second, 60)
    texts = {0: f"{a} > {b}", 2: f"{b} > {a}"} if lag.any() else {1: f"{a} = {b}"}
    labels = [Label(area, text, percent(areas.shares[area])) for area, text in texts.items()]
    area_map = AreaMap(areas, labels, f"{a} against {b}", standard_caption(allowed, d))

    def draw(sheet: Sheet) -> None:
        if area_map.draw(sheet, sheet.axes[0], weights):  # some label did not fit
            area_map.draw_legend(sheet, sheet.axes[0], labels)

    return compose(draw, [map_size(allowed)], [profile], ax, width, title, caption)


def range_chart(
    source: Source,
    *,
    weights: Weights | None = None,
    count: int = 40,
    within: Within = None,
    slice: ar.Slice | None = None,
    width: float | None = None,
    title: str | None = None,
    caption: bool = True,
    ax: Axes | None = None,
) -> Drawing:
    """Draw each item's best and worst position, as in a league table. It needs no decomposition.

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
        caption: False leaves the caption out of the picture. `Drawing.caption` still has it.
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
    allowed = weights_of(source, within, slice)
    require_item_count(count)
    d = regions_of(source)
    dots, dots_caption = None, ""
    if not (d and traits_of(d).has_utilities):
        dots, dots_caption = _positions_at(allowed, weights)
    elif weights is not None:
        raise ar.InputError("Under a nonlinear utility no weights are marked. Leave them out.")
    ranges = ar.position_ranges(source, within=within, slice=slice)
    items = list(allowed.profile.items)
    if d and dots is not None and (item := traits_of(d).item) is not None:
        items = [item]
        dots = dots[[allowed.profile.index(item)]]
    rows = np.argsort(ranges.sum(axis=1) if dots is None else dots, kind="stable")[:count]
    names = short_names([items[row] for row in rows], 60)
    heading = "Range of positions"
    meaning = "Bars run from each item's best position to its worst."
    if d and d.is_estimate:
        heading = "Estimate: range of positions"
        meaning = "Bars span the positions seen, and the true ranges may be wider."

    def draw(sheet: Sheet) -> None:
        _draw_ranges(sheet, names, ranges[rows], None if dots is None else dots[rows])
        sheet.set_title(sheet.axes[0], heading)
        sheet.add_caption(meaning, dots_caption, best_shown(len(rows), len(items)))
        sheet.add_caption(*standard_caption(allowed, d))

    return compose(draw, [(4.2, 3.0)], [allowed.profile], ax, width, title, caption)


def _positions_at(allowed: WeightSet, weights: Weights | None) -> tuple[Array, str]:
    """Return each item's position at the given or default weights, and a caption for those."""
    if weights is None:
        point = allowed.lift(file_weights(allowed) or exact.mean(allowed.vertices))
    else:
        point = allowed.lift(allowed.local(weights))
    parts = (f"{name} {percent(weight)}" for name, weight in zip(allowed.profile.criteria, point))
    text = "equal weights" if len(set(point)) == 1 else f"the weights {name_list(parts)}"
    return np.array(allowed.profile.positions(point)), f"Dots are the positions at {text}."


def _draw_ranges(sheet: Sheet, names: list[str], ranges: Array, dots: Array | None) -> None:
    ax = sheet.axes[0]
    size = sheet.name_size(ax)
    names = [wrap_to_inches(name, sheet.name_inches(ax, 0.45), size, True) for name in names]
    sheet.set_height(ax, len(names) * max(row_inches(names, size), min(0.3, 2 / len(names))))
    rows = np.arange(len(names))
    best, worst = ranges.T
    # A bar covers the whole width of its positions, so that a range of one position shows too.
    for bar in ax.barh(rows, worst - best + 1, 0.6, best - 0.5, color="#b8c4d0", lw=0):
        sheet.record("ranges", bar)
    last = worst.max()
    if dots is not None:
        sheet.record("marks", ax.plot(dots, rows, "o", color=INK, ms=3.5, clip_on=False)[0])
        last = max(last, dots.max())
    for row, low, high in zip(rows, best, worst):
        text = f"{low:,}" if low == high else f"{low:,} to {high:,}"
        label = write(ax, text, (last + 0.5, row), (4, 0), size, text_color(), ha="left")
        sheet.record("values", label)
    show_spines(ax, "bottom")
    ticks = np.array(MaxNLocator(5, steps=[1, 2, 5, 10], integer=True).tick_values(1, last + 0.1))
    ax.set_xticks([1, *ticks[(ticks > max(1, last / 8)) & (ticks <= last)]])
    ax.set(xlim=(0.5, last + 0.5), ylim=(len(rows) - 0.5, -0.5), axisbelow=True)
    ax.grid(True, axis="x", color="#dddddd", linewidth=0.5)
    set_ticks(ax.yaxis, rows, names, size)
    ax.tick_params(axis="y", length=0)
    set_label(ax.xaxis, "Position (1 is best)")
