"""Short names that tell regions apart, however long their rankings are."""

from __future__ import annotations

from collections.abc import Sequence

from rich.cells import cell_len

import arrangement as ar
from viz.canvas.text.short_forms import NAME_COLUMNS, listed
from viz.canvas.text.wrapping import shortened
from viz.result_traits import grouping_of, top_of

_DESCRIPTION_COLUMNS = 96
_FEW_ITEMS, _FEW_ITEMS_COLUMNS = 6, 220


def region_names(regions: Sequence[ar.Region], tags: Sequence[str]) -> tuple[list[str], str]:
    """A short text for each region that tells it from those before it, and a remark on them all.

    The texts refer to regions by their `tags`.
    """
    texts = [str(region) for region in regions]
    d = regions[0].decomposition
    remark, longest = "", max(map(cell_len, texts))
    if len(d.items) <= _FEW_ITEMS and longest <= _FEW_ITEMS_COLUMNS:
        return texts, remark
    if longest > NAME_COLUMNS and not grouping_of(d):
        labels, top = [region.label for region in regions], top_of(d)
        if top is None or top.ordered:
            texts = [_from_first_difference(t, labels[: i + 1], tags) for i, t in enumerate(texts)]
        elif len(regions) > 1 and (common := set(labels[0]).intersection(*labels)):
            remark = f"Each set listed also has {listed(i for i in labels[0] if i in common)}."
            texts = [listed(i for i in label if i not in common) for label in labels]
    return [shortened(text, _DESCRIPTION_COLUMNS) for text in texts], remark


def _from_first_difference(
    text: str, orders: Sequence[Sequence[object]], tags: Sequence[str]
) -> str:
    """The last order's text, without a long start that it shares with an earlier order."""
    *earlier, order = orders
    if cell_len(text) <= _DESCRIPTION_COLUMNS or not earlier:
        return text
    alike = [next((k for k, (a, b) in enumerate(zip(order, o)) if a != b), 0) for o in earlier]
    places = max(alike)
    skipped = sum(len(f"{item} > ") for item in order[:places])
    if cell_len(text[:skipped]) < _DESCRIPTION_COLUMNS // 3:
        return text
    return f"first {places} as in {tags[alike.index(places)]}, then {text[skipped:]}"
