"""Text broken into lines of the terminal's width, at spaces only."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

WIDTH = 80

_QUOTED = r"""(?:"[^"]*"|'[^']*')"""
_SUGGESTION = rf"\(?--[\w-]+[ =]{_QUOTED}\S*"
_FLAG_AND_VALUE = r"\(?--[\w-]+ [A-Z\d]\S*"
_POINT = r"\([-\d./e, ]{1,40}\)\S*"
_WORD = re.compile(rf"( *)({_SUGGESTION}|{_FLAG_AND_VALUE}|{_POINT}|[^ ]+)")


def width_of(text: str) -> int:
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)


def least_width(text: str) -> int:
    return max((width_of(word) for _, word in _WORD.findall(text)), default=0)


def wrapped(text: str, width: int = WIDTH, indent: str = "") -> list[str]:
    """An option stays with its value, and a word that is longer than a line stays whole."""
    if width_of(text) <= width:
        return [text]
    return list(_filled(_WORD.findall(text), width, indent))


def wrapped_list(text: str, width: int) -> list[str]:
    """As `wrapped`, but between the members of a list or a ranking where they fit a line."""
    if width_of(text) <= width:
        return [text]
    words: list[tuple[str, str]] = []
    for member in re.split(r"(?<=[,;>=…]) | (?=passes )", text):
        fits = width_of(member) <= width
        words += [(" ", member)] if fits else _WORD.findall(" " + member)
    return list(_filled([("", words[0][1]), *words[1:]], width, ""))


def _filled(words: Iterable[tuple[str, str]], width: int, indent: str) -> Iterator[str]:
    line = ""
    for space, word in words:
        if line and width_of(line + space + word) > width:
            yield line
            line = indent + word
        else:
            line += space + word
    yield line
