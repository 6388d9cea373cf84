"""A sequence that holds nothing but the way to make its elements."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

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
