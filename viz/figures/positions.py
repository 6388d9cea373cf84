"""Charts with a row for each item and the positions across: the ranges, and the rankogram."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

import arrangement as ar
from arrangement.analysis import Source, position_measures
from arrangement.profile import Name, Weights
from arrangement.regions import traits_of
from arrangement.support import exact
from arrangement.support.exact import Array
from arrangement.weights import WeightSet, Within, weight_arguments
from viz.canvas.colors import INK, item_colors
from viz.canvas.layout import Draw, compose
from viz.canvas.sheet import Sheet, axes_inches, set_label, set_ticks, show_spines, write
from viz.canvas.text import (
    TINY,
    name_list,
    percent,
    row_inches,
    short_names,
    text_color,
    text_inches,
    wrap_to_inches,
)
from viz.drawing import Drawing
from viz.inputs import file_weights, regions_of, require_item_count, weight_set_of
from viz.panels.captions import best_shown, chance_caption, standard_caption

RANGES_SIZE = 4.2, 3.0
_RANGE_COLOR, _INTERVAL_COLOR = "#d5dde5", "#7f9bb5"
_TALLEST_BAR = 0.62
"""The tallest bar's fraction of a rankogram's row. The rest is for the number above it."""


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

    Within each range are the 5% to 95% interval and the median. They are exact if that takes
    seconds, and otherwise sampled, as the caption then says. Past 2,000 items they are left out.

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
        A drawing whose artists include the "ranges", their "values", the "intervals", the
        "medians" and the "marks".

    Raises:
        InputError: If the table or an option cannot be used.
        TooLargeError: If `position_ranges` would pass its limit of work.

    Examples:
        >>> import viz
        >>> drawing = viz.range_chart([[1, 1, 2], [2, 3, 3], [3, 2, 4]])
        >>> [text.get_text() for text in drawing.artists["values"]]
        ['1', '2 to 3', '2 to 3']
    """
    allowed = weight_set_of(source, within, slice)
    require_item_count(count)
    d = regions_of(source)
    dots, dots_caption = None, ""
    if not (d and traits_of(d).has_utilities):
        dots, dots_caption = _dot_positions(allowed, weights)
    elif weights is not None:
        raise ar.InputError("Under a nonlinear utility no weights are marked. Leave them out.")
    ranges = ar.position_ranges(source, within=within, slice=slice)
    items = list(allowed.profile.items)
    if d and dots is not None and (item := traits_of(d).item) is not None:
        items = [item]
        dots = dots[[allowed.profile.index(item)]]
    rows = np.argsort(ranges.sum(axis=1) if dots is None else dots, kind="stable")[:count]
    intervals, notes = None, []
    with suppress(ar.TooLargeError):
        found = position_measures(source, within, slice)
        intervals, notes = np.asarray(found.position_intervals)[rows], list(found.notes)
    notes += [dots_caption, best_shown(len(rows), len(items)), *standard_caption(allowed, d)]
    shown = [items[row] for row in rows]
    dots = None if dots is None else dots[rows]
    draw = ranges_panel(shown, ranges[rows], intervals, dots, bool(d and d.is_estimate), notes)
    return compose(draw, [RANGES_SIZE], [allowed.profile], ax, width, title, caption)


def ranges_panel(
    items: Sequence[Name],
    ranges: Array,
    intervals: Array | None,
    dots: Array | None,
    is_estimate: bool,
    notes: Sequence[str],
) -> Draw:
    """Return a function that draws a range chart. Each array has one row for each item."""
    heading = "Range of positions"
    meaning = "Bars run from each item's best position to its worst."
    if is_estimate:
        heading = "Estimate: range of positions"
        meaning = "Bars span the positions seen, and the true ranges may be wider."
    if intervals is not None:
        meaning += " The dark part is the 5% to 95% interval, and the upright line the median."

    def draw(sheet: Sheet) -> None:
        _draw_ranges(sheet, short_names(items, 60), ranges, dots)
        if intervals is not None:
            _draw_intervals(sheet, intervals)
        sheet.set_title(sheet.axes[0], heading)
        sheet.add_caption(meaning, *notes)

    return draw


def _dot_positions(allowed: WeightSet, weights: Weights | None) -> tuple[Array, str]:
    """Return each item's position at the given or default weights, and a caption for those."""
    if weights is None:
        point = allowed.lift(file_weights(allowed) or exact.mean(allowed.vertices))
    else:
        point = allowed.lift(allowed.local(weights))
    parts = (f"{name} {percent(weight)}" for name, weight in zip(allowed.profile.criteria, point))
    text = "equal weights" if len(set(point)) == 1 else f"the weights {name_list(parts)}"
    return np.array(allowed.profile.positions(point)), f"Dots are the positions at {text}."


def _draw_ranges(sheet: Sheet, names: list[str], ranges: Array, dots: Array | None) -> None:
    ax, rows = sheet.axes[0], np.arange(len(names))
    best, worst = ranges.T
    _draw_spans(sheet, "ranges", best, worst, _RANGE_COLOR)
    last = worst.max()
    if dots is not None:
        marks = ax.plot(dots, rows, "o", color=INK, mfc="white", ms=4, clip_on=False, zorder=3)
        sheet.record("marks", marks[0])
        last = max(last, dots.max())
    values = [f"{low:,}" if low == high else f"{low:,} to {high:,}" for low, high in ranges]
    _name_rows(sheet, names, values, last, min(0.3, 2 / len(names)))
    ax.grid(True, axis="x", color="#dddddd", linewidth=0.5)


def _draw_intervals(sheet: Sheet, intervals: Array) -> None:
    low, median, high = intervals.T
    _draw_spans(sheet, "intervals", low, high, _INTERVAL_COLOR)
    rows = np.arange(len(intervals))
    # The line stands out of its bar, so that it shows behind a dot.
    sheet.record("medians", sheet.axes[0].vlines(median, rows - 0.42, rows + 0.42, INK, lw=1))


def _draw_spans(sheet: Sheet, part: str, first: Array, last: Array, color: str) -> None:
    # A bar covers the whole width of its positions, so that a span of one position shows too.
    rows = np.arange(len(first))
    for bar in sheet.axes[0].barh(rows, last - first + 1, 0.6, first - 0.5, color=color, lw=0):
        sheet.record(part, bar)


def _name_rows(sheet: Sheet, names: list[str], values: list[str], last: int, inches: float) -> None:
    """Set up positions 1 to `last`, and rows at least `inches` high, each with name and value."""
    ax = sheet.axes[0]
    size = sheet.name_size(ax)
    names = [wrap_to_inches(name, sheet.name_inches(ax, 0.45), size, True) for name in names]
    sheet.set_height(ax, len(names) * max(row_inches(names, size), inches))
    for row, text in enumerate(values):
        label = write(ax, text, (last + 0.5, row), (8, 0), size, text_color(), ha="left")
        sheet.record("values", label)
    show_spines(ax, "bottom")
    locator = MaxNLocator(8 if last < 10 else 5, steps=[1, 2, 5, 10], integer=True)
    ticks = np.array(locator.tick_values(1, last + 0.1))
    ax.set_xticks([1, *ticks[(ticks > max(1, last / 8)) & (ticks <= last)]])
    ax.set(xlim=(0.5, last + 0.5), ylim=(len(names) - 0.5, -0.5), axisbelow=True)
    set_ticks(ax.yaxis, range(len(names)), names, size)
    ax.tick_params(axis="y", length=0)
    set_label(ax.xaxis, "Position (1 is best)")


def rankogram(
    result: ar.Measures | ar.Smaa | Source,
    *,
    count: int = 20,
    within: Within = None,
    slice: ar.Slice | None = None,
    width: float | None = None,
    title: str | None = None,
    caption: bool = True,
    ax: Axes | None = None,
) -> Drawing:
    """Draw each item's share of each position as a row of bars, with the highest SUCRA on top.

    Args:
        result: From `measures` or `smaa`. Or a `Profile`, a table in which smaller is better, or a
            decomposition: the shares are then exact if that takes seconds, and otherwise sampled.
        count: How many of the best items to show.
        within, slice: With a profile, the weights to study, as for `decompose`.
        width: The figure's width in inches, such as 3.5 or 7. By default it grows to hold its text.
        title: A title of your own.
        caption: False leaves the caption out of the picture. `Drawing.caption` still has it.
        ax: The axes to draw on. By default, a new figure.

    Returns:
        A drawing whose artists include the "bars", their "shares", and the "values" of SUCRA.

    Raises:
        InputError: If the table or an option cannot be used.
        TooLargeError: Past 2,000 items.

    References:
        Salanti, Ades and Ioannidis, Journal of Clinical Epidemiology 64 (2011).

    Examples:
        >>> import arrangement as ar, viz
        >>> drawing = viz.rankogram(ar.measures([[1, 1, 2], [5, 5, 1]]))
        >>> [text.get_text() for text in drawing.artists["values"]]
        ['96%', '4%']
    """
    require_item_count(count)
    found = _with_all_positions(result, within, slice)
    profile = found.weight_set.profile
    sucra = np.asarray(found.sucra, float)
    rows = np.argsort(-sucra.round(12), kind="stable")[:count]
    items = [found.items[row] for row in rows]
    shares = np.asarray(found.position_shares)[rows].astype(float)
    colors = item_colors(profile)[list(map(profile.index, items))] / 255
    # A few of many items seldom come late, and the empty positions would squeeze their bars.
    last = shares.shape[1]
    if len(rows) < len(sucra):
        last = max(len(rows), int(np.asarray(found.position_intervals)[rows].max()))
    is_estimate = isinstance(found, ar.Smaa) or "position_shares" in found.estimated
    sentences = [best_shown(len(rows), len(sucra))]
    if shares[:, last:].any():
        sentences.append(f"Positions past {last:,} are cut off: at most 5% of any row.")
    if isinstance(found, ar.Smaa):
        meaning = f"Bars are the chances of each position, with {found.prior}."
        error = found.position_errors.max()
        sentences += chance_caption(found, found.samples, error, found.weight_set)
    else:
        meaning = "Bars are the shares of the weights that give each position."
        sentences += [*found.notes, *standard_caption(found.weight_set, regions_of(result))]

    def draw(sheet: Sheet) -> None:
        panel = sheet.axes[0]
        values = [percent(sucra[row]) for row in rows]
        _name_rows(sheet, short_names(items, 60), values, last, np.clip(6 / len(rows), 0.36, 0.5))
        _draw_share_rows(sheet, shares[:, :last], colors)
        size = sheet.name_size(panel)
        write(panel, "SUCRA", (last + 0.5, -0.5), (8, 0), size, text_color(), ha="left", va="top")
        sheet.set_title(panel, "Rankogram, estimated" if is_estimate else "Rankogram")
        sheet.add_caption(meaning, "All rows have one scale.", *sentences)

    return compose(draw, [(4.2, 3.0)], [profile], ax, width, title, caption)


def _with_all_positions(
    result: ar.Measures | ar.Smaa | Source, within: Within, slice: ar.Slice | None
) -> ar.Measures | ar.Smaa:
    """Return the result if it has the shares of all positions, or else `Measures` that do."""
    if not isinstance(result, ar.Measures | ar.Smaa):
        return position_measures(result, within, slice)
    if within is not None or slice is not None:
        raise ar.InputError("A result has its own weights. Pass within= or slice= with a profile.")
    if result.position_intervals is None:
        return position_measures(result.weight_set.profile, **weight_arguments(result.weight_set))
    return result


def _draw_share_rows(sheet: Sheet, shares: Array, colors: Array) -> None:
    """Draw each row's shares as bars. If not all their numbers fit, label only the tallest."""
    ax, positions = sheet.axes[0], np.arange(1, shares.shape[1] + 1)
    is_roomy = axes_inches(ax)[0] / len(positions) > text_inches("<0.1%", TINY)
    ax.tick_params(axis="y", pad=10)  # the first position's number may overhang
    heights = _TALLEST_BAR * shares / shares.max()
    for row, (own, color) in enumerate(zip(shares, colors)):
        floor, taken = row + 0.5, np.flatnonzero(own)
        ax.axhline(floor, color="#999999", linewidth=0.5)
        style = {"color": color, "linewidth": 0, "snap": False}  # snapping thickens the tiny bars
        for bar in ax.bar(positions[taken], -heights[row, taken], 0.8, floor, **style):
            sheet.record("bars", bar)
        for k in taken if is_roomy else [own.argmax()]:
            text = percent(own[k], 2) if own[k] >= 0.001 else "<0.1%"
            top = positions[k], floor - heights[row, k]
            sheet.record("shares", write(ax, text, top, (0, 1), TINY, va="bottom"))
