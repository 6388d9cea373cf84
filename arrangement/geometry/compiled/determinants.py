"""The determinant of the planes through a vertex, which gives both volumes and errors."""

from __future__ import annotations

import math

from arrangement.geometry.compiled.arithmetic import add, divide, multiply, subtract
from arrangement.geometry.compiled.compiler import bit_count, inner, lowest_bit
from arrangement.geometry.compiled.signs import fine_value
from arrangement.geometry.compiled.workspace import Workspace
from arrangement.geometry.error_bounds import DOUBLE_ERROR, ROUNDOFF
from arrangement.support.exact import Array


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
