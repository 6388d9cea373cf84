"""What every figure returns."""

from __future__ import annotations

import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from matplotlib import rc_context
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from arrangement.support.files import FilePath, replacing
from arrangement.support.picture_options import DPI, check_picture
from viz.showing import SCREEN_DPI, show_figure, withdraw_from_notebook

_TIFF = {"pil_kwargs": {"compression": "tiff_lzw"}}
# Without a date, the same picture gives the same file.
_FORMATS: dict[str, dict[str, Any]] = {
    ".png": {},
    ".svg": {"metadata": {"Date": None}},
    ".pdf": {"metadata": {"CreationDate": None}},
    ".eps": {},
    ".tif": _TIFF,
    ".tiff": _TIFF,
}
# Journals refuse Type 3 fonts, and their editors need text that is text.
_SETTINGS: Any = {
    "text.hinting": "no_hinting",  # hinted text outgrows its place at a low resolution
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
    """

    figure: Figure
    axes: tuple[Axes, ...]
    artists: Mapping[str, Sequence[Artist]]

    def save(self, path: FilePath, *, dpi: float = DPI) -> None:
        """Write the picture. The file is either whole or untouched.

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
        with replacing(path) as draft, rc_context(_SETTINGS):
            self.figure.savefig(draft, format=suffix[1:], dpi=dpi, **_FORMATS[suffix])

    def show(self) -> None:
        """Show the picture now: in a notebook below the cell, and elsewhere in a window.

        Examples:
            >>> import viz
            >>> viz.triangle([[1, 1, 2], [5, 5, 1]]).show()  # doctest: +SKIP
        """
        show_figure(self.figure)

    def _repr_png_(self) -> bytes:
        withdraw_from_notebook(self.figure)
        picture = io.BytesIO()
        self.figure.savefig(picture, format="png", dpi=SCREEN_DPI)
        return picture.getvalue()

    def __repr__(self) -> str:
        return f"<Drawing: {', '.join(self.artists)}>"
