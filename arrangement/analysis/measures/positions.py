"""Each item's share of each position, its range of positions and its central weights (SMAA)."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache, cached_property
from typing import Literal, NamedTuple, overload

import numpy as np

from arrangement.analysis.measures.hierarchy import LEVELS, quantiles
from arrangement.analysis.sources import (
    USE_FLOATS,
    USE_SAMPLES,
    Source,
    domain_of,
    inexact_rankings,
    origin_of,
    require_matrix_size,
)
from arrangement.geometry import (
    ROUNDOFF,
    Budget,
    min_cost_chamber,
    search_seconds,
    strictly_inside,
)
from arrangement.profile import Name
from arrangement.regions import (
    ItemPartition,
    Partition,
    Rankings,
    TopPartition,
    adding_remedy,
    corner_positions,
    item_seconds,
    ranking_seconds,
    shares_by_position,
)
from arrangement.remedies import Call, Message, Option
from arrangement.support import exact
from arrangement.support.exact import Array, Point, Vector
from arrangement.support.progress import expect, tracked
from arrangement.support.records import frozen
from arrangement.support.threads import map_blocks
from arrangement.support.words import listed
from arrangement.weights import TAKE_FEWER, Domain, Slice, Within

FEW_REGIONS = 20_000
"""Past this many regions, an item's own arrangement is cheaper than a pass over the full one."""

RangeWeights = dict[Name, tuple[Point, Point]]

FRACTION_SECONDS = 3e-5
"""The time to add one region's exact share to a sum."""

FLOAT_SHARE_ERROR = 1e-9
"""The error of a share when there are too many criteria for fractions."""

MOST_SEARCH_SECONDS = 600
LOADING_SECONDS = 2e-5
"""The time to set up the search for one end, for each of its rivals."""

SAMPLES = 4_000
MOST_SCORES = 20_000_000
"""The most random weights that guess the extreme positions, and the most scores at them."""

_WHAT_FITS = Message(
    "Narrow the weights with ",
    Option("within"),
    ", or take the positions seen by ",
    Call("estimate"),
    ".",
)


class Extreme(NamedTuple):
    """An item's best or worst position, and weights of all criteria that give it with no tie."""

    position: int
    weights: Point


Ends = Sequence[tuple[Extreme, Extreme]]
"""The best and the worst position of each group of identical items."""


def position_shares(
    source: Source, *, exact: bool = False, within: Within = None, slice: Slice | None = None
) -> Array:
    """Compute the share of the weights that put the row's item in the column's position.

    Args:
        source: A decomposition, a `Profile`, or a table in which smaller is better.
        exact: Give fractions instead of floats.
        within, slice: With a profile, the weights to study, as for `decompose`.

    Returns:
        Shape (items, positions). Identical items divide their positions evenly. A one-item
        decomposition gives that item's row alone, and an ordered top k the first k columns.

    Raises:
        UnsupportedError: For an unordered top k, or fractions from an inexact result.
        TooLargeError: If the work would pass the limit.

    References:
        Lahdelma and Salminen, SMAA-2, Operations Research 49 (2001), as rank acceptabilities.

    Examples:
        >>> import arrangement as ar
        >>> ar.position_shares([[1, 1, 2], [5, 5, 1]]).round(2).tolist()
        [[0.96, 0.04], [0.04, 0.96]]
    """
    return shares_of_positions(domain_of(source, within, slice), origin_of(source), exact).shares


class PositionShares(NamedTuple):
    """Each item's share of each position.

    If the regions are exact, `error` bounds the rounding error of any partial sum of a row.
    """

    shares: Array
    error: float
    ends: Ends = ()


def shares_of_positions(
    domain: Domain, origin: Partition | None, exact: bool, with_ends: bool = False
) -> PositionShares:
    """Compute each item's share of each position.

    If `with_ends`, also find its best and worst position, so that no map is built twice.
    """
    inexact = inexact_rankings(origin, exact)
    if origin and (own := origin.position_shares(exact)) is not None:
        return PositionShares(frozen(own), _sum_error(origin))
    require_matrix_size(len(domain.items))
    if inexact and not inexact.arrangement:
        return PositionShares(SeenPositions(inexact, len(domain.items)).shares, 0)
    table = domain.table
    shares, error, ends = np.empty((len(table), len(table)), object if exact else float), 0.0, []
    for (d, positions), rows in zip(_position_maps(origin, domain, exact), table.groups):
        shares[rows] = shares_by_position(d, positions, len(rows), exact)
        error = max(error, _sum_error(d))
        if with_ends:
            ends.append(_ends_in(d, positions, with_weights=True))
    return PositionShares(frozen(shares), error, ends)


def _sum_error(d: Partition) -> float:
    """Bound the error of a sum of some convex regions' shares, taken position by position."""
    rounding = 2 * (len(d) + 2 * len(d.items) + 2) * ROUNDOFF
    return rounding + len(d) * (d.share_error if d.is_exact else FLOAT_SHARE_ERROR)


def position_intervals(
    domain: Domain, origin: Partition | None, found: PositionShares
) -> tuple[Array, tuple[str, ...]]:
    """Find the 5%, 50% and 95% positions for each row of shares, and any note on them.

    Where a sum of floats is too close to a level to tell, that item's exact shares decide.
    """
    if inexact_rankings(origin):
        return quantiles(found.shares), ()
    intervals = quantiles(found.shares, found.error).copy()
    latest = quantiles(found.shares, -found.error)
    is_doubtful = (intervals != latest).any(axis=1)
    table, undecided = domain.table, []
    groups = table.group_of
    if origin and origin.item_row is not None:
        groups = groups[[origin.item_row]]
    for group in np.unique(groups[is_doubtful]):
        own = ItemPartition(domain.varying(), domain.items[table.representatives[group]])
        rows = np.flatnonzero(groups == group)
        if not own.is_exact:
            undecided.append(own.item)
        elif table.group_sizes[group] > 1:
            intervals[rows] = quantiles(own.position_shares(True))
        else:
            doubts = zip(LEVELS, intervals[rows[0]], latest[rows[0]])
            intervals[rows] = [_exact_quantile(own, *doubt) for doubt in doubts]
    note = (
        f"With so many criteria the shares are floats. For {listed(undecided)}, a sum of them "
        f"within {found.error:.0e} of 5%, 50% or 95% is taken to reach it."
    )
    return frozen(intervals), (note,) if undecided else ()


def _exact_quantile(own: ItemPartition, level: Fraction, earliest: int, latest: int) -> int:
    """Return the first position in that range that the item reaches on `level` of the weights.

    With ranks a sum of exactly a half is common, and one union costs far less than every share.
    """
    positions = own.own_positions
    for position in np.unique(positions[(earliest <= positions) & (positions < latest)]).tolist():
        if own.union(np.flatnonzero(positions <= position))[0] >= level:
            return position
    return latest


@overload
def position_ranges(
    source: Source,
    *,
    within: Within = None,
    slice: Slice | None = None,
    return_weights: Literal[False] = False,
) -> Array: ...
@overload
def position_ranges(
    source: Source,
    *,
    within: Within = None,
    slice: Slice | None = None,
    return_weights: Literal[True],
) -> tuple[Array, dict[Name, tuple[Point, Point]]]: ...
def position_ranges(
    source: Source,
    *,
    within: Within = None,
    slice: Slice | None = None,
    return_weights: bool = False,
) -> Array | tuple[Array, dict[Name, tuple[Point, Point]]]:
    """Find each item's best and worst position in any region.

    For a profile it needs no arrangement, and takes any number of criteria. Both ends are proved in
    exact arithmetic. An estimate gives the positions that it saw, which may fall short of them.

    Args:
        source: A decomposition, a `Profile`, or a table in which smaller is better.
        within, slice: With a profile, the weights to study, as for `decompose`.
        return_weights: Also give, by item, weights that put it at its best and at its worst.

    Returns:
        Shape (items, 2), and then the weights if they are asked for. Identical items may each take
        any of the positions that they fill, as in `position_shares`. A one-item decomposition gives
        that item's row alone.

    Raises:
        TooLargeError: If the work would pass the limit.

    Examples:
        >>> import arrangement as ar
        >>> table = ar.Profile.from_ranks([[1, 1, 2, 3], [2, 3, 3, 1], [5, 5, 1, 4]])
        >>> ranges, weights = ar.position_ranges(table, return_weights=True)
        >>> ranges.tolist(), table.positions(weights[2][0])[2]
        ([[1, 3], [1, 3], [1, 3]], 1)
    """
    domain, origin = domain_of(source, within, slice), origin_of(source)
    ranges, weights = ranges_with_weights(domain, origin, return_weights)
    return (ranges, weights) if return_weights else ranges


def ranges_with_weights(
    domain: Domain,
    origin: Partition | None,
    with_weights: bool,
    ends: Ends = (),
) -> tuple[Array, RangeWeights]:
    """Find each item's best and worst position and, if `with_weights`, weights that give them.

    Give `ends` if they are already known.
    """
    table = domain.table
    ranked = origin.offering(Rankings) if origin else None
    rows, groups = np.arange(len(domain.items)), table.group_of
    if ranked and not ranked.arrangement:
        seen = SeenPositions(ranked, 0)
        return seen.ranges, seen.range_weights() if with_weights else {}
    if origin and origin.item_row is not None:
        rows, groups = np.array([origin.item_row]), np.zeros(1, np.intp)
        ends = [_ends_in(origin, origin.item_positions(origin.item_row), with_weights)]
    elif len(domain.axes) > 3 and not ranked:
        ends = ExtremeSearch(domain).run()
    elif not ends:
        require_matrix_size(len(domain.items))
        ends = [_ends_in(*own, with_weights) for own in _position_maps(origin, domain, False)]
    ranges = np.array([(best.position, worst.position) for best, worst in ends], np.intp)[groups]
    ranges[:, 1] += table.group_sizes[table.group_of[rows]] - 1
    weights = [(best.weights, worst.weights) for best, worst in ends]
    return frozen(ranges), {domain.items[row]: weights[g] for row, g in zip(rows, groups)}


def _ends_in(d: Partition, positions: Array, with_weights: bool) -> tuple[Extreme, Extreme]:
    """Return the least and the greatest position, with weights in the largest region of each."""

    def end(position: int) -> Extreme:
        if not with_weights:
            return Extreme(position, ())
        region = int(np.where(positions == position, d.shares, -1).argmax())
        return Extreme(position, d.weights(region))

    return end(int(positions.min())), end(int(positions.max()))


def _position_maps(
    origin: Partition | None, domain: Domain, exact: bool
) -> Iterator[tuple[Partition, Array]]:
    """Yield for each group of identical items some regions, and the group's position in each.

    The regions are those of `origin`, or the item's own arrangement if that is quicker.
    """
    rows = domain.table.representatives.tolist()
    ranked = origin.offering(Rankings) if origin else None
    if ranked and len(ranked) > FEW_REGIONS and len(domain.axes) <= 3:
        ranked = inexact_rankings(ranked)
    job = f"Finding the positions of {len(domain.items):,} items at all weights"
    if ranked and exact:
        expect(job, len(rows) * len(ranked) * FRACTION_SECONDS, USE_FLOATS)
    elif not ranked:
        way_out = Message(USE_SAMPLES, " For one item, use ", Call("decompose_item"), ".")
        seconds = item_seconds(domain, FRACTION_SECONDS if exact else 0)
        expect(job, seconds, USE_FLOATS if exact else way_out)
    for row in tracked(rows, "Finding positions", len(rows)):
        own = ranked or ItemPartition(domain.varying(), domain.items[row], jobs=len(rows))
        yield own, own.item_positions(row)


class SeenPositions:
    """What one pass over an estimate's rankings shows of each item's positions.

    Identical items fill the positions from their own onward, in equal parts.

    Attributes:
        means, ranges: Each item's mean position, and its best and worst.
        shares: Each item's share of each of the first `count` positions; with `rows`, theirs only.
    """

    def __init__(self, seen: Rankings, count: int, rows: Array | None = None):
        self._seen, table = seen, seen.domain.table
        items, copies = np.arange(len(table)), table.group_sizes[table.group_of]
        job = f"Reading the positions in {len(seen):,} rankings"
        expect(job, 2 * len(seen) * ranking_seconds(seen.domain), TAKE_FEWER, None)
        means = (copies - 1) / 2
        kept = np.s_[:] if rows is None else rows
        shares = np.zeros((len(items[kept]), count))
        # Row 0 is for the best position, and row 1 for the worst, which is kept negated.
        least = np.full((2, len(items)), np.inf)
        self._regions = np.zeros(least.shape, np.intp)
        for block, positions in seen.position_blocks("Finding positions"):
            masses = seen.shares[block]
            means += masses @ positions
            own = positions[:, kept]
            region, item = np.nonzero(own <= count)
            np.add.at(shares.ravel(), item * count + own[region, item] - 1, masses[region])
            for end, sign in enumerate((1, -1)):
                keys = sign * positions - masses[:, None] / 4  # the larger region wins a tie
                regions = keys.argmin(axis=0)
                is_new = keys[regions, items] < least[end]
                least[end, is_new] = keys[regions, items][is_new]
                self._regions[end, is_new] = block.start + regions[is_new]
        for row, size in enumerate(copies[kept].tolist()):
            if size > 1 and count:
                shares[row] = np.convolve(shares[row], np.ones(min(size, count)))[:count] / size
        best, worst = np.abs(least.round()).astype(np.intp)
        self.means, self.shares = frozen(means), frozen(shares)
        self.ranges = frozen(np.column_stack([best, worst + copies - 1]))

    def range_weights(self) -> RangeWeights:
        weights = cache(self._seen.weights)
        ends = zip(self._seen.items, *self._regions.tolist())
        return {item: (weights(best), weights(worst)) for item, best, worst in ends}


def central_weights(
    source: Source, *, exact: bool = False, within: Within = None, slice: Slice | None = None
) -> dict[Name, tuple[Fraction | float, ...]]:
    """Compute the mean of the weights that put each item first.

    Args:
        source: A decomposition, a `Profile`, or a table in which smaller is better.
        exact: Give fractions instead of floats.
        within, slice: With a profile, the weights to study, as for `decompose`.

    Returns:
        The weights of all criteria, for each item that is first in some region.

    Raises:
        UnsupportedError: If fractions are asked of a nonlinear result or an estimate.
        TooLargeError: If the work would pass the limit.

    References:
        Lahdelma and Salminen, SMAA-2, Operations Research 49 (2001).

    Examples:
        >>> import arrangement as ar
        >>> print(*ar.central_weights([[1, 1, 2], [2, 3, 3], [5, 5, 1]], exact=True)[2])
        1/15 1/15 13/15
    """
    return leader_weights(domain_of(source, within, slice), origin_of(source), exact)


def leader_weights(
    domain: Domain, origin: Partition | None, exact: bool
) -> dict[Name, tuple[Fraction | float, ...]]:
    """Compute the central weights: from `origin` if it is inexact or a top 1, or else afresh."""
    winners = origin if origin and origin.top and origin.top.k == 1 else None
    leading = inexact_rankings(origin, exact) or winners or TopPartition(domain.varying(), 1)
    group_of = domain.table.group_of
    centers = {group_of[row]: center for row, center in leading.leader_centroids(exact).items()}
    return {
        item: centers[group] if exact else tuple(map(float, centers[group]))
        for item, group in zip(domain.items, group_of)
        if group in centers
    }


class ExtremeSearch:
    """Finds each item's best and worst position for any number of criteria, with no arrangement.

    An *end* is a group of identical items and a sign: 1 for its best position, and -1 for its
    worst. Random weights give each end a first value. Branch and bound then improves it or proves
    it.
    """

    def __init__(self, domain: Domain):
        self._domain, self._table = domain, domain.table.distinct
        self._sizes = domain.table.group_sizes
        self._corner_positions = corner_positions(self._table, domain.polytope)
        self._ends = [(group, sign) for group in range(len(self._table)) for sign in (1, -1)]
        self._guesses = self._sampled_ends()

    @cached_property
    def seconds(self) -> float:
        """The estimated time of all the searches, on one core."""
        size = len(self._domain.axes)
        chosen = self._ends[:: 1 + 2 * (len(self._ends) // 400)]  # an odd step takes both signs
        expected = 0.0
        for end in chosen:
            rivals, _ = self._rivals(*end)
            scores = end[1] * (self._table.floats @ self._guesses[end])
            cost = int(np.count_nonzero(scores[rivals] < scores[end[0]]))
            if cost:
                expected += search_seconds(size, len(rivals), cost) + LOADING_SECONDS * len(rivals)
        return expected * len(self._ends) / len(chosen)

    def run(self) -> list[tuple[Extreme, Extreme]]:
        """Return the best and the worst position of each group."""
        job = f"Finding the best and worst positions of {len(self._domain.items):,} items"
        expect(job, self.seconds, _WHAT_FITS, MOST_SEARCH_SECONDS)
        with adding_remedy(_WHAT_FITS):
            budget = Budget(2 * MOST_SEARCH_SECONDS, self.seconds)
            found = map_blocks(lambda end: self._search(*end, budget), self._ends, "Searching")
        return list(zip(found[::2], found[1::2]))

    def _sampled_ends(self) -> dict[tuple[int, int], Array]:
        """Guess weights for each end. The samples favour the boundary, where most extremes lie."""
        corners = exact.unit_sums(exact.integer_array(self._domain.polytope.vertices))
        count = max(8, min(SAMPLES, MOST_SCORES // len(self._table)))
        mixes = np.random.default_rng(0).gamma(0.25, size=(count, len(corners))) + 1e-4
        points = mixes / mixes.sum(axis=1, keepdims=True) @ corners
        order = np.argsort(points @ self._table.floats.T, axis=1)
        ahead = np.empty(order.shape, np.int32)
        np.put_along_axis(ahead, order, self._sizes[order].cumsum(axis=1), axis=1)
        rows = {1: ahead.argmin(axis=0), -1: ahead.argmax(axis=0)}
        return {(group, sign): points[rows[sign][group]] for group, sign in self._ends}

    def _rivals(self, group: int, sign: int) -> tuple[Array, int]:
        """Return the groups that can be on either side of this one, and a count of fixed items.

        Those are the items that are always above it, or always below it if `sign` is -1.
        """
        gaps = sign * (self._corner_positions[:, [group]] - self._corner_positions)
        sometimes, not_always = (gaps > 0).any(axis=0), (gaps < 0).any(axis=0)
        always = int(self._sizes[sometimes & ~not_always].sum())
        return np.flatnonzero(sometimes & not_always), always

    def _search(self, group: int, sign: int, budget: Budget) -> Extreme:
        table = self._table
        rivals, settled = self._rivals(group, sign)
        position, weights = self._without_tie(group, [], self._guesses[group, sign])
        last = len(self._domain.items) + 1 - int(self._sizes[group])
        ceiling = (position - 1 if sign == 1 else last - position) - settled
        if ceiling:
            planes = sign * (table.integers[group] - table.integers[rivals])
            scales, costs = exact.direction(table.scales), self._sizes[rivals]
            if lowest := min_cost_chamber(
                planes, scales, costs, ceiling, self._domain.polytope, budget
            ):
                better = position - sign * (ceiling - lowest.cost)
                position, weights = self._without_tie(group, lowest.forms, lowest.near)
                assert position == better, "the weights attain what the search found"
        return Extreme(position, weights)

    def _without_tie(self, group: int, forms: list[Vector], near: Array) -> Extreme:
        """Rank the group at simple weights near `near`, with the forms positive and no tie."""
        bounds = [*forms, *self._domain.forms]

        def candidates() -> Iterator[Sequence[Fraction | int]]:
            for digits in (2, 3, 4, 6, 9, 14):
                parts = [max(1, round(x * 10**digits)) for x in near.tolist()]
                parts[int(near.argmax())] += 10**digits - sum(parts)
                yield parts
            inside, step = strictly_inside(bounds, len(near)), Fraction(1, 1000)
            assert inside is not None, "the forms bound a chamber"
            while True:
                yield [w + step ** (j + 1) for j, w in enumerate(inside)]
                step *= step

        for weights in candidates():
            if min([*weights, *(exact.dot(form, weights) for form in bounds)]) > 0:
                keys = self._table.keys(weights)
                if np.count_nonzero(keys == keys[group]) == 1:
                    break
        return Extreme(1 + int(self._sizes[keys < keys[group]].sum()), self._domain.lift(weights))
