"""Which pairs the allowed weights settle, and the one question that best halves those weights."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from arrangement.analysis.measures.halfspaces import PairShares
from arrangement.geometry import mean_position_error
from arrangement.regions import Pair, corner_places
from arrangement.support.exact import Array, Vector
from arrangement.support.records import frozen
from arrangement.weights import MAX_SIMPLICES, Domain

HALF = Fraction(1, 2)

MOST_EXACT = 40
"""Varying criteria. With more, a fraction has too many digits, so floats choose the question."""


class OpenPairs(NamedTuple):
    """Fields of `Measures`. Items that tie everywhere are neither settled nor open, and of equally
    good questions the best is the first by name."""

    settled_pairs: Array
    open_pairs: Array
    best_question: Pair | None
    question_share: Fraction | float | None


def open_pairs(domain: Domain, above: Array) -> OpenPairs:
    """`above` is A*, as floats or fractions."""
    # A difference of scores is linear, so it is positive somewhere only if it is at a corner.
    can_lead = np.zeros(above.shape, bool)
    for places in corner_places(domain.table, domain.polytope):
        can_lead |= places[:, None] < places
    is_open = can_lead & can_lead.T
    question, share = _best_question(domain, above, is_open) if is_open.any() else (None, None)
    return OpenPairs(frozen(can_lead & ~is_open), frozen(is_open), question, share)


def _best_question(domain: Domain, above: Array, is_open: Array) -> tuple[Pair, Fraction | float]:
    """Floats find the pairs that may be nearest to a half, and fractions decide among them."""
    table, items, shares_of = domain.table, domain.items, PairShares(domain)
    imbalance = np.where(is_open, np.abs(np.asarray(above, float) - 0.5), np.inf)
    error = mean_position_error(len(table), len(domain.axes), MAX_SIMPLICES)  # that of a whole sum
    is_close = imbalance <= imbalance.min() + 2 * error
    by_name = np.array(sorted(range(len(items)), key=lambda row: str(items[row])))
    candidates = (
        (a, b)
        for place, a in enumerate(by_name)
        for b in by_name[place:][is_close[a, by_name[place:]]]
    )
    if len(domain.axes) > MOST_EXACT:
        a, b = next(candidates)
        a, b = (a, b) if above[a, b] >= HALF else (b, a)
        return (items[a], items[b]), above[a, b]
    by_plane: dict[Vector, tuple[Pair, Fraction]] = {}
    for a, b in candidates:
        if (plane := table.advantage(a, b)) not in by_plane:
            share = shares_of(table.group_of[[a]], table.group_of[[b]], True)[0]
            pair = items[a], items[b]
            by_plane[plane] = (pair, share) if share >= HALF else (pair[::-1], 1 - share)
            if share == HALF:
                break
    return min(by_plane.values(), key=lambda found: found[1])
