"""How figures spell a share, weights, a name and a list."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction

from arrangement.support import words
from viz.canvas.text.wrapping import shortened

NAME_COLUMNS = 54
_MOST_LISTED = 20


def percent(share: Fraction | float, digits: int = 3) -> str:
    return words.percent(share, digits)


def point(weights: Sequence[Fraction], digits: int = 3) -> str:
    """Decimals, unless short fractions are exact where short decimals are not."""
    simple = max(w.denominator for w in weights) <= 12 and any(100 % w.denominator for w in weights)
    return f"({', '.join(str(w) if simple else f'{float(w):.{digits}g}' for w in weights)})"


def name(thing: object) -> str:
    return shortened(thing, 2 * NAME_COLUMNS)


def listed(things: Iterable[object]) -> str:
    return words.listed([name(thing) for thing in things], _MOST_LISTED)
