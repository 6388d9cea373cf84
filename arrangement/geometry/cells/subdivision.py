"""Cut a domain by many planes: in the compiled loop where it is sure, and otherwise in integers.

A polytope that waits to be cut is the list of the codes of its sides: 2 * plane, plus 1 on the
positive side. The domain's own planes are numbered first, as they are in a workspace.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache, cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from arrangement.geometry.compiled.loading import load_loops
from arrangement.geometry.compiled.workspace import DONE, FULL, WAITS, Encoding, Workspaces
from arrangement.geometry.error_bounds import EXACT_SHARE_ERROR
from arrangement.geometry.linear_algebra import rank
from arrangement.geometry.polytope import Polytope, float_mean, set_bits
from arrangement.support import exact
from arrangement.support.exact import Array, Vector
from arrangement.support.indexing import offsets
from arrangement.support.progress import tracked

NO_TALLY = np.zeros(0, np.int64)


class Pieces(NamedTuple):
    """Finished or waiting polytopes: a `ChamberReport` with `side_counts` in place of `starts`."""

    status: Array
    keys: Array
    shares: Array
    errors: Array
    centers: Array
    on_boundary: Array
    side_counts: Array
    sides: Array


def chamber_loop() -> Any:
    return load_loops("arrangement.geometry.compiled.chamber_loop", "four or more criteria")


class Subdivision:
    """Cuts `domain` by the planes `(planes * scales) @ weights = 0`, one `step` at a time.

    Every plane must cut the domain. A chamber's key is the sum of the `keys` of the planes that are
    positive in it.
    """

    def __init__(self, planes: Array, scales: Vector, domain: Polytope, keys: Array):
        self._integers, self._scales = planes, scales
        self.planes = exact.scaled(planes, scales)
        self.domain, self.keys = domain, keys
        self.first_plane = domain.next_bit

    @cached_property
    def rank(self) -> int:
        """The rank of the planes, or an upper bound on it."""
        size = len(self._scales)
        if len(self.planes) > size and np.linalg.matrix_rank(exact.unit_rows(self.planes)) == size:
            return size
        return rank(exact.product(self._integers.T, self._integers).tolist())

    @cached_property
    def _domain_volume(self) -> Fraction:
        return self.domain.volume()

    @cached_property
    def _workspaces(self) -> Workspaces | None:
        largest = np.abs(self._integers).max(axis=0).tolist()
        encoding = Encoding(largest, self.rank, self._scales, self.domain)
        if not (encoding.fits and chamber_loop()):
            return None
        return Workspaces(encoding, encoding.planes(self._integers))

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_workspaces"}

    def release(self) -> None:
        """Free the compiled loops' memory."""
        vars(self).pop("_workspaces", None)

    @property
    def can_compile(self) -> bool:
        """Whether the compiled loop can take this problem. Asking loads it."""
        return self._workspaces is not None

    def forms(self, codes: Iterable[int]) -> list[Vector]:
        """Return each code's plane, signed so that it is positive on the code's side."""
        rows = ((self.planes[code // 2 - self.first_plane].tolist(), code % 2) for code in codes)
        return [tuple(row) if is_positive else exact.negated(row) for row, is_positive in rows]

    def every_chamber(self) -> Iterator[tuple[Polytope, int]]:
        """Yield each chamber in integers, with the mask of the planes that are positive in it.

        The order is the compiled loop's: the lowest plane cuts first, and its negative side leads.
        """
        sides = cache(self._sides)
        forms = self.planes.tolist()
        pending = [self.domain]
        while pending:
            cell = pending.pop()
            positive = negative = 0
            for above, below in map(sides, cell.vertices):
                positive |= above
                negative |= below
            if positive & negative:
                plane = next(set_bits(positive & negative))
                pending += filter(None, cell.split(forms[plane], self.first_plane + plane))
            else:
                yield cell, positive

    def _sides(self, point: Vector) -> tuple[int, int]:
        """Return the masks of the planes that are positive, and negative, at the point."""
        values = exact.product(self.planes, exact.integer_array(point))
        positive, negative = (
            int.from_bytes(np.packbits(side, bitorder="little").tobytes(), "little")
            for side in (values > 0, values < 0)
        )
        return positive, negative

    def as_pieces(
        self, cells: Sequence[Polytope], sides: list[list[int]], keys: Array, measured: bool
    ) -> Pieces:
        """Describe exact chambers as the compiled loop would. Shares are 0 unless `measured`."""
        outer = (1 << self.first_plane) - 1
        listed = tracked(cells, "Measuring regions", len(cells))
        return Pieces(
            status=np.full(len(cells), DONE, np.int8),
            keys=keys,
            shares=np.array(
                [cell.float_share(self._domain_volume) if measured else 0 for cell in listed], float
            ),
            errors=np.full(len(cells), EXACT_SHARE_ERROR, np.float32),
            centers=np.array([float_mean(cell.vertices) for cell in cells]),
            on_boundary=np.array([any(tight & outer for tight in cell.tight) for cell in cells]),
            side_counts=np.array([len(codes) for codes in sides], np.int32),
            sides=np.array([code for codes in sides for code in codes], np.int32),
        )

    def _exact_step(self, codes: Array, is_search: bool, tally: Array) -> Pieces:
        """Return the polytope with these sides if it is a chamber, and otherwise its two halves."""
        cell = self.domain.within(self.forms(codes.tolist()))
        facets = [
            codes.item(bit - self.first_plane) for bit in cell.facets() if bit >= self.first_plane
        ]
        signs = exact.signs(exact.product(self.planes, exact.integer_array(cell.vertices).T))
        above, below = (signs > 0).sum(axis=1), (signs < 0).any(axis=1)
        key = self.keys[~below].sum(keepdims=True)
        cutting = np.flatnonzero(below & (above > 0))
        if not len(cutting):
            tally += np.append(np.ones(self.first_plane, bool), ~below)[: len(tally)]
            return self.as_pieces([cell], [facets], key, measured=not (is_search or len(tally)))
        plane = int(cutting[above[cutting].argmax() if is_search else 0])
        sides = [[*facets, 2 * (self.first_plane + plane) + side] for side in (0, 1)]
        halves = self.as_pieces([cell] * 2, sides, np.append(key, key + self.keys[plane]), False)
        return halves._replace(status=np.full(2, WAITS, np.int8))

    def _compiled_steps(
        self, codes: Array, steps: int, ceiling: int, tally: Array
    ) -> Pieces | None:
        """Run `cut_chambers`. Return None if it is unsure even of the polytope with these sides."""
        assert self._workspaces, "the caller has checked can_compile"
        while True:
            space = self._workspaces.for_this_thread()
            counted = np.zeros_like(tally)
            rows, out = chamber_loop().cut(space, self.keys, codes, steps, ceiling, counted)
            if rows != -FULL and FULL not in out.status[: max(rows, 0)]:
                break
            self._workspaces.grow_beyond(space)
        if rows < 0:
            return None
        tally += counted
        sides = out.sides[: out.starts[rows]].copy()
        counts = np.diff(out.starts[: rows + 1])
        by_row = (array[:rows].copy() for array in out[:-2])
        return Pieces._make([*by_row, counts.astype(np.int32), sides])

    def step(
        self, waiting: Pieces, steps: int, ceiling: int = 0, tally: Array = NO_TALLY
    ) -> Pieces:
        """Cut one unfinished polytope further: by `steps` compiled steps, or by one in integers.

        Integers are used if `steps` is 0 or floats are unsure. `ceiling` and `tally` are as in
        `cut_chambers`.
        """
        found = None
        if steps and waiting.status[0] == WAITS:
            found = self._compiled_steps(waiting.sides, steps, ceiling, tally)
        return self._exact_step(waiting.sides, ceiling > 0, tally) if found is None else found

    def start(self) -> Pieces:
        """Return the whole domain, as one polytope that waits to be cut."""
        whole = self.as_pieces([self.domain], [[]], np.zeros(1, np.int64), measured=False)
        return whole._replace(status=np.full(1, WAITS, np.int8))


def runs(found: Pieces, singly: bool = False) -> Iterator[Pieces]:
    """Split the rows, in order, into runs of finished chambers and single unfinished polytopes.

    With `singly`, every row is on its own.
    """
    open_rows = np.flatnonzero((found.status != DONE) | singly)
    cuts = np.unique([0, *open_rows, *(open_rows + 1), len(found.status)]).tolist()
    starts = offsets(found.side_counts)
    for first, last in pairwise(cuts):
        by_row = (array[first:last] for array in found[:-1])
        yield Pieces._make([*by_row, found.sides[starts[first] : starts[last]]])
