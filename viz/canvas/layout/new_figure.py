"""Laying out a figure of our own: one that grows round its text, or one of a given width.

Text keeps its size in points either way. To fit a width the panels shrink and are drawn again,
since what fits in a region depends on the size of the map.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.transforms import Bbox

from arrangement.support.exact import Array
from arrangement.support.picture_options import DPI
from viz.canvas.sheet import Inches, Sheet, size_of
from viz.canvas.text.annotating import caption_lettering, set_title, title_lettering
from viz.canvas.text.fonts import TEXT_SLACK

_MARGIN, _GAP, _LEADING = 0.08, 0.25, 0.12
_LEAST_SCALE, _MOST_SCALE = 0.7, 1.1
_THINNEST, _PASSES = 0.6, 6
_LEAST_GROWN = 4.0


def draw_on_new_figure(
    draw: Callable[[Sheet], object], sizes: Sequence[Inches], width: float | None, title: str | None
) -> Sheet:
    widths = np.array([across for across, _ in sizes])
    rows, rooms = [list(range(len(sizes)))], []
    if width is not None:
        rows = _rows(widths, width)
        rooms = [(width - 2 * _MARGIN + _GAP) / len(row) - _GAP for row in rows for _ in row]
        widths = np.minimum(_MOST_SCALE * widths, np.array(rooms) - 0.05)
    for _ in range(_PASSES):
        figure = Figure((1, 1), dpi=DPI)
        figure.set_layout_engine("none")
        FigureCanvasAgg(figure)
        axes = [figure.add_axes((0, 0, across, size[1])) for across, size in zip(widths, sizes)]
        sheet = Sheet(axes, rooms)
        draw(sheet)
        if title is not None and len(axes) == 1:
            set_title(sheet, axes[0], title)
        boxes = [_box(sheet, ax) for ax in axes]
        excess = np.array([box.width - room for box, room in zip(boxes, rooms)])
        if not (excess > 0).any():
            break
        widths = np.maximum(widths - np.where(excess > 0, excess + 0.03, 0), _THINNEST)
    _arrange(figure, sheet, boxes, rows, width, title if len(axes) > 1 else None)
    return sheet


def _rows(widths: Array, width: float) -> list[list[int]]:
    """Panels stand side by side for as long as none gets too small."""
    rows = [[0]]
    for panel in range(1, len(widths)):
        row = [*rows[-1], panel]
        if _LEAST_SCALE * max(widths[k] for k in row) * len(row) <= width >= 3 * len(row):
            rows[-1] = row
        else:
            rows.append([panel])
    return rows


def _box(sheet: Sheet, ax: Axes) -> Bbox:
    """The inches that a panel takes with its text, from the lower left corner of its axes."""
    ax.set_anchor("N")
    tight = ax.get_tightbbox(for_layout_only=True)  # without the widths of the title and labels
    assert tight is not None
    texts = [ax.xaxis.label] if sheet.rooms else [ax.xaxis.label, ax.title]
    if ax in sheet.assumptions and not sheet.rooms:
        texts.append(sheet.assumptions[ax])
    shown = [text.get_window_extent().expanded(TEXT_SLACK, 1) for text in texts if text.get_text()]
    panel = np.array([0, 0, *size_of(ax)])
    overhang = np.array(Bbox.union([tight, *shown]).extents) / DPI - panel
    return Bbox.from_extents(*panel + overhang * [TEXT_SLACK, 1, TEXT_SLACK, TEXT_SLACK])


def _arrange(
    figure: Figure,
    sheet: Sheet,
    boxes: Sequence[Bbox],
    rows: list[list[int]],
    width: float | None,
    title: str | None,
) -> None:
    """From the top: the title, the rows of panels with their tops level, legends, the caption."""
    sizes = [size_of(ax) for ax in sheet.axes]
    rooms = list(sheet.rooms.values()) or [box.width for box in boxes]
    across = width or max(sum(rooms) + _GAP * (len(rooms) - 1) + 2 * _MARGIN, _LEAST_GROWN)
    down, line = _MARGIN, across - 2 * _MARGIN
    texts: list[tuple[Text, float, float]] = []
    if title:
        words, style = title_lettering(title, line, len(sheet.axes) > 1)
        texts.append((sheet.keep("title", figure.suptitle(words, **style)), across / 2, down))
        down += texts[-1][0].get_window_extent().height / DPI + _LEADING

    corners = []
    for row in rows:
        left = (across - sum(rooms[k] + _GAP for k in row) + _GAP) / 2
        down += max(boxes[k].y1 - sizes[k][1] for k in row)
        for k in row:
            x = left + (rooms[k] - boxes[k].width) / 2 - boxes[k].x0
            corners.append((x, down + sizes[k][1]))
            if sheet.rooms:  # the title was wrapped to the room, not to the axes
                for text in filter(
                    None, [sheet.axes[k].title, sheet.assumptions.get(sheet.axes[k])]
                ):
                    text.set_x((left + rooms[k] / 2 - x) / sizes[k][0])
            left += rooms[k] + _GAP
        down += max(sizes[k][1] - boxes[k].y0 for k in row) + _LEADING

    tops = []
    for legend in sheet.legends_below:
        tops.append(down)
        down += legend.get_window_extent().height / DPI + _LEADING
    if sheet.sentences:
        words, style = caption_lettering(sheet.sentences, line, bool(sheet.rooms))
        caption = sheet.keep("caption", figure.text(0, 0, words, va="top", **style))
        texts.append((caption, _MARGIN, down))
        down += caption.get_window_extent().height / DPI * 1.03 + _LEADING
    down += _MARGIN - _LEADING

    figure.set_size_inches(across, down)
    for ax, (x, y), (wide, high) in zip(sheet.axes, corners, sizes):
        ax.set_position((x / across, 1 - y / down, wide / across, high / down))
    for legend, y in zip(sheet.legends_below, tops):
        legend.set_bbox_to_anchor((0.5, 1 - y / down), figure.transFigure)
        legend.set_in_layout(True)
    for text, x, y in texts:
        text.set_position((x / across, 1 - y / down))
