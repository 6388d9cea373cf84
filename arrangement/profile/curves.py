"""The two scalings that are not straight: logarithms and reciprocal ranks."""

from __future__ import annotations

import math
from dataclasses import dataclass
from decimal import ROUND_HALF_EVEN, Context
from fractions import Fraction
from functools import lru_cache

import numpy as np

from arrangement.support.exact import Array

LOG_DECIMALS = 30
RANK_OFFSET = 60
"""The customary constant of reciprocal rank fusion."""

_PRIMES = [n for n in range(2, 1000) if all(n % d for d in range(2, math.isqrt(n) + 1))]


@dataclass(frozen=True)
class Logarithm:
    """The score ln x where lower is better and `sign` is 1, and -ln x where it is -1."""

    sign: int

    def whole_scores(self, numerators: list[int], denominator: int) -> tuple[list[int], int]:
        """Score positive values. Both come as numerators over one denominator.

        The values' common divisor is taken out first, so that their unit only shifts the scores.
        """
        step = math.gcd(*numerators)
        shift = _logarithm(step) - _logarithm(denominator)
        scores = {n: self.sign * (_logarithm(n // step) + shift) for n in set(numerators)}
        return [scores[n] for n in numerators], 10**LOG_DECIMALS

    def float_scores(self, raw: Array) -> Array:
        return self.sign * np.log(raw)

    def slope(self, value: Fraction) -> Fraction:
        return self.sign / value


def _logarithm(number: int) -> int:
    """Return ln(number) in units of the last decimal, as a sum over its factors.

    Rounding each factor's logarithm, and not the whole, keeps equal products equal:

    >>> _logarithm(2) + _logarithm(6) == _logarithm(3) + _logarithm(4)
    True
    """
    total = 0
    for prime in _PRIMES:
        while number % prime == 0:
            number, total = number // prime, total + _rounded_logarithm(prime)
    return total + _rounded_logarithm(number)


@lru_cache(4096)
def _rounded_logarithm(factor: int) -> int:
    """Round correctly, which `decimal` does on every platform and `math.log` does not."""
    whole_digits = Context(10).ln(factor).adjusted() + 1
    context = Context(whole_digits + LOG_DECIMALS, ROUND_HALF_EVEN)
    return int(context.ln(factor).scaleb(LOG_DECIMALS, context))


@dataclass(frozen=True)
class ReciprocalRank:
    """The score -1 / (60 + rank). Ratings are ranked first, by `sign` times their value."""

    sign: int
    has_ranks: bool

    def float_scores(self, raw: Array) -> Array:
        """Score draws in shape (items, draws). A NaN takes no rank from another item."""
        from scipy.stats import rankdata

        keys = np.nan_to_num(self.sign * raw, nan=np.inf)
        return -1 / (RANK_OFFSET + (raw if self.has_ranks else rankdata(keys, "min", axis=0)))
