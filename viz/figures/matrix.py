"""X*, A* and the position shares as annotated matrices."""

from __future__ import annotations

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.colors import PowerNorm
from matplotlib.ticker import PercentFormatter

import arrangement as ar
from arrangement.analysis import Source, domain_of
from arrangement.regions import SomePositions, require_decomposition
from arrangement.remedies import Call, Message, Option
from arrangement.support.exact import Array
from arrangement.support.facade import internal_of
from arrangement.weights import WeightSet, Within
from viz.aliases import MatrixMeasure
from viz.canvas.layout.composing import compose
from viz.canvas.legends import color_bar
from viz.canvas.palette import ink_on
from viz.canvas.requirements import require_item_count
from viz.canvas.sheet import Sheet, open_spines, size_of
from viz.canvas.text import captions
from viz.canvas.text.annotating import row_inches, set_ticks, set_title, write
from viz.canvas.text.fonts import TINY, points, text_inches
from viz.canvas.text.wrapping import short_names, wrapped_to
from viz.drawing import Drawing
from viz.result_traits import followed_item, follows_one_item, given_regions, ungrouped

_WORDS = {
    "pairwise_frequencies": (
        "X*",
        "The part of the rankings with the row's item above the column's.",
    ),
    "pairwise_shares": ("A*", "The share of the weights with the row's item above the column's."),
    "position_shares": (
        "Position shares",
        "The share of the weights with the item in each position.",
    ),
}
_IN_INPUT_ORDER = 8
_MOST_ANNOTATED = 25
_NAMED_INCHES = 0.12
"""The least that a named row takes."""

_ROWS_OF_A_PAGE = 40
_MOST_ROWS = 2_000


def matrix(
    source: Source,
    measure: MatrixMeasure = "pairwise_shares",
    *,
    count: int | None = None,
    within: Within = None,
    slice: ar.Slice | None = None,
    width: float | None = None,
    title: str | None = None,
    ax: Axes | None = None,
) -> Drawing:
    """A matrix over the items. Past eight items, they are sorted with the best first.

    Args:
        source: A `Profile`, a table in which smaller is better, or a decomposition.
        measure: The function of `arrangement` whose values are shown: "pairwise_frequencies" (X*),
            which needs a decomposition, "pairwise_shares" (A*) or "position_shares".
        count: Show only the best so many items. By default all, or with `width` as many as
            there is room to name.
        within, slice: With a profile, the weights to study, as for `decompose`.
        width: The figure's width in inches, such as 3.5 or 7. By default it grows to hold its text.
        title: A title of your own.
        ax: The axes to draw on. By default, a new figure.

    Returns:
        A drawing whose artists include the "matrix", and its "values" or else its "scale".

    Raises:
        InputError: If the table, the measure or an option cannot be used.
        UnsupportedError: If the decomposition cannot give the measure.
        TooLargeError: Past 2,000 items, except for the positions of a top k or of one item.

    References:
        Perini and others, Weight Set Decomposition for Weighted Rank Aggregation, arXiv:2206.00001

    Examples:
        >>> import viz
        >>> cells = viz.matrix([[1, 1, 2], [5, 5, 1]]).artists["values"]
        >>> [cell.get_text() for cell in cells]
        ['96%', '4%']
    """
    if not isinstance(measure, str) or measure not in _WORDS:
        raise ar.InputError(f"There is no matrix {measure!r}. Choose from: {', '.join(_WORDS)}.")
    allowed, given = WeightSet(domain_of(source, within, slice)), given_regions(source)
    items, pairwise = list(allowed.profile.items), measure != "position_shares"
    if pairwise or not (given and internal_of(given).offering(SomePositions)):
        _require_few_rows(len(items))
    total = 0
    if measure == "pairwise_frequencies":
        regions = ungrouped(require_decomposition(source))
        values, total = ar.pairwise_frequencies(regions), len(regions)
    elif measure == "pairwise_shares":
        values = ar.pairwise_shares(source, within=within, slice=slice)
    else:
        values = ar.position_shares(source, within=within, slice=slice)

    is_cut = count is not None and require_item_count(count) < len(values)
    rows, (heading, meaning) = _rows(values, pairwise, is_cut), _WORDS[measure]
    remarks = [meaning]
    if given and follows_one_item(given) and not pairwise:
        items = [followed_item(given)]
    elif len(rows) < len(items):
        remarks.append("Items that take none of these positions are left out.")
    if given and given.is_estimate:
        heading += ", estimated"

    def draw(sheet: Sheet) -> None:
        panel = sheet.axes[0]
        best = rows[: count or _fitting_rows(sheet, len(rows), pairwise)]
        names = short_names([items[row] for row in best], 32)
        names = [wrapped_to(name, sheet.name_room(panel, 0.37), TINY, " ") for name in names]
        _draw_cells(sheet, _cells(values, best, pairwise), names, pairwise, total)
        set_title(sheet, panel, heading)
        cut = captions.best_of(len(best), len(items)) if len(best) < len(rows) else ""
        sheet.caption(*remarks, cut, *captions.scope(given, allowed))

    height, across = _cells(values, rows[:count], pairwise).shape
    cell = _cell_inches(max(height, across))
    size = cell * across, max(cell * height, 0.3)
    if height < across:
        size = min(size[0], 7), height * max(cell, 0.16)
    return compose(draw, [size], [allowed.profile], ax, width, title)


def _fitting_rows(sheet: Sheet, rows: int, pairwise: bool) -> int:
    if not sheet.rooms:
        return rows
    across, down = size_of(sheet.axes[0])
    if sheet.is_own and not pairwise:
        return _ROWS_OF_A_PAGE
    return max(int((across if sheet.is_own else down) / _named_inches()), _IN_INPUT_ORDER)


def _named_inches() -> float:
    return _NAMED_INCHES * points(TINY) / TINY


def _cells(values: Array, rows: Array, pairwise: bool) -> Array:
    shown = values[rows]
    if pairwise:
        return np.where(np.eye(len(rows), dtype=bool), np.nan, shown[:, rows])
    return shown[:, : np.flatnonzero(shown.any(axis=0))[-1] + 1] if len(rows) > 1 else shown


def _require_few_rows(items: int) -> None:
    if items > _MOST_ROWS:
        message = Message(
            f"A picture of a matrix holds at most {_MOST_ROWS:,} items, and there are {items:,}. "
            "Draw the position shares of an ordered top k, from ",
            Call("decompose_top"),
            " with ",
            Option("ordered", True),
            ".",
        )
        raise ar.TooLargeError(message, items, _MOST_ROWS)


def _cell_inches(count: int) -> float:
    least = 0.37 if count <= _MOST_ANNOTATED else 0.12
    return min(0.62, max(least, 5 / count), 17 / count)


def _draw_cells(sheet: Sheet, shown: Array, names: list[str], pairwise: bool, total: int) -> None:
    """`total` is the number of rankings of which the values are parts, or 0 for shares."""
    ax, count = sheet.axes[0], max(shown.shape)
    # Many positions each get a small share, which an even scale would leave white.
    scale = PowerNorm(1 if pairwise or count <= _MOST_ANNOTATED else 0.5, 0, 1)
    image = ax.imshow(shown, "Blues", scale, aspect="auto", interpolation="none")
    sheet.keep("matrix", image)
    ax.set_facecolor("#dddddd")  # the diagonal
    open_spines(ax, *ax.spines)
    across, down = size_of(ax)[0] / shown.shape[1], size_of(ax)[1] / len(shown)
    if sheet.rooms and sheet.is_own:
        down = max(across if pairwise else min(across, 0.3), 0.85 * row_inches(names, TINY))
        sheet.set_height(ax, down * len(shown))
    size = float(np.clip(72 * 0.6 * down, TINY, 8 if sheet.is_narrow(ax) else 9))
    longest = max(text_inches(name, size) for name in names)
    is_numbered = pairwise and sheet.is_narrow(ax) and longest > max(across, 0.6)
    if is_numbered:  # there is no room to spell the names twice
        names = [f"{name} ({number})" for number, name in enumerate(names, 1)]
        sheet.caption("The columns are numbered as the rows are.")
    _name_ticks(ax.yaxis, names, size, down)
    if pairwise and not is_numbered:
        _name_ticks(ax.xaxis, names, size, across, 0 if longest < across else 90)
    else:
        places = [str(place + 1) for place in range(shown.shape[1])]
        _name_ticks(ax.xaxis, places, size, across / (0.4 + 0.65 * len(places[-1])))
    ax.tick_params(length=0, top=True, labeltop=True, bottom=False, labelbottom=False)
    if count <= _MOST_ANNOTATED and text_inches("100%", TINY) < across and down >= _named_inches():
        for row, column in np.argwhere(~np.isnan(shown)):
            value = shown[row, column]
            ink, text = ink_on(image.cmap(value)), _cell_text(value, total)
            sheet.keep(
                "values", write(ax, text, (column, row), size=min(9, 19 * across), color=ink)
            )
    else:
        wide, high = size_of(ax)
        part = min(1, 1.5 / high)
        box = 1 + 0.08 / wide, 1 - part, 0.1 / wide, part
        color_bar(sheet, ax, image, "", box).formatter = PercentFormatter(1, 0)


def _rows(values: Array, pairwise: bool, is_cut: bool) -> Array:
    """The rows to show, in order."""
    if len(values) <= _IN_INPUT_ORDER and not is_cut:
        return np.arange(len(values))
    # Either way, this grows with the number of items that each is expected to beat.
    merit = values.sum(axis=1) if pairwise else values @ np.arange(values.shape[1], 0, -1)
    rows = np.argsort(-merit.round(12), kind="stable")
    return rows if pairwise else rows[merit[rows] > 0]


def _name_ticks(
    axis: Axis, names: list[str], size: float, pitch: float, rotation: float = 0
) -> None:
    """Every name, or as many as have room at this many inches apart."""
    every = math.ceil(0.87 * _named_inches() / pitch)
    set_ticks(axis, range(0, len(names), every), names[::every], size, rotation=rotation)


def _cell_text(value: float, total: int) -> str:
    """A count out of a small `total`, or a percentage that is 0 or 100 only if the value is."""
    if 0 < total < 100:
        return f"{round(2 * value * total) / 2:g}/{total}"
    whole = round(100 * value)
    if whole == 0 and value > 0:
        return "<1%"
    return ">99%" if whole == 100 and value < 1 - 1e-12 else f"{whole}%"
