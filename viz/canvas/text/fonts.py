"""Names as plain text: in a font that has their script, and never read as mathematics."""

from __future__ import annotations

import re
import unicodedata
from functools import cache, lru_cache
from typing import Any

from matplotlib import font_manager, rcParams
from matplotlib.colors import same_color
from matplotlib.ft2font import FT2Font
from matplotlib.textpath import text_to_path

from viz.canvas.palette import INK, MUTED

SIZE, SMALL, TINY = 9.5, 8.0, 7.0
"""Points, at matplotlib's usual font size. No text is ever smaller than `TINY`."""

TEXT_SLACK = 1.06
"""Hinting can make text this much wider at another resolution."""

NO_GLYPH = "\ufffd"


def text_scale() -> float:
    return rcParams["font.size"] / 10


def points(size: float) -> float:
    return max(TINY, size * text_scale())


def quiet_color() -> Any:
    return _styled(MUTED)


def _styled(color: str) -> Any:
    """Ours, unless the user's style has a colour for text."""
    return color if same_color(rcParams["text.color"], "black") else rcParams["text.color"]


def text_inches(text: str, size: float) -> float:
    """The most that its longest line may take across."""
    text, style = lettering(text, size)
    font = font_manager.FontProperties(family=style["fontfamily"], size=style["fontsize"])
    return max(_line_points(line, font) for line in text.split("\n")) * TEXT_SLACK / 72


@lru_cache(1024)
def _line_points(line: str, font: font_manager.FontProperties) -> float:
    return text_to_path.get_text_width_height_descent(line, font, False)[0]


def lettering(text: str, size: float = SIZE, color: Any = None) -> tuple[str, dict[str, Any]]:
    """The text as it can be drawn, and the properties that draw it literally."""
    usual = font_manager.get_font(font_manager.findfont(font_manager.FontProperties()))
    families, drawable = list(rcParams["font.family"]), []
    for char in text:
        if char != "\n" and not usual.get_char_index(ord(char)):
            if not _family_with(char):
                invisible = unicodedata.category(char) in ("Cc", "Cf", "Mn")
                char = "" if invisible else NO_GLYPH
            if char and _family_with(char) not in families:
                families.append(_family_with(char))
        drawable.append(char)
    style = {"fontfamily": families, "fontsize": points(size), "parse_math": False, "usetex": False}
    return "".join(drawable), {**style, "color": _styled(INK) if color is None else color}


@cache
def _family_with(char: str) -> str | None:
    """An installed family that has this character, by preference one without serifs."""
    return next((name for name, path in _plain_fonts() if ord(char) in _characters(path)), None)


@cache
def _plain_fonts() -> list[tuple[str, str]]:
    # Matplotlib's own fonts for mathematics, and its font of placeholders, only seem to have a
    # character.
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
