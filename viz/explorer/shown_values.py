"""Values and scores as the page's reader sees them."""

from __future__ import annotations

import math
from decimal import Context
from fractions import Fraction
from typing import Any

import arrangement as ar
from arrangement.profile import FROM_0_TO_1, score_direction, with_unit
from arrangement.support.facade import internal_of

_DIGITS = Context(10)


def value_texts(profile: ar.Profile, criterion: int) -> list[str]:
    """Each item's value as its file has it, or else as a number with its unit."""
    stated = internal_of(profile).stated[criterion]
    return [
        stated.texts.get(item) or _value_text(value, stated.unit)
        for item, value in zip(profile.items, internal_of(profile).raw_values(criterion))
    ]


def _value_text(value: Fraction | None, unit: str) -> str:
    if value is None:
        return "missing"
    number = _DIGITS.divide(value.numerator, value.denominator).normalize()
    digits = f"{number:f}" if abs(number.adjusted()) < 10 else f"{number:g}"
    return with_unit(digits, unit)


def score_scale(profile: ar.Profile) -> dict[str, Any]:
    """The page shows `factor * (weights @ best - score)`, which runs the way the criteria do."""
    readings, table = profile.readings, internal_of(profile).table
    sign, best = score_direction(readings)
    words = "lower is better" if sign < 0 else "higher is better"
    if all(r.scaling in FROM_0_TO_1 for r in readings):
        words += f"; {100 * best[0]} is the best on every scale"
        return {"best": best, "factor": 100 * sign, "decimals": 1, "words": words}
    spread = max(scale * int(top) for scale, top in zip(table.scales, table.integers.max(axis=0)))
    decimals = max(0, 2 - math.floor(math.log10(spread))) if 1e-6 < spread < 1e9 else None
    return {"best": best, "factor": sign, "decimals": decimals, "words": words}
