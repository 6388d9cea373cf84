"""Worker processes that leave Ctrl-C to their parent. This is imported only when they start."""

from __future__ import annotations

import os
import signal
import sys
import threading
from concurrent import futures
from multiprocessing import connection, get_start_method, parent_process
from typing import Any

from arrangement.support.progress import hide_progress


class WorkerPool(futures.ProcessPoolExecutor):
    def submit(self, *args: Any, **kwargs: Any) -> futures.Future[Any]:
        """A worker spawned here is deaf to Ctrl-C from birth, and not only after its imports."""
        if sys.platform == "win32" or get_start_method() != "spawn":
            return super().submit(*args, **kwargs)
        before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        try:
            return super().submit(*args, **kwargs)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, before)


def start_worker(stop_heard: Any) -> None:
    """Leave Ctrl-C and the terminal to the parent, and end when it says so or is gone."""

    def end_with_parent() -> None:
        if parent := parent_process():
            connection.wait([stop_heard, parent.sentinel])
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    hide_progress()
    threading.Thread(target=end_with_parent, daemon=True).start()
