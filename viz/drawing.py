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

import arrangement as ar
from arrangement.support.files import FilePath, replacing, require_format

DPI = 200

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
        """Write the picture. The file is either whole or untouched.

        Args:
            path: A name that ends in .png, .svg or .pdf.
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
