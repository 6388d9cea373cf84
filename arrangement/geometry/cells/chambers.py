"""Cells in three or more dimensions: the chambers of a hyperplane arrangement."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import count, islice
from typing import Any

import numpy as np

from arrangement.geometry.cells.cell_list import CellList, Section, section_of_planes
from arrangement.geometry.cells.interface import Cells, Walls
from arrangement.geometry.cells.subdivision import Found, Subdivision, joined, runs
from arrangement.geometry.compiled.workspace import DONE
from arrangement.geometry.limits import (
    INDEX_LIMIT,
    CellCost,
    estimate_chambers,
    estimate_from_samples,
    most_cells,
    too_many,
)
from arrangement.geometry.linear_algebra import strictly_inside, unit_vectors
from arrangement.geometry.polytope import Polytope, set_bits, vertex_mean
from arrangement.support import exact
from arrangement.support.exact import Array, Point, Vector
from arrangement.support.indexing import offsets, spans
from arrangement.support.progress import progress, tracked
from arrangement.support.threads import map_blocks, map_tree

SAMPLES = 1_000

CALL_SECONDS = 0.01
"""A call of the compiled loop can be neither interrupted nor shared. Later calls are longer."""


class Chambers(CellList):
    """The cells that the hyperplanes `(planes * scales) @ weights = 0` cut from `domain`.

    Each plane has a random key, and a chamber the sum of those of the planes that are positive in
    it. The chamber beyond a facet is found by that. No two are left with one key, so this is exact.

    Args:
        most: A bound on the number of chambers, if the planes' own is not the best.
        jobs: How many such arrangements are to be made, which may repay loading the compiled loop.
    """

    def __init__(
        self,
        planes: Array,
        scales: Vector,
        domain: Polytope,
        limit: int,
        most: int | None = None,
        jobs: int = 1,
    ):
        self.plane_of, self._integers = _distinct_cutting(planes, scales, domain)
        self._scales, self.plane_count, self._limit = scales, len(self._integers), limit
        walls, seeds = None, count()
        while walls is None:
            keys = np.random.default_rng(next(seeds)).integers(-(2**63), 2**63, self.plane_count)
            self._cutter = Subdivision(self._integers, scales, domain, keys)
            found, polytopes = self._cut(self._expected(most), jobs)
            walls = self._walls_of(found, is_compiled=not polytopes)
        self._keys, self._on_boundary = found.keys, found.on_boundary
        super().__init__(domain, found.shares, found.errors, found.centers, walls, polytopes)

    def _expected(self, most: int | None) -> int:
        """A bound on the chambers, or an estimate if the bound is past the limit."""
        cutter = self._cutter
        bound = most_cells(self.plane_count, min(cutter.domain.dimension, cutter.rank))
        bound = min(bound, most or bound)
        if bound > self._limit and self.plane_count:
            bound = min(bound, estimate_chambers(cutter.planes, self.plane_count, cutter.domain))
            if bound > self._limit:
                raise too_many(bound, self._limit)
        return bound

    def _cut(self, expected: int, jobs: int) -> tuple[Found, list[Polytope]]:
        """The chambers, and their polytopes if those were made in integers."""
        cutter = self._cutter
        shape = CellCost.of_chambers(len(self._scales), cutter.rank)
        few = int(shape.most_in_python / jobs)
        is_small = expected <= few or not self.plane_count or self._looks_small(few)
        if is_small or not cutter.can_compile:
            chambers = tracked(cutter.every_chamber(), "Cutting regions", None)
            cells = list(islice(chambers, few + 1))
            if len(cells) > few and self.plane_count and cutter.can_compile:
                return self._cut_compiled(shape), []
            cells += islice(chambers, 2 * self._limit)
            self._check_size(len(cells))
            return self._described(cells), [cell for cell, _ in cells]
        return self._cut_compiled(shape), []

    def _looks_small(self, few: int) -> bool:
        """Whether the chambers seen at random weights suggest that there are at most `few`."""
        cutter, random = self._cutter, np.random.default_rng(0)
        corners = exact.unit_sums(exact.integer_array(cutter.domain.vertices))
        values = exact.unit_rows(cutter.planes) @ corners.T
        mixes = random.exponential(size=(SAMPLES, len(corners)))
        keys = np.where(np.einsum("sc,pc->sp", mixes, values) > 0, cutter.keys, 0).sum(axis=1)
        return 3 * estimate_from_samples(np.unique(keys, return_counts=True)[1]) <= few

    def _check_size(self, chambers: int) -> None:
        if chambers > max(2 * self._limit, 1):  # the estimate was far too low
            raise too_many(chambers, self._limit)

    def _described(self, cells: list[tuple[Polytope, int]]) -> Found:
        cutter, keys, sides = self._cutter, [], []
        plane_keys = cutter.keys.tolist()
        for cell, positive in cells:
            keys.append(sum(map(plane_keys.__getitem__, set_bits(positive))) % 2**64)
            inner = (bit for bit in sorted(cell.facets()) if bit >= cutter.first_plane)
            sides.append([2 * bit + (positive >> bit - cutter.first_plane & 1) for bit in inner])
        wrapped = np.array(keys, np.uint64).view(np.int64)
        return cutter.described([cell for cell, _ in cells], sides, wrapped, measured=True)

    def _cut_compiled(self, shape: CellCost) -> Found:
        """Each call of the loop leaves a few polytopes waiting, for any thread."""
        cutter, chambers, steps = self._cutter, 0, 1 + int(CALL_SECONDS / shape.seconds)
        with progress("Cutting regions", None) as advance:

            def go_on(part: Found) -> list[Found]:
                nonlocal chambers
                self._check_size(chambers)
                found = cutter.step(part, steps + min(chambers // 4, 16 * steps))
                chambers += int((found.status == DONE).sum())
                advance(1)
                return list(runs(found))

            parts = map_tree(go_on, cutter.start(), lambda part: part.status[0] == DONE)
        cutter.release()
        return joined(parts)

    def _walls_of(self, found: Found, is_compiled: bool) -> Walls | None:
        """None if two chambers have one key. The first chamber is the root."""
        cutter = self._cutter
        bounds = cutter.forms(found.sides[: found.side_counts[0]].tolist())
        inside: Point | None = vertex_mean(cutter.domain.vertices)
        if bounds:
            inside = strictly_inside([*bounds, *cutter.domain.bounds()], len(self._scales))
        assert inside is not None, "a chamber has volume"
        self._root_sides = root = self._sides_at(inside)
        find = _compiled_finder(found.keys) if is_compiled else _finder(found.keys)
        if find is None:
            return None
        toward_root, starts = np.where(root, cutter.keys, -cutter.keys), offsets(found.side_counts)
        # By code: whether it is the side of its plane that is away from the root.
        is_far = np.append(np.zeros(2 * cutter.first_plane, bool), np.column_stack([root, ~root]))

        def match(block: slice) -> Walls:
            sides = found.sides[starts[block.start] : starts[block.stop]]
            kept = np.flatnonzero(is_far.take(sides))
            cells = np.arange(block.start, block.stop, dtype=np.int32)
            far = np.repeat(cells, found.side_counts[block]).take(kept)
            planes, near = (sides.take(kept) >> 1) - cutter.first_plane, np.empty_like(far)
            find(found.keys.take(far) + toward_root.take(planes), near)
            return Walls(near, far, planes)

        blocks = map_blocks(match, spans(len(found.keys), 1 << 14), "Matching neighbours")
        return Walls(*map(np.concatenate, zip(*blocks)))

    def _sides_at(self, *points: Sequence[Any]) -> Array:
        """Whether each plane is positive at the first of the points at which it is not zero."""
        vectors = exact.integer_array([exact.direction(point) for point in points])
        signs = exact.signs(exact.product(self._cutter.planes, vectors.T))
        return signs[np.arange(len(signs)), (signs != 0).argmax(axis=1)] > 0

    def wall_form(self, wall: int) -> Vector:
        plane = self.wall_plane(wall)
        return self._cutter.forms(
            [2 * (self._cutter.first_plane + plane) + self._root_sides[plane]]
        )[0]

    def cell_near(self, point: Point) -> int:
        inward = vertex_mean(self.domain.vertices)
        sides = self._sides_at(point, inward, *unit_vectors(len(point)))
        return int((self._keys == self._cutter.keys[sides].sum()).argmax())

    def every_polytope(self) -> Iterator[Polytope]:
        return (cell for cell, _ in self._cutter.every_chamber())

    def section(self, level: float) -> Section:
        if self.has_all_corners:
            return super().section(level)
        cutter = self._cutter
        points, starts, inside = section_of_planes(cutter.planes, self.domain, level)
        planes, order = exact.unit_rows(cutter.planes).T, np.argsort(self._keys)
        keys = [(inside[block] @ planes > 0) @ cutter.keys for block in spans(len(inside), 4096)]
        # A face too thin for floats has no known key. It takes any cell, and shows as no pixel.
        places = np.searchsorted(self._keys[order], np.concatenate(keys)).clip(max=len(self) - 1)
        return points, starts, order[places]

    def on_boundary(self) -> Array:
        """The cells that touch the domain's boundary."""
        return np.flatnonzero(self._on_boundary)

    def union(self, cells: Array) -> tuple[Fraction, Point]:
        """Only the planes that bound the union matter, and they alone make far fewer cells."""
        inside = np.zeros(len(self), bool)
        inside[cells] = True
        bounding = np.unique(self.walls.plane[inside[self.walls.near] != inside[self.walls.far]])
        if len(cells) < 8 or len(bounding) == self.plane_count:
            return super().union(cells)
        coarse = Chambers(self._integers[bounding], self._scales, self.domain, INDEX_LIMIT)
        centers = [
            exact.normalized([*map(Fraction, row)])
            for row in coarse.centers(np.arange(len(coarse))).tolist()
        ]
        kept = []
        for cell, center in enumerate(tracked(centers, "Adding up regions", len(centers))):
            if coarse.locate(center) != [cell]:  # it is thinner than floats can tell
                center = vertex_mean(coarse.corners(cell))
            kept.append(inside[self.cell_near(center)])
        return Cells.union(coarse, np.flatnonzero(kept))


Finder = Callable[[Array, Array], None]
"""Writes the place of each wanted key into its second argument."""


def _finder(keys: Array) -> Finder | None:
    order = np.argsort(keys)

    def find(wanted: Array, found: Array) -> None:
        found[:] = order[np.searchsorted(keys[order], wanted)]

    return find if np.diff(keys[order]).all() else None


def _compiled_finder(keys: Array) -> Finder | None:
    from arrangement.geometry.compiled.chamber_loop import index_keys, look_up

    table = np.full(2 << len(keys).bit_length(), -1, np.int32)
    if not index_keys(keys, table):
        return None
    return lambda wanted, found: look_up(wanted, keys, table, found)


def _distinct_cutting(planes: Array, scales: Vector, domain: Polytope) -> tuple[Array, Array]:
    corners = exact.scaled(exact.integer_array(domain.vertices), scales)
    values = exact.signs(exact.product(planes, corners.T))
    cutting = np.flatnonzero((values > 0).any(axis=1) & (values < 0).any(axis=1))
    numbers: dict[Vector, int] = {}
    plane_of = np.full(len(planes), -1)
    for row, plane in zip(cutting, map(exact.reduced, planes[cutting].tolist())):
        plane_of[row] = numbers.setdefault(max(plane, exact.negated(plane)), len(numbers))
    return plane_of, exact.integer_array(list(numbers)).reshape(-1, planes.shape[1])
