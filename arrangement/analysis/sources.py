"""The source of a measure: a profile, or a decomposition that brings its own weights."""

from __future__ import annotations

from typing import Any

from arrangement.errors import InputError, TooLargeError, UnsupportedError
from arrangement.regions import Decomposition, Partition, Rankings, ranking_seconds
from arrangement.remedies import Call, Message, Option
from arrangement.support.facade import internal_of
from arrangement.support.progress import expect
from arrangement.support.records import Displayed, ReadOnlyArrays
from arrangement.weights import TAKE_FEWER, Domain, Slice, WeightSet, Within

Source = Any
"""A `Decomposition`, a `Profile`, or an items-by-criteria table in which smaller is better."""

MAX_MATRIX_ITEMS = 10_000

USE_FLOATS = Message("For a quicker answer in floats, leave out ", Option("exact", True), ".")
USE_SAMPLES = Message("For a quicker answer from random weights, use ", Call("estimate"), ".")


def domain_of(source: Source, within: Within = None, slice: Slice | None = None) -> Domain:
    """Return a decomposition's own domain, or build one for a profile."""
    if not isinstance(source, Decomposition):
        return Domain(source, within, slice)
    if within is not None or slice is not None:
        raise InputError(
            "A decomposition has its own weights. Pass within= or slice= with a profile."
        )
    return internal_of(source).domain


def origin_of(source: Source) -> Partition | None:
    """Return a decomposition's partition before any grouping, or None for a profile."""
    return internal_of(source).origin if isinstance(source, Decomposition) else None


def linear_domain_of(source: Source, what: str, within: Within, slice: Slice | None) -> Domain:
    """Return the domain for a question about straight tie lines; refuse a nonlinear source."""
    if (origin := origin_of(source)) and origin.has_utilities:
        raise UnsupportedError(
            f"A nonlinear result has no {what}, which needs straight tie lines. "
            "Pass the profile to get it for the plain weighted sum."
        )
    return domain_of(source, within, slice)


def inexact_rankings(origin: Partition | None, as_fractions: bool = False) -> Rankings | None:
    """Return the rankings of an estimate or a nonlinear result, and None for any other source.

    The closed forms assume uniform weights and straight lines, so these must be measured region by
    region. Only that way do the measures follow a prior.
    """
    if origin is None or not (origin.is_estimate or origin.has_utilities):
        return None
    if as_fractions:
        origin.require_exact()
    return origin.require(Rankings)


def require_matrix_size(items: int) -> None:
    """Refuse a matrix of items by items that would not fit in memory."""
    if items > MAX_MATRIX_ITEMS:
        cause = (
            f"A matrix of {items:,} items by {items:,} is past the limit of {MAX_MATRIX_ITEMS:,}"
        )
        calls = Call("pair_split"), ", ", Call("decompose_item"), " or ", Call("decompose_top")
        raise TooLargeError(Message(cause, " items. Use ", *calls, "."), items, MAX_MATRIX_ITEMS)


def expect_comparisons(seen: Rankings, seconds: float) -> None:
    """Announce or refuse a pass over all pairs in all sampled rankings, at `seconds` a pair."""
    items = len(seen.items)
    job = f"Comparing {items:,} items in each of {len(seen):,} rankings"
    expect(job, len(seen) * (items**2 * seconds + ranking_seconds(seen.domain)), TAKE_FEWER)


class OnWeights(Displayed, ReadOnlyArrays):
    """A base for the results that have a `weight_set`, and take their notes from it."""

    weight_set: WeightSet

    @property
    def notes(self) -> tuple[str, ...]:
        """What a reader of the result should know, one sentence each."""
        return internal_of(self.weight_set).notes
