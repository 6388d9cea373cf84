"""Whether a column's numbers are a ranking."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from arrangement.io.read.values.notation import is_gap
from arrangement.io.read.values.numerals import Number, whole_numbers


def is_ranking(values: Sequence[Number]) -> bool:
    """Places from 1, with ties as 1 2 2 4, as 1 2.5 2.5 4, or sparingly as 1 2 2 3.

    Any large column of 1 to 5 stars is a ranking of the last kind, hence "sparingly".

    >>> is_ranking([2, 1, 2, 4]), is_ranking([2, 1, 2, 3]), is_ranking([1, 1, 2, 2, 2])
    (True, True, False)
    """
    if not values or min(values) < 1 or max(values) > len(values):
        return False
    best = middle = dense = True
    ahead, times = 0, Counter(values)
    for level, (value, count) in enumerate(sorted(times.items()), 1):
        best &= value == ahead + 1
        middle &= value == ahead + (count + 1) / 2
        dense &= value == level
        ahead += count
    # With no halves, mid-ranks such as 2 2 2 are likelier to be ratings.
    has_halves = middle and any(count % 2 == 0 for count in times.values())
    return best or has_halves or (dense and 3 * len(times) >= 2 * len(values))


def is_ranking_text(cells: Sequence[str]) -> bool:
    places = whole_numbers(cells)
    return len(places) + sum(map(is_gap, cells)) == len(cells) and is_ranking(places)
