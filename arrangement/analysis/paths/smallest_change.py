"""The nearest weights at which an item is first, in the top k, or above another."""

from __future__ import annotations

import heapq
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import count

import numpy as np

from arrangement.analysis.sources import OnWeights, Source, linear_domain_of
from arrangement.errors import InputError, NoPathError, TooLargeError
from arrangement.geometry import DISTANCE_ERROR, nearest_weights, squared_distance, strictly_inside
from arrangement.profile import Name, Profile, Weights
from arrangement.regions import ItemPartition
from arrangement.remedies import Message, Option
from arrangement.support import exact
from arrangement.support.exact import Array, Point, Vector
from arrangement.support.progress import progress
from arrangement.support.words import listed
from arrangement.weights import Domain, Slice, WeightSet, Within

MAX_BRANCHES = 5_000

Nearest = tuple[Point, Point]
"""The nearest local weights, and other weights toward which the goal holds with no tie."""


@dataclass(frozen=True, repr=False)
class Change(OnWeights):
    """The least move of the weights that reaches a goal.

    Attributes:
        weights: The nearest weights. Unless the goal held already, the item only ties there.
        distance, squared_distance: The Euclidean length of the move, and its exact square.
        inside: Weights just beyond, where the goal holds with no tie.
        order: The items at `inside`, best first.
        profile, weight_set, notes: What was searched, and what a reader should know of it.
    """

    weights: Point
    distance: float
    squared_distance: Fraction
    inside: Point
    order: tuple[Name, ...]
    profile: Profile = field(repr=False, compare=False)
    weight_set: WeightSet = field(repr=False, compare=False)


def smallest_change(
    source: Source,
    weights: Weights,
    item: Name,
    *,
    top: int | None = None,
    above: Name | None = None,
    within: Within = None,
    slice: Slice | None = None,
) -> Change:
    """Find the least change of weights that puts an item first, in the top k, or above another.

    Args:
        source: A decomposition, a `Profile`, or a table in which smaller is better.
        weights: The weights to start from.
        item: The item that is to rise.
        top: Put it among this many, rather than first.
        above: Put it above this item, rather than first.
        within, slice: With a profile, the weights to study, as for `decompose`.

    Returns:
        The nearest weights by Euclidean distance, and some just beyond, where the goal holds.

    Raises:
        NoPathError: If no weights reach the goal, other than by a tie.
        InputError: If the weights or an item cannot be used.
        TooLargeError: If the search passes its limit.

    References:
        Goldfarb and Idnani, Mathematical Programming 27 (1983), for the nearest point.

    Examples:
        >>> import arrangement as ar
        >>> print(*ar.smallest_change([[1, 1, 2], [5, 5, 1]], (1, 1, 1), 1).weights)
        1/10 1/10 4/5
    """
    domain = linear_domain_of(source, "smallest change", within, slice)
    profile, table = domain.profile, domain.table
    start = domain.local(weights)
    if top is not None and above is not None:
        raise InputError("Give either top= or above=, not both.")
    own = table.group_of[profile.index(item)]
    k = exact.whole_number(1 if top is None else top, "top")
    if above is None:
        rivals = np.delete(np.arange(len(table.distinct)), own)
        goal = "first" if k == 1 else f"in the top {k}"
    else:
        rivals = table.group_of[[profile.index(above)]]
        goal = f"above {above}"
    forms = table.distinct.uniform[rivals] - table.distinct.uniform[own]
    sizes = table.group_sizes[rivals]

    if len(domain.axes) == 3 and k > 1:
        found = _search_regions(ItemPartition(domain, item), start, forms, k)
    else:
        found = _branch_and_bound(domain, start, forms, sizes, k)
    if found is None:
        never_beaten = table.representatives[rivals[(forms <= 0).all(axis=1)]].tolist()
        names = listed(domain.names(never_beaten))
        why = f" It never beats {names}." if never_beaten else ""
        which = "allowed weights" if domain.is_restricted else "weights"
        raise NoPathError(f"No {which} put {item} {goal}.{why}")

    nearest, toward = found
    inside, step = nearest, Fraction(1, 1000)
    while sizes[_scaled_values(forms, inside) <= 0].sum() >= k:
        inside = tuple(a + step * (b - a) for a, b in zip(nearest, toward))
        step *= step
    squared = squared_distance(start, nearest) * domain.p1**2
    order = domain.names(table.order(inside).tolist())
    return Change(
        domain.lift(nearest),
        exact.square_root(squared),
        squared,
        domain.lift(inside),
        order,
        profile,
        WeightSet(domain),
    )


def _scaled_values(forms: Array, point: Point) -> Array:
    """Return the forms' values at the point, scaled by a positive factor to make them integers."""
    return exact.product(forms, exact.integer_array(exact.direction(point)))


def _nearest_where_positive(domain: Domain, start: Point, forms: Array) -> Nearest | None:
    """Find the nearest weights at which the item beats all the rivals that have these forms."""
    bounds: list[Vector] = [*map(tuple, forms.tolist()), *domain.forms]
    toward = strictly_inside(bounds, len(start))
    nearest = toward and nearest_weights(start, bounds)
    return (nearest, toward) if nearest and toward else None


def _branch_and_bound(
    domain: Domain, start: Point, forms: Array, sizes: Array, k: int
) -> Nearest | None:
    """Find the nearest weights that put the item in the top k, by best-first branch and bound.

    A branch takes one rival that is still ahead, and either requires beating it or concedes it one
    of the `k - 1` positions above the item.
    """
    ticket = count()
    pending: list[tuple[Fraction, int, Nearest, Array, Array]] = []

    def branch(beaten: Array, conceded: Array, found: Nearest | None = None) -> None:
        room = k - 1 - sizes[conceded].sum()
        if room < 0:
            return
        forced = ~conceded & ~beaten & (sizes > room)
        if found is None or forced.any():
            found = _nearest_where_positive(domain, start, forms[beaten | forced])
        if found:
            squared = squared_distance(start, found[0])
            heapq.heappush(pending, (squared, -next(ticket), found, beaten | forced, conceded))

    branch(np.zeros(len(forms), bool), np.asarray((forms <= 0).all(axis=1)))
    with progress("Searching the weights", None) as advance:
        for _ in range(MAX_BRANCHES):
            if not pending:
                return None
            _, _, found, beaten, conceded = heapq.heappop(pending)
            here, beyond = (_scaled_values(forms, point) for point in found)
            ahead = (here < 0) | ((here == 0) & (beyond <= 0))
            if sizes[ahead].sum() < k:
                return found
            open_rivals = np.flatnonzero(ahead & ~conceded)
            rival = np.arange(len(forms)) == open_rivals[here[open_rivals].argmin()]
            branch(beaten | rival, conceded)
            branch(beaten, conceded | rival, found)
            advance(1)
    raise TooLargeError(
        Message(
            f"The search passed its limit of {MAX_BRANCHES:,} branches. "
            "Ask for a smaller top, or vary three criteria with ",
            Option("slice"),
            ".",
        )
    )


def _search_regions(d: ItemPartition, start: Point, forms: Array, k: int) -> Nearest | None:
    """Search the item's planar map. Floats shortlist the nearest edges, and fractions decide."""
    good = d.own_positions <= k
    candidates = [region for region in d.locate(start) if good[region]]
    if not candidates:
        near, far = d.edge_ends()
        edges = np.flatnonzero(good[near] != good[far])
        ends = d.cells.points[d.mesh.edge_vertices(edges)]
        offset, side = np.array(start, float) - ends[:, 0], ends[:, 1] - ends[:, 0]
        along = ((offset * side).sum(axis=1) / ((side**2).sum(axis=1) + 1e-300)).clip(0, 1)
        lengths = np.linalg.norm(offset - along[:, None] * side, axis=1)
        edges = edges[lengths <= lengths.min(initial=np.inf) + 2 * DISTANCE_ERROR]
        candidates = np.unique(np.where(good[near[edges]], near[edges], far[edges])).tolist()
    beaten = (forms[_scaled_values(forms, d.inside(region)) > 0] for region in candidates)
    found = filter(None, (_nearest_where_positive(d.domain, start, f) for f in beaten))
    return min(found, key=lambda pair: squared_distance(start, pair[0]), default=None)
