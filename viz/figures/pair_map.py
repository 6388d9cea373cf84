"""Where each of two items is the better."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

import arrangement as ar
from arrangement.analysis import Source, domain_of
from arrangement.profile import Name, Weights
from arrangement.support.facade import internal_of
from arrangement.weights import WeightSet, Within
from viz.canvas.areas import Areas
from viz.canvas.labels import Label
from viz.canvas.layout.composing import compose
from viz.canvas.palette import GREY, PALETTE
from viz.canvas.panels.area_map import AreaMap, draw_legend
from viz.canvas.requirements import require_axes
from viz.canvas.sheet import Sheet
from viz.canvas.simplex import map_size
from viz.canvas.text import captions, short_forms
from viz.canvas.text.wrapping import shortened
from viz.drawing import Drawing
from viz.result_traits import inexact_regions


def pair_map(
    source: Source,
    first: Name,
    second: Name,
    *,
    weights: Weights | Sequence[Weights] | None = None,
    within: Within = None,
    slice: ar.Slice | None = None,
    width: float | None = None,
    title: str | None = None,
    ax: Axes | None = None,
) -> Drawing:
    """Where each of two items is the better, with both shares. It needs no decomposition.

    Args:
        source: A `Profile`, a table in which smaller is better, or a decomposition.
        first, second: The items' names.
        weights: One vector of weights to mark, or a list of them.
        within, slice: With a profile, the weights to study, as for `decompose`.
        width: The figure's width in inches, such as 3.5 or 7. By default it grows to hold its text.
        title: A title of your own.
        ax: The axes to draw on. By default, a new figure.

    Returns:
        A drawing whose artists include the "regions" and their "labels".

    Raises:
        InputError: If the table, an item or an option cannot be used.
        UnsupportedError: If more than four criteria vary, or more than three in an estimate or
            with `weights`.

    References:
        Perini and others, Weight Set Decomposition for Weighted Rank Aggregation, arXiv:2206.00001

    Examples:
        >>> import viz
        >>> drawing = viz.pair_map([[1, 1, 2], [2, 3, 3], [3, 2, 4]], 1, 2)
        >>> [label.get_text().splitlines() for label in drawing.artists["labels"]]
        [['1 > 2', '75%'], ['2 > 1', '25%']]
    """
    allowed = WeightSet(domain_of(source, within, slice))
    require_axes(allowed, "A map", 2, 3, 4)
    profile = allowed.profile
    rows = [profile.index(first), profile.index(second)]
    if rows[0] == rows[1]:
        raise ar.InputError(f"Both items are {first!r}. Name two different items.")
    cells = inexact_regions(source)
    if cells is None:
        names: dict[str, Any] = {"items": (first, second), "criteria": profile.criteria}
        values = [profile.values[row] for row in rows]
        pair = ar.Profile.from_ratings(values, "min", normalize="none", **names)
        cells = ar.decompose(pair, **internal_of(allowed).arguments())
    lag = np.sign(cells.item_positions(first) - cells.item_positions(second))
    # The areas are 0 where the first item is ahead, 1 where they tie, and 2 where it is behind.
    areas = Areas(cells, lag + 1, np.array([PALETTE[0], GREY, PALETTE[1]], np.uint8))

    a, b = (shortened(item, 60) for item in (first, second))
    texts = {0: f"{a} > {b}", 2: f"{b} > {a}"} if lag.any() else {1: f"{a} = {b}"}
    labels = [Label(k, text, short_forms.percent(areas.shares[k])) for k, text in texts.items()]
    area_map = AreaMap(areas, labels, f"{a} against {b}", captions.scope(cells, allowed))

    def draw(sheet: Sheet) -> None:
        left_over = area_map.draw(sheet, sheet.axes[0], weights)
        if left_over:
            draw_legend(sheet, sheet.axes[0], area_map, labels)

    return compose(draw, [map_size(allowed)], [allowed.profile], ax, width, title)
