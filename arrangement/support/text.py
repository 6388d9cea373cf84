"""Measuring, wrapping and escaping text, for the terminal, reprs and figures alike."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator

WIDTH = 80
"""The columns of a terminal."""

_LINE_BREAKS = re.compile(r"[\t\n\r\u2028\u2029]")
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")

# A word, after the spaces before it. Some phrases count as one word, so that no line breaks them.
_FLAG_AND_QUOTE = r"""\(?--[\w-]+[ =](?:"[^"]*"|'[^']*')\S*"""
_FLAG_AND_VALUE = r"\(?--[\w-]+ [A-Z\d]\S*"
_POINT = r"\([-\d./e, ]{1,40}\)\S*"
_WORD = re.compile(rf"( *)({_FLAG_AND_QUOTE}|{_FLAG_AND_VALUE}|{_POINT}|[^ ]+(?: …)?)")

_BETWEEN_ENTRIES = re.compile(r"(?<=[,;>=…]) (?!…)| (?=passes )")


def printable(text: object) -> str:
    r"""Return the text on one line, with its control characters spelled out.

    A name from a user's file then cannot move a terminal's cursor or reverse the text beside it.

    >>> print(printable("two\nlines, \x1b[31mred"))
    two lines, \x1b[31mred
    """
    one_line = _LINE_BREAKS.sub(" ", str(text))
    return _CONTROLS.sub(lambda match: ascii(match[0])[1:-1], one_line)


def width_of(text: str) -> int:
    """Return the terminal columns that the text takes. A Chinese character takes two."""
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)


def longest_word(text: str) -> int:
    """Return the width, in terminal columns, of the widest piece that `wrap` does not break."""
    return max((width_of(word) for _, word in _WORD.findall(text)), default=0)


def wrap(
    text: str,
    width: float = WIDTH,
    measure: Callable[[str], float] = width_of,
    *,
    indent: str = "",
    is_list: bool = False,
    split_words: bool = False,
) -> list[str]:
    """Break one line of text into lines of at most `width`.

    A flag stays with its value, and short weights such as "(1/2, 1/3, 1/6)" stay together.

    Args:
        measure: Gives a text's width, in the unit of `width`. By default, terminal columns.
        indent: Starts every line but the first.
        is_list: Break between the entries of a list or a ranking, and inside an entry only if it
            is wider than a line.
        split_words: Break a word that is wider than a line. Otherwise it sticks out.

    >>> wrap("Old Town > New Town > Port", 16, is_list=True)
    ['Old Town >', 'New Town > Port']
    """
    if measure(text) <= width:
        return [text]

    def pieces() -> Iterator[tuple[str, str]]:
        """Yield the spaces before each unbreakable piece, and the piece."""
        for number, entry in enumerate(_BETWEEN_ENTRIES.split(text) if is_list else [text]):
            before = " " if number else ""
            if measure(entry) <= width:
                yield before, entry
                continue
            for space, word in _WORD.findall(before + entry):
                parts = list(word) if split_words and measure(word) > width else [word]
                yield space, parts[0]
                yield from (("", part) for part in parts[1:])

    lines = [""]
    for space, piece in pieces():
        if lines[-1] and measure(lines[-1] + space + piece) > width:
            lines.append(indent + piece.lstrip())
        else:
            lines[-1] += space + piece
    return lines
