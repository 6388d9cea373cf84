"""Cut and measure one polytope in a workspace, as `Polytope.split` and `Descent` do in integers.

Besides the arguments that `predicates` lists, these mean the same in every kernel:

    cell    a polytope: its start in `space.member` and `space.tight`, and its number of vertices
    free    the first unused index of `space.member`, and the first unused row of `space.vertices`
    bit     the bit that stands for a plane in the masks of `space.tight`
"""

from __future__ import annotations

from arrangement.geometry.compiled.compiler import (
    INT_ZERO,
    bit_count,
    inline,
    lowest_bit,
    subroutine,
)
from arrangement.geometry.compiled.predicates import (
    IN_DOUBT,
    add,
    determinant,
    divide,
    error_from_planes,
    fine_error,
    fine_value,
    least_residue,
    multiply,
    multiply_residues,
    nonzero_weights,
    residue,
    side_of,
    subtract,
)
from arrangement.geometry.compiled.workspace import BITS, DONE, EMPTY, FULL, UNSURE, Span, Workspace
from arrangement.geometry.error_bounds import (
    DOUBLE_ERROR,
    FRESH_ERROR,
    ROUNDOFF,
    SHARE_ERROR,
    UNDERFLOW,
    WORST_RELATIVE_ERROR,
    WORST_ROW_ERROR,
)
from arrangement.support.exact import Array

START, COUNT, CHOSEN, APEX, UNVISITED, STAMP = range(6)
"""The columns of `space.descent`: a face's span of `face_members`, the planes that led to it, its
apex, and its facets not yet summed. The first row's stamp counts the polytopes measured."""

HEIGHT, HEIGHT_ERROR, SUM, SUM_ERROR, MOMENT = range(5)
"""The columns of `space.descent_sums`. The moment has one for each coordinate. The columns of
`space.memo_sums` are those from `SUM` on."""

MANY_VERTICES = 200
"""With this many vertices, it pays to find the facets first, and to try `measure_simple`."""


@inline
def whole_domain(space: Workspace) -> tuple[Span, Span]:
    """Set up the domain as the polytope of depth 0. Return it, and `free`."""
    for bit in range(space.domain_bits):
        space.bit_codes[0, bit] = 2 * bit + 1
    return (INT_ZERO, space.domain_vertices), (space.domain_vertices, space.domain_vertices)


@inline
def bits_in_use(space: Workspace, cell: Span) -> int:
    """Return the mask of the planes that pass through any vertex of the polytope."""
    used = 0
    for i in range(cell[0], cell[0] + cell[1]):
        used |= space.tight[i]
    return used


@inline
def free_bit(space: Workspace, cell: Span) -> int:
    """Return the lowest bit that stands for no plane of the polytope, or `BITS` if all do."""
    return lowest_bit(~(bits_in_use(space, cell) | (1 << space.domain_bits) - 1))


@subroutine
def keep_side(
    space: Workspace, cell: Span, code: int, bit: int, free: Span
) -> tuple[int, Span, Span]:
    """Cut the polytope of depth 0 down to the half-space `code`, for which `bit` is to stand.

    Return the status, the part, and the new `free`.
    """
    if bit == BITS:
        return UNSURE, cell, free
    space.bit_codes[0, bit] = code
    status, positive, negative, free = split(space, INT_ZERO, cell, code >> 1, bit, free)
    kept = positive if code & 1 else negative
    return EMPTY if status == DONE and not kept[1] else status, kept, free


@subroutine
def split(
    space: Workspace, depth: int, cell: Span, plane: int, bit: int, free: Span
) -> tuple[int, Span, Span, Span]:
    """Cut a polytope by a plane, for which `bit` already stands in `space.bit_codes[depth]`.

    A vertex whose mask has that bit already is known to lie on the plane. The two parts are
    written to `space.member`, and share the vertices of the section:

        free[0]
        | above the plane | on it | new, on cut edges | below it |
        |<------------- positive part --------------->|
                          |<---------- negative part ----------->|

    Returns:
        The status, the positive part, the negative part, and the new `free`. A part with no
        volume has no vertices.
    """
    member, tight, side = space.member, space.tight, space.side
    start, count = cell
    out, new_vertex = free
    nothing = 0, 0
    if count > len(side) or out + 2 * count > len(member):
        return FULL, nothing, nothing, free
    above = below = 0
    for i in range(count):
        side[i] = sign = 0 if tight[start + i] >> bit & 1 else side_of(space, start + i, plane)
        if sign == IN_DOUBT:
            return UNSURE, nothing, nothing, free
        if sign > 0:
            member[out + above], tight[out + above] = member[start + i], tight[start + i]
            above += 1
        elif sign < 0:
            space.below[below], space.below_masks[below] = i, tight[start + i]
            below += 1
    if not above or not below:
        return DONE, cell if above else nothing, cell if below else nothing, free

    end = out + above
    planes = facets_of(space, cell) if count >= MANY_VERTICES else -1
    for i in range(count):
        space.values[i, 2] = 0  # a value is worked out when an edge first needs it
        if side[i] == 0:
            member[end], tight[end] = member[start + i], tight[start + i] | 1 << bit
            end += 1
    for i in range(count):
        if side[i] <= 0:
            continue
        for k in range(_neighbors_below(space, cell, tight[start + i] & planes, below)):
            j = space.ends[k]
            common = tight[start + i] & tight[start + j]
            if end + below >= len(member) or new_vertex == len(space.vertices):
                return FULL, nothing, nothing, free
            member[end], tight[end] = new_vertex, common | 1 << bit
            if not _interpolate(space, depth, start, i, j, plane, end):
                return UNSURE, nothing, nothing, free
            end += 1
            new_vertex += 1
    for k in range(below):
        member[end + k], tight[end + k] = member[start + space.below[k]], space.below_masks[k]
    positive = out, end - out
    negative = out + above, end + below - out - above
    return DONE, positive, negative, (end + below, new_vertex)


@inline
def _neighbors_below(space: Workspace, cell: Span, own: int, below: int) -> int:
    """List in `space.ends` a vertex's neighbours below the cutting plane. Return their number.

    `own` is the vertex's mask, and `below` is the number of entries in `space.below`. Two vertices
    are neighbours if they share enough planes, and no third vertex lies on all of those.
    """
    tight, ends, near = space.tight[cell[0] : cell[0] + cell[1]], space.ends, space.near
    needed = space.size - 2
    found = 0
    for k in range(below):
        if bit_count(own & space.below_masks[k]) >= needed:
            ends[found] = space.below[k]
            found += 1
    if not found or needed <= 2 or bit_count(own) == needed + 1:
        return found
    nearby = 0  # a third vertex would share enough planes with this one too
    for k in range(len(tight)):
        if bit_count(own & tight[k]) >= needed:
            near[nearby] = tight[k]
            nearby += 1
    edges = 0
    for k in range(found):
        common = own & tight[ends[k]]
        holding = 0
        for other in range(nearby):
            holding += near[other] & common == common
        ends[edges] = ends[k]
        edges += holding == 2
    return edges


@subroutine
def _evaluate(space: Workspace, index: int, plane: int, row: int) -> None:
    """Fill `space.values[row]` with the plane's value at the vertex, unless that is done."""
    values, vertex = space.values, space.member[index]
    if values[row, 2] == 0:
        values[row, 0], values[row, 1] = fine_value(space, vertex, plane)
        values[row, 2] = fine_error(space, vertex, plane)
        for number in range(len(space.primes)):
            values[row, 3 + number] = residue(space, index, plane, number)


@inline
def _interpolate(
    space: Workspace, depth: int, start: int, i: int, j: int, plane: int, index: int
) -> bool:
    """Compute the vertex `space.member[index]`, where the plane cuts an edge.

    The edge joins the vertices i, above the plane, and j, below it, of the polytope at `start`.
    Return whether the new vertex is accurate enough to use.
    """
    size, vertices, values = space.size, space.vertices, space.values
    p, q, new = space.member[start + i], space.member[start + j], space.member[index]
    _evaluate(space, start + i, plane, i)
    _evaluate(space, start + j, plane, j)
    at_p = values[i, 0], values[i, 1]
    fall = subtract(at_p, (values[j, 0], values[j, 1]))
    part = divide(at_p, fall)
    for k in range((2 + len(space.primes)) * size + 1):
        vertices[new, k] = 0
    length = 0.0
    weights = nonzero_weights(space, index)
    while weights:
        k = lowest_bit(weights)
        weights &= weights - 1
        origin = vertices[p, k], vertices[p, size + k]
        step = subtract((vertices[q, k], vertices[q, size + k]), origin)
        vertices[new, k], vertices[new, size + k] = add(origin, multiply(part, step))
        length += abs(step[0])
    # The part of the way is off by the values' error over their fall, as `KEY_ERROR` derives.
    error = max(values[i, 2], values[j, 2])
    error = 1.001 * error * (1 + (length + 2 * error) / fall[0]) + 8 * DOUBLE_ERROR
    if error > FRESH_ERROR * min(1.0, 2.0**30 * fall[0]):
        error = min(error, error_from_planes(space, depth, new, space.tight[index]))
    vertices[new, 2 * size] = error

    for number in range(len(space.primes)):
        prime, inverse = space.primes[number], space.inverses[number]
        first = (2 + number) * size + 1
        vanishes = True
        weights = nonzero_weights(space, index)
        while weights:
            k = first + lowest_bit(weights)
            weights &= weights - 1
            forward = multiply_residues(values[i, 3 + number], vertices[q, k], prime, inverse)
            back = multiply_residues(values[j, 3 + number], vertices[p, k], prime, inverse)
            vertices[new, k] = least_residue(forward - back, prime, inverse)
            vanishes &= vertices[new, k] == 0
        if vanishes:  # a common factor that the prime divides would hide every value
            return False
    return error <= WORST_ROW_ERROR


@subroutine
def measure(
    space: Workspace, depth: int, cell: Span, moments: int
) -> tuple[int, float, float, int]:
    """Measure a polytope by descent through its faces, with a stack in place of recursion.

    `moments` is 0, or else `space.size` to leave the centroid in `space.descent_sums[0, MOMENT:]`.

    Returns:
        The status, the share of the domain, a bound on its relative error, and the facets' mask.
    """
    descent, sums, faces = space.descent, space.descent_sums, space.face_members
    keys, memo = space.memo_keys, space.memo_sums
    size, vertices = space.size, space.vertices
    if cell[1] > len(space.side):
        return FULL, 0.0, 0.0, 0
    facets = facets_of(space, cell)
    descent[0, STAMP] += 1
    stamp = descent[0, STAMP]
    capacity = INT_ZERO + 64
    while capacity < min(len(keys), size * size * cell[1]):  # a small table stays in the cache
        capacity *= 2
    level = stored = INT_ZERO
    _enter_face(space, level, INT_ZERO, cell[1], INT_ZERO, facets, moments)
    while level or descent[0, UNVISITED]:
        unvisited = descent[level, UNVISITED]
        if unvisited:  # go down to the next facet, unless its sum is known or it is a vertex
            bit = lowest_bit(unvisited)
            descent[level, UNVISITED] = unvisited & unvisited - 1
            apex = descent[level, APEX]
            plane = space.bit_codes[depth, bit] >> 1
            sums[level, HEIGHT] = abs(fine_value(space, apex, plane)[0])
            sums[level, HEIGHT_ERROR] = fine_error(space, apex, plane)
            chosen = descent[level, CHOSEN] | 1 << bit
            slot = _memo_slot(keys, capacity, stamp, chosen)
            if keys[slot, 1] != stamp:
                start = end = descent[level, START] + descent[level, COUNT]
                for i in range(descent[level, START], start):
                    faces[end] = faces[i]
                    end += space.tight[faces[i]] >> bit & 1
                if level < size - 2:
                    level += 1
                    _enter_face(space, level, start, end - start, chosen, facets, moments)
                    continue
                value, error, _ = determinant(space, depth, chosen)
                memo[slot, 0] = 1 / value
                memo[slot, 1] = error / value / max(value - error, 0.0)
                for j in range(moments):
                    memo[slot, 2 + j] = vertices[space.member[faces[start]], j] / value
        else:  # this face is summed, so remember it and go back up
            chosen = descent[level, CHOSEN]
            slot = _memo_slot(keys, capacity, stamp, chosen)
            for j in range(2 + moments):
                memo[slot, j] = sums[level, SUM + j]
            level -= 1
        if keys[slot, 1] != stamp:
            keys[slot, 0], keys[slot, 1] = chosen, stamp
            stored += 1
            if 4 * stored > 3 * capacity:
                return FULL if capacity == len(keys) else UNSURE, 0.0, 0.0, facets
        # A moment is the sum, over the simplices, of the volume times the sum of the corners.
        height, error = sums[level, HEIGHT], sums[level, HEIGHT_ERROR]
        apex = descent[level, APEX]
        sums[level, SUM] += height * memo[slot, 0]
        sums[level, SUM_ERROR] += (height + error) * memo[slot, 1] + error * memo[slot, 0]
        for j in range(moments):
            corners = memo[slot, 2 + j] + memo[slot, 0] * vertices[apex, j]
            sums[level, MOMENT + j] += height * corners

    volume = sums[0, SUM]
    for j in range(moments):
        sums[0, MOMENT + j] /= size * volume
    # The factors' errors were added up with the terms, so that a sliver's count for little. Every
    # term is positive, so rounding adds only a relative error at each level.
    share = volume / space.domain_volume
    error = 2 * (sums[0, SUM_ERROR] / volume + size * (BITS + 2) * ROUNDOFF)
    is_sure = error <= WORST_RELATIVE_ERROR and share * error <= SHARE_ERROR and volume > UNDERFLOW
    return DONE if is_sure else UNSURE, share, error, facets


@subroutine
def _enter_face(
    space: Workspace, level: int, start: int, count: int, chosen: int, planes: int, moments: int
) -> None:
    """Push a face onto row `level` of `space.descent`, and zero its sums.

    Its vertices are `count` of `space.face_members` from `start`, and the planes in the mask
    `chosen` led to it. Only those in the mask `planes` are needed to bound the polytope. Apexes
    are taken in lexicographic order, so that they share the most faces.
    """
    faces, tight, descent = space.face_members, space.tight, space.descent
    apex = faces[start]
    for i in range(start + 1, start + count):
        if tight[faces[i]] & planes > tight[apex] & planes:
            apex = faces[i]
    if count == 2:
        other = faces[start] + faces[start + 1] - apex
        facets = 1 << lowest_bit(tight[other] & ~tight[apex] & planes)
    else:
        facets = _facets(space, start, count, planes) if level else planes
    descent[level, START], descent[level, COUNT] = start, count
    descent[level, CHOSEN] = chosen
    descent[level, APEX] = space.member[apex]
    descent[level, UNVISITED] = facets & ~tight[apex]
    for j in range(SUM, MOMENT + moments):
        space.descent_sums[level, j] = 0


@subroutine
def facets_of(space: Workspace, cell: Span) -> int:
    """Return a mask with one plane for each facet. This overwrites `space.face_members`."""
    for i in range(cell[1]):
        space.face_members[i] = cell[0] + i
    return _facets(space, INT_ZERO, cell[1], ~INT_ZERO)


@inline
def _facets(space: Workspace, start: int, count: int, planes: int) -> int:
    """Return a mask with one plane for each facet of a face. `_enter_face` has the arguments."""
    closures = space.closures
    on_all, on_some, on_simple = -1, 0, 0
    for i in range(start, start + count):
        mask = space.tight[space.face_members[i]] & planes
        on_all &= mask
        on_some |= mask
        on_simple |= mask if bit_count(mask) < space.size else 0
    bits = on_some = on_some & ~on_all
    if not on_some & ~on_simple:  # at a vertex with no plane to spare, each plane is a facet
        return on_some
    while bits:
        closures[lowest_bit(bits)] = on_some
        bits &= bits - 1
    for i in range(start, start + count):
        bits = mask = space.tight[space.face_members[i]] & on_some
        while bits:
            closures[lowest_bit(bits)] &= mask
            bits &= bits - 1
    # A plane's face is a facet unless another plane holds all of it and more.
    facets = 0
    bits = on_some
    while bits:
        bit = lowest_bit(bits)
        bits &= bits - 1
        others = closures[bit] & ~(1 << bit)
        while others and lowest_bit(others) > bit and closures[lowest_bit(others)] == closures[bit]:
            others &= others - 1
        if not others:
            facets |= 1 << bit
    return facets


@inline
def _memo_slot(keys: Array, capacity: int, stamp: int, chosen: int) -> int:
    """Return the row of a hash table that holds the mask `chosen`, or the free row for it.

    `keys` has shape (at least `capacity`, 2): a mask and a stamp. A row of another `stamp` is free.
    """
    slot = (chosen * 0x2545F4914F6CDD1D >> 40) & capacity - 1
    while keys[slot, 1] == stamp and keys[slot, 0] != chosen:
        slot = slot + 1 & capacity - 1
    return slot


@subroutine
def write_mean(space: Workspace, cell: Span, mask: int, out: Array, row: int) -> None:
    """Average the vertices on all planes in `mask` into a `row` of `out`, shape (rows, size)."""
    for j in range(space.size):
        total = lost = 0.0
        count = 0
        for i in range(cell[0], cell[0] + cell[1]):
            if space.tight[i] & mask == mask:  # Kahan's sum, whose error does not grow
                term = space.vertices[space.member[i], j] - lost
                lost = (total + term - total) - term
                total += term
                count += 1
        out[row, j] = total / count
