"""The result of `smaa` as a JSON document's fields, and as rows."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from arrangement.analysis import Smaa

_FIELDS = (
    *("is_estimate", "samples", "seed", "prior", "scales", "assumptions"),
    *("position_shares", "position_errors", "pairwise_shares", "pairwise_errors"),
    *("central_weights", "central_weight_errors", "confidence_factors", "confidence_errors"),
)


def smaa_fields(found: Smaa) -> dict[str, Any]:
    return {name: getattr(found, name) for name in _FIELDS}


def smaa_rows(found: Smaa) -> Iterator[dict[str, Any]]:
    """A row for each estimate. The last column says what was assumed of each criterion."""
    criteria = found.weight_set.profile.criteria
    matrices = (
        ("position_shares", range(1, len(found.items) + 1), found.position_errors),
        ("pairwise_shares", found.items, found.pairwise_errors),
    )
    for measure, others, errors in matrices:
        for item, shares, own in zip(found.items, getattr(found, measure), errors):
            for entry in zip(others, shares.tolist(), own.tolist()):
                yield _row(measure, item, *entry)
    for item, weights in found.central_weights.items():
        for entry in zip(criteria, weights, found.central_weight_errors[item]):
            yield _row("central_weights", item, *entry)
    for item, factor in found.confidence_factors.items():
        yield _row("confidence_factors", item, None, factor, found.confidence_errors[item])
    for criterion in criteria:
        yield _row("scales", None, criterion) | {"assumed": found.scales[criterion]}
        yield _row("assumptions", None, criterion) | {"assumed": found.assumptions[criterion]}
    yield _row("prior", None, None) | {"assumed": found.prior}
    for constraint in found.weight_set.constraints:
        yield _row("within", None, None) | {"assumed": constraint}


def _row(
    measure: str,
    item: object,
    other: object,
    value: float | None = None,
    error: float | None = None,
) -> dict[str, Any]:
    known = error if error == error else None  # NaN is an empty cell
    row = {"measure": measure, "item": item, "other": other}
    return row | {"estimate": value, "standard error": known, "assumed": None}
