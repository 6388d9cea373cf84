"""Numbers as the sum of a high and a low float, and integers modulo primes of 50 bits."""

from __future__ import annotations

import math

import numpy as np

from arrangement.geometry.compiled.compiler import bit_count, fma, inner, lowest_bit
from arrangement.geometry.compiled.workspace import Workspace
from arrangement.geometry.error_bounds import DOUBLE_ERROR, ROUGH_ERROR, ROUNDOFF
from arrangement.support.exact import Array

Double = tuple[float, float]


@inner
def add(a: Double, b: Double) -> Double:
    high = a[0] + b[0]
    part = high - a[0]
    low = (a[0] - (high - part)) + (b[0] - part) + (a[1] + b[1])
    total = high + low
    return total, low - (total - high)


@inner
def subtract(a: Double, b: Double) -> Double:
    return add(a, (-b[0], -b[1]))


@inner
def multiply(a: Double, b: Double) -> Double:
    high = a[0] * b[0]
    return high, fma(a[0], b[1], fma(a[1], b[0], fma(a[0], b[0], -high)))


@inner
def divide(a: Double, b: Double) -> Double:
    high = a[0] / b[0]
    rest = subtract(a, multiply((high, 0.0), b))
    return high, rest[0] / b[0]


@inner
def least_residue(value: float, prime: float, inverse: float) -> float:
    """The residue nearest 0, for a whole `value` of up to 53 bits."""
    return fma(-np.rint(value * inverse), prime, value)


@inner
def multiply_residues(a: float, b: float, prime: float, inverse: float) -> float:
    """A residue of a * b, no larger than the prime if a and b are not. No step rounds."""
    high = a * b
    return least_residue(high, prime, inverse) + fma(a, b, -high)


IN_DOUBT = 2


@inner
def rough_value(vertices: Array, vertex: int, planes: Array, plane: int, size: int) -> float:
    """Within `ROUGH_ERROR` of the plane's value at the vertex."""
    value = 0.0
    for j in range(size):
        value = fma(vertices[vertex, j], planes[plane, j], value)
    return value


@inner
def fine_value(vertices: Array, vertex: int, planes: Array, plane: int, size: int) -> Double:
    value = 0.0, 0.0
    for j in range(size):
        weight = vertices[vertex, j], vertices[vertex, size + j]
        value = add(value, multiply(weight, (planes[plane, j], planes[plane, size + j])))
    return value


@inner
def fine_error(vertices: Array, vertex: int, planes: Array, plane: int, size: int) -> float:
    """Bounds the error of `fine_value`."""
    return vertices[vertex, 2 * size] + 2 * planes[plane, 2 * size] + size * DOUBLE_ERROR


@inner
def residue(space: Workspace, vertex: int, plane: int, number: int) -> float:
    """The plane's value at the vertex, modulo one of the primes."""
    prime, inverse, total = space.primes[number], space.inverses[number], 0.0
    first = (2 + number) * space.size + 1
    for j in range(first, first + space.size):
        term = multiply_residues(space.vertices[vertex, j], space.planes[plane, j], prime, inverse)
        total = least_residue(total + term, prime, inverse)
    return total


@inner
def close_side(space: Workspace, vertex: int, plane: int) -> int:
    """The side, -1, 0 or 1, of a vertex whose rough value is within its error; or `IN_DOUBT`."""
    vertices, planes = space.vertices, space.planes
    value = fine_value(vertices, vertex, planes, plane, space.size)[0]
    error = fine_error(vertices, vertex, planes, plane, space.size)
    if abs(value) > 2 * error:
        return 1 if value > 0 else -1
    if 4 * error > space.zero_gap:
        return IN_DOUBT
    for number in range(len(space.primes)):
        if residue(space, vertex, plane, number) != 0:
            return IN_DOUBT
    return 0


@inner
def are_rough_zeros_exact(space: Workspace) -> bool:
    """Whether the integers are so small that any value within its rough error is zero."""
    return len(space.primes) == 0 and space.zero_gap > 2 * ROUGH_ERROR


@inner
def side_of(space: Workspace, vertex: int, plane: int) -> int:
    value = rough_value(space.vertices, vertex, space.planes, plane, space.size)
    if abs(value) > ROUGH_ERROR:
        return 1 if value > 0 else -1
    return 0 if are_rough_zeros_exact(space) else close_side(space, vertex, plane)


@inner
def determinant(space: Workspace, frame: int, mask: int) -> tuple[float, float, float]:
    """Of a row of ones and the planes in `mask`, or a basis among them if they are too many.

    Returns its magnitude, a bound on the error of that, and a bound on every cofactor. A side of
    the simplex strikes out a column, and the row of ones eliminates the first that is left.
    """
    size, matrix, planes = space.size, space.matrix, space.planes
    columns = ~mask & (1 << size) - 1
    order, first = bit_count(columns) - 1, lowest_bit(columns)
    rows, longest, given_error = 0, 0.0, 0.0
    bits = mask >> size
    while bits:
        plane = space.slots[frame, size + lowest_bit(bits)] >> 1
        bits &= bits - 1
        base, rest, length = (planes[plane, first], planes[plane, size + first]), columns, 0.0
        for column in range(order):
            rest &= rest - 1
            j = lowest_bit(rest)
            high, low = subtract((planes[plane, j], planes[plane, size + j]), base)
            matrix[rows, column, 0], matrix[rows, column, 1] = high, low
            length += high * high
        longest, given_error = max(longest, length), max(given_error, planes[plane, 2 * size])
        rows += 1
    product, growth = _eliminate(matrix, rows, order)
    cofactor, longest = 2.0, math.sqrt(longest)
    for _ in range(order - 1):
        cofactor *= longest
    entry_error = 2 * given_error + (2 + order * order * growth) * DOUBLE_ERROR
    error = order * order * cofactor * entry_error + 2 * order * ROUNDOFF * abs(product)
    return abs(product), error, cofactor


@inner
def _eliminate(matrix: Array, rows: int, order: int) -> tuple[float, float]:
    """The product of the pivots, and the largest entry in their rows."""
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


@inner
def error_from_planes(space: Workspace, frame: int, vertex: int, mask: int) -> float:
    """Bounds a vertex's error by how far it misses its own planes, whatever its history."""
    size, vertices, planes = space.size, space.vertices, space.planes
    total = -1.0, 0.0
    for j in range(size):
        total = add(total, (vertices[vertex, j], vertices[vertex, size + j]))
    miss, bits = 0.0, mask >> size
    while bits:
        plane = space.slots[frame, size + lowest_bit(bits)] >> 1
        bits &= bits - 1
        value = fine_value(vertices, vertex, planes, plane, size)[0]
        miss = max(miss, abs(value) + 2 * planes[plane, 2 * size])
    miss += abs(total[0]) + 2 * size * DOUBLE_ERROR
    value, error, cofactor = determinant(space, frame, mask)
    if value <= 2 * error:
        return math.inf
    return 2 * miss + 4 * size * size * cofactor * miss / value
