"""How far the weights can move before the ranking changes, and where they can move farthest.

Distances are Euclidean, between weight vectors that sum to 1. The edge of the allowed weights is
not a change of ranking, and no change beyond that edge counts.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import combinations, count, groupby
from typing import NamedTuple

import numpy as np

from arrangement.analysis.sources import OnWeights, Source, linear_domain_of
from arrangement.errors import InputError
from arrangement.geometry import nearest_weights, squared_distance, strictly_inside, unit_vectors
from arrangement.profile import Name, Profile, Weights
from arrangement.regions import ConvexCells, Pair, Region
from arrangement.support import exact
from arrangement.support.exact import Array, Point, Vector, negated
from arrangement.support.facade import internal_of
from arrangement.support.progress import progress
from arrangement.support.records import abridged
from arrangement.weights import Domain, Slice, WeightSet, Within

RELATIVE_TOLERANCE = 1e-7

Simplex = tuple[Point, ...]


class NewLeader(NamedTuple):
    """The nearest change of first place.

    Attributes:
        item: The item that takes first place.
        weights: The nearest weights at which it ties with the present leader.
        distance, squared_distance: The Euclidean distance to them, and its exact square.
    """

    item: Name
    weights: Point
    distance: float
    squared_distance: Fraction

    def __repr__(self) -> str:
        return abridged(self)


@dataclass(frozen=True, repr=False)
class Robustness(OnWeights):
    """How far some weights are from a change of the ranking.

    Attributes:
        weights, order: The weights that were given, and the items there, best first.
        distance: To the nearest change of ranking: 0 on a tie line, infinite if there is none.
        squared_distance: The same, squared and exact; None if there is no change.
        nearest: The weights at that change.
        pairs: The pairs that change there, the better at `weights` first.
        ranges: For each varying criterion, how low and how high its weight can go with no change,
            while the other varying weights keep their proportions.
        profile, weight_set, notes: What was searched, and what a reader should know of it.
    """

    weights: Point
    order: tuple[Name, ...]
    distance: float
    squared_distance: Fraction | None
    nearest: Point | None
    pairs: tuple[Pair, ...]
    ranges: dict[Name, tuple[Fraction, Fraction]] = field(hash=False)
    profile: Profile = field(repr=False, compare=False)
    weight_set: WeightSet = field(repr=False, compare=False)

    @cached_property
    def new_leader(self) -> NewLeader | None:
        """The nearest weights at which another item takes first place from `order[0]`.

        It has the `item`, the `weights`, their `distance` and its exact `squared_distance`. It is
        None if no allowed weights put another item first. The search runs on first use.
        """
        domain = internal_of(self.weight_set)
        table = domain.table.distinct
        point = exact.normalized(domain.totals(self.weights))
        leader = domain.table.group_of[self.profile.index(self.order[0])]
        leads = table.uniform - table.uniform[leader]
        if (change := _nearest_change(leads[(leads < 0).any(axis=1)], point, domain)) is None:
            return None
        squared, nearest, form = change
        # Several rivals may tie there, so see which of them leads just beyond.
        beyond = strictly_inside([negated(form), *domain.forms], len(point))
        assert beyond is not None, "the form is negative at some allowed weights"
        winner = table.order(nearest, beyond, *unit_vectors(len(point)))[0]
        item = domain.items[domain.table.representatives[winner]]
        squared *= domain.p1**2
        return NewLeader(item, domain.lift(nearest), exact.square_root(squared), squared)


def robustness(
    source: Source, weights: Weights, *, within: Within = None, slice: Slice | None = None
) -> Robustness:
    """Find the nearest change of ranking from some weights. It needs no arrangement.

    Args:
        source: A decomposition, a `Profile`, or a table in which smaller is better.
        weights: A number for each criterion, as a list or a dict. They need not sum to 1.
        within, slice: With a profile, the weights to study, as for `decompose`.

    Returns:
        The distance to that change, the pairs that swap, and how far each weight can move alone.

    Raises:
        InputError: If the weights are not among those allowed.
        UnsupportedError: If `source` is nonlinear.

    Examples:
        >>> import arrangement as ar
        >>> anne = [[1, 1, 2], [2, 3, 3], [3, 2, 4], [4, 4, 5], [5, 5, 1]]
        >>> margin = ar.robustness(anne, (6, 4, 2))
        >>> margin.pairs, round(margin.distance, 4)
        (((3, 4),), 0.0408)
    """
    domain = linear_domain_of(source, "robustness", within, slice)
    table, size = domain.table, len(domain.axes)
    point = domain.local(weights)
    order = table.distinct.order(point, domain.interior, *unit_vectors(size)).tolist()
    # Only neighbours in the order can change first.
    gaps = np.diff(table.distinct.uniform[order], axis=0)
    forms = gaps[(gaps < 0).any(axis=1)]
    forms //= np.gcd.reduce(forms, axis=1, keepdims=True)

    best, nearest, _ = _nearest_change(forms, point, domain) or (None, None, None)
    changing = [] if nearest is None else _tied_pairs(domain, order, nearest)
    tied = [negated(table.distinct.advantage(*pair)) for pair in changing if best == 0]
    bounds = np.vstack([forms, exact.integer_array([*tied, *domain.forms]).reshape(-1, size)])
    squared = None if best is None else best * domain.p1**2
    ranges = [_range(axis, point, bounds) for axis in range(size)]
    items, members = domain.profile.items, table.groups
    return Robustness(
        profile=domain.profile,
        weight_set=WeightSet(domain),
        weights=domain.lift(point),
        order=tuple(items[row] for group in order for row in members[group]),
        distance=math.inf if squared is None else exact.square_root(squared),
        squared_distance=squared,
        nearest=None if nearest is None else domain.lift(nearest),
        pairs=tuple(
            (items[a], items[b]) for g, h in changing for a in members[g] for b in members[h]
        ),
        ranges={
            name: (domain.p1 * low, domain.p1 * high)
            for name, (low, high) in zip(domain.axes, ranges)
        },
    )


def _nearest_change(
    forms: Array, point: Point, domain: Domain
) -> tuple[Fraction, Point, Vector] | None:
    """Find the nearest allowed weights beyond which one of the forms is negative.

    Returns the squared distance, the weights and the form. A form's plane is no farther away than
    its part in the domain, so the planes are tried nearest first, until none can do better.
    """
    best = None
    for bound, form in _nearest_planes(forms, exact.direction(point)):
        if best is not None and bound >= best[0]:
            break
        if _can_fail(form, domain):
            nearest = _nearest_failure(form, point, domain)
            squared = squared_distance(point, nearest)
            if best is None or squared < best[0]:
                best = squared, nearest, form
    return best


def _tied_pairs(domain: Domain, order: list[int], point: Point) -> list[tuple[int, int]]:
    """Return the contested pairs of groups that tie at `point`, on the boundary of `order`."""
    table = domain.table.distinct
    runs = groupby(order, table.keys(point).__getitem__)
    tied = [pair for _, run in runs for pair in combinations(run, 2)]
    return [pair for pair in tied if _can_fail(table.advantage(*pair), domain)]


def _nearest_planes(forms: Array, point: Vector) -> Iterator[tuple[Fraction, Vector]]:
    """Yield the squared distance from a point to each form's plane, and the form, nearest first."""
    forms, size = forms.astype(object), len(point)
    top = size * (forms @ np.array(point, object)) ** 2
    steepness = size * (forms**2).sum(axis=1) - forms.sum(axis=1) ** 2
    # Few are asked for, so a heap of integer keys saves sorting and making a fraction of each.
    heap = list(zip(exact.fraction_keys(top, steepness), forms.tolist(), count()))
    heapq.heapify(heap)
    while heap:
        _, form, row = heapq.heappop(heap)
        yield Fraction(top[row], steepness[row] * sum(point) ** 2), tuple(form)


def _can_fail(form: Vector, domain: Domain) -> bool:
    """Tell whether the form is negative at some allowed weights."""
    if min(form) >= 0 or not domain.forms:
        return min(form) < 0
    return strictly_inside([negated(form), *domain.forms], len(form)) is not None


def _nearest_failure(form: Vector, point: Point, domain: Domain) -> Point:
    """Return the nearest allowed weights at which the form is not positive."""
    found = nearest_weights(point, [negated(form), *domain.forms])
    assert found is not None, "the form is negative at some allowed weights"
    return found


def _range(axis: int, point: Point, bounds: Array) -> tuple[Fraction, Fraction]:
    """Return how low and high one weight can go within the bounds, the others in proportion."""
    others = [0 if j == axis else w for j, w in enumerate(point)]
    without = exact.direction(others if any(others) else [j != axis for j in range(len(point))])
    at_zero = bounds.astype(object) @ np.array(without, object)
    at_one = bounds[:, axis].astype(object) * sum(without)
    return _clear_from(at_zero, at_one), 1 - _clear_from(at_one, at_zero)


def _clear_from(at_start: Array, at_end: Array) -> Fraction:
    """Return the least t in [0, 1] from which on no form is negative along a segment.

    The arguments are the forms' values at the segment's two ends.
    """
    top, bottom = -at_start[at_start < 0], (at_end - at_start)[at_start < 0]
    if not len(top):
        return Fraction(0)
    last = exact.fraction_keys(top, bottom).argmax()
    return Fraction(top[last], bottom[last])


class RobustWeights(NamedTuple):
    """Weights deep inside a region.

    Attributes:
        weights: The weights of all criteria.
        distance: From them to the nearest other region; infinite if there is none.
    """

    weights: Point
    distance: float

    def __repr__(self) -> str:
        return abridged(self)


def most_robust_weights(region: Region) -> RobustWeights:
    """Find the region's weights that are farthest from any other region.

    Args:
        region: A region of a full, top-k or one-item decomposition.

    Returns:
        The `weights` and their own `distance`, which is within a relative 1e-7 of the greatest.

    Raises:
        UnsupportedError: If the region is of another kind.

    Examples:
        >>> import arrangement as ar
        >>> d = ar.decompose([[1, 1, 2], [2, 3, 3], [3, 2, 4], [4, 4, 5], [5, 5, 1]])
        >>> print(*ar.most_robust_weights(d.at((6, 4, 2))[0]).weights)
        1 0 0
    """
    if not isinstance(region, Region):
        raise InputError("most_robust_weights() takes a region, such as d[0] or d.largest(1)[0].")
    d = internal_of(region.decomposition).require(ConvexCells, "most robust weights")
    domain, inside = d.domain, d.inside(region.id)
    cell = domain.polytope
    forms = []
    for edge in d.neighbors(region.id).values():
        form = domain.table.advantage(*map(domain.profile.index, d.swaps(edge)[0]))
        forms.append(form if exact.dot(form, inside) > 0 else negated(form))
        cell = cell.split(forms[-1], cell.next_bit)[0] or cell
    if not forms:
        return RobustWeights(region.centroid, math.inf)
    simplices = [tuple(map(exact.normalized, simplex)) for simplex in cell.simplices()]
    point, squared = _FarthestSearch(forms, domain).farthest(simplices)
    return RobustWeights(domain.lift(point), exact.square_root(squared * domain.p1**2))


class _Candidate(NamedTuple):
    """An upper bound on a simplex's distance from the walls, and the point that might reach it."""

    bound: float
    point: Point


class _FarthestSearch:
    """Branch and bound over simplices, for the point that is farthest from all the walls.

    The distance to a wall is convex, so inside a simplex it is at most its linear interpolation.
    The two are equal unless the wall's nearest point is on the edge of the allowed weights.
    """

    def __init__(self, walls: list[Vector], domain: Domain):
        self._walls, self._domain = walls, domain
        self._known: dict[Point, list[Fraction]] = {}

    def farthest(self, simplices: list[Simplex]) -> tuple[Point, Fraction]:
        """Return the best point, and its squared distance from the nearest wall."""
        best, ticket = exact.mean(simplices[0]), count()
        self._unit = min(self._squares(best))
        pending: list[tuple[float, int, Simplex, _Candidate]] = []
        with progress("Searching the region", None) as advance:
            while True:
                for simplex in simplices:
                    if candidate := self._candidate(simplex):
                        best = max(
                            best, candidate.point, key=lambda point: min(self._squares(point))
                        )
                        heapq.heappush(
                            pending, (-candidate.bound, next(ticket), simplex, candidate)
                        )
                reached = self._distances(best).min()
                if not pending or -pending[0][0] <= reached * (1 + RELATIVE_TOLERANCE):
                    return best, min(self._squares(best))
                simplices = self._halves(*heapq.heappop(pending)[2:])
                advance(1)

    def _squares(self, point: Point) -> list[Fraction]:
        """Return the exact squared distance to each wall."""
        if point not in self._known:
            nearest = (_nearest_failure(wall, point, self._domain) for wall in self._walls)
            self._known[point] = [squared_distance(point, other) for other in nearest]
        return self._known[point]

    def _distances(self, point: Point) -> Array:
        """Return the distance to each wall, scaled to the region's size to suit the solver."""
        far = Fraction(10**18)
        return np.sqrt([float(min(square / self._unit, far)) for square in self._squares(point)])

    def _candidate(self, simplex: Simplex) -> _Candidate | None:
        from scipy.optimize import linprog

        size, walls = len(simplex), len(self._walls)
        below = np.column_stack([*(-self._distances(corner) for corner in simplex), np.ones(walls)])
        found = linprog([0] * size + [-1], below, [0] * walls, [[1] * size + [0]], [1])
        if found.x is None:
            return None
        mix = exact.normalized(
            [Fraction(max(x, 0)).limit_denominator(10**12) for x in found.x[:-1]]
        )
        point = tuple(exact.dot(mix, axis) for axis in zip(*simplex))
        return _Candidate(-found.fun, point)

    def _halves(self, simplex: Simplex, candidate: _Candidate) -> list[Simplex]:
        """Halve the simplex on the edge where the interpolation errs most for the nearest wall.

        Halving the longest edge instead would cut a level ridge into ever more pieces.
        """
        at_candidate = self._distances(candidate.point)
        wall = at_candidate.argmin()

        def sag(ends: tuple[Point, Point]) -> float:
            chord = (self._distances(ends[0]) + self._distances(ends[1])) / 2
            return (chord - self._distances(exact.mean(ends)))[wall]

        ends = max(combinations(simplex, 2), key=sag)
        if sag(ends) < (candidate.bound - at_candidate[wall]) / 4:
            ends = max(combinations(simplex, 2), key=lambda pair: squared_distance(*pair))
        middle = exact.mean(ends)
        return [tuple(middle if corner == end else corner for corner in simplex) for end in ends]
