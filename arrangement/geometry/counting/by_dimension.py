"""The choice of a counter by dimension."""

from __future__ import annotations

from typing import Any

from arrangement.geometry.counting.chambers import ChamberCounter
from arrangement.geometry.counting.faces import FaceCounter
from arrangement.geometry.counting.interface import CellCounter
from arrangement.geometry.counting.intervals import IntervalCounter
from arrangement.geometry.polytope import Polytope
from arrangement.support.exact import Array, Vector


def cell_counter(planes: Array, scales: Vector, domain: Polytope, *choices: Any) -> CellCounter:
    """Return the counter for these arguments, which are those that `CellCounter` describes."""
    if domain.dimension == 2:
        return FaceCounter(planes, scales, domain, *choices)
    return (IntervalCounter if domain.dimension == 1 else ChamberCounter)(planes, scales, domain)
