"""What a census learns of each profile."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from arrangement.analysis.theorems.verdicts import STATEMENTS, verify
from arrangement.errors import TooLargeError
from arrangement.regions import decompose
from arrangement.support.exact import Array


class Findings(NamedTuple):
    """One row for each profile.

    Attributes:
        regions: The number of regions.
        fails: Whether each claim fails, in the order of `STATEMENTS`.
        swaps: Column k has the number of edges across which k pairs swap.
    """

    regions: Array
    fails: Array
    swaps: Array


def no_findings(profiles: int, items: int) -> Findings:
    return Findings(
        np.zeros(profiles, np.int64),
        np.zeros((profiles, len(STATEMENTS)), bool),
        np.zeros((profiles, math.comb(items, 2) + 1), np.int64),
    )


def one_by_one(profiles: Array) -> Findings:
    """Decompose and verify each of `profiles`, which has shape (profiles, criteria, items)."""
    _, criteria, items = profiles.shape
    found = no_findings(len(profiles), items)
    for row, profile in enumerate(profiles):
        try:
            d = decompose(profile.T)
            verdicts = verify(d, witnesses=0)
        except TooLargeError as error:  # its own remedies are not options of a census
            raise TooLargeError(
                f"A profile of {items} items by {criteria} criteria is too large to check. "
                "Choose fewer of either.",
                error.estimate,
                error.limit,
            ) from None
        found.regions[row] = len(d)
        found.fails[row] = [verdicts[name].holds is False for name in STATEMENTS]
        found.swaps[row] = np.bincount(d.swap_counts, minlength=found.swaps.shape[1])
    return found
