"""Ctrl-C, put off until it is safe.

Python raises KeyboardInterrupt between any two steps. Just after `concurrent.futures` has taken a
lock, it leaves the lock held, and the pool then never shuts down. In a finalizer, it is lost.
"""

from __future__ import annotations

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager


class Interrupt:
    def __init__(self) -> None:
        self._is_heard = False

    @contextmanager
    def deferred(self) -> Iterator[None]:
        """Only note the first Ctrl-C. A second acts at once, and a program's own handler stays."""
        is_main = threading.current_thread() is threading.main_thread()
        if not is_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
            yield
            return
        signal.signal(signal.SIGINT, self._hear)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, signal.default_int_handler)
            self.raise_if_heard()

    def raise_if_heard(self) -> None:
        if self._is_heard:
            self._is_heard = False
            raise KeyboardInterrupt

    def _hear(self, *_: object) -> None:
        self._is_heard = True
        signal.signal(signal.SIGINT, signal.default_int_handler)
