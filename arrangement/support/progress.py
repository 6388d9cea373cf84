"""A progress bar for long work, on a terminal."""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from typing import TypeVar

T = TypeVar("T")

QUIET_SECONDS = 0.5

_terminal = threading.Lock()  # held by the outermost piece of work, which alone draws a bar
_announcing = threading.Lock()


def hide_progress() -> None:
    """Draw no bar in this process from now on."""
    _terminal.acquire(blocking=False)


@contextmanager
def progress(description: str, total: float | None) -> Iterator[Callable[[float], None]]:
    """Yield `advance(amount)`. A bar appears once the work has lasted half a second."""
    if not (sys.stderr and sys.stderr.isatty() and _terminal.acquire(blocking=False)):
        yield lambda amount: None
        return
    with ExitStack() as stack:
        stack.callback(_terminal.release)
        due, done = time.monotonic() + QUIET_SECONDS, 0.0
        show: Callable[[float], None] | None = None

        def advance(amount: float) -> None:
            nonlocal due, done, show
            done += amount
            if time.monotonic() >= due:
                show = show or stack.enter_context(_bar(description, total))
                show(done)
                due = time.monotonic() + 0.1

        yield advance


@contextmanager
def waiting(description: str) -> Iterator[None]:
    """Say what is awaited, if one long step that cannot report its progress lasts two seconds."""

    def say() -> None:
        print(f"{description}...", file=sys.stderr)

    timer = threading.Timer(4 * QUIET_SECONDS, say)
    if sys.stderr and sys.stderr.isatty() and _announcing.acquire(blocking=False):
        timer.start()
    try:
        yield
    finally:
        timer.cancel()
        if timer.ident is not None:
            _announcing.release()


@contextmanager
def _bar(description: str, total: float | None) -> Iterator[Callable[[float], None]]:
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(description, total=total)
        yield lambda done: bar.update(task, completed=done)


def tracked(steps: Iterable[T], description: str, total: int | None) -> Iterator[T]:
    """Iterate over `steps`, showing progress."""
    with progress(description, total) as advance:
        for step in steps:
            yield step
            advance(1)
