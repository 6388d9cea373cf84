"""Cutting a polytope in two, as `Polytope.split` does."""

from __future__ import annotations

from arrangement.geometry.compiled.compiler import NOUGHT, bit_count, inner, lowest_bit
from arrangement.geometry.compiled.predicates import (
    IN_DOUBT,
    add,
    divide,
    error_from_planes,
    fine_error,
    fine_value,
    least_residue,
    multiply,
    multiply_residues,
    residue,
    side_of,
    subtract,
)
from arrangement.geometry.compiled.workspace import BITS, DONE, FULL, UNSURE, Span, Workspace
from arrangement.geometry.error_bounds import DOUBLE_ERROR, FRESH_ERROR, WORST_ROW_ERROR
from arrangement.support.exact import Array


@inner
def free_bit(space: Workspace, cell: Span) -> int:
    """The lowest bit that stands for no plane of the polytope. `BITS` if there is none."""
    return lowest_bit(~(bits_in_use(space, cell) | (1 << space.domain_bits) - 1))


@inner
def bits_in_use(space: Workspace, cell: Span) -> int:
    used = 0
    for i in range(cell[0], cell[0] + cell[1]):
        used |= space.tight[i]
    return used


@inner
def split(
    space: Workspace, frame: int, cell: Span, plane: int, bit: int, ends: Span
) -> tuple[int, Span, Span, Span]:
    """How it ended, the positive and the negative part, and the new `ends`.

    `ends` are the first free places in `member` and in `vertices`. A part with no volume has no
    vertices. `bit` must stand for the plane in the frame's slots. The parts overlap in the section:

        | above | on the plane, and new | below |
    """
    (start, count), (out, fresh), nothing = cell, ends, (0, 0)
    member, tight, side = space.member, space.tight, space.side
    if count > len(side) or out + 2 * count > len(member):
        return FULL, nothing, nothing, ends
    above = below = 0
    for i in range(count):
        side[i] = sign = side_of(space, member[start + i], plane)
        if sign == IN_DOUBT:
            return UNSURE, nothing, nothing, ends
        if sign > 0:
            member[out + above], tight[out + above] = member[start + i], tight[start + i]
            above += 1
        elif sign < 0:
            space.below[below] = i
            below += 1
    if not above or not below:
        return DONE, cell if above else nothing, cell if below else nothing, ends

    end, flag, needed = out + above, 1 << bit, space.size - 2
    for i in range(count):
        space.values[i, 2] = 0  # a value is worked out when an edge first needs it
        if side[i] == 0:
            member[end], tight[end] = member[start + i], tight[start + i] | flag
            end += 1
    for i in range(count):
        if side[i] <= 0:
            continue
        for k in range(below):
            j = space.below[k]
            common = tight[start + i] & tight[start + j]
            if bit_count(common) < needed or not _is_edge(tight, cell, i, j, needed):
                continue
            if end + below >= len(member) or fresh == len(space.vertices):
                return FULL, nothing, nothing, ends
            member[end], tight[end] = fresh, common | flag
            if not _interpolate(space, frame, start, i, j, plane, end):
                return UNSURE, nothing, nothing, ends
            end, fresh = end + 1, fresh + 1
    for k in range(below):
        i = start + space.below[k]
        member[end + k], tight[end + k] = member[i], tight[i]
    return DONE, (out, end - out), (out + above, end + below - out - above), (end + below, fresh)


@inner
def _is_edge(tight: Array, cell: Span, i: int, j: int, needed: int) -> bool:
    """Whether two vertices with enough planes in common have no third one on all of those."""
    first, second = tight[cell[0] + i], tight[cell[0] + j]
    if needed <= 2 or min(bit_count(first), bit_count(second)) == needed + 1:
        return True
    common, holding = first & second, 0
    for k in range(cell[0], cell[0] + cell[1]):
        holding += (tight[k] & common) == common
    return holding == 2


@inner
def _evaluate(space: Workspace, vertex: int, plane: int, place: int) -> None:
    values, vertices, planes = space.values, space.vertices, space.planes
    if values[place, 2] == 0:
        values[place, 0], values[place, 1] = fine_value(vertices, vertex, planes, plane, space.size)
        values[place, 2] = fine_error(vertices, vertex, planes, plane, space.size)
        for number in range(len(space.primes)):
            values[place, 3 + number] = residue(space, vertex, plane, number)


@inner
def _interpolate(
    space: Workspace, frame: int, start: int, i: int, j: int, plane: int, place: int
) -> bool:
    """Make the vertex at `place`, where the plane meets an edge. False if it is too uncertain."""
    size, vertices, values = space.size, space.vertices, space.values
    p, q, new = space.member[start + i], space.member[start + j], space.member[place]
    _evaluate(space, p, plane, i)
    _evaluate(space, q, plane, j)
    at_p = values[i, 0], values[i, 1]
    fall = subtract(at_p, (values[j, 0], values[j, 1]))
    part, length = divide(at_p, fall), 0.0
    for k in range(size):
        origin = vertices[p, k], vertices[p, size + k]
        step = subtract((vertices[q, k], vertices[q, size + k]), origin)
        vertices[new, k], vertices[new, size + k] = add(origin, multiply(part, step))
        length += abs(step[0])
    # The part of the way is off by the values' error over their fall, as `KEY_ERROR` derives.
    error = max(values[i, 2], values[j, 2])
    error = 1.001 * error * (1 + (length + 2 * error) / fall[0]) + 8 * DOUBLE_ERROR
    if error > FRESH_ERROR * min(1.0, 2.0**30 * fall[0]):
        error = min(error, error_from_planes(space, frame, new, space.tight[place]))
    vertices[new, 2 * size] = error

    for number in range(len(space.primes)):
        prime, inverse, vanishes = space.primes[number], space.inverses[number], True
        first = (2 + number) * size + 1
        for k in range(first, first + size):
            forward = multiply_residues(values[i, 3 + number], vertices[q, k], prime, inverse)
            back = multiply_residues(values[j, 3 + number], vertices[p, k], prime, inverse)
            vertices[new, k] = least_residue(forward - back, prime, inverse)
            vanishes &= vertices[new, k] == 0
        if vanishes:  # a common factor that the prime divides would hide every value
            return False
    return error <= WORST_ROW_ERROR


@inner
def keep_side(space: Workspace, cell: Span, code: int, ends: Span) -> tuple[int, Span, Span]:
    """Cut the polytope of frame 0 down to the side of a plane that `code` stands for."""
    bit = free_bit(space, cell)
    if bit == BITS:
        return UNSURE, cell, ends
    space.slots[0, bit] = code
    status, positive, negative, ends = split(space, NOUGHT, cell, code >> 1, bit, ends)
    kept = positive if code & 1 else negative
    return UNSURE if status == DONE and not kept[1] else status, kept, ends


@inner
def whole_domain(space: Workspace) -> tuple[Span, Span]:
    """The domain as the polytope of frame 0, and the first free places."""
    for bit in range(space.domain_bits):
        space.slots[0, bit] = 2 * bit + 1
    return (NOUGHT, space.domain_vertices), (space.domain_vertices, space.domain_vertices)
