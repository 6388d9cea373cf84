"""Cutting a domain by many planes, in compiled loops where they are sure and otherwise in integers.

A polytope that waits to be cut is the list of the codes of its sides: 2 * plane, plus 1 on the
positive side. Here the planes count from the domain's own, as they do in a workspace.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache, cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from arrangement.geometry.compiled.workspace import (
    DONE,
    FULL,
    WAITS,
    Encoding,
    Workspaces,
    empty_report,
    prepared,
)
from arrangement.geometry.error_bounds import EXACT_SHARE_ERROR
from arrangement.geometry.linear_algebra import rank
from arrangement.geometry.polytope import Polytope, float_mean, set_bits
from arrangement.support import exact
from arrangement.support.exact import Array, Vector
from arrangement.support.indexing import offsets
from arrangement.support.progress import tracked
from arrangement.support.threads import map_blocks


class Found(NamedTuple):
    """Polytopes, as in a `Report`, but with the number of each one's sides."""

    status: Array
    keys: Array
    shares: Array
    errors: Array
    centers: Array
    on_boundary: Array
    side_counts: Array
    sides: Array


def joined(parts: Sequence[Found]) -> Found:
    return Found(*map_blocks(np.concatenate, list(zip(*parts)), "Gathering regions"))


class Subdivision:
    """The planes are `(planes * scales) @ weights = 0`, and they all cut the domain.

    A chamber's key is the sum of the `keys` of the planes that are positive in it.
    """

    def __init__(self, planes: Array, scales: Vector, domain: Polytope, keys: Array):
        self._integers, self._scales = planes, scales
        self.planes, self.domain, self.keys = exact.scaled(planes, scales), domain, keys
        self.first_plane = domain.next_bit

    @cached_property
    def rank(self) -> int:
        """No more of the planes than this are independent."""
        size = len(self._scales)
        if len(self.planes) > size and np.linalg.matrix_rank(exact.unit_rows(self.planes)) == size:
            return size
        return rank(exact.product(self._integers.T, self._integers).tolist())

    @cached_property
    def whole(self) -> Fraction:
        return self.domain.volume()

    @cached_property
    def _workspaces(self) -> Workspaces | None:
        largest = np.abs(self._integers).max(axis=0).tolist()
        encoding = Encoding(largest, self.rank, self._scales, self.domain)
        if not encoding.fits:
            return None
        return Workspaces(encoding, encoding.planes(self._integers), self.domain)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_workspaces"}

    def release(self) -> None:
        """Free the compiled loops' memory."""
        vars(self).pop("_workspaces", None)

    @property
    def can_compile(self) -> bool:
        return self._workspaces is not None

    def forms(self, codes: Iterable[int]) -> list[Vector]:
        """The planes, each signed so that it is positive on the side that its code stands for."""
        rows = ((self.planes[code // 2 - self.first_plane].tolist(), code % 2) for code in codes)
        return [tuple(row) if is_positive else exact.negated(row) for row, is_positive in rows]

    def every_chamber(self) -> Iterator[tuple[Polytope, int]]:
        """In integers, with a bit for each plane that is positive in it. The order is that of the
        compiled loop: the lowest plane cuts first, and its negative side comes first."""
        sides, forms, pending = cache(self._sides), self.planes.tolist(), [self.domain]
        while pending:
            cell, positive, negative = pending.pop(), 0, 0
            for above, below in map(sides, cell.vertices):
                positive |= above
                negative |= below
            if positive & negative:
                plane = next(set_bits(positive & negative))
                pending += filter(None, cell.split(forms[plane], self.first_plane + plane))
            else:
                yield cell, positive

    def _sides(self, point: Vector) -> tuple[int, int]:
        """The bits of the planes that are positive at the point, and of those that are negative."""
        values = exact.product(self.planes, exact.integer_array(point))
        positive, negative = (
            int.from_bytes(np.packbits(side, bitorder="little").tobytes(), "little")
            for side in (values > 0, values < 0)
        )
        return positive, negative

    def described(
        self, cells: Sequence[Polytope], sides: list[list[int]], keys: Array, measured: bool
    ) -> Found:
        """Exact chambers, as the compiled loop would report them."""
        outer = (1 << self.first_plane) - 1
        listed = tracked(cells, "Measuring regions", len(cells))
        return Found(
            status=np.full(len(cells), DONE, np.int8),
            keys=keys,
            shares=np.array(
                [cell.float_share(self.whole) if measured else 0 for cell in listed], float
            ),
            errors=np.full(len(cells), EXACT_SHARE_ERROR, np.float32),
            centers=np.array([float_mean(cell.vertices) for cell in cells]),
            on_boundary=np.array([any(tight & outer for tight in cell.tight) for cell in cells]),
            side_counts=np.array([len(codes) for codes in sides], np.int32),
            sides=np.array([code for codes in sides for code in codes], np.int32),
        )

    def exact_step(self, codes: Array, is_search: bool = False) -> Found:
        """The polytope as a chamber, or else its two halves, which wait."""
        cell = self.domain.within(self.forms(codes.tolist()))
        facets = [
            codes.item(bit - self.first_plane) for bit in cell.facets() if bit >= self.first_plane
        ]
        signs = exact.signs(exact.product(self.planes, exact.integer_array(cell.vertices).T))
        above, below = (signs > 0).sum(axis=1), (signs < 0).any(axis=1)
        key, cutting = self.keys[~below].sum(keepdims=True), np.flatnonzero(below & (above > 0))
        if not len(cutting):
            return self.described([cell], [facets], key, measured=not is_search)
        plane = int(cutting[above[cutting].argmax() if is_search else 0])
        sides = [[*facets, 2 * (self.first_plane + plane) + side] for side in (0, 1)]
        halves = self.described([cell] * 2, sides, np.append(key, key + self.keys[plane]), False)
        return halves._replace(status=np.full(2, WAITS, np.int8))

    def compiled_steps(self, codes: Array, steps: int, ceiling: int = 0) -> Found | None:
        """What `cut_chambers` finds; None if it cannot be sure even of this polytope."""
        from arrangement.geometry.compiled.chamber_loop import cut_chambers

        assert self._workspaces, "can_compile has been asked"
        keys = np.append(np.zeros(self.first_plane, np.int64), self.keys)
        frames, live = np.empty((len(keys) + 2, 7), np.int64), np.empty(64 * len(keys), np.int32)
        out = empty_report(steps + len(frames), len(self._scales))
        while True:
            space = self._workspaces.mine()
            rows = prepared(cut_chambers, space, keys, codes, steps, ceiling, frames, live, out)
            if rows != -FULL and FULL not in out.status[: max(rows, 0)]:
                break
            self._workspaces.outgrow(space)
        if rows < 0:
            return None
        sides, counts = out.sides[: out.starts[rows]].copy(), np.diff(out.starts[: rows + 1])
        by_row = (array[:rows].copy() for array in out[:-2])
        return Found._make([*by_row, counts.astype(np.int32), sides])

    def step(self, waiting: Found, steps: int, ceiling: int = 0) -> Found:
        """Go on with one polytope that waits or is unsure. With no `steps`, do so in integers."""
        found = None
        if steps and waiting.status[0] == WAITS:
            found = self.compiled_steps(waiting.sides, steps, ceiling)
        return self.exact_step(waiting.sides, ceiling > 0) if found is None else found

    def start(self) -> Found:
        """The whole domain, waiting."""
        whole = self.described([self.domain], [[]], np.zeros(1, np.int64), measured=False)
        return whole._replace(status=np.full(1, WAITS, np.int8))


def runs(found: Found, singly: bool = False) -> Iterator[Found]:
    """Each run of chambers, and each single polytope that is not done, in order."""
    open_rows = np.flatnonzero((found.status != DONE) | singly)
    cuts = np.unique([0, *open_rows, *(open_rows + 1), len(found.status)]).tolist()
    starts = offsets(found.side_counts)
    for first, last in pairwise(cuts):
        by_row = (array[first:last] for array in found[:-1])
        yield Found._make([*by_row, found.sides[starts[first] : starts[last]]])
