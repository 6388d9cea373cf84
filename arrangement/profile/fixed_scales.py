"""The ranges and value functions of `scales=`, as users give them."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from arrangement.errors import InputError
from arrangement.profile.by_criterion import criterion_index
from arrangement.profile.columns import Reading
from arrangement.profile.table_types import is_list, python_values
from arrangement.profile.value_functions import ValueFunction, short_text, span_text
from arrangement.support import exact


def fixed_scales(
    given: Mapping[Any, Any] | None, criteria: Sequence[Hashable], readings: Sequence[Reading]
) -> list[ValueFunction | None]:
    """Each criterion's scale, or None where it has none."""
    scales: list[ValueFunction | None] = [None] * len(criteria)
    if given is None:
        return scales
    if not isinstance(given, Mapping):
        raise InputError('scales= takes a dict by criterion, such as {"bleeding": (0, 0.1)}.')
    for name, scale in given.items():
        j = criterion_index(name, criteria)
        if scales[j]:
            raise InputError(f"{criteria[j]!r} has two scales. Give it one.")
        scales[j] = _scale(scale, criteria[j], readings[j].direction == "max")
    return scales


def _scale(given: Any, criterion: Hashable, higher_is_better: bool) -> ValueFunction:
    """From (low, high), or from [(value, worth), ...], which has a direction of its own."""
    name = f"The scale of {criterion!r}"
    parts = _members(given)
    if len(parts) == 2 and not any(map(is_list, parts)):
        low, high = (_number(part, name) for part in parts)
        if low >= high:
            raise InputError(
                f"{name} runs from {short_text(low)} to {short_text(high)}. Give the low end "
                "first and a higher one second, whichever way is better."
            )
        ends = Fraction(0), Fraction(1)
        return ValueFunction((low, high), ends[::-1] if higher_is_better else ends)
    pairs = list(map(_members, parts))
    if len(pairs) < 2 or any(len(pair) != 2 for pair in pairs):
        raise InputError(
            f"{name} is a low and a high end, or two or more pairs of a value and its worth, "
            f"not {given!r}."
        )
    values, worths = zip(*sorted((_number(x, name), _number(y, name)) for x, y in pairs))
    if len(set(values)) < len(values):
        raise InputError(f"{name} repeats a value. Give each value one worth.")
    if not 0 <= min(worths) < max(worths) <= 1:
        raise InputError(
            f"{name} has worths of {span_text(min(worths), max(worths), '')}. Give worths that "
            "differ, between 0 for the worst and 1 for the best."
        )
    return ValueFunction(values, tuple(1 - worth for worth in worths))


def _members(given: Any) -> Sequence[Any]:
    if isinstance(given, Mapping):
        return list(given.items())
    return python_values(given) if is_list(given) else []


def _number(given: Any, what: str) -> Fraction:
    if isinstance(given, str) and given.strip().endswith("%"):
        return exact.fraction(given.strip()[:-1], what) / 100
    return exact.fraction(given, what)
