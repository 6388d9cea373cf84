"""Finds the regions of the top k by walking from each to its neighbours.

They are the cones of a polytope's normal fan, so they meet facet to facet, and the region beyond a
facet is the one just past the facet's middle. A few are cut in integers, one by one. Many are cut
in floats, a wave at a time, and integers take only those that floats cannot prove.
"""

from __future__ import annotations

import math

import numpy as np

from arrangement.geometry import (
    DONE,
    EXACT_SHARE_ERROR,
    POINT_ERROR,
    CellCost,
    CellList,
    LevelPolygons,
    LevelPolytopes,
    LevelReport,
    Polytope,
    Walls,
    empty_level_report,
    estimate_from_samples,
    float_mean,
    region_limit,
    score_error,
    too_many,
)
from arrangement.regions.kinds.top_search import Top, TopSearch
from arrangement.support import exact
from arrangement.support.exact import Array, Point, Vector
from arrangement.support.indexing import offsets, spans
from arrangement.support.progress import progress
from arrangement.support.threads import map_blocks

MOST_BY_DEFAULT = 2_000_000
"""A top-k region keeps its k items, so it takes far more memory than a face of an arrangement."""

SECONDS_IN_INTEGERS = 1_200
SEEDS = 2_000
FIRST_WAVE = 48
"""Regions. They give a first estimate of size, so that a refusal comes quickly."""


class TopCells(CellList):
    """The regions of the top k. `tops` has each one's items, as rows of the search's table."""

    def __init__(self, search: TopSearch, max_regions: int | None):
        walk = _Walk(search, max_regions)
        self._search, self._numbers, self.tops = search, walk.numbers, np.array(walk.tops)
        shares, errors, centers, self._centroids = map(np.concatenate, zip(*walk.measures))
        near, far, *pairs = np.concatenate(walk.crossings).astype(np.int32).T
        self._pairs, walls = (
            np.column_stack(pairs),
            Walls(near, far, np.arange(len(near), dtype=np.int32)),
        )
        self._rings = walk.rings()
        polytopes = list(walk.polytopes.values()) if len(walk.polytopes) == len(shares) else []
        super().__init__(search.domain, shares, errors, centers, walls, polytopes)

    def wall_form(self, wall: int) -> Vector:
        return self._search.form(*self._pairs[wall].tolist())

    def cell_near(self, point: Point) -> int:
        top = self._search.top(exact.direction(point), self._search.interior)
        return self._numbers[np.array(top, self.tops.dtype).tobytes()]

    def float_centroid(self, cell: int) -> tuple[float, ...]:
        known = self._centroids[cell]
        return super().float_centroid(cell) if np.isnan(known[0]) else tuple(known.tolist())

    def outlines(self, cells: Array) -> tuple[Array, Array]:
        if not self._rings or not len(cells):
            return super().outlines(cells)
        rings = [self._rings[cell] for cell in cells.tolist()]
        return np.concatenate(rings), offsets(np.array([len(ring) for ring in rings]))


class _Walk:
    def __init__(self, search: TopSearch, max_regions: int | None):
        self._search, size = search, len(search.interior)
        shape = top_shape(size, len(search.values), search.k)
        self._limit = self._most_in_integers = region_limit(max_regions, shape)
        if max_regions is None:
            self._limit = min(self._limit, MOST_BY_DEFAULT)
            self._most_in_integers = int(SECONDS_IN_INTEGERS / shape.python_seconds)
        self._seen_by_samples = 0
        self.tops: list[Array] = []
        self.numbers: dict[bytes, int] = {}
        self.measures: list[tuple[Array, Array, Array, Array]] = []
        self.crossings, self.polytopes = [np.empty((0, 4), np.intp)], dict[int, Polytope]()
        self._seeds: list[Array] = []
        self._crossed: set[frozenset[Vector]] = set()
        self._whole = search.domain.volume()
        self._bulk: LevelPolygons | LevelPolytopes | None = None
        self._row_type = np.int16 if len(search.values) < 2**15 else np.int32
        self._block = int(min(512, 1 + 0.05 / shape.seconds, 1 + 2**19 // len(search.values)))
        self._is_dear = FIRST_WAVE * shape.seconds > 1
        self._possible = (math.perm if search.ordered else math.comb)(len(search.values), search.k)
        self._few = shape.most_in_python if size > 2 else math.inf

        start = search.top(search.interior, search.interior)
        self._number(np.array([start]), np.array([float_mean([search.interior])]))
        sampled, done = self._sow(), 0
        with progress("Finding the top regions", None) as advance:
            while done < len(self.tops):
                wave = min(64 * self._block, FIRST_WAVE + done) if self._bulk else 1
                last = min(len(self.tops), done + wave)
                self._visit(done, last)
                self._check_size(sampled, done, last)
                if len(self.tops) > self._few:
                    self._use_floats()
                advance(last - done)
                done = last

    def _sow(self) -> Array:
        """If random weights show many regions, start from all of them. Gives each one's region."""
        search, random = self._search, np.random.default_rng(0)
        count, k = len(search.values), search.k
        if self._possible <= min(self._few, self._limit):
            return np.empty(0, np.intp)
        corners = exact.unit_sums(exact.integer_array(search.domain.vertices))
        points = random.dirichlet(np.ones(len(corners)), min(SEEDS, 1 + 10**7 // count)) @ corners
        scores = np.column_stack([points @ search.table.floats.T, np.full(len(points), np.inf)])
        best = np.argpartition(scores, k, axis=1)[:, : k + 1]
        best = np.take_along_axis(best, np.argsort(np.take_along_axis(scores, best, 1)), 1)
        gaps = np.diff(np.take_along_axis(scores, best, 1), axis=1)[
            :, 0 if search.ordered else -1 :
        ]
        is_sure = (gaps > _margin(search)).all(axis=1)
        tops = best[is_sure, :k] if search.ordered else np.sort(best[is_sure, :k], axis=1)
        times = np.bincount(exact.distinct_rows(tops)[1]) if len(tops) else np.zeros(0)
        self._seen_by_samples = min(estimate_from_samples(times), self._possible)
        is_many = self._seen_by_samples > self._few / 2
        if len(times) > self._limit and self._is_dear:
            raise too_many(self._seen_by_samples, self._limit)
        if (is_many and self._use_floats()) or len(times) > self._limit:
            return self._number(tops, points[is_sure])
        return np.empty(0, np.intp)

    def _check_size(self, sampled: Array, first: int, last: int) -> None:
        """The mean of 1 / share at random weights is the number of regions."""
        found = len(self.tops)
        if first <= sampled.max(initial=-1) or found > self._limit:
            measured = sampled[np.maximum.accumulate(sampled) < last]
            if len(measured) < min(len(sampled), FIRST_WAVE):
                return
            shares = np.concatenate([measure[0] for measure in self.measures])[measured]
            estimate = min(round(np.mean(1 / shares)), self._possible) if len(shares) else 0
            is_early = len(measured) < len(sampled)
            if found > self._limit or estimate > (2 if is_early else 1) * self._limit:
                raise too_many(max(found, estimate), self._limit)

    def _check_effort(self, statuses: Array) -> None:
        """A region with more facets than a mask has bits is left to integers, which are slow."""
        part = float(np.mean(statuses != DONE))
        if part * self._seen_by_samples > self._most_in_integers:
            raise too_many(self._seen_by_samples, round(self._most_in_integers / part))

    def _use_floats(self) -> bool:
        table, domain = self._search.table, self._search.domain
        if self._few < math.inf:
            self._few = math.inf
            if domain.dimension == 2:
                self._bulk = LevelPolygons(table.floats, domain)
            else:
                bulk = LevelPolytopes(
                    table.integers, exact.direction(table.scales), table.group_of, domain
                )
                self._bulk = bulk if bulk.fits else None
        return self._bulk is not None

    def _number(self, tops: Array, seeds: Array) -> Array:
        """The number of each top, which is new if the top is."""
        tops = np.ascontiguousarray(tops, self._row_type)
        keys = tops.view(f"V{tops.itemsize * tops.shape[1]}").ravel().tolist()
        known, numbers = len(self.numbers), self.numbers
        found = np.array([numbers.setdefault(key, len(numbers)) for key in keys], np.intp)
        unique, first = np.unique(found, return_index=True)
        self.tops += list(tops[first[unique >= known]])
        self._seeds += list(seeds[first[unique >= known]])
        return found

    def _visit(self, first: int, last: int) -> None:
        """Measure these regions, and number their neighbours."""
        tops, seeds, bulk = (
            np.array(self.tops[first:last]),
            np.array(self._seeds[first:last]),
            self._bulk,
        )
        blocks = spans(len(tops), min(self._block, len(tops) // 4 + 16))

        def cut(block: slice) -> tuple[LevelReport, Array, Array]:
            if bulk is None:
                report = empty_level_report(block.stop - block.start, seeds.shape[1], 0)
            else:
                report = bulk(tops[block], seeds[block], self._search.ordered)
            return report, *self._beyond(tops[block], report)

        results = map_blocks(cut, blocks, "Finding the top regions")
        if bulk and not first:
            self._check_effort(np.concatenate([report.status for report, _, _ in results]))
        for block, (report, rows, beyond) in zip(blocks, results):
            regions, pairs = first + block.start + rows, report.pairs[: len(rows)]
            self._cross(np.column_stack([regions, self._number(beyond, report.middles), pairs]))
            for row in np.flatnonzero(report.status != DONE).tolist():
                cell = self._visit_exactly(first + block.start + row)
                report.shares[row], report.errors[row] = (
                    cell.float_share(self._whole),
                    EXACT_SHARE_ERROR,
                )
                report.centers[row], report.centroids[row] = float_mean(cell.vertices), np.nan
            self.measures.append((report.shares, report.errors, report.centers, report.centroids))

    def _cross(self, crossings: Array) -> None:
        self.crossings.append(crossings[crossings[:, 0] < crossings[:, 1]])

    def _visit_exactly(self, region: int) -> Polytope:
        search = self._search
        cell, pairs = search.region(tuple(self.tops[region].tolist()))
        self.polytopes[region] = cell
        for bit, members in cell.facets().items():
            facet = frozenset(cell.face(members))
            if bit in pairs and facet not in self._crossed:
                self._crossed.add(facet)
                middle = tuple(map(sum, zip(*facet)))
                beyond = search.top(middle, search.form(*pairs[bit][::-1]))
                other = self._number(np.array([beyond]), np.array([float_mean([middle])]))
                self._cross(np.array([[region, *other, *pairs[bit]]]))
        return cell

    def _beyond(self, tops: Array, report: LevelReport) -> tuple[Array, Array]:
        """For each facet, its row of the report and the top beyond it."""
        rows = np.repeat(np.arange(len(tops)), np.diff(report.starts))
        pairs, middles, here = report.pairs[: len(rows)], report.middles[: len(rows)], tops[rows]
        better, worse = np.hsplit(pairs.astype(tops.dtype), 2)
        beyond = np.where(here == better, worse, np.where(here == worse, better, here))
        if not self._search.ordered:
            beyond.sort(axis=1)
        if not self._bulk or not self._bulk.reports_crowds:
            return rows, beyond
        for facet in np.flatnonzero(_are_crowded(self._search, here, pairs, middles)).tolist():
            bounds = pairs[report.starts[rows[facet]] : report.starts[rows[facet] + 1]]
            beyond[facet] = _top_beyond(self._search, bounds, pairs[facet], middles[facet])
        return rows, beyond

    def rings(self) -> list[Array]:
        """Every region's corners as floats, if floats found them."""
        if not isinstance(self._bulk, LevelPolygons):
            return []
        found = self._bulk.rings
        exactly = {
            i: exact.unit_sums(exact.integer_array(c.outline())) for i, c in self.polytopes.items()
        }
        return [exactly[i] if i in exactly else found[key] for i, key in enumerate(self.numbers)]


def top_shape(size: int, contenders: int, k: int) -> CellCost:
    return CellCost.of_levels(size, k * (contenders - k) + k - 1)


def _margin(search: TopSearch) -> float:
    """Scores at a float point that are further apart than this are in the right order."""
    return 2 * score_error(len(search.interior), POINT_ERROR)


def _are_crowded(search: TopSearch, tops: Array, pairs: Array, middles: Array) -> Array:
    """For each facet, whether more than its own pair may swap across it."""
    values, margin = search.table.floats.T.copy(), _margin(search)
    if search.ordered:
        scores = np.einsum("fj,ji->fi", middles, values)
        own = np.take_along_axis(scores, tops, axis=1)
        ties = (np.diff(own, axis=1) <= margin).sum(axis=1) + (scores <= own[:, -1:] + margin).sum(
            axis=1
        )
        return ties != search.k + 1
    # A third item that ties on one facet of a pair ties on the pair's whole plane.
    codes = pairs[:, 0].astype(np.int64) * values.shape[1] + pairs[:, 1]
    _, first, same = np.unique(codes, return_index=True, return_inverse=True)
    scores = np.einsum("fj,ji->fi", middles[first], values)
    scores -= np.take_along_axis(scores, pairs[first, :1], axis=1)
    return ((np.abs(scores) <= margin).sum(axis=1) != 2)[same]


def _top_beyond(search: TopSearch, bounds: Array, pair: Array, middle: Array) -> Top:
    """In integers, from an exact point inside the facet: its float middle, if that will do."""
    form, near = search.form(*pair.tolist()), [round(x * 2**60) for x in middle.tolist()]
    point = [x * exact.dot(form, form) - f * exact.dot(form, near) for x, f in zip(near, form)]
    others = [search.form(*other) for other in bounds.tolist() if other != pair.tolist()]
    if min(*point, *(exact.dot(other, point) for other in others + search.bounds)) <= 0:
        cell = search.domain.within([form, *others])
        point = [sum(axis) for axis in zip(*(v for v in cell.vertices if not exact.dot(form, v)))]
    return search.top(point, exact.negated(form))
