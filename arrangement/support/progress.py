"""A progress bar for long work, on a terminal or in a notebook."""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import copy_context
from typing import TypeVar

T = TypeVar("T")

QUIET_SECONDS = 0.5

_terminal = threading.Lock()  # held by the outermost piece of work, which alone draws a bar
_announcing = threading.Lock()


def hide_progress() -> None:
    """Draw no bar in this process from now on."""
    _terminal.acquire(blocking=False)


def _in_notebook() -> bool:
    ipython = sys.modules.get("IPython")  # a kernel has imported it already
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


def _is_watched() -> bool:
    return _in_notebook() or bool(sys.stderr and sys.stderr.isatty())


@contextmanager
def progress(description: str, total: float | None) -> Iterator[Callable[[float], None]]:
    """Yield `advance(amount)`. A bar appears once the work has lasted half a second."""
    if not (_is_watched() and _terminal.acquire(blocking=False)):
        yield lambda amount: None
        return
    with ExitStack() as stack:
        stack.callback(_terminal.release)
        due, done = time.monotonic() + QUIET_SECONDS, 0.0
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
    """Say what is awaited, if one long step that cannot report its progress lasts two seconds."""

    def say() -> None:
        if _in_notebook():
            stack.enter_context(_notebook_bar(description, None))
        else:
            print(f"{description}...", file=sys.stderr)

    with ExitStack() as stack:
        if not (_is_watched() and _announcing.acquire(blocking=False)):
            yield
            return
        stack.callback(_announcing.release)
        # A kernel knows the running cell by the context.
        timer = threading.Timer(4 * QUIET_SECONDS, copy_context().run, [say])
        timer.start()
        try:
            yield
        finally:
            timer.cancel()
            timer.join()


@contextmanager
def _terminal_bar(description: str, total: float | None) -> Iterator[Callable[[float], None]]:
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(description, total=total)
        yield lambda done: bar.update(task, completed=done)


@contextmanager
def _notebook_bar(description: str, total: float | None) -> Iterator[Callable[[float], None]]:
    """One output that is updated in place and then emptied. It needs no widgets."""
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
