"""The ends of a path, and the conditions on the regions between them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from numbers import Number
from typing import Any

import numpy as np

from arrangement.analysis.orders.nearest_regions import Agreement
from arrangement.errors import InputError
from arrangement.profile import Name, as_given, is_list
from arrangement.regions import Adjacency, Decomposition, ItemPositions, Region, region_lettered
from arrangement.support import exact
from arrangement.support.exact import Array
from arrangement.support.facade import internal_of
from arrangement.support.progress import tracked

End = Any
"""A region, its id or letter, several regions, weights, an order, or an `Agreement`'s nearest.

A list of as many numbers as criteria is weights.
"""


def end_pieces(d: Decomposition, end: End) -> list[int]:
    """The connected pieces that an end stands for: several, for weights on a boundary."""
    pieces, region_of = internal_of(d).require(Adjacency).pieces()
    if isinstance(end, Agreement):
        if end.decomposition is not d:
            raise InputError("That agreement is with another decomposition. Make one for this.")
        return np.flatnonzero(end.distances[region_of] == end.distance).tolist()
    if isinstance(end, Region):
        end = [end]
    if isinstance(end, Sequence) and end and all(isinstance(part, Region) for part in end):
        if not all(region in d for region in end):
            raise InputError("That region belongs to another decomposition. Pass its weights.")
        return np.flatnonzero(np.isin(region_of, [region.id for region in end])).tolist()
    if isinstance(end, str):
        end = region_lettered(internal_of(d), end)
    if isinstance(end, int | np.integer):
        if not 0 <= end < len(d):
            raise InputError(f"There is no region {end}. The ids run from 0 to {len(d) - 1}.")
        return np.flatnonzero(region_of == end).tolist()
    if not is_list(end):
        raise InputError(f"The end of a path is a region, weights or an order, not {end!r}.")
    end = as_given(end)
    if isinstance(end, list):
        numeric = all(isinstance(part, Number) for part in end)
        fits_weights = len(end) in (len(d.criteria), len(d.weight_set.axes))
        names_items = not set(d.items).isdisjoint(part for part in end if isinstance(part, Name))
        if names_items and not (numeric and (fits_weights or len(end) != len(d.items))):
            return [d.find(end).id]
    return pieces.locate(d.weight_set.local(end))


def conditions(
    d: Decomposition,
    never_first: Name | Iterable[Name] | None,
    in_top: Mapping[Name, int] | None,
    where: Callable[[Region], bool] | None,
) -> Iterator[tuple[str, Array]]:
    """Each condition in words, with whether each region meets it."""
    if never_first is not None:
        several: Any = never_first if is_list(never_first) else [never_first]
        for item in several:
            yield f"{item} is never first", ~_in_top(d, item, 1)
    if in_top is not None and not isinstance(in_top, Mapping):
        raise InputError('in_top= takes a dict, such as {"T2": 3}.')
    for item, places in (in_top or {}).items():
        yield (
            f"{item} stays in the top {places}",
            _in_top(d, item, exact.whole_number(places, "A top")),
        )
    if where is not None:
        if not callable(where):
            raise InputError(
                "where= takes a function of a region, such as lambda region: region.share > 0.01, "
                f"not {where!r}."
            )
        regions = tracked(d, "Testing regions", len(d))
        yield "the function where= holds", np.array([bool(where(region)) for region in regions])


def _in_top(d: Decomposition, item: Name, places: int) -> Array:
    return internal_of(d).require(ItemPositions).in_top(d.profile.index(item), places)
