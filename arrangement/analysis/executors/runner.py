"""Hand tasks to an executor and yield their results, with care for Ctrl-C and for dead workers."""

from __future__ import annotations

import sys
from collections.abc import Callable, Generator, Iterable
from concurrent import futures
from contextlib import ExitStack
from queue import Empty, SimpleQueue
from typing import Any, TypeVar

from arrangement.analysis.executors.processes import Interrupt, LocalProcesses
from arrangement.analysis.executors.shared import MissingValue, Shared
from arrangement.errors import ArrangementError, InputError
from arrangement.support.threads import cores

T = TypeVar("T")
R = TypeVar("R")

TASKS_IN_FLIGHT = 512
LONGEST_WAIT = 0.25  # seconds between looks for Ctrl-C


def check_executor(executor: Any) -> None:
    """Raise an error unless this is None or something that `run_tasks` can use."""
    is_usable = hasattr(executor, "submit") or hasattr(executor, "get_executor")
    if not (is_usable or isinstance(executor, LocalProcesses | None)) or isinstance(executor, type):
        raise InputError("executor= takes a concurrent.futures executor or a Dask client.")


def run_tasks(
    function: Callable[[Any, T], R],
    job: Any,
    tasks: Iterable[T],
    executor: Any,
    *,
    caller: str,
    advice: str = "",
    further: Callable[[R], Iterable[T]] = lambda _: (),
) -> Generator[tuple[T, R], None, None]:
    """Yield each task with `function(job, task)`, as they finish. Close it to drop the rest.

    Args:
        job: What all tasks need. It is sent with each one, unless it is wrapped in `Shared`.
        executor: A `concurrent.futures` executor, a Dask client, `LocalProcesses`, or None to run
            the tasks here.
        caller, advice: For the error if a worker dies: the public function, and a last sentence.
        further: Gives the new tasks that a result calls for. The latest go first, so that a search
            stays depth first.
    """
    shared = job if isinstance(job, Shared) else None
    first = iter(tasks)
    latest: list[T] = []

    def next_task() -> T | None:
        return latest.pop() if latest else next(first, None)

    if executor is None:
        while (task := next_task()) is not None:
            result = function(shared.value if shared else job, task)
            latest += further(result)
            yield task, result
        return

    running: dict[futures.Future[R], T] = {}
    finished: SimpleQueue[futures.Future[R]] = SimpleQueue()
    interrupt = Interrupt()
    # Until the workers have a shared value, tasks come back undone, so start with few.
    in_flight = 2 * cores() if shared else TASKS_IN_FLIGHT
    with ExitStack() as stack:
        if shared:
            stack.enter_context(shared.offered())
        if isinstance(executor, LocalProcesses):
            stack.enter_context(interrupt.deferred())
            submit = stack.enter_context(executor.started())
        else:
            executor = executor.get_executor() if hasattr(executor, "get_executor") else executor
            submit = executor.submit
            stack.callback(lambda: [future.cancel() for future in running])
        try:
            while True:
                while len(running) < in_flight and (task := next_task()) is not None:
                    call = [shared.call(function, task)] if shared else [function, job, task]
                    future = submit(*call)
                    running[future] = task
                    future.add_done_callback(finished.put)
                interrupt.raise_if_heard()
                if not running:
                    return
                try:
                    future = finished.get(timeout=LONGEST_WAIT)
                except Empty:
                    continue
                in_flight = min(in_flight + 1, TASKS_IN_FLIGHT)
                task, result = running.pop(future), future.result()
                if shared and isinstance(result, MissingValue):
                    shared.request(result)
                    latest.append(task)
                else:
                    latest += further(result)
                    yield task, result
        except futures.BrokenExecutor:
            running.clear()  # the pool fails them itself
            cause = (
                f"A worker process died. In a script, call {caller}() under "
                'if __name__ == "__main__".'
            )
        except _dask_errors("KilledWorker"):
            cause = "Dask's workers died on one task, perhaps for lack of memory. See their logs."
        except _dropped_errors():
            cause = (
                "The executor dropped the tasks: it was shut down, or its scheduler is gone. "
                "Start it again."
            )
        raise ArrangementError(f"{cause} {advice}".strip())


def _dropped_errors() -> tuple[type[Exception], ...]:
    return futures.CancelledError, *_dask_errors("ClosedClientError", "CommClosedError")


def _dask_errors(*names: str) -> tuple[type[Exception], ...]:
    """Return Dask's error classes of these names. If Dask is in use, it is imported already."""
    modules = sys.modules.get("distributed"), sys.modules.get("distributed.client")
    return tuple(getattr(m, name) for m in modules for name in names if hasattr(m, name))
