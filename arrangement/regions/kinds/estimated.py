"""`estimate`: the rankings seen at random weights, on a grid, or in a table of weights."""

from __future__ import annotations

import math
from collections.abc import Mapping
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from arrangement.errors import InputError, TooLargeError, UnsupportedError
from arrangement.geometry import ROUNDOFF, form_error, score_error, strictly_inside, unit_vectors
from arrangement.profile import ProfileLike, ScoreTable, best_positions
from arrangement.regions.decomposition import Decomposition, Region
from arrangement.regions.partition import Rankings, Share
from arrangement.remedies import Call, Message, Option
from arrangement.support import exact
from arrangement.support.exact import Array, Point
from arrangement.support.indexing import offsets, ranges, spans, stable_order
from arrangement.support.progress import expect, tracked
from arrangement.support.records import frozen
from arrangement.support.threads import map_blocks
from arrangement.support.words import counted
from arrangement.weights import (
    TAKE_FEWER,
    Domain,
    Prior,
    Slice,
    Utility,
    WeightGrid,
    Within,
    break_ties,
    require_few_points,
    weight_source,
)

DEFAULT_SAMPLES = 100_000
NUDGE = 1e-8
MAX_TIED_POSITIONS = 200_000_000
"""The limit on the positions that are held at once while ties are divided."""


class SampledPartition(Rankings):
    """The rankings seen at many points. `Estimate` describes the public attributes.

    Each point is one *sighting* of a ranking, unless it lies on a tie and is divided among several.
    A region keeps no ranking: that is computed again from its first sighting.
    """

    kind = "estimate"
    is_estimate = True
    title = "Estimate"

    def __init__(
        self,
        domain: Domain,
        samples: int | None = None,
        grid: int | None = None,
        seed: int = 0,
        confidence: float = 0.95,
        utilities: Mapping[int, Utility] | None = None,
        prior: Prior = None,
    ):
        super().__init__(domain)
        if samples is not None and grid is not None:
            raise InputError("Give either samples or a grid, not both.")
        if prior is not None and grid is not None:
            raise InputError("A grid counts all weights alike. Give either a grid or a prior.")
        level = exact.fraction(confidence, "confidence")
        if not (0 < level < 1 and 0 < float(level) < 1):  # its float may round to either end
            raise InputError(f"confidence lies between 0 and 1, such as 0.95; not {confidence}.")
        self.confidence = float(level)
        self._utilities = dict(utilities or {})
        self.has_utilities = bool(utilities)
        self.seed = exact.whole_number(seed, "seed", 0)
        self.grid = None if grid is None else exact.whole_number(grid, "grid")
        self._source = self._grid_source(self.grid) if self.grid else weight_source(domain, prior)
        self.prior = None if prior is None else self._source.description
        self.method, vectors, words = self._choose_vectors(samples)
        self._points = frozen(self._source.local(vectors))
        self.points = domain.named(self._points)
        self._vectors = self._warp(vectors)
        self._tally()
        self.own_notes = (
            f"This is an estimate from {len(vectors):,} {words}. The count is a lower bound, and "
            f"an estimated {100 * self.unseen_share:.3g}% of the weights give rankings not seen.",
            *self._source.notes,
            *self._boundary_notes(),
        )

    def _grid_source(self, steps: int) -> WeightGrid:
        """Build the grid, or refuse if it is too large. Only the allowed points count for time."""
        size = len(self.domain.axes)
        count = math.comb(steps + size - 1, size - 1)
        way_out = Message("Take fewer steps with ", Option("grid"), ".")
        require_few_points(count, size, way_out)
        grid = WeightGrid(self.domain, steps) if self.domain.forms else None
        self._expect(len(grid.rows) if grid else count, "grid points", way_out)
        return grid or WeightGrid(self.domain, steps)

    def _choose_vectors(self, samples: int | None) -> tuple[str, Array, str]:
        """Return the method's name, the vectors and their description; refuse if too many."""
        source = self._source
        if source.rows is None:
            count = exact.whole_number(DEFAULT_SAMPLES if samples is None else samples, "samples")
            require_few_points(count, len(self.domain.axes), TAKE_FEWER)
            self._expect(count, "samples", TAKE_FEWER, source.seconds)
            vectors = source.stream(np.random.default_rng(self.seed))(count)
            words = f"samples of {self.prior}" if self.prior else "uniform samples"
            return "samples", vectors, f"{words} (seed {self.seed})"
        if samples is not None:
            cause = "Each row of a table of weights counts once. Leave out "
            raise InputError(Message(cause, Option("samples"), "."))
        if self.grid:
            return "grid", source.rows, "grid points"
        self._expect(len(source.rows), "rows of weights", "Give fewer rows.")
        return "table", source.rows, "rows of weights"

    def _expect(self, count: int, words: str, way_out: str, draw_seconds: float = 0) -> None:
        seconds = count * (draw_seconds + ranking_seconds(self.domain))
        expect(f"Ranking {len(self.items):,} items at {count:,} {words}", seconds, way_out)

    def _boundary_notes(self) -> list[str]:
        """Return a note if items tie on the domain's edge. That may add rankings with no region."""
        divided = self._points[np.unique(self._point_of[self._divided_row >= 0])]
        if self.grid or not len(divided):
            return []
        size, forms = len(self.domain.axes), self.domain.forms
        edges = exact.unit_rows(exact.integer_array([*unit_vectors(size), *forms]))
        on_edge = divided @ edges.T <= form_error(divided, edges, size)
        if not (count := int(on_edge.any(axis=1).sum())):
            return []
        where = "on a constraint or with a weight of zero" if forms else "with a weight of zero"
        return [
            f"Items tie at {counted(count, 'weight vector')} {where}. Each tie is "
            "divided evenly, so a ranking that holds only as such a tie is counted too."
        ]

    def details(self) -> dict[str, Any]:
        names = "method", "grid", "seed", "confidence", "unseen_share", "prior"
        return {name: getattr(self, name) for name in names}

    def _warp(self, vectors: Array) -> Array:
        """Apply the utilities, and scale the results to sum to 1."""
        if not self._utilities:
            return vectors
        warped = vectors.copy()
        for axis, utility in self._utilities.items():
            warped[:, axis] = utility(vectors[:, axis])
        if not warped.any(axis=1).all():
            raise InputError("At some weights every utility is zero. Make one of them positive.")
        return warped / warped.sum(axis=1, keepdims=True)

    def _tally(self) -> None:
        """Find the sightings, and from them the regions and their shares."""
        count, table = len(self._points), self.domain.table
        blocks = spans(count, (1 << 18) // len(self.items))
        hashes, is_tied = map(np.concatenate, zip(*map_blocks(self._rank, blocks, "Ranking")))
        whole, tied = np.flatnonzero(~is_tied), np.flatnonzero(is_tied)

        # Points with the same ties are divided alike, so only the first of them is worked out.
        first, pattern_of = exact.distinct_rows(hashes[tied])
        _require_few_ties(len(first) * len(self.items))
        patterns = self._source.positions(self._vectors[tied[first]])
        pattern, self._divided, parts = _divide_ties(table, patterns)
        repeats = np.bincount(pattern_of)
        _require_few_ties(10 * int(repeats[pattern].sum()))  # a sighting takes ten times the memory
        rows = np.repeat(np.arange(len(pattern)), repeats[pattern])
        points = tied[stable_order(pattern_of)][ranges(offsets(repeats)[pattern], repeats[pattern])]

        # For each sighting: its point, its row of `_divided` or -1, and its part of the point.
        self._point_of = np.append(whole, points)
        self._divided_row = np.append(np.full(len(whole), -1, np.int32), rows.astype(np.int32))
        self._parts = np.append(np.ones(len(whole)), parts[rows])
        hashes = np.concatenate([hashes[whole], _hashes(self._divided)[rows]])
        self._first_sightings, self._region_of = exact.distinct_rows(hashes)

        point_regions = np.empty(count, np.intp)
        point_regions[self._point_of] = self._region_of
        self.point_regions = frozen(point_regions)
        self.counts = frozen(np.bincount(self._region_of, self._parts if len(tied) else None))
        self.shares = frozen(self.counts / count)
        seen_once = np.bincount(self._region_of) == 1
        self.unseen_share = float(self.counts[seen_once].sum() / count)

    def _rank(self, block: slice) -> tuple[Array, Array]:
        """Return the hashes of the rankings at a block of points, and whether each has a tie."""
        positions = self._source.positions(self._vectors[block])
        if not self._source.can_tie:
            return _hashes(positions), np.zeros(len(positions), bool)
        return _hashes(positions), _has_ties(self.domain.table, positions)

    @cached_property
    def intervals(self) -> Array:
        """Shape (regions, 2): a Clopper-Pearson interval on each share, at `confidence`."""
        from scipy.special import betaincinv

        if self.grid:
            raise UnsupportedError(
                Message(
                    "A grid estimate has no confidence intervals, because its points are not "
                    "random. Use ",
                    Option("samples"),
                    " for those.",
                )
            )
        hits, region = np.unique(self.counts, return_inverse=True)
        misses, tail = len(self.points) - hits, (1 - self.confidence) / 2
        low = betaincinv(hits, misses + 1, tail)
        high = np.where(misses > 0, betaincinv(hits + 1, np.maximum(misses, 1), 1 - tail), 1)
        return frozen(np.column_stack([low, high])[region])

    def bulk_positions(self, regions: Array) -> Array:
        sightings = self._first_sightings[regions]
        positions = self._source.positions(self._vectors[self._point_of[sightings]])
        rows = self._divided_row[sightings]
        positions[rows >= 0] = self._divided[rows[rows >= 0]]
        return positions

    def _consistent(self, given: Array) -> list[int]:
        """Return the regions whose rankings reverse no pair of the `given` positions."""
        order = np.argsort(given, kind="stable")
        starts = np.flatnonzero(np.diff(given[order], prepend=0))
        found: list[int] = []
        for block, positions in self.position_blocks("Searching the rankings"):
            best = np.minimum.reduceat(positions[:, order], starts, axis=1)
            worst = np.maximum.reduceat(positions[:, order], starts, axis=1)
            found += (block.start + np.flatnonzero((worst[:, :-1] <= best[:, 1:]).all(1))).tolist()
        return found

    def locate(self, local: Point) -> list[int]:
        point = [
            self._utilities[j].at(w) if j in self._utilities else w for j, w in enumerate(local)
        ]
        return self._consistent(self.domain.table.positions(point))

    def find(self, order: list[int]) -> int | None:
        return next(iter(self._consistent(np.argsort(order) + 1)), None)

    def facts(self, region: int) -> dict[str, Any]:
        interval = {} if self.grid else {"interval": tuple(self.intervals[region].tolist())}
        return {**super().facts(region), **interval}

    @cached_property
    def _means(self) -> Array:
        axes = self._points[self._point_of].T
        sums = [np.bincount(self._region_of, axis * self._parts) for axis in axes]
        return np.column_stack(sums) / self.counts[:, None]

    def centroid(self, region: int) -> Point:
        return self.domain.lift_floats(self._means[region])

    def union(self, regions: Array) -> tuple[Share, Point]:
        mean = np.average(self._means[regions], axis=0, weights=self.counts[regions])
        return self.shares[regions].sum(), self.domain.lift_floats(mean)

    def centers(self, regions: Array) -> Array:
        if self._utilities:  # a curved region need not hold the mean of its points
            return self._points[self._point_of[self._first_sightings[regions]]]
        return self._means_inside(regions) if self._source.can_tie else self._means[regions]

    def _means_inside(self, regions: Array) -> Array:
        """Return the regions' means. One that lies on a tie is moved a little into its region."""
        centers, table = self._means[regions], self.domain.table
        size = centers.shape[1]
        gaps = np.diff(np.sort(centers @ table.distinct.floats.T), axis=1)
        margin = 2 * score_error(size, len(self._points) * ROUNDOFF)
        on_tie = np.flatnonzero((gaps <= margin).any(axis=1))
        for row in tracked(on_tie, "Finding centers", len(on_tie)):
            target: Point | None = self.domain.interior  # which is where a grid breaks its ties
            if not self.grid or self._divided_row[self._first_sightings[regions[row]]] >= 0:
                positions = self.bulk_positions(regions[[row]])[0]
                order = np.argsort(positions[table.representatives]).tolist()
                forms = [table.distinct.advantage(*pair) for pair in pairwise(order)]
                target = strictly_inside(forms + self.domain.forms, size)
            if target is not None:
                centers[row] += NUDGE * (np.array(target, float) - centers[row])
        return centers

    def weights(self, region: int) -> Point:
        return self.domain.lift_floats(self.centers(np.array([region]))[0])


def ranking_seconds(domain: Domain) -> float:
    """Estimate the seconds to rank all the items at one point."""
    items = len(domain.items)
    return 3e-7 + items * 1e-9 * (5 * math.log2(items) + len(domain.axes) / 2)


def _hashes(positions: Array) -> Array:
    """Return two 64-bit hashes of each ranking, so that no ranking need be kept."""
    factors = np.random.default_rng(0).integers(-(2**63), 2**63, (2, positions.shape[1]))
    return np.einsum("pi,hi->ph", positions.astype(np.int64), factors)


def _has_ties(table: ScoreTable, positions: Array) -> Array:
    """Tell for each row of positions whether it ties items that are not identical.

    A position is 1 plus the number of items ahead, so each tied pair lowers the row's sum by 1.
    """
    identical_pairs = int((table.group_sizes * (table.group_sizes - 1)).sum()) // 2
    return positions.sum(axis=1) < len(table) * (len(table) + 1) // 2 - identical_pairs


def _divide_ties(table: ScoreTable, positions: Array) -> tuple[Array, Array, Array]:
    """Divide rankings with ties into rankings without.

    Any one way to break a tie would favour a criterion or an item. So a ranking is divided evenly
    among the *moves*, which raise or lower one weight, that break some tie; and so on until no tie
    is left. Each move has its opposite, so each of two tied items is ahead in exactly half.

    Returns:
        For each new ranking: the row that it comes from, its positions, and its part of that row.
    """
    moves = [best_positions(sign * column) for column in table.integers.T for sign in (1, -1)]
    origins = np.arange(len(positions))
    parts: Array = np.ones(len(positions))
    done = [(origins[:0], positions[:0], parts[:0])]
    while len(positions):
        _require_few_ties(positions.size * len(moves))
        outcomes = np.stack([break_ties(positions, move) for move in moves], axis=1)
        row, move = np.nonzero((outcomes != positions[:, None]).any(axis=2))
        first, merged = exact.distinct_rows(np.column_stack([origins[row], outcomes[row, move]]))
        parts = np.bincount(merged, (parts / np.bincount(row))[row])
        origins, positions = origins[row[first]], outcomes[row[first], move[first]]
        tied = _has_ties(table, positions)
        done.append((origins[~tied], positions[~tied], parts[~tied]))
        origins, positions, parts = origins[tied], positions[tied], parts[tied]
    origins, positions, parts = map(np.concatenate, zip(*done))
    return origins, positions, parts


def _require_few_ties(positions: int) -> None:
    if positions > MAX_TIED_POSITIONS:
        cause = "So many items tie at some of these weights that their rankings are too many. "
        smaa = Message(Call("smaa"), " divides ties without listing the rankings. Or use ")
        raise TooLargeError(Message(cause, smaa, "uniform weights, with ", Option("samples"), "."))


class EstimatedRegion(Region):
    """A ranking that was seen. Its share is the part of the points that gave it."""

    decomposition: Estimate

    @property
    def interval(self) -> tuple[float, float]:
        """A confidence interval on the share."""
        low, high = self.decomposition.intervals[self.id].tolist()
        return low, high


class Estimate(Decomposition):
    """The rankings seen at many points. Their number is a lower bound on the number of regions.

    Attributes:
        method: "samples", "grid", or "table" for a table of weights.
        prior: The prior in words, or None if all weights are equally likely.
        grid, seed, confidence: As they were given.
        points: The local weights that were tried.
        point_regions: The region of each point; of a point on a tie, one of its regions.
        counts: The number of points in each region, in which a divided point counts in part.
        unseen_share: The Good-Turing estimate of the share of the regions that were not seen.
    """

    _internal: SampledPartition
    _region_type = EstimatedRegion

    def __init__(self, seen: SampledPartition):
        super().__init__(seen)
        self.method, self.grid, self.seed = seen.method, seen.grid, seen.seed
        self.prior = seen.prior
        self.confidence, self.unseen_share = seen.confidence, seen.unseen_share
        self.points, self.point_regions, self.counts = seen.points, seen.point_regions, seen.counts

    @property
    def intervals(self) -> Array:
        """Shape (regions, 2): a Clopper-Pearson interval on each share, at `confidence`."""
        return self._internal.intervals


def estimate(
    profile: ProfileLike,
    *,
    samples: int | None = None,
    grid: int | None = None,
    seed: int = 0,
    confidence: float = 0.95,
    prior: Prior = None,
    within: Within = None,
    slice: Slice | None = None,
) -> Estimate:
    """Estimate the regions from the rankings at many weights.

    Args:
        profile: A `Profile`, or an items-by-criteria table in which smaller is better.
        samples: The number of random weights; 100,000 unless a grid or a table is given.
        grid: Use every weight vector of multiples of 1 / grid instead, as the paper does.
        seed: The same seed gives the same samples.
        confidence: The level of the intervals on the shares.
        prior: How likely each weight vector is; by default all are alike. A frozen SciPy
            distribution such as `dirichlet([6, 4, 2])`, or a table with one vector a row, such as
            a survey, whose rows count once each. What falls outside `within` is left out.
        within: Linear constraints on the weights, such as `["cost <= 0.3"]`.
        slice: Let only some criteria vary.

    Returns:
        One region for each ranking that was seen.

    Raises:
        InputError: If the table or an option cannot be used.
        TooLargeError: If the work would take over an hour, the points do not fit in memory, the
            allowed weights are too thin to sample, or almost none of the prior is among them.

    References:
        Clopper and Pearson, Biometrika 26 (1934), for the intervals; Good, Biometrika 40 (1953),
        for the unseen share.

    Examples:
        >>> import arrangement as ar
        >>> seen = ar.estimate([[1, 1, 2], [2, 3, 3], [5, 5, 1]], samples=5000)
        >>> len(seen), seen.exact
        (3, False)
    """
    domain = Domain(profile, within, slice).varying()
    return Estimate(SampledPartition(domain, samples, grid, seed, confidence, prior=prior))
