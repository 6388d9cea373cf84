"""Cells in three or more dimensions: the chambers of a hyperplane arrangement."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cache, partial
from itertools import count, islice
from typing import Any

import numpy as np

from arrangement.geometry.cells.cell_list import CellList, Section, section_of_planes
from arrangement.geometry.cells.interface import Cells, Walls
from arrangement.geometry.cells.subdivision import Pieces, Subdivision, chamber_loop, runs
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
from arrangement.support.progress import LONG_SECONDS, progress, tracked
from arrangement.support.threads import map_blocks, map_tree

SAMPLES = 1_000
"""The random weights from which the number of chambers is first guessed."""

CALL_SECONDS = 0.01
"""The duration of the first compiled calls. A call cannot be interrupted or split among threads."""


class Chambers(CellList):
    """The cells that the hyperplanes `(planes * scales) @ weights = 0` cut from `domain`.

    Each plane has a random key, and a chamber's key is the sum over the planes that are positive in
    it. So one addition gives the key of the chamber beyond a facet. If two chambers get the same
    key, everything is done again with new keys, so the result is exact.

    Args:
        limit: The estimated number of chambers past which the work is refused.
        most: A bound on the number of chambers, if the caller knows a better one than the planes'.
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
        self.plane_of, self._integers = distinct_cutting(planes, scales, domain)
        self.plane_count = len(self._integers)
        self._scales, self._limit = scales, limit
        for seed in count():
            keys = np.random.default_rng(seed).integers(-(2**63), 2**63, self.plane_count)
            self._cutter = Subdivision(self._integers, scales, domain, keys)
            found, polytopes = self._cut(most, jobs)
            walls = self._walls_of(found, is_compiled=not polytopes)
            if walls is not None:
                break
        assert walls is not None
        self._keys, self._on_boundary = found.keys, found.on_boundary
        super().__init__(domain, found.shares, found.errors, found.centers, walls, polytopes)

    def _cut(self, most: int | None, jobs: int) -> tuple[Pieces, list[Polytope]]:
        """Return the chambers, and their polytopes too if those were made in integers."""
        cutter = self._cutter
        cost = CellCost.of_chambers(len(self._scales), cutter.rank)
        few = int(cost.most_in_python / jobs)
        expected = most_cells(self.plane_count, min(cutter.domain.dimension, cutter.rank))
        expected = min(expected, most or expected)
        estimate = cache(partial(estimate_chambers, cutter.planes, self.plane_count, cutter.domain))
        if expected > self._limit and self.plane_count:
            expected = min(expected, estimate())
            if expected > self._limit:
                raise too_many(expected, self._limit)

        chambers = cutter.every_chamber()
        sampled = self._count_by_sampling() if expected > few and self.plane_count else 0
        cells = list(islice(chambers, few + 1)) if 3 * sampled <= few else []
        if self.plane_count and (not cells or len(cells) > few):
            in_python = not cutter.can_compile
            # Sampling counts too few, but hardly by 100 times; and a good estimate is slower.
            if cost.total_seconds(min(expected, 100 * sampled), in_python) > LONG_SECONDS:
                expected = min(expected, estimate())
                cost.announce(expected, in_python)
            if not in_python:
                return self._cut_compiled(cost), []
            for cell in tracked(chambers, "Cutting regions", expected):
                cells.append(cell)
                self._check_size(len(cells))
        self._check_size(len(cells))
        return self._as_pieces(cells), [cell for cell, _ in cells]

    def _count_by_sampling(self) -> int:
        """Estimate the number of chambers, on the low side, from those hit by random weights."""
        cutter = self._cutter
        corners = exact.unit_sums(exact.integer_array(cutter.domain.vertices))
        values = exact.unit_rows(cutter.planes) @ corners.T
        mixes = np.random.default_rng(0).exponential(size=(SAMPLES, len(corners)))
        keys = np.where(np.einsum("sc,pc->sp", mixes, values) > 0, cutter.keys, 0).sum(axis=1)
        return estimate_from_samples(np.unique(keys, return_counts=True)[1])

    def _check_size(self, chambers: int) -> None:
        if chambers > max(2 * self._limit, 1):  # the estimate was far too low
            raise too_many(chambers, self._limit)

    def _as_pieces(self, cells: list[tuple[Polytope, int]]) -> Pieces:
        cutter = self._cutter
        keys, sides = [], []
        plane_keys = cutter.keys.tolist()
        for cell, positive in cells:
            keys.append(sum(map(plane_keys.__getitem__, set_bits(positive))) % 2**64)
            inner = (bit for bit in sorted(cell.facets()) if bit >= cutter.first_plane)
            sides.append([2 * bit + (positive >> bit - cutter.first_plane & 1) for bit in inner])
        wrapped = np.array(keys, np.uint64).view(np.int64)
        return cutter.as_pieces([cell for cell, _ in cells], sides, wrapped, measured=True)

    def _cut_compiled(self, cost: CellCost) -> Pieces:
        """Cut in threads. Each call of the loop leaves a few polytopes for any thread to take."""
        cutter = self._cutter
        steps = 1 + int(CALL_SECONDS / cost.seconds)
        chambers = 0
        with progress("Cutting regions", total=1) as advance:

            def cut_further(part: Pieces) -> list[Pieces]:
                nonlocal chambers
                self._check_size(chambers)
                found = cutter.step(part, steps + min(chambers // 4, 16 * steps))
                shares = found.shares[found.status == DONE]
                chambers += len(shares)
                advance(shares.sum())
                return list(runs(found))

            parts = map_tree(cut_further, cutter.start(), lambda part: part.status[0] == DONE)
        cutter.release()
        return Pieces(*map_blocks(np.concatenate, list(zip(*parts)), "Gathering regions"))

    def _walls_of(self, found: Pieces, is_compiled: bool) -> Walls | None:
        """Find the walls, with the first chamber as the root; None if two chambers have one key."""
        cutter = self._cutter
        bounds = cutter.forms(found.sides[: found.side_counts[0]].tolist())
        inside: Point | None = vertex_mean(cutter.domain.vertices)
        if bounds:
            inside = strictly_inside([*bounds, *cutter.domain.bounds()], len(self._scales))
        assert inside is not None, "a chamber has volume"
        self._root_sides = root = self._sides_at(inside)
        find = chamber_loop().key_finder(found.keys) if is_compiled else _key_finder(found.keys)
        if find is None:
            return None
        toward_root = np.where(root, cutter.keys, -cutter.keys)
        starts = offsets(found.side_counts)
        # By code: whether it is the side of its plane that is away from the root.
        is_far = np.append(np.zeros(2 * cutter.first_plane, bool), np.column_stack([root, ~root]))

        def match(block: slice) -> Walls:
            sides = found.sides[starts[block.start] : starts[block.stop]]
            kept = np.flatnonzero(is_far.take(sides))
            cells = np.arange(block.start, block.stop, dtype=np.int32)
            far = np.repeat(cells, found.side_counts[block]).take(kept)
            planes = (sides.take(kept) >> 1) - cutter.first_plane
            # The order of a chamber's sides depends on where the threads broke off their work.
            planes = np.sort(far.astype(np.int64) << 32 | planes).astype(np.int32)
            near = np.empty_like(far)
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
        code = 2 * (self._cutter.first_plane + plane) + self._root_sides[plane]
        return self._cutter.forms([code])[0]

    def cell_at(self, point: Point) -> int:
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
        planes = exact.unit_rows(cutter.planes).T
        order = np.argsort(self._keys)
        keys = [(inside[block] @ planes > 0) @ cutter.keys for block in spans(len(inside), 4096)]
        # A face too thin for floats has no known key. It takes any cell, and shows as no pixel.
        found = np.searchsorted(self._keys[order], np.concatenate(keys)).clip(max=len(self) - 1)
        return points, starts, order[found]

    def on_boundary(self) -> Array:
        """Return the cells that touch the domain's boundary."""
        return np.flatnonzero(self._on_boundary)

    def union(self, cells: Array) -> tuple[Fraction, Point]:
        """Return the union's share and centroid, cutting again by only the planes that bound it."""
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
            kept.append(inside[self.cell_at(center)])
        return Cells.union(coarse, np.flatnonzero(kept))


def _key_finder(keys: Array) -> Callable[[Array, Array], None] | None:
    """Return `find(wanted, found)`, which writes indexes in `keys`; None if a key is repeated."""
    order = np.argsort(keys)

    def find(wanted: Array, found: Array) -> None:
        found[:] = order[np.searchsorted(keys[order], wanted)]

    return find if np.diff(keys[order]).all() else None


def distinct_cutting(planes: Array, scales: Vector, domain: Polytope) -> tuple[Array, Array]:
    """Return `Cells.plane_of`, and the distinct planes that cut the domain."""
    corners = exact.scaled(exact.integer_array(domain.vertices), scales)
    values = exact.signs(exact.product(planes, corners.T))
    cutting = np.flatnonzero((values > 0).any(axis=1) & (values < 0).any(axis=1))
    numbers: dict[Vector, int] = {}
    plane_of = np.full(len(planes), -1)
    for row, plane in zip(cutting, map(exact.reduced, planes[cutting].tolist())):
        plane_of[row] = numbers.setdefault(max(plane, exact.negated(plane)), len(numbers))
    return plane_of, exact.integer_array(list(numbers)).reshape(-1, planes.shape[1])
