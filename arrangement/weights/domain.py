"""The weights under study: the whole simplex or a slice of it, within any constraints."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from enum import IntEnum
from fractions import Fraction
from functools import cached_property
from itertools import islice
from typing import Any, cast

from arrangement.errors import InputError, TooLargeError, quoted
from arrangement.geometry import (
    Polytope,
    nearest_weights,
    simplex_volume,
    strictly_inside,
    unit_vectors,
)
from arrangement.profile import (
    Name,
    Profile,
    ProfileLike,
    ScoreTable,
    Weights,
    as_given,
    as_profile,
    weights_and_error,
    with_axes,
)
from arrangement.remedies import Call, Message, Option
from arrangement.support import exact
from arrangement.support.exact import Array, Point, Vector
from arrangement.support.facade import internal_of
from arrangement.support.records import Displayed
from arrangement.weights.noise import NoiseSearch
from arrangement.weights.slices import (
    Slice,
    axis_name,
    ratio_groups,
    spread_totals,
    totals_of,
    varying_and_fixed,
    with_whole_groups,
)
from arrangement.weights.statements import Statement, Within, statements_of

MAX_CORNERS = 400
MAX_SIMPLICES = 2_000


class Domain:
    """The weights under study: the internal object of a `WeightSet`, with all its attributes.

    *Local* weights list only the `axes`, and sum to 1 over them. Criteria that fixed ratios join
    are one axis, whose weight is their total.

    Attributes:
        statements: The parsed constraints.
        groups: For each axis, its criteria's columns and their parts of its weight.
        forms: Linear forms in the local weights that are nonnegative inside the domain. Constraints
            that exclude nothing have none.
        item_forms: The forms of the statements about items, even those that exclude nothing.
        interior: Local weights strictly inside.
    """

    def __init__(
        self,
        profile: ProfileLike,
        within: Within = None,
        slice: Slice | None = None,
        forms: Iterable[Vector] = (),
    ):
        if isinstance(profile, Displayed) and not isinstance(profile, Profile):
            raise _not_a_profile(profile)
        self.profile = as_profile(profile)
        self.items = self.profile.items
        criteria = self.profile.criteria
        self.statements = statements_of(within, self.profile)
        self.constraints = tuple(map(str, self.statements))
        groups = ratio_groups(self.statements, len(criteria))
        if groups is None:
            raise _conflict_error(self.statements, len(criteria))
        chosen = with_whole_groups(slice, groups, criteria)
        varying, base = varying_and_fixed(criteria, chosen, self.profile.current_weights)
        group_from = {min(group): group for group in groups}
        self.groups = [group_from[j] for j in varying if j in group_from]
        self._base = spread_totals(totals_of(base, groups), groups, base)
        self.p1 = 1 - sum(self._base, Fraction(0))
        self.axes = tuple(axis_name(group, criteria) for group in self.groups)
        self.fixed = {criteria[j]: w for j, w in enumerate(self._base) if j not in varying}
        self._is_sliced = slice is not None and self.axes != criteria
        self._bounds = [(f, s) for s in self.statements for f in _local_forms(s, self.corners)]
        stated = [form for form, _ in self._bounds]
        self.forms = [form for form in [*forms, *stated] if min(form) < 0]
        self.item_forms = [form for form, statement in self._bounds if statement.is_about_items]
        self.interior = self._find_interior()

    @cached_property
    def corners(self) -> list[Point]:
        """For each axis, the weights of all criteria when its local weight is 1."""
        if self.axes == self.profile.criteria:
            zeros = (Fraction(0),) * len(self.axes)
            return [(*zeros[:j], Fraction(1), *zeros[j + 1 :]) for j in range(len(zeros))]
        return [self.lift(unit) for unit in unit_vectors(len(self.axes))]

    def _find_interior(self) -> Point:
        center = exact.normalized([1] * len(self.axes))
        inside = strictly_inside(self.forms, len(center)) if self.forms else center
        if inside is None or any(_orders_identical_items(s, self.corners) for s in self.statements):
            raise _conflict_error(self.statements, len(self.profile.criteria), self.corners)
        return inside

    @property
    def is_restricted(self) -> bool:
        """Whether a constraint, a slice or a fixed ratio excludes some weights."""
        return bool(self.forms) or len(self.axes) < len(self.profile.criteria)

    def varying(self) -> Domain:
        """Return the domain itself, or raise an error if it has fewer than two axes."""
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
        """Return the names of the items in these rows."""
        return tuple([self.items[row] for row in rows])

    def arguments(self) -> dict[str, Any]:
        """Return the `within` and `slice` arguments that give another result these weights."""
        chosen = Slice(self.axes, self.lift([1] * len(self.axes))) if self._is_sliced else None
        return {"within": self.statements, "slice": chosen}

    def lift(self, local: Sequence[Fraction | int]) -> Point:
        """Convert exact local weights to the weights of all criteria."""
        point = exact.normalized(local)
        if self.axes == self.profile.criteria:
            return point
        return spread_totals((self.p1 * part for part in point), self.groups, self._base)

    def totals(self, weights: Sequence[Fraction]) -> Point:
        """Return each axis's total in these weights of all criteria, allowed or not."""
        return totals_of(weights, self.groups)

    def lift_floats(self, local: Array) -> Point:
        """Convert local floats to the float weights of all criteria."""
        lifted = self.lift([Fraction(x) for x in local.tolist()])
        return cast(Point, tuple(map(float, lifted)))

    def named(self, local: Any) -> Any:
        """Label local weights with their axes, if the axes are all the criteria in another order.

        Without labels they would be mistaken for weights in the order of the criteria.
        """
        criteria = self.profile.criteria
        is_reordered = len(self.axes) == len(criteria) and self.axes != criteria
        return with_axes(local, self.axes) if is_reordered else local

    def local(self, weights: Weights) -> Point:
        """Convert a user's weights, of the axes or of all criteria, to exact local weights.

        Floats that lie outside the domain only by their rounding error move to its nearest point.
        """
        given, criteria = as_given(weights), self.profile.criteria
        if hasattr(given, "__len__") and len(given) == len(self.axes) < len(criteria):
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
        for form, statement in bounds:
            if exact.dot(form, point) < -error * sum(map(abs, form)):
                raise InputError(
                    f"These weights break the constraint {statement!r}. Choose others."
                )

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """What a reader of any result on these weights should know, one sentence each."""
        noise = [self.noise.note] if self.noise.finds_in_table() else []
        idle = filter(None, map(self._idle_note, self.statements))
        return (*idle, *self._axis_notes(), *noise)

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
        """Return a note if the constraint excludes no weights, and otherwise "".

        In a chain such as 0 <= cost <= 0.3, a link that only touches the simplex gets no note.
        """
        least = [min(form) for form, statement in self._bounds if statement == constraint]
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
        """The search for regions that exist only because of the values' rounding errors."""
        return NoiseSearch(self.profile, self.table, self.corners, self.forms)

    @cached_property
    def polytope(self) -> Polytope:
        """The domain as an exact polytope in the local weights."""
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
        """Split the domain into simplices. Return each one's share and its corners."""
        simplices = list(islice(self.polytope.simplices(), MAX_SIMPLICES + 1))
        if len(simplices) > MAX_SIMPLICES:
            raise TooLargeError(
                Message(
                    "The constraints leave a shape with too many corners for the closed form. Use ",
                    Call("estimate"),
                    " instead.",
                )
            )
        shares = exact.normalized([Fraction(*simplex_volume(simplex)) for simplex in simplices])
        return list(zip(shares, simplices))

    @cached_property
    def table(self) -> ScoreTable:
        """The scores by axis: each item's weighted sum at each of `corners`."""
        table = internal_of(self.profile).table
        return table if self.axes == self.profile.criteria else table.mixed(self.corners)


def _not_a_profile(result: object) -> InputError:
    """Build the error for a result that was passed in place of a profile."""
    way_out = "Pass the profile that it came from."
    if getattr(result, "is_estimate", False):
        way_out = "For its own estimates, read its attributes. For new results, pass the profile."
    return InputError(f"Expected a profile or a table, not {quoted(result)}. {way_out}")


class _Room(IntEnum):
    """What some statements leave: no weights, a set without volume, or one with volume."""

    NONE = 0
    FLAT = 1
    FULL = 2


def _local_forms(statement: Statement, corners: Sequence[Point]) -> list[Vector]:
    """Rewrite a statement's forms in the local weights of these corners."""
    return [exact.direction(exact.dot(form, at) for at in corners) for form in statement.forms]


def _orders_identical_items(statement: Statement, corners: Sequence[Point]) -> bool:
    """Tell whether it puts an item above one that has the same score at every corner."""
    return statement.is_about_items and not all(map(any, _local_forms(statement, corners)))


def _room_between(statements: list[Statement], corners: Sequence[Point]) -> _Room:
    """Find what the statements leave of the simplex with these corners."""
    if any(_orders_identical_items(statement, corners) for statement in statements):
        return _Room.NONE
    forms = [form for s in statements for form in _local_forms(s, corners) if min(form) < 0]
    if strictly_inside(forms, len(corners)):
        return _Room.FULL
    point = nearest_weights(exact.normalized([1] * len(corners)), forms)
    leads = [form for s in statements if s.is_about_items for form in _local_forms(s, corners)]
    # If each lead is positive somewhere, then all are at the mean of those points.
    if point and all(_can_be_positive(lead, point, forms) for lead in leads):
        return _Room.FLAT
    return _Room.NONE


def _can_be_positive(lead: Vector, point: Point, forms: list[Vector]) -> bool:
    """Tell whether `lead` is positive anywhere in the set where no form is negative.

    `point` is in the set. A step up the slope of `lead`, projected back into the set, raises `lead`
    unless it is already at its maximum.
    """
    uphill = tuple(w + x - Fraction(sum(lead), len(lead)) for w, x in zip(point, lead))
    return exact.dot(lead, nearest_weights(uphill, forms) or point) > 0


def _room(statements: list[Statement], size: int) -> _Room:
    """Find what the statements leave of all the weights of `size` criteria, with no slice."""
    groups = ratio_groups(statements, size)
    if groups is None:
        return _Room.NONE
    zero = (Fraction(0),) * size
    corners = [
        spread_totals(exact.normalized(unit), groups, zero) for unit in unit_vectors(len(groups))
    ]
    return _room_between(statements, corners)


def _minimal_conflict(
    statements: list[Statement], room: Callable[[list[Statement]], _Room]
) -> list[Statement]:
    """Return statements that leave as little room as all do, and of which none can be dropped."""
    kept, least = list(dict.fromkeys(statements)), room(statements)
    for statement in kept[::-1]:
        others = [other for other in kept if other != statement]
        if room(others) <= least:
            kept = others
    return kept


def _conflict_error(
    statements: list[Statement], size: int, corners: Sequence[Point] = ()
) -> InputError:
    """Build the error that names the statements which leave no weights to study."""
    blames_slice = _room(statements, size) is _Room.FULL

    def room(some: list[Statement]) -> _Room:
        return _room_between(some, corners) if blames_slice else _room(some, size)

    culprits = _minimal_conflict(statements, room)
    named = "; ".join(culprits)
    where = " in this slice" if blames_slice else ""
    if room(culprits) is _Room.FLAT:
        return InputError(
            Message(
                f"The constraints ({named}) leave a flat set of weights{where}, in which nothing "
                "has a share. Loosen one of them, or fix weights with ",
                Option("slice"),
                ".",
            )
        )
    if len(culprits) == 1:
        return InputError(f"No weights{where} meet the constraint {named!r}. Change or drop it.")
    return InputError(
        f"No weights{where} meet these {len(culprits)} constraints, which contradict each other: "
        f"{named}. Change or drop one of them."
    )
