"""The words in figures: shares, weights, the names of regions, titles and captions."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from rich.cells import cell_len

import arrangement as ar
from arrangement.support import words
from arrangement.support.facade import behind
from arrangement.weights import WeightSet
from viz.sources import linear_weights_of, ungrouped
from viz.text import shortened

NAME_COLUMNS = 54
_DESCRIPTION_COLUMNS = 96
_FEW_ITEMS, _FEW_ITEMS_COLUMNS = 6, 220
_MOST_LISTED = 20


def percent(share: Fraction | float, digits: int = 3) -> str:
    return words.percent(share, digits)


def point(weights: Sequence[Fraction], digits: int = 3) -> str:
    """Decimals, unless short fractions are exact where short decimals are not."""
    simple = max(w.denominator for w in weights) <= 12 and any(100 % w.denominator for w in weights)
    return f"({', '.join(str(w) if simple else f'{float(w):.{digits}g}' for w in weights)})"


def name(thing: object) -> str:
    return shortened(thing, 2 * NAME_COLUMNS)


def listed(things: Iterable[object]) -> str:
    return words.listed([name(thing) for thing in things], _MOST_LISTED)


def tally(d: Any) -> str:
    """How many results there are."""
    noun = "group" if d.kind == "grouped" else "ranking"
    if d.kind == "top":
        noun = f"top-{d.k} {'order' if d.ordered else 'set'}" if d.k > 1 else "possible winner"
    elif d.kind == "item":
        noun = "region"
    return "at least " * d.is_estimate + words.counted(len(d), noun)


def headline(d: ar.Decomposition) -> str:
    of = "regions" if d.kind == "grouped" else words.counted(len(d.items), "item")
    return "Estimate: " * d.is_estimate + f"{tally(d)} of {of}"


def has_utility(d: ar.Decomposition) -> bool:
    try:
        linear_weights_of(d, "straight lines", None, None)
    except ar.UnsupportedError:
        return True
    return False


def scope(source: object, weights: WeightSet) -> list[str]:
    """What a reader must know of the weights and the method, one sentence each."""
    sentences, origin = [], ungrouped(source)
    if getattr(origin, "is_estimate", False):
        points = f"points of a 1/{origin.grid} grid" if origin.grid else "random weights"
        sentences.append(f"Estimated from {len(origin.points):,} {points}.")
    if getattr(origin, "kind", None) == "nonlinear":
        sentences.append(f"The weight of {name(origin.criterion)} has a nonlinear utility.")
    elif isinstance(origin, ar.Decomposition) and has_utility(origin):
        sentences.append("One or more weights have a nonlinear utility.")
    if weights.fixed:
        fixed = listed(f"{shortened(c, 60)} {percent(w)}" for c, w in weights.fixed.items())
        total = percent(weights.p1)
        sentences += [f"Fixed weights: {fixed}.", f"The criteria that vary share {total}."]
    if weights.constraints:
        sentences.append(f"Only weights with {'; '.join(weights.constraints)}.")
    if behind(weights).noise.note in getattr(source, "notes", behind(weights).notes):
        sentences.append("Float noise: some regions exist only because of the values' last digits.")
    return sentences


def describe(regions: Sequence[ar.Region]) -> tuple[list[str], str]:
    """A short text for each region that tells it from those before it, and a remark on them all.

    The texts refer to regions by their place in this list, from 1.
    """
    texts = [str(region) for region in regions]
    d: Any = regions[0].decomposition
    remark, longest = "", max(map(cell_len, texts))
    if len(d.items) <= _FEW_ITEMS and longest <= _FEW_ITEMS_COLUMNS:
        return texts, remark
    if longest > NAME_COLUMNS and d.kind != "grouped":
        labels = [region.label for region in regions]
        if d.kind != "top" or d.ordered:
            texts = [_from_first_difference(t, labels[: i + 1]) for i, t in enumerate(texts)]
        elif len(regions) > 1 and (common := set(labels[0]).intersection(*labels)):
            remark = f"Each set listed also has {listed(i for i in labels[0] if i in common)}."
            texts = [listed(i for i in label if i not in common) for label in labels]
    return [shortened(text, _DESCRIPTION_COLUMNS) for text in texts], remark


def _from_first_difference(text: str, orders: Sequence[Sequence[object]]) -> str:
    """The last order's text, without a long start that it shares with an earlier order."""
    *earlier, order = orders
    if cell_len(text) <= _DESCRIPTION_COLUMNS or not earlier:
        return text
    alike = [next((k for k, (a, b) in enumerate(zip(order, o)) if a != b), 0) for o in earlier]
    places = max(alike)
    skipped = sum(len(f"{item} > ") for item in order[:places])
    if cell_len(text[:skipped]) < _DESCRIPTION_COLUMNS // 3:
        return text
    return f"first {places} as in no. {alike.index(places) + 1}, then {text[skipped:]}"
