"""The sheet of panels on which a figure is drawn."""

from __future__ import annotations

import warnings
from typing import TypeVar

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.transforms import Bbox

import arrangement as ar
from arrangement.support.words import counted
from viz.aliases import Panels
from viz.canvas.text.fonts import NO_GLYPH
from viz.drawing import DPI, Drawing

Inches = tuple[float, float]
AnyArtist = TypeVar("AnyArtist", bound=Artist)

TEXT_SLACK = 1.08
"""Hinting can make text this much wider at another resolution."""

_MARGIN, _GAP = 0.12, 0.3


class Sheet:
    """The caller's axes, or else new panels of the given sizes on a figure that pyplot never sees.

    New panels keep their size, and the figure grows round them to hold their text. So what fits
    in a region is known while it is drawn, and no name is cut off.
    """

    def __init__(self, ax: Panels, *sizes: Inches):
        self._sizes = sizes if ax is None else ()
        self._artists: dict[str, list[Artist]] = {}
        if ax is None:
            self._figure = Figure((1, 1), dpi=DPI, facecolor="white")
            self._figure.set_layout_engine("none")
            FigureCanvasAgg(self._figure)
            self.axes = tuple(self._figure.add_axes((0, 0, *size)) for size in sizes)
            return
        self.axes = tuple(np.array(ax, object).ravel())
        if len(self.axes) != len(sizes) or not all(isinstance(a, Axes) for a in self.axes):
            raise ar.InputError(
                f"This figure has {counted(len(sizes), 'panel')}. "
                "Give ax= one matplotlib Axes for each, or leave it out."
            )
        self._figure = self.axes[0].figure.figure  # through a subfigure, if there is one

    def keep(self, part: str, artist: AnyArtist) -> AnyArtist:
        self._artists.setdefault(part, []).append(artist)
        return artist

    def finish(self) -> Drawing:
        if self._sizes:
            self._arrange()
        if any(NO_GLYPH in text.get_text() for ax in self.axes for text in ax.findobj(Text)):
            warnings.warn(
                "No installed font has some characters of the names. Install one that does, "
                "such as Noto Sans.",
                stacklevel=3,
            )
        return Drawing(self._figure, self.axes, self._artists)

    def _arrange(self) -> None:
        """Set the panels side by side, tops level. Until now the figure is one inch square."""
        boxes = []
        for ax, size in zip(self.axes, self._sizes):
            ax.set_anchor("N")
            tight = ax.get_tightbbox()
            assert tight is not None
            # That box leaves out the width of the title and the caption.
            texts = (text for text in (ax.title, ax.xaxis.label) if text.get_text())
            box = Bbox.union(
                [tight, *(t.get_window_extent().expanded(TEXT_SLACK, 1) for t in texts)]
            )
            panel = np.array([0, 0, *size])
            boxes.append(panel + (np.array(box.extents) / DPI - panel) * TEXT_SLACK)
        above = max(box[3] - height for box, (_, height) in zip(boxes, self._sizes))
        below = max(height - box[1] for box, (_, height) in zip(boxes, self._sizes))
        across = sum(box[2] - box[0] + _GAP for box in boxes) - _GAP + 2 * _MARGIN
        down, left = above + below + 2 * _MARGIN, _MARGIN
        self._figure.set_size_inches(across, down)
        for ax, box, (width, height) in zip(self.axes, boxes, self._sizes):
            x, y = left - box[0], _MARGIN + below - height
            ax.set_position((x / across, y / down, width / across, height / down))
            left += box[2] - box[0] + _GAP


def open_spines(ax: Axes, *kept: str) -> None:
    """Quiet axes: only these sides, in grey, and no grid."""
    for side, spine in ax.spines.items():
        spine.set(visible=side in kept, color="#999999", linewidth=0.7)
    ax.tick_params(color="#999999", labelsize=8, length=3)
    ax.grid(False)
