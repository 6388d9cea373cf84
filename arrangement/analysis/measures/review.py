"""The findings of a report: who can win, how firm the ranking is, and what each criterion adds.

Each is exact if that takes seconds, and otherwise sampled.
"""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from arrangement.analysis.measures import all_measures
from arrangement.analysis.measures.hierarchy import quantiles
from arrangement.analysis.measures.positions import SeenPositions
from arrangement.analysis.measures.robustness import robustness
from arrangement.analysis.measures.sampling_errors import interval_errors, share_errors
from arrangement.analysis.uncertainty.acceptability import Smaa, smaa
from arrangement.analysis.uncertainty.values import UncertaintyLike
from arrangement.errors import InputError, TooLargeError
from arrangement.profile import Name, ProfileLike, Weights, describe_criteria
from arrangement.regions import (
    Decomposition,
    SampledPartition,
    TopPartition,
    chamber_limit,
    decompose,
    quick_winners,
)
from arrangement.support import exact
from arrangement.support.exact import Array, Point, whole_number
from arrangement.weights import Domain, Prior, Slice, Within

MOST_LISTED = 200
MOST_CHAMBERS = 50_000
"""Past so many regions of four or more criteria, the measures come more quickly with no map."""

PLANAR_TOP_SECONDS = 5
"""With up to three axes, the shares of a top place are exact for any table if they take no more."""

MOST_LEFT_OUT = 40
"""Of more criteria than this, only the heaviest are left out in turn."""


class Shares(NamedTuple):
    """A share of the weights for each of some items. Exact ones have no `errors`."""

    values: Array
    errors: Array | None


class LeftOut(NamedTuple):
    """The ranking when one axis has no weight.

    Attributes:
        positions: At the current weights of the others, or None if they have none.
        is_allowed: Whether those weights meet the constraints.
        first_shares: Over all the allowed weights of the others. It is None if only one other axis
            is left, if the axes are too many, or if the constraints need this one.
    """

    axis: Name
    positions: tuple[int, ...] | None
    is_allowed: bool
    first_shares: Shares | None


class Review:
    """Everything that a report states. The arguments are those of `viz.report`.

    Attributes:
        current, weights_name: The `Robustness` of the current weights, and what the report calls
            them, such as "equal weights".
        positions: Each item's position at the current weights.
        regions: The whole map if it is small, or else the winners', or None if that is slow too.
        rows: The items to list, in their current order: the best, and any others that can win.
        top_shares, intervals: For those, the share of a place in the best `top`, and the 5%, 50%
            and 95% positions, with `interval_error` as their greatest standard error if sampled.
        chances: The result of `smaa`, if the values are uncertain or there is a prior.
    """

    def __init__(
        self,
        profile: ProfileLike,
        weights: Weights | None,
        within: Within,
        slice: Slice | None,
        top: int | None,
        uncertainty: UncertaintyLike,
        prior: Prior,
        samples: int,
        seed: int,
    ):
        self._domain = domain = Domain(profile, within, slice).varying()
        self.profile, items, options = domain.profile, len(domain.items), domain.arguments()
        self.samples, self.seed = whole_number(samples, "samples", least=2), seed
        self.notes: list[str] = []
        wanted = (3 if items <= 30 else 10) if top is None else whole_number(top, "top")
        self.top = max(min(wanted, items - 1), 1)
        if top is not None and self.top < wanted:
            self.notes.append(
                f"Every item is in the top {wanted:,}, so the top {self.top:,} is shown."
            )
        point, self.weights_name = _current_weights(domain, weights, slice)
        self.current = robustness(self.profile, domain.lift(point), **options)
        self.positions = self.profile.positions(self.current.weights)
        self.chances = self._chances(uncertainty, prior)

        self.regions = _small_map(domain)
        if self.regions:
            found = all_measures.measures(self.regions)
        else:
            self.regions = winners = quick_winners(domain, all_measures.AFFORDABLE_SECONDS)
            found = all_measures.measures_without_map(domain, winners, samples, seed, False)
        assert found.first_shares is not None, "both kinds of measures have the winners"
        self.measures = found
        self.first_shares = Shares(found.first_shares, found.errors.get("first_shares"))

        order = np.argsort(self.positions, kind="stable")
        best = MOST_LISTED if items <= MOST_LISTED else MOST_LISTED // 4
        is_listed = (np.arange(items) < best) | (found.first_shares[order] > 0)
        self.rows = order[is_listed][:MOST_LISTED]
        self._find_positions()
        heaviest = sorted(range(len(point)), key=lambda axis: -point[axis])[:MOST_LEFT_OUT]
        self.left_out = [self._without(axis, point) for axis in sorted(heaviest)]

    def _chances(self, uncertainty: UncertaintyLike, prior: Prior) -> Smaa | None:
        is_stated = any(c.stated.uncertainty for c in describe_criteria(self.profile))
        if prior is None and uncertainty is None and not is_stated:
            return None
        sampling = {"samples": self.samples, "seed": self.seed, **self._domain.arguments()}
        try:
            return smaa(self.profile, uncertainty=uncertainty, prior=prior, **sampling)
        except TooLargeError as refusal:
            self.notes.append(f"The chances under uncertainty are left out. {refusal}")
            return None

    def _find_positions(self) -> None:
        found = self.measures
        if found.position_shares is not None and found.position_intervals is not None:
            shares = found.position_shares[self.rows]
            self.intervals = found.position_intervals[self.rows]
            samples = found.samples if "position_shares" in found.estimated else None
        else:  # with so many items, the measures keep only first place
            samples = all_measures.affordable_samples(self._domain, self.samples)
            seen = SampledPartition(self._domain, samples, seed=self.seed)
            shares = SeenPositions(seen, len(self.positions), self.rows).shares
            self.intervals = quantiles(shares)
        self.interval_error = int(interval_errors(shares, samples).max()) if samples else None
        # The share of first place may be exact, and no sampled share of a top place is less.
        in_top = shares[:, : self.top].sum(axis=1).clip(self.first_shares.values[self.rows], 1)
        self.top_shares = Shares(in_top, share_errors(in_top, samples) if samples else None)
        if samples and len(self._domain.axes) <= 3:
            with suppress(TooLargeError):
                top = TopPartition(self._domain, self.top, seconds=PLANAR_TOP_SECONDS)
                self.top_shares = Shares(top.top_shares(False)[self.rows], None)

    def _without(self, axis: int, point: Point) -> LeftOut:
        domain, name = self._domain, self._domain.axes[axis]
        rest = [Fraction(0) if j == axis else weight for j, weight in enumerate(point)]
        positions = self.profile.positions(domain.lift(rest)) if any(rest) else None
        is_allowed = all(exact.dot(form, rest) >= 0 for form in domain.forms)
        first_shares = None
        if 2 < len(point) <= MOST_LEFT_OUT:
            others = [other for other in domain.axes if other != name]
            anywhere = domain.lift([int(j != axis) for j in range(len(point))])
            try:
                narrower = Domain(self.profile, domain.statements, Slice(others, anywhere))
            except InputError:
                pass  # the constraints need this criterion
            else:
                first_shares = self._first_shares(narrower)
        return LeftOut(name, positions, is_allowed, first_shares)

    def _first_shares(self, domain: Domain) -> Shares:
        """Find the shares of first place. Each axis gets an equal part of the time for this."""
        parts = len(self._domain.axes)
        if winners := quick_winners(domain, all_measures.AFFORDABLE_SECONDS / parts):
            return Shares(winners.top_shares(), None)
        samples = all_measures.affordable_samples(domain, self.samples, parts)
        shares = SeenPositions(SampledPartition(domain, samples, seed=self.seed), 1).shares[:, 0]
        return Shares(shares, share_errors(shares, samples))

    def share_of_pairs_kept(self) -> float | None:
        """Return the mean part of the pairs that keep their current order, over all the weights."""
        if (above := self.measures.pairwise_shares) is None:
            return None
        is_above = np.less.outer(self.positions, self.positions)
        return float(above[is_above].mean()) if is_above.any() else None


def _small_map(domain: Domain) -> Decomposition | None:
    """Return the regions of all the rankings, or None if they are too many to be quick."""
    most = chamber_limit(None, domain) // 10
    if len(domain.axes) > 3:
        most = min(most, MOST_CHAMBERS)
    if most:
        with suppress(TooLargeError):
            return decompose(domain.profile, max_regions=most, **domain.arguments())
    return None


def _current_weights(
    domain: Domain, weights: Weights | None, slice: Slice | None
) -> tuple[Point, str]:
    """Return the local weights to report on, and what to call them."""
    if weights is not None:
        return domain.local(weights), "the current weights"
    profile = domain.profile
    stated = profile.current_weights if slice is None or slice.weights is None else slice.weights
    with suppress(InputError):  # they may break a constraint
        usual = profile.weights([1] * len(profile.criteria) if stated is None else stated)
        if any(totals := domain.totals(usual)):
            point = domain.local(domain.lift(totals))
            if domain.lift(point) == usual:
                return point, "equal weights" if stated is None else "the current weights"
            return point, "the reference weights"
    return exact.normalized(domain.interior), "the reference weights"
