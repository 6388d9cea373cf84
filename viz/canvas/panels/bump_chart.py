"""The bump chart: each item's position, step by step."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import cycle, product
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from arrangement.support.exact import Array
from viz.canvas.sheet import Sheet, open_spines
from viz.canvas.text.annotating import PLATE, set_label, set_ticks, write
from viz.canvas.text.fonts import SMALL
from viz.canvas.text.wrapping import short_names

# From Paul Tol's "vibrant" scheme, so that no item has the colour of a region.
_COLORS = "#0077BB", "#EE7733", "#009988", "#CC3311", "#33BBEE", "#EE3377", "#000000"
_DASHES = "-", (0, (3, 1)), (0, (1, 1))
_UNMOVED = "-", "#999999"
_FEW_STEPS = 15
_MOST_PLACES, _FIRST_PLACES = 20, 10


def draw_bumps(
    sheet: Sheet, ax: Axes, items: Sequence[object], steps: Array, positions: Array, more: list[str]
) -> None:
    """`positions` has a row for each of `steps`, and a column for each item."""
    places, remarks = len(items), ["Step"]
    if places > _MOST_PLACES:
        places = _FIRST_PLACES
        remarks.append(f"The first {places} of {len(items):,} positions are shown.")
        positions = positions.clip(max=places + 1)
    if len(steps) > _FEW_STEPS:
        changed = np.any(np.diff(positions, axis=0, prepend=0), axis=1) | (steps == steps[-1])
        steps, positions = steps[changed], positions[changed]
    if len(steps) <= steps[-1]:
        remarks.append(f"Of {steps[-1] + 1:,} rankings, {len(steps):,} are shown.")

    rows = np.argsort(positions[0], kind="stable")
    rows = rows[positions[:, rows].min(axis=0) <= places]
    names, tracks = short_names([items[row] for row in rows], 28), positions[:, rows].T
    few, styles = len(steps) <= _FEW_STEPS, cycle(product(_DASHES, _COLORS))
    for name, track in zip(names, tracks):
        dashes, color = next(styles) if np.ptp(track) else _UNMOVED
        style: dict[str, Any] = {"marker": "o" if few else "", "linewidth": 2 if few else 1.4}
        sheet.keep("bumps", ax.plot(track, color=color, ls=dashes, markersize=6, **style)[0])
        if min(track[0], track[-1]) > places:  # named at neither end, so where it does best
            best = np.flatnonzero(track == track.min())
            at = best[len(best) // 2], track.min()
            sheet.keep("names", write(ax, name, at, (0, 7), 7, color, bbox=PLATE))
    _name_ends(sheet, ax, names, tracks, places)

    span = max(len(steps) - 1, 1)
    ticks = np.linspace(0, len(steps) - 1, len(steps) if few else 6).round().astype(int)
    set_ticks(ax.xaxis, ticks, [f"{step:,}" for step in steps[ticks]])
    ax.set(xlim=(-0.02 * span, 1.02 * span), ylim=(places + 0.5, 0.5), yticks=[])
    open_spines(ax, "bottom")
    set_label(ax.xaxis, [*remarks, *more], 60)


def _name_ends(sheet: Sheet, ax: Axes, names: Sequence[str], tracks: Array, places: int) -> None:
    last = tracks.shape[1] - 1
    for column, shift, side in ((0, -9, "right"), (last, 9, "left")):
        for place in np.unique(tracks[:, column]):
            tied = np.flatnonzero(tracks[:, column] == place)
            text = " = ".join(names[k] for k in tied[:3])
            if len(tied) > 3:
                text += " = …"
            text = f"{text}  {place}" if shift < 0 else f"{place}  {text}"
            if place <= places:
                sheet.keep("names", write(ax, text, (column, place), (shift, 0), SMALL, ha=side))
