"""Putting text on a panel: at a point, as its title, and along its axes."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.font_manager import FontProperties
from matplotlib.text import Annotation

from viz.canvas.palette import INK
from viz.canvas.sheet import Sheet, size_of
from viz.canvas.text.fonts import SIZE, SMALL, TINY, lettering, points, quiet_color, text_scale
from viz.canvas.text.wrapping import wrapped_to

PLATE = {"boxstyle": "round,pad=0.2", "facecolor": "white", "edgecolor": "none"}


def write(
    ax: Axes,
    text: str,
    at: Any,
    shift: tuple[float, float] = (0, 0),
    size: float = SIZE,
    color: Any = None,
    **more: Any,
) -> Annotation:
    """Write at a point, moved by `shift` points. The text is centred unless `more` says not."""
    text, style = lettering(text, size, INK if color is None and "bbox" in more else color)
    place = {"ha": "center", "va": "center", "annotation_clip": False, "zorder": 6}
    return ax.annotate(
        text, tuple(at), shift, textcoords="offset points", **{**style, **place, **more}
    )


def title_lettering(text: str, inches: float, is_large: bool) -> tuple[str, dict[str, Any]]:
    size = FontProperties(size=rcParams["axes.titlesize"]).get_size_in_points() / text_scale()
    if not is_large:
        size *= 0.8
    lines = [wrapped_to(line, inches, size, " ") for line in str(text).splitlines()]
    return lettering("\n".join(lines), size)


def set_title(sheet: Sheet, ax: Axes, text: str) -> None:
    room = sheet.rooms.get(ax, max(size_of(ax)[0], 3.5))
    text, style = title_lettering(text, room, not sheet.is_narrow(ax))
    ax.set_title(text, loc="center", pad=6 if sheet.is_narrow(ax) else 10, **style)


def write_assumptions(sheet: Sheet, ax: Axes, assumptions: Sequence[str]) -> None:
    """Write the assumptions in an amber box between the panel and its title."""
    size = name_size(sheet, ax)
    inches = sheet.rooms.get(ax, max(size_of(ax)[0], 3.8)) - 0.15
    lines = [wrapped_to(assumption, inches, size, " ") for assumption in assumptions]
    text, style = lettering("\n".join(lines), size, "#5c3400")
    box = {"boxstyle": "round,pad=0.3", "facecolor": "#fdf0dc", "edgecolor": "#c77700", "lw": 0.7}
    # Matplotlib keeps a title, even one that is set later, above the top label of any inset axes.
    # So the text is the label of an empty inset, which reaches just past the panel's tick labels.
    inset = ax.inset_axes((0, 1, 1, 0), xticks=[], yticks=[], frame_on=False)
    inset.xaxis.set_label_position("top")
    ticks = ax.xaxis.get_tightbbox()
    overhang = max(0, ticks.y1 - ax.bbox.y1) * 72 / ax.figure.dpi if ticks else 0
    label = inset.set_xlabel(text, labelpad=overhang + 8, ma="left", bbox=box, **style)
    if not sheet.is_own and len(ax.get_yticks()):  # names on the left push the axes to the right
        label.set(x=0.98, ha="right")
    sheet.assumptions[ax] = sheet.keep("assumptions", label)


def caption_lettering(
    sentences: Sequence[str], inches: float, is_tight: bool
) -> tuple[str, dict[str, Any]]:
    """One paragraph, and then the sentences that start with a line break."""
    size = TINY if is_tight else SMALL
    lines = [sentence for sentence in sentences if sentence.startswith("\n")]
    prose = " ".join(sentence for sentence in sentences if sentence not in lines)
    paragraphs = [wrapped_to(part, inches, size, " ") for part in (prose, *lines) if part]
    text, style = lettering("\n".join(paragraphs), size, quiet_color())
    return text, {**style, "linespacing": 1.3}


def set_label(axis: Axis, name: str) -> None:
    width, height = size_of(axis.axes)
    room = max(width, 1.4) if axis is axis.axes.xaxis else max(height, 1.8)
    text, style = lettering(wrapped_to(name, room, SMALL, " "), SMALL, quiet_color())
    axis.set_label_text(text, **style)


def set_ticks(axis: Axis, at: Any, names: Sequence[str], size: float = SMALL, **more: Any) -> None:
    style = lettering("".join(names), size)[1]
    axis.set_ticks(at, [lettering(name)[0] for name in names], **style, **more)


def name_size(sheet: Sheet, ax: Axes) -> float:
    return TINY if sheet.is_narrow(ax) else SMALL


def row_inches(names: Sequence[str], size: float) -> float:
    """The height of a row that holds any of these names."""
    lines = max((name.count("\n") + 1 for name in names), default=1)
    return (1.2 * lines + 0.45) * points(size) / 72
