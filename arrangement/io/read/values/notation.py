"""What one cell's text looks like: a number, a gap or a word."""

from __future__ import annotations

import re


class Typed(str):
    """A number that its file stores as one, so that its decimal point is beyond doubt."""

    __slots__ = ()


_GAP_MARKS = {"", "-", "--", "–", "—", ".", "..", "...", "…", "?"}
_GAP_WORDS = {"na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null", "none", "nr", "unranked"}
_GAPS = _GAP_MARKS | _GAP_WORDS | {"not ranked"}

_PLAIN_FORMS = {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)} | str.maketrans(
    "−–—’\xa0\u2009\u202f", "---'   ", "\u200b\u200e\u200f\ufeff"
)

CURRENCY = r"[A-Z]{0,2}[$€£¥￥₹₩₽₺₪¢]|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD"
_DIGITS = r"(?:\d(?:[\d.,]|[ '](?=\d{3}))*|[.,]\d+)(?:[eE][-+]?\d+)?"
_UNIT = r"(?:(?![²³¹¼-¾⁰-\u218f])[^\W\d_]|°)[^\s\d()]{0,9}"  # to re, ½ and ² are letters

AMOUNT = re.compile(
    rf"(?:(?P<bracket>\()|(?P<sign>[-+]) ?)?(?:(?P<before>{CURRENCY}) ?(?P<late_sign>-)?)?"
    rf"(?P<digits>{_DIGITS}) ?(?:(?P<after>%|{CURRENCY})|(?P<unit>{_UNIT}))?(?(bracket)\))"
)
"""Such as -1.5e3, $1,200, 12,5 %, 3 kg, and an accountant's (40) for -40."""

PLACE = re.compile(rf"[=#] ?({_DIGITS})|({_DIGITS})(?: ?=|(?:st|nd|rd|th)=?)")
RANGE = re.compile(rf"({_DIGITS})(?: ?- ?({_DIGITS})| ?\+)")
FRACTION = re.compile(r"(-?\d+)/(0*[1-9]\d*)")

_DATE = re.compile(r"\d{1,2}\.\d{1,2}\.\d{2,4}|\d{4}[-/]\d\d")


def plain(cell: str) -> str:
    """The cell with ASCII for full-width digits, typographic dashes and no-break spaces."""
    return cell if cell.isascii() else cell.translate(_PLAIN_FORMS).strip()


def is_gap(cell: str) -> bool:
    return cell.casefold() in _GAPS


def is_number(cell: str) -> bool:
    """Whether the cell is meant as a number. A name such as "20 mg" is not."""
    text = plain(cell)
    if len(text) > 2_000 or _DATE.fullmatch(text):
        return False
    amount = AMOUNT.fullmatch(text)
    if amount and not amount["unit"]:
        return True
    return any(form.fullmatch(text) for form in (PLACE, RANGE, FRACTION))


def is_quantity(cell: str) -> bool:
    """Whether the cell is a number, with or without a unit."""
    text = plain(cell)[:2_000]
    return is_number(cell) or bool(AMOUNT.fullmatch(text) and not _DATE.fullmatch(text))


def is_attempted_number(cell: str) -> bool:
    """Whether the cell is a quantity, or would be without the marks of <5, ~7, 12* or 9[a]."""
    return is_quantity(re.sub(r"^[<>≤≥~≈]=? ?| ?([*†‡]{1,3}|\[\w{1,3}\])$", "", cell))


def is_word(cell: str) -> bool:
    return not is_gap(cell) and not is_number(cell)
