"""Worker processes on this machine, which stop at once when their work is given up."""

from __future__ import annotations

import os
import signal
import sys
import threading
from collections.abc import Iterator
from concurrent import futures
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from arrangement.support.progress import hide_progress
from arrangement.support.threads import cores

MAX_WINDOWS_WORKERS = 61  # ProcessPoolExecutor refuses more there


@dataclass(frozen=True)
class LocalProcesses:
    """So many workers, or by default one for each core."""

    workers: int | None = None

    @property
    def count(self) -> int:
        wanted = self.workers or cores()
        return min(wanted, MAX_WINDOWS_WORKERS) if sys.platform == "win32" else wanted

    @contextmanager
    def started(self) -> Iterator[futures.Executor]:
        """Yield the pool. An exception ends the workers, even in the middle of a task.

        Do not cancel its futures: before Python 3.12, a pool that holds a cancelled future fails
        to clean up after a worker that has ended.
        """
        import multiprocessing

        stop_heard, stop = multiprocessing.Pipe(duplex=False)
        pool = futures.ProcessPoolExecutor(
            self.count, initializer=_start_worker, initargs=(stop_heard,)
        )
        with stop_heard, stop, pool:
            try:
                yield pool
            except BaseException:
                stop.send_bytes(b"stop")  # no worker takes it out of the pipe, so all see it
                raise


def _start_worker(stop_heard: Any) -> None:
    """Leave Ctrl-C and the terminal to the parent, and end when it says so or is gone."""
    from multiprocessing import connection, parent_process

    def end_with_parent() -> None:
        if parent := parent_process():
            connection.wait([stop_heard, parent.sentinel])
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    hide_progress()
    threading.Thread(target=end_with_parent, daemon=True).start()
