"""When statements leave no weights to study: which of them are to blame, with none to spare."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from enum import IntEnum
from fractions import Fraction

from arrangement.errors import InputError
from arrangement.geometry import nearest_weights, strictly_inside, unit_vectors
from arrangement.remedies import Message, Option
from arrangement.support import exact
from arrangement.support.exact import Point, Vector
from arrangement.weights.ratios import divided, tied_groups
from arrangement.weights.statements import Statement


class Room(IntEnum):
    NONE = 0
    FLAT = 1
    FULL = 2


def local_forms(statement: Statement, corners: Sequence[Point]) -> list[Vector]:
    """Its forms in the weights of these corners."""
    return [exact.direction(exact.dot(form, at) for at in corners) for form in statement.forms]


def has_tie(statement: Statement, corners: Sequence[Point]) -> bool:
    """Whether it puts an item above one that ties with it throughout."""
    return statement.is_about_items and not all(map(any, local_forms(statement, corners)))


def _room_between(statements: list[Statement], corners: Sequence[Point]) -> Room:
    if any(has_tie(statement, corners) for statement in statements):
        return Room.NONE
    forms = [form for s in statements for form in local_forms(s, corners) if min(form) < 0]
    if strictly_inside(forms, len(corners)):
        return Room.FULL
    point = nearest_weights(exact.normalized([1] * len(corners)), forms)
    leads = [form for s in statements if s.is_about_items for form in local_forms(s, corners)]
    # If each lead is positive somewhere, then all are at the mean of those points.
    if point and all(_can_be_positive(lead, point, forms) for lead in leads):
        return Room.FLAT
    return Room.NONE


def _can_be_positive(lead: Vector, point: Point, forms: list[Vector]) -> bool:
    """A step up its slope and back into the set raises the form, unless it is at its greatest."""
    uphill = tuple(w + x - Fraction(sum(lead), len(lead)) for w, x in zip(point, lead))
    return exact.dot(lead, nearest_weights(uphill, forms) or point) > 0


def _room(statements: list[Statement], size: int) -> Room:
    groups = tied_groups(statements, size)
    if groups is None:
        return Room.NONE
    zero = (Fraction(0),) * size
    corners = [divided(exact.normalized(unit), groups, zero) for unit in unit_vectors(len(groups))]
    return _room_between(statements, corners)


def _culprits(
    statements: list[Statement], room: Callable[[list[Statement]], Room]
) -> list[Statement]:
    """Each statement goes if the others leave no more room without it."""
    kept, least = list(dict.fromkeys(statements)), room(statements)
    for statement in kept[::-1]:
        others = [other for other in kept if other != statement]
        if room(others) <= least:
            kept = others
    return kept


def conflict(statements: list[Statement], size: int, corners: Sequence[Point] = ()) -> InputError:
    """The error for statements on `size` criteria that leave no volume between the corners."""
    blames_slice = _room(statements, size) is Room.FULL

    def room(some: list[Statement]) -> Room:
        return _room_between(some, corners) if blames_slice else _room(some, size)

    culprits = _culprits(statements, room)
    named = "; ".join(culprits)
    where = " in this slice" if blames_slice else ""
    if room(culprits) is Room.FLAT:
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
