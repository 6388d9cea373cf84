"""Cut out the polytope in which a given few of many linear functions are the lowest.

Those few are a *top*, and the others are its *outsiders*. Besides the arguments that `predicates`
and `polytopes` list, `levels` is the `Levels`, and `low` and `high` are rows of its `functions`.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from arrangement.geometry.compiled.compiler import (
    INT_ZERO,
    by_reference,
    entry,
    fma,
    inline,
    lowest_bit,
    subroutine,
)
from arrangement.geometry.compiled.polytopes import (
    MOMENT,
    free_bit,
    keep_side,
    measure,
    whole_domain,
    write_mean,
)
from arrangement.geometry.compiled.predicates import IN_DOUBT, side_of, subtract
from arrangement.geometry.compiled.workspace import (
    BITS,
    DONE,
    ORDERED,
    UNORDERED,
    UNSURE,
    LevelReport,
    Span,
    Workspace,
    empty_level_report,
    tiny_workspace,
)
from arrangement.geometry.error_bounds import DOUBLE_ERROR, ROUGH_ERROR, WORST_ROW_ERROR
from arrangement.support.exact import Array


class Levels(NamedTuple):
    """The linear functions, and one thread's working arrays for them.

    Attributes:
        functions: Shape (functions, row width): encoded as a workspace's planes are.
        columns: Shape (size, functions): their high floats, transposed.
        groups: Shape (functions,). Identical functions have the same number.
        ordering: What is required within a top: `UNORDERED`, `LAST_IS_HIGHEST` or `ORDERED`.
        values: Shape (functions,): each one's rough value at the vertex at hand.
        penalty: Shape (functions,): infinity for those in the top at hand, and 0 for outsiders.
        rivals: Shape (functions,): the outsiders that may be below the top at that vertex.
        checked: Shape (rows of `space.vertices`,): whether a vertex was compared with outsiders.
        pairs: Shape (BITS, 2): the lower and the higher function of each bit's plane.
        bits_of: Shape (functions,): the mask of the bits in whose pairs each one is.
    """

    functions: Array
    columns: Array
    groups: Array
    ordering: int
    values: Array
    penalty: Array
    rivals: Array
    checked: Array
    pairs: Array
    bits_of: Array


def cut(
    space: Workspace, functions: Array, columns: Array, groups: Array, tops: Array, ordering: int
) -> LevelReport:
    """Allocate the arrays of `cut_levels`, run it, and return its report."""
    levels = Levels(
        functions,
        columns,
        groups,
        ordering,
        values=np.empty(len(functions)),
        penalty=np.empty(len(functions)),
        rivals=np.empty(len(functions), np.int64),
        checked=np.empty(len(space.vertices), bool),
        pairs=np.zeros((BITS, 2), np.int64),
        bits_of=np.empty(len(functions), np.int64),
    )
    out = empty_level_report(len(tops), space.size)
    in_floats = space._replace(primes=np.zeros(0), zero_gap=0.0) if len(space.primes) else space
    cut_levels(in_floats, space, levels, np.array(tops, np.int64, order="C"), out)
    return out


@entry
def cut_levels(
    in_floats: Workspace, workspace: Workspace, all_levels: Levels, tops: Array, out: LevelReport
) -> None:
    """For each top, measure the polytope in which it is the lowest, and list its facets.

    Args:
        in_floats: The workspace without its primes, and tried first. Most zeros follow from
            which functions tie, and the residues that prove the others take most of the time.
        workspace: Holds the domain. Its `planes` have `BITS` rows, and bit b's plane is row b.
        all_levels: The functions, and scratch.
        tops: Shape (tops, k): the functions of each top, lowest first if they are ordered.
        out: Gets a row for each top.
    """
    space, levels = by_reference(workspace), by_reference(all_levels)
    quick = by_reference(in_floats)
    for row in range(len(tops)):
        end = out.starts[row]
        status, cell = _cut_out(quick, levels, tops[row])
        if status == UNSURE and len(space.primes) and free_bit(space, cell) < BITS:
            status, cell = _cut_out(space, levels, tops[row])
        if status == DONE:
            status, share, error, facets = measure(space, INT_ZERO, cell, space.size)
            out.shares[row], out.errors[row] = share, error
        if status == DONE:
            write_mean(space, cell, INT_ZERO, out.centers, row)
            for j in range(space.size):
                out.centroids[row, j] = space.descent_sums[0, MOMENT + j]
            facets >>= space.domain_bits
            while facets:
                bit = space.domain_bits + lowest_bit(facets)
                facets &= facets - 1
                out.pairs[end, 0], out.pairs[end, 1] = levels.pairs[bit, 0], levels.pairs[bit, 1]
                write_mean(space, cell, 1 << bit, out.middles, end)
                end += 1
        out.status[row] = status
        out.starts[row + 1] = end


@subroutine
def _cut_out(space: Workspace, levels: Levels, top: Array) -> tuple[int, Span]:
    """Cut the domain until `top`, shape (k,), is the lowest at every vertex.

    The order within the top is imposed first. Then each vertex at which an outsider is too low is
    cut off, by that outsider's plane. Return the status and the polytope.
    """
    penalty, checked = levels.penalty, levels.checked
    for function in range(len(penalty)):
        penalty[function] = levels.bits_of[function] = 0
    for function in top:
        penalty[function] = math.inf
    cell, free = whole_domain(space)
    for i in range(cell[1]):
        checked[i] = False
    pairs_left = 0 if levels.ordering == UNORDERED else len(top) - 1
    i = 0
    while i < cell[1]:
        bit = free_bit(space, cell)
        if bit == BITS:
            return UNSURE, cell
        if pairs_left:
            low, high = top[pairs_left - 1], top[pairs_left if levels.ordering == ORDERED else -1]
            pairs_left -= 1
            if levels.groups[low] == levels.groups[high]:
                continue
        else:
            while i < cell[1] and checked[space.member[cell[0] + i]]:
                i += 1
            if i == cell[1] or len(top) == len(penalty):
                break
            checked[space.member[cell[0] + i]] = True
            low, high = _violated_pair(space, levels, top, cell[0] + i, bit)
            if low < 0:
                if high == UNSURE:
                    return UNSURE, cell
                continue
        if not _load_difference(space, levels, low, high, bit):
            return UNSURE, cell
        _assign_bit(space, levels, cell, low, high, bit)
        first_new = free[1]
        status, cell, free = keep_side(space, cell, 2 * bit + 1, bit, free)
        if status != DONE:
            return status, cell
        for vertex in range(first_new, free[1]):
            checked[vertex] = False
        i = 0
    return DONE, cell


@inline
def _assign_bit(
    space: Workspace, levels: Levels, cell: Span, low: int, high: int, bit: int
) -> None:
    """Let `bit` stand for the plane where two functions tie, and set it at known ties."""
    for i in range(cell[0], cell[0] + cell[1]):
        space.tight[i] |= _are_tied(levels, space.tight[i], low, high) << bit
    for function in levels.pairs[bit]:
        levels.bits_of[function] &= ~(1 << bit)
    levels.pairs[bit, 0], levels.pairs[bit, 1] = low, high
    for function in low, high:
        levels.bits_of[function] |= 1 << bit


@inline
def _are_tied(levels: Levels, mask: int, first: int, second: int) -> bool:
    """Whether two functions tie at a vertex, by transitivity from the ties in its `mask`."""
    bits_of = levels.bits_of
    pending, goal = bits_of[first] & mask, bits_of[second] & mask
    while pending and goal and not pending & goal:
        bit = lowest_bit(pending)
        mask &= ~(1 << bit)
        pending = (pending | bits_of[levels.pairs[bit, 0]] | bits_of[levels.pairs[bit, 1]]) & mask
    return pending & goal != 0


@inline
def _violated_pair(
    space: Workspace, levels: Levels, top: Array, index: int, spare_plane: int
) -> tuple[int, int]:
    """Return a member of `top`, shape (k,), and an outsider that is lower at the vertex.

    Without one, return -1 and `DONE` or `UNSURE`. This overwrites `space.planes[spare_plane]`.
    """
    values, columns, penalty = levels.values, levels.columns, levels.penalty
    for function in range(len(values)):
        values[function] = 0
    for j in range(space.size):
        weight = space.vertices[space.member[index], j]
        for function in range(len(values)):
            values[function] = fma(weight, columns[j, function], values[function])
    first = 0 if levels.ordering == UNORDERED else len(top) - 1
    worst = top[first]
    for i in range(first, len(top)):
        if values[top[i]] > values[worst]:
            worst = top[i]
    ceiling = values[worst] + 2 * ROUGH_ERROR
    best = worst
    rivals = 0
    for function in range(len(values)):
        if values[function] + penalty[function] <= ceiling:
            levels.rivals[rivals] = function
            rivals += 1
            best = function if values[function] < values[best] else best
    if values[best] < values[worst] - 2 * ROUGH_ERROR:
        return worst, best
    for i in range(first, len(top)):
        for number in range(rivals):
            member, rival = top[i], levels.rivals[number]
            is_identical = levels.groups[rival] == levels.groups[member]
            if is_identical or values[rival] - values[member] > 2 * ROUGH_ERROR:
                continue
            if _are_tied(levels, space.tight[index], member, rival):
                continue
            side = IN_DOUBT
            if _load_difference(space, levels, member, rival, spare_plane):
                side = side_of(space, index, spare_plane)
            if side == IN_DOUBT:
                return -1, UNSURE
            if side < 0:
                return member, rival
    return -1, DONE


@subroutine
def _load_difference(space: Workspace, levels: Levels, low: int, high: int, plane: int) -> bool:
    """Write function `high` minus function `low` to `space.planes[plane]`, scaled up.

    Return whether that plane is accurate enough to use.
    """
    size, planes, functions = space.size, space.planes, levels.functions
    largest = 0.0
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


KERNELS = [cut_levels]


def warm_up() -> None:
    nothing = np.zeros((0, 0))
    cut(tiny_workspace(), nothing, nothing, np.zeros(0, np.int64), nothing, UNORDERED)
