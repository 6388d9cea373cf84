"""The options that a picture may have. The command checks them before any work, and so does viz."""

from __future__ import annotations

from numbers import Real

from arrangement.errors import InputError, quoted
from arrangement.remedies import Message, Option
from arrangement.support.files import FilePath, require_format

DPI = 200

_ENDINGS = [".png", ".svg", ".pdf", ".eps", ".tif", ".tiff"]
_NARROWEST, _WIDEST = 3, 30


def check_picture(path: FilePath, dpi: float) -> str:
    """Return the file's ending, or raise `InputError` if it or the resolution cannot be used."""
    if not 50 <= dpi <= 1200:
        raise InputError(f"The resolution is {dpi:g} dots per inch. Choose 50 to 1200.")
    return require_format(path, _ENDINGS)


def check_width(width: float | None) -> None:
    """Raise `InputError` unless the width is None or a usable number of inches."""
    if width is None or (isinstance(width, Real) and _NARROWEST <= width <= _WIDEST):
        return
    span = f" is in inches, from {_NARROWEST} to {_WIDEST}, and not {quoted(width)}. "
    raise InputError(Message(Option("width"), span, "One column is about 3.5, and two are 7."))
