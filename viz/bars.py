"""The bar chart of the regions' shares."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, MaxNLocator

from arrangement.regions import require_decomposition
from arrangement.support.words import counted
from viz import wording
from viz.atlas import LISTED, Atlas, region_atlas
from viz.drawing import Drawing, Inches, Sheet, open_spines
from viz.heatmaps import GREY, Positions
from viz.labels import badge
from viz.text import INK, SMALL, set_label, set_ticks, set_title, wrapped, write

POSITION_BARS = 3.4, 3.2

_LONGEST_OTHER = 2
"""The bar of the other regions is broken if it is more than this many times the largest bar."""


def bar_chart(d: Any, *, count: int = LISTED, ax: Axes | None = None) -> Drawing:
    """The shares of the `count` largest regions, in the colormap's colours, and of the others.

    For one item's decomposition, the bars are the shares of its positions.

    >>> from arrangement import decompose
    >>> d = decompose([[1, 1, 2], [2, 3, 3], [3, 2, 4]])
    >>> [round(float(bar.get_width()), 2) for bar in bar_chart(d).artists["bars"]]
    [0.75, 0.25]
    """
    remarks = wording.scope(d, require_decomposition(d).weight_set)
    remarks.insert(0, f"Criteria: {wording.listed(d.weight_set.axes)}.")
    if d.kind == "item":
        sheet = Sheet(ax, POSITION_BARS)
        draw_position_bars(sheet, sheet.axes[0], Positions(d, d.item), remarks)
    else:
        atlas = region_atlas(d, count)
        sheet = Sheet(ax, bars_size(atlas))
        draw_bars(sheet, sheet.axes[0], d, atlas, atlas.title, [atlas.remark, *remarks])
    return sheet.finish()


def _names(atlas: Atlas) -> list[str]:
    return [wrapped(label.text, wording.NAME_COLUMNS) for label in atlas.labels]


def bars_size(atlas: Atlas) -> Inches:
    rows = len(atlas.labels) + (len(atlas.areas.colors) > len(atlas.labels))
    lines = max(name.count("\n") + 1 for name in _names(atlas))
    return 2.7, rows * max(0.14 * lines + 0.1, min(0.5, 3.9 / rows))


def draw_bars(sheet: Sheet, ax: Axes, d: Any, atlas: Atlas, title: str, remarks: list[str]) -> None:
    ids, names = [label.area for label in atlas.labels], _names(atlas)
    shares, colors = d.shares[ids].tolist(), [atlas.areas.color(i) for i in ids]
    lengths, others = list(shares), len(d) - len(ids)
    if others:
        names.append(f"other ({counted(others, 'group' if d.kind == 'grouped' else 'region')})")
        shares.append(float(np.delete(d.shares, ids).sum()))
        colors.append(tuple(np.divide(GREY, 255)))
        lengths.append(1.3 * shares[0] if shares[-1] > _LONGEST_OTHER * shares[0] else shares[-1])
    rows, ends = np.arange(len(names)), np.array(lengths)
    for bar in ax.barh(rows, lengths, 0.66, color=colors, linewidth=0):
        sheet.keep("bars", bar)
    if d.kind == "estimate" and not d.grid:
        low, ends[: len(ids)] = d.intervals[ids].T
        sheet.keep("intervals", ax.hlines(rows[: len(ids)], low, ends[: len(ids)], INK, lw=0.9))
        remarks = [f"Lines are {100 * d.confidence:g}% confidence intervals.", *remarks]
    for row, share, end in zip(rows, shares, ends):
        text = write(ax, wording.percent(share), (end, row), (4, 0), SMALL, ha="left")
        sheet.keep("shares", text)
    for row, label, color in zip(rows, atlas.labels, colors):
        badge(ax, label.number, (0, row), color, shift=(-11, 0))

    ax.set(xlim=(0, 1.2 * ends.max()), ylim=(len(rows) - 0.5, -0.5))
    open_spines(ax, "bottom")
    _percent_axis(ax.xaxis, 3 if shares[0] < 0.01 else 5)
    if lengths[-1] != shares[-1]:
        _break_bar(ax, 1.15 * shares[0], rows[-1])
        ax.set_xticks([tick for tick in ax.get_xticks() if tick <= 1.1 * shares[0]])
        ax.spines["bottom"].set_bounds(0, 1.1 * shares[0])
    set_ticks(ax.yaxis, rows, names)
    ax.tick_params(axis="y", length=0, pad=22)
    set_title(ax, title, 46)
    set_label(ax.xaxis, ["Share of the weights", *remarks], 56)


def _break_bar(ax: Axes, at: float, row: int) -> None:
    ax.plot([0.98 * at, 1.02 * at], [row + 0.4, row - 0.4], color="white", linewidth=4)


def _percent_axis(axis: Any, ticks: int) -> None:
    axis.set_major_locator(MaxNLocator(ticks, steps=[1, 2, 5, 10]))
    axis.set_major_formatter(FuncFormatter(lambda x, _: wording.percent(x) if x < 1.001 else ""))


def draw_position_bars(sheet: Sheet, ax: Axes, positions: Positions, remarks: list[str]) -> None:
    shares, places = positions.areas.shares, np.arange(positions.best, positions.worst + 1)
    edge = 0.5 if len(places) <= 40 else 0.15
    for bar in ax.bar(places, shares, color=positions.areas.colors / 255, ec="#777777", lw=edge):
        sheet.keep("bars", bar)
    for place, share in zip(places, shares):
        if share and len(places) <= 8:
            text = write(ax, wording.percent(share), (place, share), (0, 3), SMALL, va="bottom")
            sheet.keep("shares", text)
    open_spines(ax, "left", "bottom")
    ax.set(xticks=positions.ticks, ylim=(0, 1.1 * shares.max()))
    _percent_axis(ax.yaxis, 5)
    set_title(ax, "Share of the weights")
    set_label(ax.xaxis, [f"Position of {positions.item}", *remarks], 56)
