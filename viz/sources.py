"""What a figure is drawn from."""

from __future__ import annotations

from typing import Any

import arrangement as ar
from arrangement.analysis import Source, domain_of, inexact_rankings, linear_domain_of, origin_of
from arrangement.regions import GroupedDecomposition
from arrangement.support.facade import behind
from arrangement.weights import WeightSet, Within


def weights_of(source: Source, within: Within = None, slice: ar.Slice | None = None) -> WeightSet:
    return WeightSet(domain_of(source, within, slice))


def linear_weights_of(
    source: Source, what: str, within: Within, slice: ar.Slice | None
) -> WeightSet:
    return WeightSet(linear_domain_of(source, what, within, slice))


def same_weights(weights: WeightSet) -> dict[str, Any]:
    return behind(weights).arguments()


def ungrouped(source: Source) -> Source:
    return ungrouped(source.source) if isinstance(source, GroupedDecomposition) else source


def inexact_regions(source: Source, exact: bool) -> Any:
    return ungrouped(source) if inexact_rankings(origin_of(source), exact) else None
