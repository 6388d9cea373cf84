"""Short names that tell regions apart, however long their rankings are."""

from __future__ import annotations

from collections.abc import Sequence
from typing import cast

from rich.cells import cell_len

import arrangement as ar
from arrangement.io import region_label
from arrangement.support.short_rankings import Ranked, short_rankings
from viz.canvas.text.short_forms import NAME_COLUMNS, listed, name
from viz.canvas.text.wrapping import shortened
from viz.result_traits import grouping_of, top_of

_DESCRIPTION_COLUMNS = 96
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
            rankings = [cast(Ranked, region_label(region)) for region in regions]
            texts = short_rankings(rankings, NAME_COLUMNS, name=name)
            is_numbered = any("… #" in text for text in texts)
            return texts, "After a gap in a ranking, # gives the position." if is_numbered else ""
        if len(regions) > 1 and (common := set(labels[0]).intersection(*labels)):
            remark = f"Each set listed also has {listed(i for i in labels[0] if i in common)}."
            texts = [listed(i for i in label if i not in common) for label in labels]
    return [shortened(text, _DESCRIPTION_COLUMNS) for text in texts], remark
