"""Counts, lists and shares in words, for messages, tables and pictures."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

import numpy as np


def counted(number: int, noun: str) -> str:
    return f"1 {noun}" if number == 1 else f"{number:,} {noun}s"


def listed(things: Sequence[object], most: int = 6) -> str:
    rest = f" and {len(things) - most:,} more" if len(things) > most else ""
    return ", ".join(map(str, things[:most])) + rest


def percent(share: Fraction | float, digits: int = 4) -> str:
    """A share that is neither 0 nor 1 never reads 0% or 100%."""
    if 0 < share < 1e-9:
        return "<0.0000001%"
    text = np.format_float_positional(100 * float(share), digits, fractional=False, trim="-")
    is_all = share == 1 if isinstance(share, Fraction) else share > 1 - 1e-12
    return (
        f">99.{'9' * (digits - 2)}".rstrip(".") + "%"
        if text == "100" and not is_all
        else f"{text}%"
    )


def letters(number: int) -> str:
    """As a spreadsheet names its columns: 1 is A, and 27 is AA."""
    if not number:
        return ""
    before, last = divmod(number - 1, 26)
    return letters(before) + chr(ord("A") + last)


def letters_number(text: str) -> int:
    """The inverse of `letters`, for capitals."""
    return sum((ord(letter) - ord("A") + 1) * 26**k for k, letter in enumerate(reversed(text)))
