"""Which weights a page covers, and which maps of them it carries."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import arrangement as ar
from arrangement.profile import Weights
from arrangement.regions import TopDecomposition
from arrangement.support.exact import Point, whole_number
from arrangement.support.facade import behind
from arrangement.weights import Domain, WeightSet, Within
from viz.sources import same_weights

MAX_REGIONS = 50_000
MAX_RANKED_ITEMS = 1_000
"""Past either of these, a page has no map of the full ranking."""

MAX_ITEMS = 200_000

USUAL_TOPS = (1, 2, 3, 5, 10)
MAX_USUAL_REGIONS = 5_000
"""A top k that nobody asked for is not worth a long wait."""


@dataclass(frozen=True)
class Maps:
    """What a page shows.

    Attributes:
        full: The regions of the full ranking, unless they are too many.
        tops: The regions of the top k, for each k on offer.
        k: The one that is chosen at first.
        start: The local weights at which the point starts, if any were given.
    """

    weight_set: WeightSet
    full: ar.Decomposition | None
    tops: dict[int, TopDecomposition]
    k: int
    opens_on_top: bool
    start: Point | None

    @property
    def notes(self) -> tuple[str, ...]:
        notes = []
        if self.full is None:
            notes.append(
                "This map shows which items lead. Whole rankings are mapped only up to "
                f"{MAX_REGIONS:,} rankings and {MAX_RANKED_ITEMS:,} items."
            )
        if fixed := self.weight_set.fixed:
            held = ", ".join(f"{name} {100 * float(w):.4g}%" for name, w in fixed.items())
            notes.append(f"Three criteria vary. The other weights are fixed: {held}.")
        if constraints := self.weight_set.constraints:
            notes.append(f"The map covers only the weights with {' and '.join(constraints)}.")
        return (*notes, *(self.full or behind(self.weight_set)).notes)


def choose_maps(
    source: Any, weights: Weights | None, top: int | None, within: Within, slice: ar.Slice | None
) -> Maps:
    allowed = _three_axes(source, weights, within, slice)
    profile, start = allowed.profile, _start(allowed, weights, slice)
    if len(profile.items) > MAX_ITEMS:
        raise ar.TooLargeError(
            f"A page holds up to {MAX_ITEMS:,} items, and there are {len(profile.items):,}. "
            "Draw the top k instead: decompose_top(), or arrangement plot --top K.",
            len(profile.items),
            MAX_ITEMS,
        )
    # A decomposition of the same weights is shown as it is, so its colours stay the same.
    given = source if getattr(source, "weight_set", None) is allowed else None
    tops = {given.k: given} if isinstance(given, TopDecomposition) else {}
    if top is None and isinstance(source, TopDecomposition):
        top = source.k
    if top is not None:
        top = min(whole_number(top, "top"), len(profile.items))
        if top not in tops or len(tops[top]) > MAX_REGIONS:
            ordered = isinstance(source, TopDecomposition) and source.ordered
            tops[top] = _top(allowed, top, MAX_REGIONS, ordered)
    with suppress(ar.TooLargeError):
        for k in USUAL_TOPS:
            if k not in tops and k < len(profile.items):
                tops[k] = _top(allowed, k, MAX_USUAL_REGIONS)
    tops = dict(sorted(tops.items())) or {1: _top(allowed, 1, MAX_REGIONS)}
    full = _full(allowed, given)
    usual = max((k for k in tops if full is None or k <= 3), default=min(tops))
    return Maps(allowed, full, tops, top or usual, top is not None or full is None, start)


def _three_axes(
    source: Any, weights: Weights | None, within: Within, slice: ar.Slice | None
) -> WeightSet:
    if isinstance(source, ar.Decomposition):
        if source.kind not in ("full", "top"):
            raise ar.UnsupportedError(
                f"The explorer shows full and top-k regions, not the kind {source.kind!r}. "
                "Pass the profile to explore its plain weighted sums, or draw a figure."
            )
        if within is not None or slice is not None:
            raise ar.InputError(
                "A decomposition has its own weights. Pass within= or slice= with a profile."
            )
        allowed = source.weight_set
    else:
        if isinstance(slice, ar.Slice) and slice.weights is None:
            slice = replace(slice, weights=weights)
        allowed = WeightSet(Domain(source, within, slice))
    count = len(allowed.axes)
    if count < 3 or (count > 3 and slice is not None):
        raise ar.UnsupportedError(
            f"The explorer's triangle needs three varying criteria, not {count}. "
            "Choose three (--criteria or --vary), or draw a figure with arrangement plot."
        )
    if count == 3:
        return allowed
    current = allowed.lift([1] * count if weights is None else allowed.local(weights))
    try:
        return WeightSet(
            Domain(allowed.profile, allowed.constraints, ar.Slice(allowed.axes[:3], current))
        )
    except ar.InputError:
        raise ar.InputError(
            f"The page would vary {', '.join(map(str, allowed.axes[:3]))} and fix the other "
            "weights, which leaves these three no room. Give other weights= (--weights), or "
            "choose the three with slice= (--vary)."
        ) from None


def _start(allowed: WeightSet, weights: Weights | None, slice: ar.Slice | None) -> Point | None:
    def among_axes(current: Weights) -> Point:
        named = dict(zip(allowed.profile.criteria, allowed.profile.weights(current)))
        return allowed.local([named[axis] for axis in allowed.axes])

    if weights is not None:
        # p1 rescales the fixed weights, so the current ones need not lie in the slice.
        rescaled = slice is not None and slice.p1 is not None
        return among_axes(weights) if rescaled else allowed.local(weights)
    if slice is not None and slice.weights is not None:
        with suppress(ar.InputError):  # they may name the fixed criteria alone
            return among_axes(slice.weights)
    return None


def _top(allowed: WeightSet, k: int, limit: int, ordered: bool = False) -> TopDecomposition:
    try:
        return ar.decompose_top(
            allowed.profile, k, ordered=ordered, max_regions=limit, **same_weights(allowed)
        )
    except ar.TooLargeError as error:
        raise ar.TooLargeError(
            f"The top {k} has more regions than the {limit:,} that a page holds. "
            "Choose a smaller k, or narrower weights with within= (--within).",
            error.estimate,
            limit,
        ) from None


def _full(allowed: WeightSet, given: ar.Decomposition | None) -> ar.Decomposition | None:
    if len(allowed.profile.items) > MAX_RANKED_ITEMS:
        return None
    if given is None or given.kind != "full":
        try:  # the refusal goes by an estimate, so leave it room and then count
            given = ar.decompose(
                allowed.profile, max_regions=4 * MAX_REGIONS, **same_weights(allowed)
            )
        except ar.TooLargeError:
            return None
    return given if len(given) <= MAX_REGIONS else None
