"""Bar charts of shares: of the largest regions or leaders, or of one item's positions."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import FuncFormatter, MaxNLocator

import arrangement as ar
from arrangement.regions import samples_of, traits_of
from arrangement.support.words import counted
from viz.canvas.colors import GREY, INK
from viz.canvas.labels import draw_badge
from viz.canvas.sheet import Sheet, axes_inches, set_label, set_ticks, show_spines, write
from viz.canvas.text import SMALL, percent, row_inches, wrap_to_inches
from viz.panels.maps import AreaMap, PositionMap

SHARE_BARS_SIZE, POSITION_BARS_SIZE = (2.7, 3.0), (3.4, 2.8)

_LONGEST_OTHER = 2
"""The "other" bar is drawn broken if it is more than this many times as long as the first."""


def draw_share_bars(
    sheet: Sheet, ax: Axes, d: ar.Decomposition, area_map: AreaMap, title: str
) -> None:
    """Draw a bar for each region or leader that the map labels, and one for all the others."""
    labels, leaders = area_map.labels, area_map.leaders
    all_shares = leaders.shares if leaders else d.shares
    ids = [label.area for label in labels]
    names = [label.text for label in labels]
    colors = [area_map.areas.color(area) for area in ids]
    shares = all_shares[ids].tolist()
    if others := len(leaders.rows if leaders else d) - len(ids):
        names.append(f"other ({counted(others, 'item' if leaders else traits_of(d).noun)})")
        colors.append(tuple(np.divide(GREY, 255)))
        shares.append(float(np.delete(all_shares, ids).sum()))
    ends = np.array(shares)
    is_broken = shares[-1] > _LONGEST_OTHER * shares[0]
    if is_broken:
        ends[-1] = 1.3 * shares[0]

    size = sheet.name_size(ax)
    names = [wrap_to_inches(name, sheet.name_inches(ax, 0.5), size, True) for name in names]
    roomy_row = min(0.3, 2.2 / len(names)) if sheet.widths else min(0.5, 3.9 / len(names))
    sheet.set_height(ax, len(names) * max(row_inches(names, size), roomy_row, 0.19))
    rows = np.arange(len(names))
    for bar in ax.barh(rows, ends.tolist(), 0.66, color=colors, linewidth=0):
        sheet.record("bars", bar)
    samples = samples_of(d)
    if samples is d and not samples.grid and not leaders:  # only these have intervals
        lows, highs = samples.intervals[ids].T
        ends[: len(ids)] = highs
        sheet.record("intervals", ax.hlines(rows[: len(ids)], lows, highs, INK, lw=0.9))
        sheet.add_caption(f"Lines are {100 * samples.confidence:g}% confidence intervals.")
    for row, share, end in zip(rows, shares, ends):
        sheet.record("shares", write(ax, percent(share), (end, row), (4, 0), size, ha="left"))
    for row, label, color in zip(rows, labels, colors):
        if label.letter:
            draw_badge(ax, label.letter, (0, row), color, shift=(-11, 0))

    ax.set(xlim=(0, 1.2 * ends.max()), ylim=(len(rows) - 0.5, -0.5))
    show_spines(ax, "bottom")
    tick_inches = 0.9 if shares[0] < 0.01 else 0.5
    _percent_axis(ax.xaxis, int(np.clip(axes_inches(ax)[0] / tick_inches, 1, 5)))
    if is_broken:
        _break_bar(ax, rows[-1], shares[0])
    set_ticks(ax.yaxis, rows, names, size)
    ax.tick_params(axis="y", length=0, pad=4 if leaders else 22)
    sheet.set_title(ax, title)
    set_label(ax.xaxis, "Share of the weights")
    sheet.add_caption(*area_map.caption)


def _break_bar(ax: Axes, row: int, longest: float) -> None:
    """Slash a bar just past the longest whole one, and end the axis before the slash."""
    x = 1.15 * longest
    ax.plot([0.98 * x, 1.02 * x], [row + 0.4, row - 0.4], color="white", linewidth=4)
    ax.set_xticks([tick for tick in ax.get_xticks() if tick <= 1.1 * longest])
    ax.spines["bottom"].set_bounds(0, 1.1 * longest)


def _percent_axis(axis: Axis, most_ticks: int) -> None:
    axis.set_major_locator(MaxNLocator(most_ticks, steps=[1, 2, 5, 10]))
    axis.set_major_formatter(FuncFormatter(lambda x, _: percent(x) if x < 1.001 else ""))


def draw_position_bars(sheet: Sheet, ax: Axes, position_map: PositionMap) -> None:
    """Draw a bar for the share of each of an item's positions."""
    shares, colors = position_map.areas.shares, position_map.areas.colors / 255
    positions = np.arange(position_map.best, position_map.worst + 1)
    edge_width = 0.5 if len(positions) <= 40 else 0.15
    for bar in ax.bar(positions, shares, color=colors, ec="#777777", lw=edge_width):
        sheet.record("bars", bar)
    for position, share in zip(positions, shares):
        if share and len(positions) <= 8:
            text = write(ax, percent(share), (position, share), (0, 3), SMALL, va="bottom")
            sheet.record("shares", text)
    show_spines(ax, "left", "bottom")
    ax.set(xticks=position_map.ticks, ylim=(0, 1.1 * shares.max()))
    _percent_axis(ax.yaxis, 5)
    sheet.set_title(ax, "Share of the weights")
    set_label(ax.xaxis, position_map.title)
    sheet.add_caption(*position_map.caption)
