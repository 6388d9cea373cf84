"""The search for the regions of the top k, which walks from each region to its neighbours.

The regions are the cones of a polytope's normal fan, so they meet facet to facet, and the region
beyond a facet is the one just past the facet's middle. If they are few, each is cut in integers. If
they are many, they are cut in floats, a wave at a time, and integers take only those that floats
cannot prove.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from arrangement.geometry import (
    BITS,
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
from arrangement.profile import ScoreTable
from arrangement.regions.sizes import corner_positions
from arrangement.remedies import Call, Message
from arrangement.support import exact
from arrangement.support.exact import Array, Point, Vector
from arrangement.support.indexing import offsets, spans
from arrangement.support.progress import LONG_SECONDS, expect, progress
from arrangement.support.threads import map_blocks

MAX_DOMINATORS = 2_000
"""Items are compared with this many of the best. More would drop few, and cost quadratic time."""

MOST_COMPARISONS, MOST_GRID_CELLS = 200_000_000, 1 << 22
"""For a large k, past this many comparisons, dominators are counted on a grid instead."""

MANY_CONTENDERS, PROBES = 5_000, 4
"""With so many contenders even the first wave takes seconds, so a few regions are tried first."""

TopRows = tuple[int, ...]

MOST_BY_DEFAULT = 2_000_000
"""A top-k region keeps its k items, so it takes far more memory than a face of an arrangement."""

CROWDED_VERTICES = 4
"""A region with more facets than the compiled loop takes has about this many times the vertices."""

SECONDS_IN_INTEGERS = 1_200
SEEDS = 2_000
FIRST_WAVE = 48
"""This many regions are measured first, to estimate the size and refuse quickly."""


def contenders(table: ScoreTable, domain: Polytope, k: int) -> Array:
    """Return the rows that may reach the top k, leaving out most that k others dominate."""
    positions = corner_positions(table, domain)
    if 4 * k > MAX_DOMINATORS and 4 * k * len(table) > MOST_COMPARISONS:
        return np.flatnonzero(_sure_dominators(positions) < k)
    order = np.argsort(positions.sum(axis=0), kind="stable")  # a dominator comes first
    kept = order[:0]
    for block in spans(len(order), 512):
        rows = order[block]
        best = kept[: max(MAX_DOMINATORS, 4 * k)]
        rows = rows[_dominates(positions, best[: 16 * k], rows).sum(axis=0) < k]  # a quick sieve
        beaten = _dominates(positions, best, rows).sum(axis=0)
        beaten += np.triu(_dominates(positions, rows, rows), 1).sum(axis=0)
        kept = np.append(kept, rows[beaten < k])
    return np.sort(kept)


def _sure_dominators(positions: Array) -> Array:
    """Return a lower bound on the number of items that dominate each item, from a coarse grid."""
    corners, items = positions.shape
    side = int(MOST_GRID_CELLS ** (1 / corners)) - 1
    if side < 2:
        return np.zeros(items)
    cells = (positions.astype(np.int64) - 1) * side // items
    counts = np.zeros([side + 1] * corners, np.int32)
    np.add.at(counts, tuple(cells + 1), 1)
    for axis in range(corners):
        counts = counts.cumsum(axis=axis, dtype=np.int32)
    return counts[tuple(cells)]


def _dominates(positions: Array, ones: Array, others: Array) -> Array:
    """Tell at [i, j] whether `ones[i]` is at least as good as `others[j]` at every corner."""
    dominates = np.ones((len(ones), len(others)), bool)
    for row in positions:
        dominates &= row[ones, None] <= row[others]
    return dominates


class TopSearch:
    """Finds, exactly, the top k at one point or the region of one top k.

    It numbers only the contenders. `items` has the row of each in the whole table.
    """

    def __init__(self, table: ScoreTable, domain: Polytope, k: int, ordered: bool):
        self.domain, self.k, self.ordered = domain, k, ordered
        self.items = contenders(table, domain, k)
        self.table = table.rows(self.items)
        self.values: list[list[int]] = self.table.uniform.tolist()
        self.interior = tuple(map(sum, zip(*domain.vertices)))
        self.bounds = domain.bounds()
        self.margin = 2 * score_error(len(table.scales))
        """Float scores that are further apart than this are in the right order."""
        self.wide_margin = 2 * score_error(len(table.scales), POINT_ERROR)
        """The same, at a point that was itself computed in floats."""

    def _float_scores(self, point: Sequence[int]) -> Array:
        whole = sum(point)
        return self.table.floats @ [x / whole for x in point]

    def top(self, point: Sequence[int], toward: Sequence[int]) -> TopRows:
        """Return the top k just past `point`, in the direction `toward`."""

        def key(row: int) -> tuple[int, int, list[int]]:
            values = self.values[row]
            return exact.dot(values, point), exact.dot(values, toward), values

        scores = self._float_scores(point)
        cut = np.partition(scores, self.k - 1)[self.k - 1]
        surely_in = np.zeros(len(scores), bool) if self.ordered else scores < cut - self.margin
        unsure = np.flatnonzero((scores <= cut + self.margin) & ~surely_in).tolist()
        rows = (np.flatnonzero(surely_in).tolist() + sorted(unsure, key=key))[: self.k]
        return tuple(rows if self.ordered else sorted(rows))

    def _wrong_pair(self, point: Vector, members: Array) -> tuple[int, int] | None:
        """Return a member of a top and an outsider that beats it at this point, if any does."""
        scores = self._float_scores(point)
        inside = scores[members]
        scores[members] = np.inf
        worst, best = int(inside.argmax()), int(scores.argmin())
        if abs(inside[worst] - scores[best]) > self.margin:
            return (members.item(worst), best) if inside[worst] > scores[best] else None

        def exact_scores(rows: Array) -> list[tuple[int, int]]:
            return [(exact.dot(self.values[row], point), row) for row in rows.tolist()]

        last = max(exact_scores(members[inside >= scores[best] - self.margin]))
        first = min(exact_scores(np.flatnonzero(scores <= inside[worst] + self.margin)))
        return (last[1], first[1]) if last[0] > first[0] else None

    def form(self, better: int, worse: int) -> Vector:
        """Return the form that is positive where `better` beats `worse`."""
        return tuple(b - a for a, b in zip(self.values[better], self.values[worse]))

    def region(self, top: TopRows) -> tuple[Polytope, dict[int, tuple[int, int]]]:
        """Cut the domain until the top is right at every vertex.

        Returns the region, and for each cutting plane's bit the pair (better inside, worse).
        """
        cell, members = self.domain, np.array(top)
        pairs: dict[int, tuple[int, int]] = {}
        first_bit = cell.next_bit

        def require(better: int, worse: int) -> None:
            nonlocal cell
            bit = first_bit + len(pairs)
            pairs[bit] = better, worse
            cell = cell.split(self.form(better, worse), bit)[0] or cell

        if self.ordered:
            for pair in pairwise(top):
                require(*pair)
        checked: set[Vector] = set()
        while vertex := next((v for v in cell.vertices if v not in checked), None):
            checked.add(vertex)
            if broken := self._wrong_pair(vertex, members):
                require(*broken)
        return cell, pairs


class TopCells(CellList):
    """The cells of the top k. `tops` has each one's items, as the search numbers them."""

    def __init__(self, search: TopSearch, max_regions: int | None, seconds: float):
        walk = _Walk(search, max_regions, seconds)
        self._search, self._numbers = search, walk.numbers
        self.tops = np.array(walk.tops)
        shares, errors, centers, self._centroids = map(np.concatenate, zip(*walk.measures))
        near, far, *pairs = np.concatenate(walk.crossings).astype(np.int32).T
        self._pairs = np.column_stack(pairs)
        walls = Walls(near, far, np.arange(len(near), dtype=np.int32))
        self._rings = walk.rings()
        polytopes = list(walk.polytopes.values()) if len(walk.polytopes) == len(shares) else []
        super().__init__(search.domain, shares, errors, centers, walls, polytopes)

    def wall_form(self, wall: int) -> Vector:
        return self._search.form(*self._pairs[wall].tolist())

    def cell_at(self, point: Point) -> int:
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
    """A breadth-first search of the regions, which runs when it is created.

    It refuses past `max_regions`, or if floats or integers would take over `seconds`, as estimated.

    Attributes:
        tops, numbers: Each region's top, and each region's id by the bytes of its top.
        measures: For each block of regions, their shares, errors, centers and centroids.
        crossings: Blocks of walls. A row has the two regions, and a pair that swaps between them.
        polytopes: By id, the regions that were cut in integers.
    """

    def __init__(self, search: TopSearch, max_regions: int | None, seconds: float):
        self._search = search
        size = len(search.interior)
        cost = top_cost(size, len(search.values), search.k)
        self._limit = self._most_in_integers = region_limit(max_regions, cost)
        if max_regions is None:
            self._limit = min(self._limit, MOST_BY_DEFAULT)
            self._most_in_integers = int(SECONDS_IN_INTEGERS / cost.python_seconds)
        self._limit = int(min(self._limit, seconds / cost.seconds))
        self._cost, self._seconds_left = cost, seconds
        self._from_samples = self._estimate = 0
        self._part_in_integers = 0.0
        self._is_announced = False
        self.tops: list[Array] = []
        self.numbers: dict[bytes, int] = {}
        self.measures: list[tuple[Array, Array, Array, Array]] = []
        self.crossings = [np.empty((0, 4), np.intp)]
        self.polytopes: dict[int, Polytope] = {}
        self._seeds: list[Array] = []
        self._crossed: set[frozenset[Vector]] = set()
        self._domain_volume = search.domain.volume()
        self._cutter: LevelPolygons | LevelPolytopes | None = None
        self._row_type = np.int16 if len(search.values) < 2**15 else np.int32
        self._block_size = int(min(512, 1 + 0.05 / cost.seconds, 1 + 2**19 // len(search.values)))
        self._is_slow = FIRST_WAVE * cost.seconds > 1
        self._most_tops = (math.perm if search.ordered else math.comb)(len(search.values), search.k)
        # Past this many regions, they are cut in floats. It is infinite once that has been tried.
        self._switch_past = cost.most_in_python if size > 2 else math.inf
        self._run()

    @property
    def _integer_seconds(self) -> float:
        """The time to cut a region in integers. Those that floats leave over have more vertices."""
        cost = self._cost
        if self._cutter and cost.size > 4 and len(self._search.values) > BITS:
            cost = cost._replace(vertices=CROWDED_VERTICES * cost.vertices)
        return cost.python_seconds

    def _run(self) -> None:
        search = self._search
        start = search.top(search.interior, search.interior)
        self._ids_of(np.array([start]), np.array([float_mean([search.interior])]))
        sampled = self._seed_from_samples()
        if len(sampled) and len(search.values) > MANY_CONTENDERS:
            self._probe(sampled[:PROBES])
        done, shown = 0, 0.0
        with progress("Finding the top regions", 1) as advance:
            while done < len(self.tops):
                wave = min(64 * self._block_size, FIRST_WAVE + done) if self._cutter else 1
                last = min(len(self.tops), done + wave)
                self._visit(done, last)
                self._check_size(sampled, done, last)
                if len(self.tops) > self._switch_past:
                    self._use_floats()
                self._announce()
                done = last
                part = done / max(self._estimate, len(self.tops))
                advance(part - shown)
                shown = part

    def _seed_from_samples(self) -> Array:
        """Estimate the number of regions from the tops at random weights, and refuse if too many.

        If there are many, queue those tops and return each sample's region. Else return no regions.
        """
        search, random = self._search, np.random.default_rng(0)
        count, k = len(search.values), search.k
        if self._most_tops <= min(self._switch_past, self._limit):
            return np.empty(0, np.intp)
        corners = exact.unit_sums(exact.integer_array(search.domain.vertices))
        points = random.dirichlet(np.ones(len(corners)), min(SEEDS, 1 + 10**7 // count)) @ corners
        scores = np.column_stack([points @ search.table.floats.T, np.full(len(points), np.inf)])
        best = np.argpartition(scores, k, axis=1)[:, : k + 1]
        best = np.take_along_axis(best, np.argsort(np.take_along_axis(scores, best, 1)), 1)
        is_apart = np.diff(np.take_along_axis(scores, best, 1), axis=1) > search.wide_margin
        is_sure = is_apart.all(axis=1) if search.ordered else is_apart[:, -1]
        tops = best[is_sure, :k] if search.ordered else np.sort(best[is_sure, :k], axis=1)
        times = np.bincount(exact.distinct_rows(tops)[1]) if len(tops) else np.zeros(0)
        self._from_samples = min(estimate_from_samples(times), self._most_tops)
        is_many = self._from_samples > self._switch_past / 2
        self._estimate = self._from_samples
        is_slow = self._is_slow or count > MANY_CONTENDERS
        if is_slow and max(len(times), self._from_samples / 4) > self._limit:
            raise too_many(self._from_samples, self._limit)
        if (is_many and self._use_floats()) or len(times) > self._limit:
            return self._ids_of(tops, points[is_sure])
        return np.empty(0, np.intp)

    def _probe(self, regions: Array) -> None:
        """Cut a few sampled regions, and refuse if they show the work to be far past the limit."""
        if not self._cutter:
            return
        tops, seeds = (np.array([each[i] for i in regions]) for each in (self.tops, self._seeds))
        report = self._cutter(tops, seeds, self._search.ordered)
        is_done = report.status == DONE
        if not is_done.any() and self._from_samples > 4 * self._most_in_integers:
            raise too_many(self._from_samples, self._most_in_integers)
        if is_done.all() and report.shares.min() > 0 and report.shares.max() * self._limit < 1 / 4:
            raise too_many(min(round(np.mean(1 / report.shares)), self._most_tops), self._limit)

    def _check_size(self, sampled: Array, first: int, last: int) -> None:
        """Re-estimate the regions as the samples' mean of 1 / share, and refuse if too many."""
        found = len(self.tops)
        if first <= sampled.max(initial=-1) or found > self._limit:
            measured = sampled[np.maximum.accumulate(sampled) < last]
            if len(measured) < min(len(sampled), FIRST_WAVE):
                return
            shares = np.concatenate([measure[0] for measure in self.measures])[measured]
            estimate = min(round(np.mean(1 / shares)), self._most_tops) if len(shares) else 0
            is_early = len(measured) < len(sampled)
            if found > self._limit or estimate > (2 if is_early else 1) * self._limit:
                raise too_many(max(found, estimate), self._limit)
            self._estimate = estimate

    def _announce(self) -> None:
        """Say once that the walk will take over a minute, as soon as the estimate shows that."""
        part = self._part_in_integers if self._cutter else 1
        seconds = self._estimate * (self._cost.seconds + part * self._integer_seconds)
        if seconds > LONG_SECONDS and not self._is_announced:
            self._is_announced = True
            way_out = Message("For a quicker answer, take a smaller k or ", Call("estimate"), ".")
            expect(f"Finding an estimated {self._estimate:,} regions", seconds, way_out, None)

    def _check_integer_work(self, statuses: Array) -> None:
        """Refuse if floats leave too many regions to integers."""
        part = float(np.mean(statuses != DONE))
        if part * self._from_samples > self._most_in_integers:
            raise too_many(self._from_samples, round(self._most_in_integers / part))
        self._part_in_integers = part
        self._announce()

    def _use_floats(self) -> bool:
        """Switch to cutting in floats if that is possible, and tell whether it is."""
        table, domain = self._search.table, self._search.domain
        if self._switch_past < math.inf:
            self._switch_past = math.inf
            if domain.dimension == 2:
                self._cutter = LevelPolygons(table.floats, domain)
            else:
                scales = exact.direction(table.scales)
                cutter = LevelPolytopes(table.integers, scales, table.group_of, domain)
                self._cutter = cutter if cutter.fits else None
        return self._cutter is not None

    def _ids_of(self, tops: Array, seeds: Array) -> Array:
        """Return each top's id. A new top is queued, with its seed: a point in its region."""
        tops = np.ascontiguousarray(tops, self._row_type)
        keys = tops.view(f"V{tops.itemsize * tops.shape[1]}").ravel().tolist()
        known, numbers = len(self.numbers), self.numbers
        found = np.array([numbers.setdefault(key, len(numbers)) for key in keys], np.intp)
        unique, first = np.unique(found, return_index=True)
        self.tops += list(tops[first[unique >= known]])
        self._seeds += list(seeds[first[unique >= known]])
        return found

    def _visit(self, first: int, last: int) -> None:
        """Measure the regions from `first` up to `last`, and queue their neighbours."""
        tops, seeds = np.array(self.tops[first:last]), np.array(self._seeds[first:last])
        cutter = self._cutter
        blocks = spans(len(tops), min(self._block_size, len(tops) // 4 + 16))

        def cut(block: slice) -> tuple[LevelReport, Array, Array]:
            if cutter is None:
                report = empty_level_report(block.stop - block.start, seeds.shape[1], 0)
            else:
                report = cutter(tops[block], seeds[block], self._search.ordered)
            return report, *self._tops_beyond(tops[block], report)

        results = map_blocks(cut, blocks, "Finding the top regions")
        statuses = np.concatenate([report.status for report, _, _ in results])
        if cutter and not first:
            self._check_integer_work(statuses)
        self._seconds_left -= np.count_nonzero(statuses != DONE) * self._integer_seconds
        if self._seconds_left < 0:
            raise too_many(len(self.tops), first)
        for block, (report, rows, beyond) in zip(blocks, results):
            regions, pairs = first + block.start + rows, report.pairs[: len(rows)]
            self._add_walls(np.column_stack([regions, self._ids_of(beyond, report.middles), pairs]))
            for row in np.flatnonzero(report.status != DONE).tolist():
                cell = self._visit_exactly(first + block.start + row)
                report.shares[row] = cell.float_share(self._domain_volume)
                report.errors[row] = EXACT_SHARE_ERROR
                report.centers[row] = float_mean(cell.vertices)
                report.centroids[row] = np.nan  # it is computed on demand
            self.measures.append((report.shares, report.errors, report.centers, report.centroids))

    def _add_walls(self, crossings: Array) -> None:
        self.crossings.append(crossings[crossings[:, 0] < crossings[:, 1]])

    def _visit_exactly(self, region: int) -> Polytope:
        """Cut one region in integers, queue its neighbours, and return it."""
        search = self._search
        cell, pairs = search.region(tuple(self.tops[region].tolist()))
        self.polytopes[region] = cell
        for bit, members in cell.facets().items():
            facet = frozenset(cell.face(members))
            if bit in pairs and facet not in self._crossed:
                self._crossed.add(facet)
                middle = tuple(map(sum, zip(*facet)))
                beyond = search.top(middle, search.form(*pairs[bit][::-1]))
                other = self._ids_of(np.array([beyond]), np.array([float_mean([middle])]))
                self._add_walls(np.array([[region, *other, *pairs[bit]]]))
        return cell

    def _tops_beyond(self, tops: Array, report: LevelReport) -> tuple[Array, Array]:
        """Return for each facet its region's row in the report, and the top beyond it."""
        rows = np.repeat(np.arange(len(tops)), np.diff(report.starts))
        pairs, middles = report.pairs[: len(rows)], report.middles[: len(rows)]
        here = tops[rows]
        better, worse = np.hsplit(pairs.astype(tops.dtype), 2)
        beyond = np.where(here == better, worse, np.where(here == worse, better, here))
        if not self._search.ordered:
            beyond.sort(axis=1)
        if not self._cutter or not self._cutter.reports_crowds:
            return rows, beyond
        for facet in np.flatnonzero(_are_crowded(self._search, here, pairs, middles)).tolist():
            bounds = pairs[report.starts[rows[facet]] : report.starts[rows[facet] + 1]]
            beyond[facet] = _top_beyond(self._search, bounds, pairs[facet], middles[facet])
        return rows, beyond

    def rings(self) -> list[Array]:
        """Return every region's float outline if they were cut in the plane in floats; else []."""
        if not isinstance(self._cutter, LevelPolygons):
            return []
        found = self._cutter.rings
        exactly = {
            i: exact.unit_sums(exact.integer_array(c.outline())) for i, c in self.polytopes.items()
        }
        return [exactly[i] if i in exactly else found[key] for i, key in enumerate(self.numbers)]


def top_cost(size: int, contenders: int, k: int) -> CellCost:
    """Estimate the cost of one region of the top k, for `size` axes."""
    return CellCost.of_levels(size, k * (contenders - k) + k - 1)


def _are_crowded(search: TopSearch, tops: Array, pairs: Array, middles: Array) -> Array:
    """Tell for each facet whether other items than its own pair may swap across it."""
    values, margin = search.table.floats.T.copy(), search.wide_margin
    if search.ordered:
        scores = np.einsum("fj,ji->fi", middles, values)
        own = np.take_along_axis(scores, tops, axis=1)
        ties_inside = (np.diff(own, axis=1) <= margin).sum(axis=1)
        within_reach = (scores <= own[:, -1:] + margin).sum(axis=1)
        return ties_inside + within_reach != search.k + 1
    # A third item that ties on one facet of a pair ties on the pair's whole plane.
    codes = pairs[:, 0].astype(np.int64) * values.shape[1] + pairs[:, 1]
    _, first, same = np.unique(codes, return_index=True, return_inverse=True)
    scores = np.einsum("fj,ji->fi", middles[first], values)
    scores -= np.take_along_axis(scores, pairs[first, :1], axis=1)
    return ((np.abs(scores) <= margin).sum(axis=1) != 2)[same]


def _top_beyond(search: TopSearch, bounds: Array, pair: Array, middle: Array) -> TopRows:
    """Find exactly the top beyond the facet where `pair` swaps. `bounds` has all facets' pairs.

    It needs an exact point inside the facet. Projecting `middle` on the plane usually gives one.
    """
    form = search.form(*pair.tolist())
    near = [round(x * 2**60) for x in middle.tolist()]
    point = [x * exact.dot(form, form) - f * exact.dot(form, near) for x, f in zip(near, form)]
    others = [search.form(*other) for other in bounds.tolist() if other != pair.tolist()]
    if min(*point, *(exact.dot(other, point) for other in others + search.bounds)) <= 0:
        cell = search.domain.within([form, *others])
        point = [sum(axis) for axis in zip(*(v for v in cell.vertices if not exact.dot(form, v)))]
    return search.top(point, exact.negated(form))
