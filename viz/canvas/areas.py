"""Cells gathered into the coloured areas of a map."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

import arrangement as ar
from arrangement.support.exact import Array
from viz.result_traits import grouping_of


@dataclass(frozen=True)
class Areas:
    """Cells gathered into areas that each have one colour.

    An area is a region, a group of regions, one position of an item, or one side of a pair.
    """

    cells: ar.Decomposition
    of_cell: Array
    colors: Array

    @classmethod
    def of_regions(cls, d: ar.Decomposition, colors: Array) -> Areas:
        """`colors` has a row for each region, from 0 to 255."""
        of_cell = np.arange(len(d), dtype=np.int32)
        while groups := grouping_of(d):
            d, of_cell = groups.source, of_cell[groups.group_of]
        return cls(d, of_cell, colors)

    @cached_property
    def shares(self) -> Array:
        return np.bincount(self.of_cell, self.cells.shares, len(self.colors))

    def color(self, area: int) -> tuple[float, ...]:
        return tuple(self.colors[area] / 255)

    def faded(self, spared: Sequence[int] = ()) -> Areas:
        """The same areas in pale colours, as a background."""
        colors = 255 - (255 - self.colors) // 3
        colors[list(spared)] = self.colors[list(spared)]
        return replace(self, colors=colors)
