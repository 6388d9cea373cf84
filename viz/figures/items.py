"""Maps of single items: where one stands, and which of two is ahead."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

import arrangement as ar
from arrangement.analysis import Source
from arrangement.profile import Name, Weights
from arrangement.regions import traits_of
from arrangement.weights import Within, weight_arguments
from viz.canvas.colors import GREY, item_colors
from viz.canvas.labels import Label
from viz.canvas.layout import compose
from viz.canvas.painting import Areas
from viz.canvas.sheet import Sheet
from viz.canvas.text import percent, truncated
from viz.canvas.views import map_size
from viz.drawing import Drawing
from viz.inputs import inexact_regions_of, regions_of, require_axes, weight_set_of
from viz.panels.captions import standard_caption
from viz.panels.maps import AreaMap, PositionMap


def item_map(
    source: Source,
    item: Name,
    *,
    weights: Weights | Sequence[Weights] | None = None,
    within: Within = None,
    slice: ar.Slice | None = None,
    width: float | None = None,
    title: str | None = None,
    caption: bool = True,
    ax: Axes | None = None,
) -> Drawing:
    """Draw one item's position at all weights. Lighter is better. It needs no decomposition.

    Args:
        source: A `Profile`, a table in which smaller is better, or a decomposition.
        item: The item's name.
        weights: One vector of weights to mark, or a list of them.
        within, slice: With a profile, the weights to study, as for `decompose`.
        width: The figure's width in inches, such as 3.5 or 7. By default it grows to hold its text.
        title: A title of your own.
        caption: False leaves the caption out of the picture. `Drawing.caption` still has it.
        ax: The axes to draw on. By default, a new figure.

    Returns:
        A drawing whose artists include the "regions", their "labels" and the "scale".

    Raises:
        InputError: If the table, the item or an option cannot be used.
        UnsupportedError: If more than four criteria vary, or more than three in an estimate or
            with `weights`.
        TooLargeError: If the item's own regions would pass the limit.

    References:
        Perini and others, Weight Set Decomposition for Weighted Rank Aggregation, arXiv:2206.00001

    Examples:
        >>> import viz
        >>> drawing = viz.item_map([[1, 1, 2], [2, 3, 3], [3, 2, 4]], 1)
        >>> [label.get_text() for label in drawing.artists["labels"]]
        ['2', '3']
    """
    allowed = weight_set_of(source, within, slice)
    require_axes(allowed, "A map", 2, 3, 4)
    d = regions_of(source)
    if not d or traits_of(d).item != item:
        d = inexact_regions_of(source)
    if not d:
        d = ar.decompose_item(allowed.profile, item, **weight_arguments(allowed))
    position_map = PositionMap(d, item)

    def draw(sheet: Sheet) -> None:
        position_map.draw(sheet, sheet.axes[0], weights)

    return compose(draw, [map_size(allowed)], [allowed.profile], ax, width, title, caption)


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
    caption: bool = True,
    ax: Axes | None = None,
) -> Drawing:
    """Draw where each of two items is ahead, with both shares. It needs no decomposition.

    Args:
        source: A `Profile`, a table in which smaller is better, or a decomposition.
        first, second: The items' names.
        weights: One vector of weights to mark, or a list of them.
        within, slice: With a profile, the weights to study, as for `decompose`.
        width: The figure's width in inches, such as 3.5 or 7. By default it grows to hold its text.
        title: A title of your own.
        caption: False leaves the caption out of the picture. `Drawing.caption` still has it.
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
    allowed = weight_set_of(source, within, slice)
    require_axes(allowed, "A map", 2, 3, 4)
    profile = allowed.profile
    rows = [profile.index(first), profile.index(second)]
    if rows[0] == rows[1]:
        raise ar.InputError(f"Both items are {first!r}. Name two different items.")
    d = inexact_regions_of(source)
    if d is None:
        scores = [profile.values[row] for row in rows]
        pair = ar.Profile.from_ratings(
            scores, "min", normalize="none", items=(first, second), criteria=profile.criteria
        )
        d = ar.decompose(pair, **weight_arguments(allowed))
    lag = np.sign(d.item_positions(first) - d.item_positions(second))
    # The areas are 0 where the first item is ahead, 1 where they tie, and 2 where it is behind.
    areas = Areas(d, lag + 1, np.insert(item_colors(profile)[rows], 1, GREY, axis=0))
    a, b = truncated(first, 60), truncated(second, 60)
    texts = {0: f"{a} > {b}", 2: f"{b} > {a}"} if lag.any() else {1: f"{a} = {b}"}
    labels = [Label(area, text, percent(areas.shares[area])) for area, text in texts.items()]
    area_map = AreaMap(areas, labels, f"{a} against {b}", standard_caption(allowed, d))

    def draw(sheet: Sheet) -> None:
        if area_map.draw(sheet, sheet.axes[0], weights):  # some label did not fit
            area_map.draw_legend(sheet, sheet.axes[0], labels)

    return compose(draw, [map_size(allowed)], [profile], ax, width, title, caption)
