"""What the page's scripts are told.

Whatever decides a ranking goes as exact integers, in hexadecimal text because JSON's numbers
are floats. The regions' outlines go rounded: they are only ever painted.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

import arrangement as ar
from arrangement.profile import Name
from arrangement.support import exact
from arrangement.support.facade import behind
from arrangement.weights import WeightSet
from viz.canvas.region_colors import region_colors
from viz.explorer.contents import Contents
from viz.result_traits import top_of

BARS = 10
GRID = 100_000
"""Painted corners are multiples of 1 / GRID, far finer than a pixel."""


def page_data(contents: Contents) -> dict[str, Any]:
    allowed = contents.weight_set
    return {
        "items": [str(item) for item in allowed.profile.items],
        "axes": [str(axis) for axis in allowed.axes],
        "varyingWeight": float(allowed.p1),
        "constraints": allowed.constraints,
        "notes": contents.notes,
        "columns": _columns(allowed),
        "outline": [_point(corner) for corner in allowed.vertices],
        "start": None if contents.start is None else _point(contents.start),
        "view": "top" if contents.opens_on_top else "rankings",
        "k": contents.k,
        "grid": GRID,
        "full": None if contents.full is None else _map(contents.full),
        "tops": [_map(d) for d in contents.tops.values()],
    }


def _hex(integers: Iterable[int]) -> list[str]:
    return [f"{integer:x}" for integer in integers]


def _point(weights: exact.Point) -> list[str]:
    return _hex(exact.direction(weights))


def _columns(allowed: WeightSet) -> list[dict[str, Any]]:
    """The scores at each corner of the triangle: `scale * values`, up to a shift and one unit."""
    corners = [allowed.lift(unit) for unit in ([1, 0, 0], [0, 1, 0], [0, 0, 1])]
    columns = [
        exact.common_denominator([score.as_integer_ratio() for score in allowed.profile.scores(w)])
        for w in corners
    ]
    unit = math.lcm(*(denominator for _, denominator in columns))
    return [_column(values, unit // denominator) for values, denominator in columns]


def _column(values: Sequence[int], scale: int) -> dict[str, Any]:
    least = min(values)
    return {"scale": f"{scale:x}", "values": _hex(value - least for value in values)}


def _map(d: ar.Decomposition) -> dict[str, Any]:
    points, starts = d.polygons()
    largest = d.largest(BARS)
    if top := top_of(d):
        k, ordered = top
        regions = map(behind(d).facts, range(len(d)))
        contenders = {item for facts in regions for item in facts["items"] + facts["tied_at_cut"]}
    else:
        k, ordered, contenders = len(d.items), True, set(d.items)
    rows = sorted(map(d.profile.index, contenders))
    return {
        "k": k,
        "ordered": ordered,
        "corners": np.rint(points[:, :2] * GRID).astype(int).ravel().tolist(),
        "starts": starts.tolist(),
        "colors": region_colors(d).tobytes().hex(),
        "largest": [
            {"id": int(r.id), "inside": _point(d.weight_set.local(r.weights))} for r in largest
        ],
        "otherShare": float(np.delete(d.shares, [r.id for r in largest]).sum()),
        "contenders": rows,
        "positionShares": [_position_shares(d, d.items[row]) for row in rows],
    }


def _position_shares(d: ar.Decomposition, item: Name) -> list[tuple[int, float]]:
    """Each position that the item takes in some region, with its share."""
    positions, regions = np.unique(d.item_positions(item), return_inverse=True)
    return list(zip(positions.tolist(), np.bincount(regions, d.shares).tolist()))
