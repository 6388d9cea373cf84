"""What the colours mean: a list or a scale beside the panel."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colorbar import Colorbar
from matplotlib.patches import Patch

from viz.canvas.palette import INK, MUTED
from viz.canvas.sheet import Sheet
from viz.canvas.text.annotating import set_label
from viz.canvas.text.fonts import SMALL, lettering

SCALE_BOX = {2: (1.3, 0, 0.025, 1), 3: (0.92, 0.48, 0.03, 0.45), 4: (1.02, 0.2, 0.02, 0.6)}
"""Where a scale of colours stands beside a map of two, three or four criteria."""


def legend(
    sheet: Sheet, ax: Axes, entries: Sequence[tuple[Any, str]], title: str, criteria: int
) -> None:
    """List colours with their texts, to the right of a map of this many criteria."""
    if not entries:
        return
    # A strip has a name at its end, while a triangle leaves room by its top for a short legend.
    short = sum(words.count("\n") + 1.5 for _, words in entries) < 20
    if criteria == 2:
        left = 1.28
    elif criteria == 3:
        left = 0.88 if short else 1.02
    else:
        left = 1.0
    handles = [Patch(facecolor=color, linewidth=0) for color, _ in entries]
    place: dict[str, Any] = {"loc": "upper left", "bbox_to_anchor": (left, 1), "alignment": "left"}
    spacing: dict[str, Any] = {"handlelength": 1.2, "handleheight": 1.2, "labelspacing": 0.7}
    drawn = ax.legend(
        handles, ["-"] * len(entries), frameon=False, fontsize=SMALL, **place, **spacing
    )
    drawn.set_title(title)
    texts = [(drawn.get_title(), title, MUTED)]
    texts += [(text, words, INK) for text, (_, words) in zip(drawn.get_texts(), entries)]
    for text, words, color in texts:
        words, style = lettering(words, SMALL, color)
        text.set(text=words, **style)
    sheet.keep("legend", drawn)


def color_bar(sheet: Sheet, ax: Axes, shading: ScalarMappable, label: str, box: Any) -> Colorbar:
    bar = Colorbar(sheet.keep("scale", ax.inset_axes(box)), shading)
    bar.outline.set(linewidth=0.5, edgecolor="#999999")
    bar.ax.tick_params(labelsize=8, length=2, color="#999999")
    set_label(bar.ax.yaxis, [label], 30)
    return bar
