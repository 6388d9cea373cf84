"""Rankings as text: whole, or shortened so that each still shows where it differs from others."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import chain, compress, count
from operator import ne
from typing import Any, NamedTuple

import numpy as np

from arrangement.support.indexing import Lazy
from arrangement.support.text import printable, width_of

Order = Sequence[Hashable]
Namer = Callable[[Any], str]


class Ranked(NamedTuple):
    """A ranking to show: the items, best first, and the position of each.

    >>> print(Ranked.of("ABC", [3, 1, 1]))
    B = C > A
    """

    order: Order
    positions: Sequence[int]

    @classmethod
    def of(cls, items: Order, positions: Any) -> Ranked:
        """Sort items by their positions. Names are looked up lazily, as few may be shown."""
        rows = np.argsort(positions, kind="stable")
        in_order = np.asarray(positions)[rows]
        return cls(Lazy(len(rows), lambda k: items[rows[k]]), Lazy(len(rows), in_order.item))

    @classmethod
    def without_ties(cls, order: Order) -> Ranked:
        return cls(order, range(1, len(order) + 1))

    def __str__(self) -> str:
        return _text(self, set(range(len(self.order))), str)


def short_rankings(
    rankings: Sequence[Ranked], width: int, *, can_wrap: bool = False, name: Namer = printable
) -> list[str]:
    """Return each ranking in about `width` terminal columns.

    A text has the leader, then the items that tell this ranking from the others, then as much of
    the top as fits. An item after a gap has its position before it. Names stay whole, and the
    leader and one difference always show, so a text is wider than `width` if those two are.

    Args:
        can_wrap: Show all the differences that are needed, even past the width.
        name: Gives an item's text.

    >>> short_rankings([Ranked.without_ties(o) for o in ("ABCDEFGHIJKL", "ABCDEFGHJIKL")], 24)
    ['A > B > C … #9 I > J …', 'A > B > C … #9 J > I …']
    """
    orders = [ranking.order for ranking in rankings]
    return [_shortened(ranking, orders, width, can_wrap, name) for ranking in rankings]


def _shortened(
    ranking: Ranked, others: Sequence[Order], width: int, can_wrap: bool, name: Namer
) -> str:
    size = len(ranking.order)
    if size <= width:
        whole = _text(ranking, set(range(size)), name)
        if width_of(whole) <= width:
            return whole
    differences = list(_differences(ranking.order, others))
    shown = {0, *(differences if can_wrap else differences[:1])}

    def add_if_it_fits(index: int) -> bool:
        fits = index < size and width_of(_text(ranking, shown | {index}, name)) <= width
        if fits:
            shown.add(index)
        return fits

    # The item after a difference is usually the other half of a swap.
    for index in chain(differences, (index + 1 for index in differences)):
        add_if_it_fits(index)
    index = 1
    while add_if_it_fits(index):
        index += 1
    return _text(ranking, shown, name)


def _differences(order: Order, others: Sequence[Order]) -> Iterator[int]:
    """Yield a few indexes, such that each other order differs from this one at one of them.

    They are chosen greedily: each rules out as many of the remaining orders as any can.
    """
    firsts = [next(compress(count(), map(ne, order, other)), None) for other in others]
    candidates = sorted({first for first in firsts if first is not None})
    # An order with another leader needs no index, as the leader always shows.
    alike = [other for other, first in zip(others, firsts) if first]
    while alike:
        remaining = {k: [o for o in alike if k >= len(o) or o[k] == order[k]] for k in candidates}
        index = min(candidates, key=lambda k: len(remaining[k]))
        alike = remaining[index]
        yield index


def _text(ranking: Ranked, shown: set[int], name: Namer) -> str:
    """Join the items at the indexes `shown`, with an ellipsis for each gap."""
    order, positions = ranking.order, ranking.positions
    parts = []
    for index in sorted(shown):
        if index - 1 in shown:
            parts.append("=" if positions[index] == positions[index - 1] else ">")
        elif index:
            parts.append(f"… #{positions[index]}")
        parts.append(name(order[index]))
    if shown and len(order) - 1 not in shown:
        parts.append("…")
    return " ".join(parts)
