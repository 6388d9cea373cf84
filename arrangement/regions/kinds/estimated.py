"""Regions estimated from points, for any size."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from arrangement.errors import InputError, UnsupportedError
from arrangement.geometry import ROUNDOFF, score_error, strictly_inside
from arrangement.profile import ProfileLike
from arrangement.regions.capabilities import Rankings
from arrangement.regions.decomposition import Decomposition, Region
from arrangement.regions.kinds.grid_ties import divide_ties, has_ties
from arrangement.regions.partition import Share
from arrangement.remedies import Message, Option
from arrangement.support import exact
from arrangement.support.exact import Array, Point
from arrangement.support.indexing import spans
from arrangement.support.progress import tracked
from arrangement.support.records import frozen
from arrangement.support.threads import map_blocks
from arrangement.weights import (
    Domain,
    Prior,
    Slice,
    Utility,
    WeightSource,
    Within,
    grid_points,
    weight_source,
)

DEFAULT_SAMPLES = 100_000
NUDGE = 1e-8


class SampledPartition(Rankings):
    """The rankings seen at many points. `Estimate` describes its attributes."""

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
        self.confidence = float(exact.fraction(confidence, "confidence"))
        if not 0 < self.confidence < 1:
            raise InputError(f"confidence lies between 0 and 1, such as 0.95; not {confidence}.")
        self.table, self._utilities = domain.table, dict(utilities or {})
        self.has_utilities = bool(utilities)
        self.seed = exact.whole_number(seed, "seed", 0)
        self.grid = None if grid is None else exact.whole_number(grid, "grid")
        self._source = weight_source(domain, prior)
        self.prior = None if prior is None else self._source.description
        self.method, points, source = self._choose_points(self._source, samples)
        self._points, self.points = points, domain.named(frozen(points))
        self._warped = self._warp(points)
        self._tally()
        self.own_notes = (
            f"This is an estimate from {len(points):,} {source}. The count is a lower bound, and "
            f"an estimated {100 * self.unseen_share:.3g}% of the weights give rankings not seen.",
            *self._source.notes,
        )

    def _choose_points(self, source: WeightSource, samples: int | None) -> tuple[str, Array, str]:
        """The method, its points, and what to call them."""
        if self.grid:
            if self.prior:
                raise InputError("A grid counts all weights alike. Give either a grid or a prior.")
            return "grid", grid_points(self.domain, self.grid) / self.grid, "grid points"
        if source.rows is not None:
            if samples is not None:
                cause = "Each row of a table of weights counts once. Leave out "
                raise InputError(Message(cause, Option("samples"), "."))
            return "table", source.rows, "rows of weights"
        count = exact.whole_number(DEFAULT_SAMPLES if samples is None else samples, "samples")
        kind = f"samples of {self.prior}" if self.prior else "uniform samples"
        return "samples", source.points(count, self.seed), f"{kind} (seed {self.seed})"

    def details(self) -> dict[str, Any]:
        names = "method", "grid", "seed", "confidence", "unseen_share", "prior"
        return {name: getattr(self, name) for name in names}

    def _tally(self) -> None:
        """Each point is one *sighting* of a ranking, unless it is divided among several."""
        count = len(self._points)
        fingerprints, tied = self._survey()
        origins, self._divided, parts = divide_ties(self.table, self._point_positions(tied, False))
        whole = np.setdiff1d(np.arange(count), tied, assume_unique=True)
        self._seen_at = np.append(whole, tied[origins])
        self._parts = np.append(np.ones(len(whole)), parts)
        prints = np.concatenate([fingerprints[whole], self._fingerprints(self._divided)])
        self._first_sightings, self._seen = exact.distinct_rows(prints)
        point_regions = np.empty(count, np.intp)
        point_regions[self._seen_at] = self._seen
        self.point_regions = frozen(point_regions)
        self.counts = frozen(np.bincount(self._seen, self._parts if len(tied) else None))
        self.shares = frozen(self.counts / count)
        seen_once = np.bincount(self._seen) == 1
        self.unseen_share = float(self.counts[seen_once].sum() / count)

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

    def _warp(self, points: Array) -> Array:
        if not self._utilities:
            return points
        warped = points.copy()
        for axis, utility in self._utilities.items():
            warped[:, axis] = utility(points[:, axis])
        if not warped.any(axis=1).all():
            raise InputError("At some weights every utility is zero. Make one of them positive.")
        return warped / warped.sum(axis=1, keepdims=True)

    def _exact_point(self, point: int) -> Point:
        if self.grid and not self._utilities:
            return exact.normalized([round(x * self.grid) for x in self._points[point].tolist()])
        return self._source.exact_point(self._warped[point])

    def _point_positions(self, points: Array, strict: bool) -> Array:
        return self._source.positions(
            self._warped[points], lambda row: self._exact_point(points[row]), strict
        )

    def _fingerprints(self, positions: Array) -> Array:
        """Two 64-bit hashes of each ranking, so that no ranking need be kept."""
        factors = np.random.default_rng(0).integers(-(2**63), 2**63, (2, len(self.items)))
        return np.einsum("pi,hi->ph", positions.astype(np.int64), factors)

    def _survey(self) -> tuple[Array, Array]:
        """Each point's fingerprint, and the given points at which the ranking has a tie."""
        are_random = self.method == "samples"

        def survey(block: slice) -> tuple[Array, Array]:
            points = np.arange(block.start, block.stop)
            positions = self._point_positions(points, strict=are_random)
            tied = points[:0] if are_random else points[has_ties(self.table, positions)]
            return self._fingerprints(positions), tied

        blocks = spans(len(self._points), (1 << 18) // len(self.items))
        fingerprints, tied = zip(*map_blocks(survey, blocks, "Ranking the samples"))
        return np.concatenate(fingerprints), np.concatenate(tied)

    def bulk_positions(self, regions: Array) -> Array:
        sightings = self._first_sightings[regions]
        positions = self._point_positions(self._seen_at[sightings], strict=True)
        divided = sightings - (len(self._seen) - len(self._divided))
        positions[divided >= 0] = self._divided[divided[divided >= 0]]
        return positions

    def _consistent(self, places: Array) -> list[int]:
        """The regions whose rankings break none of the strict preferences in `places`."""
        order = np.argsort(places, kind="stable")
        starts = np.flatnonzero(np.diff(places[order], prepend=0))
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
        return self._consistent(self.table.positions(point))

    def find(self, order: list[int]) -> int | None:
        return next(iter(self._consistent(np.argsort(order) + 1)), None)

    def facts(self, region: int) -> dict[str, Any]:
        interval = {} if self.grid else {"interval": tuple(self.intervals[region].tolist())}
        return {**super().facts(region), **interval}

    @cached_property
    def _means(self) -> Array:
        axes = self._points[self._seen_at].T
        sums = [np.bincount(self._seen, axis * self._parts) for axis in axes]
        return np.column_stack(sums) / self.counts[:, None]

    def centroid(self, region: int) -> Point:
        return self.domain.lift_floats(self._means[region])

    def union(self, regions: Array) -> tuple[Share, Point]:
        mean = np.average(self._means[regions], axis=0, weights=self.counts[regions])
        return self.shares[regions].sum(), self.domain.lift_floats(mean)

    def centers(self, regions: Array) -> Array:
        if self._utilities:
            return self._points[self._seen_at[self._first_sightings[regions]]]
        if self.method == "samples":
            return self._means[regions]
        return self._off_the_boundaries(regions)

    def _off_the_boundaries(self, regions: Array) -> Array:
        """The means, each moved a little into its region if all its grid points are on one side."""
        centers, table = self._means[regions], self.table.distinct
        gaps = np.diff(np.sort(centers @ table.floats.T), axis=1)
        margin = 2 * score_error(centers.shape[1], len(self._points) * ROUNDOFF)
        on_boundary = np.flatnonzero((gaps <= margin).any(axis=1))
        targets = np.tile(np.array(self.domain.interior, float), (len(on_boundary), 1))
        first_divided = len(self._seen) - len(self._divided)
        divided = np.flatnonzero(self._first_sightings[regions[on_boundary]] >= first_divided)
        for row in tracked(divided, "Finding centers", len(divided)):
            places = self.bulk_positions(regions[on_boundary[[row]]])[0]
            order = np.argsort(places[self.table.representatives]).tolist()
            forms = [table.advantage(*pair) for pair in pairwise(order)] + self.domain.forms
            targets[row] = strictly_inside(forms, centers.shape[1])
        centers[on_boundary] += NUDGE * (targets - centers[on_boundary])
        return centers

    def weights(self, region: int) -> Point:
        return self.domain.lift_floats(self.centers(np.array([region]))[0])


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
        point_regions: The region of each point; of a divided grid point, one of its regions.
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
        TooLargeError: If the points are too many, the allowed weights too thin to sample, or
            almost none of the prior is among them.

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
