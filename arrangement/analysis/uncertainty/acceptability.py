"""Stochastic multicriteria acceptability analysis: `smaa` and its result."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from arrangement.analysis.measures.hierarchy import poth_error, poth_of, quantiles, sucra_of
from arrangement.analysis.paths.path import Path
from arrangement.analysis.uncertainty.simulation import LeaderChance, Simulation, ranking_job
from arrangement.analysis.uncertainty.values import UncertaintyLike, UncertainValues
from arrangement.profile import Name, ProfileLike, Weights, describe_criteria
from arrangement.remedies import Call, Message
from arrangement.support.exact import Array
from arrangement.support.facade import Facade, internal_of
from arrangement.support.records import Displayed, frozen
from arrangement.weights import Domain, Prior, Slice, WeightSet, WeightSource, Within, weight_source

DEFAULT_SAMPLES = 100_000


class Smaa(Displayed, Facade[Simulation]):
    """Each item's chances, over draws of the values and of the weights. All are estimates.

    Each error is the standard error that is due to the limited number of draws. A share that
    was never seen has the error 0, and is below 3 / `samples` with 95% confidence.

    Attributes:
        position_shares, position_errors: Items by positions. Tied items divide theirs evenly.
        pairwise_shares, pairwise_errors: The chance that the row's item is above the column's.
        sucra, sucra_errors: For each of n items, (n - its mean position) / (n - 1).
        poth, poth_error: The precision of the hierarchy: 1 if the order is certain, and 0 if all
            the items have the same mean position. Its error is an upper bound.
        position_intervals: Shape (items, 3): the best position that each item reaches or betters
            in at least 5%, 50% and 95% of the draws.
        central_weights, central_weight_errors: For each item that was ever first, the mean of the
            weights at which it was. The errors are NaN if that was only once.
        confidence_factors, confidence_errors: For the same items, the chance of being first at
            their own central weights.
        assumptions: For each criterion, the distribution of its values in words.
        scales: For each criterion, its direction and scale in words.
        prior: The distribution of the weights in words.
        items, weight_set, samples, seed: What was studied, and with which draws.
        notes: What a reader of the result should know, one sentence each.
    """

    is_estimate = True

    def __init__(self, simulation: Simulation, source: WeightSource):
        super().__init__(simulation)
        domain, values = source.domain, simulation.values
        self.items, self.weight_set = domain.items, WeightSet(domain)
        self.samples, self.seed = simulation.samples, simulation.seed
        self.prior = source.description
        self.assumptions = dict(values.assumptions)
        self.scales = {c.name: str(c) for c in describe_criteria(domain.profile)}

        counts = simulation.count_positions(source)
        self.position_shares, self.position_errors = map(frozen, counts.positions())
        self.pairwise_shares, self.pairwise_errors = map(frozen, counts.pairs())
        means, mean_errors = counts.mean_positions()
        self.sucra, self.poth = sucra_of(means, len(means)), float(poth_of(means))
        self.sucra_errors = frozen(mean_errors / max(len(means) - 1, 1))
        self.poth_error = poth_error(means, mean_errors)
        self.position_intervals = quantiles(self.position_shares)
        self.central_weights: dict[Name, tuple[float, ...]] = {}
        self.central_weight_errors: dict[Name, tuple[float, ...]] = {}
        for row in counts.winners():
            center, covariance = counts.center(row)
            errors = np.sqrt(covariance.diagonal().clip(0))
            self.central_weights[self.items[row]] = tuple(center.clip(0).tolist())
            self.central_weight_errors[self.items[row]] = tuple(errors.tolist())
        self.confidence_factors, self.confidence_errors = (
            dict(zip(self.central_weights, part.tolist())) for part in simulation.confidence(counts)
        )
        drawn = "the values and of " if values.is_uncertain.any() else ""
        self.notes = (
            f"These are estimates from {self.samples:,} draws (seed {self.seed}) of {drawn}"
            f"{self.prior}.",
            *values.notes,
            *source.notes,
            *domain.notes,
        )
        if not drawn and type(source) is WeightSource:
            exactly = "No value is uncertain, so ", Call("measures"), " can give exact shares."
            self.notes += (Message(*exactly),)
        draws = simulation.confidence_draws(len(self.central_weights))
        if drawn and draws < self.samples:
            self.notes += (
                f"So many items can be first that the confidence factors use only {draws:,} draws.",
            )

    def chances_at(self, weights: Weights) -> dict[Name, tuple[float, float]]:
        """Estimate each item's chance of being best at given weights.

        Args:
            weights: A number for each criterion, as a list or a dict. They need not sum to 1.

        Returns:
            By item, the chance and its standard error.

        Raises:
            InputError: If the weights cannot be used, or are not among those allowed.

        Examples:
            >>> import arrangement as ar
            >>> result = ar.smaa([[0, 2], [1, 0]], uncertainty=[[1, 0], [0, 0]])
            >>> round(result.chances_at((1, 0))[0][0], 2)
            0.84
        """
        domain = internal_of(self.weight_set)
        point = np.array([domain.lift(domain.local(weights))], float)
        chances, errors = (part[0].tolist() for part in self._internal.first_chances(point))
        return dict(zip(self.items, zip(chances, errors)))

    def chances_along(self, path: Path) -> list[LeaderChance]:
        """Estimate, at each step of a path, the chance that its leader really is best.

        Args:
            path: From `shortest_path`, `safest_path` or `walk`, on the same profile.

        Returns:
            A named tuple (leader, chance, error) for the start and for each step. The first is at
            the path's `source`, and the last at its `target`. The others are at the stops that
            `viz.path_map` draws, or where there is no map at their step's `weights`.

        Raises:
            InputError: If the path is of another profile.
            UnsupportedError: If it goes through a nonlinear result.
            TooLargeError: If the steps and the draws are too many.

        Examples:
            >>> import arrangement as ar
            >>> table = [[0, 2], [1, 0]]
            >>> result = ar.smaa(table, uncertainty=[[1, 0], [0, 0]])
            >>> stops = result.chances_along(ar.walk(table, (1, 0), (0, 1)))
            >>> [stop.leader for stop in stops]
            [0, 1]
        """
        return self._internal.along(path)


def smaa(
    profile: ProfileLike,
    *,
    uncertainty: UncertaintyLike = None,
    prior: Prior = None,
    within: Within = None,
    slice: Slice | None = None,
    samples: int = DEFAULT_SAMPLES,
    seed: int = 0,
) -> Smaa:
    """Estimate each item's chances when its values, and the weights, are uncertain.

    Every draw is scored on the profile's own scales, which never change between draws.

    Args:
        profile: A `Profile`, or an items-by-criteria table in which smaller is better.
        uncertainty: In raw units. Either a table of items by criteria, each cell the standard error
            of a normal distribution, a frozen SciPy distribution, or None; or an array of joint
            draws, by items, by criteria. By default, what the profile's file gave; 0 ignores that.
        prior: How likely each weight vector is; by default all are alike. A frozen SciPy
            distribution such as `dirichlet([6, 4, 2])`, or a table with one vector a row, such as
            a survey. What falls outside `within` is left out.
        within: Constraints on the weights, as for `decompose`.
        slice: Let only some criteria vary.
        samples: The number of draws. The memory needed does not grow with it.
        seed: The same seed gives the same draws.

    Returns:
        Position and pairwise shares, SUCRA, central weights and confidence factors, with errors.

    Raises:
        InputError: If the table or an option cannot be used.
        UnsupportedError: If an uncertain criterion is turned into ranks, or has no scale.
        TooLargeError: Past 2,000 items or an hour of work, or if almost none of the prior is
            among the allowed weights.

    References:
        Lahdelma and Salminen, SMAA-2, Operations Research 49 (2001).

    Examples:
        >>> import arrangement as ar
        >>> table = {"relief": [0.62, 0.55], "nausea": [0.12, 0.08]}
        >>> profile = ar.Profile.from_ratings(table, ["max", "min"], normalize="none", items="AB")
        >>> result = ar.smaa(profile, uncertainty={"relief": [0.03, 0.03], "nausea": [0.02, 0.02]})
        >>> result.position_shares.round(1).tolist()
        [[0.6, 0.4], [0.4, 0.6]]
    """
    source = weight_source(Domain(profile, within, slice), prior)
    ranking_job(source, samples)  # refuse before the distributions are set up, which takes time
    values = UncertainValues(source.domain.profile, uncertainty)
    return Smaa(Simulation(values, samples, seed), source)


def uncertain_values_of(result: Smaa) -> UncertainValues:
    """Return the distributions from which the result drew its values."""
    return internal_of(result).values


def first_chances(result: Smaa, local: Array, draws: int) -> Array:
    """Estimate each item's chance of being first at local weights, in shape (points, items)."""
    weights = local @ np.array(internal_of(result.weight_set).corners, float)
    return internal_of(result).first_chances(weights, draws).values


def chances_at_steps(result: Smaa, path: Path, steps: Iterable[int]) -> list[LeaderChance]:
    """Return `result.chances_along(path)` for some steps only. Step 0 is the start."""
    return internal_of(result).along(path, steps)
