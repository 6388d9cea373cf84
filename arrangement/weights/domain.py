"""The weights under study: all of them or a slice, within any constraints."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import islice
from typing import Any, cast

from arrangement.errors import InputError, TooLargeError
from arrangement.geometry import (
    Polytope,
    nearest_weights,
    simplex_volume,
    strictly_inside,
    unit_vectors,
)
from arrangement.profile import (
    Name,
    ProfileLike,
    ScoreTable,
    Weights,
    as_given,
    as_profile,
    is_list,
    weights_and_error,
    with_axes,
)
from arrangement.remedies import Call, Message, Option
from arrangement.support import exact
from arrangement.support.exact import Array, Point, Vector
from arrangement.support.facade import behind
from arrangement.weights.constraints import parse_constraint
from arrangement.weights.noise import NoiseSearch
from arrangement.weights.slices import Slice, divide_criteria

MAX_CORNERS = 400
MAX_SIMPLICES = 2_000

Within = str | Iterable[str] | None


class Domain:
    """The weights under study, behind a `WeightSet`. Its attributes are also those of that class.

    *Local* weights list only the `axes`, and sum to 1 over them.

    Attributes:
        corners: For each axis, the weights of all criteria when it has all that the axes share.
        forms: The constraints that exclude something, as forms in the local weights that are not
            negative inside.
        interior: Local weights strictly inside.
    """

    def __init__(
        self,
        profile: ProfileLike,
        within: Within = None,
        slice: Slice | None = None,
        forms: Iterable[Vector] = (),
    ):
        self.profile = as_profile(profile)
        self.items, criteria = self.profile.items, self.profile.criteria
        self._varying, self._base = divide_criteria(criteria, slice)
        self.p1 = 1 - sum(self._base, Fraction(0))
        self.axes = tuple(criteria[j] for j in self._varying)
        self.fixed = {c: w for c, w in zip(criteria, self._base) if c not in self.axes}
        self.corners = [self.lift(unit) for unit in unit_vectors(len(self.axes))]
        self.constraints = _texts(within)
        self._bounds = [
            (exact.direction([exact.dot(form, corner) for corner in self.corners]), text)
            for text in self.constraints
            for form in parse_constraint(text, criteria)
        ]
        self.forms = [f for f in [*forms, *(form for form, _ in self._bounds)] if min(f) < 0]
        self.interior = self._find_interior()

    def _find_interior(self) -> Point:
        center = exact.normalized([1] * len(self.axes))
        inside = strictly_inside(self.forms, len(center)) if self.forms else center
        if inside is not None:
            return inside
        listed = "; ".join(self.constraints)
        if nearest_weights(center, self.forms) is None:
            raise InputError(f"No weights meet the constraints ({listed}). Loosen one of them.")
        raise InputError(
            Message(
                f"The constraints ({listed}) leave a flat set of weights, in which nothing has a "
                "share. Loosen one of them, or fix weights with ",
                Option("slice"),
                ".",
            )
        )

    def varying(self) -> Domain:
        """The domain, once it is known to have something to decompose."""
        if len(self.axes) < 2:
            raise InputError(
                "One criterion gives one ranking and has no weights. Give two or more."
            )
        return self

    def names(self, rows: Iterable[int]) -> tuple[Name, ...]:
        return tuple([self.items[row] for row in rows])

    def arguments(self) -> dict[str, Any]:
        """The `within` and `slice` that give another result these weights."""
        sliced = self.axes != self.profile.criteria
        chosen = Slice(self.axes, self.lift([1] * len(self.axes))) if sliced else None
        return {"within": self.constraints, "slice": chosen}

    def lift(self, local: Sequence[Fraction | int]) -> Point:
        """The weights of all criteria, from exact weights of the axes."""
        point = exact.normalized(local)
        if self.axes == self.profile.criteria:
            return point
        weights = list(self._base)
        for j, part in zip(self._varying, point):
            weights[j] = self.p1 * part
        return tuple(weights)

    def lift_floats(self, local: Array) -> Point:
        lifted = self.lift([Fraction(x) for x in local.tolist()])
        return cast(Point, tuple(map(float, lifted)))

    def named(self, local: Any) -> Any:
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
            point = nearest_weights(point, self.forms) or point
        return self.named(point)

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """What a reader of any result on these weights should know, one sentence each."""
        noise = [self.noise.note] if self.noise.finds_in_table() else []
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
    def noise(self) -> NoiseSearch:
        return NoiseSearch(self.profile, self.table, self.corners, self.forms)

    @cached_property
    def polytope(self) -> Polytope:
        allowed = Polytope.simplex(len(self.axes))
        for form in self.forms:
            allowed = allowed.split(form, allowed.next_bit)[0] or allowed
            if len(allowed.vertices) > MAX_CORNERS:
                raise TooLargeError(
                    Message(
                        f"The allowed weights have more than {MAX_CORNERS} corners, too many for "
                        "exact work. Sample them with ",
                        Call("estimate"),
                        ".",
                    )
                )
        return allowed

    def triangulation(self) -> list[tuple[Fraction, list[Vector]]]:
        """The set as simplices: each one's share, and its corners."""
        simplices = list(islice(self.polytope.simplices(), MAX_SIMPLICES + 1))
        if len(simplices) > MAX_SIMPLICES:
            raise TooLargeError(
                Message(
                    "The allowed weights are too intricate a shape for the closed form. Use ",
                    Call("estimate"),
                    " instead.",
                )
            )
        shares = exact.normalized([Fraction(*simplex_volume(simplex)) for simplex in simplices])
        return list(zip(shares, simplices))

    @cached_property
    def table(self) -> ScoreTable:
        """The items' scores at each axis's corner."""
        table = behind(self.profile).table
        return table if self.axes == self.profile.criteria else table.mixed(self.corners)


def _texts(within: Within) -> tuple[str, ...]:
    listed = [] if within is None else list(within) if is_list(within) else [within]
    if isinstance(within, Mapping) or not all(isinstance(text, str) for text in listed):
        raise InputError(
            'within= takes a list of constraints. Each is text, such as "cost <= 0.3".'
        )
    return tuple(map(str, listed))
