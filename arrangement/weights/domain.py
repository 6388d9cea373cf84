"""The weights under study: all of them or a slice, within any constraints."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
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
    weights_and_error,
    with_axes,
)
from arrangement.remedies import Call, Message
from arrangement.support import exact
from arrangement.support.exact import Array, Point, Vector
from arrangement.support.facade import internal_of
from arrangement.weights.conflicts import conflict, has_tie, local_forms
from arrangement.weights.noise import NoiseSearch
from arrangement.weights.ratios import axis_name, divided, tied_groups, totals_of, with_whole_groups
from arrangement.weights.slices import Slice, divide_criteria
from arrangement.weights.statements import Statement, Within, statements_of

MAX_CORNERS = 400
MAX_SIMPLICES = 2_000


class Domain:
    """The weights under study, behind a `WeightSet`. Its attributes are also those of that class.

    *Local* weights list only the `axes`, and sum to 1 over them. Criteria that fixed ratios tie
    together are one axis, whose weight is their total.

    Attributes:
        statements: The constraints, with their forms in the weights of all criteria.
        groups: For each axis, its criteria's places and their parts of its weight.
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
        self.statements = statements_of(within, self.profile)
        self.constraints = tuple(map(str, self.statements))
        groups = tied_groups(self.statements, len(criteria))
        if groups is None:
            raise conflict(self.statements, len(criteria))
        chosen = with_whole_groups(slice, groups, criteria)
        varying, base = divide_criteria(criteria, chosen, self.profile.current_weights)
        group_from = {min(group): group for group in groups}
        self.groups = [group_from[j] for j in varying if j in group_from]
        self._base = divided(totals_of(base, groups), groups, base)
        self.p1 = 1 - sum(self._base, Fraction(0))
        self.axes = tuple(axis_name(group, criteria) for group in self.groups)
        self.fixed = {criteria[j]: w for j, w in enumerate(self._base) if j not in varying}
        self._is_sliced = slice is not None and self.axes != criteria
        self._bounds = [(f, s) for s in self.statements for f in local_forms(s, self.corners)]
        self.forms = [f for f in [*forms, *(form for form, _ in self._bounds)] if min(f) < 0]
        self.interior = self._find_interior()

    @cached_property
    def corners(self) -> list[Point]:
        """For each axis, the weights of all criteria when it has all that the axes share."""
        if self.axes == self.profile.criteria:
            zeros = (Fraction(0),) * len(self.axes)
            return [(*zeros[:j], Fraction(1), *zeros[j + 1 :]) for j in range(len(zeros))]
        return [self.lift(unit) for unit in unit_vectors(len(self.axes))]

    def _find_interior(self) -> Point:
        center = exact.normalized([1] * len(self.axes))
        inside = strictly_inside(self.forms, len(center)) if self.forms else center
        if inside is None or any(has_tie(s, self.corners) for s in self.statements):
            raise conflict(self.statements, len(self.profile.criteria), self.corners)
        return inside

    def varying(self) -> Domain:
        """The domain, once it is known to have something to decompose."""
        if len(self.axes) == 1 < len(self.profile.criteria):
            weights = ", ".join(map(str, self.corners[0]))
            raise InputError(
                f"The fixed ratios leave only the weights ({weights}), which give one ranking. "
                "Ask for the ranking there, or loosen a ratio to a range."
            )
        if len(self.axes) < 2:
            raise InputError(
                "One criterion gives one ranking and has no weights. Give two or more."
            )
        return self

    def names(self, rows: Iterable[int]) -> tuple[Name, ...]:
        return tuple([self.items[row] for row in rows])

    def arguments(self) -> dict[str, Any]:
        """The `within` and `slice` that give another result these weights."""
        chosen = Slice(self.axes, self.lift([1] * len(self.axes))) if self._is_sliced else None
        return {"within": self.statements, "slice": chosen}

    def lift(self, local: Sequence[Fraction | int]) -> Point:
        """The weights of all criteria, from exact weights of the axes."""
        point = exact.normalized(local)
        if self.axes == self.profile.criteria:
            return point
        return divided((self.p1 * part for part in point), self.groups, self._base)

    def totals(self, weights: Sequence[Fraction]) -> Point:
        """Each axis's weight among these weights of all criteria, in the set or not."""
        return totals_of(weights, self.groups)

    def lift_floats(self, local: Array) -> Point:
        lifted = self.lift([Fraction(x) for x in local.tolist()])
        return cast(Point, tuple(map(float, lifted)))

    def named(self, local: Any) -> Any:
        """Local weights to hand out. If they only reorder the criteria, their length cannot tell
        them from the weights of all criteria, so they carry their axes."""
        criteria = self.profile.criteria
        is_reordered = len(self.axes) == len(criteria) and self.axes != criteria
        return with_axes(local, self.axes) if is_reordered else local

    def local(self, weights: Weights) -> Point:
        """The weights of the axes, from those or from the weights of all criteria.

        Floats that leave the set only by their rounding error count as its nearest weights.
        """
        given, criteria = as_given(weights), self.profile.criteria
        if (
            len(self.axes) < len(criteria)
            and hasattr(given, "__len__")
            and len(given) == len(self.axes)
        ):
            point, error = weights_and_error(given, self.axes)
        else:
            full, error = weights_and_error(given, criteria)
            self._require_met([(f, s) for s in self.statements for f in s.ratios], full, error)
            varying = self.totals(full)
            strays = [abs(w - self.fixed[c]) for c, w in zip(criteria, full) if c in self.fixed]
            if max(strays, default=0) > error or not any(varying):
                raise InputError(
                    "These weights are not in the slice: its fixed criteria have other weights. "
                    f"Give weights for {', '.join(map(str, self.axes))} alone."
                )
            point, error = exact.normalized(varying), error / self.p1
        self._require_met(self._bounds, point, error)
        if any(exact.dot(form, point) < 0 for form, _ in self._bounds):
            point = nearest_weights(point, self.forms) or point
        return self.named(point)

    @staticmethod
    def _require_met(bounds: list[tuple[Vector, Statement]], point: Point, error: Fraction) -> None:
        for form, text in bounds:
            if exact.dot(form, point) < -error * sum(map(abs, form)):
                raise InputError(f"These weights break the constraint {text!r}. Choose others.")

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """What a reader of any result on these weights should know, one sentence each."""
        noise = [self.noise.note] if self.noise.finds_in_table() else []
        return (*filter(None, map(self._idle_note, self.statements)), *self._axis_notes(), *noise)

    def _axis_notes(self) -> list[str]:
        tied = [
            f"{axis} ({' : '.join(map(str, exact.direction(group.values())))})"
            for axis, group in zip(self.axes, self.groups)
            if len(group) > 1
        ]
        if not tied or len(self.axes) == 1:
            return []
        return [
            f"Fixed ratios make one axis of {', and of '.join(tied)}. An axis's weight is its "
            "criteria's total. Shares and distances are those of the axes' weights."
        ]

    def _idle_note(self, constraint: Statement) -> str:
        """A bound such as 0 <= cost, which the weights just meet, is idle but no mistake."""
        least = [min(form) for form, text in self._bounds if text == constraint]
        if constraint.ratios or (min(least) < 0 and max(least) <= 0):
            return ""
        if constraint.is_about_items:
            return "" if min(least) < 0 else f"{constraint!r} holds anyway: it excludes no weights."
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
        table = internal_of(self.profile).table
        return table if self.axes == self.profile.criteria else table.mixed(self.corners)
