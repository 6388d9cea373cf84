"""A value that all tasks need, which is sent to a worker when it asks and not with every task."""

from __future__ import annotations

import os
import platform
import threading
import uuid
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any

MOST_KEPT = 2
"""A worker keeps the values of its latest jobs, since an executor cannot tell it that one ended."""

_own: dict[str, Any] = {}
_received: dict[str, Any] = {}
_making = threading.Lock()


@dataclass(frozen=True)
class MissingValue:
    """The reply of a `worker` that does not have the value, in place of a task's result."""

    worker: tuple[str, int]


class Shared:
    """A `value` that all tasks need, with a function, `make`, that rebuilds it in another process.

    `make` is pickled, so it should hold only what the value is made from.
    """

    def __init__(self, value: Any, make: Callable[[], Any]):
        self.value, self._make = value, make
        self._key = uuid.uuid4().hex
        self._requests: Counter[tuple[str, int]] = Counter()
        self._to_send = self._calls = 0

    @contextmanager
    def offered(self) -> Iterator[None]:
        """Let the threads of this process, and processes forked from it, use the value as it is."""
        _own[self._key] = self.value
        try:
            yield
        finally:
            del _own[self._key]

    def request(self, reply: MissingValue) -> None:
        """Record that a worker lacks the value. Its 1st, 2nd, 4th ... request resends `make`.

        `make` goes with the next call. That may reach any worker, but the one that asked is idle.
        """
        self._requests[reply.worker] += 1
        self._to_send += self._requests[reply.worker].bit_count() == 1

    def call(self, function: Callable[[Any, Any], Any], task: Any) -> Callable[[], Any]:
        """Return a call of `function(value, task)` for a worker, which may reply `MissingValue`."""
        make = self._make if self._to_send else None
        self._to_send -= make is not None
        self._calls += 1  # Dask answers a call that it has seen before from its memory
        return partial(_with_value, self._key, self._calls, make, function, task)


def _with_value(
    key: str, _call: int, make: Callable[[], Any] | None, function: Callable[..., Any], task: Any
) -> Any:
    """Return `function(value, task)` with this worker's copy of the value, or `MissingValue`."""
    if (value := _own.get(key)) is None:
        with _making:
            if make and key not in _received:
                while len(_received) >= MOST_KEPT:
                    del _received[next(iter(_received))]
                _received[key] = make()
            value = _received.get(key)
    return MissingValue((platform.node(), os.getpid())) if value is None else function(value, task)
