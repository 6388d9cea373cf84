"""The polytope in which some of many linear functions are the lowest, one polytope at a time."""

from __future__ import annotations

import math

from arrangement.geometry.compiled.compiler import NOUGHT, entry, fma, inner, lowest_bit
from arrangement.geometry.compiled.cutting import free_bit, keep_side, whole_domain
from arrangement.geometry.compiled.predicates import IN_DOUBT, side_of, subtract
from arrangement.geometry.compiled.volumes import MOMENT, measure, write_mean
from arrangement.geometry.compiled.workspace import (
    BITS,
    DONE,
    UNSURE,
    LevelReport,
    LevelScratch,
    Span,
    Workspace,
)
from arrangement.geometry.error_bounds import DOUBLE_ERROR, ROUGH_ERROR, WORST_ROW_ERROR
from arrangement.support.exact import Array


@entry
def cut_levels(
    space: Workspace,
    functions: Array,
    columns: Array,
    groups: Array,
    tops: Array,
    is_ordered: bool,
    scratch: LevelScratch,
    out: LevelReport,
) -> None:
    """For each row of `tops`, measure where those functions are the lowest, and list its facets.

    `columns` are the high floats of `functions`, transposed. Functions in one group are identical.
    """
    for row in range(len(tops)):
        top, end = tops[row], out.starts[row]
        for function in range(len(functions)):
            scratch.outside[function] = 0
        for function in top:
            scratch.outside[function] = math.inf
        status, cell = _cut_out(space, functions, columns, groups, top, is_ordered, scratch)
        if status == DONE:
            status, share, error, facets = measure(space, NOUGHT, cell, space.size)
            out.shares[row], out.errors[row], facets = share, error, facets >> space.domain_bits
        if status == DONE:
            write_mean(space, cell, NOUGHT, out.centers, row)
            for j in range(space.size):
                out.centroids[row, j] = space.level_sums[0, MOMENT + j]
            while facets:
                bit, facets = space.domain_bits + lowest_bit(facets), facets & facets - 1
                out.pairs[end, 0], out.pairs[end, 1] = scratch.pairs[bit, 0], scratch.pairs[bit, 1]
                write_mean(space, cell, 1 << bit, out.middles, end)
                end += 1
        out.status[row], out.starts[row + 1] = status, end


@inner
def _cut_out(
    space: Workspace,
    functions: Array,
    columns: Array,
    groups: Array,
    top: Array,
    is_ordered: bool,
    scratch: LevelScratch,
) -> tuple[int, Span]:
    """Cut the domain until no outsider is below a member at any vertex."""
    cell, ends = whole_domain(space)
    for i in range(cell[1]):
        scratch.checked[i] = False
    chained, place = len(top) - 1 if is_ordered else 0, 0
    while place < cell[1]:
        bit = free_bit(space, cell)
        if bit == BITS:
            return UNSURE, cell
        if chained:
            low, high, chained = top[chained - 1], top[chained], chained - 1
            if groups[low] == groups[high]:
                continue
        else:
            while place < cell[1] and scratch.checked[space.member[cell[0] + place]]:
                place += 1
            if place == cell[1] or len(top) == len(functions):
                break
            vertex = space.member[cell[0] + place]
            scratch.checked[vertex] = True
            low, high = _intruder(
                space, functions, columns, groups, top, is_ordered, scratch, vertex, bit
            )
            if low < 0:
                if high == UNSURE:
                    return UNSURE, cell
                continue
        if not _load_difference(space, functions, low, high, bit):
            return UNSURE, cell
        scratch.pairs[bit, 0], scratch.pairs[bit, 1], fresh = low, high, ends[1]
        status, cell, ends = keep_side(space, cell, 2 * bit + 1, ends)
        if status != DONE:
            return status, cell
        for vertex in range(fresh, ends[1]):
            scratch.checked[vertex] = False
        place = 0
    return DONE, cell


@inner
def _intruder(
    space: Workspace,
    functions: Array,
    columns: Array,
    groups: Array,
    top: Array,
    is_ordered: bool,
    scratch: LevelScratch,
    vertex: int,
    spare_plane: int,
) -> tuple[int, int]:
    """A member and an outsider that is lower at the vertex; or else -1, and how it ended."""
    values, first = scratch.values, len(top) - 1 if is_ordered else 0
    for function in range(len(values)):
        values[function] = 0
    for j in range(space.size):
        weight = space.vertices[vertex, j]
        for function in range(len(values)):
            values[function] = fma(weight, columns[j, function], values[function])
    worst = top[first]
    for place in range(first, len(top)):
        if values[top[place]] > values[worst]:
            worst = top[place]
    ceiling, rivals, best = values[worst] + 2 * ROUGH_ERROR, 0, worst
    for function in range(len(values)):
        if values[function] + scratch.outside[function] <= ceiling:
            scratch.rivals[rivals], rivals = function, rivals + 1
            best = function if values[function] < values[best] else best
    if values[best] < values[worst] - 2 * ROUGH_ERROR:
        return worst, best
    for place in range(first, len(top)):
        for number in range(rivals):
            member, rival = top[place], scratch.rivals[number]
            if values[rival] - values[member] > 2 * ROUGH_ERROR or groups[rival] == groups[member]:
                continue
            side = IN_DOUBT
            if _load_difference(space, functions, member, rival, spare_plane):
                side = side_of(space, vertex, spare_plane)
            if side == IN_DOUBT:
                return -1, UNSURE
            if side < 0:
                return member, rival
    return -1, DONE


@inner
def _load_difference(space: Workspace, functions: Array, low: int, high: int, plane: int) -> bool:
    """Make the plane that is positive where `low` is below `high`. False if it is too uncertain."""
    size, planes, largest = space.size, space.planes, 0.0
    for j in range(size):
        upper = functions[high, j], functions[high, size + j]
        step = subtract(upper, (functions[low, j], functions[low, size + j]))
        planes[plane, j], planes[plane, size + j] = step
        largest = max(largest, abs(step[0]))
    scale = 1.0
    while 0 < largest * scale < 0.5 and scale < 2.0**60:
        scale *= 2
    for j in range(2 * size):
        planes[plane, j] *= scale
    planes[plane, 2 * size] = 4 * DOUBLE_ERROR * scale
    for number in range(len(space.primes)):
        first = (2 + number) * size + 1
        for j in range(first, first + size):
            planes[plane, j] = functions[high, j] - functions[low, j]
    return largest > 0 and planes[plane, 2 * size] <= WORST_ROW_ERROR
