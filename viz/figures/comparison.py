"""Two colormaps side by side."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from contextlib import suppress
from typing import Any

import arrangement as ar
from arrangement.profile import Weights
from arrangement.regions import Rankings, require_decomposition
from arrangement.support.exact import Array
from arrangement.support.facade import behind
from viz.aliases import Panels
from viz.canvas.areas import Areas
from viz.canvas.labels import Label
from viz.canvas.legends import legend
from viz.canvas.palette import PALETTE
from viz.canvas.panels.area_map import LISTED, AreaMap
from viz.canvas.region_colors import color_numbers, largest_ids
from viz.canvas.requirements import require_axes, require_count
from viz.canvas.sheet import Sheet
from viz.canvas.simplex import map_size
from viz.canvas.text import captions, short_forms
from viz.canvas.text.region_names import region_names
from viz.canvas.text.wrapping import wrapped
from viz.drawing import Drawing
from viz.result_traits import Top, follows_one_item, top_of

_MOST_MATCHED = 1_000
"""This many of each map's largest rankings are looked for in the other, to share a colour."""


def compare(
    left: ar.Decomposition,
    right: ar.Decomposition,
    *,
    titles: Sequence[str] | None = None,
    weights: Weights | Sequence[Weights] | None = None,
    count: int = LISTED,
    ax: Panels = None,
) -> Drawing:
    """Two colormaps side by side, in which the same ranking has the same colour and number.

    Compare ratings with their ranks, a grid with the exact regions, or a utility with none.

    Args:
        left, right: Two results of one sort: rankings, the same top k, or groups.
        titles: A word or two for each map, such as `("Ratings", "Ranks")`.
        weights: One vector of weights to mark, or a list of them.
        count: How many of the largest regions to name, from 1 to 40.
        ax: One `Axes` for each panel. By default, a new figure.

    Returns:
        A drawing of two panels, whose "legend" gives each ranking's share in both.

    Raises:
        InputError: If either is no decomposition, or an option cannot be used.
        UnsupportedError: If they are not of one sort, or more than three criteria vary.

    Examples:
        >>> import arrangement as ar, viz
        >>> table = [[1, 1, 2], [2, 3, 3], [3, 2, 4]]
        >>> both = ar.estimate(table, grid=10), ar.decompose(table)
        >>> [ax.get_title() for ax in viz.compare(*both, titles=("Grid", "Exact")).axes]
        ['Grid: at least 2 rankings', 'Exact: 2 rankings']
    """
    both = require_decomposition(left), require_decomposition(right)
    _require_comparable(*both)
    if titles is not None and (isinstance(titles, str) or len(titles) != 2):
        raise ar.InputError('titles= takes two, such as ("Ratings", "Ranks").')
    listed = _largest_of_either(both, require_count(count))
    keys = [region.label for region in listed]
    ids = [_ids_by_label(d, keys) for d in both]
    colors = _matching_colors(both, ids)
    texts, remark = region_names(listed)

    sheet = Sheet(ax, *(map_size(d.weight_set) for d in both))
    for side, (d, own) in enumerate(zip(both, ids)):
        labels = [Label(own[key], number=str(k)) for k, key in enumerate(keys, 1) if key in own]
        title = captions.headline(d) if titles is None else f"{titles[side]}: {captions.tally(d)}"
        area_map = AreaMap(Areas.of_regions(d, colors[side]), labels, title, remark)
        area_map.draw(sheet, sheet.axes[side], weights)

    entries = []
    for number, (key, text) in enumerate(zip(keys, texts), 1):
        side = 0 if key in ids[0] else 1
        shares = " | ".join(_share(d, own.get(key)) for d, own in zip(both, ids))
        words = f"{wrapped(f'{number}: {text}', short_forms.NAME_COLUMNS)}  ({shares})"
        entries.append((colors[side][ids[side][key]] / 255, words))
    legend(sheet, sheet.axes[1], entries, "Shares: left | right", len(right.weight_set.axes))
    return sheet.finish()


def _require_comparable(left: ar.Decomposition, right: ar.Decomposition) -> None:
    for d in (left, right):
        require_axes(d.weight_set, "A comparison", 2, 3)
    if _meaning_of_labels(left) != _meaning_of_labels(right) or follows_one_item(left):
        raise ar.UnsupportedError(
            "A comparison needs two results of one sort: rankings, the same top k, or groups. "
            "For any others, draw colormap() on two axes."
        )


def _meaning_of_labels(d: ar.Decomposition) -> tuple[str, Top | None]:
    return behind(d).label_heading, top_of(d)


def _largest_of_either(both: Sequence[ar.Decomposition], count: int) -> list[ar.Region]:
    regions = [region for d in both for region in d.largest(count)]
    regions.sort(key=lambda region: -region.decomposition.shares[region.id].round(12))
    distinct: dict[Hashable, ar.Region] = {}
    for region in regions:
        distinct.setdefault(region.label, region)
    return list(distinct.values())[:count]


def _ids_by_label(d: ar.Decomposition, wanted: Sequence[Any]) -> dict[Hashable, int]:
    """The largest regions' ids, and those of the wanted labels wherever they occur."""
    if not behind(d).offering(Rankings):
        return {region.label: region.id for region in d}
    ids = {d[i].label: i for i in largest_ids(d, _MOST_MATCHED).tolist()}
    for order in wanted:
        if order not in ids and len(d) > _MOST_MATCHED:
            with suppress(ar.InputError):
                ids[order] = d.find(order).id
    return ids


def _matching_colors(
    both: Sequence[ar.Decomposition], ids: Sequence[dict[Hashable, int]]
) -> list[Array]:
    """One map has its usual colours, and lends them to the other. An estimate is the borrower."""
    lender, borrower = (1, 0) if both[0].is_estimate else (0, 1)
    usual = color_numbers(both[lender])
    lent = {i: usual[ids[lender][key]] for key, i in ids[borrower].items() if key in ids[lender]}
    numbers = {lender: usual, borrower: color_numbers(both[borrower], lent)}
    return [PALETTE[numbers[side]] for side in (0, 1)]


def _share(d: ar.Decomposition, region: int | None) -> str:
    if region is None:
        return "not seen" if d.is_estimate else "none"
    return short_forms.percent(d.shares[region])
