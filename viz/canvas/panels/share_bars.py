"""Bars of shares: of the largest regions, or of one item's positions."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import FuncFormatter, MaxNLocator

import arrangement as ar
from arrangement.support.facade import behind
from arrangement.support.words import counted
from viz.canvas.labels import badge
from viz.canvas.palette import GREY, INK
from viz.canvas.panels.area_map import AreaMap
from viz.canvas.panels.position_map import PositionMap
from viz.canvas.sheet import Inches, Sheet, open_spines
from viz.canvas.text import short_forms
from viz.canvas.text.annotating import set_label, set_ticks, set_title, write
from viz.canvas.text.fonts import SMALL
from viz.canvas.text.wrapping import wrapped
from viz.result_traits import samples_of

POSITION_BARS = 3.4, 3.2

_LONGEST_OTHER = 2
"""The bar of the other regions is broken if it is more than this many times the largest bar."""


def _names(area_map: AreaMap) -> list[str]:
    return [wrapped(label.text, short_forms.NAME_COLUMNS) for label in area_map.labels]


def bars_size(area_map: AreaMap) -> Inches:
    rows = len(area_map.labels)
    if len(area_map.areas.colors) > rows:
        rows += 1  # the other regions
    lines = max(name.count("\n") + 1 for name in _names(area_map))
    return 2.7, rows * max(0.14 * lines + 0.1, min(0.5, 3.9 / rows))


def draw_bars(
    sheet: Sheet, ax: Axes, d: ar.Decomposition, area_map: AreaMap, title: str, remarks: list[str]
) -> None:
    ids, names = [label.area for label in area_map.labels], _names(area_map)
    shares, colors = d.shares[ids].tolist(), [area_map.areas.color(i) for i in ids]
    lengths, others = list(shares), len(d) - len(ids)
    if others:
        names.append(f"other ({counted(others, behind(d).noun)})")
        shares.append(float(np.delete(d.shares, ids).sum()))
        colors.append(tuple(np.divide(GREY, 255)))
        lengths.append(1.3 * shares[0] if shares[-1] > _LONGEST_OTHER * shares[0] else shares[-1])
    rows, ends = np.arange(len(names)), np.array(lengths)
    for bar in ax.barh(rows, lengths, 0.66, color=colors, linewidth=0):
        sheet.keep("bars", bar)
    samples = samples_of(d)
    if samples is d and not samples.grid:  # groups have no intervals, and nor has a grid
        low, ends[: len(ids)] = samples.intervals[ids].T
        sheet.keep("intervals", ax.hlines(rows[: len(ids)], low, ends[: len(ids)], INK, lw=0.9))
        remarks = [f"Lines are {100 * samples.confidence:g}% confidence intervals.", *remarks]
    for row, share, end in zip(rows, shares, ends):
        text = write(ax, short_forms.percent(share), (end, row), (4, 0), SMALL, ha="left")
        sheet.keep("shares", text)
    for row, label, color in zip(rows, area_map.labels, colors):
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


def _percent_axis(axis: Axis, ticks: int) -> None:
    axis.set_major_locator(MaxNLocator(ticks, steps=[1, 2, 5, 10]))
    axis.set_major_formatter(
        FuncFormatter(lambda x, _: short_forms.percent(x) if x < 1.001 else "")
    )


def draw_position_bars(sheet: Sheet, ax: Axes, positions: PositionMap, remarks: list[str]) -> None:
    shares, places = positions.areas.shares, np.arange(positions.best, positions.worst + 1)
    edge = 0.5 if len(places) <= 40 else 0.15
    for bar in ax.bar(places, shares, color=positions.areas.colors / 255, ec="#777777", lw=edge):
        sheet.keep("bars", bar)
    for place, share in zip(places, shares):
        if share and len(places) <= 8:
            text = write(ax, short_forms.percent(share), (place, share), (0, 3), SMALL, va="bottom")
            sheet.keep("shares", text)
    open_spines(ax, "left", "bottom")
    ax.set(xticks=positions.ticks, ylim=(0, 1.1 * shares.max()))
    _percent_axis(ax.yaxis, 5)
    set_title(ax, "Share of the weights")
    set_label(ax.xaxis, [f"Position of {positions.item}", *remarks], 56)
