"""Which maps a page carries."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import arrangement as ar
from arrangement.analysis import Source
from arrangement.profile import Weights
from arrangement.regions import Rankings
from arrangement.remedies import Call, Message, Option
from arrangement.support.exact import Point, whole_number
from arrangement.support.facade import internal_of
from arrangement.support.words import listed
from arrangement.weights import Domain, WeightSet, Within
from viz.explorer.covered_weights import mapped_weights, starting_point
from viz.result_traits import given_regions, top_of

MAX_REGIONS = 50_000
MAX_RANKED_ITEMS = 1_000
"""Past either of these, a page has no map of the full ranking."""

MAX_ITEMS = 200_000

USUAL_TOPS = (1, 2, 3, 5, 10)
MAX_USUAL_REGIONS = 5_000
"""A top k that nobody asked for is not worth a long wait."""

MAX_COLORED_REGIONS = 36
"""Past so many, a page opens on a colour for each leader instead of one for each ranking."""


@dataclass(frozen=True)
class Contents:
    """What a page shows.

    Attributes:
        full: The regions of the full ranking, unless they are too many.
        tops: The regions of the top k, for each k on offer.
        k: The one that is chosen at first.
        view: The tab that is open at first.
        start: The local weights at which the point starts, if any were given.
    """

    weight_set: WeightSet
    full: ar.Decomposition | None
    tops: dict[int, ar.Decomposition]
    k: int
    view: str
    start: Point | None

    @cached_property
    def all_weights(self) -> Domain:
        """The weights that the sliders reach. It has an axis for each slider."""
        return Domain(self.weight_set.profile, internal_of(self.weight_set).statements)

    @property
    def notes(self) -> tuple[str, ...]:
        notes: list[str] = []
        if self.full is None:
            notes.append(
                "The map shows which items lead. Whole rankings are mapped only up to "
                f"{MAX_REGIONS:,} rankings and {MAX_RANKED_ITEMS:,} items."
            )
        if constraints := self.weight_set.constraints:
            notes.append(f"The map covers only the weights with {' and '.join(constraints)}.")
        if self.weight_set.fixed:  # a constraint that is idle in the first map still binds a slider
            notes += self.all_weights.notes
        else:
            notes += internal_of(self.weight_set).notes if self.full is None else self.full.notes
        return tuple(notes)

    @property
    def opening_notes(self) -> tuple[str, ...]:
        """What holds only until a slider moves, and so is not written on the page."""
        if not self.weight_set.fixed:
            return ()
        fixed = self.weight_set.fixed.items()
        held = ", ".join(f"{name} {100 * float(w):.4g}%" for name, w in fixed)
        return (f"The first map varies {listed(self.weight_set.axes)}, and holds fixed: {held}.",)


def choose_contents(
    source: Source, weights: Weights | None, top: int | None, within: Within, slice: ar.Slice | None
) -> Contents:
    allowed = mapped_weights(source, weights, within, slice)
    start, count = starting_point(allowed, weights, slice), len(allowed.profile.items)
    if count > MAX_ITEMS:
        message = Message(
            f"A page holds up to {MAX_ITEMS:,} items, and there are {count:,}. "
            "Draw the top k instead: use ",
            Call("overview"),
            " with ",
            Call("decompose_top"),
            ".",
        )
        raise ar.TooLargeError(message, count, MAX_ITEMS)
    given = given_regions(source)
    given_top = top_of(given) if given else None
    if top is None and given_top:
        top = given_top.k
    # A decomposition of the same weights is shown as it is, so its colours stay the same.
    reused = given if given and given.weight_set == allowed else None
    tops = {given_top.k: reused} if reused and given_top else {}
    if top is not None:
        top = min(whole_number(top, "top"), count)
        if top not in tops or len(tops[top]) > MAX_REGIONS:
            ordered = given_top is not None and given_top.ordered
            tops[top] = _top(allowed, top, MAX_REGIONS, ordered)
    with suppress(ar.TooLargeError):
        for k in USUAL_TOPS:
            if k not in tops and k < count:
                tops[k] = _top(allowed, k, MAX_USUAL_REGIONS)
    if 1 not in tops:
        tops[1] = _top(allowed, 1, MAX_REGIONS)
    full = _full(allowed, reused)
    usual = max((k for k in tops if full is None or k <= 3), default=min(tops))
    is_plain = full is not None and len(full) <= MAX_COLORED_REGIONS and not allowed.fixed
    view = "top" if top is not None else "rankings" if is_plain else "winners"
    return Contents(allowed, full, dict(sorted(tops.items())), top or usual, view, start)


def _top(allowed: WeightSet, k: int, limit: int, ordered: bool = False) -> ar.Decomposition:
    try:
        return ar.decompose_top(
            allowed.profile,
            k,
            ordered=ordered,
            max_regions=limit,
            **internal_of(allowed).arguments(),
        )
    except ar.TooLargeError as error:
        message = Message(
            f"The top {k} has more regions than the {limit:,} that a page holds. "
            "Choose a smaller k, or narrower weights with ",
            Option("within"),
            ".",
        )
        raise ar.TooLargeError(message, error.estimate, limit) from None


def _full(allowed: WeightSet, given: ar.Decomposition | None) -> ar.Decomposition | None:
    if len(allowed.profile.items) > MAX_RANKED_ITEMS:
        return None
    if given is None or not internal_of(given).offering(Rankings):
        try:  # the refusal goes by an estimate, so leave it room and then count
            given = ar.decompose(
                allowed.profile, max_regions=4 * MAX_REGIONS, **internal_of(allowed).arguments()
            )
        except ar.TooLargeError:
            return None
    return given if len(given) <= MAX_REGIONS else None
