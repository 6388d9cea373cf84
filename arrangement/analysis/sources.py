"""What a measure is asked of: a profile, or a decomposition that brings its own weights."""

from __future__ import annotations

from typing import Any

from arrangement.errors import InputError, TooLargeError, UnsupportedError
from arrangement.regions import Decomposition, ExactShares, Partition, Rankings
from arrangement.remedies import Call, Message
from arrangement.support.displayed import Displayed
from arrangement.support.facade import internal_of
from arrangement.support.records import ReadOnlyArrays
from arrangement.weights import Domain, Slice, WeightSet, Within

Source = Any
"""A `Decomposition`, a `Profile`, or an items-by-criteria table in which smaller is better."""

MAX_MATRIX_ITEMS = 10_000


def domain_of(source: Source, within: Within = None, slice: Slice | None = None) -> Domain:
    if not isinstance(source, Decomposition):
        return Domain(source, within, slice)
    if within is not None or slice is not None:
        raise InputError(
            "A decomposition has its own weights. Pass within= or slice= with a profile."
        )
    return internal_of(source).domain


def origin_of(source: Source) -> Partition | None:
    """A decomposition's regions before any grouping; None for a profile."""
    return internal_of(source).origin if isinstance(source, Decomposition) else None


def linear_domain_of(source: Source, what: str, within: Within, slice: Slice | None) -> Domain:
    """The domain, for a question that assumes plain weighted sums."""
    if (origin := origin_of(source)) and origin.has_utilities:
        raise UnsupportedError(
            f"A nonlinear result has no {what}, which needs straight tie lines. "
            "Pass the profile to have it for the plain weighted sum."
        )
    return domain_of(source, within, slice)


def inexact_rankings(origin: Partition | None, as_fractions: bool = False) -> Rankings | None:
    """The regions, if measures must come from them because no formula gives their measures."""
    if origin is None or not (origin.is_estimate or origin.has_utilities):
        return None
    if as_fractions:
        origin.require(ExactShares)
    return origin.require(Rankings)


def require_matrix_size(items: int) -> None:
    if items > MAX_MATRIX_ITEMS:
        cause = (
            f"A matrix of {items:,} items by {items:,} is past the limit of {MAX_MATRIX_ITEMS:,}"
        )
        calls = Call("pair_split"), ", ", Call("decompose_item"), " or ", Call("decompose_top")
        raise TooLargeError(Message(cause, " items. Use ", *calls, "."), items, MAX_MATRIX_ITEMS)


class OnWeights(Displayed, ReadOnlyArrays):
    """A record of an answer on a weight set."""

    weight_set: WeightSet

    @property
    def notes(self) -> tuple[str, ...]:
        """What a reader of the result should know, one sentence each."""
        return internal_of(self.weight_set).notes
