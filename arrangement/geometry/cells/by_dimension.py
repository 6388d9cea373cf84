"""Which cells suit which dimension."""

from __future__ import annotations

from arrangement.geometry.cells.chambers import Chambers
from arrangement.geometry.cells.intervals import Intervals
from arrangement.geometry.cells.polygons import Polygons


def cell_type(dimension: int) -> type[Intervals | Polygons | Chambers]:
    return Intervals if dimension == 1 else Polygons if dimension == 2 else Chambers
