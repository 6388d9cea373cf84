"""Where some of many linear functions are the lowest, by the compiled loop."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from arrangement.geometry.compiled.encoding import Encoding
from arrangement.geometry.compiled.workers import Workspaces, prepared
from arrangement.geometry.compiled.workspace import (
    BITS,
    FULL,
    LevelReport,
    LevelScratch,
    empty_level_report,
)
from arrangement.geometry.polytope import Polytope
from arrangement.support.exact import Array, Vector


class LevelPolytopes:
    """The functions are the rows of `integers * scales`. Those in one of `groups` are identical."""

    reports_crowds = True
    """More than one pair may tie on a facet."""

    def __init__(self, integers: Array, scales: Vector, groups: Array, domain: Polytope):
        self._encoding = Encoding(integers.max(axis=0).tolist(), len(integers) - 1, scales, domain)
        self._integers, self._groups, self._domain = integers, groups.astype(np.int64), domain
        self.fits = self._encoding.fits

    @cached_property
    def _loaded(self) -> tuple[Array, Array, Workspaces]:
        functions = self._encoding.functions(self._integers)
        planes = np.zeros((BITS, functions.shape[1]))
        planes[: self._domain.next_bit] = self._encoding.planes(self._integers[:0])
        columns = functions[:, : self._integers.shape[1]].T.copy()
        return functions, columns, Workspaces(self._encoding, planes, self._domain)

    def __call__(self, tops: Array, seeds: Array, is_ordered: bool) -> LevelReport:
        """A row for each top, which has volume. Any that is not `DONE` is left to integers."""
        from arrangement.geometry.compiled.level_loop import cut_levels

        functions, columns, workspaces = self._loaded
        out, count = empty_level_report(len(tops), len(columns)), len(functions)
        rows = np.ascontiguousarray(tops, np.int64)
        while True:
            space = workspaces.mine()
            scratch = LevelScratch(
                values=np.empty(count),
                outside=np.empty(count),
                rivals=np.empty(count, np.int64),
                checked=np.empty(len(space.vertices), bool),
                pairs=np.empty((BITS, 2), np.int64),
            )
            prepared(
                cut_levels, space, functions, columns, self._groups, rows, is_ordered, scratch, out
            )
            if FULL not in out.status:
                return out
            workspaces.outgrow(space)
