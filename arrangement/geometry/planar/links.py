"""Sorted crossings to linked half-edges.

The lowest-numbered chord through an interior vertex *owns* it, and the others are its *guests*.
Between each guest and the chord before it lies a wedge, in which exactly one face begins. So the
guests, vertex by vertex, also number the faces.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from arrangement.arrays import offsets, ranges
from arrangement.exact import Array
from arrangement.geometry.planar.chords import Chords
from arrangement.geometry.planar.crossings import CrossingSorter
from arrangement.progress import map_blocks


@dataclass(frozen=True, eq=False)
class Links:
    """Edge e has the half-edges 2e, along its line, and 2e + 1. A face is on a half-edge's left.

    The chords' edges come first, chord by chord from low port to high; then the boundary's,
    counterclockwise. The first vertices are the ports.
    """

    steps: Array
    """(half-edges, 2) int32: the next half-edge round the face, and the vertex of origin.

    They share a row so that a step of a walk costs one cache miss.
    """
    vertex_edge: Array
    """A half-edge that leaves each vertex."""
    face_edge: Array
    """A half-edge of each bounded face."""
    line_start: Array
    """The first edge of each chord, then of each side, then the number of edges."""

    @property
    def packed_steps(self) -> Array:
        """Each row of `steps` as one element, which NumPy moves much faster."""
        return self.steps.view(np.int64).reshape(-1)


class _Block(NamedTuple):
    """What a block of chords knows of its vertices. Its edges count from its first chord's."""

    rows: Array
    stops: Array
    """The number of vertices inside each chord."""
    owner_edge: Array
    """The edge on which the owner leaves each vertex that the block owns."""
    guest_chord: Array
    first_guest: Array
    """The guests of those vertices, and which of them is its vertex's first."""
    guest_edge: Array
    """The edge on which a chord leaves each vertex that it visits, by chord, then by owner."""


def link(sorter: CrossingSorter) -> tuple[Links, Array]:
    """The links, and for each interior vertex two chords through it, shape (2, vertices)."""
    chords = sorter.chords
    blocks = map_blocks(lambda rows: _survey(sorter, rows), sorter.blocks(), "Sorting crossings")
    stops = np.zeros(len(chords), np.intp)
    for block in blocks:
        stops[block.rows] = block.stops
    chord_start = offsets(stops + 1)
    ports, inner_edges = len(chords.ports), int(chord_start[-1])
    vertex_start = offsets(np.array([len(block.owner_edge) for block in blocks], np.intp))
    wedge_start = offsets(np.array([len(block.guest_chord) for block in blocks], np.intp))
    wedge_edges = _match_guests(blocks, chord_start)

    links = Links(
        steps=np.empty((2 * (inner_edges + ports), 2), np.int32),
        vertex_edge=np.empty(ports + vertex_start[-1], np.int32),
        face_edge=np.empty(len(chords) + 1 + wedge_start[-1], np.int32),
        line_start=np.concatenate(
            [chord_start[:-1], inner_edges + chords.corner_ports, [inner_edges + ports]]
        ),
    )
    _link_ports(links, chords, chord_start)
    vertex_chords = np.empty((2, vertex_start[-1]), np.min_scalar_type(len(chords)))

    def link_block(number: int) -> None:
        block = blocks[number]
        vertices = slice(vertex_start[number], vertex_start[number + 1])
        wedges = slice(wedge_start[number], wedge_start[number + 1])
        if not len(block.owner_edge):
            return
        firsts = np.flatnonzero(block.first_guest)
        owner = 2 * (block.owner_edge + chord_start[block.rows[0]])
        left = 2 * wedge_edges(number)
        right = np.roll(left, 1)
        last = np.roll(right.take(firsts), -1)
        right[firsts] = owner
        vertex = np.cumsum(block.first_guest, dtype=np.int32)
        vertex += ports + vertices.start - 1
        _pass_through(links, left, vertex, right, right - 1)
        _pass_through(links, owner, vertex.take(firsts), last - 1, last)
        links.vertex_edge[ports:][vertices] = owner
        links.face_edge[len(chords) + 1 :][wedges] = right
        owned = np.diff(np.searchsorted(owner, 2 * chord_start[block.rows]), append=len(owner))
        vertex_chords[0, vertices] = np.repeat(block.rows, owned)
        vertex_chords[1, vertices] = block.guest_chord.take(firsts)

    map_blocks(link_block, range(len(blocks)), "Linking edges")
    return links, vertex_chords


def _survey(sorter: CrossingSorter, rows: Array) -> _Block:
    candidates, other, starts_vertex = sorter.sort(rows)
    firsts = np.flatnonzero(starts_vertex)
    stops = np.diff(np.searchsorted(firsts, offsets(sorter.counts[rows])))
    lowest = other.take(firsts)
    edge = np.repeat((rows - rows[0]).astype(np.int32), stops)
    edge += np.arange(1, len(edge) + 1, dtype=np.int32)
    owns = np.repeat(np.searchsorted(candidates, rows), stops) <= lowest
    guests = np.flatnonzero(owns.take(np.cumsum(starts_vertex, dtype=np.int32) - 1))

    # Writing the visits into a table and reading it back orders them faster than a sort.
    visits = np.flatnonzero(~owns)
    lowest += np.repeat(np.arange(len(rows)) * len(candidates), stops)
    table = np.zeros(len(rows) * len(candidates), np.int32)
    table[lowest.take(visits)] = edge.take(visits)
    return _Block(
        rows=rows,
        stops=stops,
        owner_edge=edge.take(np.flatnonzero(owns)),
        guest_chord=candidates.astype(np.min_scalar_type(len(sorter.chords))).take(other[guests]),
        first_guest=starts_vertex.take(guests),
        guest_edge=table.take(np.flatnonzero(table != 0)),
    )


def _match_guests(blocks: list[_Block], chord_start: Array) -> Callable[[int], Array]:
    """A function from a block's number to the edges on which its guests leave its vertices.

    Each chord lists its visits by owner, so a block's vertices take the next stretch of each list.
    """
    visits = np.empty(sum(len(block.guest_edge) for block in blocks), np.int32)
    taken, stretches, filled = np.zeros(len(chord_start), np.intp), [], 0
    for block in blocks:
        part = visits[filled : filled + len(block.guest_edge)]
        np.add(block.guest_edge, int(chord_start[block.rows[0]]), out=part)
        filled += len(part)
        block.guest_edge.resize(0, refcheck=False)  # frees it, which lowers the peak of memory
        counts = np.bincount(block.guest_chord, minlength=len(taken))
        chords = np.flatnonzero(counts)
        stretches.append((chords, taken[chords], counts[chords]))
        taken += counts
    list_start = offsets(taken)

    def edges(number: int) -> Array:
        chords, skipped, counts = stretches[number]
        by_guest = np.argsort(blocks[number].guest_chord, kind="stable")
        matched = np.empty(len(by_guest), np.intp)
        matched[by_guest] = visits.take(ranges(list_start[chords] + skipped, counts))
        return matched

    return edges


def _pass_through(links: Links, out: Array, vertex: Array, turn: Array, back_turn: Array) -> None:
    """Join chords that leave `vertex` on half-edge `out`, having arrived on `out - 2`.

    `turn` is the half-edge clockwise of `out` there, and `back_turn` that clockwise of `out - 1`.
    """
    flat, row = links.steps.reshape(-1), 2 * (out - 2)
    flat[row] = back_turn.astype(np.int32)
    flat[3:][row] = vertex
    flat[5:][row] = vertex
    flat[6:][row] = turn.astype(np.int32)


def _link_ports(links: Links, chords: Chords, chord_start: Array) -> None:
    """Around a port, the half-edges' counterclockwise order is that of the ports they head for."""
    count = len(chords.ports)
    ring = np.arange(count)
    side, following = 2 * (chord_start[-1] + ring), (ring + 1) % count
    port = np.concatenate([chords.low, chords.high, ring, following])
    target = np.concatenate([chords.high, chords.low, following, ring])
    half = np.concatenate([2 * chord_start[:-1], 2 * chord_start[1:] - 1, side, side + 1])
    order = np.argsort(port * count + (target - port) % count)
    port, target, half = port[order], target[order], half[order]

    clockwise = np.roll(half, 1)
    firsts = np.searchsorted(port, ring)
    clockwise[firsts] = np.roll(clockwise[firsts], -1)
    links.steps[half ^ 1, 0] = clockwise
    links.steps[half, 1] = port
    links.vertex_edge[:count] = side
    upward = target > port
    begins_face = upward[:-1] & upward[1:] & (port[:-1] == port[1:])
    links.face_edge[: len(chords) + 1] = half[:-1][begins_face]
