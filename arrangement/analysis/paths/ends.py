"""The ends of a path: from what a user gave to the regions that it stands for."""

from __future__ import annotations

from collections.abc import Sequence
from numbers import Number
from typing import Any, NamedTuple

import numpy as np

from arrangement.analysis.orders.nearest_regions import Agreement
from arrangement.errors import InputError, NoPathError, quoted
from arrangement.profile import Name, Profile, as_given, is_list
from arrangement.regions import Adjacency, Decomposition, Region, most_orders, region_lettered
from arrangement.support.exact import Array, Point
from arrangement.support.facade import internal_of
from arrangement.support.records import Displayed
from arrangement.support.words import letters_number

End = Any
"""A region, its id or letter, several regions, weights, an order, an item, or an `Agreement`.

A list of as many numbers as criteria is weights. An item, alone or in a list of one, stands for the
regions in which it is first.
"""


class ResolvedEnd(NamedTuple):
    """The regions (or pieces of groups) at one end, and the local weights if any were given."""

    pieces: list[int]
    weights: Point | None = None


def is_letter(word: str, profile: Profile) -> bool:
    """Tell whether a word that may also be an item's name is taken as a region's letter.

    One letter always is. A longer word must be in capitals, and name a region that could exist.
    """
    if not (word.isascii() and word.isalpha()):
        return False
    size = len(profile.items), len(profile.criteria)
    return len(word) == 1 or (word.isupper() and letters_number(word) <= most_orders(*size))


def resolve_end(d: Decomposition, end: End) -> ResolvedEnd:
    """Return the connected pieces that an end stands for, and its local weights if it has any.

    Weights on a boundary stand for all the regions that touch them.
    """
    pieces, region_of = internal_of(d).require(Adjacency).pieces()
    ids = _named_regions(d, end)
    if ids is None:
        local = d.weight_set.local(end)
        return ResolvedEnd(pieces.locate(local), local)
    return ResolvedEnd(np.flatnonzero(np.isin(region_of, ids)).tolist())


def _named_regions(d: Decomposition, end: End) -> Array | list[int] | None:
    """Return the ids of the regions that an end names, or None if it is weights."""
    if isinstance(end, Agreement):
        if end.decomposition is not d:
            raise InputError("That agreement belongs to another decomposition. Compute it again.")
        return np.flatnonzero(end.distances == end.distance)
    if isinstance(end, Region):
        end = [end]
    if isinstance(end, Sequence) and end and all(isinstance(part, Region) for part in end):
        if not all(region in d for region in end):
            raise InputError("That region belongs to another decomposition. Pass its weights.")
        return [region.id for region in end]
    if isinstance(end, str):
        is_item = end in d.items or not (end.isascii() and end.isalpha())
        if is_item and not is_letter(end, d.profile):
            return _led_by(d, end)
        return [region_lettered(internal_of(d), end)]
    if isinstance(end, int | np.integer):
        if not 0 <= end < len(d):
            raise InputError(f"There is no region {end}. The ids run from 0 to {len(d) - 1}.")
        return [int(end)]
    if not is_list(end) or isinstance(end, Displayed):
        raise InputError(
            f"The end of a path is a region, weights, an order or an item, not {quoted(end)}."
        )
    end = as_given(end)
    if isinstance(end, list):
        numeric = all(isinstance(part, Number) for part in end)
        fits_weights = len(end) in (len(d.criteria), len(d.weight_set.axes))
        names_items = not set(d.items).isdisjoint(part for part in end if isinstance(part, Name))
        if names_items and len(end) == 1:
            return _led_by(d, end[0])
        if names_items and not (numeric and (fits_weights or len(end) != len(d.items))):
            return [d.find(end).id]
    return None


def _led_by(d: Decomposition, item: Name) -> Array:
    """Return the ids of the regions in which the item is first."""
    partition = internal_of(d)
    ids = np.flatnonzero(partition.in_top(d.profile.index(item), 1))
    if not len(ids):
        which = "allowed weights" if partition.domain.is_restricted else "weights"
        raise NoPathError(f"No {which} put {item} first, so no path starts or ends with it.")
    return ids
