"""What a figure needs to know of a result beyond its capabilities, each asked in one place."""

from __future__ import annotations

from typing import NamedTuple, cast

import arrangement as ar
from arrangement.analysis import Source, inexact_rankings, origin_of
from arrangement.profile import Name
from arrangement.regions import Faces, SomePositions
from arrangement.support.facade import internal_of


class Top(NamedTuple):
    k: int
    ordered: bool


def top_of(d: ar.Decomposition) -> Top | None:
    """Which top its regions tell apart, if they stop at one."""
    some = internal_of(d).offering(SomePositions)
    top = some.followed_top() if some else None
    return None if top is None else Top(*top)


def follows_one_item(d: ar.Decomposition) -> bool:
    some = internal_of(d).offering(SomePositions)
    return some is not None and some.followed_item() is not None


def followed_item(d: ar.Decomposition) -> Name:
    return d.items[cast(int, internal_of(d).require(SomePositions).followed_item())]


def grouping_of(d: ar.Decomposition) -> ar.GroupedDecomposition | None:
    """Itself, if its regions are groups of other regions."""
    return None if internal_of(d).origin is internal_of(d) else cast(ar.GroupedDecomposition, d)


def samples_of(d: ar.Decomposition) -> ar.Estimate | None:
    """The estimate that holds the points from which it comes, if it comes from points."""
    return cast(ar.Estimate, ungrouped(d)) if d.is_estimate else None


def curve_of(d: ar.Decomposition) -> ar.NonlinearDecomposition | None:
    """The result that holds its utility curve, if one curve bends the faces of an arrangement."""
    origin = internal_of(d).origin
    if origin.has_utilities and origin.offering(Faces):
        return cast(ar.NonlinearDecomposition, ungrouped(d))
    return None


def ungrouped(d: ar.Decomposition) -> ar.Decomposition:
    """The public face of its `origin`."""
    while groups := grouping_of(d):
        d = groups.source
    return d


def given_regions(source: Source) -> ar.Decomposition | None:
    """A decomposition's regions before any grouping; None for a profile."""
    return ungrouped(source) if isinstance(source, ar.Decomposition) else None


def inexact_regions(source: Source) -> ar.Decomposition | None:
    """The given regions, if exact ones worked out from the profile cannot stand for them."""
    return ungrouped(source) if inexact_rankings(origin_of(source)) else None
