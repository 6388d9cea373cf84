"""Values and scores as the page's reader sees them."""

from __future__ import annotations

import math
from decimal import Context
from fractions import Fraction
from typing import Any

import arrangement as ar
from arrangement.support.facade import behind

_FROM_0_TO_1 = ("minmax", "fixed", "function")
_DIGITS = Context(10)


def value_texts(profile: ar.Profile, criterion: int) -> list[str]:
    """Each item's value as its file has it, or else as a number with its unit."""
    stated = behind(profile).stated[criterion]
    return [
        stated.texts.get(item) or _value_text(value, stated.unit)
        for item, value in zip(profile.items, behind(profile).raw_values(criterion))
    ]


def _value_text(value: Fraction | None, unit: str) -> str:
    if value is None:
        return "missing"
    number = _DIGITS.divide(value.numerator, value.denominator).normalize()
    digits = f"{number:f}" if abs(number.adjusted()) < 10 else f"{number:g}"
    return f"{digits} {unit}".strip()


def score_scale(profile: ar.Profile) -> dict[str, Any]:
    """The page shows `base + factor * score`, which runs the way that the criteria do."""
    readings, table = profile.readings, behind(profile).table
    if all(reading.scaling in _FROM_0_TO_1 for reading in readings):
        words = "higher is better; 100 is the best on every scale"
        return {"base": 100, "factor": -100, "decimals": 1, "words": words}
    spread = max(scale * int(top) for scale, top in zip(table.scales, table.integers.max(axis=0)))
    decimals = max(0, 2 - math.floor(math.log10(spread))) if 1e-6 < spread < 1e9 else None
    if all(reading.direction == "min" or reading.scaling == "rank" for reading in readings):
        return {"base": 0, "factor": 1, "decimals": decimals, "words": "lower is better"}
    return {"base": 0, "factor": -1, "decimals": decimals, "words": "higher is better"}
