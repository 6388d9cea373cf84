"""What a user hears of long work: a refusal or a note at the start, then a progress bar.

Notes and bars go to standard error. One that cannot be written is dropped, and the work goes on.
"""

from __future__ import annotations

import io
import os
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from decimal import Decimal
from typing import Any, TypeVar

from arrangement.errors import TooLargeError
from arrangement.remedies import Message

T = TypeVar("T")

QUIET_SECONDS = 0.5
"""Shorter work shows no bar."""

LONG_SECONDS = 60
"""Work that is expected to take longer says so at the start."""

MAX_SECONDS = 3600
"""Work that is expected to take longer is refused, unless it states a limit of its own."""

_terminal = threading.Lock()  # held by the outermost piece of work, which alone draws a bar


class _StandardError(io.TextIOBase):
    """Standard error, but text is dropped if that is closed, full or broken.

    Args:
        stream: The stream to write to. By default, whatever `sys.stderr` is at the time.
    """

    def __init__(self, stream: Any = None):
        self._stream = stream

    encoding: Any = property(lambda _: getattr(sys.stderr, "encoding", None))

    def isatty(self) -> bool:
        with suppress(ValueError, AttributeError):  # it is closed, or None
            return (self._stream or sys.stderr).isatty()
        return False

    def write(self, text: str) -> int:
        stream = self._stream or sys.stderr
        with suppress(OSError, ValueError, AttributeError):
            try:
                stream.write(text)
                stream.flush()
            except OSError:
                _discard_buffered(stream)
        return len(text)


def _discard_buffered(stream: Any) -> None:
    """Flush `stream` into the null device, or Python would try again at exit and fail with 120."""
    with open(os.dup(stream.fileno()), "wb") as original, open(os.devnull, "wb") as null:
        os.dup2(null.fileno(), stream.fileno())
        stream.flush()
        os.dup2(original.fileno(), stream.fileno())


standard_error: Any = _StandardError()
_note_printers: list[Callable[[str], None]] = [lambda text: print(text, file=standard_error)]


def note(text: str) -> None:
    """Tell the user something while the work goes on."""
    _note_printers[-1](text)


@contextmanager
def notes_printed_by(printer: Callable[[str], None]) -> Iterator[None]:
    """Hand each `note` to `printer`, so that the command can word its remedies as flags."""
    _note_printers.append(printer)
    try:
        yield
    finally:
        _note_printers.remove(printer)


def hide_progress() -> None:
    """Show no bar and no note in this process from now on."""
    _terminal.acquire(blocking=False)
    _note_printers.append(lambda text: None)


def expect(job: str, seconds: float, way_out: str, limit: float | None = MAX_SECONDS) -> None:
    """Refuse a job that would take too long, or announce one that will take over a minute.

    Args:
        job: The subject of the sentence, such as "Ranking 9,000,000 samples".
        seconds: The estimated time.
        way_out: A sentence that names the way to a quicker answer, usually a `Message`.
        limit: The most seconds allowed, or None to refuse nothing.

    Raises:
        TooLargeError: If `seconds` passes `limit`. Its estimate and limit are in seconds.
    """
    if limit is not None and seconds > limit:
        cause = f"{job} would take about {duration(seconds)}, past the limit of {duration(limit)}. "
        raise TooLargeError(Message(cause, way_out), round(seconds), round(limit))
    if seconds > LONG_SECONDS:
        note(Message(f"{job} will take about {duration(seconds)}. ", way_out))


def duration(seconds: float) -> str:
    """Return a time as text: a whole number of the largest unit that fits, to two digits.

    >>> duration(3600), duration(100), duration(4e9)
    ('1 hour', '2 minutes', '130 years')
    """
    units = {"year": 31_557_600, "day": 86_400, "hour": 3600, "minute": 60, "second": 1}
    unit = next((unit for unit, length in units.items() if seconds >= length), "second")
    exact_count = round(Decimal(seconds) / units[unit])
    count = round(exact_count, 2 - len(str(exact_count)))
    number = f"{count:,}" if count < 10**12 else f"{Decimal(count):.1e}"
    return f"{number} {unit}" + ("" if count == 1 else "s")


def _in_notebook() -> bool:
    ipython = sys.modules.get("IPython")  # a kernel has imported it already
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


def _is_watched() -> bool:
    return _in_notebook() or standard_error.isatty()


@contextmanager
def progress(description: str, total: float | None) -> Iterator[Callable[[float], None]]:
    """Yield `advance(amount)`, which moves a progress bar. It appears after half a second."""
    if not (_is_watched() and _terminal.acquire(blocking=False)):
        yield lambda amount: None
        return
    with ExitStack() as stack:
        stack.callback(_terminal.release)
        due = time.monotonic() + QUIET_SECONDS
        done = 0.0
        show: Callable[[float], None] | None = None
        bar = _notebook_bar if _in_notebook() else _terminal_bar

        def advance(amount: float) -> None:
            nonlocal due, done, show
            done += amount
            if time.monotonic() >= due:
                show = show or stack.enter_context(bar(description, total))
                show(done)
                due = time.monotonic() + 0.1

        yield advance


@contextmanager
def waiting(description: str) -> Iterator[None]:
    """Show `description` during one long step that cannot report its progress."""
    with ExitStack() as stack:
        if _in_notebook():
            stack.enter_context(_notebook_bar(description, None))
        else:
            note(f"{description}...")
        yield


@contextmanager
def _terminal_bar(description: str, total: float | None) -> Iterator[Callable[[float], None]]:
    from rich.console import Console
    from rich.progress import Progress

    # Rich replaces `sys.stderr` meanwhile, so that notes appear above the bar.
    stream: Any = _StandardError(sys.stderr)
    console = Console(file=stream)
    with Progress(console=console, transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(description, total=total)
        yield lambda done: bar.update(task, completed=done)


@contextmanager
def _notebook_bar(description: str, total: float | None) -> Iterator[Callable[[float], None]]:
    """Show a bar as one output that is updated in place and then emptied. It needs no widgets."""
    from html import escape

    def bundle(done: float) -> dict[str, str]:
        part = min(done / total, 1) if total else None
        value, amount = ("", "") if part is None else (f' value="{part:.3f}"', f" {part:.0%}")
        bar = f"<progress{value}></progress>"
        return {
            "text/plain": f"{description}...{amount}",
            "text/html": f"<label>{escape(description)} {bar}{amount}</label>",
        }

    output = sys.modules["IPython.display"].display(bundle(0), raw=True, display_id=True)
    try:
        yield lambda done: output.update(bundle(done), raw=True)
    finally:
        output.update({"text/plain": "", "text/html": ""}, raw=True)


def tracked(steps: Iterable[T], description: str, total: int | None) -> Iterator[T]:
    """Iterate over `steps`, showing progress."""
    with progress(description, total) as advance:
        for step in steps:
            yield step
            advance(1)
