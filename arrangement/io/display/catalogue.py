"""Which function describes which result."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from arrangement import analysis
from arrangement.errors import InputError
from arrangement.io.display import of_inputs, of_measures, of_moves, of_regions, of_verdicts
from arrangement.io.display.parts import Display
from arrangement.profile import Profile
from arrangement.regions import Decomposition, Region
from arrangement.weights import WeightSet

DESCRIPTIONS: dict[type, Callable[[Any], Display]] = {
    Profile: of_inputs.profile,
    WeightSet: of_inputs.weight_set,
    Decomposition: of_regions.decomposition,
    Region: of_regions.region,
    analysis.Agreement: of_regions.agreement,
    analysis.Measures: of_measures.measures,
    analysis.Rankability: of_measures.rankability,
    analysis.PairSplit: of_measures.pair_split,
    analysis.Smaa: of_measures.smaa,
    analysis.OptimalRankings: of_measures.optimal_rankings,
    analysis.Path: of_moves.path,
    analysis.Change: of_moves.change,
    analysis.Robustness: of_moves.robustness,
    analysis.Verification: of_verdicts.verification,
    analysis.Census: of_verdicts.census,
}


def described(result: object) -> Display:
    for kind, describe in DESCRIPTIONS.items():
        if isinstance(result, kind):
            return describe(result)
    raise InputError(
        f"A {type(result).__name__} has no table. Pass a profile, a decomposition, or a result "
        "such as that of measures()."
    )
