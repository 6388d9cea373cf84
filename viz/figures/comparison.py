"""Two colormaps side by side, with shared colours and one legend."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

import arrangement as ar
from arrangement.io import headline, outcome_count
from arrangement.profile import Weights
from arrangement.regions import require_decomposition, traits_of
from arrangement.support.exact import Array
from viz.aliases import Coloring, Panels
from viz.canvas.colors import GREY, PALETTE, distinct_colors, item_colors, palette_rows
from viz.canvas.labels import Label
from viz.canvas.layout import compose
from viz.canvas.painting import Areas
from viz.canvas.sheet import LegendEntry, Sheet, draw_legend
from viz.canvas.views import map_size
from viz.drawing import Drawing
from viz.inputs import DEFAULT_COUNT, require_axes, require_region_count
from viz.panels.captions import region_names, share_text, standard_caption
from viz.panels.leaders import Leaders, is_colored_by_leader
from viz.panels.maps import AreaMap, leader_map

MapsAndLegend = tuple[list[AreaMap], list[LegendEntry]]


def compare(
    left: ar.Decomposition,
    right: ar.Decomposition,
    *,
    titles: Sequence[str] | None = None,
    weights: Weights | Sequence[Weights] | None = None,
    count: int = DEFAULT_COUNT,
    color_by: Coloring = None,
    width: float | None = None,
    title: str | None = None,
    caption: bool = True,
    ax: Panels = None,
) -> Drawing:
    """Draw two colormaps side by side. A colour means the same ranking or leader in both.

    Compare ratings with their ranks, a grid with the exact regions, or a utility with none.

    Args:
        left, right: Two results of one sort: rankings, the same top k, or groups.
        titles: A word or two for each map, such as `("Ratings", "Ranks")`.
        weights: One vector of weights to mark, or a list of them.
        count: How many of the largest regions or leaders to name, from 1 to 40.
        color_by: "region" gives the paper's colormap. "leader" gives each leading item a hue, with
            finer regions as shades, and is the default past 36 regions and for a top 1.
        width: The figure's width in inches, such as 3.5 or 7. By default it grows to hold its text.
        title: A title of your own.
        caption: False leaves the caption out of the picture. `Drawing.caption` still has it.
        ax: One `Axes` for each panel. By default, a new figure.

    Returns:
        A drawing of two panels, whose "legend" gives each ranking's share in both.

    Raises:
        InputError: If either is not a decomposition, or an option cannot be used.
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
        raise ar.InputError('Give titles= two texts, such as ("Ratings", "Ranks").')
    if color_by is None and left.items != right.items:  # both take the first one's item colours
        color_by = "region"
    by_leader = any(is_colored_by_leader(d, color_by) for d in both)
    if by_leader and left.items != right.items:
        raise ar.InputError("To compare leaders, give both results the same items in one order.")
    maps, entries = (_by_leader if by_leader else _by_region)(both, require_region_count(count))
    captions = [standard_caption(d.weight_set, d) for d in both]
    common = [sentence for sentence in captions[0] if sentence in captions[1]]
    for side, name in enumerate(("First map", "Second map") if titles is None else titles):
        own = " ".join(sentence for sentence in captions[side] if sentence not in common)
        sentences = [*maps[side].caption, f"\n{name}: {own}" if own else ""]
        heading = maps[side].title if titles is None else f"{name}: {outcome_count(both[side])}"
        maps[side] = replace(maps[side], title=heading, caption=sentences)
    key = f"Shares: {' | '.join(('first map', 'second map') if titles is None else titles)}"

    def draw(sheet: Sheet) -> None:
        for area_map, panel in zip(maps, sheet.axes):
            area_map.draw(sheet, panel, weights)
        sheet.add_caption(*common)
        draw_legend(sheet, sheet.axes[1], entries, key, len(right.weight_set.axes))

    sizes = [map_size(d.weight_set) for d in both]
    return compose(draw, sizes, [left.profile, right.profile], ax, width, title, caption)


def _require_comparable(left: ar.Decomposition, right: ar.Decomposition) -> None:
    for d in (left, right):
        require_axes(d.weight_set, "A comparison", 2, 3)
    one, other = traits_of(left), traits_of(right)
    if one.label_heading != other.label_heading or one.top != other.top or one.item is not None:
        raise ar.UnsupportedError(
            "A comparison needs two results of one sort: rankings, the same top k, or groups. "
            "For any others, draw colormap() on two axes."
        )


def _by_leader(both: Sequence[ar.Decomposition], count: int) -> MapsAndLegend:
    sides = [Leaders(d, colors=item_colors(both[0].profile)) for d in both]
    of_either = dict.fromkeys(row for side in sides for row in side.rows)
    rows = sorted(of_either, key=lambda row: -max(side.shares[row] for side in sides))[:count]
    maps = [leader_map(side, [row for row in rows if row in side.rows]) for side in sides]
    entries = []
    for row in rows:
        (label,) = next(side for side in sides if row in side.rows).labels([row])
        shares = " | ".join(side.share_text(row) for side in sides)
        entries.append((maps[0].areas.color(row), f"{label.text} ({shares})"))
    which = ["", ""]
    if sides[0].shading[1] != sides[1].shading[1]:
        which = [" in the first map", " in the second map"]
    return [replace(m, caption=(), which_map=text) for m, text in zip(maps, which)], entries


def _by_region(both: Sequence[ar.Decomposition], count: int) -> MapsAndLegend:
    """Return the two maps and their legend. Unlisted regions are grey, so no colour is reused."""
    listed = _largest_of_either(both, count)
    texts, remark = region_names(listed)
    ids = [_ids_with_labels(d, [region.label for region in listed]) for d in both]
    exact_side = 1 if both[0].is_estimate else 0
    colors = _unshared_colors(both[exact_side], ids[exact_side])
    maps, letters, shares = [], [], []
    for d, own_ids in zip(both, ids):
        letters.append(["–" if i is None else d[i].letter for i in own_ids])
        shares.append([share_text(d, None if i is None else d.shares[i]) for i in own_ids])
        painted = np.tile(np.array(GREY, np.uint8), (len(d), 1))
        labels = []
        for region, letter, color in zip(own_ids, letters[-1], colors):
            if region is not None:
                painted[region] = color
                labels.append(Label(region, letter=letter))
        caption = [remark, "Regions that are not listed are grey." if len(labels) < len(d) else ""]
        maps.append(AreaMap(Areas.one_per_region(d, painted), labels, headline(d), caption))
    entries = []
    for text, color, own_letters, own_shares in zip(texts, colors, zip(*letters), zip(*shares)):
        tag = "|".join(dict.fromkeys(own_letters))
        entries.append((color / 255, f"{tag}: {text} ({' | '.join(own_shares)})"))
    return maps, entries


def _largest_of_either(both: Sequence[ar.Decomposition], count: int) -> list[ar.Region]:
    """Return the largest regions of the two results together, with each label only once."""
    regions = [region for d in both for region in d.largest(count)]
    regions.sort(key=lambda region: -region.decomposition.shares[region.id].round(12))
    distinct: dict[Hashable, ar.Region] = {}
    for region in regions:
        distinct.setdefault(region.label, region)
    return list(distinct.values())[:count]


def _ids_with_labels(d: ar.Decomposition, labels: Sequence[Any]) -> list[int | None]:
    """Return the id of the region with each label, or None where there is none."""
    ids = {}
    if traits_of(d).has_rankings:
        for order in labels:
            with suppress(ar.InputError):  # no weights give it
                ids[order] = d.find(order).id
    else:
        ids = {region.label: region.id for region in d}
    return [ids.get(label) for label in labels]


def _unshared_colors(d: ar.Decomposition, ids: Sequence[int | None]) -> Array:
    """Return a distinct colour for each id: its region's usual one if free, or else a spare."""
    usual = palette_rows(d)
    wanted = [None if region is None else int(usual[region]) for region in ids]
    unused = (row for row in range(len(PALETTE) + len(wanted)) if row not in wanted)
    rows: list[int] = []
    for row in wanted:
        rows.append(next(unused) if row is None or row in rows else row)
    return np.vstack([PALETTE, distinct_colors(range(len(PALETTE), max(rows) + 1))])[rows]
