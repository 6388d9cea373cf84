"""Cutting a polytope into the chambers of many planes, depth first."""

from __future__ import annotations

from arrangement.geometry.compiled.compiler import NOUGHT, entry, inner, lowest_bit
from arrangement.geometry.compiled.cutting import (
    bits_in_use,
    free_bit,
    keep_side,
    split,
    whole_domain,
)
from arrangement.geometry.compiled.predicates import (
    IN_DOUBT,
    are_rough_zeros_exact,
    rough_value,
    side_of,
)
from arrangement.geometry.compiled.volumes import measure, write_mean
from arrangement.geometry.compiled.workspace import (
    BITS,
    DONE,
    UNSURE,
    WAITS,
    Report,
    Span,
    Workspace,
)
from arrangement.geometry.error_bounds import ROUGH_ERROR
from arrangement.support.exact import Array

CELL, VERTICES, MEMBER_END, VERTEX_END, FIRST_LIVE, LIVE, KEY = range(7)
"""The columns of `frames`, the polytopes that wait. Each has *live* planes, which may cut it."""


@entry
def cut_chambers(
    space: Workspace,
    keys: Array,
    codes: Array,
    steps: int,
    ceiling: int,
    frames: Array,
    live: Array,
    out: Report,
) -> int:
    """Cut the part of the domain on the sides in `codes`. Gives the rows reported, or -status.

    A chamber's key is the sum of the `keys` of the planes that are positive in it. After so many
    `steps`, the polytopes that are left are reported as `WAITS`.

    With a positive `ceiling` it is a search: only chambers whose keys are below that and below all
    earlier ones are reported, and they are not measured.
    """
    cell, ends = whole_domain(space)
    for code in codes:
        status, cell, ends = keep_side(space, cell, code, ends)
        if status != DONE:
            return -status
    planes = len(space.planes) - space.domain_bits
    for i in range(planes):
        live[i] = space.domain_bits + i
    frame, rows, taken, is_search = NOUGHT, NOUGHT, 0, ceiling > 0
    _set_frame(frames, frame, cell, ends, (frame, planes), frame)

    while frame >= 0:
        cell, taken = (frames[frame, CELL], frames[frame, VERTICES]), taken + 1
        ends = frames[frame, MEMBER_END], frames[frame, VERTEX_END]
        old = frames[frame, FIRST_LIVE], frames[frame, LIVE]
        status, count, key = WAITS, 0, frames[frame, KEY]
        is_open = not is_search or key < ceiling
        if is_open and taken <= steps and old[0] + 2 * old[1] <= len(live):
            status, count, key = _sift(space, keys, cell, live, old, key, is_search)
        if is_search and key >= ceiling:
            frame -= 1
            continue
        if status == DONE and count:
            first, bit = old[0] + old[1], free_bit(space, cell)
            plane, status = live[first], UNSURE
            if bit < BITS:
                space.slots[frame, bit] = 2 * plane + 1
                status, positive, negative, ends = split(space, frame, cell, plane, bit, ends)
            if status == DONE:
                for slot in range(BITS):
                    space.slots[frame + 1, slot] = space.slots[frame, slot]
                space.slots[frame + 1, bit] = 2 * plane
                _set_frame(frames, frame, positive, ends, (first + 1, count - 1), key + keys[plane])
                _set_frame(frames, frame + 1, negative, ends, (first + 1, count - 1), key)
                frame += 1
                continue
        bounds = bits_in_use(space, cell)
        out.on_boundary[rows] = bounds & (1 << space.domain_bits) - 1 != 0
        write_mean(space, cell, NOUGHT, out.centers, rows)
        if status == DONE and is_search:
            ceiling = key
        elif status == DONE:
            status, out.shares[rows], out.errors[rows], facets = measure(space, frame, cell, count)
            bounds = facets if status == DONE else bounds
        end, bounds = out.starts[rows], bounds >> space.domain_bits
        while bounds:
            out.sides[end] = space.slots[frame, space.domain_bits + lowest_bit(bounds)]
            end, bounds = end + 1, bounds & bounds - 1
        out.status[rows], out.keys[rows], out.starts[rows + 1] = status, key, end
        frame, rows = frame - 1, rows + 1
    return rows


@inner
def _set_frame(frames: Array, frame: int, cell: Span, ends: Span, live: Span, key: int) -> None:
    frames[frame, CELL], frames[frame, VERTICES] = cell
    frames[frame, MEMBER_END], frames[frame, VERTEX_END] = ends
    frames[frame, FIRST_LIVE], frames[frame, LIVE] = live
    frames[frame, KEY] = key


@inner
def _sift(
    space: Workspace, keys: Array, cell: Span, live: Array, old: Span, key: int, is_search: bool
) -> tuple[int, int, int]:
    """List the planes that cut the polytope after the `old` list, and add the others to its key.

    A search takes first the plane with the most vertices on its positive side, since its small
    negative part is soon done with, and the rest has a higher key.
    """
    size, vertices, planes, member = space.size, space.vertices, space.planes, space.member
    first, count, most = old[0] + old[1], 0, -1
    for place in range(old[0], first):
        plane, above, below = live[place], 0, 0
        for i in range(cell[0], cell[0] + cell[1]):
            value = rough_value(vertices, member[i], planes, plane, size)
            above, below = above + (value > ROUGH_ERROR), below + (value < -ROUGH_ERROR)
        if above + below < cell[1] and not (above and below) and not are_rough_zeros_exact(space):
            for i in range(cell[0], cell[0] + cell[1]):
                side = side_of(space, member[i], plane)
                if side == IN_DOUBT:
                    return UNSURE, 0, key
                above, below = above + (side > 0), below + (side < 0)
        if above and below:
            live[first + count] = plane
            if is_search and above > most:
                live[first + count], live[first], most = live[first], plane, above
            count += 1
        elif above:
            key += keys[plane]
    return DONE, count, key


@entry
def index_keys(keys: Array, table: Array) -> bool:
    """Fill the table, which holds -1 throughout. False if a key is repeated."""
    for number in range(len(keys)):
        place = keys[number] & len(table) - 1
        while table[place] >= 0:
            if keys[table[place]] == keys[number]:
                return False
            place = place + 1 & len(table) - 1
        table[place] = number
    return True


@entry
def look_up(wanted: Array, keys: Array, table: Array, found: Array) -> None:
    """Write the place of each wanted key among `keys`, or -1."""
    for number in range(len(wanted)):
        place = wanted[number] & len(table) - 1
        while table[place] >= 0 and keys[table[place]] != wanted[number]:
            place = place + 1 & len(table) - 1
        found[number] = table[place]
