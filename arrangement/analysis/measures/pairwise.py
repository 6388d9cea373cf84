"""The pairwise measures: the paper's X* and A*, one pair's split, and what follows from them."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from arrangement.analysis.measures.counting import Count, count_in
from arrangement.analysis.sources import (
    USE_FLOATS,
    USE_SAMPLES,
    OnWeights,
    Source,
    domain_of,
    expect_comparisons,
    inexact_rankings,
    linear_domain_of,
    origin_of,
    require_matrix_size,
)
from arrangement.errors import InputError
from arrangement.geometry import CLOSE_VALUES, UNDERFLOW, mean_position_error
from arrangement.profile import Name, Profile, ScoreTable, best_positions
from arrangement.regions import (
    Decomposition,
    Pair,
    Rankings,
    Share,
    TieLines,
    corner_positions,
    partition_of,
)
from arrangement.support import exact
from arrangement.support.exact import Array, Point, Vector, dot, total, with_fractions
from arrangement.support.indexing import pairs_within_reach, spans
from arrangement.support.progress import expect, progress
from arrangement.support.records import frozen
from arrangement.support.threads import map_blocks
from arrangement.weights import MAX_SIMPLICES, Domain, Slice, WeightSet, Within

HALF = Fraction(1, 2)

MOST_EXACT = 40
"""Past this many varying criteria, floats choose the question: fractions have too many digits."""

COMPARISON_SECONDS = 9e-10
"""The time to add up one pair of items in one sampled ranking."""


def pairwise_frequencies(
    decomposition: Source,
    *,
    exact: bool = False,
    within: Within = None,
    slice: Slice | None = None,
    executor: Any = None,
) -> Array:
    """Compute X*: the part of the rankings in which the row's item is above the column's.

    Given a profile, it counts the rankings as `count_rankings` does, and builds no regions.

    Args:
        decomposition: Regions that have full rankings, a `Profile`, or a table in which smaller is
            better.
        exact: Give fractions instead of floats.
        within, slice: With a profile, the weights to study, as for `decompose`.
        executor: With a profile, where to count, as for `count_rankings`.

    Returns:
        Shape (items, items). Identical items count one half each.

    Raises:
        UnsupportedError: If the regions have no full rankings, or an estimate is to be exact.
        TooLargeError: Past 10,000 items, or an hour of work; or as for `count_rankings`.

    References:
        Perini and others, Weight Set Decomposition for Weighted Rank Aggregation, arXiv:2206.00001

    Examples:
        >>> import arrangement as ar
        >>> d = ar.decompose([[1, 1, 2], [2, 3, 3], [3, 2, 4], [4, 4, 5], [5, 5, 1]])
        >>> ar.pairwise_frequencies(d, exact=True)[1, 2]
        Fraction(5, 7)
        >>> ar.pairwise_frequencies(d.profile, exact=True)[1, 2]
        Fraction(5, 7)
    """
    domain = domain_of(decomposition, within, slice)
    if not isinstance(decomposition, Decomposition):
        return counted_frequencies(domain, count_in(domain, True, executor), exact)
    if executor is not None:
        raise InputError("A decomposition has its own regions. Pass executor= with a profile.")
    d = partition_of(decomposition)
    if d.is_estimate and exact:
        d.require_exact()
    return frozen(frequencies_above(d.require(Rankings), exact))


def frequencies_above(d: Rankings, as_fractions: bool) -> Array:
    """Compute X* from the regions. Counts are doubled, as identical items count one half each."""
    halves = np.rint(2 * _mass_above(d, np.ones(len(d)))).astype(np.int64)
    return (with_fractions(halves) if as_fractions else halves) / (2 * len(d))


def counted_frequencies(domain: Domain, found: Count, as_fractions: bool) -> Array:
    """Compute X* from a `Count` that was made `with_pairs`."""
    assert found.above is not None
    halves = _for_items(2 * found.above, domain.table, found.rankings)
    return frozen((with_fractions(halves) if as_fractions else halves) / (2 * found.rankings))


def _mass_above(d: Rankings, masses: Array) -> Array:
    """Add up `masses` over the regions in which the row's item is above the column's."""
    require_matrix_size(len(d.items))
    table = d.domain.table
    if d.arrangement:
        if d.faces is not None:
            masses = np.bincount(d.faces, masses, len(d.arrangement))
        above = _mass_above_in(d.arrangement, masses)
    else:
        expect_comparisons(d, COMPARISON_SECONDS)
        above = np.zeros((len(table.distinct),) * 2)
        for block, positions in d.position_blocks("Comparing items"):
            by_group = positions[:, table.representatives]
            for row, own in zip(above, by_group.T):
                row += np.einsum("r,ri->i", masses[block], own[:, None] < by_group)
    return _for_items(above, table, masses.sum() / 2)


def _mass_above_in(lines: TieLines, masses: Array) -> Array:
    """Compute `_mass_above` along the spanning tree of an arrangement.

    A pair is in the same order as in the root cell, except beyond its tie plane.
    """
    positions = lines.table.distinct.positions(lines.inside(lines.tree.root))
    whole = masses.sum()
    above = np.where(positions[:, None] < positions, whole, 0.0)
    far_sums = lines.tree.far_sums(masses)
    for block in spans(len(lines.pair_planes), 1 << 16):
        beyond, pairs = far_sums[lines.pair_planes[block]], lines.pairs[:, block]
        for a, b in (pairs, pairs[::-1]):
            above[a, b] = np.where(positions[a] < positions[b], whole - beyond, beyond)
    return above


def _for_items(by_group: Array, table: ScoreTable, half: object) -> Array:
    """Expand a matrix over groups of identical items to the items, with `half` inside a group."""
    zero = by_group[0, 0]
    np.fill_diagonal(by_group, half)
    by_item = by_group
    if len(table.distinct) < len(table):
        by_item = by_group[np.ix_(table.group_of, table.group_of)]
    np.fill_diagonal(by_item, zero)
    return by_item


def pairwise_shares(
    source: Source, *, exact: bool = False, within: Within = None, slice: Slice | None = None
) -> Array:
    """Compute A*: the share of the weights at which the row's item is above the column's.

    Unless `source` is nonlinear or an estimate, it comes in closed form, with no arrangement.

    Args:
        source: A decomposition, a `Profile`, or a table in which smaller is better.
        exact: Give fractions instead of floats.
        within, slice: With a profile, the weights to study, as for `decompose`.

    Returns:
        Shape (items, items). Identical items count one half each.

    Raises:
        UnsupportedError: If fractions are asked of a nonlinear result or an estimate.
        TooLargeError: Past 10,000 items, or an hour of work.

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
    """Compute A* from the `inexact` regions if there are any, and otherwise in closed form."""
    if inexact:
        return frozen(_mass_above(inexact, inexact.shares).clip(0, 1))
    require_matrix_size(len(domain.table))
    count = len(domain.table.distinct)
    pairs, shares_of = math.comb(count, 2), PairShares(domain)
    way_out = USE_FLOATS if exact else USE_SAMPLES
    expect(f"Comparing {pairs:,} pairs of items", shares_of.seconds(pairs, exact), way_out)
    above = np.full((count, count), Fraction(0) if exact else 0.0)

    def fill(first: Array, second: Array, block: Any) -> None:
        a, b = first[block], second[block]
        above[a, b] = shares_of(a, b, exact)
        above[b, a] = 1 - above[a, b]
        advance(len(a))

    with progress("Comparing items", pairs) as advance:
        for first, second in pairs_within_reach(np.arange(count)[::-1]):
            blocks = spans(len(first), 1 << (8 if exact else 15))
            map_blocks(partial(fill, first, second), blocks, "Comparing items")
    return frozen(_for_items(above, domain.table, Fraction(1, 2)))


def expected_positions(
    source: Source, *, exact: bool = False, within: Within = None, slice: Slice | None = None
) -> Array:
    """Compute each item's mean position over all weights: 1 plus its column sum in A*.

    Args:
        source: A decomposition, a `Profile`, or a table in which smaller is better.
        exact: Give fractions instead of floats.
        within, slice: With a profile, the weights to study, as for `decompose`.

    Returns:
        A number for each item.

    Raises:
        UnsupportedError: If fractions are asked of a nonlinear result or an estimate.
        TooLargeError: Past 10,000 items, or an hour of work.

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
        positions: Each item's position, from 1.
    """

    order: tuple[Name, ...]
    positions: tuple[int, ...]


def expected_ranking(
    source: Source, *, within: Within = None, slice: Slice | None = None
) -> Ranking:
    """Rank the items by expected position. It may be that no weights give this ranking.

    Args:
        source: A decomposition, a `Profile`, or a table in which smaller is better.
        within, slice: With a profile, the weights to study, as for `decompose`.

    Returns:
        Its `order` and `positions`. Ties, which are decided exactly, share a position.

    Raises:
        TooLargeError: Past 10,000 items, or an hour of work.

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
    """Rank the items by their mean positions. If `is_exact`, fractions decide the close ones."""
    table = domain.table
    means = item_means[table.representatives]
    keys = means.round(9).astype(object)  # an inexact result's means have no more digits
    if is_exact:
        keys, order = means.astype(object), np.argsort(means)
        error = mean_position_error(len(table), len(domain.axes), MAX_SIMPLICES)
        close = np.flatnonzero(np.diff(means[order]) <= 2 * error)
        for group in np.union1d(order[close], order[close + 1]):
            keys[group] = _exact_expected_position(domain, group)
    positions = best_positions(keys[table.group_of])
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
        items: The two items.
        shares: The share of the weights at which each of `items` is the better. They are exact
            fractions, or floats if `is_estimate`.
        line: A coefficient for each varying weight. The first item wins where the sum is positive.
        endpoints: The corners of the dividing line or plane; none if one item is never beaten.
        profile, weight_set: The table, and the weights that the shares are of.
    """

    items: tuple[Name, Name]
    shares: tuple[Share, Share]
    line: Vector
    endpoints: tuple[Point, ...]
    profile: Profile = field(repr=False, compare=False)
    weight_set: WeightSet = field(repr=False, compare=False)
    _estimate_notes: tuple[str, ...] = field(default=(), repr=False)

    @property
    def is_estimate(self) -> bool:
        """Whether the shares come from the samples of a prior."""
        return bool(self._estimate_notes)

    @property
    def notes(self) -> tuple[str, ...]:
        """What a reader of the result should know, one sentence each."""
        return self._estimate_notes or super().notes


def pair_split(
    source: Source, first: Name, second: Name, *, within: Within = None, slice: Slice | None = None
) -> PairSplit:
    """Find one pair's dividing line, and the share of the weights on each side.

    The shares are exact, unless `source` is an estimate with a prior. They then come from its
    samples.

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
    line = table.advantage(*rows)
    share: Share = Fraction(1, 2)
    corners, notes = [], tuple[str, ...]()
    if any(line):
        ahead, behind = whole.split(line, whole.next_bit)
        if ahead and behind:
            corners = [vertex for vertex in ahead.vertices if not dot(line, vertex)]
        if (origin := origin_of(source)) and origin.prior:
            is_ahead = origin.item_positions(rows[0]) < origin.item_positions(rows[1])
            share = float(origin.shares[is_ahead].sum() / origin.shares.sum())
            notes = origin.notes
        else:
            groups = table.group_of[list(rows)]
            share = PairShares(domain)(groups[:1], groups[1:], True)[0]
    return PairSplit(
        items=(first, second),
        shares=(share, 1 - share),
        line=line,
        endpoints=tuple(sorted(map(domain.lift, corners))),
        profile=domain.profile,
        weight_set=WeightSet(domain),
        _estimate_notes=notes,
    )


class PairShares:
    """The closed form for the share of a domain in which one item beats another.

    Call it with two arrays of group numbers, to get the share at which `first[k]` beats
    `second[k]`. A group is a set of identical items, and each two that are compared must differ.
    """

    def __init__(self, domain: Domain):
        self._simplices = list(_simplices(domain))

    def seconds(self, pairs: int, as_fractions: bool) -> float:
        """Estimate the time for this many pairs."""
        table = self._simplices[0][1]
        size = len(table.scales)
        each = 1e-7 + 2.3e-9 * size**2
        if as_fractions:  # the fractions grow longer with each criterion
            bits = exact.bits(table.uniform) * size
            each = size**2 * (2.2e-6 + 1e-12 * bits**1.6)
        return len(self._simplices) * pairs * each

    def __call__(self, first: Array, second: Array, as_fractions: bool) -> Array:
        shares: Array = np.zeros(len(first), object if as_fractions else float)
        for mass, table in self._simplices:
            if as_fractions:
                gaps = with_fractions(table.uniform[first] - table.uniform[second])
                shares += mass * negative_share(gaps)
            else:
                shares += float(mass) * negative_share(_float_gaps(table, first, second))
        return shares if as_fractions else np.clip(shares, 0, 1)


def _simplices(domain: Domain) -> Iterator[tuple[Fraction, ScoreTable]]:
    """Yield the domain as simplices: each one's share, and the scores at its corners."""
    table = domain.table.distinct
    if not domain.forms:
        yield Fraction(1), table
        return
    for mass, simplex in domain.triangulation():
        yield mass, table.mixed([exact.normalized(corner) for corner in simplex])


def _float_gaps(table: ScoreTable, first: Array, second: Array) -> Array:
    """Return the pairs' score differences, from integers where floats would lose many digits."""
    a, b = (table.floats.T.take(rows, axis=1) for rows in (first, second))
    gaps = a - b
    close = np.flatnonzero(
        np.abs(gaps).max(axis=0) <= CLOSE_VALUES * (a + b).max(axis=0) + UNDERFLOW
    )
    gaps.T[close] = exact.unit_rows(table.uniform[first[close]] - table.uniform[second[close]])
    return gaps.T


def negative_share(forms: Array) -> Array:
    """Return the share of a simplex where each form, given by its corner values, is negative.

    This is Varsi's recurrence. Each step takes a weighted mean, so errors do not grow.
    """
    negatives = (forms < 0).sum(axis=1)
    shares = (negatives == forms.shape[1]) + 0 * np.abs(forms[:, 0])
    for count in 1 + np.flatnonzero(np.bincount(negatives)[1 : forms.shape[1]]):
        rows = np.flatnonzero(negatives == count)
        values = np.sort(forms.T.take(rows, axis=1), axis=0)
        zero = np.abs(values[0]) * 0
        table = [zero + 1] + [zero] * (len(values) - count)
        for below in values[:count]:
            for k, above in enumerate(values[count:], 1):
                table[k] = (above * table[k] - below * table[k - 1]) / (above - below)
        shares[rows] = table[-1]
    return shares


class OpenPairs(NamedTuple):
    """The fields of `Measures` that say what the allowed weights leave open.

    Items that tie everywhere are neither settled nor open. Of equally good questions, the first by
    name is taken.
    """

    settled_pairs: Array
    open_pairs: Array
    best_question: Pair | None
    question_share: Fraction | float | None


def open_pairs(domain: Domain, above: Array) -> OpenPairs:
    """Find the settled and open pairs and the best question. `above` is A*, exact or not."""
    # A difference of scores is linear, so it is positive somewhere only if it is at a corner.
    can_lead = np.zeros(above.shape, bool)
    for positions in corner_positions(domain.table, domain.polytope):
        can_lead |= positions[:, None] < positions
    is_open = can_lead & can_lead.T
    question, share = _best_question(domain, above, is_open) if is_open.any() else (None, None)
    return OpenPairs(frozen(can_lead & ~is_open), frozen(is_open), question, share)


def _best_question(domain: Domain, above: Array, is_open: Array) -> tuple[Pair, Fraction | float]:
    """Find the open pair whose share is nearest to a half. Floats shortlist; fractions decide."""
    table, items = domain.table, domain.items
    shares_of = PairShares(domain)
    floats = np.asarray(above, float)
    least = min(np.abs(row - 0.5).min(where=own, initial=1) for row, own in zip(floats, is_open))
    error = mean_position_error(len(table), len(domain.axes), MAX_SIMPLICES)  # that of a whole sum
    is_close = [own & (np.abs(row - 0.5) <= least + 2 * error) for row, own in zip(floats, is_open)]
    by_name = np.array(sorted(range(len(items)), key=lambda row: str(items[row])))
    candidates = (
        (a, b) for k, a in enumerate(by_name) for b in by_name[k:][is_close[a][by_name[k:]]]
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
