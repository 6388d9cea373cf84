"""Two colormaps side by side."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

import arrangement as ar
from arrangement.profile import Weights
from arrangement.regions import Rankings, require_decomposition
from arrangement.support.exact import Array
from arrangement.support.facade import internal_of
from viz.aliases import Coloring, Panels
from viz.canvas.areas import Areas
from viz.canvas.item_hues import item_hues
from viz.canvas.labels import Label
from viz.canvas.layout.composing import compose
from viz.canvas.leading import Leading, goes_by_leader
from viz.canvas.legends import Entry, legend
from viz.canvas.palette import GREY, PALETTE
from viz.canvas.panels.area_map import LISTED, AreaMap, map_of_leaders
from viz.canvas.region_colors import color_numbers
from viz.canvas.requirements import require_axes, require_count
from viz.canvas.sheet import Sheet
from viz.canvas.simplex import map_size
from viz.canvas.text import captions, short_forms
from viz.canvas.text.region_names import region_names
from viz.drawing import Drawing
from viz.result_traits import Top, follows_one_item, top_of

Comparison = tuple[list[AreaMap], list[Entry]]
"""Both maps, and their one legend."""


def compare(
    left: ar.Decomposition,
    right: ar.Decomposition,
    *,
    titles: Sequence[str] | None = None,
    weights: Weights | Sequence[Weights] | None = None,
    count: int = LISTED,
    color_by: Coloring = None,
    width: float | None = None,
    title: str | None = None,
    ax: Panels = None,
) -> Drawing:
    """Two colormaps side by side, in which a colour means the same ranking or leader in both.

    Compare ratings with their ranks, a grid with the exact regions, or a utility with none.

    Args:
        left, right: Two results of one sort: rankings, the same top k, or groups.
        titles: A word or two for each map, such as `("Ratings", "Ranks")`.
        weights: One vector of weights to mark, or a list of them.
        count: How many of the largest regions or leaders to name, from 1 to 40.
        color_by: "region" gives the paper's colormap. "leader" gives each leading item a hue, with
            finer regions as shades, and is the default past 36 regions.
        width: The figure's width in inches, such as 3.5 or 7. By default it grows to hold its text.
        title: A title of your own.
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
    if color_by is None and left.items != right.items:  # a hue goes with an item's row
        color_by = "region"
    has_hues = any(goes_by_leader(d, color_by) for d in both)
    if has_hues and left.items != right.items:
        raise ar.InputError("To compare leaders, give both results the same items in one order.")
    maps, entries = (_by_leader if has_hues else _by_region)(both, require_count(count))
    scopes = [captions.scope(d, d.weight_set) for d in both]
    common = [sentence for sentence in scopes[0] if sentence in scopes[1]]
    for side, name in enumerate(("First map", "Second map") if titles is None else titles):
        own = " ".join(sentence for sentence in scopes[side] if sentence not in common)
        sentences = [*maps[side].sentences, f"\n{name}: {own}" if own else ""]
        heading = maps[side].title if titles is None else f"{name}: {captions.tally(both[side])}"
        maps[side] = replace(maps[side], title=heading, sentences=sentences)
    key = f"Shares: {' | '.join(('first map', 'second map') if titles is None else titles)}"

    def draw(sheet: Sheet) -> None:
        for area_map, panel in zip(maps, sheet.axes):
            area_map.draw(sheet, panel, weights)
        sheet.caption(*common)
        legend(sheet, sheet.axes[1], entries, key, len(right.weight_set.axes))

    return compose(
        draw,
        [map_size(d.weight_set) for d in both],
        [left.profile, right.profile],
        ax,
        width,
        title,
    )


def _by_leader(both: Sequence[ar.Decomposition], count: int) -> Comparison:
    sides = [Leading(d) for d in both]
    found = dict.fromkeys(row for side in sides for row in side.rows)
    rows = sorted(found, key=lambda row: -max(side.shares[row] for side in sides))[:count]
    maps = [map_of_leaders(side, [row for row in rows if row in side.rows]) for side in sides]
    entries = []
    for row in rows:
        (name,) = next(side for side in sides if row in side.rows).names([row])
        shares = " | ".join(side.share_text(row) for side in sides)
        entries.append((maps[0].areas.color(row), f"{name} ({shares})"))
    places = ["", ""]
    if sides[0].detail[1] != sides[1].detail[1]:
        places = [" in the first map", " in the second map"]
    return [replace(m, sentences=(), where=at) for m, at in zip(maps, places)], entries


def _by_region(both: Sequence[ar.Decomposition], count: int) -> Comparison:
    """Only what is listed has a colour, so that no colour has two meanings."""
    listed = _largest_of_either(both, count)
    ids = [_ids_of(d, [region.label for region in listed]) for d in both]
    letters = [["–" if i is None else d[i].letter for i in own] for d, own in zip(both, ids)]
    tags = ["|".join(dict.fromkeys(pair)) for pair in zip(*letters)]
    texts, remark = region_names(listed)
    lender = 1 if both[0].is_estimate else 0
    colors = _distinct_colors(both[lender], ids[lender])
    maps = []
    for d, own, own_letters in zip(both, ids, letters):
        painted, labels = np.tile(np.array(GREY, np.uint8), (len(d), 1)), []
        for region, letter, color in zip(own, own_letters, colors):
            if region is not None:
                painted[region] = color
                labels.append(Label(region, letter=letter))
        remarks = [remark, "Regions that are not listed are grey." if len(labels) < len(d) else ""]
        maps.append(AreaMap(Areas.of_regions(d, painted), labels, captions.headline(d), remarks))
    entries = []
    for tag, text, color, *regions in zip(tags, texts, colors, *ids):
        entries.append((color / 255, f"{tag}: {text} ({' | '.join(map(_share, both, regions))})"))
    return maps, entries


def _require_comparable(left: ar.Decomposition, right: ar.Decomposition) -> None:
    for d in (left, right):
        require_axes(d.weight_set, "A comparison", 2, 3)
    if _meaning_of_labels(left) != _meaning_of_labels(right) or follows_one_item(left):
        raise ar.UnsupportedError(
            "A comparison needs two results of one sort: rankings, the same top k, or groups. "
            "For any others, draw colormap() on two axes."
        )


def _meaning_of_labels(d: ar.Decomposition) -> tuple[str, Top | None]:
    return internal_of(d).label_heading, top_of(d)


def _largest_of_either(both: Sequence[ar.Decomposition], count: int) -> list[ar.Region]:
    regions = [region for d in both for region in d.largest(count)]
    regions.sort(key=lambda region: -region.decomposition.shares[region.id].round(12))
    distinct: dict[Hashable, ar.Region] = {}
    for region in regions:
        distinct.setdefault(region.label, region)
    return list(distinct.values())[:count]


def _ids_of(d: ar.Decomposition, labels: Sequence[Any]) -> list[int | None]:
    ids = {}
    if internal_of(d).offering(Rankings):
        for order in labels:
            with suppress(ar.InputError):  # no weights give it
                ids[order] = d.find(order).id
    else:
        ids = {region.label: region.id for region in d}
    return [ids.get(label) for label in labels]


def _distinct_colors(d: ar.Decomposition, regions: Sequence[int | None]) -> Array:
    """The usual colours of these regions of `d` where they differ, and else unused ones."""
    usual = color_numbers(d)
    wishes = [None if region is None else int(usual[region]) for region in regions]
    spare = (number for number in range(len(PALETTE) + len(wishes)) if number not in wishes)
    numbers: list[int] = []
    for wish in wishes:
        numbers.append(next(spare) if wish is None or wish in numbers else wish)
    return item_hues(numbers)  # the palette, and then as many more colours as are needed


def _share(d: ar.Decomposition, region: int | None) -> str:
    if region is None:
        return "not seen" if d.is_estimate else "none"
    return short_forms.percent(d.shares[region])
