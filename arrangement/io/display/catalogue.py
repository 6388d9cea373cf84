"""The function that describes each kind of result."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from arrangement.errors import InputError
from arrangement.io.display import of_measures, of_orders, of_paths, of_regions
from arrangement.io.display.description import Description, View
from arrangement.support.displayed import Displayed

# By the name of the class, so that showing one result does not import the code of all the others.
_DESCRIBERS: dict[str, Callable[[Any, View], Description]] = {
    "Profile": of_regions.describe_profile,
    "WeightSet": of_regions.describe_weight_set,
    "Decomposition": of_regions.describe_decomposition,
    "Region": of_regions.describe_region,
    "Measures": of_measures.describe_measures,
    "Rankability": of_measures.describe_rankability,
    "PairSplit": of_measures.describe_pair_split,
    "Smaa": of_measures.describe_smaa,
    "Path": of_paths.describe_path,
    "Change": of_paths.describe_change,
    "Robustness": of_paths.describe_robustness,
    "Agreement": of_orders.describe_agreement,
    "OptimalRankings": of_orders.describe_optimal_rankings,
    "Verification": of_orders.describe_verification,
    "Census": of_orders.describe_census,
}


def describe(result: object, view: View) -> Description:
    """Return the description of any result that has one, or raise `InputError`."""
    for base in type(result).__mro__:
        if isinstance(result, Displayed) and base.__name__ in _DESCRIBERS:
            return _DESCRIBERS[base.__name__](result, view)
    raise InputError(
        f"A {type(result).__name__} has no table. Pass a profile, a decomposition, or a result "
        "such as that of measures()."
    )
