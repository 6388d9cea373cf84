"""A few criteria vary while the rest keep fixed weights."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from arrangement.errors import InputError
from arrangement.profile import Name, Weights, criterion_index, exact_weights, is_list
from arrangement.support import exact
from arrangement.support.exact import Point


@dataclass(frozen=True)
class Slice:
    """Let a few criteria vary while the rest keep fixed weights.

    Attributes:
        vary: The criteria that vary: usually three, the corners of the triangle. One that a
            fixed ratio ties to others brings them along.
        weights: The current weights of all criteria. By default those of the profile's file, and
            otherwise equal.
        p1: The total weight of the varying criteria; by default their current total. The fixed
            criteria divide the rest, p2 = 1 - p1, in proportion to their current weights.
    """

    vary: Sequence[Name]
    weights: Weights | None = None
    p1: Any = None


def divide_criteria(
    criteria: Sequence[Name], chosen: Slice | None, current: Point | None = None
) -> tuple[list[int], Point]:
    """The varying criteria's places, and every criterion's fixed weight.

    The profile's `current` weights serve where the slice gives none.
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
        raise InputError("No fixed criterion has weight to take 1 - p1. Give one some, or drop p1.")
    return varying, tuple(w * (1 - p1) / (sum(rest) or 1) for w in rest)
