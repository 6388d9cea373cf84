"""Run blocks of work in threads, on several cores."""

from __future__ import annotations

import os
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from queue import SimpleQueue
from typing import TypeVar

from arrangement.support.exact import Array
from arrangement.support.progress import tracked

T = TypeVar("T")
R = TypeVar("R")

MAX_THREADS = 4  # NumPy holds the interpreter lock between calls, so more threads gain little
MAX_QUEUED = 1024  # each queued block costs about 2 kB
LONG_ARRAY = 1 << 20

_worker = threading.local()


def cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def thread_count() -> int:
    return min(cores(), MAX_THREADS)


@contextmanager
def _pool() -> Iterator[ThreadPoolExecutor]:
    """Yield a pool of threads. On Ctrl-C or an error, the work not yet begun is dropped."""
    abandoned = threading.Event()
    pool = ThreadPoolExecutor(thread_count(), "", lambda: setattr(_worker, "abandoned", abandoned))
    try:
        yield pool
    finally:
        abandoned.set()
        pool.shutdown(cancel_futures=True)


def raise_if_abandoned() -> None:
    """Raise `KeyboardInterrupt` in a worker whose pool is closing: Ctrl-C does not reach it."""
    if hasattr(_worker, "abandoned") and _worker.abandoned.is_set():
        raise KeyboardInterrupt


def map_blocks(function: Callable[[T], R], blocks: Sequence[T], description: str) -> list[R]:
    """Return `function` of each block, computed in threads, with a progress bar."""
    if len(blocks) < 2:
        return [function(block) for block in blocks]

    def results(pool: ThreadPoolExecutor) -> Iterator[R]:
        queued: deque[Future[R]] = deque()
        for block in blocks:
            queued.append(pool.submit(function, block))
            if len(queued) == MAX_QUEUED:
                yield queued.popleft().result()
        yield from (future.result() for future in queued)

    with _pool() as pool:
        return list(tracked(results(pool), description, len(blocks)))


def sort_in_threads(values: Array) -> None:
    """Sort in place. A long array is split at its median, and the halves are sorted at once."""
    half = len(values) // 2
    if half < LONG_ARRAY:
        values.sort()
        return
    values.partition(half)
    map_blocks(lambda part: part.sort(), [values[:half], values[half:]], "Sorting")


def map_tree(children: Callable[[T], list[T]], root: T, is_leaf: Callable[[T], bool]) -> list[T]:
    """Expand a tree from its root, calling `children` in threads. Return its leaves in order."""
    leaves: dict[tuple[int, ...], T] = {}
    running: dict[Future[list[T]], tuple[int, ...]] = {}
    finished: SimpleQueue[Future[list[T]]] = SimpleQueue()
    path: tuple[int, ...] = ()
    nodes = [root]
    with _pool() as pool:
        while True:
            for number, node in enumerate(nodes):
                if is_leaf(node):
                    leaves[(*path, number)] = node
                else:
                    future = pool.submit(children, node)
                    running[future] = (*path, number)
                    future.add_done_callback(finished.put)
            if not running:
                return [leaves[path] for path in sorted(leaves)]
            future = finished.get()
            path = running.pop(future)
            nodes = future.result()
