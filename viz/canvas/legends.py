"""What the colours mean: a list or a scale, beside the panel or below it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colorbar import Colorbar
from matplotlib.patches import Patch

from viz.canvas.sheet import Sheet
from viz.canvas.text.annotating import name_size, set_label
from viz.canvas.text.fonts import SMALL, lettering, points, quiet_color, text_inches
from viz.canvas.text.wrapping import wrapped_to

Entry = tuple[Any, str]
"""A colour and what it means."""

_BESIDE_INCHES, _KEY_INCHES = 2.8, 0.45


def legend(sheet: Sheet, ax: Axes, entries: Sequence[Entry], title: str, criteria: int) -> None:
    """List colours with their texts: beside a map of this many criteria if there is room."""
    if not entries:
        return
    size, room = name_size(sheet, ax), sheet.rooms.get(ax, 0)
    is_beside = not room or (criteria == 3 and room > 6)
    inches = _BESIDE_INCHES if is_beside else room - _KEY_INCHES
    entries = [(color, wrapped_to(words, inches, size)) for color, words in entries]
    if not sheet.is_own and not is_beside:
        entries = _within_height(ax, entries, size)
    place: dict[str, Any] = {"loc": "upper center", "borderaxespad": 0, "borderpad": 0}
    if is_beside:
        place = {"loc": "upper left", "bbox_to_anchor": (_left_edge(entries, criteria), 1)}
    else:
        widest = max(text_inches(words, size) for _, words in entries) + _KEY_INCHES
        place["ncols"] = max(1, min(int(room / widest), (len(entries) + 1) // 2))
    place |= {"handlelength": 1.1, "handleheight": 1.1, "columnspacing": 1.2, "alignment": "left"}
    handles = [Patch(facecolor=color, linewidth=0) for color, _ in entries]
    drawn = ax.legend(handles, ["-"] * len(entries), frameon=False, fontsize=points(size), **place)
    drawn.set_title(title)
    texts = [(drawn.get_title(), title, quiet_color())]
    texts += [(text, words, None) for text, (_, words) in zip(drawn.get_texts(), entries)]
    for text, words, color in texts:
        words, style = lettering(words, size, color)
        text.set(text=words, **style)
    sheet.keep("legend", drawn)
    if not is_beside:
        drawn.set_in_layout(False)
        sheet.legends_below.append(drawn)


def _left_edge(entries: Sequence[Entry], criteria: int) -> float:
    """A strip has a name at its end, while a triangle leaves room by its top for a short legend."""
    if criteria == 2:
        return 1.28
    is_short = sum(words.count("\n") + 1.5 for _, words in entries) < 14
    return 0.88 if criteria == 3 and is_short else 1.04


def _within_height(ax: Axes, entries: list[Entry], size: float) -> list[Entry]:
    """The caller's figure cannot grow, so the list gives way before the map does."""
    cell = ax.get_subplotspec()
    part = len(cell.rowspan) / cell.get_gridspec().nrows if cell else 1
    lines = 0.38 * part * ax.figure.bbox.height / ax.figure.dpi * 72 / (1.2 * points(size))
    for count, (_, words) in enumerate(entries[:-2], 1):
        lines -= words.count("\n") + 1.4
        if lines < 2:
            return [*entries[:count], ("none", f"and {len(entries) - count} more")]
    return entries


def scale_box(sheet: Sheet, ax: Axes, criteria: int) -> tuple[float, float, float, float]:
    """Where a scale of colours stands beside a map of two, three or four criteria."""
    if criteria == 2:
        return 1.06 if sheet.rooms else 1.3, 0, 0.025, 1
    if criteria == 3:
        return (0.86, 0.52, 0.03, 0.42) if sheet.is_narrow(ax) else (0.92, 0.48, 0.03, 0.45)
    return 1.02, 0.2, 0.02, 0.6


def color_bar(sheet: Sheet, ax: Axes, shading: ScalarMappable, label: str, box: Any) -> Colorbar:
    bar = Colorbar(sheet.keep("scale", ax.inset_axes(box)), shading)
    bar.outline.set(linewidth=0.5, edgecolor="#999999")
    bar.ax.tick_params(labelsize=points(name_size(sheet, ax)), length=2, color="#999999")
    bar.ax.yaxis.get_offset_text().set_fontsize(points(SMALL))
    set_label(bar.ax.yaxis, label)
    return bar
