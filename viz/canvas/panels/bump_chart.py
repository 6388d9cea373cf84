"""The bump chart: each item's position, step by step."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import cycle, product
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from arrangement.support.exact import Array
from viz.canvas.item_hues import item_hues
from viz.canvas.sheet import Sheet, open_spines, size_of
from viz.canvas.text.annotating import PLATE, name_size, row_inches, set_label, set_ticks, write
from viz.canvas.text.fonts import TINY, quiet_color
from viz.canvas.text.wrapping import short_names, wrapped_to

# From Paul Tol's "vibrant" scheme, so that no item has the colour of a region.
_COLORS = "#0077BB", "#EE7733", "#009988", "#CC3311", "#33BBEE", "#EE3377", "#000000"
_DASHES = "-", (0, (3, 1)), (0, (1, 1))
_UNMOVED = "-", "#999999"
_FEW_STEPS = 15
_MOST_PLACES, _FIRST_PLACES = 12, 10
_FIRST_PLACES_IF_NARROW = 6


def draw_bumps(
    sheet: Sheet, ax: Axes, items: Sequence[object], steps: Array, positions: Array, has_hues: bool
) -> None:
    """`positions` has a row for each of `steps`, and a column for each item.

    With `has_hues`, items have their hues, as they do on the map beside the chart.
    """
    places, remarks = len(items), []
    if places > _MOST_PLACES:
        places = _FIRST_PLACES_IF_NARROW if sheet.is_narrow(ax) else _FIRST_PLACES
        remarks.append(f"The first {places} of {len(items):,} positions are shown.")
        positions = positions.clip(max=places + 1)
    if len(steps) > _FEW_STEPS:
        changed = np.any(np.diff(positions, axis=0, prepend=0), axis=1) | (steps == steps[-1])
        steps, positions = steps[changed], positions[changed]
    if len(steps) <= steps[-1]:
        remarks.append(f"Of {steps[-1] + 1:,} rankings, {len(steps):,} are shown.")

    rows = np.argsort(positions[0], kind="stable")
    rows = rows[positions[:, rows].min(axis=0) <= places]
    names, tracks = short_names([items[row] for row in rows], 36), positions[:, rows].T
    passing = []
    few, styles = len(steps) <= _FEW_STEPS, cycle(product(_DASHES, _COLORS))
    for name, track, hue in zip(names, tracks, item_hues(rows) / 255):
        color: Any
        thickness = 2 if few else 1.6
        dashes, color = next(styles) if np.ptp(track) else _UNMOVED
        if has_hues:
            dashes, color = ("-", hue) if track.min() == 1 else _UNMOVED
        if has_hues and track.min() > 1:  # thin, so that the leaders stand out
            thickness = 0.7
        style: dict[str, Any] = {"marker": "o" if few else "", "linewidth": thickness}
        sheet.keep(
            "bumps",
            ax.plot(
                track,
                color=color,
                ls=dashes,
                markersize=4.5,
                zorder=2 if color is _UNMOVED[1] else 3,
                **style,
            )[0],
        )
        # An item that is named at neither end is named where it does best, if there is room.
        if min(track[0], track[-1]) > places:
            best = np.flatnonzero(track == track.min())
            at = best[len(best) // 2], track.min()
            passing.append((name, at))
    _name_ends(sheet, ax, names, tracks, places)

    span = max(len(steps) - 1, 1)
    number_steps(ax, steps)
    ax.set(xlim=(-0.02 * span, 1.02 * span), ylim=(places + 0.5, 0.5), yticks=[])
    open_spines(ax, "bottom")
    _name_passing(sheet, ax, passing)
    sheet.caption(*remarks)


def number_steps(ax: Axes, steps: Array) -> None:
    fitting = max(2, int(size_of(ax)[0] / (0.12 + 0.08 * len(f"{steps[-1]:,}"))))
    count = len(steps) if len(steps) <= fitting else min(fitting, 6)
    ticks = np.linspace(0, len(steps) - 1, count).round().astype(int)
    set_ticks(ax.xaxis, ticks, [f"{step:,}" for step in steps[ticks]])
    set_label(ax.xaxis, "Step")


def _name_passing(sheet: Sheet, ax: Axes, passing: Sequence[tuple[str, Any]]) -> None:
    taken: list[Any] = []
    for name, at in sorted(passing, key=lambda entry: entry[1][1]):
        label = write(ax, name, at, (0, 7), TINY, bbox=PLATE)
        box = label.get_window_extent().padded(3)
        if any(map(box.overlaps, taken)) or box.x0 < ax.bbox.x0 or box.x1 > ax.bbox.x1:
            label.remove()
        else:
            taken.append(box)
            sheet.keep("names", label)


def _name_ends(sheet: Sheet, ax: Axes, names: Sequence[str], tracks: Array, places: int) -> None:
    last, size, texts = tracks.shape[1] - 1, name_size(sheet, ax), []
    for column, shift, side in ((0, -6, "right"), (last, 6, "left")):
        for place in np.unique(tracks[:, column]):
            tied = np.flatnonzero(tracks[:, column] == place)
            text = " = ".join(names[k] for k in tied[:3])
            if len(tied) > 3:
                text += " = …"
            if place <= places:
                at, beyond = (column, place), (shift * (3.6 if places > 9 else 2.8), 0)
                write(ax, str(place), at, (shift, 0), size, quiet_color(), ha=side)
                texts.append(wrapped_to(text, sheet.name_room(ax, 0.27), size, " "))
                sheet.keep("names", write(ax, texts[-1], at, beyond, size, ha=side))
    airy = min(0.35, 2.4 / places) if sheet.rooms else min(0.7, 4.3 / places)
    sheet.set_height(ax, places * max(row_inches(texts, size), airy))
