"""Laying out a figure's panels, title, legends and caption, on a new figure or the caller's axes.

Text keeps its size in points. To fit a width the panels shrink and are drawn again, because the
labels that fit in a region depend on the size of the map. Lengths here are in inches.
"""

from __future__ import annotations

import warnings
from collections.abc import Callable, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.transforms import Bbox, ScaledTranslation

import arrangement as ar
from arrangement.support.exact import Array
from arrangement.support.files import DPI, check_width
from arrangement.support.words import counted
from viz.aliases import Panels
from viz.canvas.sheet import Inches, Sheet, axes_inches, styled_title
from viz.canvas.text import NO_GLYPH, TEXT_SLACK
from viz.drawing import Drawing, offer_to_notebook

Draw = Callable[[Sheet], object]

_MARGIN, _COLUMN_GAP, _ROW_GAP = 0.08, 0.25, 0.12
_LEAST_SCALE, _MOST_SCALE = 0.7, 1.1  # of the width that a panel asks for
_THINNEST_PANEL, _THINNEST_FIGURE = 0.6, 4.0
_NEW_FIGURE_PASSES, _GIVEN_AXES_PASSES = 6, 3


def compose(
    draw: Draw,
    sizes: Sequence[Inches],
    profiles: Sequence[ar.Profile | None],
    ax: Panels,
    width: float | None,
    title: str | None,
    caption: bool,
) -> Drawing:
    """Draw a figure and lay it out.

    Args:
        draw: Draws all the panels on a sheet. It may run several times, so it should be quick.
        sizes: The size that each panel would like.
        profiles: For each of the first panels, the profile whose assumptions go under its title.
        ax, width, title, caption: As the user gave them to the figure.
    """
    check_width(width)
    caption_text = ""

    def draw_with_assumptions(sheet: Sheet) -> None:
        nonlocal caption_text
        draw(sheet)
        caption_text = "\n".join(sheet.caption_paragraphs())
        if not caption:
            sheet.drop_caption()
        for panel, profile in zip(sheet.axes, profiles):
            if profile is not None and profile.assumptions:
                sheet.write_assumptions(panel, profile.assumptions)

    if ax is None:
        sheet = _draw_on_new_figure(draw_with_assumptions, sizes, width, title)
    elif width is None:
        sheet = _draw_on_given_axes(draw_with_assumptions, len(sizes), ax, title)
    else:
        raise ar.InputError("Your axes have a width already. Give either ax= or width=.")
    figure = sheet.axes[0].figure.figure  # through a subfigure, if there is one
    if any(NO_GLYPH in text.get_text() for text in figure.findobj(Text)):
        warnings.warn(
            "No installed font has some characters of the names. Install one that does, "
            "such as Noto Sans.",
            stacklevel=3,
        )
    if ax is None:
        offer_to_notebook(figure)
    return Drawing(figure, sheet.axes, sheet.artists, caption_text)


def _draw_on_new_figure(
    draw: Draw, sizes: Sequence[Inches], width: float | None, title: str | None
) -> Sheet:
    """Draw, narrowing any panel that is too wide with its text, and then arrange the panels."""
    axes_widths = np.array([size[0] for size in sizes])
    rows = [list(range(len(sizes)))]
    limits = []
    if width is not None:
        rows = _split_into_rows(axes_widths, width)
        usable = width - 2 * _MARGIN + _COLUMN_GAP
        limits = [usable / len(row) - _COLUMN_GAP for row in rows for _ in row]
        axes_widths = np.minimum(_MOST_SCALE * axes_widths, np.array(limits) - 0.05)
    for _ in range(_NEW_FIGURE_PASSES):
        figure = Figure((1, 1), dpi=DPI)
        figure.set_layout_engine("none")
        FigureCanvasAgg(figure)
        axes = [figure.add_axes((0, 0, wide, size[1])) for wide, size in zip(axes_widths, sizes)]
        sheet = Sheet(axes, limits, owns_axes=True)
        draw(sheet)
        if title is not None and len(axes) == 1:
            sheet.set_title(axes[0], title)
        boxes = [_panel_box(sheet, ax) for ax in axes]
        excess = np.array([box.width - limit for box, limit in zip(boxes, limits)])
        if not (excess > 0).any():
            break
        narrowed = axes_widths - np.where(excess > 0, excess + 0.03, 0)
        axes_widths = np.maximum(narrowed, _THINNEST_PANEL)
    _arrange(figure, sheet, boxes, rows, width, title if len(axes) > 1 else None)
    return sheet


def _split_into_rows(axes_widths: Array, width: float) -> list[list[int]]:
    """Return the panels of each row. They stand side by side as long as none gets too small."""
    rows = [[0]]
    for panel in range(1, len(axes_widths)):
        row = [*rows[-1], panel]
        if max(_LEAST_SCALE * axes_widths[row].max(), 3) * len(row) <= width:
            rows[-1] = row
        else:
            rows.append([panel])
    return rows


def _panel_box(sheet: Sheet, ax: Axes) -> Bbox:
    """Return the box round a panel and its text, measured from the lower left of its axes."""
    ax.set_anchor("N")
    tight = ax.get_tightbbox(for_layout_only=True)  # without the widths of the title and labels
    assert tight is not None
    texts = [ax.xaxis.label]
    if not sheet.widths:  # otherwise these were wrapped to fit
        texts += filter(None, [ax.title, sheet.assumptions.get(ax)])
    boxes = [text.get_window_extent().expanded(TEXT_SLACK, 1) for text in texts if text.get_text()]
    panel = np.array([0, 0, *axes_inches(ax)])
    overhang = np.array(Bbox.union([tight, *boxes]).extents) / DPI - panel
    return Bbox.from_extents(*panel + overhang * [TEXT_SLACK, 1, TEXT_SLACK, TEXT_SLACK])


def _arrange(
    figure: Figure,
    sheet: Sheet,
    boxes: Sequence[Bbox],
    rows: list[list[int]],
    width: float | None,
    title: str | None,
) -> None:
    """Size the figure, and stack its title, rows of panels, legends and caption from the top."""
    sizes = [axes_inches(ax) for ax in sheet.axes]
    slots = list(sheet.widths.values()) or [box.width for box in boxes]
    if width is None:
        width = max(sum(slots) + _COLUMN_GAP * (len(slots) - 1) + 2 * _MARGIN, _THINNEST_FIGURE)
    # The height is known only at the end, so until then positions are depths below the top edge.
    depth = _MARGIN
    texts: list[tuple[Text, float, float]] = []
    if title:
        words, style = styled_title(title, width - 2 * _MARGIN, 1)
        heading = sheet.record("title", figure.suptitle(words, **style))
        texts.append((heading, width / 2, depth))
        depth += heading.get_window_extent().height / DPI + _ROW_GAP

    lower_lefts = []
    for row in rows:
        left = (width - sum(slots[k] + _COLUMN_GAP for k in row) + _COLUMN_GAP) / 2
        depth += max(boxes[k].y1 - sizes[k][1] for k in row)  # the axes' tops are level
        for k in row:
            x = left + (slots[k] - boxes[k].width) / 2 - boxes[k].x0
            lower_lefts.append((x, depth + sizes[k][1]))
            if sheet.widths:  # these were wrapped to the slot, so they are centred on it
                ax = sheet.axes[k]
                for text in filter(None, [ax.title, sheet.assumptions.get(ax)]):
                    text.set_x((left + slots[k] / 2 - x) / sizes[k][0])
            left += slots[k] + _COLUMN_GAP
        depth += max(sizes[k][1] - boxes[k].y0 for k in row) + _ROW_GAP

    legend_tops = []
    for legend in sheet.legends_below:
        legend_tops.append(depth)
        depth += legend.get_window_extent().height / DPI + _ROW_GAP
    if sheet.caption:
        words, style = sheet.styled_caption(width - 2 * _MARGIN)
        caption = sheet.record("caption", figure.text(0, 0, words, va="top", **style))
        texts.append((caption, _MARGIN, depth))
        depth += caption.get_window_extent().height / DPI * 1.03 + _ROW_GAP
    height = depth + (_MARGIN - _ROW_GAP)

    figure.set_size_inches(width, height)
    for ax, (x, y), (wide, high) in zip(sheet.axes, lower_lefts, sizes):
        ax.set_position((x / width, 1 - y / height, wide / width, high / height))
    for legend, y in zip(sheet.legends_below, legend_tops):
        legend.set_bbox_to_anchor((0.5, 1 - y / height), figure.transFigure)
        legend.set_in_layout(True)
    for text, x, y in texts:
        text.set_position((x / width, 1 - y / height))


def _draw_on_given_axes(draw: Draw, panels: int, given: Panels, title: str | None) -> Sheet:
    """Draw on the caller's axes, and again if they then shrink to make room for the text."""
    axes = tuple(np.array(given, object).ravel())
    if len(axes) != panels or not all(isinstance(ax, Axes) for ax in axes):
        raise ar.InputError(
            f"This figure has {counted(panels, 'panel')}. "
            "Give ax= one matplotlib Axes for each, or leave it out."
        )
    figure = axes[0].figure.figure
    widths = [_available_width(ax) for ax in axes]
    callers_artists = {child for ax in axes for child in ax.get_children()}
    for attempt in range(_GIVEN_AXES_PASSES):
        for artist in {child for ax in axes for child in ax.get_children()} - callers_artists:
            artist.remove()
        sizes = np.array([axes_inches(ax) for ax in axes])
        sheet = Sheet(axes, widths, owns_axes=False)
        draw(sheet)
        if title is not None:
            sheet.set_title(axes[0], title)
        _attach_legends_and_caption(sheet)
        if engine := figure.get_layout_engine():
            engine.execute(figure)
        elif attempt == 0:
            _make_room_for_assumptions(sheet)
        if np.allclose([axes_inches(ax) for ax in axes], sizes, rtol=0.03):
            break
    return sheet


def _available_width(ax: Axes) -> float:
    """Return the width of the axes' cell in the caller's grid, or else their own."""
    own = axes_inches(ax)[0]
    if not (cell := ax.get_subplotspec()) or cell.get_topmost_subplotspec() != cell:
        return own
    fraction = len(cell.colspan) / cell.get_gridspec().ncols
    return min(1.25 * own, 0.95 * fraction * ax.figure.bbox.width / ax.figure.dpi)


def _make_room_for_assumptions(sheet: Sheet) -> None:
    """Lower the top of the axes, where no layout engine would keep the box inside the figure."""
    for ax, text in sheet.assumptions.items():
        ax.get_tightbbox()  # this positions the text
        fraction = min(0.75, (text.get_window_extent().y1 - ax.bbox.y1) / ax.bbox.height)
        ax.set_position(ax.get_position(original=True).shrunk(1, 1 - fraction))
        ax.set_in_layout(True)  # `set_position` turns that off


def _attach_legends_and_caption(sheet: Sheet) -> None:
    """Anchor them below the axes, so that they follow when the caller's layout moves those."""
    first = sheet.axes[0]
    for legend in sheet.legends_below:
        drop = ScaledTranslation(0, -_depth_below(legend.axes), first.figure.dpi_scale_trans)
        legend.set_bbox_to_anchor((0.5, 0), legend.axes.transAxes + drop)
        legend.set_in_layout(True)
    if sheet.caption:
        # Names on the left push the axes aside, so the caption is then aligned on the right.
        x, side = (1, "right") if len(first.get_yticks()) else (0.5, "center")
        words, style = sheet.styled_caption(sheet.widths[first])
        style |= {"xycoords": "axes fraction", "textcoords": "offset points", "ma": "left"}
        shift = 0, -72 * _depth_below(first)
        sheet.record("caption", first.annotate(words, (x, 0), shift, ha=side, va="top", **style))


def _depth_below(ax: Axes) -> float:
    """Return the distance from the bottom of the axes to just below their lowest text."""
    box = ax.get_tightbbox()
    assert box is not None
    return (ax.bbox.y0 - box.y0) / ax.figure.dpi + 0.06
