"""What the counters of every dimension have in common."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from arrangement.support import exact
from arrangement.support.exact import Array


class Tally(NamedTuple):
    """One task's part of the count. The parts of all tasks add up to the whole, in any order.

    Attributes:
        cells: The number of cells.
        balances: For each distinct plane, the cells on its positive side less those on its negative
            side. Empty if the sides were not asked for.
        rest: Further tasks, for what this one had no time to finish.
    """

    cells: int
    balances: Array
    rest: Sequence[Any] = ()


class CellCounter(ABC):
    """Counts the cells that the planes `(planes * scales) @ weights = 0` cut from a domain.

    Every plane must cut the domain. Memory grows with the planes, and not with the cells.

    Attributes:
        plane_count: The number of distinct planes.
        plane_of: For each plane given, the number of its distinct plane.
        signs: For each plane given, 1 if it has the same positive side as that one, and else -1.
        choices: What floats decided. Pass it to `cell_counter` to get the same tasks on another
            machine, whose floats may round differently.
    """

    plane_count: int
    plane_of: Array
    signs: Array
    choices: tuple[Any, ...] = ()

    @property
    @abstractmethod
    def estimate(self) -> int:
        """About how many cells there are."""

    @abstractmethod
    def seconds(self, with_sides: bool) -> float:
        """Estimate the time of all the tasks on one core."""

    def prepare(self) -> float:
        """Load the compiled loop if it is needed. Return the factor to multiply `seconds` by."""
        return 1

    @abstractmethod
    def tasks(self, with_sides: bool, seconds: float) -> Sequence[Any]:
        """Return the first tasks, of about `seconds` each. They are small and can be pickled."""

    @abstractmethod
    def run(self, task: Any) -> Tally:
        """Do one task. Several threads may do so at once."""


def signs_against(planes: Array, distinct: Array, plane_of: Array) -> Array:
    """Return the sign of the factor between each plane and `distinct[plane_of]`."""
    leading = (planes != 0).argmax(axis=1)
    own = planes[np.arange(len(planes)), leading]
    return exact.signs(own) * exact.signs(distinct[plane_of, leading])
