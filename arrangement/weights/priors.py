"""Priors on the weights: a SciPy distribution, or a table of weight vectors such as a survey."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from itertools import combinations
from typing import Any

import numpy as np

from arrangement.errors import InputError, TooLargeError
from arrangement.geometry import form_error, strictly_inside
from arrangement.profile import as_given, per_criterion
from arrangement.remedies import Message, Option
from arrangement.support import exact
from arrangement.support.exact import Array
from arrangement.support.words import counted, listed, percent, point
from arrangement.weights.domain import Domain
from arrangement.weights.sampling import BATCH, Sampler, WeightSource, until_enough

Prior = Any
"""None for uniform weights, anything with SciPy's `rvs`, or a table of weight vectors."""

LEAST_MASS = 0.002
"""The least part of a distribution that must be allowed. The work grows as its inverse."""

SMALL_ALPHA = 0.1
"""With a Dirichlet parameter below this, SciPy rounds the smallest weights of a draw to zero."""

TINY = 1e-280
MOST_REMEMBERED = 1 << 16


def weight_source(domain: Domain, prior: Prior) -> WeightSource:
    """Return the source of weights for the argument `prior=`."""
    if prior is None:
        return WeightSource(domain)
    return _Distribution(domain, prior) if is_distribution(prior) else _Survey(domain, prior)


def is_distribution(given: object) -> bool:
    # SciPy's newer classes have `sample` in place of `rvs`, but so has a DataFrame.
    return hasattr(given, "rvs") or hasattr(given, "icdf")


def variates(distribution: Any, count: int, random: np.random.Generator) -> Array:
    """Draw from a distribution of SciPy's older or newer kind."""
    if isinstance(distribution, type):
        raise TypeError(f"{distribution.__name__} is a class, which has no parameters yet")
    if hasattr(distribution, "rvs"):
        return np.asarray(distribution.rvs(size=count, random_state=random), float)
    return np.asarray(distribution.sample(count, rng=random), float)


def distribution_name(distribution: Any) -> str:
    """Return SciPy's name for its family, or else the name of its class."""
    family = getattr(getattr(distribution, "dist", None), "name", None)
    kind = distribution if isinstance(distribution, type) else type(distribution)
    return family or kind.__name__.removesuffix("_frozen").removesuffix("_gen")


class _Prior(WeightSource):
    """A user's prior. Its vectors may be round numbers, which lie exactly on ties and constraints.

    Args:
        columns: For each axis, the columns of a vector that add up to its weight.
        width: The length of a vector.
    """

    can_tie = True

    def __init__(self, domain: Domain, columns: list[list[int]], width: int):
        super().__init__(domain)
        self._columns = columns
        self._to_axes = np.array([[j in own for own in columns] for j in range(width)], float)
        self._is_used = self._to_axes.sum(axis=1)
        self._bounds = [*domain.forms, *domain.item_forms]
        self._forms = np.zeros((0, len(columns)))
        if self._bounds:
            self._forms = exact.unit_rows(exact.integer_array(self._bounds))
        self._known_totals: dict[bytes, list[Fraction]] = {}
        self._known_ties: dict[tuple[int, ...], bool] = {}
        if width > len(columns):
            self.notes += (
                f"Of the prior, only the proportions between {listed(domain.axes, 24)} are used.",
            )

    def local(self, vectors: Array) -> Array:
        return vectors @ self._to_axes / (vectors @ self._is_used)[:, None]

    def _exact_totals(self, vector: Array) -> list[Fraction]:
        if totals := self._known_totals.get(vector.tobytes()):
            return totals
        weights = super()._exact_totals(vector)
        totals = [sum((weights[j] for j in own), Fraction(0)) for own in self._columns]
        if len(self._known_totals) < MOST_REMEMBERED:
            self._known_totals[vector.tobytes()] = totals
        return totals

    def _sides(self, vectors: Array) -> Array:
        """Return 1 for a vector inside all the constraints, 0 on one, and -1 outside, exactly."""
        totals = vectors @ self._to_axes
        values = totals @ self._forms.T
        errors = form_error(totals, self._forms, vectors.shape[1]) + 1e-300
        sides = np.where(np.abs(values) <= errors, 0, np.sign(values)).min(axis=1)
        for row in np.flatnonzero(sides == 0):
            point = self._exact_totals(vectors[row])
            least = min(exact.dot(form, point) for form in self._bounds)
            sides[row] = (least > 0) - (least < 0)
        return sides

    def _is_allowed(self, vectors: Array) -> Array:
        is_allowed = (vectors >= 0).all(axis=1) & (vectors @ self._is_used > 0)
        if len(self._forms):
            is_allowed[is_allowed] = self._sides(vectors[is_allowed]) >= 0
        return is_allowed

    def positions(self, vectors: Array) -> Array:
        """Rank the items. Tied ones share a position, unless the constraints fix their order."""
        positions = self._positions(vectors, (Fraction(0),) * len(self.domain.axes))
        if len(self._forms) and len(on_constraint := np.flatnonzero(self._sides(vectors) == 0)):
            inward = self._positions(vectors[on_constraint], self.domain.interior)
            for row, broken in zip(on_constraint, inward):
                shared = positions[row].copy()
                for position in np.unique(shared[shared != broken]):
                    tied = np.flatnonzero(shared == position)
                    if self._constraints_order(tuple(tied.tolist())):
                        positions[row, tied] = broken[tied]
        return positions

    def _constraints_order(self, tied: tuple[int, ...]) -> bool:
        """Tell whether the constraints rule out one order of some two of these items."""
        domain, size = self.domain, len(self.domain.axes)
        if tied not in self._known_ties:
            leads = (domain.table.advantage(*pair) for pair in combinations(tied, 2))
            self._known_ties[tied] = any(
                form in domain.item_forms
                or (min(form) < 0 < max(form) and not strictly_inside([form, *domain.forms], size))
                for lead in leads
                for form in (lead, exact.negated(lead))
            )
        return self._known_ties[tied]


def _columns_of_axes(domain: Domain, width: int) -> list[list[int]]:
    """Return for each axis its columns in a vector, which lists all criteria or else the axes."""
    criteria = domain.profile.criteria
    if width == len(criteria):
        return [list(group) for group in domain.groups]
    if width == len(domain.axes):
        return [[j] for j in range(width)]
    raise InputError(
        f"The prior gives {counted(width, 'weight')} at a time. "
        f"Give one for each of: {listed(criteria, 24)}."
    )


class _Distribution(_Prior):
    """Draws from a distribution. Those that are negative or break a constraint are dropped."""

    def __init__(self, domain: Domain, prior: Any):
        self._prior, self._repeats = prior, 1
        self.description = f"a {distribution_name(prior)} prior"
        self._is_sparse = False
        if hasattr(prior, "alpha"):
            numbers = listed([f"{a:g}" for a in np.ravel(prior.alpha)], 24)
            self.description = f"a Dirichlet({numbers}) prior"
            if distribution_name(prior) == "dirichlet":
                self.can_tie = self._is_sparse = bool(min(prior.alpha) < SMALL_ALPHA)
        random = np.random.default_rng(0)  # so that a refusal does not depend on the user's seed
        width = self._draw(random).shape[1]
        if width > 1:
            columns = _columns_of_axes(domain, width)
        else:  # one draw for each criterion that varies, even where ratios join several
            varying = [j for group in domain.groups for j in group]
            columns = [list(map(varying.index, group)) for group in domain.groups]
            width = self._repeats = len(varying)
            self.notes = ("Each weight is drawn on its own, and then they are scaled to sum to 1.",)
        super().__init__(domain, columns, width)
        mass = len(self._accepted(random)) / BATCH
        if mass < LEAST_MASS:
            raise TooLargeError(
                Message(
                    f"Less than {percent(LEAST_MASS)} of the prior lies among the allowed weights, "
                    "so the two nearly contradict each other. Change ",
                    Option("prior"),
                    ", or loosen ",
                    Option("within"),
                    ".",
                )
            )
        self.seconds = 6e-8 * width / mass
        if mass < 1:
            self.notes += (
                f"About {percent(mass, 2)} of the prior lies among the allowed weights, and the "
                "shares are of that part.",
            )

    def _draw(self, random: np.random.Generator) -> Array:
        """Draw `BATCH` vectors, allowed or not."""
        prior = self._prior
        if self._is_sparse:
            return _sparse_dirichlet(np.asarray(prior.alpha, float), random)
        try:
            vectors = variates(prior, BATCH * self._repeats, random).reshape(BATCH, -1)
        except (TypeError, ValueError) as error:
            raise InputError(
                f"Weights cannot be drawn from the prior ({error}). Give a distribution with its "
                "parameters, such as scipy.stats.dirichlet([6, 4, 2])."
            ) from None
        if not _has_finite_sum(vectors).all():
            raise InputError(
                "The prior gives weights whose sum is not finite. Check its parameters."
            )
        if self.can_tie and hasattr(prior, "pdf") and not _can_be_zero(prior):
            # A continuous distribution gives 0 only by underflow. Such weights are positive in
            # truth, and far apart in size.
            lost = (vectors >= 0) & (vectors < TINY)
            vectors[lost] = TINY * 10 ** random.uniform(-25, 0, np.count_nonzero(lost))
        return vectors

    def _accepted(self, random: np.random.Generator) -> Array:
        vectors = self._draw(random)
        return vectors[self._is_allowed(vectors)]

    def stream(self, random: np.random.Generator) -> Sampler:
        return until_enough(lambda: self._accepted(random))


def _has_finite_sum(vectors: Array) -> Array:
    """Tell which vectors can be divided by their sum. One that overflows would give all zeros."""
    with np.errstate(over="ignore", invalid="ignore"):
        return np.isfinite(vectors.sum(axis=1))


def _can_be_zero(prior: Any) -> bool:
    """Tell whether 0 has a positive chance. SciPy gives some discrete distributions a `pdf` too."""
    return hasattr(prior, "pmf") and bool(np.any(prior.pmf(0) > 0))


def _sparse_dirichlet(alpha: Array, random: np.random.Generator) -> Array:
    """Draw `BATCH` Dirichlet vectors as logarithms, so that the tiny weights keep their order.

    Tiny weights decide between items that tie on the large ones. A Gamma(a) variate is a
    Gamma(a + 1) variate times a uniform one to the power 1 / a. Ratios past 1e26 between one weight
    and the next smaller are cut to that, so that they fit in floats.
    """
    shape = BATCH, len(alpha)
    logs = np.log(random.standard_gamma(alpha + 1, shape)) - random.exponential(size=shape) / alpha
    order = np.argsort(-logs, axis=1)
    falling = np.take_along_axis(logs, order, axis=1)
    steps = np.diff(falling, axis=1, prepend=falling[:, :1]).clip(min=-60)
    np.put_along_axis(logs, order, steps.cumsum(axis=1), axis=1)
    return np.exp(logs.clip(min=np.log(TINY)))


class _Survey(_Prior):
    """A table of weight vectors, without those that the constraints exclude."""

    rows: Array

    def __init__(self, domain: Domain, prior: Any):
        given = _weight_rows(prior, domain)
        width = given.shape[1]
        super().__init__(domain, _columns_of_axes(domain, width), width)
        is_allowed = self._is_allowed(given)
        if not is_allowed.any():
            cause = "No row of the table of weights lies among the allowed weights. Loosen "
            raise InputError(Message(cause, Option("within"), ", or give other rows."))
        self.rows = np.ascontiguousarray(given[is_allowed])
        self.description = f"a table of {counted(len(self.rows), 'weight vector')}"
        if len(given) == 1:
            only = domain.lift(exact.normalized(self._exact_totals(given[0])))
            self.description = f"the weights {point(only)}"
        if outside := (np.flatnonzero(~is_allowed) + 1).tolist():
            self.notes += (
                f"Left out {len(outside):,} of the {len(given):,} weight vectors, which are not "
                f"among the allowed weights: number {listed(outside)}.",
            )

    def positions(self, vectors: Array) -> Array:
        first, same = exact.distinct_rows(vectors.view(np.int64))  # draws repeat the rows
        return super().positions(vectors[first])[same]

    def stream(self, random: np.random.Generator) -> Sampler:
        return lambda count: self.rows[random.integers(len(self.rows), size=count)]


def _weight_rows(table: Any, domain: Domain) -> Array:
    """Read a table of weights. Named columns are put in the order of the criteria or the axes."""
    if isinstance(table, list | tuple) and not set(map(type, table)) <= {list, tuple}:
        rows_given = map(as_given, table)
        table = [_in_order(row, domain) if hasattr(row, "keys") else row for row in rows_given]
    names = getattr(table, "column_names", getattr(table, "columns", None))
    if names is not None and list(names) != list(range(len(names))):
        table = {name: table[name] for name in names}
    named = as_given(table)
    columns = _in_order(named, domain) if isinstance(named, Mapping) else None
    try:
        rows = np.array(table, float) if columns is None else np.array(columns, float).T
    except (TypeError, ValueError, OverflowError):
        rows = np.zeros(0)
    if rows.ndim != 2 or not rows.size:
        raise InputError(
            "A prior is a distribution, such as scipy.stats.dirichlet([6, 4, 2]), or a table of "
            "numbers with one weight vector a row."
        )
    is_usable = _has_finite_sum(rows) & (rows >= 0).all(axis=1) & rows.any(axis=1)
    if not is_usable.all():
        raise InputError(
            f"Weight vector {is_usable.argmin() + 1:,} of the prior is all zero, has a weight that "
            "is missing or negative, or sums to more than 1e308. Correct it, or leave it out."
        )
    return rows


def _in_order(named: Mapping[Any, Any], domain: Domain) -> list[Any]:
    criteria = domain.profile.criteria
    is_local = len(named) == len(domain.axes) < len(criteria)
    return per_criterion(named, domain.axes if is_local else criteria, "weight in the prior")
