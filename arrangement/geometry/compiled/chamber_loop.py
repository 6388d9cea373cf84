"""Cut a polytope into the chambers of many planes, depth first, and find chambers by key."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from arrangement.geometry.compiled.compiler import INT_ZERO, by_reference, entry, inline, lowest_bit
from arrangement.geometry.compiled.polytopes import (
    bits_in_use,
    free_bit,
    keep_side,
    measure,
    split,
    whole_domain,
    write_mean,
)
from arrangement.geometry.compiled.predicates import (
    IN_DOUBT,
    are_rough_zeros_exact,
    rough_value,
    side_of,
)
from arrangement.geometry.compiled.simple_polytopes import measure_simple
from arrangement.geometry.compiled.workspace import (
    BITS,
    DONE,
    UNSURE,
    WAITS,
    ChamberReport,
    Span,
    Workspace,
    empty_report,
    tiny_workspace,
)
from arrangement.geometry.error_bounds import ROUGH_ERROR
from arrangement.support.exact import Array

CELL_START, CELL_COUNT, FREE_MEMBER, FREE_VERTEX, LIVE_START, LIVE_COUNT, KEY = range(7)
"""The columns of the stack of polytopes. Each has *live* planes, which may still cut it."""


def cut(
    space: Workspace, keys: Array, codes: Array, steps: int, ceiling: int, tally: Array
) -> tuple[int, ChamberReport]:
    """Run `cut_chambers`, given `keys` without the domain's. Return its result and its `out`."""
    keys = np.append(np.zeros(space.domain_bits, np.int64), keys)
    stack = np.empty((len(keys) + 2, 7), np.int64)
    live = np.empty(64 * len(keys), np.int64)
    out = empty_report(steps + len(stack), space.size)
    is_positive = np.ones(len(keys), np.int64)
    codes = codes.astype(np.int64)
    rows = cut_chambers(space, keys, codes, steps, ceiling, tally, stack, live, is_positive, out)
    return rows, out


@entry
def cut_chambers(
    workspace: Workspace,
    keys: Array,
    codes: Array,
    steps: int,
    ceiling: int,
    tally: Array,
    stack: Array,
    live: Array,
    is_positive: Array,
    out: ChamberReport,
) -> int:
    """Cut one part of the domain into chambers, and measure or only count them.

    Args:
        workspace: Holds the domain's planes and those to cut by. The shapes below count both.
        keys: Shape (planes,). A chamber's key is the sum of those of the planes positive in it.
        codes: Shape (sides,): the half-spaces whose intersection with the domain is to be cut.
        steps: After this many polytopes, the rest are reported uncut, as `WAITS`.
        ceiling: 0 for all chambers. If positive, this searches for the least key: a chamber is
            reported, unmeasured, only if its key is below this and below all those before it.
        tally: Shape (0,) to report the chambers, or up to (planes,) to count them instead. Entry p
            gains the chambers on plane p's positive side, so the domain's planes count them all.
        stack: Scratch, shape (planes + 2, 7): the polytopes yet to be cut, a row for each depth.
        live: Scratch, shape (64 * planes,): the live planes of those polytopes, end to end.
        is_positive: Scratch, shape (planes,), all 1: whether a plane is positive anywhere in the
            polytope in hand.
        out: Gets a row for each polytope. It has room for `steps + len(stack)` rows.

    Returns:
        The number of rows reported, or minus the status if the part itself could not be cut out.
    """
    space = by_reference(workspace)
    cell, free = whole_domain(space)
    for code in codes:
        status, cell, free = keep_side(space, cell, code, free_bit(space, cell), free)
        if status != DONE:
            return -status
    planes = len(space.planes) - space.domain_bits
    for i in range(planes):
        live[i] = space.domain_bits + i
    is_search = ceiling > 0
    depth = last_depth = rows = taken = INT_ZERO
    _push(stack, depth, cell, free, (INT_ZERO, planes), INT_ZERO)

    while depth >= 0:
        taken += 1
        cell = stack[depth, CELL_START], stack[depth, CELL_COUNT]
        free = stack[depth, FREE_MEMBER], stack[depth, FREE_VERTEX]
        inherited = stack[depth, LIVE_START], stack[depth, LIVE_COUNT]
        key = stack[depth, KEY]
        if depth < last_depth:  # back from the negative part of a cut, so this is the positive one
            is_positive[live[inherited[0] - 1]] = 1
        last_depth = depth
        status, cutting = WAITS, 0
        is_open = not is_search or key < ceiling
        if is_open and taken <= steps and inherited[0] + 2 * inherited[1] <= len(live):
            status, cutting, key = _sift(
                space, keys, cell, live, is_positive, inherited, key, is_search
            )
        if is_search and key >= ceiling:
            depth -= 1
            continue
        first = inherited[0] + inherited[1]
        if status == DONE and len(tally) and cutting < 2:  # one plane makes two, with no cut
            for plane in range(len(tally)):
                tally[plane] += is_positive[plane] << cutting
            if cutting and live[first] < len(tally):
                tally[live[first]] -= 1
            depth -= 1
            continue
        if status == DONE and cutting:
            plane = live[first]
            bit = free_bit(space, cell)
            status = UNSURE
            if bit < BITS:
                space.bit_codes[depth, bit] = 2 * plane + 1
                status, positive, negative, free = split(space, depth, cell, plane, bit, free)
            if status == DONE:
                # The positive part takes the polytope's row, and the negative part goes on top.
                for other in range(BITS):
                    space.bit_codes[depth + 1, other] = space.bit_codes[depth, other]
                space.bit_codes[depth + 1, bit] = 2 * plane
                is_positive[plane] = 0
                rest = first + 1, cutting - 1
                _push(stack, depth, positive, free, rest, key + keys[plane])
                _push(stack, depth + 1, negative, free, rest, key)
                depth += 1
                continue
        bounds = bits_in_use(space, cell)
        out.on_boundary[rows] = bounds & (1 << space.domain_bits) - 1 != 0
        write_mean(space, cell, INT_ZERO, out.centers, rows)
        if status == DONE and is_search:
            ceiling = key
        elif status == DONE:
            status, share, error, facets = measure_simple(space, depth, cell)
            if status != DONE:
                status, share, error, facets = measure(space, depth, cell, INT_ZERO)
            out.shares[rows], out.errors[rows] = share, error
            bounds = facets if status == DONE else bounds
        end = out.starts[rows]
        bounds >>= space.domain_bits
        while bounds:
            out.sides[end] = space.bit_codes[depth, space.domain_bits + lowest_bit(bounds)]
            bounds &= bounds - 1
            end += 1
        out.status[rows] = status
        out.keys[rows] = key
        out.starts[rows + 1] = end
        rows += 1
        depth -= 1
    return rows


@inline
def _push(stack: Array, depth: int, cell: Span, free: Span, live: Span, key: int) -> None:
    """Fill row `depth` of `stack`, shape (planes + 2, 7), in the order of its columns."""
    stack[depth, CELL_START], stack[depth, CELL_COUNT] = cell
    stack[depth, FREE_MEMBER], stack[depth, FREE_VERTEX] = free
    stack[depth, LIVE_START], stack[depth, LIVE_COUNT] = live
    stack[depth, KEY] = key


@inline
def _sift(
    space: Workspace,
    keys: Array,
    cell: Span,
    live: Array,
    is_positive: Array,
    old: Span,
    key: int,
    is_search: bool,
) -> tuple[int, int, int]:
    """Sort a polytope's inherited planes into those that cut it and those that do not.

    Args:
        space, keys, live, is_positive: As in `cut_chambers`.
        cell, key: The polytope, and its key so far.
        old: The span of `live` with the inherited planes. Those that cut are listed after it.
        is_search: Whether to list first the plane with the most vertices on its positive side.
            Its negative part is then small, and the large part gets a higher key, which prunes.

    Returns:
        The status, the number that cut, and `key` plus the keys of the wholly positive planes.
    """
    first = old[0] + old[1]
    count = 0
    most_above = -1
    for index in range(old[0], first):
        plane = live[index]
        above = below = 0
        for i in range(cell[0], cell[0] + cell[1]):
            value = rough_value(space, space.member[i], plane)
            above += value > ROUGH_ERROR
            below += value < -ROUGH_ERROR
        if above + below < cell[1] and not (above and below) and not are_rough_zeros_exact(space):
            for i in range(cell[0], cell[0] + cell[1]):
                side = side_of(space, i, plane)
                if side == IN_DOUBT:
                    return UNSURE, 0, key
                above += side > 0
                below += side < 0
        is_positive[plane] = above > 0
        if above and below:
            live[first + count] = plane
            if is_search and above > most_above:
                live[first + count], live[first] = live[first], plane
                most_above = above
            count += 1
        elif above:
            key += keys[plane]
    return DONE, count, key


def key_finder(keys: Array) -> Callable[[Array, Array], None] | None:
    """Return `look_up` bound to a hash table of `keys`, or None if a key is repeated."""
    table = np.full(2 << len(keys).bit_length(), -1, np.int32)
    if not index_keys(keys, table):
        return None
    return lambda wanted, found: look_up(wanted, keys, table, found)


@entry
def index_keys(keys: Array, table: Array) -> bool:
    """Build a hash table by linear probing. Return False if a key is repeated.

    Args:
        keys: Shape (keys,): random 64-bit integers, which serve as their own hashes.
        table: Shape (a larger power of 2,), all -1. Gets each key's index.
    """
    for index in range(len(keys)):
        slot = keys[index] & len(table) - 1
        while table[slot] >= 0:
            if keys[table[slot]] == keys[index]:
                return False
            slot = slot + 1 & len(table) - 1
        table[slot] = index
    return True


@entry
def look_up(wanted: Array, keys: Array, table: Array, found: Array) -> None:
    """Find keys in a hash table.

    Args:
        wanted: Shape (queries,): the keys to find.
        keys, table: As `index_keys` left them.
        found: Shape (queries,). Gets each one's index in `keys`, or -1.
    """
    for query in range(len(wanted)):
        slot = wanted[query] & len(table) - 1
        while table[slot] >= 0 and keys[table[slot]] != wanted[query]:
            slot = slot + 1 & len(table) - 1
        found[query] = table[slot]


KERNELS = [cut_chambers, index_keys, look_up]


def warm_up() -> None:
    no_keys = np.zeros(0, np.int64)
    cut(tiny_workspace(), no_keys, no_keys, 1, 0, no_keys)
    key_finder(no_keys)(no_keys, np.zeros(0, np.int32))  # type: ignore[misc]
