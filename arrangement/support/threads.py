"""Blocks of work, spread over the cores."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from arrangement.support.progress import tracked

T = TypeVar("T")
R = TypeVar("R")


MAX_THREADS = 4  # NumPy holds the interpreter lock between calls, so more threads gain little


def cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def map_blocks(work: Callable[[T], R], blocks: Sequence[T], description: str) -> list[R]:
    """`work` on each block, in threads. On Ctrl-C the blocks not yet begun are dropped."""
    if len(blocks) < 2:
        return [work(block) for block in blocks]
    pool = ThreadPoolExecutor(min(cores(), MAX_THREADS))
    try:
        return list(tracked(pool.map(work, blocks), description, len(blocks)))
    finally:
        pool.shutdown(cancel_futures=True)
