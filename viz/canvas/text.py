"""Text in figures: its fonts and sizes, and how it is shortened and wrapped.

Names come from users' files. So each is drawn in a font that has its script, and is never parsed
as mathematics.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any

from matplotlib import font_manager, rcParams
from matplotlib.colors import same_color
from matplotlib.ft2font import FT2Font
from matplotlib.textpath import text_to_path

from arrangement.support import words
from arrangement.support.text import width_of, wrap
from viz.canvas.colors import INK, MUTED

NORMAL, SMALL, TINY = 9.5, 8.0, 7.0
"""Font sizes in points, at matplotlib's default `font.size`. No text is smaller than `TINY`."""

TEXT_SLACK = 1.06
"""Hinting can make text this much wider at another resolution."""

NO_GLYPH = "\ufffd"


def font_scale() -> float:
    """Return the user's `font.size` over matplotlib's default."""
    return rcParams["font.size"] / 10


def font_points(size: float) -> float:
    """Return one of our font sizes, scaled to the user's style."""
    return max(TINY, size * font_scale())


def text_color(default: str = MUTED) -> Any:
    """Return `default`, unless the user's style sets a colour for text."""
    return default if same_color(rcParams["text.color"], "black") else rcParams["text.color"]


def styled(text: str, size: float = NORMAL, color: Any = None) -> tuple[str, dict[str, Any]]:
    """Return the text as it can be drawn, and the `Text` properties that draw it literally.

    A character that no installed font has becomes `NO_GLYPH`, or is dropped if it is invisible.
    """
    default_font = font_manager.get_font(font_manager.findfont(font_manager.FontProperties()))
    families = list(rcParams["font.family"])
    drawable = []
    for char in text:
        if char != "\n" and not default_font.get_char_index(ord(char)):
            if not _family_with(char):
                char = "" if unicodedata.category(char) in ("Cc", "Cf", "Mn") else NO_GLYPH
            if char and _family_with(char) not in families:
                families.append(_family_with(char))
        drawable.append(char)
    return "".join(drawable), {
        "fontfamily": families,
        "fontsize": font_points(size),
        "color": text_color(INK) if color is None else color,
        "parse_math": False,
        "usetex": False,
    }


@cache
def _family_with(char: str) -> str | None:
    return next((name for name, path in _text_fonts() if ord(char) in _characters(path)), None)


@cache
def _text_fonts() -> list[tuple[str, str]]:
    """Return the family and the file of each installed regular font, with sans-serif ones first."""
    # Matplotlib's fonts for mathematics and for placeholders claim characters that they lack.
    fonts = {
        font.name: font.fname
        for font in sorted(font_manager.fontManager.ttflist, key=lambda font: font.fname)
        if (font.style, font.weight, font.stretch) == ("normal", 400, "normal")
        and not re.match(r"cm[a-z]+10|STIX[NS]|Last ?Resort|.*Color Emoji", font.name)
    }
    return sorted(fonts.items(), key=lambda font: ("Sans" not in font[0], font[0]))


@cache
def _characters(path: str) -> frozenset[int]:
    try:
        return frozenset(FT2Font(path).get_charmap())
    except (OSError, RuntimeError):  # removed or damaged since matplotlib listed it
        return frozenset()


def text_inches(text: str, size: float) -> float:
    """Return the width of the text's longest line, with an allowance for hinting."""
    text, measure = _measurer(text, size)
    return max(map(measure, text.split("\n")))


def _measurer(text: str, size: float) -> tuple[str, Callable[[str], float]]:
    """Return the text as it can be drawn, and a function for the width of a line in inches."""
    text, style = styled(text, size)
    word_ems = _word_measurer(font_manager.FontProperties(family=style["fontfamily"], size=1))
    em_inches = style["fontsize"] * TEXT_SLACK / 72
    return text, lambda line: em_inches * sum(map(word_ems, re.findall(r" *[^ ]+", line)))


@lru_cache(16)
def _word_measurer(font: font_manager.FontProperties) -> Callable[[str], float]:
    """Return a cached function that gives a word's advance width in this font.

    Wrapping measures a line again for each word that it adds, and FreeType is slow.
    """

    def ink_width(text: str) -> float:
        return text_to_path.get_text_width_height_descent(text, font, False)[0]

    bars = ink_width("||")  # between two bars, the blank space beside a word counts too
    return lru_cache(4096)(lambda word: ink_width(f"|{word}|") - bars)


def row_inches(names: Sequence[str], size: float) -> float:
    """Return the height of a chart's row that can hold any of these wrapped names."""
    lines = max((name.count("\n") + 1 for name in names), default=1)
    return (1.2 * lines + 0.45) * font_points(size) / 72


def _one_line(text: object) -> str:
    return " ".join(str(text).split())


def wrap_to_inches(text: str, inches: float, size: float, is_list: bool = False) -> str:
    """Wrap text in this font size to a width. A list breaks between its entries if it can."""
    text, measure = _measurer(_one_line(text), size)
    return "\n".join(wrap(text, inches, measure, is_list=is_list, split_words=True))


def wrap_to_columns(text: str, columns: int) -> str:
    """Wrap a name or a ranking to about this many characters. Only very long words are split."""
    return "\n".join(wrap(_one_line(text), columns, is_list=True, split_words=columns > 15))


def truncated(text: object, columns: int = 108) -> str:
    """Return one line of at most `columns`, cut after a whole entry of a list or a whole word."""
    line = _one_line(text)
    if width_of(line) <= columns:
        return line
    line = line[: columns - 1]
    while width_of(line) >= columns:
        line = line[:-1]
    kept = re.match(r".*[>=,] ", line)
    if not kept or 2 * kept.end() <= len(line):
        kept = re.match(r".*[ _/-]", line)
    return (kept[0] if kept else line) + "…"


def short_names(names: Sequence[object], columns: int) -> list[str]:
    """Shorten names to `columns`, or to as many more as keep them distinct.

    The middle words go, because it is often their ends that tell names apart.
    """
    whole = list(map(_one_line, names))
    short = [_without_middle(name, columns) for name in whole]
    return short if len(set(short)) == len(set(whole)) else short_names(names, columns + 8)


def _without_middle(name: str, columns: int) -> str:
    if width_of(name) <= columns:
        return name
    pieces = re.findall(r"[^ _/-]*[ _/-]|[^ _/-]+", name)
    if width_of(pieces[0]) >= columns:  # as in a script without spaces
        pieces = list(name)
    start = [pieces.pop(0)]
    end: list[str] = []
    while pieces:
        from_end = len(end) < len(start)
        if width_of("".join([*start, *end, pieces[-1 if from_end else 0]])) >= columns:
            break
        if from_end:
            end.insert(0, pieces.pop())
        else:
            start.append(pieces.pop(0))
    return f"{''.join(start)}… {''.join(end)}".rstrip()


def name_list(names: Iterable[object]) -> str:
    """Return up to 20 names with commas between them, and the number of the others."""
    return words.listed(list(map(truncated, names)), 20)


def percent(share: Fraction | float, digits: int = 3) -> str:
    """Return a share as a percentage, with the three digits that figures use."""
    return words.percent(share, digits)
