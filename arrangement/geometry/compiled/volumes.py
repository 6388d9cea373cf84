"""A polytope's volume and centroid, by the method of `descent`."""

from __future__ import annotations

from arrangement.geometry.compiled.compiler import NOUGHT, inner, lowest_bit
from arrangement.geometry.compiled.predicates import determinant, fine_error, fine_value
from arrangement.geometry.compiled.workspace import BITS, DONE, FULL, UNSURE, Span, Workspace
from arrangement.geometry.error_bounds import ROUNDOFF, SHARE_ERROR, UNDERFLOW, WORST_RELATIVE_ERROR
from arrangement.support.exact import Array

START, COUNT, CHOSEN, APEX, WAITING, STAMP = range(6)
"""The columns of `levels`, which has a row for each face on the way down."""

HEIGHT, SUM, MOMENT = range(3)
"""The columns of `level_sums`. The moment has one for each coordinate."""


@inner
def facets_of(space: Workspace, start: int, count: int) -> int:
    """One bit for each facet of the face whose vertices are this span of `face_members`."""
    closures, common, seen = space.closures, -1, 0
    for i in range(start, start + count):
        mask = space.tight[space.face_members[i]]
        common, seen = common & mask, seen | mask
    bits = seen = seen & ~common
    while bits:
        closures[lowest_bit(bits)] = seen
        bits &= bits - 1
    for i in range(start, start + count):
        bits = mask = space.tight[space.face_members[i]] & seen
        while bits:
            closures[lowest_bit(bits)] &= mask
            bits &= bits - 1
    # A plane's face is a facet unless another plane holds all of it and more.
    facets, bits = 0, seen
    while bits:
        bit = lowest_bit(bits)
        bits &= bits - 1
        others = closures[bit] & ~(1 << bit)
        while others and lowest_bit(others) > bit and closures[lowest_bit(others)] == closures[bit]:
            others &= others - 1
        if not others:
            facets |= 1 << bit
    return facets


@inner
def _enter(space: Workspace, level: int, start: int, count: int, chosen: int, moments: int) -> int:
    """Begin on a face, and give its facets. Apexes in lexicographic order share the most faces."""
    levels, apex = space.levels, space.face_members[start]
    for i in range(start + 1, start + count):
        if space.tight[space.face_members[i]] > space.tight[apex]:
            apex = space.face_members[i]
    if count == 2:
        other = space.face_members[start] + space.face_members[start + 1] - apex
        facets = 1 << lowest_bit(space.tight[other] & ~space.tight[apex])
    else:
        facets = facets_of(space, start, count)
    levels[level, START], levels[level, COUNT], levels[level, CHOSEN] = start, count, chosen
    levels[level, APEX], levels[level, WAITING] = space.member[apex], facets & ~space.tight[apex]
    for j in range(SUM, MOMENT + moments):
        space.level_sums[level, j] = 0
    return facets


@inner
def _memo_place(keys: Array, capacity: int, stamp: int, chosen: int) -> int:
    """Where these planes' sum is, or else belongs. Entries with another stamp are free."""
    place = (chosen * 0x2545F4914F6CDD1D >> 40) & capacity - 1
    while keys[place, 1] == stamp and keys[place, 0] != chosen:
        place = place + 1 & capacity - 1
    return place


@inner
def measure(
    space: Workspace, frame: int, cell: Span, moments: int
) -> tuple[int, float, float, int]:
    """How it ended, the polytope's share of the domain, its relative error, and its facets.

    If `moments` is the number of coordinates, the centroid is left in `level_sums`' first row.
    """
    size, levels, sums, faces = space.size, space.levels, space.level_sums, space.face_members
    keys, memo, vertices, planes = space.memo_keys, space.memo_sums, space.vertices, space.planes
    if cell[1] > len(space.side):
        return FULL, 0.0, 0.0, 0
    for i in range(cell[1]):
        faces[i] = cell[0] + i
    level = stored = NOUGHT
    levels[0, STAMP] += 1
    stamp, capacity = levels[0, STAMP], 64
    while capacity < min(len(keys), size * size * cell[1]):  # a small table stays in the cache
        capacity *= 2
    facets = _enter(space, level, level, cell[1], level, moments)
    height_error = determinant_error = 0.0
    while level or levels[0, WAITING]:
        waiting = levels[level, WAITING]
        if waiting:
            bit, apex = lowest_bit(waiting), levels[level, APEX]
            levels[level, WAITING] = waiting & waiting - 1
            plane, chosen = space.slots[frame, bit] >> 1, levels[level, CHOSEN] | 1 << bit
            sums[level, HEIGHT] = height = abs(fine_value(vertices, apex, planes, plane, size)[0])
            error = fine_error(vertices, apex, planes, plane, size)
            height_error = max(height_error, error / height)
            place = _memo_place(keys, capacity, stamp, chosen)
            if keys[place, 1] != stamp:
                start = end = levels[level, START] + levels[level, COUNT]
                for i in range(levels[level, START], start):
                    faces[end] = faces[i]
                    end += space.tight[faces[i]] >> bit & 1
                if level < size - 2:
                    level += 1
                    _enter(space, level, start, end - start, chosen, moments)
                    continue
                value, error, _ = determinant(space, frame, chosen)
                determinant_error = max(determinant_error, error / value)
                memo[place, 0] = 1 / value
                for j in range(moments):
                    memo[place, 1 + j] = vertices[space.member[faces[start]], j] / value
        else:
            chosen = levels[level, CHOSEN]
            place = _memo_place(keys, capacity, stamp, chosen)
            for j in range(1 + moments):
                memo[place, j] = sums[level, SUM + j]
            level -= 1
        if keys[place, 1] != stamp:
            keys[place, 0], keys[place, 1], stored = chosen, stamp, stored + 1
            if 4 * stored > 3 * capacity:
                return FULL if capacity == len(keys) else UNSURE, 0.0, 0.0, facets
        # A moment is the sum, over the simplices, of the volume times the sum of the corners.
        height, apex = sums[level, HEIGHT], levels[level, APEX]
        sums[level, SUM] += height * memo[place, 0]
        for j in range(moments):
            corners = memo[place, 1 + j] + memo[place, 0] * vertices[apex, j]
            sums[level, MOMENT + j] += height * corners

    volume = sums[0, SUM]
    for j in range(moments):
        sums[0, MOMENT + j] /= size * volume
    # Every term is positive, so the relative errors of a term's factors bound that of the sum.
    share = volume / space.domain_volume
    error = 2 * (size * (height_error + (BITS + 2) * ROUNDOFF) + determinant_error)
    is_sure = error <= WORST_RELATIVE_ERROR and share * error <= SHARE_ERROR and volume > UNDERFLOW
    return DONE if is_sure else UNSURE, share, error, facets


@inner
def write_mean(space: Workspace, cell: Span, mask: int, out: Array, row: int) -> None:
    """Write the mean of the polytope's vertices that lie on all the planes in `mask`."""
    for j in range(space.size):
        total, lost, count = 0.0, 0.0, 0
        for i in range(cell[0], cell[0] + cell[1]):
            if space.tight[i] & mask == mask:  # Kahan's sum, whose error does not grow
                term = space.vertices[space.member[i], j] - lost
                total, lost, count = total + term, (total + term - total) - term, count + 1
        out[row, j] = total / count
