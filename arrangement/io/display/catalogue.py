"""From any result to its description: the function for its kind, and what all kinds share."""

from __future__ import annotations

from collections.abc import Iterator
from importlib import import_module
from typing import Any

from arrangement.errors import InputError
from arrangement.io.display.description import Description, Fact, View, by_criterion, named_weights
from arrangement.profile import Profile, describe_criteria, scale_notes
from arrangement.regions import Region
from arrangement.support.records import Displayed
from arrangement.support.words import joined
from arrangement.weights import WeightSet

MOST_SCALES = 12
"""With more different scales than this, their ranges are left out, so that they share lines."""

# The module and the function for each class, all by name so that only what is shown is imported.
_DESCRIBERS = {
    "Profile": ("of_regions", "describe_profile"),
    "WeightSet": ("of_regions", "describe_weight_set"),
    "Decomposition": ("of_regions", "describe_decomposition"),
    "Region": ("of_regions", "describe_region"),
    "Measures": ("of_measures", "describe_measures"),
    "Rankability": ("of_measures", "describe_rankability"),
    "PairSplit": ("of_measures", "describe_pair_split"),
    "Smaa": ("of_measures", "describe_smaa"),
    "Path": ("of_paths", "describe_path"),
    "Change": ("of_paths", "describe_change"),
    "Robustness": ("of_paths", "describe_robustness"),
    "Agreement": ("of_orders", "describe_agreement"),
    "OptimalRankings": ("of_orders", "describe_optimal_rankings"),
    "Overlap": ("of_orders", "describe_overlap"),
    "Verification": ("of_orders", "describe_verification"),
    "Census": ("of_orders", "describe_census"),
}


def describe(result: object, view: View, **extras: Any) -> Description:
    """Return the description of any result that has one, or raise `InputError`.

    What holds for every result is added here: which weights it leaves out, its profile's
    assumptions and scales, and its notes. `extras` go to the function for its kind.
    """
    kind = next((c.__name__ for c in type(result).__mro__ if c.__name__ in _DESCRIBERS), None)
    if kind is None or not isinstance(result, Displayed):
        raise InputError(
            f"A {type(result).__name__} has no table. Pass a profile, a decomposition, or a result "
            "such as that of measures()."
        )
    module, function = _DESCRIBERS[kind]
    describer = getattr(import_module(f"arrangement.io.display.{module}"), function)
    description: Description = describer(result, view, **extras)
    description.title = description.title or type(result).__name__
    source = result.decomposition if isinstance(result, Region) else result
    description.notes = getattr(source, "notes", ())
    if weights := getattr(extras.get("regions") or source, "weight_set", None):
        description.summary = [*description.summary, *_restrictions(weights)]
    if profile := profile_of(source):
        description.assumptions = profile.assumptions
        description.criteria = {"Scales": _scales(profile), **description.criteria}
        description.notes = list(dict.fromkeys([*description.notes, *scale_notes(profile)]))
    return description


def profile_of(result: object) -> Profile | None:
    """Return the profile from which a result was worked out, if it has one."""
    holder = getattr(result, "weight_set", getattr(result, "decomposition", result))
    return holder if isinstance(holder, Profile) else getattr(holder, "profile", None)


def _restrictions(weights: WeightSet) -> Iterator[str]:
    if weights.fixed:
        yield f"Varying: {joined(weights.axes)}. Fixed: {named_weights(weights.fixed)}."
    if weights.constraints:
        yield f"Only weights with: {'; '.join(weights.constraints)}."


def _scales(profile: Profile) -> list[Fact]:
    criteria = describe_criteria(profile)
    if len(set(map(str, criteria))) > MOST_SCALES:
        return by_criterion({c.name: c.without_span() for c in criteria})
    return by_criterion({c.name: str(c) for c in criteria})
