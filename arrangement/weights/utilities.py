"""Utility functions on a weight."""

from __future__ import annotations

import pickle
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from arrangement.errors import InputError
from arrangement.profile import Name
from arrangement.support import exact
from arrangement.support.exact import Array

TINY_WEIGHT = 2.0**-60
"""Below this, a formula that overflows, such as 1 / (1 + w**-2), takes its value at 0."""


@dataclass(frozen=True)
class _Sigmoid:
    midpoint: float
    steepness: float

    def __call__(self, weight: Any) -> Any:
        exponent = self.steepness * (self.midpoint - np.asarray(weight, float))
        return np.exp(-np.logaddexp(0, exponent))

    def __repr__(self) -> str:
        return f"sigmoid(midpoint={self.midpoint:g}, steepness={self.steepness:g})"


def sigmoid(midpoint: float = 0.5, steepness: float = 10) -> Callable[[Any], Any]:
    """The utility 1 / (1 + exp(steepness * (midpoint - weight))). The defaults are the paper's.

    Args:
        midpoint: The weight at which it is one half.
        steepness: Four times its slope there.

    Returns:
        A function of a weight, or of an array of them, for `decompose_nonlinear`.

    Raises:
        InputError: If an argument is no finite number.

    References:
        Perini and others, Weight Set Decomposition for Weighted Rank Aggregation, arXiv:2206.00001

    Examples:
        >>> import arrangement as ar
        >>> float(ar.sigmoid()(0.5))
        0.5
    """
    return _Sigmoid(
        float(exact.fraction(midpoint, "midpoint")), float(exact.fraction(steepness, "steepness"))
    )


class Utility:
    """A user's function of one weight, applied to arrays and checked."""

    def __init__(self, function: Callable[[Any], Any], criterion: Name):
        if not callable(function):
            raise InputError(f"The utility of {criterion!r} is no function. Try sigmoid().")
        self.function, self.criterion = function, criterion
        trial = np.array([0.25, 0.5, 0.75])
        try:
            self._takes_arrays = np.shape(function(trial)) == trial.shape
        except Exception:  # written for one number at a time; a real fault shows when it is called
            self._takes_arrays = False
        self(np.array([0.0, 1.0]))  # a fault shows most plainly at an end

    def __call__(self, weights: Array) -> Array:
        flat = weights.flatten()
        try:
            with np.errstate(all="ignore"):
                if self._takes_arrays:
                    values = np.array(self.function(flat), float)
                else:
                    values = np.array([self._of_one(weight) for weight in flat.tolist()], float)
        except (ArithmeticError, ValueError, TypeError) as error:
            raise InputError(
                f"The utility of {self.criterion!r} failed ({error}). "
                "It must give a number for every weight from 0 to 1."
            ) from error
        overflows = ~np.isfinite(values) & (flat > 0) & (flat < TINY_WEIGHT)
        if overflows.any():
            values[overflows] = self(np.zeros(1))
        usable = np.isfinite(values) & (values >= 0)
        if not usable.all():
            bad = usable.argmin()
            raise InputError(
                f"The utility of {self.criterion!r} is {values[bad]} at the weight "
                f"{weights.flat[bad]:g}. It must be finite, and not negative, from 0 to 1."
            )
        return values.reshape(weights.shape)

    def _of_one(self, weight: float) -> Any:
        try:
            return self.function(weight)
        except ArithmeticError:
            if not 0 < weight < TINY_WEIGHT:
                raise
            return np.nan

    def __reduce__(self) -> tuple[Any, ...]:
        import cloudpickle  # unlike pickle, it takes lambdas and a notebook's functions

        return _unpickled_utility, (cloudpickle.dumps(self.function), self.criterion)

    def at(self, weight: Fraction) -> Fraction:
        value = self(np.array([float(weight)]))[0]
        return weight if value == float(weight) else exact.fraction(value, "The utility")


def _unpickled_utility(function: bytes, criterion: Name) -> Utility:
    return Utility(pickle.loads(function), criterion)
