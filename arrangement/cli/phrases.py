"""Numbers, weights and results in words, for the terminal."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from decimal import Decimal
from fractions import Fraction

from arrangement.cli.printing import shortened
from arrangement.regions import Decomposition, FullArrangement
from arrangement.support.facade import behind
from arrangement.support.words import counted
from arrangement.weights import WeightSet


def number(value: Fraction | float) -> str:
    """A fraction if it is short, and otherwise six digits."""
    if isinstance(value, float):
        return f"{value:.6g}"
    if max(abs(value.numerator), value.denominator) < 10_000:
        return str(value)
    return f"{Decimal(value.numerator) / value.denominator:.6g}"


def point(weights: Iterable[Fraction | float]) -> str:
    """Fractions if all are short, and otherwise decimals throughout."""
    parts = list(weights)
    if any(part.as_integer_ratio()[1] >= 1000 for part in parts):
        parts = list(map(float, parts))
    return f"({', '.join(map(number, parts))})" if parts else ""


def names(items: Iterable[object], joint: str = ", ") -> str:
    return joint.join(map(str, items))


def swaps(pairs: Iterable[tuple[object, object]]) -> str:
    return shortened(", ".join(f"{rising} passes {passed}" for rising, passed in pairs))


def weight_lines(weights: WeightSet) -> Iterator[str]:
    """What is said of the weights when they are not all free."""
    if weights.fixed:
        fixed = ", ".join(f"{name} {number(weight)}" for name, weight in weights.fixed.items())
        yield f"Varying: {names(weights.axes)}. Fixed: {fixed}."
    if weights.constraints:
        yield f"Shares are of the weights with: {'; '.join(weights.constraints)}."


def headline(d: Decomposition) -> Iterator[str]:
    partition = behind(d)
    size = f"Estimate: {partition.size()}" if d.is_estimate else partition.size()
    counts = [counted(len(d.items), "item")]
    if whole := partition.offering(FullArrangement):
        shape = {2: "point", 3: "line"}.get(len(d.weight_set.axes), "plane")
        counts.append(counted(whole.line_count, f"tie {shape}"))
    yield f"{size} ({', '.join(counts)})"
    yield from weight_lines(d.weight_set)
