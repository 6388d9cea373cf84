"""What one cell's text looks like: a number, a gap or a word."""

from __future__ import annotations

import re

from arrangement.io.read.patterns import lazy_pattern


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

AMOUNT = lazy_pattern(
    rf"(?:(?P<bracket>\()|(?P<sign>[-+]) ?)?(?:(?P<before>{CURRENCY}) ?(?P<late_sign>-)?)?"
    rf"(?P<digits>{_DIGITS}) ?(?:(?P<after>%|{CURRENCY})|(?P<unit>{_UNIT}))?(?(bracket)\))"
)
"""Such as -1.5e3, $1,200, 12,5 %, 3 kg, and an accountant's (40) for -40."""

PLACE = lazy_pattern(rf"[=#] ?({_DIGITS})|({_DIGITS})(?: ?=|(?:st|nd|rd|th)=?)")
RANGE = lazy_pattern(rf"({_DIGITS})(?: ?- ?({_DIGITS})| ?\+)")
FRACTION = lazy_pattern(r"(-?\d+)/(0*[1-9]\d*)")

OPEN_RANGE = lazy_pattern(r"(?:(?P<under>[<≤])|[>≥])=? ?(?P<bound>.+)")

_AMOUNT = rf"[-+↑↓]?[$€£]?{_DIGITS}(?: ?%)?"
_LABEL = r"(?:\d\d(?:\.\d+)? ?% ?)?(?i:cr?i|s\.?[ed]\.?m?|iqr|range)|±|\+/?-"
QUALIFIER = lazy_pattern(
    rf"(?P<open>[(\[])?(?:(?P<label>{_LABEL})[:=,]? ?)?(?P<first>{_AMOUNT})"
    rf"(?:(?: ?[,;/-] ?| to )(?P<second>{_AMOUNT}))?(?(open)[)\]])"
)
"""What follows an estimate: ± 0.4, (0.010), [0.7, 0.9], (95% CI 3 to 8) or +5/-4."""

# These are compiled when first needed, which in most files is never.
_QUALIFIED = rf"(.+?) ?(?=[(\[±]|\+/?-|\+[\d.]+/-)({QUALIFIER.pattern})(?P<unit> ?{_UNIT})?"
_MARKS = (
    r"^[~≈] ?|(?<=[\w%)\]]) ?(?:[*†‡§¶]{1,3}|\[\w{1,3}\]|(?<=[\d%)])[ᵃ-ᶻ]+|\^[a-z]"
    r"|\((?i:ref\.?|reference|baseline)\))$"
)
_FOOTNOTE_BEFORE_QUALIFIER = r"[*†‡§¶]+(?= ?[(\[±])"

_DATE = lazy_pattern(r"\d{1,2}\.\d{1,2}\.\d{2,4}|\d{4}[-/]\d\d")


def plain(cell: str) -> str:
    """The cell with ASCII for full-width digits, typographic dashes and no-break spaces."""
    return cell if cell.isascii() else cell.translate(_PLAIN_FORMS).strip()


def is_gap(cell: str) -> bool:
    return cell.casefold() in _GAPS


def split_estimate(cell: str) -> tuple[str, str]:
    """The value without footnote marks, and what qualifies it.

    >>> split_estimate("81.2 ± 0.4 kg"), split_estimate("0.8 (0.7, 0.9)†"), split_estimate("7*")
    (('81.2 kg', '± 0.4'), ('0.8', '(0.7, 0.9)'), ('7', ''))
    """
    text = plain(cell)
    if len(text) > 120 or re.fullmatch(r"(?a)[-\w .,%]*", text):
        return text, ""
    text = re.sub(_FOOTNOTE_BEFORE_QUALIFIER, "", re.sub(_MARKS, "", text))
    match = re.fullmatch(_QUALIFIED, text)
    return (match[1] + (match["unit"] or ""), match[2]) if match else (text, "")


def is_number(cell: str, with_unit: bool = False) -> bool:
    """Whether the cell is meant as a number. A name such as "20 mg" is not."""
    text = split_estimate(cell)[0]
    if bounded := OPEN_RANGE.fullmatch(text):
        text = bounded["bound"]
    if len(text) > 2_000 or _DATE.fullmatch(text):
        return False
    amount = AMOUNT.fullmatch(text)
    if amount and (with_unit or not amount["unit"]):
        return True
    return any(form.fullmatch(text) for form in (PLACE, RANGE, FRACTION))


def is_quantity(cell: str) -> bool:
    """Whether the cell is a number, with or without a unit."""
    return is_number(cell, with_unit=True)


def is_attempted_number(cell: str) -> bool:
    """Whether the cell is a quantity, or two with a sign between, such as a garbled ±."""
    return is_quantity(cell) or bool(
        re.fullmatch(r"-?\d+\.\d+ ?[^\sA-Za-z\d.,]{1,3} ?[\d.]+", cell)
    )


def is_word(cell: str) -> bool:
    return not is_gap(cell) and not is_number(cell)
