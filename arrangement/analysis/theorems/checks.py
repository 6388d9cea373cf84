"""The checks of `verify`. Rankings come from the scores, never from the builder's labels."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from arrangement.analysis.measures import kendall
from arrangement.errors import InvalidArrangementError, TooLargeError
from arrangement.geometry import (
    DONE,
    EXACT_SHARE_ERROR,
    POINT_ERROR,
    SHARE_ERROR,
    LevelPolytopes,
    PlanarCells,
    empty_level_report,
)
from arrangement.profile import bulk_best_positions
from arrangement.regions import FullArrangement, Pair
from arrangement.remedies import Message, Option
from arrangement.support import exact
from arrangement.support.exact import Array, Point
from arrangement.support.indexing import ranges, spans
from arrangement.support.records import Record
from arrangement.support.threads import map_blocks

MAX_POSITIONS = 3_000_000_000
"""Regions times items: every region's positions are held at once, in a byte or two each."""

BLOCK = 2_048


@dataclass(frozen=True, repr=False)
class Witness(Record):
    """One failure of a claim.

    Attributes:
        regions, weights: The ids of the regions concerned, and weights in each. A witness from
            the tie lines alone has weights in two regions, but no ids.
        pairs: The pairs of items concerned.
        cause: Why the claim fails, in words.
    """

    regions: tuple[int, ...]
    weights: tuple[Point, ...]
    pairs: tuple[Pair, ...]
    cause: str


Outcome = tuple[int, Array, Callable[[int], Witness]]
"""The number of cases checked, the numbers of those that fail, and a way to explain one."""


def swap_cause(pairs: int, pairs_of_groups: int) -> str:
    """Explain a failure of `one_swap`, from how many pairs of items, and of their groups, swap."""
    why = "identical items move together" if pairs_of_groups == 1 else "they share a tie line"
    return f"{pairs} pairs swap at once, because {why}"


def line_cause(lines: int, items: int) -> str:
    """Explain a failure of `line_bound`."""
    return f"{lines:,} tie lines are needed, and C(n,2)/2 is {math.comb(items, 2) / 2:,}"


class Checks:
    """The checks of one arrangement: for each claim, a method that gives its `Outcome`."""

    def __init__(self, d: FullArrangement):
        self.d = d
        self._table = d.domain.table

    @cached_property
    def _positions(self) -> Array:
        d = self.d
        if len(d) * len(d.items) > MAX_POSITIONS:
            cause = (
                f"Checking {len(d):,} regions of {len(d.items):,} items is past the limit of "
                f"{MAX_POSITIONS:,} positions. Check a part at a time, with "
            )
            raise TooLargeError(Message(cause, Option("within"), "."))
        positions = np.empty((len(d), len(d.items)), np.min_scalar_type(len(d.items)))
        if d.cells.has_all_corners:
            _ = d.cells.points  # place each vertex once, rather than once for each of its regions

        def rank(block: slice) -> None:
            positions[block] = d.bulk_positions(np.arange(block.start, block.stop))

        map_blocks(rank, self._blocks(len(d)), "Ranking each region")
        return positions

    def _blocks(self, count: int) -> list[slice]:
        return spans(count, min(1 << 15, (1 << 21) // len(self.d.items)))

    def _in_blocks(self, count: int, check: Callable[[slice], Array], description: str) -> Array:
        found = map_blocks(check, self._blocks(count), description)
        return np.concatenate([np.zeros(0, bool), *found])

    @cached_property
    def _edge_distances(self) -> Array:
        positions, edges = self._positions, self.d.edges

        def distances(block: slice) -> Array:
            return kendall.distances(*positions.take(edges[block].T, axis=0))

        return self._in_blocks(len(edges), distances, "Counting swaps")

    @cached_property
    def _hashes(self) -> Array:
        """A sum for each region that is the same for equal rankings, and seldom otherwise."""
        positions, factors = self._positions, _hash_factors(len(self.d.items))
        return self._in_blocks(
            len(positions), lambda b: np.einsum("ri,i->r", positions[b], factors), "Comparing"
        )

    def _witness(self, regions: Array, cause: Callable[[list[tuple[int, int]]], str]) -> Witness:
        ids = tuple(regions.tolist())
        items = self.d.items
        pairs = kendall.discordant_pairs(*self._positions[regions[[0, -1]]])
        named = tuple((items[a], items[b]) for a, b in pairs)
        return Witness(ids, tuple(map(self.d.weights, ids)), named, cause(pairs))

    def one_swap(self) -> Outcome:
        def cause(pairs: list[tuple[int, int]]) -> str:
            groups = {frozenset(self._table.group_of[list(pair)].tolist()) for pair in pairs}
            return swap_cause(len(pairs), len(groups))

        edges = self.d.edges
        failures = np.flatnonzero(self._edge_distances != 1)
        return len(edges), failures, lambda edge: self._witness(edges[edge], cause)

    def line_bound(self) -> Outcome:
        d = self.d
        bound = math.comb(len(d.items), 2) / 2

        def explain(_: int) -> Witness:
            rows = self._table.representatives[d.pairs[:, d.pair_starts[:-1]]].T
            pairs = tuple((d.items[a], d.items[b]) for a, b in np.sort(rows).tolist())
            return Witness((), (), pairs, line_cause(d.line_count, len(d.items)))

        return 1, np.flatnonzero([d.line_count > bound]), explain

    def edge_swaps(self) -> Outcome:
        """Check that the pairs on an edge's line all swap, and that no more pairs do."""
        d, positions = self.d, self._positions
        edges, planes = d.edges, d.cells.walls.plane
        pairs = self._table.representatives[d.pairs]
        pair_counts = np.diff(d.pair_starts)

        def keeps_a_pair(block: slice) -> Array:
            counts = pair_counts[planes[block]]
            a, b = pairs.take(ranges(d.pair_starts[planes[block]], counts), axis=1)
            row = np.repeat(np.arange(len(counts)), counts)
            starts = edges[block].T.take(row, axis=1) * np.intp(len(d.items))
            here, there = positions.take(starts + a) < positions.take(starts + b)
            return np.bincount(row, here == there, len(counts)) > 0

        def explain(edge: int) -> Witness:
            cause = f"the edge is labelled {d.swaps(edge)}, but the scores swap the pairs listed"
            return self._witness(edges[edge], lambda _: cause)

        blocks = spans(len(edges), (1 << 22) // max(len(d.items), pair_counts.max(initial=0)))
        wrong = np.concatenate(
            [np.zeros(0, bool), *map_blocks(keeps_a_pair, blocks, "Checking edges")]
        )
        return len(edges), np.flatnonzero(wrong | (self._edge_distances != d.swap_counts)), explain

    def point_neighbors(self) -> Outcome:
        if not self.d.cells.has_all_corners:
            return self._single_swaps_share_edges()
        contacts, positions = self.d.point_contacts(), self._positions

        def too_close(block: slice) -> Array:
            here, there = positions.take(contacts[block].T, axis=0)
            return kendall.total_shifts(here, there) <= 2  # at most one swap

        def explain(contact: int) -> Witness:
            return self._witness(contacts[contact], lambda p: f"they differ by {len(p)} swaps")

        failures = np.flatnonzero(self._in_blocks(len(contacts), too_close, "Checking contacts"))
        return len(contacts), failures, explain

    def _single_swaps_share_edges(self) -> Outcome:
        """Check `point_neighbors` without corners: regions one swap apart must share an edge."""
        pairs = _one_swap_apart(self._positions, self._hashes)
        codes, edges = (
            np.sort(ends, axis=1).astype(np.int64) @ [len(self.d), 1]
            for ends in (pairs, self.d.edges)
        )

        def explain(pair: int) -> Witness:
            return self._witness(pairs[pair], lambda _: "they differ by 1 swap, and share no edge")

        return len(pairs), np.flatnonzero(~np.isin(codes, edges)), explain

    @cached_property
    def _rebuilt(self) -> tuple[Array, Array]:
        return _cut_afresh(self.d, self._positions)

    def convex(self) -> Outcome:
        """Check that each ranking has just one cell, and holds right up to that cell's corners."""
        twin = self._first_with_same_ranking()
        leaks = self._changes_inside() if self.d.cells.has_all_corners else self._rebuilt[0]

        def explain(region: int) -> Witness:
            if leaks[region]:
                return self._witness(np.array([region]), lambda _: "the ranking changes inside it")
            return self._witness(np.array([twin[region], region]), lambda _: "they share a ranking")

        return len(twin), np.flatnonzero(leaks | (twin != np.arange(len(twin)))), explain

    def _first_with_same_ranking(self) -> Array:
        ordered = np.sort(self._hashes)
        suspects = np.flatnonzero(np.isin(self._hashes, ordered[1:][ordered[1:] == ordered[:-1]]))
        _, first, inverse = np.unique(
            self._positions[suspects], return_index=True, return_inverse=True, axis=0
        )
        twin = np.arange(len(self.d))
        twin[suspects] = suspects[first[inverse.ravel()]]
        return twin

    def _changes_inside(self) -> Array:
        """For each region, whether some corner reverses a pair of its ranking.

        In the plane, `validate` has proved that every line of the map runs from boundary to
        boundary. A tie line through a region is thus none of those, and passes through regions all
        the way to its ends. So if the regions that touch the boundary are sound, all are.
        """
        cells = self.d.cells
        regions, starts = cells.cells_at_vertices
        if isinstance(cells, PlanarCells):
            outermost = regions[: starts[len(cells.mesh.chords.ports)]]
            leaks = self._reversed_at(np.unique(cells.vertex_lists(np.unique(outermost))[0]))
            if not leaks.any():
                return leaks
        return self._reversed_at(np.arange(len(starts) - 1))

    def _reversed_at(self, vertices: Array) -> Array:
        """For each region, whether one of these vertices is a corner at which its ranking fails.

        The items are ranked once at each vertex, where those that tie all take the best of their
        positions. A ranking holds at the vertex exactly when it puts no item higher than that.
        """
        cells, positions = self.d.cells, self._positions
        regions, starts = cells.cells_at_vertices
        leaks = np.zeros(len(self.d), bool)

        def check(block: slice) -> None:
            own = vertices[block]
            best = bulk_best_positions(
                self._table, cells.points[own], POINT_ERROR, lambda rows: cells.vertices(own[rows])
            ).astype(positions.dtype)
            degrees = starts[own + 1] - starts[own]
            around = regions[ranges(starts[own], degrees)]
            vertex = np.repeat(np.arange(len(own)), degrees)
            for part in spans(len(vertex), (1 << 18) // len(self.d.items)):
                is_higher = positions.take(around[part], axis=0) < best.take(vertex[part], axis=0)
                leaks[around[part][np.flatnonzero(is_higher) // len(self.d.items)]] = True

        map_blocks(check, self._blocks(len(vertices)), "Checking corners")
        return leaks

    @cached_property
    def structural_fault(self) -> str | None:
        """A message that names a broken invariant of the cells, or None if they are sound."""
        if not self.d.cells.has_all_corners:
            walls = np.bincount(self.d.edges.ravel(), minlength=len(self.d))
            is_sound = np.array_equal(walls, self._rebuilt[1])
            return None if is_sound else "This invariant fails: the walls are the shared facets."
        try:
            self.d.cells.validate()
        except InvalidArrangementError as error:
            return str(error)
        return None

    def cover(self) -> Outcome:
        fault, shares = self.structural_fault, self.d.shares
        if not fault and not (shares.min() >= 0 and abs(shares.sum() - 1) <= SHARE_ERROR):
            fault = f"the shares sum to {shares.sum()} and the least is {shares.min()}"
        return 1, np.flatnonzero([bool(fault)]), lambda _: Witness((), (), (), str(fault))


def _cut_afresh(d: FullArrangement, positions: Array) -> tuple[Array, Array]:
    """Rebuild each ranking's region from the scores alone, for cells that keep no list of corners.

    Returns two arrays by region: whether its share differs from the cell's, and its count of walls.
    """
    table, whole = d.table.distinct, d.domain.polytope
    cutter = LevelPolytopes(
        table.integers, exact.direction(table.scales), np.arange(len(table)), whole
    )
    volume = whole.volume()

    def check(block: slice) -> tuple[Array, Array]:
        orders = np.argsort(positions[block][:, d.table.representatives], axis=1)
        if cutter.fits:
            report = cutter(orders, orders, is_ordered=True)
        else:
            report = empty_level_report(len(orders), len(table.scales), 0)
        facets = np.diff(report.starts)
        for row in np.flatnonzero(report.status != DONE).tolist():
            cell = whole.within(table.advantage(*pair) for pair in pairwise(orders[row].tolist()))
            facets[row] = sum(bit >= whole.next_bit for bit in cell.facets())
            report.shares[row], report.errors[row] = cell.float_share(volume), EXACT_SHARE_ERROR
        low, high = d.share_ranges(np.arange(block.start, block.stop))
        errors = report.shares * report.errors
        return (report.shares + errors < low) | (report.shares - errors > high), facets

    differ, facets = zip(
        *map_blocks(check, spans(len(d), min(BLOCK, len(d) // 8)), "Cutting each ranking")
    )
    return np.concatenate(differ), np.concatenate(facets)


def _hash_factors(items: int) -> Array:
    return np.random.default_rng(0).integers(-(2**63), 2**63, [items])


def _one_swap_apart(positions: Array, keys: Array) -> Array:
    """Find all pairs of rows that differ by one swap: shape (pairs, 2).

    Their hashes, in `keys`, propose them, and the rows themselves decide.
    """
    factors = _hash_factors(positions.shape[1])
    blocks = spans(len(positions), (1 << 18) // positions.shape[1])
    by_key: Array = np.argsort(keys)
    ordered = keys[by_key]

    def search(block: slice) -> Array:
        order = np.argsort(positions[block], axis=1, kind="stable")
        row, index = np.nonzero(order[:, :-1] < order[:, 1:])  # so that each pair is found once
        wanted = keys[block][row] + factors[order[row, index]] - factors[order[row, index + 1]]
        nearby = np.argsort(wanted)  # sorted look-ups keep to the cache
        first: Array = ordered.searchsorted(wanted[nearby], "left")
        last: Array = ordered.searchsorted(wanted[nearby], "right")
        here = np.repeat(block.start + row[nearby], last - first)
        there = by_key[ranges(first, last - first)]
        is_one_swap = kendall.total_shifts(positions[here], positions[there]) == 2
        return np.column_stack([here, there])[is_one_swap]

    return np.concatenate(map_blocks(search, blocks, "Finding single swaps"))
