"""What the command tells its user: results on standard output, notes on standard error, a status.

A note that cannot be printed is dropped, and the work goes on. A result that cannot be printed is
an error, unless its reader, such as `head`, has closed the pipe.
"""

from __future__ import annotations

import errno
import os
import re
import sys
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from enum import IntEnum
from typing import TextIO

from arrangement.cli.flags import for_the_command
from arrangement.errors import InputError
from arrangement.remedies import message_of
from arrangement.support.progress import notes_printed_by, standard_error
from arrangement.support.text import printable, wrap


class Status(IntEnum):
    """The command's exit status."""

    OK = 0
    NO = 1  # a claim of the paper is refuted, or no path exists
    REFUSED = 2
    BROKEN = 3
    INTERRUPTED = 130


_noted: set[str] = set()
"""What `note_once` has printed in this run."""


def require_standard_output() -> TextIO:
    """Return standard output, or raise `InputError` if it is closed."""
    if sys.stdout is None or sys.stdout.closed:
        raise InputError("Standard output is closed. Open it, or write to a file with -o FILE.")
    return sys.stdout


@contextmanager
def standard_output() -> Iterator[TextIO]:
    """Yield standard output, and flush it at the end. A broken pipe ends the block quietly."""
    stream = require_standard_output()
    try:
        yield stream
        stream.flush()
    except OSError as error:
        # Python would try the buffered text again at exit, and end with the status 120.
        with suppress(OSError), open(os.devnull, "wb") as null:
            os.dup2(null.fileno(), stream.fileno())
        is_windows_pipe = sys.platform == "win32" and error.errno == errno.EINVAL
        if not (isinstance(error, BrokenPipeError) or is_windows_pipe):
            raise InputError(
                f"Cannot write to standard output: {error.strerror}. Write to a file with -o FILE."
            ) from None


def say(*lines: object) -> None:
    """Print lines on standard output, wrapped to the terminal's width."""
    with standard_output() as stream:
        print("\n".join(part for line in lines for part in _wrapped(line)), file=stream)


def note(text: str, argv: Sequence[str] = ()) -> None:
    """Print on standard error, with options spelled as flags. A `Retry` repeats `argv`."""
    for line in for_the_command(text, argv).split("\n"):
        is_to_paste = re.match(r" *arrangement [a-z]+ ", line)
        lines = [printable(line)] if is_to_paste else _wrapped(line)
        standard_error.write("\n".join(lines) + "\n")


def note_once(sentences: Iterable[str]) -> None:
    """Print the notes that are new. A result often repeats those of the regions that it is from."""
    for sentence in sentences:
        if sentence not in _noted:
            _noted.add(sentence)
            note(sentence)


def _wrapped(line: object) -> list[str]:
    text = printable(line)
    return wrap(text, indent="    " if text.startswith(" ") else "  ")


@contextmanager
def library_notes(argv: Sequence[str]) -> Iterator[None]:
    """Print the library's notes and warnings as they come, in the command's words."""
    _noted.clear()
    with notes_printed_by(lambda text: note(text, argv)), warnings.catch_warnings():
        warnings.simplefilter("always", UserWarning)
        warnings.showwarning = lambda warning, *_, **__: note_once([message_of(warning)])
        try:
            yield
        finally:
            standard_error.write("")  # drops whatever another library failed to print
