"""Worker processes on this machine, and how Ctrl-C stops them at once and cleanly."""

from __future__ import annotations

import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent import futures
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any

from arrangement.support.progress import hide_progress
from arrangement.support.threads import cores

MAX_WINDOWS_WORKERS = 61  # ProcessPoolExecutor refuses more there

Submit = Callable[..., futures.Future[Any]]


@dataclass(frozen=True)
class LocalProcesses:
    """A number of worker processes: by default, one for each core."""

    workers: int | None = None

    @property
    def count(self) -> int:
        wanted = self.workers or cores()
        return min(wanted, MAX_WINDOWS_WORKERS) if sys.platform == "win32" else wanted

    @contextmanager
    def started(self) -> Iterator[Submit]:
        """Yield the pool's `submit`. An exception ends the workers, even in the middle of a task.

        Do not cancel its futures: before Python 3.12, a pool that holds a cancelled future fails
        to clean up after a worker that has ended.
        """
        import multiprocessing

        stop_heard, stop = multiprocessing.Pipe(duplex=False)
        pool = futures.ProcessPoolExecutor(self.count, None, _start_worker, (stop_heard,))
        with stop_heard, stop, pool:
            try:
                yield partial(_submit, pool)
            except BaseException:
                stop.send_bytes(b"stop")  # no worker takes it out of the pipe, so all see it
                raise


def may_start_processes() -> bool:
    """Return False in a daemonic process, such as a worker of a `multiprocessing.Pool`."""
    from multiprocessing import current_process

    return not current_process().daemon


def _submit(pool: futures.Executor, *task: Any) -> futures.Future[Any]:
    """Submit with Ctrl-C blocked, so that a worker spawned here ignores it during its imports."""
    from multiprocessing import get_start_method

    if sys.platform == "win32" or get_start_method() != "spawn":
        return pool.submit(*task)
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        return pool.submit(*task)
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start_worker(stop_heard: Any) -> None:
    """Set up a worker: ignore Ctrl-C, show no progress, and exit if the parent stops or dies."""
    from multiprocessing import connection, parent_process

    def end_with_parent() -> None:
        if parent := parent_process():
            connection.wait([stop_heard, parent.sentinel])
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    hide_progress()
    threading.Thread(target=end_with_parent, daemon=True).start()


class Interrupt:
    """Puts off a Ctrl-C until it is safe to raise. A second Ctrl-C acts at once.

    Python raises KeyboardInterrupt between any two steps. Just after `concurrent.futures` has taken
    a lock, it leaves the lock held, and the pool then never shuts down. In a finalizer, it is lost.
    """

    def __init__(self) -> None:
        self._is_heard = False

    @contextmanager
    def deferred(self) -> Iterator[None]:
        """Hold one Ctrl-C until `raise_if_heard` or the exit, unless the program has a handler."""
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
