"""Worker processes on this machine, which stop at once when their work is given up."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from concurrent import futures
from contextlib import contextmanager
from dataclasses import dataclass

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

        from arrangement.analysis.census.worker_pool import WorkerPool, start_worker

        stop_heard, stop = multiprocessing.Pipe(duplex=False)
        pool = WorkerPool(self.count, initializer=start_worker, initargs=(stop_heard,))
        with stop_heard, stop, pool:
            try:
                yield pool
            except BaseException:
                stop.send_bytes(b"stop")  # no worker takes it out of the pipe, so all see it
                raise
