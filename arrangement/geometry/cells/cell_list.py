"""Cells kept as a list of polytopes, in any dimension."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np

from arrangement.errors import InvalidArrangementError
from arrangement.geometry.cells.interface import Cells, Walls
from arrangement.geometry.error_bounds import SHARE_ERROR, rounded_sum_error
from arrangement.geometry.polytope import Polytope, simplex_volume
from arrangement.support import exact
from arrangement.support.exact import Array, Point, Vector
from arrangement.support.indexing import offsets, ranges
from arrangement.support.progress import tracked
from arrangement.support.records import frozen


class CellList(Cells):
    """Polytopes that divide `domain` and meet facet to facet."""

    def __init__(self, cells: list[Polytope], walls: Sequence[Vector], domain: Polytope):
        self.cells, self.domain = cells, domain
        self._walls = Walls(*np.array(walls, np.int32).reshape(-1, 3).T)
        self._whole = domain.volume()
        measured = tracked(cells, "Measuring regions", len(cells))
        self.shares = frozen(np.array([self._float_share(cell) for cell in measured]))

    def _float_share(self, cell: Polytope) -> float:
        top, bottom = self._whole.as_integer_ratio()
        return math.fsum(a * bottom / (b * top) for a, b in map(simplex_volume, cell.simplices()))

    def corners(self, cell: int) -> list[Vector]:
        return self.cells[cell].outline()

    def share(self, cell: int) -> Fraction:
        return self.cells[cell].volume() / self._whole

    def share_ranges(self, cells: Array) -> tuple[Array, Array]:
        errors = rounded_sum_error(self.shares[cells], 2)  # fsum rounds once
        return self.shares[cells] - errors, self.shares[cells] + errors

    def centroid(self, cell: int) -> Point:
        return self.cells[cell].centroid()

    @property
    def walls(self) -> Walls:
        return self._walls

    def wall_corners(self, wall: int) -> list[Vector]:
        near, far = self.wall_cells(wall)
        return sorted(set(self.cells[near].vertices) & set(self.cells[far].vertices))

    @cached_property
    def _incidence(self) -> tuple[Array, Array, Array]:
        numbers: dict[Vector, int] = {}
        rings = [cell.outline() if cell.dimension <= 2 else cell.vertices for cell in self.cells]
        lists = [numbers.setdefault(vertex, len(numbers)) for ring in rings for vertex in ring]
        counts = np.array([len(ring) for ring in rings])
        return exact.integer_array(list(numbers)), np.array(lists), offsets(counts)

    def vertex_lists(self, cells: Array) -> tuple[Array, Array]:
        _, lists, starts = self._incidence
        counts = starts[cells + 1] - starts[cells]
        return lists[ranges(starts[cells], counts)], offsets(counts)

    def vertices(self, numbers: Array) -> Array:
        return self._incidence[0][numbers]

    @cached_property
    def points(self) -> Array:
        return frozen(exact.unit_sums(self._incidence[0]))

    def validate(self) -> None:
        """Each facet inside the domain must be a facet of exactly one neighbour."""
        inner_bit = self.domain.next_bit
        owners: dict[frozenset[Vector], list[int]] = {}
        for number, cell in enumerate(self.cells):
            for bit, members in cell.facets().items():
                if bit >= inner_bit:
                    owners.setdefault(frozenset(cell.face(members)), []).append(number)
        listed = np.sort([self.walls.near, self.walls.far], axis=0).T.tolist()
        if sorted(owners.values()) != sorted(listed):
            raise InvalidArrangementError("This invariant fails: the walls are the shared facets.")
        if abs(math.fsum(self.shares) - 1) > SHARE_ERROR:
            raise InvalidArrangementError("This invariant fails: the cells fill the whole once.")
