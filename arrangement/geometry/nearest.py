"""The exact nearest point of a polyhedron, by Goldfarb and Idnani's dual method."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction

from arrangement.geometry.linear_algebra import solve_positive_definite, unit_vectors
from arrangement.support import exact
from arrangement.support.exact import Point, Vector


def nearest_point(forms: Sequence[Vector], floors: Sequence[int]) -> Point | None:
    """The point nearest the origin where each form reaches its floor, or None if there is none."""
    point = [Fraction(0)] * len(forms[0])
    active: list[Vector] = []
    multipliers: list[Fraction] = []
    lengths = [exact.dot(form, form) or 1 for form in forms]
    while True:
        numerators, common = exact.common_denominator([x.as_integer_ratio() for x in point])
        gaps = [floor * common - exact.dot(form, numerators) for form, floor in zip(forms, floors)]
        violated = [k for k, gap in enumerate(gaps) if gap > 0]
        if not violated:
            return tuple(point)
        worst = max(violated, key=lambda k: 2 * math.log(gaps[k]) - math.log(lengths[k]))
        form, floor, multiplier = forms[worst], floors[worst], Fraction(0)
        while gap := floor - exact.dot(form, point):
            pull, step = _split_along(form, active)
            limits = [(multipliers[k] / r, k) for k, r in enumerate(pull) if r > 0]
            if any(step):
                limits.append((gap / exact.dot(form, step), -1))
            if not limits:
                return None
            length, released = min(limits)
            point = [x + length * s for x, s in zip(point, step)]
            multipliers = [m - length * r for m, r in zip(multipliers, pull)]
            multiplier += length
            if released >= 0:
                del active[released], multipliers[released]
        active.append(form)
        multipliers.append(multiplier)


def _split_along(form: Vector, active: list[Vector]) -> tuple[list[Fraction], list[Fraction]]:
    """`form` as a combination of the active forms, and the rest, which is orthogonal to them."""
    gram = [[exact.dot(a, b) for b in active] for a in active]
    pull, common = solve_positive_definite(gram, [exact.dot(a, form) for a in active])
    rest = [x * common - exact.dot(pull, [a[j] for a in active]) for j, x in enumerate(form)]
    return [Fraction(r, common) for r in pull], [Fraction(x, common) for x in rest]


def nearest_weights(start: Point, forms: Sequence[Vector]) -> Point | None:
    """The nearest point of the simplex where no form is negative. `start` sums to 1."""
    size = len(start)
    # Without its mean, a form can only pull along the plane where the weights sum to 1.
    bounds = [*forms, *unit_vectors(size)]
    along = [tuple(size * x - sum(form) for x in form) for form in bounds]
    floors = [-size * exact.dot(form, start) for form in bounds]
    numerators, common = exact.common_denominator([f.as_integer_ratio() for f in floors])
    shift = nearest_point(along, numerators)
    return None if shift is None else tuple(x + s / common for x, s in zip(start, shift))


def strictly_inside(forms: Sequence[Vector], size: int) -> Point | None:
    """Positive weights at which every form is positive, or None if there are none."""
    bounds = [*forms, *unit_vectors(size)]
    point = nearest_point(bounds, [max(map(abs, form)) or 1 for form in bounds])
    return None if point is None else exact.normalized(point)


def squared_distance(a: Point, b: Point) -> Fraction:
    return sum(((x - y) ** 2 for x, y in zip(a, b)), Fraction(0))
