"""The bump chart: a line through each item's positions, from step to step of a path."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

import arrangement as ar
from arrangement.support.exact import Array
from viz.canvas.colors import item_colors
from viz.canvas.painting import halo
from viz.canvas.sheet import WHITE_BOX, Sheet, axes_inches, set_label, set_ticks, show_spines, write
from viz.canvas.text import TINY, row_inches, short_names, text_color, wrap_to_inches

FEW_STOPS = 15
_MOST_ITEMS_IN_FULL = 12
_MOST_LINES, _FEWEST_POSITIONS = 9, 3


def draw_bump_chart(
    sheet: Sheet, ax: Axes, profile: ar.Profile, steps: Array, positions: Array
) -> None:
    """Draw a line through each item's `positions`, which have the shape (steps, items)."""
    items = profile.items
    shown = len(items)
    if shown > _MOST_ITEMS_IN_FULL:
        # The eye can follow only a few lines, so show the top positions that few items reach.
        next_best = int(np.sort(positions.min(axis=0))[_MOST_LINES])
        shown = max(next_best - 1, _FEWEST_POSITIONS)
        sheet.add_caption(f"The first {shown} of {len(items):,} positions are shown.")
        positions = positions.clip(max=shown + 1)
    if len(steps) > FEW_STOPS:
        is_kept = np.any(np.diff(positions, axis=0, prepend=0), axis=1) | (steps == steps[-1])
        steps, positions = steps[is_kept], positions[is_kept]
    if len(steps) <= steps[-1]:
        sheet.add_caption(f"Of {steps[-1] + 1:,} rankings, {len(steps):,} are shown.")

    rows = np.argsort(positions[0], kind="stable")
    rows = rows[positions[:, rows].min(axis=0) <= shown]
    names = short_names([items[row] for row in rows], 36)
    tracks = positions[:, rows].T
    _draw_tracks(sheet, ax, tracks, item_colors(profile)[rows] / 255, shown)
    _name_ends(sheet, ax, names, tracks, shown)
    number_steps(ax, steps)
    span = max(len(steps) - 1, 1)
    ax.set(xlim=(-0.02 * span, 1.02 * span), ylim=(shown + 0.5, 0.5), yticks=[])
    show_spines(ax, "bottom")
    _name_passing_items(sheet, ax, names, tracks, shown)


def _draw_tracks(sheet: Sheet, ax: Axes, tracks: Array, colors: Array, shown: int) -> None:
    """Draw each item's line in its colour. Items that reach better positions lie on top."""
    marker = "o" if tracks.shape[1] <= FEW_STOPS else ""
    for track, color in zip(tracks, colors):
        layer = 3 - track.min() / shown
        # A white rim shows which line goes on where two cross.
        style: dict[str, Any] = {"lw": 2.2, "path_effects": halo(3.8), "zorder": layer}
        sheet.record("bumps", ax.plot(track, color=color, marker=marker, ms=4.5, **style)[0])


def _name_ends(sheet: Sheet, ax: Axes, names: Sequence[str], tracks: Array, shown: int) -> None:
    """Write the first `shown` positions and their items at both ends, and set the height."""
    size = sheet.name_size(ax)
    texts = []
    for column, dx, side in (0, -6, "right"), (tracks.shape[1] - 1, 6, "left"):
        for position in np.unique(tracks[tracks[:, column] <= shown, column]):
            tied = [name for name, own in zip(names, tracks[:, column]) if own == position]
            text = " = ".join(tied if len(tied) <= 3 else [*tied[:3], "…"])
            texts.append(wrap_to_inches(text, sheet.name_inches(ax, 0.27), size))
            at = column, position
            write(ax, str(position), at, (dx, 0), size, text_color(), ha=side)
            past_number = dx * (3.6 if shown > 9 else 2.8), 0
            sheet.record("names", write(ax, texts[-1], at, past_number, size, ha=side))
    roomy_row = min(0.35, 2.4 / shown) if sheet.widths else min(0.7, 4.3 / shown)
    sheet.set_height(ax, shown * max(row_inches(texts, size), roomy_row))


def _name_passing_items(
    sheet: Sheet, ax: Axes, names: Sequence[str], tracks: Array, shown: int
) -> None:
    """Name the items that are shown at neither end, each at its best step if there is room."""
    taken: list[Any] = []
    for name, track in sorted(zip(names, tracks), key=lambda pair: pair[1].min()):
        if min(track[0], track[-1]) <= shown:
            continue
        best = np.flatnonzero(track == track.min())
        label = write(ax, name, (best[len(best) // 2], track.min()), (0, 7), TINY, bbox=WHITE_BOX)
        box = label.get_window_extent().padded(3)
        if any(map(box.overlaps, taken)) or box.x0 < ax.bbox.x0 or box.x1 > ax.bbox.x1:
            label.remove()
        else:
            taken.append(box)
            sheet.record("names", label)


def number_steps(ax: Axes, steps: Array) -> None:
    tick_inches = 0.12 + 0.08 * len(f"{steps[-1]:,}")
    most = max(2, int(axes_inches(ax)[0] / tick_inches))
    count = len(steps) if len(steps) <= most else min(most, 6)
    ticks = np.linspace(0, len(steps) - 1, count).round().astype(int)
    set_ticks(ax.xaxis, ticks, [f"{step:,}" for step in steps[ticks]])
    set_label(ax.xaxis, "Step")
