"""`agreement`: the number of swaps between a given ranking and each region."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import numpy as np

from arrangement.analysis.sources import expect_comparisons
from arrangement.errors import InputError, TooLargeError, quoted
from arrangement.profile import Profile, is_list
from arrangement.regions import Decomposition, FullArrangement, Rankings, Region, partition_of
from arrangement.remedies import Message, Option
from arrangement.support.exact import Array, total
from arrangement.support.indexing import Lazy, offsets
from arrangement.support.progress import tracked
from arrangement.support.records import Displayed, ReadOnlyArrays, frozen
from arrangement.weights import WeightSet

MOST_FRACTIONS = 100_000


@dataclass(frozen=True, eq=False, repr=False)
class Agreement(Displayed, ReadOnlyArrays):
    """How near the weights come to a ranking. As a path's end, it stands for its `nearest`.

    Attributes:
        positions: The ranking that was given, as each item's position. Those that a list of k
            leaves out take k + 1.
        distance: The fewest swaps between it and any region's ranking.
        shares: `shares[k]` is the share of the weights whose ranking is k swaps away.
        is_estimate: If so, `distance` is an upper bound, and the shares come from samples.
        notes: What a reader of the result should know, one sentence each.
        distances: The swaps to each region, by id.
        decomposition: The regions.
    """

    positions: tuple[int, ...]
    distance: int
    shares: Array
    is_estimate: bool
    notes: tuple[str, ...]
    distances: Array = field(repr=False)
    decomposition: Decomposition = field(repr=False)

    @property
    def nearest(self) -> Sequence[Region]:
        """The regions that are `distance` swaps away, largest first by their float shares."""
        return largest_first(self.decomposition, np.flatnonzero(self.distances == self.distance))

    @property
    def weight_set(self) -> WeightSet:
        """The weights that the shares are of."""
        return self.decomposition.weight_set


def agreement(
    decomposition: Decomposition, order: Iterable[Any], *, exact: bool = False
) -> Agreement:
    """Find how near the weights can come to a given ranking.

    A swap is a pair of items that the two rankings put in opposite orders. A pair that either
    of them ties costs nothing.

    Args:
        decomposition: Regions that have full rankings: exact, nonlinear or estimated.
        order: Items, best first. A set among them is a tie. Items that are left out, as from a
            top-k list, tie below the rest.
        exact: Give the shares as fractions.

    Returns:
        The fewest swaps, the regions that reach that, and the share at each distance.

    Raises:
        InputError: If the order is empty, repeats an item, or names an unknown one.
        UnsupportedError: If the regions have no full rankings, or no fractions to give.
        TooLargeError: If fractions are asked of more than 100,000 regions.

    Examples:
        >>> import arrangement as ar
        >>> d = ar.decompose([[1, 1, 2], [2, 3, 3], [5, 5, 1]])
        >>> found = ar.agreement(d, [2, 1, 0])
        >>> found.distance, found.nearest[0].order, found.shares.round(2).tolist()
        (1, (2, 0, 1), [0.0, 0.04, 0.16, 0.8])
    """
    d = partition_of(decomposition).require(Rankings)
    given = _given_positions(decomposition.profile, order)
    distances = _distances(d, given)
    if exact:
        d.require_exact()
        _require_few_fractions(len(d))
        every = tracked(range(distances.max() + 1), "Adding up regions", distances.max() + 1)
        shares = np.array([exact_share(d, np.flatnonzero(distances == k)) for k in every])
    else:
        shares = np.bincount(distances, d.shares)
    distance, notes = int(distances.min()), d.notes
    if d.is_estimate and distance:
        notes += ("The distance is an upper bound: a ranking that was not seen may be nearer.",)
    return Agreement(
        positions=tuple(given.tolist()),
        distance=distance,
        shares=frozen(shares),
        is_estimate=d.is_estimate,
        notes=notes,
        distances=frozen(distances),
        decomposition=decomposition,
    )


def _given_positions(profile: Profile, order: Any) -> Array:
    """Convert a user's order to each item's position."""
    if not is_list(order) or isinstance(order, Set | Mapping | Displayed):
        raise InputError(f"An order is a list of items, best first, not {quoted(order)}.")
    given, listed = np.zeros(len(profile.items), np.int64), 0
    for entry in order:
        tied = entry if isinstance(entry, Set) else [entry]
        for item in tied:
            if given[row := profile.index(item)]:
                raise InputError(f"The order has {item!r} twice. List each item once.")
            given[row] = listed + 1
        listed += len(tied)
    if not listed:
        raise InputError("The order is empty. List at least one item.")
    return np.where(given, given, listed + 1)


def _distances(d: Rankings, given: Array) -> Array:
    if whole := d.arrangement:
        at_root = _swaps(np.array([whole.positions_inside(whole.tree.root)]), given)
        distances = at_root + whole.reversal_sums(_net_preferences(whole, given))
        return distances if d.faces is None else distances[d.faces]
    expect_comparisons(d, 2e-10)
    blocks = d.position_blocks("Counting swaps")
    return np.concatenate([_swaps(positions, given) for _, positions in blocks])


def _swaps(positions: Array, given: Array) -> Array:
    """Count for each row of positions the pairs that it and `given` put in opposite orders."""
    order = np.argsort(given)
    first_below = np.searchsorted(given[order], given[order], side="right")
    by_item, swaps = positions.T[order], np.zeros(len(positions), np.int64)
    for own, start in zip(by_item, first_below.tolist()):
        swaps += (by_item[start:] < own).sum(axis=0, dtype=np.int32)
    return swaps


def _net_preferences(d: FullArrangement, given: Array) -> Array:
    """For each pair of groups (a, b) in `d.pairs`, count a above b in `given`, less b above a."""
    table = d.table
    first, second = d.pairs.astype(np.int64)
    span, starts = len(given) + 2, offsets(table.group_sizes)
    keys = np.sort(table.group_of * span + given)  # the given positions, group after group
    # One entry for each member of each pair's first group, which is looked up in the second.
    sizes = table.group_sizes[first]
    pair = np.repeat(np.arange(len(first)), sizes)
    member = starts[first[pair]] + np.arange(len(pair)) - offsets(sizes)[pair]
    rivals = second[pair]
    sought = rivals * span + keys[member] % span
    ahead = starts[rivals + 1] - np.searchsorted(keys, sought, side="right")
    behind = np.searchsorted(keys, sought) - starts[rivals]
    return np.bincount(pair, ahead - behind, len(first)).astype(np.int64)


def largest_first(d: Decomposition, ids: Array) -> Sequence[Region]:
    """Return a lazy sequence of the regions with these ids, by decreasing float share."""
    ids = ids[np.argsort(-d.shares[ids], kind="stable")]
    return Lazy(len(ids), lambda index: d[ids.item(index)])


def exact_share(d: Rankings, ids: Array) -> Fraction:
    """Add up the exact shares of the regions with these ids."""
    _require_few_fractions(len(ids))
    regions = tracked(ids.tolist(), "Adding up regions", len(ids))
    return total(Fraction(d.share(region)) for region in regions)


def _require_few_fractions(count: int) -> None:
    if count > MOST_FRACTIONS:
        cause = f"Adding the fractions of {count:,} regions is past the limit of "
        way_out = Message(f"{MOST_FRACTIONS:,}. Leave out ", Option("exact", True), ".")
        raise TooLargeError(Message(cause, way_out), count, MOST_FRACTIONS)
