"""Tools for indexes: runs and slices of arrays, a graph's neighbours, and lazy sequences."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import Any, TypeVar

import numpy as np

from arrangement.support.exact import Array
from arrangement.support.progress import tracked
from arrangement.support.threads import sort_in_threads


def offsets(counts: Array) -> Array:
    """Return 0 and the cumulative sums: where runs of these lengths start, and the last ends."""
    starts = np.zeros(len(counts) + 1, np.intp)
    np.add.accumulate(counts, dtype=np.intp, out=starts[1:])  # `cumsum` is slower to start
    return starts


def ranges(starts: Array, counts: Array) -> Array:
    """Concatenate `range(start, start + count)` for each start and count."""
    bounds = offsets(counts)
    return np.arange(bounds[-1]) + np.repeat(starts - bounds[:-1], counts)


def spans(length: int, size: int) -> list[slice]:
    """Return consecutive slices, each of at most `size` elements, that cover `length`."""
    size = max(1, size)
    return [slice(start, min(start + size, length)) for start in range(0, length, size)]


def pairs_within_reach(reach: Array) -> Iterator[tuple[Array, Array]]:
    """Yield every pair (i, j) with i < j <= i + reach[i], about a million at a time."""
    cuts = np.flatnonzero(np.diff(np.cumsum(reach) >> 20)) + 1
    for low, high in pairwise([0, *cuts.tolist(), len(reach)]):
        rows = np.arange(low, high)
        yield np.repeat(rows, reach[low:high]), ranges(rows + 1, reach[low:high])


def stable_order(keys: Array) -> Array:
    """Return the stable argsort of keys in [0, 2**31), several times faster than NumPy's own."""
    packed = keys.astype(np.int64)
    packed <<= 32
    packed |= np.arange(len(keys), dtype=np.int32)
    packed.sort()
    return packed.astype(np.int32)


def grouped(values: Array, groups: Array) -> tuple[Array, Array]:
    """Sort values by group, and then by value. Also return where each group starts.

    Both are whole numbers in [0, 2**31), and no group below the last is empty.
    """
    packed = groups.astype(np.int64)
    packed <<= 32
    packed |= values
    sort_in_threads(packed)
    values = packed.astype(np.int32)
    packed >>= 32
    return values, np.flatnonzero(np.concatenate([[True], packed[1:] != packed[:-1], [True]]))


def farthest_rows(flags: Array) -> tuple[int, int, int]:
    """Return the two rows of booleans that differ in the most columns, and the number of those."""
    # Floats count these signs exactly, and multiply far faster than integers.
    signs, blocks = np.where(flags, np.float32(1), np.float32(-1)), spans(len(flags), 512)
    least = [
        (signs[block] @ signs[block.start :].T).min(axis=1)
        for block in tracked(blocks, "Measuring distances", len(blocks))
    ]
    one = int(np.concatenate(least).argmin())
    differences = (flags != flags[one]).sum(axis=1)
    return one, int(differences.argmax()), int(differences.max())


class NeighborIndex:
    """Maps a node to {neighbour: edge}, where edge e joins `first[e]` and `second[e]`."""

    def __init__(self, count: int, first: Array, second: Array):
        ends = np.concatenate([first, second])
        order = stable_order(ends)
        self.starts = offsets(np.bincount(ends, minlength=count))
        self.others = np.concatenate([second, first])[order]
        self.edges = order % max(len(first), 1)

    def __call__(self, node: int) -> dict[int, int]:
        span = slice(self.starts[node], self.starts[node + 1])
        return dict(zip(self.others[span].tolist(), self.edges[span].tolist()))


T = TypeVar("T")


class Lazy(Sequence[T]):
    """A read-only sequence whose elements are made when they are asked for."""

    def __init__(self, length: int, make: Callable[[int], T]):
        self._length, self._make = length, make

    def __len__(self) -> int:
        return self._length

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return tuple(map(self._make, range(self._length)[index]))
        index = operator.index(index)
        if not -self._length <= index < self._length:
            raise IndexError(f"{index} is out of range: there are {self._length:,}, from 0.")
        return self._make(range(self._length)[index])

    def __iter__(self) -> Iterator[T]:
        return map(self._make, range(self._length))

    def __reduce__(self) -> tuple[Any, ...]:
        return tuple, (tuple(self),)

    def __repr__(self) -> str:
        shown = [repr(element) for element in self[:6]]
        more = [f"... {self._length:,} in all"] if self._length > 6 else []
        return f"[{', '.join(shown + more)}]"
