"""Small exact linear algebra on Python integers."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from arrangement.support.exact import Vector, reduced


def cross(a: Any, b: Any) -> tuple[Any, ...]:
    """The point where two lines meet, or the line through two points.

    The three coordinates are numbers, or arrays of them.
    """
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def adjugate(columns: Sequence[Vector]) -> list[Vector]:
    """The rows of the inverse of a 3 by 3 matrix, times its determinant."""
    a, b, c = columns
    return [cross(b, c), cross(c, a), cross(a, b)]


def orientation(a: Any, b: Any, c: Any) -> Any:
    """The 3 by 3 determinant: positive if three points turn counterclockwise.

    The coordinates are integers, or arrays of them.
    """
    x, y, z = cross(a, b)
    return x * c[0] + y * c[1] + z * c[2]


def volume(rows: Sequence[Sequence[int]]) -> int:
    """The absolute determinant, by Bareiss's elimination, whose divisions are exact."""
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
    rest, divisor = list(rows), 1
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


def solve_positive_definite(matrix: list[list[int]], right: list[int]) -> tuple[list[int], int]:
    """The solution's numerators and their positive common denominator."""
    rows, divisor = [[*row, value] for row, value in zip(matrix, right)], 1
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
    rest, found = [row for row in rows if any(row)], 0
    while rest:
        pivot = rest.pop()
        column = next(j for j, x in enumerate(pivot) if x)
        rest = [
            reduced([x * pivot[column] - y * r[column] for x, y in zip(r, pivot)]) for r in rest
        ]
        rest, found = [row for row in rest if any(row)], found + 1
    return found
