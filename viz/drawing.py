"""The `Drawing` that every figure returns, and how it is saved and shown.

Only this module touches pyplot, and only to show a figure.
"""

from __future__ import annotations

import io
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import matplotlib
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from arrangement.support.files import DPI, FilePath, check_picture, replacing

_SCREEN_DPI = 110

_TIFF = {"pil_kwargs": {"compression": "tiff_lzw"}}
# Without a date, the same picture gives the same file.
_SAVE_OPTIONS: dict[str, dict[str, Any]] = {
    ".svg": {"metadata": {"Date": None}},
    ".pdf": {"metadata": {"CreationDate": None}},
    ".tif": _TIFF,
    ".tiff": _TIFF,
}
# Journals refuse Type 3 fonts, and their editors need to edit the text.
_SETTINGS: Any = {
    "text.hinting": "no_hinting",  # hinted text grows too wide at a low resolution
    "pdf.fonttype": 42,
    "ps.fonttype": 42,
    "svg.fonttype": "none",
    "svg.hashsalt": "arrangement",
}


@dataclass(frozen=True, repr=False, eq=False)
class Drawing:
    """What a figure function drew. A notebook shows it as a picture.

    Attributes:
        figure: The matplotlib figure.
        axes: Its panels, from left to right.
        artists: The artists by their part in the picture, such as "regions", "labels" or "bars".
        caption: The caption's text, even if `caption=False` left it out of the picture.
    """

    figure: Figure
    axes: tuple[Axes, ...]
    artists: Mapping[str, Sequence[Artist]]
    caption: str = ""

    def save(self, path: FilePath, *, dpi: float = DPI) -> None:
        """Write the picture. If that fails, any existing file is left as it was.

        Args:
            path: A name that ends in .png, .svg, .pdf, .eps, .tif or .tiff. PDF and EPS files
                embed TrueType fonts, and an SVG file keeps its text as text.
            dpi: Dots per inch, from 50 to 1200.

        Raises:
            InputError: If the ending, the folder or the resolution cannot be used.

        Examples:
            >>> import pathlib, tempfile, viz
            >>> with tempfile.TemporaryDirectory() as folder:
            ...     path = pathlib.Path(folder, "triangle.pdf")
            ...     viz.triangle([[1, 1, 2], [5, 5, 1]]).save(path)
            ...     path.read_bytes()[:4]
            b'%PDF'
        """
        suffix = check_picture(path, dpi)
        with replacing(path) as draft, matplotlib.rc_context(_SETTINGS):
            self.figure.savefig(draft, format=suffix[1:], dpi=dpi, **_SAVE_OPTIONS.get(suffix, {}))

    def show(self) -> None:
        """Show the picture now: in a notebook below the cell, and elsewhere in a window.

        Examples:
            >>> import viz
            >>> viz.triangle([[1, 1, 2], [5, 5, 1]]).show()  # doctest: +SKIP
        """
        from matplotlib import pyplot

        if _is_inline():
            pyplot.close(self.figure)  # or the end of the cell would show it again
            sys.modules["IPython.display"].display(self.figure)
            return
        manager = self.figure.canvas.manager
        if not (manager and pyplot.fignum_exists(manager.num)):
            _hand_to_pyplot(self.figure)
        pyplot.show()

    def _repr_png_(self) -> bytes:
        if _is_inline():
            from matplotlib import pyplot

            pyplot.close(self.figure)  # or the end of the cell would show it again
        picture = io.BytesIO()
        self.figure.savefig(picture, format="png", dpi=_SCREEN_DPI)
        return picture.getvalue()

    def __repr__(self) -> str:
        return f"<Drawing: {', '.join(self.artists)}>"


def offer_to_notebook(figure: Figure) -> None:
    """In a notebook, have a new figure shown at `plt.show()`, or else when the cell ends."""
    if _is_inline():
        _hand_to_pyplot(figure)


def _is_inline() -> bool:
    return "ipykernel" in sys.modules and "inline" in matplotlib.get_backend()


def _hand_to_pyplot(figure: Figure) -> None:
    from matplotlib import pyplot

    figure.set_dpi(_SCREEN_DPI)
    # Pyplot manages only the figures that it makes, so it gets a "class" that returns this one.
    maker: Any = lambda *_, **__: figure  # noqa: E731
    pyplot.figure(FigureClass=maker)
