r"""Link the half-edges, given the sorted crossings.

The lowest-numbered chord through an interior vertex *owns* it, and the others are its *guests*.
They all leave it within half a turn, counterclockwise in the order of their numbers:

           guest 2     guest 1
                 ^     ^
                  \ w2 /
                   \  /  w1
        ----------- v ----------> owner
                   /  \
                  /    \

Between each guest and the chord before it lies a *wedge* (w1, w2), in which exactly one face
begins. So the guests, vertex by vertex, also number the faces.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from arrangement.geometry.planar.chords import Chords
from arrangement.geometry.planar.crossings import CrossingSorter
from arrangement.support.exact import Array
from arrangement.support.indexing import offsets, ranges
from arrangement.support.threads import map_blocks

NEXT, ORIGIN, COLUMNS = 0, 1, 2
"""The columns of `Links.steps`, and their number."""

ARRIVING, BACKWARD, OUT, RETURNING = -2, -1, 0, 1
"""A chord's four half-edges at a vertex, counted from the one on which it leaves."""


@dataclass(frozen=True, eq=False)
class Links:
    """The pointers of a DCEL. Edge e has the half-edges 2e, along its line, and 2e + 1.

    A face is on a half-edge's left. The chords' edges come first, chord by chord from low port to
    high; then the boundary's, counterclockwise. The first vertices are the ports.

    Attributes:
        steps: Shape (half-edges, 2), int32: the next half-edge round the face, and the vertex of
            origin. They share a row so that a step of a walk costs one cache miss.
        vertex_edge: A half-edge that leaves each vertex.
        face_edge: A half-edge of each bounded face.
        line_start: The first edge of each chord, then of each side, then the number of edges.
    """

    steps: Array
    vertex_edge: Array
    face_edge: Array
    line_start: Array

    @property
    def packed_steps(self) -> Array:
        """Each row of `steps` as one element, which NumPy moves much faster."""
        return self.steps.view(np.int64).reshape(-1)


class _Block(NamedTuple):
    """The vertices on a block of chords. Edges are numbered from the block's first edge."""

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
    """Return the links, and two chords through each interior vertex: shape (2, vertices)."""
    blocks = map_blocks(lambda rows: _survey(sorter, rows), sorter.blocks(), "Sorting crossings")
    linker = _Linker(sorter.chords, blocks)
    _link_ports(linker.links, sorter.chords, linker.chord_start)
    map_blocks(linker.link_block, range(len(blocks)), "Linking edges")
    return linker.links, linker.vertex_chords


class _Linker:
    """Numbers all the edges, vertices and faces, so that blocks can be linked in any order."""

    def __init__(self, chords: Chords, blocks: list[_Block]):
        stops = np.zeros(len(chords), np.intp)
        for block in blocks:
            stops[block.rows] = block.stops
        self.chord_start = offsets(stops + 1)
        self._blocks = blocks
        self._ports = len(chords.ports)
        self._port_faces = len(chords) + 1  # the faces that begin on the boundary come first
        self._vertex_start = offsets(np.array([len(b.owner_edge) for b in blocks], np.intp))
        self._wedge_start = offsets(np.array([len(b.guest_chord) for b in blocks], np.intp))
        self._guest_edges = _match_guests(blocks, self.chord_start)

        inner_edges, inner_vertices = int(self.chord_start[-1]), self._vertex_start[-1]
        edges = inner_edges + self._ports
        side_start = inner_edges + chords.corner_ports
        self.links = Links(
            steps=np.empty((2 * edges, 2), np.int32),
            vertex_edge=np.empty(self._ports + inner_vertices, np.int32),
            face_edge=np.empty(self._port_faces + self._wedge_start[-1], np.int32),
            line_start=np.concatenate([self.chord_start[:-1], side_start, [edges]]),
        )
        self.vertex_chords = np.empty((2, inner_vertices), np.min_scalar_type(len(chords)))

    def link_block(self, number: int) -> None:
        """Link the half-edges at the vertices that block `number` owns."""
        block, links = self._blocks[number], self.links
        if not len(block.owner_edge):
            return
        vertices = slice(self._vertex_start[number], self._vertex_start[number + 1])
        wedges = slice(self._wedge_start[number], self._wedge_start[number + 1])
        first_guests = np.flatnonzero(block.first_guest)
        owner = 2 * (block.owner_edge + self.chord_start[block.rows[0]])
        left = 2 * self._guest_edges(number)  # each wedge lies between `right` and `left`
        right = np.roll(left, 1)
        last_guest = np.roll(right.take(first_guests), -1)
        right[first_guests] = owner
        vertex = np.cumsum(block.first_guest, dtype=np.int32)
        vertex += self._ports + vertices.start - 1

        _pass_through(links, left, vertex, right, right + BACKWARD)
        _pass_through(links, owner, vertex.take(first_guests), last_guest + BACKWARD, last_guest)
        links.vertex_edge[self._ports :][vertices] = owner
        links.face_edge[self._port_faces :][wedges] = right
        first_owned = np.searchsorted(owner, 2 * self.chord_start[block.rows])
        owned = np.diff(first_owned, append=len(owner))
        self.vertex_chords[0, vertices] = np.repeat(block.rows, owned)
        self.vertex_chords[1, vertices] = block.guest_chord.take(first_guests)


def _survey(sorter: CrossingSorter, rows: Array) -> _Block:
    """Sort a block's crossings, and list which vertices its chords own and which they visit."""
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
    """Return a function from a block's number to the edges on which guests leave its vertices.

    Each chord lists its visits by owner, so a block's vertices take the next stretch of each list.
    """
    visits = np.empty(sum(len(block.guest_edge) for block in blocks), np.int32)
    taken = np.zeros(len(chord_start), np.intp)
    stretches = []
    filled = 0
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
    r"""Set the next and origin pointers of the chords that leave `vertex` on half-edge `out`.

    A half-edge that comes to a vertex goes on along the one that is clockwise of its twin:

               back_turn ^
                          \
           ARRIVING ---->  \  out --------->
                            vertex
           <---- BACKWARD   \  <--- RETURNING
                             \
                              v turn
    """
    entries = links.steps.reshape(-1)
    first_entry = COLUMNS * (out + ARRIVING)

    def column(half_edge: int, field: int) -> Array:
        """A view in which `first_entry` indexes this field, so that no index array is made."""
        return entries[COLUMNS * (half_edge - ARRIVING) + field :]

    column(ARRIVING, NEXT)[first_entry] = back_turn.astype(np.int32)
    column(BACKWARD, ORIGIN)[first_entry] = vertex
    column(OUT, ORIGIN)[first_entry] = vertex
    column(RETURNING, NEXT)[first_entry] = turn.astype(np.int32)


def _link_ports(links: Links, chords: Chords, chord_start: Array) -> None:
    r"""Link the half-edges that leave each port, counterclockwise by the port that they head for.

               to port 7   to port 5
                      ^     ^
                       \   /
                        \ /
        to port 2 <----- 3 -----> to port 4      (along the boundary)

    A face begins between each two neighbours that both head for higher ports.
    """
    count = len(chords.ports)
    ring = np.arange(count)
    side = 2 * (chord_start[-1] + ring)
    following = (ring + 1) % count
    port = np.concatenate([chords.low, chords.high, ring, following])
    target = np.concatenate([chords.high, chords.low, following, ring])
    half = np.concatenate([2 * chord_start[:-1], 2 * chord_start[1:] - 1, side, side + 1])
    order = np.argsort(port * count + (target - port) % count)
    port, target, half = port[order], target[order], half[order]

    clockwise = np.roll(half, 1)
    firsts = np.searchsorted(port, ring)
    clockwise[firsts] = np.roll(clockwise[firsts], -1)
    links.steps[half ^ 1, NEXT] = clockwise
    links.steps[half, ORIGIN] = port
    links.vertex_edge[:count] = side
    upward = target > port
    begins_face = upward[:-1] & upward[1:] & (port[:-1] == port[1:])
    links.face_edge[: len(chords) + 1] = half[:-1][begins_face]
