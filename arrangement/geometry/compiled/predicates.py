"""Compiled arithmetic with error bounds: a plane's sign at a vertex, and determinants.

These arguments mean the same in every kernel of this package:

    space   the `Workspace`, which states the shape of each of its arrays
    vertex  a row of `space.vertices`
    index   an index of `space.member` and `space.tight`: a vertex, with the planes through it
    plane   a row of `space.planes`
    depth   the row of `space.bit_codes` that says which plane each bit of a mask stands for
"""

from __future__ import annotations

import math

import numpy as np

from arrangement.geometry.compiled.compiler import bit_count, fma, inline, lowest_bit, subroutine
from arrangement.geometry.compiled.workspace import Workspace
from arrangement.geometry.error_bounds import DOUBLE_ERROR, ROUGH_ERROR, ROUNDOFF
from arrangement.support.exact import Array

IN_DOUBT = 2
"""In place of a sign, -1, 0 or 1, that could not be proved."""

Double = tuple[float, float]
"""A double-double number: the sum of a high and a low float."""


@inline
def add(a: Double, b: Double) -> Double:
    high = a[0] + b[0]
    part = high - a[0]
    low = (a[0] - (high - part)) + (b[0] - part) + (a[1] + b[1])
    return renormalize((high, low))


@inline
def subtract(a: Double, b: Double) -> Double:
    return add(a, (-b[0], -b[1]))


@inline
def multiply(a: Double, b: Double) -> Double:
    high = a[0] * b[0]
    return high, fma(a[0], b[1], fma(a[1], b[0], fma(a[0], b[0], -high)))


@inline
def divide(a: Double, b: Double) -> Double:
    high = a[0] / b[0]
    rest = subtract(a, multiply((high, 0.0), b))
    return high, rest[0] / b[0]


@inline
def renormalize(a: Double) -> Double:
    """Return the same sum with the smallest low part (Fast2Sum), so that errors stay small."""
    high = a[0] + a[1]
    return high, a[1] - (high - a[0])


@inline
def least_residue(value: float, prime: float, inverse: float) -> float:
    """Reduce a whole `value` of up to 53 bits to the residue nearest 0. `inverse` is 1 / prime."""
    return fma(-np.rint(value * inverse), prime, value)


@inline
def multiply_residues(a: float, b: float, prime: float, inverse: float) -> float:
    """Return a * b modulo `prime`, exactly. Like a and b, it is at most `prime` in magnitude."""
    high = a * b
    return least_residue(high, prime, inverse) + fma(a, b, -high)


@inline
def rough_value(space: Workspace, vertex: int, plane: int) -> float:
    """Return the plane's value at the vertex from the high floats: within `ROUGH_ERROR`."""
    value = 0.0
    for j in range(space.size):
        value = fma(space.vertices[vertex, j], space.planes[plane, j], value)
    return value


@inline
def fine_value(space: Workspace, vertex: int, plane: int) -> Double:
    """Return the plane's value at the vertex, within `fine_error`."""
    size, vertices, planes = space.size, space.vertices, space.planes
    if plane < size:  # a side of the simplex
        return vertices[vertex, plane], vertices[vertex, size + plane]
    value = 0.0, 0.0
    for j in range(size):
        weight = vertices[vertex, j], vertices[vertex, size + j]
        if weight[0]:
            value = add(value, multiply(weight, (planes[plane, j], planes[plane, size + j])))
    return value


@inline
def fine_error(space: Workspace, vertex: int, plane: int) -> float:
    """Bound the error of `fine_value`."""
    size = space.size
    return (
        space.vertices[vertex, 2 * size] + 2 * space.planes[plane, 2 * size] + size * DOUBLE_ERROR
    )


@inline
def nonzero_weights(space: Workspace, index: int) -> int:
    """Return the mask of the vertex's weights that may be nonzero. In many dimensions few are."""
    return ~space.tight[index] & (1 << space.size) - 1


@inline
def residue(space: Workspace, index: int, plane: int, number: int) -> float:
    """Return the plane's value at the vertex, modulo `space.primes[number]`."""
    prime, inverse = space.primes[number], space.inverses[number]
    first = (2 + number) * space.size + 1
    vertex, weights = space.member[index], nonzero_weights(space, index)
    total = 0.0
    while weights:
        j = first + lowest_bit(weights)
        weights &= weights - 1
        term = multiply_residues(space.vertices[vertex, j], space.planes[plane, j], prime, inverse)
        total = least_residue(total + term, prime, inverse)
    return total


@inline
def side_of(space: Workspace, index: int, plane: int) -> int:
    """Return the sign of the plane at the vertex, or `IN_DOUBT`."""
    value = rough_value(space, space.member[index], plane)
    if abs(value) > ROUGH_ERROR:
        return 1 if value > 0 else -1
    return 0 if are_rough_zeros_exact(space) else _side_when_close(space, index, plane)


@inline
def are_rough_zeros_exact(space: Workspace) -> bool:
    """Whether the integers are so small that any value within its rough error is zero."""
    return len(space.primes) == 0 and space.zero_gap > 2 * ROUGH_ERROR


@subroutine
def _side_when_close(space: Workspace, index: int, plane: int) -> int:
    """Decide `side_of` from the fine value or, if that is within its error, from residues."""
    value = fine_value(space, space.member[index], plane)[0]
    error = fine_error(space, space.member[index], plane)
    if abs(value) > 2 * error:
        return 1 if value > 0 else -1
    if 4 * error > space.zero_gap:
        return IN_DOUBT
    for number in range(len(space.primes)):
        if residue(space, index, plane, number) != 0:
            return IN_DOUBT
    return 0


@subroutine
def determinant(space: Workspace, depth: int, mask: int) -> tuple[float, float, float]:
    """Compute the determinant whose rows are a row of ones and the planes in `mask`.

    If there are too many planes, pivoting chooses among them. A side of the simplex strikes out a
    column, and the row of ones eliminates the first column that is left.

    Returns:
        Its magnitude, a bound on the error of that, and a bound on every cofactor.
    """
    size, matrix, planes = space.size, space.matrix, space.planes
    columns = ~mask & (1 << size) - 1
    order = bit_count(columns) - 1
    first = lowest_bit(columns)
    rows = 0
    longest_squared = given_error = 0.0
    bits = mask >> size
    while bits:
        plane = space.bit_codes[depth, size + lowest_bit(bits)] >> 1
        bits &= bits - 1
        base = planes[plane, first], planes[plane, size + first]
        rest = columns
        squared = 0.0
        for column in range(order):
            rest &= rest - 1
            j = lowest_bit(rest)
            high, low = subtract((planes[plane, j], planes[plane, size + j]), base)
            matrix[rows, column, 0], matrix[rows, column, 1] = high, low
            squared += high * high
        longest_squared = max(longest_squared, squared)
        given_error = max(given_error, planes[plane, 2 * size])
        rows += 1
    product, growth = _eliminate(matrix, rows, order)
    longest = math.sqrt(longest_squared)
    cofactor = 2.0
    for _ in range(order - 1):
        cofactor *= longest
    entry_error = 2 * given_error + (2 + order * order * growth) * DOUBLE_ERROR
    error = order * order * cofactor * entry_error + 2 * order * ROUNDOFF * abs(product)
    return abs(product), error, cofactor


@inline
def _eliminate(matrix: Array, rows: int, order: int) -> tuple[float, float]:
    """Do Gaussian elimination with partial pivoting, in place.

    Args:
        matrix: Shape (at least `rows`, at least `order`, 2): each entry's high and low float.
        rows, order: The rows and the columns in use.

    Returns:
        The product of the pivots, and the largest entry in their rows.
    """
    product, growth = 1.0, 0.0
    for k in range(order):
        best = k
        for row in range(k + 1, rows):
            if abs(matrix[row, k, 0]) > abs(matrix[best, k, 0]):
                best = row
        for j in range(k, order):
            high, low = matrix[best, j, 0], matrix[best, j, 1]
            matrix[best, j, 0], matrix[best, j, 1] = matrix[k, j, 0], matrix[k, j, 1]
            matrix[k, j, 0], matrix[k, j, 1] = high, low
            growth = max(growth, abs(high))
        pivot = matrix[k, k, 0], matrix[k, k, 1]
        product *= pivot[0]
        if product == 0 or k == order - 1:
            break
        inverse = divide((1.0, 0.0), pivot)
        for row in range(k + 1, rows):
            factor = multiply((matrix[row, k, 0], matrix[row, k, 1]), inverse)
            for j in range(k + 1, order):
                taken = multiply(factor, (matrix[k, j, 0], matrix[k, j, 1]))
                high, low = subtract((matrix[row, j, 0], matrix[row, j, 1]), taken)
                matrix[row, j, 0], matrix[row, j, 1] = high, low
    return product, growth


@subroutine
def error_from_planes(space: Workspace, depth: int, vertex: int, mask: int) -> float:
    """Bound a vertex's error by how far it misses the planes in `mask`, on which it should lie."""
    size = space.size
    total = -1.0, 0.0
    for j in range(size):
        total = add(total, (space.vertices[vertex, j], space.vertices[vertex, size + j]))
    miss = 0.0
    bits = mask >> size
    while bits:
        plane = space.bit_codes[depth, size + lowest_bit(bits)] >> 1
        bits &= bits - 1
        value = fine_value(space, vertex, plane)[0]
        miss = max(miss, abs(value) + 2 * space.planes[plane, 2 * size])
    miss += abs(total[0]) + 2 * size * DOUBLE_ERROR
    value, error, cofactor = determinant(space, depth, mask)
    if value <= 2 * error:
        return math.inf
    return 2 * miss + 4 * size * size * cofactor * miss / value
