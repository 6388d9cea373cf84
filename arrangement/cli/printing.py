"""Lines and notes on the terminal."""

from __future__ import annotations

import re
import sys
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from arrangement.cli.flags import for_the_command
from arrangement.support.text import printable, wrap


def say(*lines: object) -> None:
    print("\n".join(part for line in lines for part in _fitted(line)))


def note(text: str, argv: Sequence[str] = ()) -> None:
    """Print to standard error, with options spelled as the command has them."""
    for line in for_the_command(text, argv).split("\n"):
        is_to_paste = re.match(r" *arrangement [a-z]+ ", line)
        print(*([printable(line)] if is_to_paste else _fitted(line)), sep="\n", file=sys.stderr)


def _fitted(line: object) -> list[str]:
    text = printable(line)
    return wrap(text, indent="    " if text.startswith(" ") else "  ")


@contextmanager
def warnings_as_notes() -> Iterator[None]:
    """Print each distinct warning as it comes, without Python's file name and line."""
    said: set[str] = set()

    def show(message: Warning | str, *_: Any, **__: Any) -> None:
        if str(message) not in said:
            said.add(str(message))
            note(str(message))

    with warnings.catch_warnings():
        warnings.simplefilter("always", UserWarning)
        warnings.showwarning = show
        yield


def note_all(sentences: Iterable[str]) -> None:
    for sentence in sentences:
        note(sentence)
