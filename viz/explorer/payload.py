"""What the page's scripts are told.

Whatever decides a ranking goes as exact integers, in hexadecimal text because JSON's numbers
are floats. The regions' outlines go rounded: they are only ever painted.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

import arrangement as ar
from arrangement.profile import Name, describe_criteria
from arrangement.support import exact
from arrangement.support.facade import internal_of
from arrangement.support.words import letters
from arrangement.weights import Domain
from viz.canvas.item_hues import item_hues
from viz.canvas.palette import PALETTE
from viz.canvas.region_colors import region_colors
from viz.explorer.contents import Contents
from viz.explorer.shown_values import score_scale, value_texts
from viz.result_traits import top_of

BARS = 10
GRID = 100_000
"""Painted corners are multiples of 1 / GRID, far finer than a pixel."""


def page_data(contents: Contents, title: str) -> dict[str, Any]:
    allowed, everything = contents.weight_set, contents.all_weights

    def slider_weights(local: Sequence[Fraction | int]) -> list[str]:
        return _point(everything.totals(internal_of(allowed).lift(local)))

    return {
        "title": title,
        "assumptions": allowed.profile.assumptions,
        "items": [str(item) for item in allowed.profile.items],
        **_criteria(allowed.profile),
        "score": score_scale(allowed.profile),
        "sliders": _sliders(everything),
        "forms": [_hex(form) for form in everything.forms],
        "constraints": allowed.constraints,
        "axes": [everything.groups.index(group) for group in internal_of(allowed).groups],
        "center": slider_weights([1] * len(allowed.axes)),
        "start": None if contents.start is None else slider_weights(contents.start),
        "view": contents.view,
        "k": contents.k,
        "grid": GRID,
        "letters": [letters(number) for number in range(1, BARS + 1)],
        "palette": [f"#{color.tobytes().hex()}" for color in PALETTE],
        "hues": item_hues(range(len(allowed.profile.items))).tobytes().hex(),
        "full": None if contents.full is None else _map(contents.full),
        "tops": [_map(d) for d in contents.tops.values()],
    }


def _hex(integers: Iterable[int]) -> list[str]:
    return [f"{integer:x}" for integer in integers]


def _point(weights: exact.Point) -> list[str]:
    return _hex(exact.direction(weights))


def _criteria(profile: ar.Profile) -> dict[str, Any]:
    """An item's value on a criterion is `(offset + scale * values[item]) / unit`."""
    table, terms = internal_of(profile).table, tuple(map(str, describe_criteria(profile)))
    unit = math.lcm(*(number.denominator for number in (*table.scales, *table.offsets)))
    criteria = [
        {
            "name": str(name),
            "term": terms[j],
            "texts": value_texts(profile, j),
            "offset": f"{int(table.offsets[j] * unit):x}",
            "scale": f"{int(table.scales[j] * unit):x}",
            "values": _hex(table.integers[:, j].tolist()),
        }
        for j, name in enumerate(profile.criteria)
    ]
    return {"criteria": criteria, "unit": f"{unit:x}"}


def _sliders(everything: Domain) -> list[dict[str, Any]]:
    """Each slider's `parts` divide its weight among all criteria, and have the same total."""
    whole = math.lcm(*(part.denominator for corner in everything.corners for part in corner))
    return [
        {"name": str(name), "criteria": list(group), "parts": _hex(int(p * whole) for p in corner)}
        for name, group, corner in zip(everything.axes, everything.groups, everything.corners)
    ]


def _outlines(d: ar.Decomposition) -> tuple[exact.Array, exact.Array]:
    """The regions' corners in local weights, and where each region's start."""
    if len(d.weight_set.axes) == 3:
        return d.polygons()
    ends = [d.weight_set.local(end) for region in d for end in region.vertices]
    return np.array(ends, float), np.arange(0, len(ends) + 1, 2)


def _map(d: ar.Decomposition) -> dict[str, Any]:
    points, starts = _outlines(d)
    largest = d.largest(BARS)
    if top := top_of(d):
        k, ordered = top
        regions = map(internal_of(d).facts, range(len(d)))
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
            {"id": int(r.id), "inside": [*_point(d.weight_set.local(r.weights)), "0"][:3]}
            for r in largest
        ],
        "otherShare": float(np.delete(d.shares, [r.id for r in largest]).sum()),
        "contenders": rows,
        "positionShares": [_position_shares(d, d.items[row]) for row in rows],
    }


def _position_shares(d: ar.Decomposition, item: Name) -> list[tuple[int, float]]:
    """Each position that the item takes in some region, with its share."""
    positions, regions = np.unique(d.item_positions(item), return_inverse=True)
    return list(zip(positions.tolist(), np.bincount(regions, d.shares).tolist()))
