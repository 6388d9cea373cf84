"""What a polytope costs, which decides between Python and the compiled loops, and sets the limits.

The figures are rough times on one core, fitted to measurements. No result depends on them.
"""

from __future__ import annotations

import math
from typing import NamedTuple

PYTHON_SECONDS = 1.5
"""Work up to this is done in Python, so that small jobs never wait for the compiled loops."""

PLANAR_PYTHON_SECONDS = 0.05
"""In the plane there is nothing to load, so floats pay much sooner."""

SLOWER_IN_PYTHON = 100

MOST_COMPILED_SIZE = 58
"""Coordinates. Each takes a bit of a 64-bit mask."""


class Shape(NamedTuple):
    """The polytopes of one problem: their coordinates, and about how many vertices each has."""

    size: int
    vertices: float
    effort: int = 1
    """How many times dearer than a chamber of that shape it is."""

    @classmethod
    def of_chambers(cls, size: int, rank: int) -> Shape:
        """Among many planes a chamber is like a cube."""
        return cls(size, min(_vertices(size, rank), 1.3 * 2.0 ** min(size - 1, 60)))

    @classmethod
    def of_levels(cls, size: int, rivals: int) -> Shape:
        """A region of the top k has more facets than a chamber, and is cut on its own."""
        return cls(size, min(_vertices(size, min(rivals, 4 * size)), 2.7 ** min(size - 1, 60)), 12)

    @property
    def python_seconds(self) -> float:
        return 1.5e-6 * self.effort * self.vertices * (self.size**2 / 3 + self.vertices / 30)

    @property
    def few(self) -> float:
        """Up to this many are best cut in Python."""
        return (PYTHON_SECONDS if self.size > 3 else PLANAR_PYTHON_SECONDS) / self.python_seconds

    @property
    def seconds(self) -> float:
        """By the faster way that is open."""
        if self.size > MOST_COMPILED_SIZE:
            return self.python_seconds
        return 1.5e-8 * self.effort * self.vertices * (self.size**2 + self.vertices / 30)


def _vertices(size: int, facets: int) -> float:
    """A vertex lies on t of the facets, and has t + 1 weights. Few such choices are feasible."""
    choices = (
        math.comb(facets, t) * math.comb(size, t + 1) // 3**t for t in range(min(size, facets + 1))
    )
    return float(min(sum(choices), 10**30))
