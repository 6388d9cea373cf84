"""One item's position at all weights."""

from __future__ import annotations

from collections.abc import Sequence

from matplotlib.axes import Axes

import arrangement as ar
from arrangement.analysis import Source, domain_of
from arrangement.profile import Name, Weights
from arrangement.support.facade import internal_of
from arrangement.weights import WeightSet, Within
from viz.canvas.layout.composing import compose
from viz.canvas.panels.position_map import PositionMap
from viz.canvas.requirements import require_axes
from viz.canvas.sheet import Sheet
from viz.canvas.simplex import map_size
from viz.drawing import Drawing
from viz.result_traits import followed_item, follows_one_item, given_regions, inexact_regions


def item_map(
    source: Source,
    item: Name,
    *,
    weights: Weights | Sequence[Weights] | None = None,
    within: Within = None,
    slice: ar.Slice | None = None,
    width: float | None = None,
    title: str | None = None,
    ax: Axes | None = None,
) -> Drawing:
    """One item's position at all weights. Lighter is better. It needs no decomposition.

    Args:
        source: A `Profile`, a table in which smaller is better, or a decomposition.
        item: The item's name.
        weights: One vector of weights to mark, or a list of them.
        within, slice: With a profile, the weights to study, as for `decompose`.
        width: The figure's width in inches, such as 3.5 or 7. By default it grows to hold its text.
        title: A title of your own.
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
    allowed = WeightSet(domain_of(source, within, slice))
    require_axes(allowed, "A map", 2, 3, 4)
    positions = PositionMap(_regions_for(source, item, allowed), item)

    def draw(sheet: Sheet) -> None:
        positions.draw_map(sheet, sheet.axes[0], weights)

    return compose(draw, [map_size(allowed)], [allowed.profile], ax, width, title)


def _regions_for(source: Source, item: Name, allowed: WeightSet) -> ar.Decomposition:
    given = given_regions(source)
    if given and follows_one_item(given) and followed_item(given) == item:
        return given
    if inexact := inexact_regions(source):
        return inexact
    return ar.decompose_item(allowed.profile, item, **internal_of(allowed).arguments())
