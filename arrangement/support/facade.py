"""The public face of an internal object.

A public class offers users only what is promised to them. What the layers share is on the internal
object, under plain names, and `internal_of` is the one way from the one to the other.
"""

from __future__ import annotations

from typing import Generic, TypeVar

from arrangement.support.records import ReadOnlyArrays

T = TypeVar("T", covariant=True)


class Facade(ReadOnlyArrays, Generic[T]):
    """A base for a public class that wraps an internal object."""

    def __init__(self, internal: T):
        self._internal = internal


def internal_of(facade: Facade[T]) -> T:
    """Return the internal object behind a public one."""
    return facade._internal  # noqa: SLF001
