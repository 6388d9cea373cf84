"""`overlap`: which of the rankings that weights give are optimal orders, the set A beside P."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np

from arrangement.analysis.orders.linear_ordering import OptimalRankings, pairwise_data_of
from arrangement.analysis.orders.nearest_regions import exact_share, largest_first
from arrangement.analysis.orders.pairwise_data import total_of
from arrangement.analysis.orders.parts import solve_in_parts
from arrangement.analysis.sources import expect_comparisons
from arrangement.errors import InputError, quoted
from arrangement.profile import Name
from arrangement.regions import Decomposition, Rankings, Region, partition_of
from arrangement.support.exact import Array
from arrangement.support.records import Displayed
from arrangement.support.words import listed
from arrangement.weights import WeightSet


@dataclass(frozen=True, eq=False, repr=False)
class Overlap(Displayed):
    """How near the weights come to the optimal orders.

    Attributes:
        share: The share of the weights whose ranking is optimal.
        best_value: The greatest sum that the ranking of any region has.
        value: The greatest sum of any order. It equals `best_value` just if there are `regions`.
        nearest_share: The share of the weights that reach `best_value`.
        is_estimate: If so, `best_value` is a lower bound, and the shares come from samples.
        notes: What a reader of the result should know, one sentence each.
        nearest: The regions that reach `best_value`, largest first by their float shares.
        decomposition, optimal: The two sets that were compared.
    """

    share: float | Fraction
    best_value: int | Fraction
    value: int | Fraction
    nearest_share: float | Fraction
    is_estimate: bool
    notes: tuple[str, ...]
    nearest: Sequence[Region] = field(repr=False)
    decomposition: Decomposition = field(repr=False)
    optimal: OptimalRankings = field(repr=False)

    @property
    def regions(self) -> Sequence[Region]:
        """The regions whose ranking is optimal, largest first. There may be none."""
        return self.nearest if self.best_value == self.value else ()

    @property
    def weight_set(self) -> WeightSet:
        """The weights that the shares are of."""
        return self.decomposition.weight_set


def overlap(
    decomposition: Decomposition, optimal: OptimalRankings, *, exact: bool = False
) -> Overlap:
    """Find the regions whose ranking is an optimal order, or else those that come nearest.

    The optimal orders are never listed, so they may be too many to count. Items that tie at all
    weights count as if they stood in the best order among themselves.

    Args:
        decomposition: Regions that have full rankings: exact, nonlinear or estimated.
        optimal: The result of `optimal_rankings` for the same items, which are matched by name.
        exact: Give the shares as fractions.

    Returns:
        The regions in both sets and their share, and the greatest sum that any weights reach.

    Raises:
        InputError: If the two have different items.
        UnsupportedError: If the regions have no full rankings, or no fractions to give.

    Examples:
        >>> import arrangement as ar
        >>> profile = ar.Profile.from_ranks([[1, 1, 2], [2, 3, 3], [5, 5, 1]])
        >>> found = ar.overlap(ar.decompose(profile), ar.optimal_rankings(profile), exact=True)
        >>> [region.order for region in found.regions], found.share
        ([(0, 1, 2)], Fraction(4, 5))
    """
    d = partition_of(decomposition).require(Rankings)
    if not isinstance(optimal, OptimalRankings):
        raise InputError(f"Give the result of optimal_rankings(), not {quoted(optimal)}.")
    if exact:
        d.require_exact()
    data = pairwise_data_of(optimal)
    rows = matching_rows(d.items, data.items)
    wins = data.wins[np.ix_(rows, rows)]
    sums = _region_sums(d, wins)
    ids = np.flatnonzero(sums == sums.max())
    order = _with_ties_broken(d.bulk_positions(ids[:1])[0], wins)
    best_value = total_of(data, rows[order].tolist())
    share = exact_share(d, ids) if exact else float(d.shares[ids].sum())
    notes = (*d.notes, *data.notes)
    if d.is_estimate and best_value < optimal.value:
        notes += ("A ranking that was not seen may have a greater sum, or be optimal.",)
    return Overlap(
        share=share if best_value == optimal.value else 0 * share,
        best_value=best_value,
        value=optimal.value,
        nearest_share=share,
        is_estimate=d.is_estimate,
        notes=notes,
        nearest=largest_first(decomposition, ids),
        decomposition=decomposition,
        optimal=optimal,
    )


def matching_rows(items: Sequence[Name], pairwise_items: Sequence[Name]) -> Array:
    """Return each item's row in the pairwise data. An item named 1 may match the text "1"."""
    is_spelled_alike = set(items) == set(pairwise_items)
    own, theirs = (list(x if is_spelled_alike else map(str, x)) for x in (items, pairwise_items))
    row_of = {name: row for row, name in enumerate(theirs)}
    if set(own) != set(theirs) or not len(own) == len(row_of) == len(theirs):
        only = {
            "the table": [name for name in own if name not in row_of],
            "the pairwise data": [name for name in theirs if name not in own],
        }
        differences = [
            f"Only in {where}: {listed(names)}." for where, names in only.items() if names
        ]
        raise InputError(" ".join([*differences, "Give both the same items, with the same names."]))
    return np.array([row_of[name] for name in own])


def _region_sums(d: Rankings, wins: Array) -> Array:
    """Return each region's sum of `wins[a, b]` over all a above b, less some constant."""
    if whole := d.arrangement:
        groups = whole.table.group_of
        gains = np.zeros((len(whole.table.distinct),) * 2, wins.dtype)
        np.add.at(gains, np.ix_(groups, groups), wins.T - wins)
        sums = whole.reversal_sums(gains[tuple(whole.pairs)])
        return sums if d.faces is None else sums[d.faces]
    expect_comparisons(d, 2e-9)
    return np.concatenate(
        [
            sum((own[:, None] < positions) @ row for own, row in zip(positions.T, wins))
            for _, positions in d.position_blocks("Adding up the evidence")
        ]
    )


def _with_ties_broken(positions: Array, wins: Array) -> list[int]:
    """Sort the items by position, ordering tied ones so that the sum of `wins` is greatest."""
    order = np.argsort(positions, kind="stable")
    for position in np.flatnonzero(np.bincount(positions) > 1):
        tied = np.flatnonzero(positions == position)
        parts = solve_in_parts(wins[np.ix_(tied, tied)], math.inf)
        order[positions[order] == position] = tied[[row for part in parts for row in part.order]]
    return order.tolist()
