"""Putting text on a panel: at a point, as its title, and along its axes."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.text import Annotation

from viz.canvas.palette import INK, MUTED
from viz.canvas.text.fonts import SIZE, SMALL, lettering
from viz.canvas.text.wrapping import wrapped

PLATE = {"boxstyle": "round,pad=0.2", "facecolor": "white", "edgecolor": "none", "alpha": 0.88}


def write(
    ax: Axes,
    text: str,
    at: Any,
    shift: tuple[float, float] = (0, 0),
    size: float = SIZE,
    color: Any = INK,
    **more: Any,
) -> Annotation:
    """Write at a point, moved by `shift` points. The text is centred unless `more` says not."""
    text, style = lettering(text, size, color)
    place = {"ha": "center", "va": "center", "annotation_clip": False, "zorder": 6}
    return ax.annotate(
        text, tuple(at), shift, textcoords="offset points", **{**style, **place, **more}
    )


def set_title(ax: Axes, text: str, columns: int = 52) -> None:
    text, style = lettering(wrapped(text, columns), 12)
    ax.set_title(text, pad=12, **style)


def set_label(axis: Axis, sentences: Sequence[str], columns: int = 74) -> None:
    """Name an axis. Under a panel, the label also serves as the caption."""
    lines = [wrapped(sentence, columns) for sentence in sentences if sentence]
    text, style = lettering("\n".join(lines), SMALL, MUTED)
    axis.set_label_text(text, linespacing=1.4, **style)
    axis.labelpad = 6


def set_ticks(axis: Axis, at: Any, names: Sequence[str], size: float = SMALL, **more: Any) -> None:
    style = lettering("".join(names), size)[1]
    axis.set_ticks(at, [lettering(name)[0] for name in names], **style, **more)
