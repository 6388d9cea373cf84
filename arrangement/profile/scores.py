"""The scores of items by criteria as integers, and the exact ranking at any weights."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from arrangement import geometry
from arrangement.support import exact
from arrangement.support.exact import Array, Point, Vector
from arrangement.support.indexing import offsets, spans

MOST_PACKED_ITEMS = 512
"""With more items, the leading bits of the scores seldom tell them all apart."""

CACHED_SCORES = 1 << 16
"""The number of scores in a block, which is small enough for the processor's cache."""


@dataclass(frozen=True, eq=False)
class ScoreTable:
    """Item i has the score `offsets[j] + scales[j] * integers[i, j]` on criterion j.

    Smaller is better. Each column keeps its own small integers, from 0 up: a positive scale moves
    the tie lines but does not change how they meet, so the topology is decided on the integers.
    """

    integers: Array
    scales: Point
    offsets: Point

    @classmethod
    def from_columns(cls, columns: Sequence[tuple[Sequence[int], int]]) -> ScoreTable:
        """Make the table from each column's numerators and their positive common denominator."""
        integers, scales, offsets = [], [], []
        for numerators, denominator in columns:
            least = min(numerators)
            shifted = [value - least for value in numerators]
            step = math.gcd(*shifted) or 1
            integers.append([value // step for value in shifted] if step > 1 else shifted)
            scales.append(Fraction(step, denominator))
            offsets.append(Fraction(least, denominator))
        return cls(exact.integer_array(integers).T.copy(), tuple(scales), tuple(offsets))

    def __len__(self) -> int:
        return len(self.integers)

    def rows(self, items: Array) -> ScoreTable:
        return ScoreTable(self.integers[items], self.scales, self.offsets)

    def values(self, item: int) -> Point:
        parts = zip(self.integers[item].tolist(), self.scales, self.offsets)
        return tuple(offset + scale * x for x, scale, offset in parts)

    def mixed(self, corners: Sequence[Point]) -> ScoreTable:
        """Return the table with one column for each of these weights: the weighted sums there."""
        return ScoreTable.from_columns([self._numerators(weights) for weights in corners])

    def _numerators(self, weights: Point) -> tuple[list[int], int]:
        terms = [w * scale for w, scale in zip(weights, self.scales)]
        terms.append(exact.dot(weights, self.offsets))
        (*factors, shift), common = exact.common_denominator([t.as_integer_ratio() for t in terms])
        sums = exact.product(self.integers, exact.integer_array(factors))
        return [value + shift for value in sums.tolist()], common

    def scores(self, weights: Point) -> Point:
        numerators, denominator = self._numerators(weights)
        return tuple(Fraction(value, denominator) for value in numerators)

    def keys(self, weights: Sequence[Fraction | int]) -> Array:
        """Return integers that order and tie the items as their weighted sums do."""
        factors = exact.direction(w * scale for w, scale in zip(weights, self.scales))
        return exact.product(self.integers, exact.integer_array(factors))

    def order(self, *weights: Sequence[Fraction | int]) -> Array:
        """Return the rows, best first. Ties go by the next weights given, then by input order."""
        keys = self.keys(weights[0])
        order = np.argsort(keys, kind="stable")
        is_tied = keys[order[1:]] == keys[order[:-1]]
        tied = np.flatnonzero(np.append(is_tied, False) | np.append(False, is_tied))
        if len(tied) and weights[1:]:  # the other weights are needed only for these few rows
            few = self.rows(order[tied])
            order[tied] = order[tied][np.lexsort([few.keys(w) for w in reversed(weights)])]
        return order

    def positions(self, weights: Sequence[Fraction | int]) -> Array:
        return best_positions(self.keys(weights))

    @cached_property
    def uniform(self) -> Array:
        """The scores as integers on one scale, so that `uniform @ weights` orders the items."""
        return exact.scaled(self.integers, exact.direction(self.scales))

    def advantage(self, better: int, worse: int) -> Vector:
        """Return the linear form in the weights that is positive where `better` beats `worse`."""
        return exact.reduced((self.uniform[worse] - self.uniform[better]).tolist())

    @cached_property
    def floats(self) -> Array:
        """`uniform`, scaled into [0, 1] and correctly rounded."""
        return exact.quotients(self.uniform, exact.integer_array([self.uniform.max() or 1]))

    @cached_property
    def _identical(self) -> tuple[Array, Array]:
        return exact.distinct_rows(self.integers)

    @property
    def representatives(self) -> Array:
        """The first item of each group of identical items."""
        return self._identical[0]

    @property
    def group_of(self) -> Array:
        """Each item's index in `representatives`."""
        return self._identical[1]

    @cached_property
    def group_sizes(self) -> Array:
        return np.bincount(self.group_of)

    @cached_property
    def groups(self) -> list[list[int]]:
        """The items in each group of identical items."""
        members: list[list[int]] = [[] for _ in self.representatives]
        for item, group in enumerate(self.group_of.tolist()):
            members[group].append(item)
        return members

    @cached_property
    def distinct(self) -> ScoreTable:
        """One row for each group of identical items."""
        return self.rows(self.representatives)


def best_positions(keys: Array) -> Array:
    """Return each key's position from 1, smallest first. Tied keys take the best of theirs."""
    ranks = exact.dense_ranks(keys)
    return offsets(np.bincount(ranks))[ranks] + 1


def bulk_positions(
    table: ScoreTable,
    points: Array,
    error: float,
    exact_point: Callable[[int], Point],
    toward: Point,
    strict: bool = True,
) -> Array:
    """Rank the items at many weights: in floats, and again in integers where those are unsure.

    Args:
        points: Float weights that sum to 1, each coordinate within `error` of `exact_point(row)`.
        toward: A point on a boundary counts for the region that lies in this direction from it.
        strict: Break the ties that remain then, by the first criterion in which the items differ.

    Returns:
        Shape (points, items): each item's position in the region at each point.
    """
    distinct = table.distinct

    def exact_points(rows: Array) -> Array:
        return exact.integer_array([exact.direction(exact_point(row)) for row in rows.tolist()])

    def tie_break() -> Array:
        if strict:
            return np.argsort(distinct.order(toward, *geometry.unit_vectors(len(toward))))
        return distinct.positions(toward)

    return _positions_from_orders(
        table, *_exact_orders(distinct, points, error, exact_points, tie_break)
    )


def bulk_best_positions(
    table: ScoreTable, points: Array, error: float, exact_points: Callable[[Array], Array]
) -> Array:
    """Rank the items at many weights, like `bulk_positions`, but let tied items share a position.

    `exact_points` takes rows of `points`, and returns positive multiples of them in integers.
    """
    distinct = table.distinct
    orders = _exact_orders(
        distinct, points, error, exact_points, lambda: np.zeros(len(distinct), np.int8)
    )
    return _positions_from_orders(table, *orders)


def _exact_orders(
    table: ScoreTable,
    points: Array,
    error: float,
    exact_points: Callable[[Array], Array],
    tie_break: Callable[[], Array],
) -> tuple[Array, Array]:
    """Sort the items exactly at each point. Equal weighted sums go by the keys in `tie_break()`.

    Returns:
        The orders, in shape (points, items), and the flat indexes in them of the items that still
        tie with the one before.
    """
    doubt = 2 * geometry.score_error(points.shape[1], error)
    sort = _packed_orders if len(points) > 1 and len(table) <= MOST_PACKED_ITEMS else _float_orders
    order, joins_previous = sort(table.floats, points, doubt)
    # Only the runs of items that floats cannot tell apart are put in order again.
    joins = joins_previous.ravel()
    unsure = np.flatnonzero(joins | np.roll(joins, -1))  # flat indexes into `order`
    if not len(unsure):
        return order, unsure
    rows, items, joins = unsure // len(table), order.take(unsure), joins.take(unsure)
    is_new_row = np.diff(rows, prepend=-1) > 0
    weights = exact_points(rows[is_new_row]).take(np.cumsum(is_new_row) - 1, axis=0)
    keys = exact.row_dots(weights, table.uniform.take(items, axis=0))
    second_keys = tie_break().take(items)

    def is_tied() -> Array:
        return (keys[1:] == keys[:-1]) & (second_keys[1:] == second_keys[:-1])

    run = np.cumsum(~joins)
    is_uneven = np.bincount(run[1:][joins[1:] & ~is_tied()], minlength=run[-1] + 1) > 0
    uneven = np.flatnonzero(is_uneven.take(run))
    exact_order = uneven[np.lexsort((second_keys[uneven], keys[uneven], run[uneven]))]
    for array in (items, keys, second_keys):
        array[uneven] = array[exact_order]
    order.put(unsure, items)
    return order, unsure[1:][joins[1:] & is_tied()]


def _float_orders(values: Array, points: Array, doubt: float) -> tuple[Array, Array]:
    """Sort the items at each point by their weighted sums in floats.

    Returns:
        Each point's order, and whether each item in it is within `doubt` of the one before.
    """
    scores = np.einsum("pj,ji->pi", points, values.T.copy())
    order = np.argsort(scores, axis=1)
    return order, np.diff(np.take_along_axis(scores, order, axis=1), axis=1, prepend=-1) <= doubt


def _packed_orders(values: Array, points: Array, doubt: float) -> tuple[Array, Array]:
    """Sort as `_float_orders` does, but faster, with an item and its sum packed into an int32.

    That keeps only the sum's leading bits. Where they are too few, the point is sorted again.
    """
    count = len(values)
    step = 1 << (count - 1).bit_length()
    least_gap = 2 * step + math.ceil(doubt * 2**30)
    scaled = values.T.copy() * 2**30
    order = np.empty((len(points), count), np.int16)
    joins_previous = np.empty(order.shape, bool)
    # BLAS would start its own threads for a product much larger than these.
    for block in spans(len(points), 3 * CACHED_SCORES // scaled.size):
        keys = (points[block] @ scaled).astype(np.int32)
        keys &= -step
        keys |= np.arange(count, dtype=np.int32)
        keys.sort(axis=1)
        joins_previous[block].ravel()[1:] = np.diff(keys.ravel()) < least_gap
        order[block] = keys
    joins_previous[:, 0] = False
    order &= step - 1

    joined = np.flatnonzero(joins_previous)
    rows = joined // count
    here, before = (
        np.einsum("pj,pj->p", points.take(rows, axis=0), values.take(order.take(k), axis=0))
        for k in (joined, joined - 1)
    )
    # Not `np.unique`, whose first call imports masked arrays and slows a small command by 5%.
    coarse = np.flatnonzero(np.bincount(rows[np.abs(here - before) > doubt]))
    order[coarse], joins_previous[coarse] = _float_orders(values, points[coarse], doubt)
    return order, joins_previous


def _positions_from_orders(table: ScoreTable, order: Array, tied: Array) -> Array:
    """Convert what `_exact_orders` gives for the distinct items to the positions of all items."""
    dtype = np.int16 if len(table) < 2**15 else np.int32
    rows, count = order.shape
    if count == len(table):
        firsts = np.tile(np.arange(1, count + 1, dtype=dtype), rows)
    else:
        sizes = table.group_sizes.take(order)
        firsts = (np.cumsum(sizes, axis=1) - sizes + 1).astype(dtype).ravel()
    run_starts = np.maximum.accumulate(np.where(np.diff(tied, prepend=-1) > 1, tied - 1, 0))
    firsts[tied] = firsts[run_starts]
    positions = np.empty(order.shape, dtype)
    row_starts = count * np.arange(rows)[:, None]
    for block in spans(rows, CACHED_SCORES // count):
        targets = order[block] + row_starts[block]
        positions.ravel()[targets.ravel()] = firsts[block.start * count : block.stop * count]
    return positions if count == len(table) else positions.take(table.group_of, axis=1)
