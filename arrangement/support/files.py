"""Checking the name and the options of an output file, and writing it whole or not at all."""

from __future__ import annotations

import errno
import os
import shutil
import sys
import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from numbers import Real
from pathlib import Path

from arrangement.errors import InputError, quoted
from arrangement.remedies import Message, Option

FilePath = str | os.PathLike[str]

RESULT_FORMATS = ".csv", ".json", ".geojson", ".graphml"
PICTURE_FORMATS = ".png", ".svg", ".pdf", ".eps", ".tif", ".tiff"

DPI = 200
_NARROWEST, _WIDEST = 3, 30  # inches


def require_format(path: FilePath, formats: Sequence[str]) -> str:
    """Return the name's ending, or raise `InputError` if it is not one of `formats`."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"Give the name of a file to write, not {quoted(path)}.")
    suffix = Path(path).suffix.lower()
    if suffix not in formats:
        endings = " or ".join(filter(None, [", ".join(formats[:-1]), formats[-1]]))
        raise InputError(f"Cannot write this as {path}. End the name with {endings}.")
    return suffix


def check_picture(path: FilePath, dpi: float) -> str:
    """Return the file's ending, or raise `InputError` if it or the resolution cannot be used."""
    if not (isinstance(dpi, Real) and 50 <= dpi <= 1200):
        given = f"{float(dpi):g}" if isinstance(dpi, Real) else quoted(dpi)
        raise InputError(f"The resolution is {given} dots per inch. Choose 50 to 1200.")
    return require_format(path, PICTURE_FORMATS)


def check_width(width: float | None) -> None:
    """Raise `InputError` unless the width is None or a usable number of inches."""
    if width is None or (isinstance(width, Real) and _NARROWEST <= width <= _WIDEST):
        return
    span = f" is in inches, from {_NARROWEST} to {_WIDEST}, and not {quoted(width)}. "
    raise InputError(Message(Option("width"), span, "One column is about 3.5, and two are 7."))


def writable_path(path: FilePath, source: FilePath | None = None) -> Path:
    """Return the real path. Raise `InputError` if it cannot be a file, or is the input `source`."""
    target = Path(os.path.realpath(os.path.expanduser(path)))
    try:
        if target.exists() and not target.is_file():
            raise InputError(f"{path} is a folder or a device. Name a file to write.")
        if not target.parent.is_dir():
            raise InputError(f"Cannot write {path}: its folder does not exist. Create it first.")
        source = source and os.path.expanduser(source)
        if source and target.exists() and os.path.exists(source) and target.samefile(source):
            raise InputError(f"{path} is the input file. Write to another name.")
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Choose another name.") from None
    return target


@contextmanager
def replacing(path: FilePath, source: FilePath | None = None) -> Iterator[Path]:
    """Yield a temporary path with the same suffix, which replaces `path` if all goes well."""
    target = writable_path(path, source)
    draft = target.with_name(f".{uuid.uuid4().hex[:12]}{Path(path).suffix}")
    # The file that is replaced may be private, so its draft is private until it is complete.
    create = partial(os.open, mode=0o600 if target.exists() else 0o666)
    try:
        with open(draft, "xb", opener=create) as file:
            yield draft
            _sync(file.fileno())
        if target.exists():
            _copy_access(target, draft)
        os.replace(draft, target)
    except OSError as error:
        raise InputError(
            f"Cannot write {path}: {error.strerror}. Choose another name or folder."
        ) from None
    finally:
        if draft.exists():
            draft.unlink()


def _sync(descriptor: int) -> None:
    """Force the draft onto the disk, or a power cut could leave an empty file under its name."""
    try:
        os.fsync(descriptor)
    except OSError as error:
        if error.errno not in (errno.EINVAL, errno.ENOTSUP):  # some file systems cannot sync
            raise


def _copy_access(target: Path, draft: Path) -> None:
    if sys.platform != "win32":
        with suppress(OSError):  # only a member may give a file to a group
            os.chown(draft, -1, target.stat().st_gid)
    shutil.copymode(target, draft)
