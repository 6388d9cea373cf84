"""Runs, spans and orders of array indices."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray


def offsets(counts: NDArray[Any]) -> NDArray[Any]:
    """Where each of consecutive runs of these lengths starts, and then where the last ends."""
    starts = np.zeros(len(counts) + 1, np.intp)
    np.cumsum(counts, out=starts[1:])
    return starts


def ranges(starts: NDArray[Any], counts: NDArray[Any]) -> NDArray[Any]:
    """The concatenation of `range(start, start + count)` for each start and count."""
    bounds = offsets(counts)
    return np.arange(bounds[-1]) + np.repeat(starts - bounds[:-1], counts)


def spans(length: int, size: int) -> list[slice]:
    """Consecutive slices, each of at most `size` elements, that cover `length`."""
    size = max(1, size)
    return [slice(start, min(start + size, length)) for start in range(0, length, size)]


def pairs_within_reach(reach: NDArray[Any]) -> Iterator[tuple[NDArray[Any], NDArray[Any]]]:
    """Every pair (i, j) with i < j <= i + reach[i], about a million at a time."""
    cuts = np.flatnonzero(np.diff(np.cumsum(reach) >> 20)) + 1
    for low, high in pairwise([0, *cuts.tolist(), len(reach)]):
        rows = np.arange(low, high)
        yield np.repeat(rows, reach[low:high]), ranges(rows + 1, reach[low:high])


def stable_order(keys: NDArray[Any]) -> NDArray[Any]:
    """A stable argsort of keys in [0, 2**31). Sorting packed integers is several times faster."""
    packed = keys.astype(np.int64)
    packed <<= 32
    packed |= np.arange(len(keys), dtype=np.int32)
    packed.sort()
    return packed.astype(np.int32)
