"""Checking what users give for each criterion, in order or by name: weights and objectives."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence, Set
from fractions import Fraction
from typing import Any

import numpy as np

from arrangement.errors import InputError, unknown_name
from arrangement.profile.rounding import DOUBLE
from arrangement.profile.table_types import is_list, python_values
from arrangement.support import exact
from arrangement.support.exact import Array, Point

Weights = Iterable[Any] | Mapping[Any, Any]
"""One number for each criterion, in order or by name. They need not sum to 1."""


class NamedPoint(tuple[Fraction, ...]):
    """Exact weights labelled with their `axes`, because those are not in the criteria's order."""

    axes: tuple[Hashable, ...]


class NamedRows(np.ndarray):
    """Rows of weights whose columns are labelled with their `axes`, as in `NamedPoint`.

    Only picking rows and copying keep the names. Anything else may have reordered the columns.
    """

    axes: tuple[Hashable, ...] | None = None

    def __getitem__(self, index: Any) -> Any:
        picked = super().__getitem__(index)
        columns = index[1:] if isinstance(index, tuple) else ()
        has_all = all(isinstance(part, slice) and part == slice(None) for part in columns)
        if self.ndim == 2 and has_all and picked.shape[-1:] == self.shape[1:]:
            picked.axes = self.axes
        return picked

    def __iter__(self) -> Iterator[Any]:
        return (self[row] for row in range(len(self)))

    def __reduce_ex__(self, protocol: Any) -> Any:
        return with_axes, (np.asarray(self), self.axes)

    def copy(self, order: Any = "C") -> Any:
        return with_axes(np.array(self, order=order), self.axes)

    def __deepcopy__(self, memo: Any = None) -> Any:
        return self.copy()

    __copy__ = __deepcopy__


def with_axes(weights: Point | Array, axes: tuple[Hashable, ...] | None) -> Any:
    """Return the weights with a record of the criteria that they belong to, in their order."""
    named = weights.view(NamedRows) if isinstance(weights, np.ndarray) else NamedPoint(weights)
    named.axes = axes
    return named


def as_given(values: Any) -> Any:
    """Return named values as a dict, values in order as a list, and anything else unchanged."""
    if isinstance(values, NamedPoint | NamedRows) and values.axes:
        return dict(zip(values.axes, np.asarray(values).T))  # of several rows, their columns
    if hasattr(values, "iloc") and list(values.keys()) == list(range(len(values))):
        return list(values)  # a Series without names of its own
    if hasattr(values, "keys") or isinstance(values, Set) or not is_list(values):
        return values
    return python_values(values)


def criterion_index(name: Hashable, criteria: Sequence[Hashable]) -> int:
    """Return the criterion's index. Text matches in any letter case, if only one criterion does."""
    if isinstance(name, Hashable) and name in criteria:
        return criteria.index(name)
    alike = [j for j, known in enumerate(criteria) if str(known).casefold() == str(name).casefold()]
    if len(alike) != 1:
        raise unknown_name("criterion", name, criteria)
    return alike[0]


def per_criterion(given: Any, criteria: Sequence[Hashable], what: str) -> list[Any]:
    """Return one value for each criterion, from a list in order or from a dict by name."""
    given, listed = as_given(given), ", ".join(map(str, criteria))
    if hasattr(given, "keys"):
        by_index = {criterion_index(name, criteria): value for name, value in given.items()}
        if len(by_index) < len(given):
            raise InputError(f"A criterion has more than one {what}. Name each once: {listed}.")
        for j, name in enumerate(criteria):
            if j not in by_index:
                raise InputError(f"{name!r} has no {what}. Give one for each of: {listed}.")
        return [by_index[j] for j in range(len(criteria))]
    if not isinstance(given, list):
        raise InputError(f"Give a list or dict with one {what} for each of: {listed}.")
    if len(given) != len(criteria):
        raise InputError(
            f"Expected {len(criteria)} {what}s and got {len(given)}. "
            f"Give one for each of: {listed}."
        )
    return given


def exact_weights(weights: Weights, criteria: Sequence[Hashable]) -> Point:
    """Return the weights as fractions that sum to 1."""
    return weights_and_error(weights, criteria)[0]


def weights_and_error(weights: Weights, criteria: Sequence[Hashable]) -> tuple[Point, Fraction]:
    """Return the weights as fractions that sum to 1, and how far rounding may have moved one.

    A weight that is negative only by rounding, such as 1 - 0.8 - 0.2, is 0.
    """
    given = per_criterion(weights, criteria, "weight")
    values = [exact.fraction(x, f"The weight of {name!r}") for name, x in zip(criteria, given)]
    error = 2 * DOUBLE.relative_error if any(map(DOUBLE.is_long, values)) else Fraction(0)
    for name, value, typed in zip(criteria, values, given):
        if value < -error * max(values) or max(values) < 0:
            raise InputError(f"The weight of {name!r} is negative ({typed}). Use 0 or more.")
    if not any(values):
        raise InputError("The weights are all zero. Make at least one positive.")
    return exact.normalized([max(value, Fraction(0)) for value in values]), error
