"""X*, A* and the position shares as annotated matrices."""

from __future__ import annotations

import math
from typing import Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.colors import PowerNorm
from matplotlib.ticker import PercentFormatter

import arrangement as ar
from arrangement.analysis import Source
from arrangement.support.exact import Array
from arrangement.weights import Within
from viz import wording
from viz.drawing import Drawing, Sheet, open_spines
from viz.heatmaps import color_bar
from viz.sources import ungrouped, weights_of
from viz.text import ink_on, set_label, set_ticks, set_title, short_names, write

Measure = Literal["pairwise_frequencies", "pairwise_shares", "position_shares"]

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
    measure: Measure = "pairwise_shares",
    *,
    within: Within = None,
    slice: ar.Slice | None = None,
    ax: Axes | None = None,
) -> Drawing:
    """A matrix over the items. Past eight items, they are sorted with the best first.

    Args:
        measure: The function of `arrangement` whose values are shown: "pairwise_frequencies" (X*),
            which needs a decomposition, "pairwise_shares" (A*) or "position_shares".
        within, slice: As for `decompose`, with a profile.

    >>> cells = matrix([[1, 1, 2], [5, 5, 1]]).artists["values"]
    >>> [cell.get_text() for cell in cells]
    ['96%', '4%']
    """
    if not isinstance(measure, str) or measure not in _WORDS:
        raise ar.InputError(f"There is no matrix {measure!r}. Choose from: {', '.join(_WORDS)}.")
    allowed, origin = weights_of(source, within, slice), ungrouped(source)
    items, pairwise = list(allowed.profile.items), measure != "position_shares"
    kind = getattr(origin, "kind", None)
    if len(items) > _MOST_ROWS and (pairwise or kind not in ("top", "item")):
        raise ar.TooLargeError(
            f"A picture of a matrix holds at most {_MOST_ROWS:,} items, and there are "
            f"{len(items):,}. Draw the position shares of an ordered top k (--top K --ordered).",
            len(items),
            _MOST_ROWS,
        )
    if measure == "pairwise_frequencies":
        values = ar.pairwise_frequencies(origin)
    else:
        values = getattr(ar, measure)(source, within=within, slice=slice)
    rows, (title, meaning) = _rows(values, pairwise), _WORDS[measure]
    remarks = [meaning, *wording.scope(source, allowed)]
    if kind == "item" and not pairwise:
        items = [origin.item]
    elif len(rows) < len(items):
        remarks.append("Items that take none of these positions are left out.")
    names = short_names([items[row] for row in rows], 32)
    shown = values[rows]
    if pairwise:
        shown = np.where(np.eye(len(rows), dtype=bool), np.nan, shown[:, rows])

    count = max(shown.shape)
    cell = min(0.62, max(0.32 if count <= _MOST_ANNOTATED else 0.085, 5 / count), 13 / count)
    sheet = Sheet(ax, (cell * shown.shape[1], max(cell * len(rows), 0.3)))
    # Many positions each get a small share, which an even scale would leave white.
    ax, scale = sheet.axes[0], PowerNorm(1 if pairwise or count <= _MOST_ANNOTATED else 0.5, 0, 1)
    image = ax.imshow(shown, "Blues", scale, aspect="auto", interpolation="none")
    sheet.keep("matrix", image)
    ax.set_facecolor("#dddddd")  # the diagonal
    open_spines(ax, *ax.spines)
    cell = min(cell, *(np.array(ax.bbox.size) / ax.figure.dpi / shown.shape[::-1]))
    size = min(9, 72 * 0.85 * max(cell, 0.085))
    _name_ticks(ax.yaxis, names, size)
    columns = names if pairwise else [str(place + 1) for place in range(shown.shape[1])]
    upright = max(map(len, columns)) * size * 0.65 < 72 * cell
    _name_ticks(ax.xaxis, columns, size, 0 if upright else 90)
    ax.tick_params(length=0, top=True, labeltop=True, bottom=False, labelbottom=False)
    if count <= _MOST_ANNOTATED:
        total = len(origin) if measure == "pairwise_frequencies" else 0
        for row, column in np.argwhere(~np.isnan(shown)):
            value = shown[row, column]
            ink, text = ink_on(image.cmap(value)), _cell_text(value, total)
            sheet.keep("values", write(ax, text, (column, row), size=min(9, 21 * cell), color=ink))
    else:
        bar = color_bar(sheet, ax, image, "", (1.02, 0.5, 0.2 / (cell * shown.shape[1]), 0.5))
        bar.formatter = PercentFormatter(1, 0)
    set_title(ax, f"{title}, estimated" if kind == "estimate" else title)
    set_label(ax.xaxis, remarks)
    return sheet.finish()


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
