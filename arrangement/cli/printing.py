"""Lines, notes and tables on the terminal."""

from __future__ import annotations

import re
import sys
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from arrangement.cli.flags import for_the_command

LONGEST_CELL = 90

_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


def harmless(text: object) -> str:
    """Users' text with its control characters spelled out, so that it cannot steer a terminal."""
    return _CONTROLS.sub(lambda match: ascii(match[0])[1:-1], str(text))


def say(*lines: object) -> None:
    print("\n".join(map(harmless, lines)))


def note(text: str, argv: Sequence[str] = ()) -> None:
    """Print to standard error, with options spelled as the command has them."""
    lines = for_the_command(text, argv).split("\n")
    print("\n".join(map(harmless, lines)), file=sys.stderr)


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


def table(
    header: Sequence[object], rows: Iterable[Sequence[object]], left: Sequence[int] = ()
) -> None:
    """Print aligned columns after a blank line. Those in `left` are text; the rest are numbers."""
    from rich.cells import cell_len

    cells = [[shortened(harmless(cell)) for cell in row] for row in (header, *rows)]
    widths = [max(map(cell_len, column)) for column in zip(*cells)]
    texts = {column % len(widths) for column in left}
    print()
    for row in cells:
        gaps = (" " * (width - cell_len(cell)) for cell, width in zip(row, widths))
        padded = (c + gap if j in texts else gap + c for j, (c, gap) in enumerate(zip(row, gaps)))
        print("  ".join(padded).rstrip())


def shortened(text: str) -> str:
    return text if len(text) <= LONGEST_CELL else text[: LONGEST_CELL - 3].rstrip() + "..."
