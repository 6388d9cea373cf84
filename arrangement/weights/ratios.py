"""Fixed ratios tie criteria into groups, each of which has one weight to divide."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction

from arrangement.errors import InputError
from arrangement.profile import Name, criterion_index, is_list
from arrangement.support.exact import Point
from arrangement.weights.slices import Slice
from arrangement.weights.statements import Statement

Group = dict[int, Fraction]
"""By its place, each member's part of the group's weight."""


def tied_groups(statements: Iterable[Statement], size: int) -> list[Group] | None:
    """Every criterion's group, in the criteria's order. None if the ratios disagree."""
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


def axis_name(group: Group, criteria: Sequence[Name]) -> Name:
    if len(group) == 1:
        return criteria[min(group)]
    name = " + ".join(str(criteria[j]) for j in group)
    while name in criteria:
        name = f"({name})"
    return name


def with_whole_groups(
    chosen: Slice | None, groups: list[Group], criteria: Sequence[Name]
) -> Slice | None:
    """The slice that varies each group that `chosen` names, or names a member of."""
    if len(groups) == len(criteria) or not isinstance(chosen, Slice) or not is_list(chosen.vary):
        return chosen
    names, varying = [axis_name(group, criteria) for group in groups], []
    for name in chosen.vary:
        j = min(groups[names.index(name)]) if name in names else criterion_index(name, criteria)
        varying += [group for group in groups if j in group and group not in varying]
    if len(varying) < 2:
        raise InputError(
            "A slice varies two or more criteria that no fixed ratio ties together. Name another."
        )
    return replace(chosen, vary=[criteria[j] for group in varying for j in group])


def divided(totals: Iterable[Fraction], groups: Iterable[Group], base: Point) -> Point:
    """`base`, with each of these totals divided among its group."""
    weights = list(base)
    for total, group in zip(totals, groups):
        for j, part in group.items():
            weights[j] = total * part
    return tuple(weights)


def totals_of(weights: Sequence[Fraction], groups: Iterable[Group]) -> Point:
    return tuple(sum((weights[j] for j in group), Fraction(0)) for group in groups)
