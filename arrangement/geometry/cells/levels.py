"""Find, in floats and in bulk, the cells in which a few of many linear functions are the lowest.

Those few are a *top*, and the others are its *outsiders*. Both classes here report a cell as `DONE`
only if it is proved, and leave the rest to integers.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from arrangement.geometry.compiled.loading import load_loops
from arrangement.geometry.compiled.workspace import (
    BITS,
    DONE,
    FULL,
    LAST_IS_HIGHEST,
    ORDERED,
    UNORDERED,
    UNSURE,
    Encoding,
    LevelReport,
    Workspaces,
)
from arrangement.geometry.error_bounds import (
    EXACT_SHARE_ERROR,
    SHARE_ERROR,
    WORST_RELATIVE_ERROR,
    area_error,
    difference_crossing_error,
    rounded_sum_error,
    score_error,
)
from arrangement.geometry.linear_algebra import cross, unit_vectors
from arrangement.geometry.polytope import Polytope
from arrangement.support import exact
from arrangement.support.exact import Array, Vector
from arrangement.support.indexing import offsets, spans


class LevelPolytopes:
    """Cuts out the cells of tops in any dimension, by the compiled loop.

    The functions are the rows of `integers * scales`. Identical ones share a number in `groups`.

    Attributes:
        fits: Whether the compiled loop can be used. If not, do not call this object.
        reports_crowds: True, because other functions besides the reported pair may tie on a facet.
    """

    reports_crowds = True

    def __init__(self, integers: Array, scales: Vector, groups: Array, domain: Polytope):
        encoding = Encoding(integers.max(axis=0).tolist(), len(integers) - 1, scales, domain)
        module = "arrangement.geometry.compiled.level_loop"
        self._loop: Any = encoding.fits and load_loops(module, "cutting out single regions")
        self.fits = bool(self._loop)
        if self.fits:
            functions = encoding.functions(integers)
            columns = functions[:, : len(scales)].T.copy()
            self._functions = functions, columns, groups.astype(np.int64)
            planes = np.zeros((BITS, functions.shape[1]))
            planes[: domain.next_bit] = encoding.planes(integers[:0])
            self._workspaces = Workspaces(encoding, planes)

    def __call__(self, tops: Array, seeds: Array, is_ordered: bool) -> LevelReport:
        """Measure the cell of each row of `tops`, which must have volume. `seeds` is unused."""
        report = self._cut(tops, ORDERED if is_ordered else UNORDERED)
        if is_ordered or UNSURE not in report.status:
            return report
        pairs = np.split(report.pairs, report.starts[1:])[:-1]
        middles = np.split(report.middles, report.starts[1:])[:-1]
        for row in np.flatnonzero(report.status == UNSURE).tolist():
            if facets := self._cut_in_pieces(tops[row], report, row):
                pairs[row], middles[row] = facets
        starts = offsets(np.array([len(part) for part in pairs]))
        return report._replace(starts=starts, pairs=np.vstack(pairs), middles=np.vstack(middles))

    def _cut_in_pieces(self, top: Array, out: LevelReport, row: int) -> tuple[Array, Array] | None:
        """Measure a cell with more facets than a mask has bits, into a `row` of `out`.

        The cell is cut into pieces by which member of the top is the highest. Each of its facets
        belongs to one piece, that of the member which an outsider passes there.

        Returns:
            The facets' pairs and middles, or None if a piece is unsure. The center is left NaN.
        """
        groups = self._functions[-1]
        members = top[np.unique(groups[top], return_index=True)[1]]
        tops = np.array([np.append(top[top != last], last) for last in members])
        pieces = self._cut(tops, LAST_IS_HIGHEST)
        is_done = pieces.status == DONE
        pairs, middles = pieces.pairs[: pieces.starts[-1]], pieces.middles[: pieces.starts[-1]]
        is_outer = ~np.isin(pairs[:, 1], top)
        # A tie of two members with no piece beyond it would be a facet of the cell itself.
        is_matched = np.isin(groups[pairs[~is_outer, 0]], groups[members[is_done]]).all()
        if UNSURE in pieces.status or not is_matched:
            return None
        shares = pieces.shares[is_done]
        share = shares.sum()
        error = shares @ pieces.errors[is_done] + rounded_sum_error(share, len(shares))
        if error > SHARE_ERROR:
            return None
        out.status[row], out.shares[row], out.errors[row] = DONE, share, error / share
        out.centers[row], out.centroids[row] = np.nan, shares @ pieces.centroids[is_done] / share
        return pairs[is_outer], middles[is_outer]

    def _cut(self, tops: Array, ordering: int) -> LevelReport:
        while True:
            space = self._workspaces.for_this_thread()
            report = self._loop.cut(space, *self._functions, tops, ordering)
            if FULL not in report.status:
                return report
            self._workspaces.grow_beyond(space)


NEAR_THE_CUT = 6
"""How many of a top's last members, and of its first outsiders, are tried at first."""

ROUNDS = 8
MOST_SIDES = 24
FLOOR = -1
"""The function that is 0 everywhere."""

CACHED_VALUES = 1 << 16


class _Corners(NamedTuple):
    """The corners of some polygons, end to end.

    Each is corner `number` of polygon `row`, between the lines `before` and `after`.
    """

    row: Array
    number: Array
    before: Array
    after: Array
    points: Array
    errors: Array


class LevelPolygons:
    """Finds the polygons of many tops at once, in the plane.

    It walks round each polygon in floats, among the lines of the functions near the *cut* between
    members and outsiders. The result is then proved: at each corner, every condition but those of
    its two lines must hold by more than its error. A broken condition adds its line for another
    round. A polygon that still fails, as where three lines meet, is left to integers.

    A line is a pair (low, high) of functions, and is positive where low is lower. The domain's
    sides are functions too, each paired with `FLOOR`.

    Args:
        values: Shape (functions, 3), correctly rounded into [0, 1].

    Attributes:
        rings: The corners of each polygon found so far, counterclockwise, by its top's bytes.
        reports_crowds: False, because no third function ties on a side of a proved polygon.
    """

    reports_crowds = False

    def __init__(self, values: Array, domain: Polytope):
        self._values = values.T.copy()
        self._whole = float(domain.volume())
        self._sides = exact.unit_rows(exact.integer_array([*unit_vectors(3), *domain.bounds()])).T
        self._functions = np.column_stack([self._values, self._sides, np.zeros(3)])
        self._side_pairs = np.array([[FLOOR, len(values) + j] for j in range(self._sides.shape[1])])
        self.rings: dict[bytes, Array] = {}

    def __call__(self, tops: Array, seeds: Array, is_ordered: bool) -> LevelReport:
        """Measure the polygon of each row of `tops`, from a seed point inside it or on a side."""
        pairs = np.zeros((len(tops), MOST_SIDES, 2), np.intp)
        points, errors = np.zeros((len(tops), MOST_SIDES, 3)), np.zeros((len(tops), MOST_SIDES))
        counts = np.zeros(len(tops), np.intp)
        rows = np.arange(len(tops))
        is_member = np.zeros((len(tops), self._values.shape[1]), bool)
        np.put_along_axis(is_member, tops, True, axis=1)
        with np.errstate(all="ignore"):  # whatever goes wrong in floats fails its proof
            across = self._near_the_cut(tops, seeds, is_ordered)
            for _ in range(ROUNDS):
                always = self._always_tried(tops[rows], is_ordered)
                pairs[rows], sides = self._walk(np.hstack([always, across]), seeds[rows])
                corners = self._corners(pairs[rows], sides)
                proved = self._are_proved(corners, tops[rows], is_member[rows], is_ordered)
                failed = _Corners(*(part[~proved] for part in corners))
                at = rows[corners.row], corners.number
                points[at], errors[at] = corners.points, corners.errors
                counts[rows] = np.where(np.bincount(failed.row, minlength=len(rows)), 0, sides)
                broken = self._broken(failed, tops[rows], is_ordered)
                again = np.flatnonzero((broken[..., 0] != FLOOR).any(axis=1))
                if not len(again):
                    break
                rows = rows[again]
                width = sides[again].max()
                across = np.hstack([pairs[rows, :width], broken[again, :width]])
            return self._report(tops, pairs, points, errors, counts)

    def _always_tried(self, tops: Array, is_ordered: bool) -> Array:
        """Return the domain's sides, and any consecutive pairs of a top: shape (tops, lines, 2)."""
        sides = np.tile(self._side_pairs, (len(tops), 1, 1))
        return np.hstack([sides, np.dstack([tops[:, :-1], tops[:, 1:]])]) if is_ordered else sides

    def _near_the_cut(self, tops: Array, seeds: Array, is_ordered: bool) -> Array:
        """Pair the last members with the first outsiders at each seed: shape (tops, lines, 2)."""
        scores = seeds @ self._values
        members = tops[:, -1:] if is_ordered else tops
        last = _least(-np.take_along_axis(scores, members, axis=1), NEAR_THE_CUT)
        members = np.take_along_axis(members, last, axis=1)
        np.put_along_axis(scores, tops, np.inf, axis=1)
        wanted = NEAR_THE_CUT**2 // members.shape[1]
        outsiders = _least(scores, min(wanted, scores.shape[1] - tops.shape[1]))
        pairs = np.stack(np.broadcast_arrays(members[:, :, None], outsiders[:, None]), axis=-1)
        return pairs.reshape(len(tops), -1, 2)

    def _lines(self, pairs: Array) -> Array:
        functions = self._functions
        return functions.take(pairs[..., 1], axis=1) - functions.take(pairs[..., 0], axis=1)

    def _walk(self, candidates: Array, seeds: Array) -> tuple[Array, Array]:
        """Return each polygon's sides, counterclockwise, and their number; 0 if the walk failed."""
        a, b, c = self._lines(candidates)
        across, up = a - c, b - c  # the slopes along the first two weights
        rows = np.arange(len(seeds))
        values = across * seeds[:, :1] + up * seeds[:, 1:2] + c
        nearest = (np.abs(values) / (np.abs(across) + np.abs(up))).argmin(axis=1)
        x, y = across[rows, nearest], up[rows, nearest]  # inward from there, to the side opposite
        taken = np.zeros((len(seeds), MOST_SIDES), np.intp)
        counts = np.zeros(len(seeds), np.intp)
        for step in range(MOST_SIDES):
            here = np.arange(len(rows))
            rates = across * x[:, None] + up * y[:, None]
            times = np.where(rates < 0, values / rates, -np.inf)
            taken[rows, step] = current = times.argmax(axis=1)
            values -= times[here, current, None] * rates
            x, y = up[here, current], -across[here, current]
            if step >= 3:
                is_closed = current == taken[rows, 0]
                counts[rows[is_closed]] = step
                going = np.flatnonzero(~is_closed)
                rows, x, y = rows[going], x[going], y[going]
                values, across, up = values[going], across[going], up[going]
                if not len(rows):
                    break
        return candidates[np.arange(len(seeds))[:, None], taken], counts

    def _corners(self, pairs: Array, counts: Array) -> _Corners:
        row, number = np.nonzero(np.arange(MOST_SIDES) < counts[:, None])
        before, after = pairs[row, (number - 1) % counts[row]], pairs[row, number]
        first, second = self._lines(before), self._lines(after)
        points = np.column_stack(cross(first, second))
        turn = points.sum(axis=1)
        errors = difference_crossing_error(first, second) / turn
        errors[~((errors > 0) & (errors < WORST_RELATIVE_ERROR))] = np.inf  # it does not turn left
        return _Corners(row, number, before, after, points / turn[:, None], errors)

    def _are_proved(
        self, corners: _Corners, tops: Array, is_member: Array, is_ordered: bool
    ) -> Array:
        """For each corner, whether it is the true polygon's, with no third line through it."""
        row, _, before, after, points, errors = corners
        margin = 2 * (score_error(3) + 3 * errors)[:, None]
        doubts = (points @ self._sides <= margin).sum(axis=1)
        on_sides = (before[:, 0] == FLOOR).astype(int) + (after[:, 0] == FLOOR)
        # The cut is at the last member, or else at the functions that tie here.
        cut = tops[row, -1] if is_ordered else np.maximum(before[:, 0], after[:, 0])
        level = np.einsum("pj,jp->p", points, self._functions[:, cut])[:, None]
        below, not_above = self._bits_under(points, level - margin, level + margin)
        members = np.packbits(is_member, axis=1)[row]
        doubts += np.bitwise_count(not_above & ~members).sum(axis=1, dtype=int)
        if is_ordered:
            own = np.einsum("pj,jpk->pk", points, self._values[:, tops[row]])
            doubts += (np.diff(own, axis=1) <= margin).sum(axis=1)
            return np.isfinite(errors) & (doubts == 2)
        doubts += np.bitwise_count(members & ~below).sum(axis=1, dtype=int)
        do_all_tie = (on_sides == 1) | ((on_sides == 0) & (before == after).any(axis=1))
        return np.isfinite(errors) & (doubts == 3) & do_all_tie

    def _bits_under(self, points: Array, low: Array, high: Array) -> tuple[Array, Array]:
        """For each point, return the masks of the functions below `low`, and up to `high`."""
        bits = np.empty((2, len(points), (self._values.shape[1] + 7) // 8), np.uint8)
        for block in spans(len(points), CACHED_VALUES // self._values.shape[1]):
            scores = points[block] @ self._values
            bits[0, block] = np.packbits(scores < low[block], axis=1)
            bits[1, block] = np.packbits(scores <= high[block], axis=1)
        return bits[0], bits[1]

    def _broken(self, corners: _Corners, tops: Array, is_ordered: bool) -> Array:
        """For each corner, find a pair in the wrong order there, or else give a domain's side.

        The result has shape (tops, `MOST_SIDES`, 2).
        """
        broken = np.tile(self._side_pairs[0], (len(tops), MOST_SIDES, 1))
        for block in spans(len(corners.row), CACHED_VALUES // self._values.shape[1]):
            row, number = corners.row[block], corners.number[block]
            scores = corners.points[block] @ self._values
            here = np.arange(len(row))
            members = tops[row, -1 if is_ordered else 0 :]
            worst = members[here, scores[here[:, None], members].argmax(axis=1)]
            level = scores[here, worst]
            scores[here[:, None], tops[row]] = np.inf
            best = scores.argmin(axis=1)
            wrong = np.flatnonzero(scores[here, best] < level - 8 * corners.errors[block])
            broken[row[wrong], number[wrong]] = np.column_stack([worst, best])[wrong]
        return broken

    def _report(
        self, tops: Array, pairs: Array, points: Array, errors: Array, counts: Array
    ) -> LevelReport:
        is_corner = np.arange(MOST_SIDES) < counts[:, None]
        spokes = np.where(is_corner[..., None], points - points[:, :1], 0)
        x, y = spokes[..., 0], spokes[..., 1]
        fans = x[:, :-1] * y[:, 1:] - y[:, :-1] * x[:, 1:]
        areas = fans.sum(axis=1)
        shares = areas / self._whole
        moved = np.where(is_corner, errors, 0).max(axis=1)
        error = area_error(counts, np.ptp(x, axis=1), np.ptp(y, axis=1), moved)
        relative = error / areas + EXACT_SHARE_ERROR
        is_accurate = (relative <= WORST_RELATIVE_ERROR) & (relative * shares <= SHARE_ERROR)
        is_done = (areas > 0) & is_accurate
        is_facet = is_corner & is_done[:, None] & (pairs[..., 0] != FLOOR)
        row, number = np.nonzero(is_facet)
        moments = np.einsum("tf,tfj->tj", fans, spokes[:, :-1] + spokes[:, 1:])
        rings = np.split(points[is_corner].clip(0, 1), np.cumsum(counts)[:-1])
        self.rings.update(zip(map(np.ndarray.tobytes, tops), rings))
        return LevelReport(
            status=np.where(is_done, DONE, UNSURE).astype(np.int8),
            shares=shares,
            errors=2 * relative.astype(np.float32),
            centers=points[:, 0] + spokes.sum(axis=1) / counts[:, None],
            centroids=points[:, 0] + moments / (3 * areas[:, None]),
            starts=offsets(is_facet.sum(axis=1)),
            pairs=pairs[row, number],
            middles=(points[row, number] + points[row, (number + 1) % counts[row]]) / 2,
        )


def _least(values: Array, count: int) -> Array:
    """Return the columns of the `count` least values in each row."""
    return np.argpartition(values, min(count, values.shape[1]) - 1, axis=1)[:, :count]
