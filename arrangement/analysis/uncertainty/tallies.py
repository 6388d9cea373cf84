"""Sums over draws, from which shares and their standard errors follow.

Tied items divide their places evenly, so a draw adds 1/k to the share of each of k places. Two
float scores count as tied when they differ by no more than the rounding of their sums.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from arrangement.geometry import ROUNDOFF
from arrangement.support.exact import Array
from arrangement.support.indexing import spans

_BLOCK_SCORES = 1 << 17


class Shares(NamedTuple):
    values: Array
    errors: Array


def shares_of(sums: Array, squares: Array, count: int) -> Shares:
    """Means and their standard errors."""
    means = sums / count
    return Shares(means, np.sqrt(np.maximum(squares / count - means**2, 0) / (count - 1)))


def _slack(scores: Array) -> Array:
    """Each term's part in the rounding of a weighted sum."""
    return (2 * len(scores) + 8) * ROUNDOFF * np.abs(scores)


def _widest_tie(scores: Array) -> float:
    """Sums that are farther apart need no closer look."""
    return 4 * _slack(np.full(len(scores), max(scores.max(), -scores.min())))[0]


def places_of(scores: Array, weights: Array) -> Array:
    """Shape (draws, items): places from 1, where tied items take the best of theirs.

    `scores` is criteria by items by draws, and `weights` is draws by criteria.
    """
    by_criterion = weights.T.copy()
    totals = np.einsum("jid,jd->id", scores, by_criterion).T.copy()
    order = np.argsort(totals, axis=1)
    gaps = np.diff(np.take_along_axis(totals, order, axis=1), axis=1)
    firsts = np.tile(np.arange(1, totals.shape[1] + 1, dtype=np.int16), (len(totals), 1))
    if (gaps <= _widest_tie(scores)).any():
        slack = np.einsum("jid,jd->di", _slack(scores), by_criterion)
        slack = np.take_along_axis(slack, order, axis=1)
        firsts[:, 1:][gaps <= slack[:, 1:] + slack[:, :-1]] = 0
        firsts = np.maximum.accumulate(firsts, axis=1)
    places = np.empty_like(firsts)
    np.put_along_axis(places, order, firsts, axis=1)
    return places


def first_place_sums(scores: Array, weights: Array) -> Array:
    """Shape (2, weight vectors, items): sums of each item's part of first place, and of squares.

    `scores` is criteria by items by draws. Each weight vector meets every draw.
    """
    _, items, draws = scores.shape

    def totals(vectors: Array, terms: Array) -> Array:
        return np.einsum("wj,jid->wid", vectors, terms)  # the threads of @ cost more than they save

    sums, margin = np.zeros((2, len(weights), items)), _widest_tie(scores)
    for span in spans(len(weights), max(_BLOCK_SCORES // (items * draws), 1)):
        own = totals(weights[span], scores)
        sums[:, span] = wins = _counts(own <= own.min(axis=1, keepdims=True) + margin)
        if wins.sum() > len(wins) * draws:
            slack = totals(weights[span], _slack(scores))
            is_first = own - slack <= (own + slack).min(axis=1, keepdims=True)
            parts = is_first / is_first.sum(axis=1, keepdims=True)
            sums[:, span] = parts.sum(axis=2), np.square(parts).sum(axis=2)
    return sums


def _counts(flags: Array) -> Array:
    """How many are true along the last axis. Counting bits is several times as fast as `sum`."""
    return np.bitwise_count(np.packbits(flags, axis=-1)).sum(axis=-1, dtype=np.int64)


class Tally:
    """The places that the items took, and the weights at which each was first.

    Attributes:
        shared_first: Whether the column's item was first whenever the row's was.
    """

    def __init__(self, items: int, middle: Array):
        self._count, self._middle = 0, middle
        self._at = np.zeros((2, items, items))
        self._above = np.zeros((items, items), np.int64)
        # With x an item's part of first place, and v the weights' offset from the middle with a 1
        # before it, these are the sums of x v and of x² v v'.
        self._moments = np.zeros((items, len(middle) + 1))
        self._products = np.zeros((items, len(middle) + 1, len(middle) + 1))
        self.shared_first = np.ones((items, items), bool)

    def add(self, places: Array, weights: Array) -> None:
        """Both have a row for each draw."""
        count, items = places.shape
        self._count += count
        slots = np.arange(count)[:, None] * items + places - 1
        sizes = np.bincount(slots.ravel(), minlength=slots.size)[slots]
        self._add_places(np.arange(items) * items + places - 1, sizes)
        by_item = places.T.copy()
        is_first = by_item == 1
        offsets = np.column_stack([np.ones(count), weights - self._middle])
        for item, own in enumerate(by_item):
            self._above[item] += _counts(own < by_item)
            if len(won := np.flatnonzero(is_first[item])):
                parts = offsets[won] / sizes[won, item, None]
                self._moments[item] += parts.sum(axis=0)
                self._products[item] += parts.T @ parts
                self.shared_first[item] &= is_first[:, won].all(axis=1)

    def _add_places(self, cells: Array, sizes: Array) -> None:
        items = cells.shape[1]
        for size in np.flatnonzero(np.bincount(sizes.ravel())).tolist():
            starts = np.bincount(cells[sizes == size], minlength=items**2).reshape(items, items)
            filled = starts.cumsum(axis=1)
            filled[:, size:] -= filled[:, :-size].copy()
            self._at += filled / size, filled / size**2

    def positions(self) -> Shares:
        return shares_of(self._at[0], self._at[1], self._count)

    def pairs(self) -> Shares:
        ties = self._count - self._above - self._above.T
        np.fill_diagonal(ties, 0)
        return shares_of(self._above + ties / 2, self._above + ties / 4, self._count)

    def winners(self) -> list[int]:
        return np.flatnonzero(self._moments[:, 0]).tolist()

    def center(self, item: int) -> tuple[Array, Array]:
        """The mean of the weights that put the item first, and the covariance of that mean.

        The mean is a ratio of two sums, so its covariance comes by the delta method. It is NaN
        after a single win.
        """
        total, products = self._moments[item, 0], self._products[item]
        offset = self._moments[item, 1:] / total
        centering = np.column_stack([-offset, np.eye(len(offset))])
        freedom = total**2 - products[0, 0]
        scatter = centering @ products @ centering.T
        return self._middle + offset, scatter / (freedom if freedom > 0 else np.nan)
