"""Numbers, weights and results in words, for the terminal."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction

from arrangement.profile import Profile, describe_criteria
from arrangement.regions import Decomposition, FullArrangement
from arrangement.support.facade import internal_of
from arrangement.support.words import counted, listed
from arrangement.weights import WeightSet

MOST_SCALES = 12


def number(value: Fraction | float) -> str:
    """A fraction if it is short, and otherwise six digits."""
    if not isinstance(value, float) and max(abs(value.numerator), value.denominator) < 10_000:
        return str(value)
    return _decimal(value)


def _decimal(value: Fraction | float) -> str:
    if isinstance(value, float) or 1e-300 < abs(value) < 1e300:
        return f"{float(value):.6g}"
    return f"{Decimal(value.numerator) / value.denominator:.6g}"


def numbers(values: Iterable[Fraction | float]) -> list[str]:
    """Fractions if all are short, and otherwise decimals throughout."""
    parts = list(values)
    if any(part.as_integer_ratio()[1] >= 1000 for part in parts):
        return [_decimal(part) for part in parts]
    return list(map(number, parts))


def point(weights: Iterable[Fraction | float]) -> str:
    texts = numbers(weights)
    return f"({', '.join(texts)})" if texts else ""


def names(items: Iterable[object], joint: str = ", ") -> str:
    return joint.join(map(str, items))


def swaps(pairs: Iterable[tuple[object, object]]) -> str:
    return listed([f"{rising} passes {passed}" for rising, passed in pairs])


def scale_lines(profile: Profile) -> Iterator[str]:
    """Which way is better on each criterion, and how it is scaled."""
    terms: Sequence[object] = tuple(map(str, describe_criteria(profile)))
    if len(set(terms)) > MOST_SCALES:
        terms = profile.readings  # which leave out the ranges
    yield "Scales:"
    for term in dict.fromkeys(terms):
        criteria = [name for name, own in zip(profile.criteria, terms) if own == term]
        yield f"  {listed(criteria, 24)}: {term}"


def weight_lines(weights: WeightSet) -> Iterator[str]:
    """What is said of the weights when they are not all free."""
    if weights.fixed:
        fixed = ", ".join(f"{name} {number(weight)}" for name, weight in weights.fixed.items())
        yield f"Varying: {names(weights.axes)}. Fixed: {fixed}."
    if weights.constraints:
        yield f"Shares are of the weights with: {'; '.join(weights.constraints)}."


def headline(d: Decomposition) -> Iterator[str]:
    partition = internal_of(d)
    size = f"Estimate: {partition.size()}" if d.is_estimate else partition.size()
    counts = [counted(len(d.items), "item")]
    if whole := partition.offering(FullArrangement):
        shape = {2: "point", 3: "line"}.get(len(d.weight_set.axes), "plane")
        counts.append(counted(whole.line_count, f"tie {shape}"))
    yield f"{size} ({', '.join(counts)})"
    yield from weight_lines(d.weight_set)
