"""Counts, lists, numbers and shares as text for people, and names as people type them."""

from __future__ import annotations

import math
import re
from collections.abc import Hashable, Iterable, Sequence
from decimal import Context
from fractions import Fraction

import numpy as np

from arrangement.errors import InputError, unknown_name


def counted(number: int, noun: str, plural: str = "") -> str:
    """Return "1 item" or "1,200 items". Give `plural` if it is not the noun and an s."""
    return f"1 {noun}" if number == 1 else f"{number:,} {plural or noun + 's'}"


def listed(things: Sequence[object], most: int = 6) -> str:
    """Return the first `most` things with commas between them, and the number of the others."""
    rest = f" and {len(things) - most:,} more" if len(things) > most else ""
    return joined(things[:most]) + rest


def joined(things: Iterable[object], joint: str = ", ") -> str:
    """Like `str.join`, for names that need not be text."""
    return joint.join(map(str, things))


def number(value: Fraction | float, digits: int = 4) -> str:
    """Return a decimal with `digits` significant digits, or with all those before its point.

    Integers of up to 15 digits are written in full. A fraction may lie beyond the range of floats.

    >>> number(Fraction(2, 3)), number(123456.7), number(1200), number(7**99)
    ('0.6667', '123457', '1,200', '4.621e+83')
    """
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, int) and abs(value) < 10**15:
        return f"{value:,}"
    if isinstance(value, float) and not math.isfinite(value):
        return "" if math.isnan(value) else "infinite"
    top, bottom = value.as_integer_ratio()
    whole_digits = Context(digits).divide(top, bottom).adjusted() + 1
    context = Context(max(digits, whole_digits) if whole_digits <= 10 else digits)
    rounded = context.divide(top, bottom).normalize(context)
    return f"{rounded:f}" if abs(rounded.adjusted()) < 10 else f"{rounded:g}"


def exact_number(value: Fraction | int) -> str:
    """Return a number exactly, as a decimal or a fraction, or say that it is rounded.

    >>> [exact_number(x) for x in (1200, Fraction(1, 8), Fraction(1, 3), Fraction(2, 3) ** 40)]
    ['1,200', '0.125', '1/3', 'about 0.0000000904377']
    """
    top, bottom = value.as_integer_ratio()
    if bottom == 1 and abs(top) < 10**20:
        return f"{top:,}"
    if Fraction(decimal := number(value, 15)) == value:
        return decimal
    return str(value) if abs(top) * bottom < 10**18 else f"about {number(value, 6)}"


def numbers(values: Iterable[Fraction | float], digits: int = 6) -> list[str]:
    """Return the values in one notation: fractions if all are short, and otherwise decimals.

    >>> numbers([Fraction(1, 3), Fraction(1, 2)]), numbers([Fraction(1, 3), 0.1234567])
    (['1/3', '1/2'], ['0.333333', '0.123457'])
    """
    values = list(values)

    def is_short(value: Fraction | float) -> bool:
        if not isinstance(value, Fraction | int):
            return False
        return value.denominator**2 < 10**digits and abs(value.numerator) < 10_000

    if all(map(is_short, values)):
        return list(map(str, values))
    return [number(value, digits) for value in values]


def point(weights: Iterable[Fraction | float], digits: int | None = None) -> str:
    """Return weights in brackets, written as by `numbers`.

    With `digits`, whole percentages are decimals too, which suits the labels of a figure.

    >>> point([Fraction(1, 4), Fraction(3, 4)]), point([Fraction(1, 4), Fraction(3, 4)], 3)
    ('(1/4, 3/4)', '(0.25, 0.75)')
    """
    weights = list(weights)
    if digits and all(100 * weight % 1 == 0 for weight in weights):
        weights = list(map(float, weights))
    return f"({', '.join(numbers(weights, digits or 6))})" if weights else ""


def percent(share: Fraction | float, digits: int = 4) -> str:
    """Return a share as a percentage. One that is neither 0 nor 1 never reads 0% or 100%.

    >>> percent(Fraction(1, 3)), percent(0.999999)
    ('33.33%', '>99.99%')
    """
    if 0 < share < 1e-9:
        return "<0.0000001%"
    text = np.format_float_positional(100 * float(share), digits, fractional=False, trim="-")
    is_all = share == 1 if isinstance(share, Fraction) else share > 1 - 1e-12
    if text == "100" and not is_all:
        return f">99.{'9' * (digits - 2)}".rstrip(".") + "%"
    return f"{text}%"


def letters(number: int) -> str:
    """Return a number as a spreadsheet names its columns: 1 is A, and 27 is AA."""
    if not number:
        return ""
    before, last = divmod(number - 1, 26)
    return letters(before) + chr(ord("A") + last)


def letters_number(text: str) -> int:
    """Return the number of a label such as a spreadsheet's column: A is 1, and AA is 27."""
    return sum((ord(letter) - ord("A") + 1) * 26**k for k, letter in enumerate(reversed(text)))


def resolve(text: str, known: Sequence[Hashable], what: str) -> Hashable:
    """Return the one name in `known` that equals `text`, ignoring case, or else contains it."""
    wanted = text.strip().casefold()
    # An item such as "T1" must not stand for "T10", so only whole words of an item match.
    part = rf"(?<!\w){re.escape(wanted)}(?!\w)" if what == "item" else re.escape(wanted)
    for matches in (
        [name for name in known if str(name) == text.strip()],
        [name for name in known if str(name).casefold() == wanted],
        [name for name in known if wanted and re.search(part, str(name).casefold())],
    ):
        if len(matches) == 1:
            return matches[0]
        if matches:
            raise InputError(
                f"{text!r} fits more than one {what} ({listed(matches)}). Type more of the name."
            )
    raise unknown_name(what, text, known)
