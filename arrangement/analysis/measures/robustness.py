"""How far the weights can move before the ranking changes.

Distances are Euclidean, between weight vectors that sum to 1. The edge of the allowed weights is
no change of ranking, and no change beyond that edge counts.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import combinations, groupby, pairwise
from typing import NamedTuple

from arrangement.analysis.sources import OnWeights, Source, linear_domain_of
from arrangement.geometry import nearest_weights, squared_distance, strictly_inside, unit_vectors
from arrangement.profile import Name, Profile, Weights
from arrangement.regions import Pair
from arrangement.support import exact
from arrangement.support.exact import Point, Vector, negated
from arrangement.support.facade import internal_of
from arrangement.support.records import abridged
from arrangement.weights import Domain, Slice, WeightSet, Within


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
    """The ranking's margin at some weights.

    Attributes:
        distance: To the nearest change of ranking: 0 on a tie line, infinite if there is none.
        squared_distance: The same, squared and exact; None if there is no change.
        nearest: The weights at that change.
        pairs: The pairs that change there, the better at `weights` first.
        ranges: For each varying criterion, how low and how high its weight can go with no change,
            while the other varying weights keep their proportions.
    """

    weights: Point
    order: tuple[Name, ...]
    distance: float
    squared_distance: Fraction | None
    nearest: Point | None
    pairs: tuple[Pair, ...]
    ranges: dict[Name, tuple[Fraction, Fraction]]
    profile: Profile = field(repr=False, compare=False)
    weight_set: WeightSet = field(repr=False, compare=False)

    @cached_property
    def new_leader(self) -> NewLeader | None:
        """The nearest weights at which another item takes first place from `order[0]`.

        It has the `item`, the `weights`, their `distance` and its exact `squared_distance`. It is
        None if no allowed weights put another item first. The search runs on first use.
        """
        domain = internal_of(self.weight_set)
        table, point = domain.table.distinct, exact.normalized(domain.totals(self.weights))
        leader = domain.table.group_of[self.profile.index(self.order[0])]
        leads = table.uniform - table.uniform[leader]
        forms = list(map(tuple, leads[(leads < 0).any(axis=1)].tolist()))
        if (change := _nearest_change(forms, point, domain)) is None:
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
    """The nearest change of ranking from some weights. It needs no arrangement.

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
    allowed = linear_domain_of(source, "robustness", within, slice)
    table, point, size = allowed.table, allowed.local(weights), len(allowed.axes)
    order = table.distinct.order(point, allowed.interior, *unit_vectors(size)).tolist()
    # Only neighbours in the order can change first.
    forms = [f for pair in pairwise(order) if min(f := table.distinct.advantage(*pair)) < 0]

    best, nearest, _ = _nearest_change(forms, point, allowed) or (None, None, None)
    changing = [] if nearest is None else _tied_pairs(allowed, order, nearest)
    tied = [negated(table.distinct.advantage(*pair)) for pair in changing if best == 0]
    bounds = [*forms, *tied, *allowed.forms]
    squared = None if best is None else best * allowed.p1**2
    ranges = [_range(axis, point, bounds) for axis in range(size)]
    items, members = allowed.profile.items, table.groups
    return Robustness(
        profile=allowed.profile,
        weight_set=WeightSet(allowed),
        weights=allowed.lift(point),
        order=tuple(items[row] for group in order for row in members[group]),
        distance=math.inf if squared is None else exact.square_root(squared),
        squared_distance=squared,
        nearest=None if nearest is None else allowed.lift(nearest),
        pairs=tuple(
            (items[a], items[b]) for g, h in changing for a in members[g] for b in members[h]
        ),
        ranges={
            name: (allowed.p1 * low, allowed.p1 * high)
            for name, (low, high) in zip(allowed.axes, ranges)
        },
    )


def _nearest_change(
    forms: list[Vector], point: Point, domain: Domain
) -> tuple[Fraction, Point, Vector] | None:
    """Find the nearest allowed weights beyond which one of the forms is negative.

    Returns the squared distance, the weights and the form. A form's plane is no farther away than
    its part in the domain, so the planes are tried nearest first, until none can do better.
    """
    best, whole = None, exact.direction(point)
    for bound, form in sorted((_plane_distance(form, whole), form) for form in forms):
        if best is not None and bound >= best[0]:
            break
        if _can_fail(form, domain):
            nearest = nearest_failure(form, point, domain)
            squared = squared_distance(point, nearest)
            if best is None or squared < best[0]:
                best = squared, nearest, form
    return best


def _tied_pairs(allowed: Domain, order: list[int], point: Point) -> list[tuple[int, int]]:
    """The contested pairs of groups that tie at `point`, which is on the edge of their order."""
    table = allowed.table.distinct
    runs = groupby(order, table.keys(point).__getitem__)
    tied = [pair for _, run in runs for pair in combinations(run, 2)]
    return [pair for pair in tied if _can_fail(table.advantage(*pair), allowed)]


def _plane_distance(form: Vector, point: Vector) -> Fraction:
    """Return the squared distance from a point, given in whole numbers, to the form's plane."""
    steepness = len(form) * exact.dot(form, form) - sum(form) ** 2
    return Fraction(len(form) * exact.dot(form, point) ** 2, steepness * sum(point) ** 2)


def _can_fail(form: Vector, allowed: Domain) -> bool:
    if min(form) >= 0 or not allowed.forms:
        return min(form) < 0
    return strictly_inside([negated(form), *allowed.forms], len(form)) is not None


def nearest_failure(form: Vector, point: Point, allowed: Domain) -> Point:
    found = nearest_weights(point, [negated(form), *allowed.forms])
    assert found is not None, "the form is negative at some allowed weights"
    return found


def _range(axis: int, point: Point, bounds: list[Vector]) -> tuple[Fraction, Fraction]:
    others = [0 if j == axis else w for j, w in enumerate(point)]
    without = exact.direction(others if any(others) else [j != axis for j in range(len(point))])
    low, high = Fraction(0), Fraction(1)
    for form in bounds:
        at_zero, at_one = exact.dot(form, without), form[axis] * sum(without)
        if at_zero < 0:
            low = max(low, Fraction(at_zero, at_zero - at_one))
        if at_one < 0:
            high = min(high, Fraction(at_zero, at_zero - at_one))
    return low, high
