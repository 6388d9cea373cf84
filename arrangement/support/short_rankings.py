"""Rankings shortened to a width, so that each still shows where it differs from the others."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, compress, count
from operator import ne

from rich.cells import cell_len

Order = Sequence[object]


def short_rankings(
    rankings: Sequence[Order],
    width: int,
    places: Sequence[Sequence[int]] | None = None,
    can_wrap: bool = False,
) -> list[str]:
    """A text for each ranking: its leader, the places that tell it from the others, then its top.

    A name after a gap has its place before it. Names stay whole, and the leader and one telling
    place always show, so a text is wider than `width` columns if those two are.

    Args:
        places: Each ranking's places, in its order. "=" joins the names that share one.
        can_wrap: Show every telling place, even past the width.

    >>> short_rankings(["ABCDEFGHIJKL", "ABCDEFGHJIKL"], 24)
    ['A > B > C … #9 I > J …', 'A > B > C … #9 J > I …']
    """
    places = places or [range(1, len(ranking) + 1) for ranking in rankings]
    return [_shortened(r, own, rankings, width, can_wrap) for r, own in zip(rankings, places)]


def _shortened(
    ranking: Order, numbers: Sequence[int], others: Sequence[Order], width: int, can_wrap: bool
) -> str:
    if not len(ranking):
        return ""
    if len(ranking) <= width:
        whole = _text(ranking, numbers, set(range(len(ranking))))
        if cell_len(whole) <= width:
            return whole
    telling = list(_telling_places(ranking, others))
    shown = {0, *(telling if can_wrap else telling[:1])}

    def add(place: int) -> bool:
        fits = place < len(ranking) and cell_len(_text(ranking, numbers, shown | {place})) <= width
        if fits:
            shown.add(place)
        return fits

    # The place after a telling one usually has the other half of a swap.
    for place in chain(telling, (place + 1 for place in telling)):
        add(place)
    place = 1
    while add(place):
        place += 1
    return _text(ranking, numbers, shown)


def _telling_places(ranking: Order, others: Sequence[Order]) -> Iterator[int]:
    """Few places, such that each other ranking differs from this one in one. The best is first."""
    firsts = [next(compress(count(), map(ne, ranking, other)), None) for other in others]
    places = sorted({place for place in firsts if place is not None})
    alike = [
        other
        for other, first in zip(others, firsts)
        if first is not None and first > 0  # the leader always shows
    ]
    while alike:
        remaining = {p: [o for o in alike if p >= len(o) or o[p] == ranking[p]] for p in places}
        place = min(places, key=lambda p: len(remaining[p]))
        alike = remaining[place]
        yield place


def _text(ranking: Order, numbers: Sequence[int], places: set[int]) -> str:
    parts = [str(ranking[0])]
    for place in sorted(places - {0}):
        joint = "=" if numbers[place] == numbers[place - 1] else ">"
        if place - 1 not in places:
            joint = f"… #{numbers[place]}"
        parts.append(f"{joint} {ranking[place]}")
    if len(ranking) - 1 not in places:
        parts.append("…")
    return " ".join(parts)
