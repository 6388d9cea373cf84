"""What every figure returns, and the sheet of panels on which it is drawn."""

from __future__ import annotations

import io
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
from matplotlib import rc_context
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.transforms import Bbox

import arrangement as ar
from arrangement.support.files import FilePath, replacing, require_format
from viz.text import NO_GLYPH

Inches = tuple[float, float]
Panels = Axes | Sequence[Axes] | None
AnyArtist = TypeVar("AnyArtist", bound=Artist)

DPI = 200
TEXT_SLACK = 1.08
"""Hinting can make text this much wider at another resolution."""

_MARGIN, _GAP = 0.12, 0.3

# Without a date, the same picture gives the same file.
_METADATA: dict[str, dict[str, Any]] = {
    ".png": {},
    ".svg": {"Date": None},
    ".pdf": {"CreationDate": None},
}


@dataclass(frozen=True, repr=False, eq=False)
class Drawing:
    """What a figure function drew. A notebook shows it as a picture.

    Attributes:
        figure: The matplotlib figure.
        axes: Its panels, from left to right.
        artists: The artists by their part in the picture, such as "regions", "labels" or "bars".
    """

    figure: Figure
    axes: tuple[Axes, ...]
    artists: Mapping[str, Sequence[Artist]]

    def save(self, path: FilePath, *, dpi: float = DPI) -> None:
        """Write a PNG, SVG or PDF file, as the name's ending says."""
        suffix = check_picture(path, dpi)
        with replacing(path) as draft, rc_context({"svg.hashsalt": "arrangement"}):
            self.figure.savefig(draft, format=suffix[1:], dpi=dpi, metadata=_METADATA[suffix])

    def _repr_png_(self) -> bytes:
        picture = io.BytesIO()
        self.figure.savefig(picture, format="png", dpi=110)
        return picture.getvalue()

    def __repr__(self) -> str:
        return f"<Drawing: {', '.join(self.artists)}>"


def check_picture(path: FilePath, dpi: float) -> str:
    """The file's ending, once it and the resolution are known to be usable."""
    if not 50 <= dpi <= 1200:
        raise ar.InputError(f"The resolution is {dpi:g} dots per inch. Choose 50 to 1200.")
    return require_format(path, list(_METADATA))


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
                f"This figure has {len(sizes)} panel{'s' * (len(sizes) > 1)}. "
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
