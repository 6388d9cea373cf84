"""The paper's pairwise measures: X*, A*, one pair's split, and the expected ranking."""

from __future__ import annotations

import builtins
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from arrangement.analysis.measures.halfspaces import PairShares
from arrangement.analysis.sources import (
    OnWeights,
    Source,
    domain_of,
    inexact_rankings,
    linear_domain_of,
    origin_of,
    require_matrix_size,
)
from arrangement.errors import InputError
from arrangement.geometry import mean_position_error
from arrangement.profile import Name, Profile, ScoreTable, best_places
from arrangement.regions import (
    Decomposition,
    ExactShares,
    Faces,
    Rankings,
    TieLines,
    partition_of,
)
from arrangement.support.exact import Array, Point, Vector, dot, total, with_fractions
from arrangement.support.indexing import pairs_within_reach, spans
from arrangement.support.records import frozen
from arrangement.support.threads import map_blocks
from arrangement.weights import MAX_SIMPLICES, Domain, Slice, WeightSet, Within


def pairwise_frequencies(decomposition: Decomposition, *, exact: bool = False) -> Array:
    """X*: the part of the rankings in which the row's item is above the column's.

    Args:
        decomposition: Regions that have full rankings.
        exact: Give fractions instead of floats.

    Returns:
        Shape (items, items). Identical items count one half each.

    Raises:
        UnsupportedError: If the regions have no full rankings, or an estimate is to be exact.
        TooLargeError: Past 10,000 items.

    References:
        Perini and others, Weight Set Decomposition for Weighted Rank Aggregation, arXiv:2206.00001

    Examples:
        >>> import arrangement as ar
        >>> d = ar.decompose([[1, 1, 2], [2, 3, 3], [3, 2, 4], [4, 4, 5], [5, 5, 1]])
        >>> ar.pairwise_frequencies(d, exact=True)[1, 2]
        Fraction(5, 7)
    """
    d = partition_of(decomposition)
    if d.is_estimate and exact:
        d.require(ExactShares)
    return frozen(frequencies_above(d.require(Rankings), exact))


def frequencies_above(d: Rankings, as_fractions: bool) -> Array:
    halves = np.rint(2 * _mass_above(d, np.ones(len(d)))).astype(np.int64)
    return (with_fractions(halves) if as_fractions else halves) / (2 * len(d))


def _mass_above(d: Rankings, masses: Array) -> Array:
    """The sum of `masses` over the regions in which the row's item is above the column's."""
    require_matrix_size(len(d.items))
    table = d.domain.table
    if faces := d.offering(Faces):
        if faces.faces is not None:
            masses = np.bincount(faces.faces, masses, len(faces.arrangement))
        above = _mass_above_in(faces.arrangement, masses)
    else:
        above = np.zeros((len(table.distinct),) * 2)
        for block, positions in d.position_blocks("Comparing items"):
            places = positions[:, table.representatives]
            for row, own in zip(above, places.T):
                row += np.einsum("r,ri->i", masses[block], own[:, None] < places)
    return _for_items(above, table, masses.sum() / 2)


def _mass_above_in(lines: TieLines, masses: Array) -> Array:
    """A pair is as in the root cell, but for the mass beyond its plane."""
    places, whole = lines.table.distinct.positions(lines.inside(lines.tree.root)), masses.sum()
    above = np.where(places[:, None] < places, whole, 0.0)
    beyond = lines.tree.far_sums(masses)[lines.pair_planes]
    for a, b in (lines.pairs, lines.pairs[::-1]):
        above[a, b] = np.where(places[a] < places[b], whole - beyond, beyond)
    return above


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

    Args:
        source: A decomposition, a `Profile`, or a table in which smaller is better.
        exact: Give fractions instead of floats.
        within, slice: With a profile, the weights to study, as for `decompose`.

    Returns:
        Shape (items, items). Identical items count one half each.

    Raises:
        UnsupportedError: If fractions are asked of a nonlinear result or an estimate.
        TooLargeError: Past 10,000 items.

    References:
        Perini and others, Weight Set Decomposition for Weighted Rank Aggregation, arXiv:2206.00001;
        Varsi, Pacific Journal of Mathematics 46 (1973), for the closed form.

    Examples:
        >>> import arrangement as ar
        >>> ar.pairwise_shares([[1, 1, 2], [2, 3, 3], [3, 2, 4]], exact=True)[1, 2]
        Fraction(3, 4)
    """
    domain = domain_of(source, within, slice)
    return shares_above(domain, inexact_rankings(origin_of(source), exact), exact)


def shares_above(domain: Domain, inexact: Rankings | None, exact: bool) -> Array:
    """A*, from the `inexact` regions if there are any, and otherwise in closed form."""
    if inexact:
        return frozen(_mass_above(inexact, inexact.shares).clip(0, 1))
    require_matrix_size(len(domain.table))
    count, shares_of = len(domain.table.distinct), PairShares(domain)
    above = np.full((count, count), Fraction(0) if exact else 0.0)
    for first, second in pairs_within_reach(np.arange(count)[::-1]):

        def fill(block: builtins.slice, first: Array = first, second: Array = second) -> None:
            a, b = first[block], second[block]
            above[a, b] = shares_of(a, b, exact)
            above[b, a] = 1 - above[a, b]

        map_blocks(fill, spans(len(first), 1 << (8 if exact else 15)), "Comparing items")
    return frozen(_for_items(above, domain.table, Fraction(1, 2)))


def expected_positions(
    source: Source, *, exact: bool = False, within: Within = None, slice: Slice | None = None
) -> Array:
    """Each item's mean position over all weights: 1 plus its column sum in A*.

    Args:
        source: A decomposition, a `Profile`, or a table in which smaller is better.
        exact: Give fractions instead of floats.
        within, slice: With a profile, the weights to study, as for `decompose`.

    Returns:
        A number for each item.

    Raises:
        UnsupportedError: If fractions are asked of a nonlinear result or an estimate.
        TooLargeError: Past 10,000 items.

    References:
        Perini and others, Weight Set Decomposition for Weighted Rank Aggregation, arXiv:2206.00001

    Examples:
        >>> import arrangement as ar
        >>> ar.expected_positions([[1, 1, 2], [2, 3, 3], [5, 5, 1]]).round(2).tolist()
        [1.04, 2.2, 2.76]
    """
    return frozen(1 + pairwise_shares(source, exact=exact, within=within, slice=slice).sum(axis=0))


class Ranking(NamedTuple):
    """One ranking, written both ways.

    Attributes:
        order: The items, best first.
        positions: Each item's place, from 1.
    """

    order: tuple[Name, ...]
    positions: tuple[int, ...]


def expected_ranking(
    source: Source, *, within: Within = None, slice: Slice | None = None
) -> Ranking:
    """The items by expected position. No weights need give this ranking.

    Args:
        source: A decomposition, a `Profile`, or a table in which smaller is better.
        within, slice: With a profile, the weights to study, as for `decompose`.

    Returns:
        Its `order` and `positions`. Ties, which are decided exactly, share a position.

    Raises:
        TooLargeError: Past 10,000 items.

    References:
        Perini and others, Weight Set Decomposition for Weighted Rank Aggregation, arXiv:2206.00001

    Examples:
        >>> import arrangement as ar
        >>> ar.expected_ranking([[1, 1, 2], [2, 3, 3], [5, 5, 1]])
        Ranking(order=(0, 1, 2), positions=(1, 2, 3))
    """
    means = expected_positions(source, within=within, slice=slice)
    is_exact = not inexact_rankings(origin_of(source))
    return ranking_by_mean(domain_of(source, within, slice), means, is_exact)


def ranking_by_mean(domain: Domain, item_means: Array, is_exact: bool) -> Ranking:
    table = domain.table
    means = item_means[table.representatives]
    keys = means.round(9).astype(object)  # an inexact result's means have no more digits
    if is_exact:
        keys, order = means.astype(object), np.argsort(means)
        error = mean_position_error(len(table), len(domain.axes), MAX_SIMPLICES)
        close = np.flatnonzero(np.diff(means[order]) <= 2 * error)
        for group in np.union1d(order[close], order[close + 1]):
            keys[group] = _exact_expected_position(domain, group)
    positions = best_places(keys[table.group_of])
    order_of_items = domain.names(np.argsort(positions, kind="stable").tolist())
    return Ranking(order_of_items, tuple(positions.tolist()))


def _exact_expected_position(domain: Domain, group: int) -> Fraction:
    sizes = domain.table.group_sizes
    others = np.delete(np.arange(len(sizes)), group)
    above = PairShares(domain)(others, np.full_like(others, group), True)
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
    """One pair's dividing line, and the exact share on each side.

    Args:
        source: A decomposition, a `Profile`, or a table in which smaller is better.
        first, second: The two items.
        within, slice: With a profile, the weights to study, as for `decompose`.

    Returns:
        The `shares`, the `line` and its `endpoints`.

    Raises:
        InputError: If an item is unknown, or the two are the same.
        UnsupportedError: If `source` is nonlinear.

    Examples:
        >>> import arrangement as ar
        >>> ar.pair_split([[1, 1, 2], [5, 5, 1]], 0, 1).shares
        (Fraction(24, 25), Fraction(1, 25))
    """
    domain = linear_domain_of(source, "dividing line", within, slice)
    table, whole = domain.table, domain.polytope
    rows = domain.profile.index(first), domain.profile.index(second)
    if rows[0] == rows[1]:
        raise InputError(f"Both items are {first!r}. Name two different items.")
    line, share, corners = table.advantage(*rows), Fraction(1, 2), []
    if any(line):
        groups = table.group_of[list(rows)]
        share = PairShares(domain)(groups[:1], groups[1:], True)[0]
        ahead, behind = whole.split(line, whole.next_bit)
        if ahead and behind:
            corners = [vertex for vertex in ahead.vertices if not dot(line, vertex)]
    endpoints = tuple(sorted(map(domain.lift, corners)))
    return PairSplit(
        (first, second), (share, 1 - share), line, endpoints, domain.profile, WeightSet(domain)
    )
