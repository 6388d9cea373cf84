"""Numbers as the sum of a high and a low float, and integers modulo primes of 50 bits."""

from __future__ import annotations

import numpy as np

from arrangement.geometry.compiled.compiler import fma, inner

Double = tuple[float, float]


@inner
def add(a: Double, b: Double) -> Double:
    high = a[0] + b[0]
    part = high - a[0]
    low = (a[0] - (high - part)) + (b[0] - part) + (a[1] + b[1])
    total = high + low
    return total, low - (total - high)


@inner
def subtract(a: Double, b: Double) -> Double:
    return add(a, (-b[0], -b[1]))


@inner
def multiply(a: Double, b: Double) -> Double:
    high = a[0] * b[0]
    return high, fma(a[0], b[1], fma(a[1], b[0], fma(a[0], b[0], -high)))


@inner
def divide(a: Double, b: Double) -> Double:
    high = a[0] / b[0]
    rest = subtract(a, multiply((high, 0.0), b))
    return high, rest[0] / b[0]


@inner
def least_residue(value: float, prime: float, inverse: float) -> float:
    """The residue nearest 0, for a whole `value` of up to 53 bits."""
    return fma(-np.rint(value * inverse), prime, value)


@inner
def multiply_residues(a: float, b: float, prime: float, inverse: float) -> float:
    """A residue of a * b, no larger than the prime if a and b are not. No step rounds."""
    high = a * b
    return least_residue(high, prime, inverse) + fma(a, b, -high)
