"""The axes of a weight set: a slice fixes some weights, and fixed ratios join others."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from arrangement.errors import InputError
from arrangement.profile import Name, Weights, criterion_index, exact_weights, is_list
from arrangement.support import exact
from arrangement.support.exact import Point
from arrangement.weights.statements import Statement

RatioGroup = dict[int, Fraction]
"""Criteria that fixed ratios join: for each one's column, its part of their total weight."""


@dataclass(frozen=True)
class Slice:
    """Let a few criteria vary while the rest keep fixed weights.

    Attributes:
        vary: The criteria that vary: usually three, the corners of the triangle. If a
            fixed ratio joins one of them to other criteria, those vary with it.
        weights: The current weights of all criteria. By default those of the profile's file, and
            otherwise equal.
        p1: The total weight of the varying criteria; by default their current total. The fixed
            criteria divide the rest, p2 = 1 - p1, in proportion to their current weights.
    """

    vary: Sequence[Name]
    weights: Weights | None = None
    p1: Any = None


def varying_and_fixed(
    criteria: Sequence[Name], chosen: Slice | None, current: Point | None
) -> tuple[list[int], Point]:
    """Return the columns that vary, and each criterion's fixed weight, which is 0 if it varies.

    `current` are the profile's own weights, which are used if the slice gives none.
    """
    if chosen is None:
        return list(range(len(criteria))), (Fraction(0),) * len(criteria)
    if not isinstance(chosen, Slice) or not is_list(chosen.vary):
        raise InputError('slice= takes a Slice, such as Slice(["cost", "safety", "effect"]).')
    varying = [criterion_index(name, criteria) for name in chosen.vary]
    if len(set(varying)) < max(len(varying), 2):
        raise InputError("A slice varies two or more different criteria. Name each once.")
    given = (current or [1] * len(criteria)) if chosen.weights is None else chosen.weights
    if isinstance(given, Mapping) and chosen.p1 is not None:
        named = {criterion_index(name, criteria) for name in given}
        given = {**given, **{criteria[j]: 0 for j in varying if j not in named}}
    rest = [
        Fraction(0) if j in varying else w for j, w in enumerate(exact_weights(given, criteria))
    ]
    p1 = 1 - sum(rest) if chosen.p1 is None else exact.fraction(chosen.p1, "p1")
    if not 0 < p1 <= 1:
        raise InputError(
            f"p1, the varying criteria's total weight, is {p1}. Make it above 0 and at most 1."
        )
    if p1 < 1 and not any(rest):
        raise InputError("No fixed criterion has a weight above 0. Raise one, or leave out p1.")
    return varying, tuple(w * (1 - p1) / (sum(rest) or 1) for w in rest)


def ratio_groups(statements: Iterable[Statement], size: int) -> list[RatioGroup] | None:
    """Group `size` criteria by their fixed ratios. Return None if the ratios contradict."""
    group_of = [{j: Fraction(1)} for j in range(size)]
    for form in (form for statement in statements for form in statement.ratios):
        a, b = (j for j, coefficient in enumerate(form) if coefficient)
        factor = -form[a] * group_of[a][a] / (form[b] * group_of[b][b])
        if b not in group_of[a]:
            joined = group_of[a] | {j: factor * part for j, part in group_of[b].items()}
            joined = {j: joined[j] / (1 + factor) for j in sorted(joined)}
            for j in joined:
                group_of[j] = joined
        elif factor != 1:
            return None
    return [group for j, group in enumerate(group_of) if j == min(group)]


def axis_name(group: RatioGroup, criteria: Sequence[Name]) -> Name:
    """Name a group, such as "cost + speed", so that no criterion has the same name."""
    if len(group) == 1:
        return criteria[min(group)]
    name = " + ".join(str(criteria[j]) for j in group)
    while name in criteria:
        name = f"({name})"
    return name


def with_whole_groups(
    chosen: Slice | None, groups: list[RatioGroup], criteria: Sequence[Name]
) -> Slice | None:
    """Extend a slice, so that naming one member of a group varies the whole group."""
    if len(groups) == len(criteria) or not isinstance(chosen, Slice) or not is_list(chosen.vary):
        return chosen
    names = [axis_name(group, criteria) for group in groups]
    varying = []
    for name in chosen.vary:
        j = min(groups[names.index(name)]) if name in names else criterion_index(name, criteria)
        varying += [group for group in groups if j in group and group not in varying]
    if len(varying) < 2:
        raise InputError(
            "A slice varies two or more criteria that no fixed ratio ties together. Name another."
        )
    return replace(chosen, vary=[criteria[j] for group in varying for j in group])


def spread_totals(totals: Iterable[Fraction], groups: Iterable[RatioGroup], base: Point) -> Point:
    """Return `base` with each group's total weight divided among its members."""
    weights = list(base)
    for total, group in zip(totals, groups):
        for j, part in group.items():
            weights[j] = total * part
    return tuple(weights)


def totals_of(weights: Sequence[Fraction], groups: Iterable[RatioGroup]) -> Point:
    """Return each group's total weight."""
    return tuple(sum((weights[j] for j in group), Fraction(0)) for group in groups)
