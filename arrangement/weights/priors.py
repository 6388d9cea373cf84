"""How likely each allowed weight vector is: uniform, as a distribution says, or as in a table."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from arrangement.errors import InputError, TooLargeError
from arrangement.geometry import ROUNDOFF
from arrangement.profile import bulk_positions, per_criterion
from arrangement.remedies import Message, Option
from arrangement.support import exact
from arrangement.support.exact import Array, Point
from arrangement.support.words import counted, listed, percent
from arrangement.weights.domain import Domain
from arrangement.weights.sampling import (
    BATCH,
    Proposal,
    refuse_if_many,
    uniform_draws,
    until_enough,
)

Prior = Any
"""None for uniform weights, anything with SciPy's `rvs`, or a table of weight vectors."""

LEAST_MASS = 0.002
"""Of a distribution among the allowed weights. The work grows as its inverse."""


class WeightSource:
    """Random local weights. This class draws them uniformly.

    Attributes:
        description: The prior in words.
        notes: What a reader should know of how it was used.
        rows: A table's local weights; None if the prior is no table.
    """

    description = "uniform weights"
    notes: tuple[str, ...] = ()
    rows: Array | None = None

    def __init__(self, domain: Domain):
        self.domain = domain

    def stream(self, random: np.random.Generator) -> Proposal:
        return uniform_draws(self.domain, random)

    def points(self, count: int, seed: int) -> Array:
        refuse_if_many(count, len(self.domain.axes), "Take fewer samples.")
        return self.stream(np.random.default_rng(seed))(count)

    def exact_point(self, point: Array) -> Point:
        return exact.normalized([exact.fraction(x, "A weight") for x in point])

    def positions(self, points: Array, exact_point: Callable[[int], Point], strict: bool) -> Array:
        """As `bulk_positions` gives them."""
        domain = self.domain
        error = (len(domain.axes) + 4) * ROUNDOFF  # `exact_point` divides by a rounded sum
        return bulk_positions(domain.table, points, error, exact_point, domain.interior, strict)


def weight_source(domain: Domain, prior: Prior) -> WeightSource:
    if prior is None:
        return WeightSource(domain)
    return _Distribution(domain, prior) if is_distribution(prior) else _Table(domain, prior)


def is_distribution(given: object) -> bool:
    """SciPy's newer classes have `sample` in place of `rvs`, but so has a DataFrame."""
    return hasattr(given, "rvs") or hasattr(given, "icdf")


def variates(distribution: Any, count: int, random: np.random.Generator) -> Array:
    if hasattr(distribution, "rvs"):
        return np.asarray(distribution.rvs(size=count, random_state=random), float)
    return np.asarray(distribution.sample(count, rng=random), float)


def distribution_name(distribution: Any) -> str:
    """SciPy's name for its family, or else the name of its class."""
    family = getattr(getattr(distribution, "dist", None), "name", None)
    return family or type(distribution).__name__.removesuffix("_frozen").removesuffix("_gen")


class _Given(WeightSource):
    """A prior of the user's, whose vectors weigh either the criteria or the axes."""

    def _fit(self, width: int) -> None:
        """Find `_pooling`, which says for each of the prior's weights the axis that it adds to."""
        domain, criteria = self.domain, self.domain.profile.criteria
        if width == len(criteria):
            self._pooling = np.array([[int(j in g) for g in domain.groups] for j in range(width)])
        elif width == len(domain.axes):
            self._pooling = np.eye(width, dtype=int)
        else:
            raise InputError(
                f"The prior gives {counted(width, 'weight')} at a time. "
                f"Give one for each of: {listed(criteria, 24)}."
            )
        if width > len(domain.axes):
            self.notes += (
                f"Of the prior, only the proportions between {listed(domain.axes, 24)} are used.",
            )
        self._forms = np.zeros((0, len(domain.axes)))
        if domain.forms:
            self._forms = exact.unit_rows(exact.integer_array(domain.forms))

    def _local(self, vectors: Array) -> Array:
        """NaN where no axis has any weight."""
        pooled = vectors @ self._pooling.astype(float)
        with np.errstate(invalid="ignore", divide="ignore"):
            return pooled / pooled.sum(axis=1, keepdims=True)


class _Distribution(_Given):
    """Draws that are negative or break a constraint are thrown away."""

    def __init__(self, domain: Domain, prior: Any):
        super().__init__(domain)
        self._prior, self._is_scalar = prior, False
        self.description = f"a {distribution_name(prior)} prior"
        if hasattr(prior, "alpha"):
            numbers = listed([f"{a:g}" for a in np.ravel(prior.alpha)], 24)
            self.description = f"a Dirichlet({numbers}) prior"
        random = np.random.default_rng(0)  # so that no seed is refused where another is not
        trial = self._vectors(random)
        if trial.shape[1] == 1:
            self._is_scalar = True
            self.notes += (
                "Each weight is drawn on its own, and then they are scaled to sum to 1.",
            )
        self._fit(len(domain.axes) if self._is_scalar else trial.shape[1])
        mass = len(self._accepted(random)) / BATCH
        if mass < LEAST_MASS:
            raise TooLargeError(
                Message(
                    f"Less than {percent(LEAST_MASS)} of the prior lies among the allowed weights, "
                    "so the two all but contradict each other. Change ",
                    Option("prior"),
                    ", or loosen ",
                    Option("within"),
                    ".",
                )
            )
        if mass < 1:
            self.notes += (
                f"About {percent(mass, 2)} of the prior lies among the allowed weights, and the "
                "shares are of that part.",
            )

    def _vectors(self, random: np.random.Generator) -> Array:
        size = BATCH * len(self.domain.axes) if self._is_scalar else BATCH
        try:
            vectors = variates(self._prior, size, random).reshape(BATCH, -1)
        except (TypeError, ValueError) as error:
            raise InputError(
                f"The prior cannot be drawn from ({error}). Give a distribution with its "
                "parameters, such as scipy.stats.dirichlet([6, 4, 2])."
            ) from None
        if not np.isfinite(vectors).all():
            raise InputError("The prior gives weights that are not finite. Check its parameters.")
        return vectors

    def _accepted(self, random: np.random.Generator) -> Array:
        vectors = self._vectors(random)
        points = self._local(vectors[(vectors >= 0).all(axis=1)])
        return points[np.isfinite(points[:, 0]) & (points @ self._forms.T >= 0).all(axis=1)]

    def stream(self, random: np.random.Generator) -> Proposal:
        return until_enough(lambda: self._accepted(random))


class _Table(_Given):
    """People give round weights, which often lie just on a constraint or on a tie."""

    rows: Array

    def __init__(self, domain: Domain, prior: Any):
        super().__init__(domain)
        given = _weight_rows(prior, domain)
        self._fit(given.shape[1])
        self._error = 2 * (given.shape[1] + 4) * ROUNDOFF
        self._margin = 4 * len(domain.axes) * self._error
        points = self._local(given)
        room = self._room(points)
        is_inside = np.isfinite(points[:, 0]) & (room >= -self._margin)
        for row in np.flatnonzero(is_inside & (room <= self._margin)):
            point = self._exact_row(given[row])
            is_inside[row] = all(exact.dot(form, point) >= 0 for form in domain.forms)
        if not is_inside.any():
            cause = "No row of the table of weights lies among the allowed weights. Loosen "
            raise InputError(Message(cause, Option("within"), ", or give other rows."))
        self.rows, self._given = points[is_inside], given[is_inside]
        self._exact: dict[int, Point] = {}
        self.description = f"a table of {counted(len(self.rows), 'weight vector')}"
        if outside := (np.flatnonzero(~is_inside) + 1).tolist():
            self.notes += (
                f"Left out {len(outside):,} of the {len(given):,} weight vectors, which are not "
                f"among the allowed weights: number {listed(outside)}.",
            )

    def _room(self, points: Array) -> Array:
        """How far each point is inside the allowed weights."""
        return np.hstack([points, points @ self._forms.T]).min(axis=1)

    @cached_property
    def _row_numbers(self) -> dict[bytes, int]:
        return {point.tobytes(): row for row, point in enumerate(self.rows)}

    def _exact_row(self, given: Array) -> Point:
        weights = [exact.fraction(x, "A weight") for x in given.tolist()]
        return exact.normalized([exact.dot(axis, weights) for axis in self._pooling.T.tolist()])

    def exact_point(self, point: Array) -> Point:
        """The row as it was written: 1, 1, 1 is three exact thirds."""
        row = self._row_numbers[point.tobytes()]
        if row not in self._exact:
            self._exact[row] = self._exact_row(self._given[row])
        return self._exact[row]

    def positions(self, points: Array, exact_point: Callable[[int], Point], strict: bool) -> Array:
        """A tie stays one, except on the rim of the allowed weights, where it is broken inward."""
        domain, on_rim = self.domain, self._room(points) <= self._margin

        def placed(toward: Point) -> Array:
            return bulk_positions(domain.table, points, self._error, exact_point, toward, strict)

        tied = placed((Fraction(0),) * len(domain.axes))
        return np.where(on_rim[:, None], placed(domain.interior), tied) if on_rim.any() else tied

    def stream(self, random: np.random.Generator) -> Proposal:
        return lambda count: self.rows[random.integers(len(self.rows), size=count)]


def _weight_rows(table: Any, domain: Domain) -> Array:
    """Named columns are put in the order of the criteria, or of the axes if they are as few."""
    if isinstance(table, list | tuple) and table and isinstance(table[0], Mapping):
        table = [_in_order(row, domain) for row in table]
    names = getattr(table, "column_names", getattr(table, "columns", None))
    if names is not None and list(names) != list(range(len(names))):
        table = {name: table[name] for name in names}
    columns = _in_order(table, domain) if isinstance(table, Mapping) else None
    try:
        rows = np.array(table, float) if columns is None else np.array(columns, float).T
    except (TypeError, ValueError):
        rows = np.zeros(0)
    if rows.ndim != 2 or not rows.size:
        raise InputError(
            "A prior is a distribution, such as scipy.stats.dirichlet([6, 4, 2]), or a table of "
            "numbers with one weight vector a row."
        )
    is_usable = np.isfinite(rows).all(axis=1) & (rows >= 0).all(axis=1) & rows.any(axis=1)
    if not is_usable.all():
        raise InputError(
            f"Weight vector {is_usable.argmin() + 1:,} of the prior is all zero, or has a weight "
            "that is missing or negative. Correct it, or leave it out."
        )
    return rows


def _in_order(named: Mapping[Any, Any], domain: Domain) -> list[Any]:
    criteria = domain.profile.criteria
    is_local = len(named) == len(domain.axes) < len(criteria)
    return per_criterion(named, domain.axes if is_local else criteria, "weight in the prior")
