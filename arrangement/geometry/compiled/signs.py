"""On which side of a plane a vertex lies."""

from __future__ import annotations

from arrangement.geometry.compiled.arithmetic import (
    Double,
    add,
    least_residue,
    multiply,
    multiply_residues,
)
from arrangement.geometry.compiled.compiler import fma, inner
from arrangement.geometry.compiled.workspace import Workspace
from arrangement.geometry.error_bounds import DOUBLE_ERROR, ROUGH_ERROR
from arrangement.support.exact import Array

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
