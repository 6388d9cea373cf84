"""Which weights a page covers, and where its point starts."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

import arrangement as ar
from arrangement.analysis import Source, domain_of
from arrangement.profile import Weights
from arrangement.regions import ConvexCells
from arrangement.remedies import Call, Message, Option
from arrangement.support.exact import Point
from arrangement.support.facade import internal_of
from arrangement.support.words import listed
from arrangement.weights import Domain, WeightSet, Within
from viz.result_traits import follows_one_item


def mapped_weights(
    source: Source, weights: Weights | None, within: Within, slice: ar.Slice | None
) -> WeightSet:
    if isinstance(source, ar.Decomposition):
        if not internal_of(source).offering(ConvexCells) or follows_one_item(source):
            raise ar.UnsupportedError(
                f"The explorer shows full and top-k regions, not the kind {source.kind!r}. "
                "Pass the profile to explore its plain weighted sums, or draw a figure."
            )
    elif isinstance(slice, ar.Slice) and slice.weights is None:
        slice = replace(slice, weights=weights)
    allowed = WeightSet(domain_of(source, within, slice).varying())
    count = len(allowed.axes)
    if count > 3 and slice is not None:
        raise ar.UnsupportedError(
            Message(
                f"The explorer's map takes two or three varying criteria, not {count}. "
                "Choose three with ",
                Option("criteria"),
                " or ",
                Option("slice"),
                ", or draw a figure with ",
                Call("overview"),
                ".",
            )
        )
    if count <= 3:
        return allowed
    local = _own_point(allowed) if weights is None else allowed.local(weights)
    is_even_allowed = all(sum(form) > 0 for form in internal_of(allowed).forms)
    current = allowed.lift(
        local or ([1] * count if is_even_allowed else internal_of(allowed).interior)
    )
    try:
        return WeightSet(
            Domain(allowed.profile, allowed.constraints, ar.Slice(allowed.axes[:3], current))
        )
    except ar.InputError:
        raise ar.InputError(
            Message(
                f"The first map would vary {listed(allowed.axes[:3])} and fix the other "
                "weights, which leaves these three no room. Give other ",
                Option("weights"),
                ", or choose the three with ",
                Option("slice"),
                ".",
            )
        ) from None


def starting_point(
    allowed: WeightSet, weights: Weights | None, slice: ar.Slice | None
) -> Point | None:
    def among_axes(current: Weights) -> Point:
        return allowed.local(internal_of(allowed).totals(allowed.profile.weights(current)))

    if weights is not None:
        # p1 rescales the fixed weights, so the current ones need not lie in the slice.
        rescaled = slice is not None and slice.p1 is not None
        return among_axes(weights) if rescaled else allowed.local(weights)
    if slice is not None and slice.weights is not None:
        with suppress(ar.InputError):  # they may name the fixed criteria alone
            return among_axes(slice.weights)
    return _own_point(allowed)


def _own_point(allowed: WeightSet) -> Point | None:
    """The weights of the profile's file, if it has any and the page covers them."""
    if allowed.profile.current_weights:
        with suppress(ar.InputError):
            return allowed.local(allowed.profile.current_weights)
    return None
