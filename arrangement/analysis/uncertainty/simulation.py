"""Seeded draws of values and weights, and the chances that follow from them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from arrangement.analysis.paths.steps import Path
from arrangement.analysis.sources import linear_domain_of
from arrangement.analysis.uncertainty.tallies import (
    Shares,
    Tally,
    first_place_sums,
    places_of,
    shares_of,
)
from arrangement.analysis.uncertainty.values import UncertainValues
from arrangement.errors import InputError, TooLargeError
from arrangement.profile import Name
from arrangement.remedies import Message, Option
from arrangement.support import exact
from arrangement.support.exact import Array
from arrangement.support.progress import progress
from arrangement.weights import WeightSource

MAX_ITEMS = 2_000
MAX_STEPS = 5 * 10**10
"""Draws, times items, times what each item meets in a draw: a few minutes' work."""

_STEPS_A_VALUE = 25


class LeaderChance(NamedTuple):
    """The item that leads on the estimates, and the chance that it really is best."""

    leader: Name
    chance: float
    error: float


class Simulation:
    """Behind a `Smaa`. Each question draws the values afresh, so that none need be kept."""

    def __init__(self, values: UncertainValues, samples: int, seed: int):
        self.values = values
        self.samples = exact.whole_number(samples, "samples", 2)
        self.seed = exact.whole_number(seed, "seed", 0)

    def _blocks(self, stream: int, samples: int, meetings: int) -> Iterator[Array]:
        profile = self.values.profile
        most = MAX_STEPS // (
            len(profile.items) * (meetings + _STEPS_A_VALUE * len(profile.criteria))
        )
        if samples > most:
            cause = f"That is {samples:,} draws, and the limit at this size is {most:,}. "
            raise TooLargeError(
                Message(cause, "Take fewer with ", Option("samples"), "."), samples, most
            )
        with progress("Drawing values", samples) as advance:
            for scores in self.values.blocks(samples, [self.seed, stream]):
                yield scores
                advance(scores.shape[2])

    def tally(self, source: WeightSource) -> Tally:
        """Of `samples` draws of both the values and the weights."""
        domain = source.domain
        if (items := len(domain.items)) > MAX_ITEMS:
            cause = f"There are {items:,} items, and the limit is {MAX_ITEMS:,}. "
            raise TooLargeError(
                cause + "Leave out those that are of no interest.", items, MAX_ITEMS
            )
        draw = source.stream(np.random.default_rng(self.seed))
        corners = np.array(domain.corners, float)
        tally = Tally(items, np.array(domain.lift(domain.interior), float))
        for scores in self._blocks(1, self.samples, items):
            local = draw(scores.shape[2])
            weights = local @ corners
            if self.values.is_uncertain.any():
                tally.add(places_of(scores, weights), weights)
            else:
                tally.add(_exact_places(source, local), weights)
        return tally

    def first_chances(self, weights: Array, samples: int | None = None) -> Shares:
        """Shape (weight vectors, items): the chance of being first, from draws of the values."""
        samples = samples or self.samples
        sums = np.zeros((2, len(weights), len(self.values.profile.items)))
        for scores in self._blocks(2, samples, len(weights)):
            sums += first_place_sums(scores, weights)
        return shares_of(sums[0], sums[1], samples)

    def confidence(self, tally: Tally) -> Shares:
        """For each of the tally's winners, its chance of being first at its central weights."""
        winners = tally.winners()
        if not self.values.is_uncertain.any():  # the weights that put an item first are convex
            return Shares(1 / tally.shared_first[winners].sum(axis=1), np.zeros(len(winners)))
        centers = [tally.center(item) for item in winners]
        found = self.first_chances(np.array([center for center, _ in centers]))
        chances, errors = (part[np.arange(len(winners)), winners] for part in found)
        few = min(self.samples, self.values.most_at_once)
        scores = np.concatenate(list(self.values.blocks(few, [self.seed, 2])), axis=2)
        shifts = [_shift(scores, item, *center) for item, center in zip(winners, centers)]
        return Shares(chances, np.hypot(errors, shifts))

    def along(self, path: Path, steps: Iterable[int] | None = None) -> list[LeaderChance]:
        """For the steps with these numbers, where 0 is the start. By default, for all."""
        profile = self.values.profile
        if not isinstance(path, Path) or path.profile != profile:
            raise InputError("Give a path of the same profile, as from shortest_path() or walk().")
        linear_domain_of(path.start.region.decomposition, "chance along a path", None, None)
        numbers = range(len(path.steps) + 1) if steps is None else steps
        weights = [(path.steps[k - 1] if k else path.start).weights for k in numbers]
        leaders = [profile.order(at)[0] for at in weights]
        found = self.first_chances(np.array(weights, float))
        cells = np.arange(len(leaders)), [profile.index(leader) for leader in leaders]
        chances, errors = (part[cells].tolist() for part in found)
        return list(map(LeaderChance, leaders, chances, errors))


def _exact_places(source: WeightSource, local: Array) -> Array:
    return source.positions(local, lambda row: source.exact_point(local[row]), strict=False)


def _shift(scores: Array, item: int, center: Array, covariance: Array) -> float:
    """The error that the central weights' own error adds to a confidence factor.

    It is the change over one standard error along each principal axis, on the same draws.
    """
    if np.isnan(covariance).any():
        return np.nan
    variances, axes = np.linalg.eigh(covariance)
    moves = (axes * np.sqrt(variances.clip(0))).T
    wins = first_place_sums(scores, np.vstack([center + moves, center - moves]))[0, :, item]
    forward, back = wins.reshape(2, -1) / scores.shape[2]
    return float(np.linalg.norm(forward - back) / 2)
