"""Sums over all cells of an arrangement, by way of a spanning tree of its adjacency graph.

Each cell's parent lies across a wall that separates the cell from the root. The way to the root
therefore crosses every plane that separates them once, and no other plane. Pointer doubling
takes a number of passes that is logarithmic in the depth.
"""

from __future__ import annotations

import numpy as np

from arrangement.geometry.cells.interface import Cells
from arrangement.support.exact import Array


class SpanningTree:
    def __init__(self, cells: Cells):
        near, far, plane = cells.walls
        wall = np.full(len(cells), -1, np.int32)
        wall[far] = np.arange(len(far), dtype=np.int32)
        self.root = int(wall.argmin())
        self.plane_count = cells.plane_count
        self._parent = np.append(near, np.int32(self.root))[wall]
        self._plane = np.append(plane, np.int32(self.plane_count))[wall]

    def path_sums(self, values: Array) -> Array:
        """For each cell, the sum of `values` over the planes that separate it from the root."""
        sums, ancestor = np.append(values, values.dtype.type(0))[self._plane], self._parent
        while (ancestor != self.root).any():
            sums += sums.take(ancestor)
            ancestor = ancestor.take(ancestor)
        return sums

    def far_sums(self, masses: Array) -> Array:
        """For each plane, the sum of `masses` over the cells that it separates from the root."""
        sums, ancestor = masses.astype(float), self._parent.astype(np.intp)
        while (ancestor != self.root).any():
            sums += np.bincount(ancestor, sums, len(sums))
            sums[self.root] = 0
            ancestor = ancestor.take(ancestor)
        return np.bincount(self._plane, sums, self.plane_count + 1)[:-1]
