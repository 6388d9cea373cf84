"""Exact linear algebra on small matrices of Python integers, and nearest points of polyhedra.

A *form* is a linear function, as the vector of its coefficients.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from arrangement.support import exact
from arrangement.support.exact import Point, Vector, reduced


def cross(a: Any, b: Any) -> tuple[Any, ...]:
    """Return the point where two lines meet, or the line through two points.

    The three coordinates are numbers, or arrays of them.
    """
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def adjugate(columns: Sequence[Vector]) -> list[Vector]:
    """Return the rows of the inverse of a 3 by 3 matrix, times its determinant."""
    a, b, c = columns
    return [cross(b, c), cross(c, a), cross(a, b)]


def orientation(a: Any, b: Any, c: Any) -> Any:
    """Return the 3 by 3 determinant, which is positive if three points turn counterclockwise.

    The coordinates are integers, or arrays of them.
    """
    x, y, z = cross(a, b)
    return x * c[0] + y * c[1] + z * c[2]


def absolute_determinant(rows: Sequence[Sequence[int]]) -> int:
    """Return the absolute determinant, by Bareiss's elimination, whose divisions are exact."""
    if len(rows) == 4:  # tetrahedra come by the million, so theirs is written out
        (a, b, c, d), (e, f, g, h), (i, j, k, m), (n, p, q, r) = rows
        return abs(
            (a * f - b * e) * (k * r - m * q)
            - (a * g - c * e) * (j * r - m * p)
            + (a * h - d * e) * (j * q - k * p)
            + (b * g - c * f) * (i * r - m * n)
            - (b * h - d * f) * (i * q - k * n)
            + (c * h - d * g) * (i * p - j * n)
        )
    rest = list(rows)
    divisor = 1
    while len(rest) > 3:
        pivot_row = next((i for i, row in enumerate(rest) if row[0]), None)
        if pivot_row is None:
            return 0
        pivot, *tail = rest.pop(pivot_row)
        rest = [[(pivot * x - r[0] * y) // divisor for x, y in zip(r[1:], tail)] for r in rest]
        divisor = pivot
    if len(rest) == 1:
        return abs(rest[0][0])
    if len(rest) == 2:
        return abs(rest[0][0] * rest[1][1] - rest[0][1] * rest[1][0])
    return abs(orientation(*rest)) // divisor**2


def _solve_positive_definite(matrix: list[list[int]], right: list[int]) -> tuple[list[int], int]:
    """Solve `matrix @ x = right`. Return x's numerators and their positive common denominator."""
    rows = [[*row, value] for row, value in zip(matrix, right)]
    divisor = 1
    for k in range(len(rows)):
        top = rows[k]
        rows = [
            row if row is top else [(top[k] * x - row[k] * y) // divisor for x, y in zip(row, top)]
            for row in rows
        ]
        divisor = top[k]
    return [row[-1] for row in rows], divisor


def unit_vectors(size: int) -> list[Vector]:
    return [(0,) * i + (1,) + (0,) * (size - 1 - i) for i in range(size)]


def rank(rows: Sequence[Sequence[int]]) -> int:
    rest = list(rows)
    found = 0
    while rest := [row for row in rest if any(row)]:
        pivot = rest.pop()
        column = next(j for j, x in enumerate(pivot) if x)
        rest = [
            reduced([x * pivot[column] - y * r[column] for x, y in zip(r, pivot)]) for r in rest
        ]
        found += 1
    return found


def nearest_point(forms: Sequence[Vector], floors: Sequence[int]) -> Point | None:
    """Return the point x nearest the origin with each `form @ x >= floor`; None if none exists.

    This is Goldfarb and Idnani's dual method for quadratic programs, in fractions.
    """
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
        form, floor = forms[worst], floors[worst]
        multiplier = Fraction(0)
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
    """Split `form` into a combination of the active forms, and a rest orthogonal to them."""
    gram = [[exact.dot(a, b) for b in active] for a in active]
    pull, common = _solve_positive_definite(gram, [exact.dot(a, form) for a in active])
    rest = [x * common - exact.dot(pull, [a[j] for a in active]) for j, x in enumerate(form)]
    return [Fraction(r, common) for r in pull], [Fraction(x, common) for x in rest]


def nearest_weights(start: Point, forms: Sequence[Vector]) -> Point | None:
    """Return the point of the simplex nearest to `start` at which no form is negative, or None."""
    size = len(start)
    # Without its mean, a form can only pull along the plane where the weights sum to 1.
    bounds = [*forms, *unit_vectors(size)]
    along = [tuple(size * x - sum(form) for x in form) for form in bounds]
    floors = [-size * exact.dot(form, start) for form in bounds]
    numerators, common = exact.common_denominator([f.as_integer_ratio() for f in floors])
    shift = nearest_point(along, numerators)
    return None if shift is None else tuple(x + s / common for x, s in zip(start, shift))


def strictly_inside(forms: Sequence[Vector], size: int) -> Point | None:
    """Return positive weights at which every form is positive, or None if there are none."""
    bounds = [*forms, *unit_vectors(size)]
    point = nearest_point(bounds, [max(map(abs, form)) or 1 for form in bounds])
    return None if point is None else exact.normalized(point)


def squared_distance(a: Point, b: Point) -> Fraction:
    return sum(((x - y) ** 2 for x, y in zip(a, b)), Fraction(0))
