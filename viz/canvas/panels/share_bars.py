"""Bars of shares: of the largest regions, or of one item's positions."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import FuncFormatter, MaxNLocator

import arrangement as ar
from arrangement.support.facade import internal_of
from arrangement.support.words import counted
from viz.canvas.labels import badge
from viz.canvas.palette import GREY, INK
from viz.canvas.panels.area_map import AreaMap
from viz.canvas.panels.position_map import PositionMap
from viz.canvas.sheet import Sheet, open_spines, size_of
from viz.canvas.text import short_forms
from viz.canvas.text.annotating import name_size, row_inches, set_label, set_ticks, set_title, write
from viz.canvas.text.fonts import SMALL
from viz.canvas.text.wrapping import wrapped_to
from viz.result_traits import samples_of

BARS, POSITION_BARS = (2.7, 3.0), (3.4, 2.8)

_LONGEST_OTHER = 2
"""The bar of the other regions is broken if it is more than this many times the largest bar."""


def draw_bars(sheet: Sheet, ax: Axes, d: ar.Decomposition, area_map: AreaMap, title: str) -> None:
    """A bar for each label of the map: of a region, or of a leader."""
    ids, size, leading = [k.area for k in area_map.labels], name_size(sheet, ax), area_map.leading
    every = leading.shares if leading else d.shares
    names, shares = [label.text for label in area_map.labels], every[ids].tolist()
    colors = [area_map.areas.color(i) for i in ids]
    lengths, others = list(shares), len(leading.rows if leading else d) - len(ids)
    if others:
        names.append(f"other ({counted(others, 'item' if leading else internal_of(d).noun)})")
        shares.append(float(np.delete(every, ids).sum()))
        colors.append(tuple(np.divide(GREY, 255)))
        lengths.append(1.3 * shares[0] if shares[-1] > _LONGEST_OTHER * shares[0] else shares[-1])
    names = [wrapped_to(name, sheet.name_room(ax, 0.5), size) for name in names]
    airy = min(0.3, 2.2 / len(names)) if sheet.rooms else min(0.5, 3.9 / len(names))
    sheet.set_height(ax, len(names) * max(row_inches(names, size), airy, 0.19))
    rows, ends = np.arange(len(names)), np.array(lengths)
    for bar in ax.barh(rows, lengths, 0.66, color=colors, linewidth=0):
        sheet.keep("bars", bar)
    samples = samples_of(d)
    # Only the regions of random samples have intervals.
    if samples is d and not samples.grid and not leading:
        low, ends[: len(ids)] = samples.intervals[ids].T
        sheet.keep("intervals", ax.hlines(rows[: len(ids)], low, ends[: len(ids)], INK, lw=0.9))
        sheet.caption(f"Lines are {100 * samples.confidence:g}% confidence intervals.")
    for row, share, end in zip(rows, shares, ends):
        text = write(ax, short_forms.percent(share), (end, row), (4, 0), size, ha="left")
        sheet.keep("shares", text)
    for row, label, color in zip(rows, area_map.labels, colors):
        if label.letter:
            badge(ax, label.letter, (0, row), color, shift=(-11, 0))

    ax.set(xlim=(0, 1.2 * ends.max()), ylim=(len(rows) - 0.5, -0.5))
    open_spines(ax, "bottom")
    _percent_axis(ax.xaxis, int(np.clip(size_of(ax)[0] / (0.9 if shares[0] < 0.01 else 0.5), 1, 5)))
    if lengths[-1] != shares[-1]:
        _break_bar(ax, 1.15 * shares[0], rows[-1])
        ax.set_xticks([tick for tick in ax.get_xticks() if tick <= 1.1 * shares[0]])
        ax.spines["bottom"].set_bounds(0, 1.1 * shares[0])
    set_ticks(ax.yaxis, rows, names, size)
    ax.tick_params(axis="y", length=0, pad=4 if leading else 22)
    set_title(sheet, ax, title)
    set_label(ax.xaxis, "Share of the weights")
    sheet.caption(*area_map.sentences)


def _break_bar(ax: Axes, at: float, row: int) -> None:
    ax.plot([0.98 * at, 1.02 * at], [row + 0.4, row - 0.4], color="white", linewidth=4)


def _percent_axis(axis: Axis, ticks: int) -> None:
    axis.set_major_locator(MaxNLocator(ticks, steps=[1, 2, 5, 10]))
    axis.set_major_formatter(
        FuncFormatter(lambda x, _: short_forms.percent(x) if x < 1.001 else "")
    )


def draw_position_bars(sheet: Sheet, ax: Axes, positions: PositionMap) -> None:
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
    set_title(sheet, ax, "Share of the weights")
    set_label(ax.xaxis, f"Position of {positions.item}")
