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

Found = tuple[Point, Point]
"""The nearest local weights, and some in a direction from them in which the goal holds strictly."""


@dataclass(frozen=True, repr=False)
class Change(OnWeights):
    """The least move of the weights that reaches a goal.

    Attributes:
        weights: The nearest weights. Unless the goal held already, the item only ties there.
        distance, squared_distance: The Euclidean length of the move, and its exact square.
        inside: Weights just beyond, where the goal holds with no tie.
        order: The items at `inside`, best first.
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
    """The smallest change of weights that puts an item first, in the top k, or above another.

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
    allowed = linear_domain_of(source, "smallest change", within, slice)
    profile, table, start = allowed.profile, allowed.table, allowed.local(weights)
    if top is not None and above is not None:
        raise InputError("Give either top= or above=, not both.")
    row, places = profile.index(item), exact.whole_number(1 if top is None else top, "top")
    own = table.group_of[row]
    if above is None:
        rivals = np.delete(np.arange(len(table.distinct)), own)
        goal = "first" if places == 1 else f"in the top {places}"
    else:
        rivals, goal = table.group_of[[profile.index(above)]], f"above {above}"
    forms = table.distinct.uniform[rivals] - table.distinct.uniform[own]
    sizes = table.group_sizes[rivals]

    if len(allowed.axes) == 3 and places > 1:
        found = _search_regions(ItemPartition(allowed, item), start, forms, places)
    else:
        found = _branch_and_bound(allowed, start, forms, sizes, places)
    if found is None:
        never_beaten = table.representatives[rivals[(forms <= 0).all(axis=1)]].tolist()
        names = listed(allowed.names(never_beaten))
        why = f" It is better on no criterion than: {names}." if never_beaten else ""
        which = "allowed weights" if allowed.forms else "weights"
        raise NoPathError(f"No {which} put {item} {goal}.{why}")

    nearest, toward = found
    inside, step = nearest, Fraction(1, 1000)
    while sizes[_values(forms, inside) <= 0].sum() >= places:
        inside = tuple(a + step * (b - a) for a, b in zip(nearest, toward))
        step *= step
    squared = squared_distance(start, nearest) * allowed.p1**2
    order = allowed.names(table.order(inside).tolist())
    return Change(
        allowed.lift(nearest),
        exact.square_root(squared),
        squared,
        allowed.lift(inside),
        order,
        profile,
        WeightSet(allowed),
    )


def _values(forms: Array, point: Point) -> Array:
    return exact.product(forms, exact.integer_array(exact.direction(point)))


def _nearest_where_positive(allowed: Domain, start: Point, forms: Array) -> Found | None:
    bounds: list[Vector] = [*map(tuple, forms.tolist()), *allowed.forms]
    toward = strictly_inside(bounds, len(start))
    nearest = toward and nearest_weights(start, bounds)
    return (nearest, toward) if nearest and toward else None


def _branch_and_bound(
    allowed: Domain, start: Point, forms: Array, sizes: Array, places: int
) -> Found | None:
    """Nearest first. At each point, one rival that is ahead must be either beaten or conceded."""
    ticket = count()
    pending: list[tuple[Fraction, int, Found, Array, Array]] = []

    def branch(beaten: Array, conceded: Array, found: Found | None = None) -> None:
        room = places - 1 - sizes[conceded].sum()
        if room < 0:
            return
        forced = ~conceded & ~beaten & (sizes > room)
        if found is None or forced.any():
            found = _nearest_where_positive(allowed, start, forms[beaten | forced])
        if found:
            entry = (
                squared_distance(start, found[0]),
                -next(ticket),
                found,
                beaten | forced,
                conceded,
            )
            heapq.heappush(pending, entry)

    branch(np.zeros(len(forms), bool), np.asarray((forms <= 0).all(axis=1)))
    with progress("Searching the weights", None) as advance:
        for _ in range(MAX_BRANCHES):
            if not pending:
                return None
            _, _, found, beaten, conceded = heapq.heappop(pending)
            here, beyond = (_values(forms, point) for point in found)
            ahead = (here < 0) | ((here == 0) & (beyond <= 0))
            if sizes[ahead].sum() < places:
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


def _search_regions(d: ItemPartition, start: Point, forms: Array, places: int) -> Found | None:
    """In the plane, floats find the nearest edges of the good regions, and fractions decide."""
    good = d.own_positions <= places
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
    beaten = (forms[_values(forms, d.inside(region)) > 0] for region in candidates)
    found = filter(None, (_nearest_where_positive(d.domain, start, f) for f in beaten))
    return min(found, key=lambda pair: squared_distance(start, pair[0]), default=None)
