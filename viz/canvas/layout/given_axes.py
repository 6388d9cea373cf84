"""Laying out a figure on the caller's axes, whose places are for the caller's layout to set."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.transforms import ScaledTranslation

import arrangement as ar
from arrangement.support.words import counted
from viz.aliases import Panels
from viz.canvas.sheet import Sheet, size_of
from viz.canvas.text.annotating import caption_lettering, set_title

_PASSES = 3


def draw_on_given_axes(
    draw: Callable[[Sheet], object], panels: int, given: Panels, title: str | None
) -> Sheet:
    """If the figure's layout shrinks the axes to make room for text, draw again at that size."""
    axes = tuple(np.array(given, object).ravel())
    if len(axes) != panels or not all(isinstance(ax, Axes) for ax in axes):
        raise ar.InputError(
            f"This figure has {counted(panels, 'panel')}. "
            "Give ax= one matplotlib Axes for each, or leave it out."
        )
    figure = axes[0].figure.figure
    engine, rooms = figure.get_layout_engine(), [_room(ax) for ax in axes]
    theirs = {child for ax in axes for child in ax.get_children()}
    for attempt in range(_PASSES):
        for ours in {child for ax in axes for child in ax.get_children()} - theirs:
            ours.remove()
        sheet, before = Sheet(axes, rooms, is_own=False), np.array([size_of(ax) for ax in axes])
        draw(sheet)
        if title is not None:
            set_title(sheet, axes[0], title)
        _write_below(sheet)
        if engine:
            engine.execute(figure)
        elif attempt == 0:
            _make_room_for_assumptions(sheet)
        if np.allclose([size_of(ax) for ax in axes], before, rtol=0.03):
            break
    return sheet


def _make_room_for_assumptions(sheet: Sheet) -> None:
    """Lower the top of the axes, where no layout engine would keep the box inside the figure."""
    for ax, text in sheet.assumptions.items():
        part = min(0.75, (text.get_window_extent().y1 - ax.bbox.y1) / ax.bbox.height)
        ax.set_position(ax.get_position(original=True).shrunk(1, 1 - part))
        ax.set_in_layout(True)  # `set_position` turns that off


def _room(ax: Axes) -> float:
    """The inches across its part of the grid, or else across itself."""
    if not (cell := ax.get_subplotspec()) or cell.get_topmost_subplotspec() != cell:
        return size_of(ax)[0]
    part = len(cell.colspan) / cell.get_gridspec().ncols
    return min(1.25 * size_of(ax)[0], 0.95 * part * ax.figure.bbox.width / ax.figure.dpi)


def _write_below(sheet: Sheet) -> None:
    """Legends and the caption hang from the axes, so that they move with them."""
    first = sheet.axes[0]
    for legend in sheet.legends_below:
        drop = ScaledTranslation(0, -_depth(legend.axes), first.figure.dpi_scale_trans)
        legend.set_bbox_to_anchor((0.5, 0), legend.axes.transAxes + drop)
        legend.set_in_layout(True)
    if sheet.sentences:
        # Names to the left of the axes push them aside, so the caption then ends where they do.
        x, side = (1, "right") if len(first.get_yticks()) else (0.5, "center")
        words, style = caption_lettering(sheet.sentences, sheet.rooms[first], True)
        style |= {"xycoords": "axes fraction", "textcoords": "offset points", "ma": "left"}
        shift = 0, -72 * _depth(first)
        sheet.keep("caption", first.annotate(words, (x, 0), shift, ha=side, va="top", **style))


def _depth(ax: Axes) -> float:
    """The inches from the bottom of the axes to just below all that hangs from them."""
    box = ax.get_tightbbox()
    assert box is not None
    return (ax.bbox.y0 - box.y0) / ax.figure.dpi + 0.06
