"""Reading the arguments of figures and of the explorer, and refusing what cannot be shown."""

from __future__ import annotations

from contextlib import suppress

import numpy as np

import arrangement as ar
from arrangement.analysis import Source, domain_of
from arrangement.regions import traits_of, ungrouped
from arrangement.remedies import Message, Option
from arrangement.support.exact import Point
from arrangement.weights import WeightSet, Within

DEFAULT_COUNT = 10
"""How many of the largest regions or leaders a figure names."""

_MOST_REGIONS, _MOST_ITEMS = 40, 400


def weight_set_of(source: Source, within: Within, slice: ar.Slice | None) -> WeightSet:
    """Return a decomposition's own weights, or those that the options choose for a profile."""
    return WeightSet(domain_of(source, within, slice))


def regions_of(source: Source) -> ar.Decomposition | None:
    """Return a decomposition as it was before any grouping, or None for a profile."""
    return ungrouped(source) if isinstance(source, ar.Decomposition) else None


def inexact_regions_of(source: Source) -> ar.Decomposition | None:
    """Like `regions_of`, but None unless the result is an estimate or has nonlinear utilities."""
    d = regions_of(source)
    return d if d and (d.is_estimate or traits_of(d).has_utilities) else None


def file_weights(weights: WeightSet) -> Point | None:
    """Return the profile's `current_weights` as local ones, if it has any and they are allowed."""
    if weights.profile.current_weights:
        with suppress(ar.InputError):
            return weights.local(weights.profile.current_weights)
    return None


def require_axes(weights: WeightSet, subject: str, *allowed: int) -> None:
    """Raise unless the number of axes is one of `allowed`. `subject` starts the message."""
    count = len(weights.axes)
    if count in allowed:
        return
    *others, last = map(str, allowed)
    counts = f"{', '.join(others)} or {last}" if others else last
    cause = f"{subject} needs {counts} varying criteria, and there are {count}. "
    if count > 3:
        raise ar.UnsupportedError(Message(cause, "Vary three with ", Option("slice"), "."))
    raise ar.UnsupportedError(cause + "Give more criteria.")


def check_map_options(
    weights: WeightSet, marked: object, ticks: bool = False, right_angle: bool = False
) -> None:
    """Refuse the options that need a flat map, if these weights have none."""
    if marked is not None:
        require_axes(weights, "Marking weights", 2, 3)
    if right_angle:
        require_axes(weights, "The right triangle", 3)
    if ticks:
        require_axes(weights, "A map with ticks", 2, 3)


def require_region_count(count: int) -> int:
    if not isinstance(count, int | np.integer) or not 1 <= count <= _MOST_REGIONS:
        raise ar.InputError(f"A figure can name 1 to {_MOST_REGIONS} regions, not {count!r}.")
    return int(count)


def require_item_count(count: int) -> int:
    if not isinstance(count, int | np.integer) or not 1 <= count <= _MOST_ITEMS:
        raise ar.InputError(f"A figure can list the best 1 to {_MOST_ITEMS} items, not {count!r}.")
    return int(count)


def require_chances(chances: ar.Smaa) -> ar.Smaa:
    if not isinstance(chances, ar.Smaa):
        raise ar.InputError("The chances come from smaa(). Pass its result.")
    return chances
