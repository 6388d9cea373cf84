"""The summaries of a treatment hierarchy: SUCRA, POTH, and quantiles of each item's position.

SUCRA is from Salanti, Ades and Ioannidis (2011), and POTH from Wigle and others.
"""

from __future__ import annotations

from fractions import Fraction

import numpy as np

from arrangement.support.exact import Array
from arrangement.support.records import frozen

LEVELS = Fraction(1, 20), Fraction(1, 2), Fraction(19, 20)
"""The quantiles in `position_intervals`."""

INEXACT_MARGIN = 1e-9
"""Ten of twenty draws reach one half, although their rounded shares may sum to a little less."""


def sucra_of(means: Array, items: int) -> Array:
    """Scale mean positions to run from 1, for always first, to 0, for always last."""
    return frozen(((items - means) / (items - 1)).clip(0, 1) if items > 1 else means.copy())


def poth_of(means: Array) -> Fraction | float:
    """Compute the precision of the hierarchy from the mean positions of all the items.

    It is 1 - 12 v / (n² - 1), where v is the mean variance of an item's position. Each position is
    always filled once, so v and the variance of the means add up to (n² - 1) / 12.
    """
    items = len(means)
    if items == 1:
        return means.item()
    precision = 3 * ((2 * means - items - 1) ** 2).sum() / (items * (items**2 - 1))
    return precision if isinstance(precision, Fraction) else min(float(precision), 1.0)


def poth_error(means: Array, errors: Array) -> float:
    """Bound the standard error of `poth_of(means)`, given the errors of the means."""
    items = len(means)
    change = np.abs(2 * means - items - 1) @ errors + errors @ errors
    return float(12 * change / max(items * (items**2 - 1), 1))


def quantiles(shares: Array, margin: Array | float = INEXACT_MARGIN) -> Array:
    """Return the 5%, 50% and 95% quantiles of position, for each row of position shares.

    Fractions are compared exactly. A cumulative sum of floats reaches a level if it falls short by
    no more than `margin`, which may differ by level.
    """
    levels = LEVELS if shares.dtype == object else np.array(LEVELS, float) - margin
    return frozen(1 + np.array([row.cumsum().searchsorted(levels) for row in shares]))
