"""Cells in three or more dimensions: the chambers of a hyperplane arrangement."""

from __future__ import annotations

import math
import random
from fractions import Fraction
from functools import cache

import numpy as np

from arrangement.geometry.cells.cell_list import CellList
from arrangement.geometry.cells.interface import Cells
from arrangement.geometry.polytope import Polytope, set_bits, vertex_mean
from arrangement.geometry.size_limits import INDEX_LIMIT, too_many
from arrangement.support import exact
from arrangement.support.exact import Array, Point, Vector
from arrangement.support.progress import progress

SAMPLED_CELLS = 48


class Chambers(CellList):
    """The cells that the hyperplanes `(planes * scales) @ weights = 0` cut from `domain`.

    A chamber is known by its *sides*, with one bit for each plane that is positive in it.
    """

    def __init__(self, planes: Array, scales: Vector, domain: Polytope, limit: int):
        self.plane_of, self._planes = _distinct_cutting(exact.scaled(planes, scales), domain)
        self.plane_count = len(self._planes)
        if most_cells(self.plane_count, domain.dimension) > limit:
            expected = _sampled_count(self._planes, domain, limit)
            if expected > limit:
                raise too_many(expected, limit)
        chambers = self._divide(domain, limit)
        self._numbers = {sides: number for number, sides in enumerate(chambers)}
        root, first_bit, walls = next(iter(chambers)), domain.next_bit, []
        for number, (sides, cell) in enumerate(chambers.items()):
            bounds = 0
            for tight in cell.tight:
                bounds |= tight >> first_bit
            for plane in set_bits(bounds & (sides ^ root)):
                if (near := self._numbers.get(sides ^ 1 << plane)) is not None:
                    walls.append((near, number, plane))
        super().__init__(list(chambers.values()), walls, domain)

    @staticmethod
    def estimate(planes: Array, scales: Vector, domain: Polytope, limit: int) -> int:
        cutting = _distinct_cutting(exact.scaled(planes, scales), domain)[1]
        return _sampled_count(cutting, domain, limit)

    def _sides(self, point: Vector) -> tuple[int, int]:
        """The bits of the planes that are positive at the point, and of those that are negative."""
        values = exact.product(self._planes, exact.integer_array(point))
        positive, negative = (
            int.from_bytes(np.packbits(side, bitorder="little").tobytes(), "little")
            for side in (values > 0, values < 0)
        )
        return positive, negative

    def _divide(self, domain: Polytope, limit: int) -> dict[int, Polytope]:
        sides, forms, first_bit = cache(self._sides), self._planes.tolist(), domain.next_bit
        chambers: dict[int, Polytope] = {}
        pending = [(domain, 1.0)]
        with progress("Cutting regions", 1) as advance:
            while pending:
                cell, part = pending.pop()
                positive = negative = 0
                for above, below in map(sides, cell.vertices):
                    positive |= above
                    negative |= below
                if positive & negative:
                    plane = next(set_bits(positive & negative))
                    halves = cell.split(forms[plane], first_bit + plane)
                    pending += [(half, part / 2) for half in halves if half]
                    continue
                chambers[positive] = cell
                advance(part)
                if len(chambers) > 2 * limit:  # the estimate was far too low
                    raise too_many(len(chambers), limit)
        return chambers

    def union(self, cells: Array) -> tuple[Fraction, Point]:
        """Only the planes that bound the union matter, and they alone make far fewer cells."""
        inside = np.zeros(len(self), bool)
        inside[cells] = True
        bounding = np.unique(self.walls.plane[inside[self.walls.near] != inside[self.walls.far]])
        if len(cells) < 8 or len(bounding) == self.plane_count:
            return super().union(cells)
        scales = (1,) * self._planes.shape[1]
        coarse = Chambers(self._planes[bounding], scales, self.domain, INDEX_LIMIT)
        middles = (vertex_mean(cell.vertices) for cell in coarse.cells)
        return Cells.union(coarse, np.flatnonzero([inside[self.locate(p)[0]] for p in middles]))

    def on_boundary(self) -> Array:
        """The cells that touch the domain's boundary."""
        outer = (1 << self.domain.next_bit) - 1
        return np.flatnonzero([any(t & outer for t in cell.tight) for cell in self.cells])

    def locate(self, point: Point) -> list[int]:
        positive, negative = self._sides(exact.direction(point))
        if (positive | negative).bit_count() == self.plane_count:
            return [self._numbers[positive]]
        return [
            number
            for sides, number in self._numbers.items()
            if sides & (positive | negative) == positive
        ]


def most_cells(planes: int, dimension: int) -> int:
    """The number of cells that hyperplanes in general position make."""
    return sum(math.comb(planes, k) for k in range(dimension + 1))


def _distinct_cutting(planes: Array, domain: Polytope) -> tuple[Array, Array]:
    values = exact.signs(exact.product(planes, exact.integer_array(domain.vertices).T))
    cutting = np.flatnonzero((values > 0).any(axis=1) & (values < 0).any(axis=1))
    numbers: dict[Vector, int] = {}
    plane_of = np.full(len(planes), -1)
    for row, plane in zip(cutting, map(exact.reduced, planes[cutting].tolist())):
        plane_of[row] = numbers.setdefault(max(plane, tuple(-x for x in plane)), len(numbers))
    return plane_of, exact.integer_array(list(numbers)).reshape(-1, planes.shape[1])


def _sampled_count(planes: Array, domain: Polytope, limit: int) -> int:
    """Estimate the chambers by cutting a random few, plane by plane, and tracking their growth."""
    chance, forms = random.Random(0), planes.tolist()
    chance.shuffle(forms)
    cells, count = [domain], 1.0
    for done, plane in enumerate(forms, 1):
        halves = [h for cell in cells for h in cell.split(plane, domain.next_bit + done) if h]
        count *= len(halves) / len(cells)
        cells = chance.sample(halves, min(len(halves), SAMPLED_CELLS))
        if count > 2 * limit:
            growth = most_cells(len(forms), domain.dimension) / most_cells(done, domain.dimension)
            return round(count * growth)
    return round(count)
