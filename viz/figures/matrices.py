"""X*, A* and the position shares as annotated matrices."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.colors import PowerNorm
from matplotlib.ticker import PercentFormatter

import arrangement as ar
from arrangement.analysis import Source, matching_rows
from arrangement.profile import Name
from arrangement.regions import require_decomposition, traits_of, ungrouped
from arrangement.remedies import Call, Message, Option
from arrangement.support.exact import Array
from arrangement.support.words import counted, number
from arrangement.weights import Within
from viz.aliases import MatrixMeasure, Panels
from viz.canvas.colors import ink_on
from viz.canvas.layout import compose
from viz.canvas.sheet import (
    Inches,
    Sheet,
    axes_inches,
    draw_color_bar,
    set_ticks,
    show_spines,
    write,
)
from viz.canvas.text import TINY, font_points, row_inches, short_names, text_inches, wrap_to_inches
from viz.drawing import Drawing
from viz.inputs import regions_of, require_item_count, weight_set_of
from viz.panels.captions import best_shown, standard_caption

_TITLES = {
    "pairwise_frequencies": "X*",
    "pairwise_shares": "A*",
    "position_shares": "Position shares",
}
_MEANINGS = {
    "pairwise_frequencies": "The fraction of the rankings with the row's item above the column's.",
    "pairwise_shares": "The share of the weights with the row's item above the column's.",
    "position_shares": "The share of the weights with the item in each position.",
}
_MOST_UNSORTED = 8
_MOST_ANNOTATED = 25
_ROWS_OF_A_PAGE = 40
_MOST_ITEMS = 2_000
_PAGE_INCHES, _POSTER_INCHES = 6.0, 17.0


class _Panel(NamedTuple):
    """One matrix. `values` are fractions of all the `rankings`, or shares if that count is 0."""

    values: Array
    heading: str
    meaning: str
    rankings: int = 0


class _Subject(NamedTuple):
    """What a figure shows: matrices over the same items, and the end of their caption."""

    panels: list[_Panel]
    items: Sequence[Name]
    profile: ar.Profile | None
    caption: list[str]


def matrix(
    source: Source | ar.OptimalRankings | ar.Overlap,
    measure: MatrixMeasure = "pairwise_shares",
    *,
    count: int | None = None,
    within: Within = None,
    slice: ar.Slice | None = None,
    width: float | None = None,
    title: str | None = None,
    caption: bool = True,
    ax: Panels = None,
) -> Drawing:
    """Draw a measure as a matrix over the items. Past eight items, the best come first.

    Args:
        source: A `Profile`, a table in which smaller is better, or a decomposition. Or
            optimal rankings, for the X* of the set P. Or an overlap, for the X* of A beside it.
        measure: The function of `arrangement` whose values are shown: "pairwise_frequencies" (X*),
            which needs a decomposition, "pairwise_shares" (A*) or "position_shares".
        count: How many of the best items to show. The figure then grows to name them all. By
            default it shows every item on one page, or with `width` as many as it can name.
        within, slice: With a profile, the weights to study, as for `decompose`.
        width: The figure's width in inches, such as 3.5 or 7. By default it grows to hold its text.
        title: A title of your own.
        caption: False leaves the caption out of the picture. `Drawing.caption` still has it.
        ax: The axes to draw on, two for an overlap. By default, a new figure.

    Returns:
        A drawing whose artists include the "matrix", and its "values" or else its "scale".

    Raises:
        InputError: If the table, the measure or an option cannot be used.
        UnsupportedError: If the decomposition cannot give the measure, or P is uncounted.
        TooLargeError: Past 2,000 items, except for the positions of a top k or of one item.

    References:
        Perini and others, Weight Set Decomposition for Weighted Rank Aggregation, arXiv:2206.00001

    Examples:
        >>> import viz
        >>> cells = viz.matrix([[1, 1, 2], [5, 5, 1]]).artists["values"]
        >>> [cell.get_text() for cell in cells]
        ['96%', '4%']
    """
    if not isinstance(measure, str) or measure not in _TITLES:
        raise ar.InputError(f"There is no matrix {measure!r}. Choose from: {', '.join(_TITLES)}.")
    if isinstance(source, ar.OptimalRankings | ar.Overlap):
        if measure == "position_shares" or within is not None or slice is not None:
            raise ar.InputError("Optimal orders have just one matrix, X*. Leave out the options.")
        subject = _of_optimal_orders(source)
    else:
        subject = _of_weights(source, measure, within, slice)
    panels, items = subject.panels, subject.items
    is_pairwise = measure != "position_shares"
    is_cut = count is not None and require_item_count(count) < len(items)
    rows = _row_order(panels[-1].values, is_pairwise, is_cut)

    def draw(sheet: Sheet) -> None:
        shown = rows[: count or _rows_that_fit(sheet, len(rows), is_pairwise)]
        names = short_names([items[row] for row in shown], 32)
        sheet.add_caption(*(panel.meaning for panel in panels))
        if len(rows) < len(items):
            sheet.add_caption("Items that take none of these positions are left out.")
        for axes, panel in zip(sheet.axes, panels):
            wrapped = [wrap_to_inches(name, sheet.name_inches(axes, 0.37), TINY) for name in names]
            values = _submatrix(panel.values, shown, is_pairwise)
            _draw_cells(sheet, axes, values, wrapped, is_pairwise, panel.rankings)
            sheet.set_title(axes, panel.heading)
        cut = best_shown(len(shown), len(items)) if len(shown) < len(rows) else ""
        sheet.add_caption(cut, *subject.caption)

    shape = _submatrix(panels[0].values, rows[:count], is_pairwise).shape
    most_inches = _PAGE_INCHES / math.sqrt(len(panels)) if count is None else _POSTER_INCHES
    sizes = [_panel_size(shape[0], shape[1], most_inches)] * len(panels)
    return compose(draw, sizes, [subject.profile], ax, width, title, caption)


def _of_weights(
    source: Source, measure: MatrixMeasure, within: Within, slice: ar.Slice | None
) -> _Subject:
    allowed, d = weight_set_of(source, within, slice), regions_of(source)
    top, item = (traits_of(d).top, traits_of(d).item) if d else (None, None)
    items = allowed.profile.items
    if measure != "position_shares" or (top is None and item is None):
        _require_few_items(len(items))
    rankings = 0
    if measure == "pairwise_frequencies":
        d = ungrouped(require_decomposition(source))
        values, rankings = ar.pairwise_frequencies(d), len(d)
    elif measure == "pairwise_shares":
        values = ar.pairwise_shares(source, within=within, slice=slice)
    else:
        values = ar.position_shares(source, within=within, slice=slice)
        items = items if item is None else (item,)
    heading = _TITLES[measure] + (", estimated" if d and d.is_estimate else "")
    panel = _Panel(values, heading, _MEANINGS[measure], rankings)
    return _Subject([panel], items, allowed.profile, standard_caption(allowed, d))


def _of_optimal_orders(source: ar.OptimalRankings | ar.Overlap) -> _Subject:
    best = source.optimal if isinstance(source, ar.Overlap) else source
    if best.count is None or best.pairwise_frequencies is None:
        raise ar.UnsupportedError(
            "These optimal orders are too many to count, so they have no X* to draw. "
            "Their `settled_pairs` are known."
        )
    orders = f"the {number(best.count)} optimal orders" if best.count > 1 else "the optimal order"
    meaning = f"P holds {orders}" + (" of the criteria's votes." if best.profile else ".")
    panel = _Panel(best.pairwise_frequencies.astype(float), "X* of P", meaning, best.count)
    caption = ["X* is the fraction of the rankings with the row's item above the column's."]
    if not isinstance(source, ar.Overlap):
        return _Subject([panel], best.items, best.profile, caption)

    of_a = _of_weights(source.decomposition, "pairwise_frequencies", None, None)
    (first,) = of_a.panels
    meaning = f"A holds the {counted(first.rankings, 'ranking')} that the weights give."
    first = first._replace(heading=first.heading.replace("X*", "X* of A"), meaning=meaning)
    rows = matching_rows(of_a.items, best.items)
    second = panel._replace(values=panel.values[np.ix_(rows, rows)])
    shared = f"The two share {counted(len(source.regions), 'ranking')}."
    return of_a._replace(panels=[first, second], caption=[shared, *caption, *of_a.caption])


def _require_few_items(items: int) -> None:
    if items > _MOST_ITEMS:
        message = Message(
            f"A picture of a matrix holds at most {_MOST_ITEMS:,} items, and there are {items:,}. "
            "Draw the position shares of an ordered top k, from ",
            Call("decompose_top"),
            " with ",
            Option("ordered", True),
            ".",
        )
        raise ar.TooLargeError(message, items, _MOST_ITEMS)


def _row_order(values: Array, is_pairwise: bool, is_cut: bool) -> Array:
    """Return the rows to show: a few in the input's order, and otherwise the best first."""
    if len(values) <= _MOST_UNSORTED and not is_cut:
        return np.arange(len(values))
    # Either way, this grows with the number of items that each is expected to beat.
    merit = values.sum(axis=1) if is_pairwise else values @ np.arange(values.shape[1], 0, -1)
    rows = np.argsort(-merit.round(12), kind="stable")
    return rows if is_pairwise else rows[merit[rows] > 0]


def _submatrix(values: Array, rows: Array, is_pairwise: bool) -> Array:
    """Return these items' part of a matrix, with a NaN diagonal or no empty last positions."""
    kept = values[rows]
    if is_pairwise:
        return np.where(np.eye(len(rows), dtype=bool), np.nan, kept[:, rows])
    return kept[:, : np.flatnonzero(kept.any(axis=0))[-1] + 1] if len(rows) > 1 else kept


def _panel_size(rows: int, columns: int, most_inches: float) -> Inches:
    """Return a panel's size. `most_inches` limits a matrix with too many cells to annotate."""
    count = max(rows, columns)
    cell = float(np.clip(5 / count, 0.37, 0.62))
    if count > _MOST_ANNOTATED:
        cell = min(max(0.12, 5 / count), most_inches / count)
    if rows < columns:
        return min(cell * columns, 7), min(rows * max(cell, 0.16), max(most_inches, cell * rows))
    return cell * columns, max(cell * rows, 0.3)


def _least_row_inches() -> float:
    """Return the height of the thinnest row that has room for its name."""
    return 0.12 * font_points(TINY) / TINY


def _rows_that_fit(sheet: Sheet, rows: int, is_pairwise: bool) -> int:
    if not sheet.widths:
        return rows
    if sheet.owns_axes and not is_pairwise:
        return _ROWS_OF_A_PAGE
    width, height = axes_inches(sheet.axes[0])
    return max(int((width if sheet.owns_axes else height) / _least_row_inches()), _MOST_UNSORTED)


def _draw_cells(
    sheet: Sheet, ax: Axes, values: Array, names: list[str], is_pairwise: bool, rankings: int
) -> None:
    """Draw a matrix and its names, with numbers in the cells or else a colour bar."""
    is_small = max(values.shape) <= _MOST_ANNOTATED
    # Many positions each get a small share, which a linear scale would leave white.
    scale = PowerNorm(1 if is_pairwise or is_small else 0.5, 0, 1)
    image = ax.imshow(values, "Blues", scale, aspect="auto", interpolation="none")
    sheet.record("matrix", image)
    ax.set_facecolor("#dddddd")  # shows through the diagonal
    show_spines(ax, *ax.spines)
    cell_width, cell_height = np.divide(axes_inches(ax), values.shape[::-1])
    if sheet.widths and sheet.owns_axes:
        wanted = cell_width if is_pairwise else min(cell_width, 0.3)
        cell_height = max(wanted, 0.85 * row_inches(names, TINY))
        sheet.set_height(ax, cell_height * len(values))

    size = float(np.clip(72 * 0.6 * cell_height, TINY, 8 if sheet.is_narrow(ax) else 9))
    longest = max(text_inches(name, size) for name in names)
    is_numbered = is_pairwise and sheet.is_narrow(ax) and longest > max(cell_width, 0.6)
    if is_numbered:  # there is no room to spell the names twice
        names = [f"{name} ({number})" for number, name in enumerate(names, 1)]
        sheet.add_caption("The columns are numbered as the rows are.")
    if (every := _name_ticks(ax.yaxis, names, size, cell_height)) > 1:
        sheet.add_caption(f"All {len(names):,} rows are drawn, and one in {every} is named.")
    if is_pairwise and not is_numbered:
        _name_ticks(ax.xaxis, names, size, cell_width, 0 if longest < cell_width else 90)
    else:
        numbers = [str(column + 1) for column in range(values.shape[1])]
        _name_ticks(ax.xaxis, numbers, size, cell_width / (0.4 + 0.65 * len(numbers[-1])))
    # Where only some rows are named, a tick points to each name's own.
    ax.tick_params(
        length=0 if every == 1 else 2, top=True, labeltop=True, bottom=False, labelbottom=False
    )

    if is_small and text_inches("100%", TINY) < cell_width and cell_height >= _least_row_inches():
        for row, column in np.argwhere(~np.isnan(values)):
            text = _cell_text(values[row, column], rankings)
            ink = ink_on(image.cmap(values[row, column]))
            label = write(ax, text, (column, row), size=min(9, 19 * cell_width), color=ink)
            sheet.record("values", label)
    else:
        width, height = axes_inches(ax)
        fraction = min(1, 1.5 / height)
        box = 1 + 0.08 / width, 1 - fraction, 0.1 / width, fraction
        draw_color_bar(sheet, ax, image, "", box).formatter = PercentFormatter(1, 0)


def _name_ticks(axis: Axis, names: list[str], size: float, pitch: float, rotation: int = 0) -> int:
    """Name every nth tick and return n: the least that leaves room at `pitch` inches a tick."""
    every = math.ceil(0.87 * _least_row_inches() / pitch)
    set_ticks(axis, range(0, len(names), every), names[::every], size, rotation=rotation)
    return every


def _cell_text(value: float, rankings: int) -> str:
    """Return "3/7" for under 100 rankings, or else a percentage that never rounds to 0 or 100."""
    if 0 < rankings < 100:
        return f"{round(2 * value * rankings) / 2:g}/{rankings}"
    whole = round(100 * value)
    if whole == 0 and value > 0:
        return "<1%"
    return ">99%" if whole == 100 and value < 1 - 1e-12 else f"{whole}%"
