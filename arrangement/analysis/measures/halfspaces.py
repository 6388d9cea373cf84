"""The share of the weights on one side of a pair's tie plane, in closed form."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from arrangement.geometry import CLOSE_VALUES, UNDERFLOW
from arrangement.profile import ScoreTable
from arrangement.support import exact
from arrangement.support.exact import Array, with_fractions
from arrangement.weights import Domain


class PairShares:
    """Computes, for pairs of different groups of identical items, where the first is better."""

    def __init__(self, domain: Domain):
        self._parts = list(_parts(domain))

    def __call__(self, first: Array, second: Array, as_fractions: bool) -> Array:
        shares: Array = np.zeros(len(first), object if as_fractions else float)
        for mass, table in self._parts:
            if as_fractions:
                gaps = with_fractions(table.uniform[first] - table.uniform[second])
                shares += mass * negative_share(gaps)
            else:
                shares += float(mass) * negative_share(_float_gaps(table, first, second))
        return shares if as_fractions else np.clip(shares, 0, 1)


def _parts(domain: Domain) -> Iterator[tuple[Fraction, ScoreTable]]:
    """The weight set as simplices: each one's share, and the scores at its corners."""
    table = domain.table.distinct
    if not domain.forms:
        yield Fraction(1), table
        return
    for mass, simplex in domain.triangulation():
        yield mass, table.mixed([exact.normalized(corner) for corner in simplex])


def _float_gaps(table: ScoreTable, first: Array, second: Array) -> Array:
    """The pairs' differences, from integers where subtracting floats would lose many digits."""
    a, b = table.floats[first], table.floats[second]
    gaps = a - b
    close = np.flatnonzero(
        np.abs(gaps).max(axis=1) <= CLOSE_VALUES * (a + b).max(axis=1) + UNDERFLOW
    )
    gaps[close] = exact.unit_rows(table.uniform[first[close]] - table.uniform[second[close]])
    return gaps


def negative_share(forms: Array) -> Array:
    """The share of a simplex where each form, given by its values at the corners, is negative.

    This is Varsi's recurrence. Each step takes a weighted mean, so errors do not grow.
    """
    ordered = np.sort(forms, axis=1)
    negatives = (ordered < 0).sum(axis=1)
    shares = np.empty(len(forms), forms.dtype)
    for count in np.unique(negatives):
        rows = np.flatnonzero(negatives == count)
        values = ordered[rows].T.copy()
        zero = np.abs(values[0]) * 0
        table = [zero + 1] + [zero] * (len(values) - count)
        for below in values[:count]:
            for k, above in enumerate(values[count:], 1):
                table[k] = (above * table[k] - below * table[k - 1]) / (above - below)
        shares[rows] = table[-1]
    return shares
