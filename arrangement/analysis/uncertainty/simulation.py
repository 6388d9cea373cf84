"""Seeded draws of values and weights, and the shares and standard errors that follow from them.

Tied items divide their positions evenly, so a draw adds 1/k to the share of each of k positions.
Two float scores count as tied when they differ by no more than the rounding of their sums.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from arrangement.analysis.paths.path import Path, has_leaders, stop_at, stop_weights
from arrangement.analysis.sources import linear_domain_of
from arrangement.analysis.uncertainty.values import UncertainValues
from arrangement.errors import InputError, TooLargeError
from arrangement.geometry import ROUNDOFF
from arrangement.profile import Name
from arrangement.regions import ranking_seconds
from arrangement.support import exact
from arrangement.support.exact import Array
from arrangement.support.indexing import spans
from arrangement.support.progress import MAX_SECONDS, expect, progress, tracked
from arrangement.support.words import counted
from arrangement.weights import TAKE_FEWER, WeightSource, break_ties

_BLOCK_SCORES = 1 << 17

MAX_ITEMS = 2_000
MOST_CONFIDENCE_SCORES = 5 * 10**10
"""The confidence factors take fewer draws if draws times items times leaders would pass this."""

VALUE_SECONDS, PAIR_SECONDS, TERM_SECONDS = 2e-8, 3e-10, 6e-10
"""The time, in one draw, to draw a value; to compare two items; and to add a term to a score."""

CALL_SECONDS = 2e-6
"""The time to start drawing a block of one value."""

_LEAST_BATCH = 1_024
_FAINT = 1e-9
"""A weight below this part of the largest may be lost in the rounding of a score."""


class Estimates(NamedTuple):
    """Means over the draws, and their standard errors."""

    values: Array
    errors: Array


def _estimates(sums: Array, squares: Array, count: int) -> Estimates:
    """Compute means and their standard errors from the sums of values and of their squares."""
    means = sums / count
    return Estimates(means, np.sqrt(np.maximum(squares / count - means**2, 0) / (count - 1)))


def _slack(scores: Array) -> Array:
    """Return a margin for each score. Their weighted sum bounds the total's rounding error."""
    return (2 * len(scores) + 8) * ROUNDOFF * np.abs(scores)


def _widest_tie(scores: Array) -> float:
    """Return a gap past which two weighted sums of these scores are surely not tied."""
    return 4 * _slack(np.full(len(scores), max(scores.max(), -scores.min())))[0]


def _positions_of(scores: Array, weights: Array) -> Array:
    """Rank the items in each draw, in shape (draws, items). Tied items share a position.

    `scores` is criteria by items by draws, and `weights` is draws by criteria.
    """
    by_criterion = weights.T.copy()
    totals = np.einsum("jid,jd->id", scores, by_criterion).T.copy()
    order = np.argsort(totals, axis=1)
    gaps = np.diff(np.take_along_axis(totals, order, axis=1), axis=1)
    firsts = np.tile(np.arange(1, totals.shape[1] + 1, dtype=np.int16), (len(totals), 1))
    if (gaps <= _widest_tie(scores)).any():
        slack = np.einsum("jid,jd->di", _slack(scores), by_criterion)
        slack = np.take_along_axis(slack, order, axis=1)
        firsts[:, 1:][gaps <= slack[:, 1:] + slack[:, :-1]] = 0
        firsts = np.maximum.accumulate(firsts, axis=1)
    positions = np.empty_like(firsts)
    np.put_along_axis(positions, order, firsts, axis=1)
    # Items that tie on the large weights are told apart by the faint ones alone.
    if weights.min() < _FAINT:
        faint = np.where(weights < _FAINT * weights.max(axis=1, keepdims=True), weights, 0)
        draws = np.flatnonzero(faint.any(axis=1) & (np.diff(firsts, axis=1) == 0).any(axis=1))
        if len(draws):
            by_faint = _positions_of(scores[:, :, draws], faint[draws] / _FAINT)
            positions[draws] = break_ties(positions[draws], by_faint)
    return positions


def _first_place_sums(scores: Array, weights: Array) -> Array:
    """Sum each item's wins, and their squares, over the draws. A tie of k counts 1/k for each.

    `scores` is criteria by items by draws, and every weight vector is tried on every draw. The
    result has shape (2, weight vectors, items).
    """
    _, items, draws = scores.shape

    def totals(vectors: Array, terms: Array) -> Array:
        return np.einsum("wj,jid->wid", vectors, terms)  # the threads of @ cost more than they save

    sums = np.zeros((2, len(weights), items))
    margin = _widest_tie(scores)
    for span in spans(len(weights), max(_BLOCK_SCORES // (items * draws), 1)):
        own = totals(weights[span], scores)
        sums[:, span] = wins = _count_true(own <= own.min(axis=1, keepdims=True) + margin)
        if wins.sum() > len(wins) * draws:
            slack = totals(weights[span], _slack(scores))
            is_first = own - slack <= (own + slack).min(axis=1, keepdims=True)
            parts = is_first / is_first.sum(axis=1, keepdims=True)
            sums[:, span] = parts.sum(axis=2), np.square(parts).sum(axis=2)
    return sums


def _count_true(flags: Array) -> Array:
    """Count along the last axis. Counting bits is several times as fast as `sum`."""
    return np.bitwise_count(np.packbits(flags, axis=-1)).sum(axis=-1, dtype=np.int64)


class PositionCounts:
    """Running sums of the positions that the items took, and the weights that put each first.

    Attributes:
        shared_first: Whether the column's item was first whenever the row's was.
    """

    def __init__(self, items: int, middle: Array):
        self._count = 0
        self._middle = middle
        # By item and position: the draws in which it held that position alone.
        self._alone = np.zeros(items * items, np.int64)
        # For ties, the change from one position to the next in the sums of 1, 1/k and 1/k².
        self._tie_steps: Array = np.zeros((3, items * items + 1))
        self._above = np.zeros((items, items), np.int64)
        # The sums of each item's position and of its square. A tie counts as its middle position.
        self._position_sums = np.zeros((2, items))
        # With x an item's part of first place, and v the weights' offset from the middle with a 1
        # before it, these are the sums of x v and of x² v v'.
        self._moments = np.zeros((items, len(middle) + 1))
        self._products = np.zeros((items, len(middle) + 1, len(middle) + 1))
        self.shared_first = np.ones((items, items), bool)

    def add(self, positions: Array, weights: Array) -> None:
        """Count a batch of draws. Both arrays have a row for each draw."""
        count, items = positions.shape
        self._count += count
        slots = np.arange(count)[:, None] * items + positions - 1
        sizes = np.bincount(slots.ravel(), minlength=slots.size)[slots]  # of each item's tie
        self._add_positions(np.arange(items) * items + positions - 1, sizes)
        middles = positions + (sizes - 1) / 2
        self._position_sums += [middles.sum(axis=0), np.square(middles).sum(axis=0)]
        by_item = positions.T.copy()
        is_first = by_item == 1
        offsets = np.column_stack([np.ones(count), weights - self._middle])
        for item, own in enumerate(by_item):
            self._above[item] += _count_true(own < by_item)
            if len(won := np.flatnonzero(is_first[item])):
                parts = offsets[won] / sizes[won, item, None]
                self._moments[item] += parts.sum(axis=0)
                self._products[item] += parts.T @ parts
                self.shared_first[item] &= is_first[:, won].all(axis=1)

    def _add_positions(self, cells: Array, sizes: Array) -> None:
        is_tied = sizes > 1
        np.add.at(self._alone, cells[~is_tied], 1)
        cells, sizes = cells[is_tied], sizes[is_tied]
        for power, steps in enumerate(self._tie_steps):
            parts = 1.0 / sizes**power
            np.add.at(steps, cells, parts)
            np.subtract.at(steps, cells + sizes, parts)

    def positions(self) -> Estimates:
        ties, parts, squares = self._tie_steps[:, :-1].cumsum(axis=1)
        is_tied = ties > 0  # elsewhere the running sums hold only rounding errors
        shape = self._above.shape
        sums, squares = ((self._alone + is_tied * x).reshape(shape) for x in (parts, squares))
        return _estimates(sums, squares, self._count)

    def mean_positions(self) -> Estimates:
        sums, squares = self._position_sums
        return _estimates(sums, squares, self._count)

    def pairs(self) -> Estimates:
        ties = self._count - self._above - self._above.T
        np.fill_diagonal(ties, 0)
        return _estimates(self._above + ties / 2, self._above + ties / 4, self._count)

    def winners(self) -> list[int]:
        return np.flatnonzero(self._moments[:, 0]).tolist()

    def center(self, item: int) -> tuple[Array, Array]:
        """Return the mean of the weights that put the item first, and the covariance of that mean.

        The mean is a ratio of two sums, so its covariance comes by the delta method. It is NaN
        after a single win.
        """
        total, products = self._moments[item, 0], self._products[item]
        offset = self._moments[item, 1:] / total
        centering = np.column_stack([-offset, np.eye(len(offset))])
        freedom = total**2 - products[0, 0]
        scatter = centering @ products @ centering.T
        return self._middle + offset, scatter / (freedom if freedom > 0 else np.nan)


class LeaderChance(NamedTuple):
    """The item that is first on the estimated values, and the chance that it really is best.

    Attributes:
        leader: The item.
        chance, error: The estimated chance, and its standard error.
    """

    leader: Name
    chance: float
    error: float


def ranking_job(source: WeightSource, samples: int) -> tuple[str, float]:
    """Return a description of the job and its estimated seconds, or raise `TooLargeError`."""
    items = len(source.domain.items)
    samples = exact.whole_number(samples, "samples", 2)
    if items > MAX_ITEMS:
        cause = f"There are {items:,} items, and the limit is {MAX_ITEMS:,}. "
        raise TooLargeError(cause + "Leave out those that are of no interest.", items, MAX_ITEMS)
    a_draw = source.seconds + 1.5 * ranking_seconds(source.domain) + items**2 * PAIR_SECONDS
    job, seconds = f"Ranking {items:,} items in {samples:,} draws", samples * a_draw
    if seconds > MAX_SECONDS:
        expect(job, seconds, TAKE_FEWER)
    return job, seconds


class Simulation:
    """Monte Carlo estimates from uncertain values. Each method draws anew, so no draws are kept."""

    def __init__(self, values: UncertainValues, samples: int, seed: int):
        self.values = values
        self.samples = exact.whole_number(samples, "samples", 2)
        self.seed = exact.whole_number(seed, "seed", 0)

    def _expect_smaa(self, source: WeightSource) -> None:
        """Announce or refuse the work of `count_positions` and `confidence` together."""
        job, seconds = ranking_job(source, self.samples)
        seconds += self._seconds_at(0, self.samples)
        if self.values.is_uncertain.any():
            leaders = len(source.domain.items) if seconds < 1 else self._likely_leaders(source)
            seconds += self._seconds_at(leaders, self.confidence_draws(leaders))
            moved_centers = 2 * len(source.domain.axes) * leaders
            seconds += self._seconds_at(moved_centers, min(self.samples, self.values.most_at_once))
        expect(job, seconds, TAKE_FEWER)

    def _blocks(self, stream: int, samples: int, description: str) -> Iterator[Array]:
        """Yield blocks of drawn scores, with a progress bar. Each `stream` has its own draws."""
        with progress(description, samples) as advance:
            for scores in self.values.blocks(samples, [self.seed, stream]):
                yield scores
                advance(scores.shape[2])

    def _seconds_at(self, vectors: int, samples: int) -> float:
        """Estimate the time of `first_chances` at this many weight vectors."""
        is_uncertain = self.values.is_uncertain
        drawing = is_uncertain.sum() * (VALUE_SECONDS + CALL_SECONDS / self.values.block_length)
        scoring = vectors * (is_uncertain.size + len(is_uncertain)) * TERM_SECONDS
        return float(samples * (drawing + scoring))

    def confidence_draws(self, leaders: int) -> int:
        """Return the number of draws behind the confidence factors of this many leaders."""
        items = len(self.values.profile.items)
        return min(self.samples, MOST_CONFIDENCE_SCORES // (items * leaders))

    def _likely_leaders(self, source: WeightSource) -> int:
        """Guess how many items will ever be first: five times as many as in a trial block."""
        scores = next(self.values.blocks(self.samples, 0))
        vectors = source.stream(np.random.default_rng(0))(scores.shape[2])
        weights = source.local(vectors) @ np.array(source.domain.corners, float)
        leaders = np.einsum("jid,dj->di", scores, weights).argmin(axis=1)
        return min(5 * len(np.unique(leaders)), scores.shape[1])

    def count_positions(self, source: WeightSource) -> PositionCounts:
        """Rank the items in `samples` draws of both the values and the weights."""
        self._expect_smaa(source)
        domain = source.domain
        draw = source.stream(np.random.default_rng(self.seed))
        corners = np.array(domain.corners, float)
        counts = PositionCounts(len(domain.items), np.array(domain.lift(domain.interior), float))
        batch: list[tuple[Array, Array]] = []  # with many items, one block is too short to count
        done = 0
        for scores in self._blocks(1, self.samples, "Ranking the draws"):
            vectors = draw(scores.shape[2])
            weights = source.local(vectors) @ corners
            if self.values.is_uncertain.any():
                batch.append((_positions_of(scores, weights), weights))
            else:
                batch.append((source.positions(vectors), weights))
            done += len(weights)
            if len(batch) * len(weights) >= _LEAST_BATCH or done == self.samples:
                counts.add(*map(np.concatenate, zip(*batch)))
                batch.clear()
        return counts

    def first_chances(self, weights: Array, samples: int | None = None) -> Estimates:
        """Estimate each item's chance of being first at each weight vector, unless too slow."""
        samples = samples or self.samples
        job = f"Trying {samples:,} draws at {counted(len(weights), 'weight vector')}"
        expect(job, self._seconds_at(len(weights), samples), TAKE_FEWER)
        return self._first_chances(weights, samples)

    def _first_chances(self, weights: Array, samples: int) -> Estimates:
        sums = np.zeros((2, len(weights), len(self.values.profile.items)))
        for scores in self._blocks(2, samples, "Finding who is first"):
            sums += _first_place_sums(scores, weights)
        return _estimates(sums[0], sums[1], samples)

    def confidence(self, counts: PositionCounts) -> Estimates:
        """Estimate each winner's chance of being first at its own central weights."""
        winners = counts.winners()
        if not self.values.is_uncertain.any():  # the weights that put an item first are convex
            return Estimates(1 / counts.shared_first[winners].sum(axis=1), np.zeros(len(winners)))
        centers = [counts.center(item) for item in winners]
        draws = self.confidence_draws(len(winners))
        found = self._first_chances(np.array([center for center, _ in centers]), draws)
        chances, errors = (part[np.arange(len(winners)), winners] for part in found)
        few = min(draws, self.values.most_at_once)
        scores = np.concatenate(list(self.values.blocks(few, [self.seed, 2])), axis=2)
        each = tracked(zip(winners, centers), "Finding the errors", len(winners))
        center_errors = [_center_error(scores, item, *center) for item, center in each]
        return Estimates(chances, np.hypot(errors, center_errors))

    def along(self, path: Path, steps: Iterable[int] | None = None) -> list[LeaderChance]:
        """Estimate the leader's chance at these steps of a path, or at all. Step 0 is the start."""
        profile = self.values.profile
        if not isinstance(path, Path) or path.profile != profile:
            raise InputError("Give a path of the same profile, as from shortest_path() or walk().")
        linear_domain_of(path.start.region.decomposition, "chance along a path", None, None)
        numbers = list(range(len(path.steps) + 1) if steps is None else steps)
        weights = stop_weights(path, numbers)
        # An end may lie on a border, so each leader is that of the step's region, if it has one.
        inside = [stop_at(path, k).weights for k in numbers] if has_leaders(path) else weights
        leaders = [profile.order(point)[0] for point in inside]
        found = self.first_chances(np.array(weights, float))
        cells = np.arange(len(leaders)), [profile.index(leader) for leader in leaders]
        chances, errors = (part[cells].tolist() for part in found)
        return list(map(LeaderChance, leaders, chances, errors))


def _center_error(scores: Array, item: int, center: Array, covariance: Array) -> float:
    """Estimate the error that the central weights' own error adds to a confidence factor.

    It is the change over one standard error along each principal axis, on the same draws.
    """
    if np.isnan(covariance).any():
        return np.nan
    variances, axes = np.linalg.eigh(covariance)
    moves = (axes * np.sqrt(variances.clip(0))).T
    wins = _first_place_sums(scores, np.vstack([center + moves, center - moves]))[0, :, item]
    forward, back = wins.reshape(2, -1) / scores.shape[2]
    return float(np.linalg.norm(forward - back) / 2)
