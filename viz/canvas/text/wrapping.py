"""Cutting and wrapping text to a width."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Sequence

from rich.cells import cell_len

from viz.canvas.text.fonts import points, text_inches


def shortened(text: object, columns: int) -> str:
    """One line of at most this width. A list loses whole entries, or else whole words."""
    line = " ".join(str(text).split())
    if cell_len(line) <= columns:
        return line
    line = line[: columns - 1]
    while cell_len(line) >= columns:
        line = line[:-1]
    entries, words = re.match(r".*[>=,] ", line), re.match(r".*[ _/-]", line)
    whole = entries if entries and 2 * entries.end() > len(line) else words
    return (whole[0] if whole else line) + "…"


def short_names(names: Sequence[object], columns: int) -> list[str]:
    """Names without their middle words, since it is often their ends that tell them apart."""
    whole = [" ".join(str(name).split()) for name in names]
    short = [_without_middle(name, columns) for name in whole]
    return short if len(set(short)) == len(set(whole)) else short_names(names, columns + 8)


def _without_middle(name: str, columns: int) -> str:
    if cell_len(name) <= columns:
        return name
    words = re.findall(r"[^ _/-]*[ _/-]|[^ _/-]+", name)
    if cell_len(words[0]) >= columns:  # no break is near, as in a script without spaces
        words = list(name)
    start, end = [words.pop(0)], list[str]()
    while words:
        at_end = len(end) < len(start)
        if cell_len("".join([*start, *end, words[-1 if at_end else 0]])) >= columns:
            break
        if at_end:
            end.insert(0, words.pop())
        else:
            start.append(words.pop(0))
    return f"{''.join(start)}… {''.join(end)}".rstrip()


def wrapped_to(text: object, inches: float, size: float, joints: str = "") -> str:
    """Lines that take at most this many inches in letters of this size."""
    columns = int(inches * 72 / (0.5 * points(size)))
    while True:
        lines = wrapped(text, columns, joints, may_split_words=True)
        excess = text_inches(lines, size) / inches
        if excess <= 1 or columns <= 4:
            return lines
        columns = max(4, min(columns - 1, int(columns / excess**0.5)))


def wrapped(text: object, columns: int, joints: str = "", may_split_words: bool = False) -> str:
    """Lines of about this width. A ranking or a list breaks between names, if it can."""
    whole = " ".join(str(text).split())
    joints = joints or (r"(?<=[>=]) " if " > " in whole else r"(?<=,) ")
    lines: list[str] = []
    for entry in re.split(joints, whole):
        width = max(1, columns * len(entry) // max(1, cell_len(entry)))
        for piece in textwrap.wrap(
            entry, width + 2, break_long_words=may_split_words or width > 15
        ):
            if lines and cell_len(f"{lines[-1]} {piece}") <= columns:
                lines[-1] += f" {piece}"
            else:
                lines.append(piece)
    return "\n".join(lines)
