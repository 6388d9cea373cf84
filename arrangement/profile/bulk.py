"""The exact positions at many weights at once: floats first, and integers where they are unsure."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from arrangement.geometry import score_error, unit_vectors
from arrangement.profile.scores import ScoreTable
from arrangement.support import exact
from arrangement.support.exact import Array, Point


def bulk_positions(
    table: ScoreTable,
    points: Array,
    error: float,
    exact_point: Callable[[int], Point],
    toward: Point,
    strict: bool = True,
) -> Array:
    """Shape (points, items): the positions in the region at each point.

    Args:
        points: Float weights that sum to 1, each coordinate within `error` of `exact_point(row)`.
        toward: A point on a boundary counts for the region that lies in this direction from it.
        strict: Break the ties that remain then, by the first criterion in which the items differ.
    """
    distinct = table.distinct
    scores = np.einsum("pj,ji->pi", points, distinct.floats.T.copy())
    order = np.argsort(scores, axis=1)
    gaps = np.diff(np.take_along_axis(scores, order, axis=1), axis=1, prepend=-1)
    joins_previous = gaps <= 2 * score_error(points.shape[1], error)
    if joins_previous.any():
        # Only the runs of items that floats cannot tell apart are put in order again.
        row, place = np.nonzero(joins_previous | np.roll(joins_previous, -1, axis=1))
        unsure, which = np.unique(row, return_inverse=True)
        weights = exact.integer_array([exact.direction(exact_point(r)) for r in unsure.tolist()])
        items, run = order[row, place], np.cumsum(~joins_previous[row, place])
        keys = exact.row_dots(weights[which], distinct.uniform[items])
        tie_break = distinct.positions(toward)
        if strict:
            tie_break = np.argsort(distinct.order(toward, *unit_vectors(len(toward))))
        exact_order = np.lexsort((tie_break[items], keys, run))
        items, keys = items[exact_order], keys[exact_order]
        order[row, place] = items
        is_level = (keys[1:] == keys[:-1]) & (np.diff(tie_break[items]) == 0)
        joins_previous[row[1:], place[1:]] &= is_level

    places = np.empty(order.shape, np.int16 if len(table) < 2**15 else np.int32)
    if len(distinct) == len(table) and strict:
        np.put_along_axis(places, order, np.arange(1, len(table) + 1), axis=1)
        return places
    sizes = table.group_sizes[order]
    firsts = np.cumsum(sizes, axis=1) - sizes + 1
    if not strict:
        firsts = np.maximum.accumulate(firsts * ~joins_previous, axis=1)
    np.put_along_axis(places, order, firsts, axis=1)
    return places[:, table.group_of]
