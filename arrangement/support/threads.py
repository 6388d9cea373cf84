"""Blocks of work, spread over the cores."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from queue import SimpleQueue
from typing import Any, TypeVar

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


def map_tree(work: Callable[[T], list[T]], root: T, is_leaf: Callable[[T], bool]) -> list[T]:
    """The leaves, in order, of the tree in which `work` gives a node's children, in threads."""
    leaves: dict[tuple[int, ...], T] = {}
    finished: SimpleQueue[tuple[tuple[int, ...], Future[list[T]]]] = SimpleQueue()
    pool, running = ThreadPoolExecutor(min(cores(), MAX_THREADS)), 0
    path: tuple[int, ...] = ()
    nodes = [root]
    try:
        while True:
            for number, node in enumerate(nodes):
                if is_leaf(node):
                    leaves[(*path, number)] = node
                else:
                    done = partial(_report, finished, (*path, number))
                    pool.submit(work, node).add_done_callback(done)
                    running += 1
            if not running:
                return [leaves[place] for place in sorted(leaves)]
            path, future = finished.get()
            nodes, running = future.result(), running - 1
    finally:
        pool.shutdown(cancel_futures=True)


def _report(finished: SimpleQueue[Any], path: tuple[int, ...], future: Future[Any]) -> None:
    finished.put((path, future))
