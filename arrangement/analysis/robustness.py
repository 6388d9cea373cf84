"""How far the weights can move before the ranking changes.

Distances are Euclidean, between weight vectors that sum to 1. The edge of the allowed weights is
no change of ranking, and no change beyond that edge counts.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import combinations, groupby, pairwise

from arrangement import exact
from arrangement.analysis.sources import OnWeights, Source, linear_weights_of
from arrangement.exact import Point, Vector
from arrangement.geometry.linear import unit_vectors
from arrangement.geometry.nearest import nearest_weights, squared_distance, strictly_inside
from arrangement.profile import Name, Profile, Weights
from arrangement.regions.decomposition import Pair
from arrangement.regions.weight_set import Slice, WeightSet, Within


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


def robustness(
    source: Source, weights: Weights, *, within: Within = None, slice: Slice | None = None
) -> Robustness:
    """The nearest change of ranking from these weights. It needs no arrangement.

    >>> margin = robustness([[1, 1, 2], [2, 3, 3], [3, 2, 4], [4, 4, 5], [5, 5, 1]], (6, 4, 2))
    >>> margin.pairs, round(margin.distance, 4)
    (((3, 4),), 0.0408)
    """
    allowed = linear_weights_of(source, "robustness", within, slice)
    table, point, size = allowed._table, allowed.local(weights), len(allowed.axes)
    order = table.distinct.order(point, allowed._interior, *unit_vectors(size)).tolist()
    # Only neighbours in the order can change first.
    forms = [f for pair in pairwise(order) if min(f := table.distinct.advantage(*pair)) < 0]

    best, nearest = None, None
    for bound, form in sorted((_plane_distance(form, point), form) for form in forms):
        if best is not None and bound >= best:
            break
        if _can_fail(form, allowed):
            change = nearest_failure(form, point, allowed)
            if best is None or squared_distance(point, change) < best:
                best, nearest = squared_distance(point, change), change

    changing = [] if nearest is None else _tied_pairs(allowed, order, nearest)
    tied = [negated(table.distinct.advantage(*pair)) for pair in changing if best == 0]
    bounds = [*forms, *tied, *allowed._forms]
    squared = None if best is None else best * allowed.p1**2
    items, members = allowed.profile.items, table.groups
    return Robustness(
        profile=allowed.profile,
        weight_set=allowed,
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
            for j, name in enumerate(allowed.axes)
            for low, high in [_range(j, point, bounds)]
        },
    )


def _tied_pairs(allowed: WeightSet, order: list[int], point: Point) -> list[tuple[int, int]]:
    """The contested pairs of groups that tie at `point`, which is on the edge of their order."""
    table = allowed._table.distinct
    runs = groupby(order, table.keys(point).__getitem__)
    tied = [pair for _, run in runs for pair in combinations(run, 2)]
    return [pair for pair in tied if _can_fail(table.advantage(*pair), allowed)]


def negated(form: Vector) -> Vector:
    return tuple(-x for x in form)


def _plane_distance(form: Vector, point: Point) -> Fraction:
    """The squared distance to the form's zero set, inside the allowed weights or not."""
    spread = exact.dot(form, form) - Fraction(sum(form) ** 2, len(form))
    return exact.dot(form, point) ** 2 / spread


def _can_fail(form: Vector, allowed: WeightSet) -> bool:
    if min(form) >= 0 or not allowed._forms:
        return min(form) < 0
    return strictly_inside([negated(form), *allowed._forms], len(form)) is not None


def nearest_failure(form: Vector, point: Point, allowed: WeightSet) -> Point:
    found = nearest_weights(point, [negated(form), *allowed._forms])
    assert found is not None, "the form is negative at some allowed weights"
    return found


def _range(axis: int, point: Point, bounds: list[Vector]) -> tuple[Fraction, Fraction]:
    others = [w * (j != axis) for j, w in enumerate(point)]
    without = exact.direction(others if any(others) else [j != axis for j in range(len(point))])
    low, high = Fraction(0), Fraction(1)
    for form in bounds:
        at_zero, at_one = exact.dot(form, without), form[axis] * sum(without)
        if at_zero < 0:
            low = max(low, Fraction(at_zero, at_zero - at_one))
        if at_one < 0:
            high = min(high, Fraction(at_zero, at_zero - at_one))
    return low, high
