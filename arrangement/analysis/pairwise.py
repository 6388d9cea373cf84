"""The paper's pairwise measures: X*, A*, one pair's split, and the expected ranking."""

from __future__ import annotations

import builtins
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from arrangement.analysis.halfspaces import PairShares
from arrangement.analysis.sources import (
    OnWeights,
    Source,
    inexact_regions,
    linear_weights_of,
    require_matrix_size,
    weights_of,
    with_fractions,
)
from arrangement.arrays import frozen, pairs_within_reach, spans
from arrangement.errors import InputError
from arrangement.exact import Array, Point, Vector, dot, total
from arrangement.geometry.error_bounds import mean_position_error
from arrangement.profile import Name, Profile
from arrangement.progress import map_blocks
from arrangement.regions.decomposition import Decomposition, require_decomposition
from arrangement.regions.full import FullDecomposition
from arrangement.regions.nonlinear import NonlinearDecomposition
from arrangement.regions.weight_set import MAX_SIMPLICES, Slice, WeightSet, Within
from arrangement.scores import ScoreTable, best_places


def pairwise_frequencies(decomposition: Decomposition, *, exact: bool = False) -> Array:
    """X*: the part of the rankings in which the row's item is above the column's.

    >>> from arrangement import decompose
    >>> d = decompose([[1, 1, 2], [2, 3, 3], [3, 2, 4], [4, 4, 5], [5, 5, 1]])
    >>> pairwise_frequencies(d, exact=True)[1, 2]
    Fraction(5, 7)
    """
    d = require_decomposition(decomposition)
    if d.is_estimate and exact:
        d._refuse("exact fractions")
    halves = np.rint(2 * _mass_above(d, np.ones(len(d)))).astype(np.int64)
    return frozen((with_fractions(halves) if exact else halves) / (2 * len(d)))


def _mass_above(d: Decomposition, masses: Array) -> Array:
    """The sum of `masses` over the regions in which the row's item is above the column's."""
    require_matrix_size(len(d.items))
    table, whole = d.weight_set._table, masses.sum()
    if isinstance(d, NonlinearDecomposition):
        return _mass_above(d._linear, np.bincount(d._kept, masses, len(d._linear)))
    if isinstance(d, FullDecomposition):
        places = table.distinct.positions(d._inside(d._tree.root))
        above = (places[:, None] < places) * whole
        beyond = d._tree.far_sums(masses)[d._pair_planes]
        for a, b in (d._pairs, d._pairs[::-1]):
            above[a, b] = np.where(places[a] < places[b], whole - beyond, beyond)
    else:
        above = np.zeros((len(table.distinct),) * 2)
        for block, positions in d._position_blocks("Comparing items"):
            places = positions[:, table.representatives]
            for row, own in zip(above, places.T):
                row += np.einsum("r,ri->i", masses[block], own[:, None] < places)
    return _for_items(above, table, whole / 2)


def _for_items(by_group: Array, table: ScoreTable, half: object) -> Array:
    """A matrix over groups of identical items, spread over the items."""
    zero = by_group[0, 0]
    np.fill_diagonal(by_group, half)
    by_item = by_group[np.ix_(table.group_of, table.group_of)]
    np.fill_diagonal(by_item, zero)
    return by_item


def pairwise_shares(
    source: Source, *, exact: bool = False, within: Within = None, slice: Slice | None = None
) -> Array:
    """A*: the share of the weights at which the row's item is above the column's.

    Unless `source` is nonlinear or an estimate, it comes in closed form, with no arrangement.

    >>> pairwise_shares([[1, 1, 2], [2, 3, 3], [3, 2, 4]], exact=True)[1, 2]
    Fraction(3, 4)
    """
    weights = weights_of(source, within, slice)
    if d := inexact_regions(source, exact):
        return frozen(_mass_above(d, d.shares).clip(0, 1))
    require_matrix_size(len(weights._table))
    count, shares_of = len(weights._table.distinct), PairShares(weights)
    above = np.full((count, count), Fraction(0) if exact else 0.0)
    for first, second in pairs_within_reach(np.arange(count)[::-1]):

        def fill(block: builtins.slice, first: Array = first, second: Array = second) -> None:
            a, b = first[block], second[block]
            above[a, b] = shares_of(a, b, exact)
            above[b, a] = 1 - above[a, b]

        map_blocks(fill, spans(len(first), 1 << (8 if exact else 15)), "Comparing items")
    return frozen(_for_items(above, weights._table, Fraction(1, 2)))


def expected_positions(
    source: Source, *, exact: bool = False, within: Within = None, slice: Slice | None = None
) -> Array:
    """Each item's mean position over all weights: 1 plus its column sum in A*."""
    return frozen(1 + pairwise_shares(source, exact=exact, within=within, slice=slice).sum(axis=0))


class Ranking(NamedTuple):
    order: tuple[Name, ...]
    positions: tuple[int, ...]


def expected_ranking(
    source: Source, *, within: Within = None, slice: Slice | None = None
) -> Ranking:
    """The items by expected position. Ties, which are decided exactly, share a position."""
    means = expected_positions(source, within=within, slice=slice)
    return ranking_by_mean(source, weights_of(source, within, slice), means)


def ranking_by_mean(source: Source, weights: WeightSet, item_means: Array) -> Ranking:
    table = weights._table
    means = item_means[table.representatives]
    keys = means.round(9).astype(object)  # an inexact result's means have no more digits
    if not inexact_regions(source, False):
        keys, order = means.astype(object), np.argsort(means)
        error = mean_position_error(len(table), len(weights.axes), MAX_SIMPLICES)
        close = np.flatnonzero(np.diff(means[order]) <= 2 * error)
        for group in np.union1d(order[close], order[close + 1]):
            keys[group] = _exact_expected_position(weights, group)
    positions = best_places(keys[table.group_of])
    order_of_items = weights.profile._names(np.argsort(positions, kind="stable").tolist())
    return Ranking(order_of_items, tuple(positions.tolist()))


def _exact_expected_position(weights: WeightSet, group: int) -> Fraction:
    sizes = weights._table.group_sizes
    others = np.delete(np.arange(len(sizes)), group)
    above = PairShares(weights)(others, np.full_like(others, group), True)
    return Fraction(int(sizes[group]) + 1, 2) + total(above * sizes[others].astype(object))


@dataclass(frozen=True, repr=False)
class PairSplit(OnWeights):
    """How two items divide the weights.

    Attributes:
        shares: The share of the weights at which each of `items` is the better.
        line: A coefficient for each varying weight. The first item wins where the sum is positive.
        endpoints: The corners of the dividing line or plane; none if one item is never beaten.
    """

    items: tuple[Name, Name]
    shares: tuple[Fraction, Fraction]
    line: Vector
    endpoints: tuple[Point, ...]
    profile: Profile = field(repr=False, compare=False)
    weight_set: WeightSet = field(repr=False, compare=False)


def pair_split(
    source: Source, first: Name, second: Name, *, within: Within = None, slice: Slice | None = None
) -> PairSplit:
    """One pair's dividing line and the exact share on each side.

    >>> pair_split([[1, 1, 2], [5, 5, 1]], 0, 1).shares
    (Fraction(24, 25), Fraction(1, 25))
    """
    weights = linear_weights_of(source, "dividing line", within, slice)
    table, domain = weights._table, weights._polytope
    rows = weights.profile.index(first), weights.profile.index(second)
    if rows[0] == rows[1]:
        raise InputError(f"Both items are {first!r}. Name two different items.")
    line, share, corners = table.advantage(*rows), Fraction(1, 2), []
    if any(line):
        groups = table.group_of[list(rows)]
        share = PairShares(weights)(groups[:1], groups[1:], True)[0]
        ahead, behind = domain.split(line, domain.next_bit)
        if ahead and behind:
            corners = [vertex for vertex in ahead.vertices if not dot(line, vertex)]
    endpoints = tuple(sorted(map(weights.lift, corners)))
    return PairSplit((first, second), (share, 1 - share), line, endpoints, weights.profile, weights)
