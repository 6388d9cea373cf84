"""Short names that tell regions apart, however long their rankings are."""

from __future__ import annotations

from collections.abc import Sequence

from rich.cells import cell_len

import arrangement as ar
from arrangement.profile import Name
from arrangement.support.facade import internal_of
from arrangement.support.short_rankings import short_rankings
from viz.canvas.text.short_forms import NAME_COLUMNS, listed, name
from viz.canvas.text.wrapping import shortened
from viz.result_traits import grouping_of, top_of

_DESCRIPTION_COLUMNS = 96
_TWIN = "\0"
_FEW_ITEMS, _FEW_ITEMS_COLUMNS = 6, 220


def region_names(regions: Sequence[ar.Region]) -> tuple[list[str], str]:
    """A short text for each region that tells it from the others, and a remark on them all."""
    texts = [str(region) for region in regions]
    d = regions[0].decomposition
    remark, longest = "", max(map(cell_len, texts))
    if len(d.items) <= _FEW_ITEMS and longest <= _FEW_ITEMS_COLUMNS:
        return texts, remark
    if longest > NAME_COLUMNS and not grouping_of(d):
        labels, top = [region.label for region in regions], top_of(d)
        if top is None or top.ordered:
            texts = _short_orders(d, labels)
            is_numbered = any("… #" in text for text in texts)
            return texts, "After a gap in a ranking, # gives the position." if is_numbered else ""
        if len(regions) > 1 and (common := set(labels[0]).intersection(*labels)):
            remark = f"Each set listed also has {listed(i for i in labels[0] if i in common)}."
            texts = [listed(i for i in label if i not in common) for label in labels]
    return [shortened(text, _DESCRIPTION_COLUMNS) for text in texts], remark


def _short_orders(d: ar.Decomposition, orders: Sequence[Sequence[Name]]) -> list[str]:
    """Identical items are neighbours in any order, and are joined by "=" instead."""
    table = internal_of(d.weight_set).table
    leads_its_twins = set(table.representatives.tolist())
    names = {
        item: name(item) if row in leads_its_twins else _TWIN + name(item)
        for row, item in enumerate(d.items)
    }
    texts = short_rankings([[names[item] for item in order] for order in orders], NAME_COLUMNS)
    return [text.replace(f"> {_TWIN}", "= ").replace(_TWIN, "") for text in texts]
