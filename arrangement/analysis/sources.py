"""What a measure is asked of: a profile, or a decomposition that brings its own weight set."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

import numpy as np

from arrangement.errors import InputError, TooLargeError, UnsupportedError
from arrangement.exact import Array
from arrangement.profile import as_profile
from arrangement.regions.decomposition import Decomposition
from arrangement.regions.estimated import Estimate
from arrangement.regions.grouped import GroupedDecomposition
from arrangement.regions.nonlinear import NonlinearDecomposition
from arrangement.regions.weight_set import Slice, WeightSet, Within
from arrangement.results import Record

Source = Any
"""A `Decomposition`, a `Profile`, or an items-by-criteria table in which smaller is better."""

MAX_MATRIX_ITEMS = 10_000


def ungrouped(source: Source) -> Source:
    return ungrouped(source.source) if isinstance(source, GroupedDecomposition) else source


def weights_of(source: Source, within: Within = None, slice: Slice | None = None) -> WeightSet:
    if not isinstance(source, Decomposition):
        return WeightSet(as_profile(source), within, slice)
    if within is not None or slice is not None:
        raise InputError(
            "A decomposition has its own weights. Pass within= or slice= with a profile."
        )
    return source.weight_set


def linear_weights_of(source: Source, what: str, within: Within, slice: Slice | None) -> WeightSet:
    """The weight set, for a question that assumes plain weighted sums."""
    origin = ungrouped(source)
    if isinstance(origin, NonlinearDecomposition) or (
        isinstance(origin, Estimate) and origin._utilities
    ):
        raise UnsupportedError(
            f"A nonlinear result has no {what}, which needs straight tie lines. "
            "Pass the profile to have it for the plain weighted sum."
        )
    return weights_of(source, within, slice)


def inexact_regions(source: Source, exact: bool) -> NonlinearDecomposition | Estimate | None:
    """The source, if its measures must come from its own regions because no formula gives them."""
    origin = ungrouped(source)
    if not isinstance(origin, NonlinearDecomposition | Estimate):
        return None
    if exact:
        origin._refuse("exact fractions")
    return origin


def require_matrix_size(items: int) -> None:
    if items > MAX_MATRIX_ITEMS:
        raise TooLargeError(
            f"A matrix of {items:,} items by {items:,} is past the limit of {MAX_MATRIX_ITEMS:,} "
            "items. Use pair_split() (--pair A,B), decompose_item() (--item NAME) or "
            "decompose_top() (--top K).",
            items,
            MAX_MATRIX_ITEMS,
        )


def with_fractions(integers: Array) -> Array:
    return np.frompyfunc(Fraction, 1, 1)(integers.astype(object))


class OnWeights(Record):
    """A record of an answer on a weight set, which is a field that it does not print."""

    weight_set: WeightSet

    @property
    def notes(self) -> tuple[str, ...]:
        """What a reader of the result should know, one sentence each."""
        return self.weight_set.notes
