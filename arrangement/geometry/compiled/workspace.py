"""The arrays in which one thread cuts polytopes.

A vertex or a plane is one row of floats. With m coordinates it holds

    m high floats | m low floats | a bound on their error | m residues for each prime

A vertex sums to 1, and its error is in the 1-norm. A plane's largest coefficient is at most 1, and
its error is in the maximum norm. Residues are of the small integers that the scales multiply.

A polytope is a span of `member` and `tight`: its vertices' rows, and for each a mask of the planes
through it. A row of `slots` says which plane each bit stands for, by a *code*: 2 * plane, plus 1 on
its positive side. The domain comes first in all of them, and its lowest bits are the simplex's
sides.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from arrangement.support.exact import Array

BITS = 63

DONE, UNSURE, FULL, WAITS = range(4)
"""How the work on a polytope ends. It is FULL if it needs a larger workspace."""

Span = tuple[int, int]
"""A polytope: where it starts in `member` and `tight`, and its number of vertices."""


class Workspace(NamedTuple):
    size: int
    """The number of coordinates."""
    domain_bits: int
    domain_vertices: int
    domain_volume: float
    zero_gap: float
    """A value smaller than this, all of whose residues vanish, is zero."""
    primes: Array
    inverses: Array
    planes: Array
    vertices: Array
    member: Array
    tight: Array
    slots: Array
    side: Array
    """For each vertex of the polytope at hand, its side of the plane at hand."""
    values: Array
    """And the plane's value there: high, low, error, and residues."""
    below: Array
    matrix: Array
    closures: Array
    levels: Array
    level_sums: Array
    face_members: Array
    memo_keys: Array
    memo_sums: Array
    """The last six serve `volumes`."""


class Report(NamedTuple):
    """What the loops find, a polytope a row."""

    status: Array
    keys: Array
    shares: Array
    errors: Array
    centers: Array
    on_boundary: Array
    starts: Array
    sides: Array
    """The codes of the planes that bound each polytope, end to end from `starts`."""


def empty_report(rows: int, size: int) -> Report:
    return Report(
        status=np.empty(rows, np.int8),
        keys=np.empty(rows, np.int64),
        shares=np.empty(rows),
        errors=np.empty(rows, np.float32),
        centers=np.empty((rows, size)),
        on_boundary=np.empty(rows, bool),
        starts=np.zeros(rows + 1, np.int64),
        sides=np.empty(rows * BITS, np.int32),
    )


class LevelScratch(NamedTuple):
    values: Array
    outside: Array
    """For each function, 0 if it is outside the top at hand, and otherwise infinity."""
    rivals: Array
    checked: Array
    pairs: Array
    """The lower and the higher function of each bit's plane."""


class LevelReport(NamedTuple):
    """A polytope a row. Its facets lie end to end from `starts`, in `pairs` and `middles`."""

    status: Array
    shares: Array
    errors: Array
    centers: Array
    centroids: Array
    starts: Array
    pairs: Array
    """The function that is lower inside the facet, and the one that is lower beyond it."""
    middles: Array


def empty_level_report(rows: int, size: int, facets: int = BITS) -> LevelReport:
    return LevelReport(
        status=np.full(rows, UNSURE, np.int8),
        shares=np.empty(rows),
        errors=np.empty(rows, np.float32),
        centers=np.empty((rows, size)),
        centroids=np.empty((rows, size)),
        starts=np.zeros(rows + 1, np.int64),
        pairs=np.empty((rows * facets, 2), np.int32),
        middles=np.empty((rows * facets, size)),
    )
