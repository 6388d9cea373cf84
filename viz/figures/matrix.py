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
from arrangement.support.facade import behind
from arrangement.weights import WeightSet, Within
from viz.aliases import MatrixMeasure
from viz.canvas.legends import color_bar
from viz.canvas.palette import ink_on
from viz.canvas.sheet import Sheet, open_spines
from viz.canvas.text import captions
from viz.canvas.text.annotating import set_label, set_ticks, set_title, write
from viz.canvas.text.wrapping import short_names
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
_MOST_NAMED = 150
_MOST_ROWS = 2_000


def matrix(
    source: Source,
    measure: MatrixMeasure = "pairwise_shares",
    *,
    within: Within = None,
    slice: ar.Slice | None = None,
    ax: Axes | None = None,
) -> Drawing:
    """A matrix over the items. Past eight items, they are sorted with the best first.

    Args:
        source: A `Profile`, a table in which smaller is better, or a decomposition.
        measure: The function of `arrangement` whose values are shown: "pairwise_frequencies" (X*),
            which needs a decomposition, "pairwise_shares" (A*) or "position_shares".
        within, slice: With a profile, the weights to study, as for `decompose`.
        ax: The axes to draw on. By default, a new figure.

    Returns:
        A drawing whose artists are the "matrix" and its "values", or past 25 items its "scale".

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
    if pairwise or not (given and behind(given).offering(SomePositions)):
        _require_few_rows(len(items))
    total = 0
    if measure == "pairwise_frequencies":
        regions = ungrouped(require_decomposition(source))
        values, total = ar.pairwise_frequencies(regions), len(regions)
    elif measure == "pairwise_shares":
        values = ar.pairwise_shares(source, within=within, slice=slice)
    else:
        values = ar.position_shares(source, within=within, slice=slice)

    rows, (title, meaning) = _rows(values, pairwise), _WORDS[measure]
    remarks = [meaning, *captions.scope(given, allowed)]
    if given and follows_one_item(given) and not pairwise:
        items = [followed_item(given)]
    elif len(rows) < len(items):
        remarks.append("Items that take none of these positions are left out.")
    shown = values[rows]
    if pairwise:
        shown = np.where(np.eye(len(rows), dtype=bool), np.nan, shown[:, rows])

    cell = _cell_inches(max(shown.shape))
    sheet = Sheet(ax, (cell * shown.shape[1], max(cell * len(rows), 0.3)))
    _draw_cells(sheet, shown, short_names([items[row] for row in rows], 32), pairwise, total)
    set_title(sheet.axes[0], f"{title}, estimated" if given and given.is_estimate else title)
    set_label(sheet.axes[0].xaxis, remarks)
    return sheet.finish()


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
    least = 0.32 if count <= _MOST_ANNOTATED else 0.085
    return min(0.62, max(least, 5 / count), 13 / count)


def _draw_cells(sheet: Sheet, shown: Array, names: list[str], pairwise: bool, total: int) -> None:
    """`total` is the number of rankings of which the values are parts, or 0 for shares."""
    ax, count = sheet.axes[0], max(shown.shape)
    # Many positions each get a small share, which an even scale would leave white.
    scale = PowerNorm(1 if pairwise or count <= _MOST_ANNOTATED else 0.5, 0, 1)
    image = ax.imshow(shown, "Blues", scale, aspect="auto", interpolation="none")
    sheet.keep("matrix", image)
    ax.set_facecolor("#dddddd")  # the diagonal
    open_spines(ax, *ax.spines)
    cell = min(_cell_inches(count), *(np.array(ax.bbox.size) / ax.figure.dpi / shown.shape[::-1]))
    size = min(9, 72 * 0.85 * max(cell, 0.085))
    _name_ticks(ax.yaxis, names, size)
    columns = names if pairwise else [str(place + 1) for place in range(shown.shape[1])]
    upright = max(map(len, columns)) * size * 0.65 < 72 * cell
    _name_ticks(ax.xaxis, columns, size, 0 if upright else 90)
    ax.tick_params(length=0, top=True, labeltop=True, bottom=False, labelbottom=False)
    if count <= _MOST_ANNOTATED:
        for row, column in np.argwhere(~np.isnan(shown)):
            value = shown[row, column]
            ink, text = ink_on(image.cmap(value)), _cell_text(value, total)
            sheet.keep("values", write(ax, text, (column, row), size=min(9, 21 * cell), color=ink))
    else:
        bar = color_bar(sheet, ax, image, "", (1.02, 0.5, 0.2 / (cell * shown.shape[1]), 0.5))
        bar.formatter = PercentFormatter(1, 0)


def _rows(values: Array, pairwise: bool) -> Array:
    """The rows to show, in order."""
    if len(values) <= _IN_INPUT_ORDER:
        return np.arange(len(values))
    # Either way, this grows with the number of items that each is expected to beat.
    merit = values.sum(axis=1) if pairwise else values @ np.arange(values.shape[1], 0, -1)
    rows = np.argsort(-merit.round(12), kind="stable")
    return rows if pairwise else rows[merit[rows] > 0]


def _name_ticks(axis: Axis, names: list[str], size: float, rotation: float = 0) -> None:
    every = math.ceil(len(names) / _MOST_NAMED)
    set_ticks(axis, range(0, len(names), every), names[::every], size, rotation=rotation)


def _cell_text(value: float, total: int) -> str:
    """A count out of a small `total`, or a percentage that is 0 or 100 only if the value is."""
    if 0 < total < 100:
        return f"{round(2 * value * total) / 2:g}/{total}"
    whole = round(100 * value)
    if whole == 0 and value > 0:
        return "<1%"
    return ">99%" if whole == 100 and value < 1 - 1e-12 else f"{whole}%"
