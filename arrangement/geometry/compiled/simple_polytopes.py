"""Measure a simple polytope by a sum over its vertices, which are far fewer than its faces.

A polytope of dimension d is *simple* if each vertex lies on just d facets. Take any linear function
f. At a vertex, write it in terms of the total weight and of those facets' forms g, positive inside:

    f = y[0] * total - y[1] * g[1] - ... - y[d] * g[d]

The polytope's share of the simplex is the sum over the vertices of y[0]**d / (y[1] ... y[d] * D),
where D is the magnitude of those equations' determinant (Lawrence, Polytope volume computation).
The terms have both signs, so every number is kept as a pair of floats with a bound on its error.

Each `system` argument is `space.system`, shape (size, size + 1, 3): a `Ball` for each entry of
the equations. The first `order` columns hold their coefficients, and the next their right sides.
"""

from __future__ import annotations

import math

from arrangement.geometry.compiled.compiler import bit_count, inline, lowest_bit, subroutine
from arrangement.geometry.compiled.polytopes import MANY_VERTICES, facets_of
from arrangement.geometry.compiled.predicates import add, divide, multiply, renormalize
from arrangement.geometry.compiled.workspace import DONE, UNSURE, Span, Workspace
from arrangement.geometry.error_bounds import (
    DOUBLE_ERROR,
    ROUNDOFF,
    SHARE_ERROR,
    UNDERFLOW,
    WORST_CANCELLED_ERROR,
)
from arrangement.support.exact import Array

Ball = tuple[float, float, float]
"""A high float, a low float, and a bound on the error of their sum."""

ONE = 1.0, 0.0, 0.0


@subroutine
def measure_simple(space: Workspace, depth: int, cell: Span) -> tuple[int, float, float, int]:
    """Return what `measure` would. The status is `UNSURE` for a small or non-simple polytope."""
    start, count = cell
    if not MANY_VERTICES <= count <= len(space.side):
        return UNSURE, 0.0, 0.0, 0
    facets = facets_of(space, cell)
    mean = 0.0  # the terms cancel least if f is about zero in the middle of the polytope
    for i in range(start, start + count):
        if bit_count(space.tight[i] & facets) != space.size - 1:
            return UNSURE, 0.0, 0.0, 0
        for j in range(space.size):
            mean += space.vertices[space.member[i], j] * _coefficient(j) / count

    total = 0.0, 0.0, 0.0
    for i in range(start, start + count):
        total = _sum(total, _term(space, depth, space.tight[i] & facets, mean))
    share = total[0] / space.domain_volume
    error = 2 * (total[2] / abs(total[0]) + 4 * ROUNDOFF)
    is_sure = error <= WORST_CANCELLED_ERROR and share * error <= SHARE_ERROR
    return DONE if is_sure else UNSURE, share, error, facets


@inline
def _coefficient(column: int) -> float:
    """Return one of f's coefficients. They are in no simple ratio, so that no y is 0."""
    wobble = column * column * math.e
    return column + 0.3 * (wobble - math.floor(wobble))


@inline
def _term(space: Workspace, depth: int, mask: int, mean: float) -> Ball:
    """Return the term of the vertex on the facets in `mask`, for the function f - `mean`.

    There is an equation for each weight. Those of the nonzero weights hold no side of the simplex,
    and are solved first. Each of the others then gives the y of one side.
    """
    size, system, planes = space.size, space.system, space.planes
    order = 1 + bit_count(mask >> size)
    first, last = 0, size - 1
    for j in range(size):
        is_zero = mask >> j & 1
        row = last if is_zero else first
        first, last = first + 1 - is_zero, last - is_zero
        _store(system, row, 0, ONE)
        _store(system, row, order, (_coefficient(j) - mean, 0.0, 0.0))
        bits = mask >> size
        for k in range(1, order):
            code = space.bit_codes[depth, size + lowest_bit(bits)]
            bits &= bits - 1
            entry = planes[code >> 1, j], planes[code >> 1, size + j], planes[code >> 1, 2 * size]
            _store(system, row, k, _negated(entry) if code & 1 else entry)
    denominator = _solve(system, order)
    for row in range(1, size):
        y = _load(system, row, order) if row < order else _negated(_residual(system, row, 0, order))
        denominator = _product(denominator, y)
    return _quotient(_power(_load(system, 0, order), size - 1), denominator)


@inline
def _solve(system: Array, order: int) -> Ball:
    """Solve the first `order` equations, by elimination with partial pivoting.

    The solution replaces their right sides. Return the determinant's magnitude.
    """
    determinant = ONE
    for k in range(order):
        best = k
        for row in range(k + 1, order):
            if abs(system[row, k, 0]) > abs(system[best, k, 0]):
                best = row
        pivot = _load(system, best, k)
        determinant = _product(determinant, pivot)
        inverse = _quotient(ONE, pivot)
        for j in range(k, order + 1):
            entry = _load(system, best, j)
            _store(system, best, j, _load(system, k, j))
            _store(system, k, j, _product(entry, inverse))
        for row in range(k + 1, order):
            factor = _negated(_load(system, row, k))
            for j in range(k + 1, order + 1):
                taken = _product(factor, _load(system, k, j))
                _store(system, row, j, _sum(_load(system, row, j), taken))
    for row in range(order - 2, -1, -1):
        _store(system, row, order, _residual(system, row, row + 1, order))
    return determinant if determinant[0] > 0 else _negated(determinant)


@inline
def _residual(system: Array, row: int, first: int, order: int) -> Ball:
    """Return an equation's right side, less its terms in the solved unknowns from `first` on."""
    rest = _load(system, row, order)
    for k in range(first, order):
        rest = _sum(rest, _negated(_product(_load(system, row, k), _load(system, k, order))))
    return rest


@inline
def _sum(a: Ball, b: Ball) -> Ball:
    high, low = add(a[:2], b[:2])
    return high, low, a[2] + b[2] + DOUBLE_ERROR * (abs(a[0]) + abs(b[0]))


@inline
def _negated(a: Ball) -> Ball:
    return -a[0], -a[1], a[2]


@inline
def _product(a: Ball, b: Ball) -> Ball:
    high, low = renormalize(multiply(a[:2], b[:2]))
    error = a[2] * (abs(b[0]) + b[2]) + abs(a[0]) * b[2]
    return high, low, error + DOUBLE_ERROR * abs(high) + UNDERFLOW


@inline
def _power(base: Ball, exponent: int) -> Ball:
    power = ONE
    while exponent > 1:
        if exponent & 1:
            power = _product(power, base)
        base, exponent = _product(base, base), exponent >> 1
    return _product(power, base)


@inline
def _quotient(a: Ball, b: Ball) -> Ball:
    """Divide. The error is infinite unless `b` is well clear of zero."""
    high, low = renormalize(divide(a[:2], b[:2]))
    error = (a[2] + abs(high) * b[2]) / (abs(b[0]) - b[2]) if abs(b[0]) > 2 * b[2] else math.inf
    return high, low, error + DOUBLE_ERROR * abs(high) + UNDERFLOW


@inline
def _load(system: Array, row: int, column: int) -> Ball:
    return system[row, column, 0], system[row, column, 1], system[row, column, 2]


@inline
def _store(system: Array, row: int, column: int, ball: Ball) -> None:
    system[row, column, 0], system[row, column, 1], system[row, column, 2] = ball
