"""The weights under study: all of them or a slice, within any constraints."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import islice
from typing import Any, cast

from arrangement import exact
from arrangement.errors import InputError, TooLargeError
from arrangement.exact import Array, Point, Vector
from arrangement.geometry.linear import unit_vectors
from arrangement.geometry.nearest import nearest_weights, strictly_inside
from arrangement.geometry.polytope import Polytope, simplex_volume
from arrangement.profile import Name, Profile, ProfileLike, Weights, as_profile
from arrangement.profile.per_criterion import (
    as_given,
    criterion_index,
    exact_weights,
    weights_and_error,
    with_axes,
)
from arrangement.profile.tables import is_list
from arrangement.regions.constraints import parse_constraint
from arrangement.regions.noise import NoiseSearch
from arrangement.scores import ScoreTable

MAX_CORNERS = 400
MAX_SIMPLICES = 2_000

Within = str | Iterable[str] | None


@dataclass(frozen=True)
class Slice:
    """Let a few criteria vary while the rest keep fixed weights.

    Attributes:
        vary: The criteria that vary: usually three, the corners of the triangle.
        weights: The current weights of all criteria. They are equal if not given.
        p1: The total weight of the varying criteria; by default their current total. The fixed
            criteria divide the rest, p2 = 1 - p1, in proportion to their current weights.
    """

    vary: Sequence[Name]
    weights: Weights | None = None
    p1: Any = None


class WeightSet:
    """The weights that a result covers. Shares are shares of this set.

    Exact weights always list every criterion. Bulk floats, and *local* weights, list only the
    `axes` and sum to 1 over them; the two differ in a slice alone.

    Attributes:
        axes: The criteria that vary.
        fixed: The weight of each other criterion.
        p1: The total weight of the criteria that vary.
        constraints: The constraints, as they were written.
    """

    def __init__(
        self,
        profile: Profile,
        within: Within = None,
        slice: Slice | None = None,
        forms: Iterable[Vector] = (),
    ):
        self.profile = profile
        criteria = profile.criteria
        self._varying, self._base = _divide(criteria, slice)
        self.p1 = 1 - sum(self._base, Fraction(0))
        self.axes = tuple(criteria[j] for j in self._varying)
        self.fixed = {c: w for c, w in zip(criteria, self._base) if c not in self.axes}
        self._corners = [self._lift(unit) for unit in unit_vectors(len(self.axes))]
        self.constraints = _texts(within)
        self._bounds = [
            (exact.direction([exact.dot(form, corner) for corner in self._corners]), text)
            for text in self.constraints
            for form in parse_constraint(text, criteria)
        ]
        self._forms = [f for f in [*forms, *(form for form, _ in self._bounds)] if min(f) < 0]
        self._interior = self._find_interior()

    def _find_interior(self) -> Point:
        center = exact.normalized([1] * len(self.axes))
        inside = strictly_inside(self._forms, len(center)) if self._forms else center
        if inside is not None:
            return inside
        listed = "; ".join(self.constraints)
        if nearest_weights(center, self._forms) is None:
            raise InputError(f"No weights meet the constraints ({listed}). Loosen one of them.")
        raise InputError(
            f"The constraints ({listed}) leave a flat set of weights, in which nothing has a "
            "share. Loosen one of them, or fix weights with slice= (--vary)."
        )

    def lift(self, local: Weights) -> Point:
        """The weights of all criteria, from weights of the axes."""
        return self._lift(exact_weights(local, self.axes))

    def _lift(self, local: Sequence[Fraction | int]) -> Point:
        point = exact.normalized(local)
        if self.axes == self.profile.criteria:
            return point
        weights = list(self._base)
        for j, part in zip(self._varying, point):
            weights[j] = self.p1 * part
        return tuple(weights)

    def _lift_floats(self, local: Array) -> Point:
        lifted = self._lift([Fraction(x) for x in local.tolist()])
        return cast(Point, tuple(map(float, lifted)))

    def _named(self, local: Any) -> Any:
        """Local weights to hand out. If they only reorder the criteria, their length cannot tell
        them from the weights of all criteria, so they carry their axes."""
        is_reordered = not self.fixed and self.axes != self.profile.criteria
        return with_axes(local, self.axes) if is_reordered else local

    def local(self, weights: Weights) -> Point:
        """The weights of the axes, from those or from the weights of all criteria.

        Floats that leave the set only by their rounding error count as its nearest weights.
        """
        given = as_given(weights)
        if self.fixed and hasattr(given, "__len__") and len(given) == len(self.axes):
            point, error = weights_and_error(given, self.axes)
        else:
            full, error = weights_and_error(given, self.profile.criteria)
            varying = [full[j] for j in self._varying]
            strays = [abs(full[j] - w) for j, w in enumerate(self._base) if j not in self._varying]
            if max(strays, default=0) > error or not any(varying):
                raise InputError(
                    "These weights are not in the slice: its fixed criteria have other weights. "
                    f"Give weights for {', '.join(map(str, self.axes))} alone."
                )
            point, error = exact.normalized(varying), error / self.p1
        values = [exact.dot(form, point) for form, _ in self._bounds]
        for value, (form, text) in zip(values, self._bounds):
            if value < -error * sum(map(abs, form)):
                raise InputError(f"These weights break the constraint {text!r}. Choose others.")
        if min(values, default=0) < 0:
            point = nearest_weights(point, self._forms) or point
        return self._named(point)

    @property
    def vertices(self) -> tuple[Point, ...]:
        """The set's corners as local weights, counterclockwise if there are three axes."""
        return tuple(self._named(exact.normalized(corner)) for corner in self._polytope.outline())

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """What a reader of any result on these weights should know, one sentence each."""
        noise = [self._noise.note] if self._noise.finds_in_table() else []
        return (*filter(None, map(self._idle_note, self.constraints)), *noise)

    def _idle_note(self, constraint: str) -> str:
        """A bound such as 0 <= cost, which the weights just meet, is idle but no mistake."""
        least = [min(form) for form, text in self._bounds if text == constraint]
        if min(least) < 0 and max(least) <= 0:
            return ""
        which = "Part of the constraint" if min(least) < 0 else "The constraint"
        return (
            f"{which} {constraint!r} excludes no weights. They sum to 1, so thirty percent is "
            "0.3 or 30%."
        )

    @cached_property
    def _noise(self) -> NoiseSearch:
        return NoiseSearch(self.profile, self._table, self._corners, self._forms)

    @cached_property
    def _polytope(self) -> Polytope:
        allowed = Polytope.simplex(len(self.axes))
        for form in self._forms:
            allowed = allowed.split(form, allowed.next_bit)[0] or allowed
            if len(allowed.vertices) > MAX_CORNERS:
                raise TooLargeError(
                    f"The allowed weights have more than {MAX_CORNERS} corners, too many for "
                    "exact work. Sample them with estimate() (--samples N)."
                )
        return allowed

    def _triangulation(self) -> list[tuple[Fraction, list[Vector]]]:
        """The set as simplices: each one's share, and its corners."""
        simplices = list(islice(self._polytope.simplices(), MAX_SIMPLICES + 1))
        if len(simplices) > MAX_SIMPLICES:
            raise TooLargeError(
                "The allowed weights are too intricate a shape for the closed form. "
                "Measure an estimate() (--samples N) instead."
            )
        shares = exact.normalized([Fraction(*simplex_volume(simplex)) for simplex in simplices])
        return list(zip(shares, simplices))

    @cached_property
    def _table(self) -> ScoreTable:
        """The items' scores at each axis's corner."""
        table = self.profile._table
        return table if self.axes == self.profile.criteria else table.mixed(self._corners)

    def __repr__(self) -> str:
        parts = [f"weights of {', '.join(map(str, self.axes))}"]
        if self.fixed:
            parts.append(f"{len(self.fixed)} more fixed at {float(1 - self.p1):.3g} in all")
        return f"<WeightSet: {'; '.join([*parts, *self.constraints])}>"


def _texts(within: Within) -> tuple[str, ...]:
    listed = [] if within is None else list(within) if is_list(within) else [within]
    if isinstance(within, Mapping) or not all(isinstance(text, str) for text in listed):
        raise InputError(
            'within= takes a list of constraints. Each is text, such as "cost <= 0.3".'
        )
    return tuple(map(str, listed))


def weight_set(
    profile: ProfileLike, within: Within = None, slice: Slice | None = None
) -> WeightSet:
    return varying(WeightSet(as_profile(profile), within, slice))


def same_weights(weights: WeightSet) -> dict[str, Any]:
    """The `within` and `slice` arguments that give another decomposition these weights."""
    sliced = weights.axes != weights.profile.criteria
    chosen = Slice(weights.axes, weights.lift([1] * len(weights.axes))) if sliced else None
    return {"within": weights.constraints, "slice": chosen}


def varying(weights: WeightSet) -> WeightSet:
    """The weight set, once it is known to have something to decompose."""
    if len(weights.axes) < 2:
        raise InputError("One criterion gives one ranking and has no weights. Give two or more.")
    return weights


def _divide(criteria: Sequence[Name], chosen: Slice | None) -> tuple[list[int], Point]:
    """The varying criteria's places, and every criterion's fixed weight."""
    if chosen is None:
        return list(range(len(criteria))), (Fraction(0),) * len(criteria)
    if not isinstance(chosen, Slice) or not is_list(chosen.vary):
        raise InputError('slice= takes a Slice, such as Slice(["cost", "safety", "effect"]).')
    varying = [criterion_index(name, criteria) for name in chosen.vary]
    if len(set(varying)) < max(len(varying), 2):
        raise InputError("A slice varies two or more different criteria. Name each once.")
    given = [1] * len(criteria) if chosen.weights is None else chosen.weights
    if isinstance(given, Mapping) and chosen.p1 is not None:
        named = {criterion_index(name, criteria) for name in given}
        given = {**given, **{criteria[j]: 0 for j in varying if j not in named}}
    rest = [w * (j not in varying) for j, w in enumerate(exact_weights(given, criteria))]
    p1 = 1 - sum(rest) if chosen.p1 is None else exact.fraction(chosen.p1, "p1")
    if not 0 < p1 <= 1:
        raise InputError(
            f"p1, the varying criteria's total weight, is {p1}. Make it above 0 and at most 1."
        )
    if p1 < 1 and not any(rest):
        raise InputError("No fixed criterion has weight to take 1 - p1. Give one some, or drop p1.")
    return varying, tuple(w and w * (1 - p1) / sum(rest) for w in rest)
