"""Exact numbers, from what users give and to text."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from decimal import MAX_PREC, Context, Decimal, InvalidOperation, localcontext
from fractions import Fraction
from numbers import Rational
from typing import Any

import numpy as np

from arrangement.errors import InputError

MAX_EXPONENT = 10_000
"""A few characters such as 1e999999999 would otherwise ask for gigabytes."""


def ratio(value: object) -> tuple[int, int]:
    """Numerator and denominator. A float means the shortest decimal that prints it."""
    if isinstance(value, int):
        return int(value), 1
    if not isinstance(value, Decimal):
        if isinstance(value, float | np.floating):
            value = Decimal(str(value))
        elif isinstance(value, np.integer | np.bool_):
            return int(value), 1
        elif isinstance(value, Rational):
            return int(value.numerator), int(value.denominator)
        elif isinstance(value, str):
            return _text_ratio(value)
        else:
            raise InputError(f"{value!r} is not a number")
    if not value.is_finite():
        raise InputError(f"{value} is not a finite number")
    if abs(value.adjusted()) > MAX_EXPONENT:
        raise InputError(f"the exponent of {value:.3g} is beyond ±{MAX_EXPONENT:,}")
    return value.as_integer_ratio()


def _text_ratio(text: str) -> tuple[int, int]:
    top, slash, bottom = text.partition("/")
    try:
        number = Fraction(*ratio(Decimal(top))) / Fraction(*ratio(Decimal(bottom if slash else 1)))
    except (InvalidOperation, ZeroDivisionError):
        raise InputError(f"{text!r} is not a number") from None
    return number.numerator, number.denominator


def fraction(value: object, what: str) -> Fraction:
    """`value` as an exact fraction; `what` names it in the error."""
    try:
        return Fraction(*ratio(value))
    except InputError as error:
        raise InputError(f"{what}: {error}. Give a finite number.") from None


def whole_number(value: object, what: str, least: int = 1) -> int:
    """`value` as a count of at least `least`; `what` names it in the error."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, bool) or not isinstance(value, int | np.integer) or value < least:
        raise InputError(f"{what} must be a whole number of at least {least}, not {value!r}.")
    return int(value)


def fraction_text(value: Fraction | int) -> str:
    """Like `str`, which refuses integers of more than 4,300 digits."""
    top, bottom = (f"{Decimal(part):f}" for part in (value.numerator, value.denominator))
    return top if bottom == "1" else f"{top}/{bottom}"


def common_denominator(ratios: Sequence[tuple[int, int]]) -> tuple[list[int], int]:
    """The numerators over the least common denominator, and that denominator."""
    denominators = {bottom for _, bottom in ratios}
    common = math.lcm(*denominators)
    factor = {bottom: common // bottom for bottom in denominators}
    return [top * factor[bottom] for top, bottom in ratios], common


def decimal_numerators(values: Sequence[Any]) -> tuple[list[int], int] | None:
    """The fast way to a common denominator, for finite ints, floats and Decimals; else None."""
    types = set(map(type, values))
    if types == {int}:
        return list(values), 1
    if not values or not types <= {int, float, Decimal}:
        return None
    if types != {Decimal}:
        values = [Decimal(repr(value) if type(value) is float else value) for value in values]
    if not all(map(Decimal.is_finite, values)):
        return None
    if max(map(abs, map(Decimal.adjusted, values))) > MAX_EXPONENT:
        return None
    with localcontext(Context(prec=MAX_PREC)):  # so that nothing is rounded
        # A sum has as many decimal places as its finest term.
        places = -int(sum(values, Decimal(0)).as_tuple().exponent)
        return list(map(int, map(Decimal(f"1e{places}").__mul__, values))), 10**places


def total(values: Iterable[Fraction]) -> Fraction:
    """The sum, taken in pairs so that most additions see small denominators."""
    terms = list(values) or [Fraction(0)]
    while len(terms) > 1:
        odd_one = terms[-1:] if len(terms) % 2 else []
        terms = [a + b for a, b in zip(terms[::2], terms[1::2])] + odd_one
    return terms[0]


def square_root(value: Fraction) -> float:
    """The root as a float, also where `value` itself is too small for one."""
    half = (value.denominator.bit_length() - value.numerator.bit_length()) // 2
    return math.ldexp(math.sqrt(value * Fraction(4) ** half), -half)
