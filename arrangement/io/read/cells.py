"""What the text of cells looks like: a number, a gap, a word, a ranking or a set of weights.

The rules use these to find their way in a table. The numbers that count are read in `parse`.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Decimal, InvalidOperation
from fractions import Fraction

from arrangement.io.read.vocabulary import lazy_pattern
from arrangement.io.read.wording import asciify

Number = int | Decimal | Fraction

MAX_DIGITS = 1_000
"""The most digits of a number, and its largest exponent. A column shares one denominator."""


class Typed(str):
    """A number that its file stores as one, so that its decimal point is beyond doubt."""

    __slots__ = ()


_GAP_MARKS = {"", "-", "--", "–", "—", ".", "..", "...", "…", "?"}
_GAP_WORDS = {"na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null", "none", "nr", "unranked"}
_GAPS = _GAP_MARKS | _GAP_WORDS | {"not ranked"}

CURRENCY = (
    r"[A-Z]{0,2}[$£¥￥¢฿₠-₿]|(?:kr|Rs|Rp)(?:\.|(?!\d))|Fr\."
    r"|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|BRL|MXN|ZAR|KRW|SGD|HKD"
)
_NO_CENTS = r",--?|(?<!\.\d{3})\.--?"  # 1.200,- is plain, but 1.200.- has a point in two senses
_DIGITS = r"(?:\d(?:[\d.,]|[ '](?=\d{3}))*|[.,]\d+)(?:[eE][-+]?\d+)?"
_UNIT = r"(?:(?![²³¹¼-¾⁰-\u218f])[^\W\d_]|°)[^\s\d()]{0,9}"  # to re, ½ and ² are letters

AMOUNT = lazy_pattern(
    rf"(?:(?P<bracket>\()|(?P<sign>[-+]) ?)?(?:(?P<before>{CURRENCY}) *(?P<late_sign>-)?)?"
    rf"(?P<digits>{_DIGITS})(?:{_NO_CENTS})? ?"
    rf"(?:(?P<after>%|{CURRENCY})|(?P<unit>{_UNIT}))?(?(bracket)\))"
)
"""Such as -1.5e3, $1,200, 12,5 %, 3 kg, and an accountant's (40) for -40."""

POSITION = lazy_pattern(rf"[=#] ?({_DIGITS})|({_DIGITS})(?: ?=|(?:st|nd|rd|th)=?)")
RANGE = lazy_pattern(rf"({_DIGITS})(?: ?- ?({_DIGITS})| ?\+)")
OPEN_RANGE = lazy_pattern(r"(?:(?P<under>[<≤])|[>≥])=? ?(?P<bound>.+)")
FRACTION = lazy_pattern(r"(-?\d+)/(0*[1-9]\d*)")
SPELLED_FRACTION = lazy_pattern(r"(?i)(\d+) (?:out )?of (\d+)")
_PRICE = lazy_pattern(
    rf"(?:from |[\\Â])?(?:(?:{CURRENCY}) *\(?\d[-\d.,' )]*|\d[-\d.,' ]*(?:{CURRENCY}) ?)"
    r"(?:(?:/|per ).*)?"
)
"""Wider than `AMOUNT`, so that a column of $5/month raises a question and is not skipped."""
_DATE = lazy_pattern(r"\d{1,2}\.\d{1,2}\.\d{2,4}|\d{4}[-/]\d\d")

BRACKETED_NUMBER = rf"[-+↑↓]?[$€£]?{_DIGITS}(?: ?%)?"
BRACKET_LABEL = r"(?:\d\d(?:\.\d+)? ?% ?)?(?i:cr?i|s\.?[ed]\.?m?|iqr|range)|±|\+/?-"
BRACKET = lazy_pattern(
    rf"(?P<open>[(\[])?(?:(?P<label>{BRACKET_LABEL})[:=,]? ?)?"
    rf"(?P<numbers>{BRACKETED_NUMBER}(?:(?: ?[,;/-] ?| to ){BRACKETED_NUMBER})?)(?(open)[)\]])"
)
"""What may follow an estimate: ± 0.4, (0.010), [0.7, 0.9], (95% CI 3 to 8) or +5/-4."""

_WITH_BRACKET = rf"(.+?) ?(?=[(\[±]|\+/?-|\+[\d.]+/-)({BRACKET.pattern})(?P<unit> ?{_UNIT})?"
_FOOTNOTE = (
    r"^[~≈] ?|(?<=[\w%)\]]) ?(?:[*†‡§¶]{1,3}|\[\w{1,3}\]|(?<=[\d%)])[ᵃ-ᶻ]+|\^[a-z]"
    r"|\((?i:ref\.?|reference|baseline)\))$"
)
_FOOTNOTE_BEFORE_BRACKET = r"[*†‡§¶]+(?= ?[(\[±])"


def is_gap(cell: str) -> bool:
    return cell.casefold() in _GAPS


def split_estimate(cell: str) -> tuple[str, str]:
    """Split a cell into its value, without footnote marks, and the bracket that follows it.

    >>> split_estimate("81.2 ± 0.4 kg"), split_estimate("0.8 (0.7, 0.9)†"), split_estimate("7*")
    (('81.2 kg', '± 0.4'), ('0.8', '(0.7, 0.9)'), ('7', ''))
    """
    text = asciify(cell)
    if len(text) > 120 or re.fullmatch(r"(?a)[-\w .,%]*", text):
        return text, ""
    unmarked = re.sub(_FOOTNOTE_BEFORE_BRACKET, "", re.sub(_FOOTNOTE, "", text))
    if match := re.fullmatch(_WITH_BRACKET, unmarked):
        return match[1] + (match["unit"] or ""), match[2]
    footnote_or_spread = re.search(r"\[\d{1,3}\]$", text)
    return unmarked, footnote_or_spread[0] if footnote_or_spread else ""


def is_number(cell: str, with_unit: bool = False) -> bool:
    """Return whether the cell is meant as a number. A name such as "20 mg" is not."""
    text = split_estimate(cell)[0]
    if bounded := OPEN_RANGE.fullmatch(text):
        text = bounded["bound"]
    if len(text) > 2_000 or _DATE.fullmatch(text):
        return False
    amount = AMOUNT.fullmatch(text)
    if amount and (with_unit or not amount["unit"]):
        return True
    return any(form.fullmatch(text) for form in (POSITION, RANGE, FRACTION))


def is_quantity(cell: str) -> bool:
    """Return whether the cell is a number, with or without a unit."""
    return is_number(cell, with_unit=True)


def is_attempted_number(cell: str) -> bool:
    """Return whether the cell is meant as a quantity, even as $5/month or with a garbled ±."""
    garbled = r"-?\d+\.\d+ ?[^\sA-Za-z\d.,]{1,3} ?[\d.]+"
    return is_quantity(cell) or bool(re.fullmatch(garbled, cell) or _PRICE.fullmatch(asciify(cell)))


def is_word(cell: str) -> bool:
    return not is_gap(cell) and not is_number(cell)


_OTHER_MARK = {".": ",", ",": "."}


def _numeral(mark: str) -> re.Pattern[str]:
    """Match digits with this decimal mark, grouped in threes, in the Indian way, or not at all."""
    group = f"[{_OTHER_MARK[mark]} ']"
    grouped = rf"(?!0)\d{{1,3}}(?:{group}\d{{3}})+|(?!0)\d\d?(?:{group}\d\d)+{group}\d{{3}}"
    return lazy_pattern(rf"(\d*|{grouped})(?:[{mark}](\d*))?([eE][-+]?\d+)?")


def _clues(mark: str) -> list[re.Pattern[str]]:
    """Match what only this decimal mark explains. Each pattern starts with a literal, for speed."""
    own, other = re.escape(mark), re.escape(_OTHER_MARK[mark])
    not_three_after = r"\d\d?(?![\d.,])|\d{4}|\d+[eE][-+\d]"
    no_group_before = rf"(?<=\d{{4}}{own})\d|(?<![\d.,]{own})\d|(?<=[^\d]0{own})\d"
    grouped_before = rf"(?<=\d[ '{other}]\d{{3}}{own})\d"
    no_cents = rf"(?<=\d{own})-(?![\d.,])"
    return [
        lazy_pattern(rf"{own}(?:{not_three_after}|{no_group_before}|{grouped_before}|{no_cents})"),
        lazy_pattern(rf"{other}\d\d\d?{other}\d{{3}}(?!\d)"),
    ]


NUMERALS = {mark: _numeral(mark) for mark in _OTHER_MARK}
_CLUES = {mark: _clues(mark) for mark in _OTHER_MARK}
_NOT_BARE = lazy_pattern(r"[^-+0-9.eE\n]")
_LONG_EXPONENT = lazy_pattern(r"e[-+]?\d{3}")
_FROM_BRACKET = lazy_pattern(r"(?<=[\w%*†]) ?[(\[].*")


def written_text(cells: Sequence[str]) -> str:
    """Join the cells into one text to search, with a line break before each. `Typed` are blank."""
    text = "\n" + "\n".join(cells)
    if Typed in set(map(type, cells)) or text.count("\n") != len(cells):
        lines = ("" if type(cell) is Typed else cell.replace("\n", " ") for cell in cells)
        text = "\n" + "\n".join(lines)
    return text if text.isascii() else asciify(f"^{text}$")[1:-1]


def without_brackets(text: str) -> str:
    """Cut each line at its bracket. The comma of (3,8) may be no decimal mark, unlike ± 3,8."""
    return _FROM_BRACKET.sub("", text) if "(" in text or "[" in text else text


def marks_shown(text: str) -> dict[str, int]:
    """Return the decimal marks for which the text has a clue, each with the clue's offset."""
    found = ((mark, clue.search(text)) for mark, clues in _CLUES.items() for clue in clues)
    return {mark: match.start() for mark, match in found if match}


def bare_numbers(cells: Sequence[str], mark: str) -> list[Number | None] | None:
    """Return the values if all are bare numbers of ordinary size. This is the fast path."""
    text = "\n".join(cells)
    if mark == ",":
        if "." in text:
            return None
        text = text.replace(",", ".")
    if _NOT_BARE.search(text) or _LONG_EXPONENT.search(text.replace("E", "e")):
        return None
    lines = text.split("\n")
    if len(lines) != len(cells) or max(map(len, lines)) > MAX_DIGITS:
        return None
    try:
        return list(map(Decimal if re.search("[.eE]", text) else int, lines))
    except (ValueError, InvalidOperation):
        return None


def decimal_of(numeral: re.Match[str], is_negative: bool) -> Decimal:
    """Return the value of a match of `NUMERALS`."""
    whole, decimals, exponent = numeral.groups("")
    whole = "".join(filter(str.isdecimal, whole))
    return Decimal(f"{'-' if is_negative else ''}{whole}.{decimals}{exponent}")


def loose_number(cell: str, mark: str) -> Decimal | None:
    """Return the signed digits in a cell, whatever stands round them. `mark` is tried first."""
    match = AMOUNT.search(split_estimate(cell[:100])[0])
    if not match or len(cell) > 100 or _LONG_EXPONENT.search(cell.lower()):
        return None
    for tried in "." if type(cell) is Typed else (mark, _OTHER_MARK[mark]):
        if numeral := NUMERALS[tried].fullmatch(match["digits"]):
            is_negative = match["bracket"] or "-" in match.group("sign", "late_sign")
            return decimal_of(numeral, bool(is_negative))
    return None


def likely_mark(cells: Sequence[str]) -> str:
    """Return a decimal mark for which the cells have a clue, or else a point."""
    return next(iter(marks_shown(without_brackets(written_text(cells)))), ".")


def loose_numbers(cells: Sequence[str], mark: str = "") -> list[Decimal | None]:
    """Return the digits of each cell, or None, to compare rows and columns before any is parsed."""
    mark = mark or likely_mark(cells)
    if values := bare_numbers(cells, mark):
        return [Decimal(str(value)) for value in values]
    return [loose_number(cell, mark) if is_quantity(cell) else None for cell in cells]


def whole_numbers(cells: Iterable[str]) -> list[int]:
    """Return the values of those cells that are plain whole numbers."""
    matches = (re.fullmatch(r"=?(\d{1,9})(?:\.0+|=)?", cell) for cell in cells)
    return [int(match[1]) for match in matches if match]


def is_ranking(values: Sequence[Number]) -> bool:
    """Return whether the values are positions from 1.

    Ties may be written 1 2 2 4 or 1 2.5 2.5 4. They may be 1 2 2 3 only if they are few, as any
    long column of one to five stars has that form.

    >>> is_ranking([2, 1, 2, 4]), is_ranking([2, 1, 2, 3]), is_ranking([1, 1, 2, 2, 2])
    (True, True, False)
    """
    if not values or min(values) < 1 or max(values) > len(values):
        return False
    best = middle = dense = True
    ahead, times = 0, Counter(values)
    for level, (value, count) in enumerate(sorted(times.items()), 1):
        best &= value == ahead + 1
        middle &= value == ahead + (count + 1) / 2
        dense &= value == level
        ahead += count
    # With no halves, mid-ranks such as 2 2 2 are likelier to be ratings.
    has_halves = middle and any(count % 2 == 0 for count in times.values())
    return best or has_halves or (dense and 3 * len(times) >= 2 * len(values))


def is_ranking_text(cells: Sequence[str]) -> bool:
    positions = whole_numbers(cells)
    return len(positions) + sum(map(is_gap, cells)) == len(cells) and is_ranking(positions)


def weight_values(cells: Sequence[str], mark: str = "") -> list[Fraction]:
    """Return the cells as weights, or nothing unless every one is a number of 0 or more."""
    values = []
    for cell, digits in zip(cells, loose_numbers(cells, mark)):
        if digits is None or digits < 0:
            return []
        ratio = FRACTION.fullmatch(cell)
        value = Fraction(int(ratio[1]), int(ratio[2])) if ratio else Fraction(digits)
        values.append(value / 100 if cell.endswith("%") else value)
    return values


def sum_to_whole(cells: Sequence[str], mark: str = "") -> bool:
    """Return whether the cells sum to 1 or 100, as nearly as 0.33, 0.33 and 0.33 do."""
    values = weight_values(cells, mark)
    total = sum(values, Fraction(0))
    is_whole = all(value.denominator == 1 for value in values) and len(set(values)) > 1
    slack = 0 if is_whole else Fraction(1, 100)
    return len(values) > 1 and any(abs(total / whole - 1) <= slack for whole in (1, 100))
