"""Cutting and wrapping text to a width."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Sequence

from rich.cells import cell_len


def shortened(text: object, columns: int) -> str:
    """One line of at most this width. A list loses whole entries where it can."""
    line = " ".join(str(text).split())
    if cell_len(line) <= columns:
        return line
    line = line[: columns - 1]
    while cell_len(line) >= columns:
        line = line[:-1]
    whole = re.match(r".*[>=,] ", line)
    return (whole[0] if whole and 2 * whole.end() > len(line) else line.rstrip()) + "…"


def short_names(names: Sequence[object], columns: int) -> list[str]:
    """Names cut in the middle, since it is often their ends that tell long names apart."""

    def cut(name: str) -> str:
        if cell_len(name) <= columns:
            return name
        kept = (columns - 1) * len(name) // cell_len(name)
        return f"{name[: kept - kept // 2].rstrip()}…{name[-(kept // 2) :].lstrip()}"

    whole = [" ".join(str(name).split()) for name in names]
    short = [cut(name) for name in whole]
    return short if len(set(short)) == len(set(whole)) else short_names(names, 2 * columns)


def wrapped(text: object, columns: int) -> str:
    """Lines of about this width. A ranking or a list breaks between names, if it can."""
    whole = " ".join(str(text).split())
    if " > " in whole:  # a ranking
        joints = r"(?<=[>=]) "
    elif whole.endswith("."):  # a sentence
        joints = " "
    else:
        joints = r"(?<=,) "
    lines: list[str] = []
    for entry in re.split(joints, whole):
        width = max(1, columns * len(entry) // max(1, cell_len(entry)))
        for piece in textwrap.wrap(entry, width + 2):
            if lines and cell_len(f"{lines[-1]} {piece}") <= columns:
                lines[-1] += f" {piece}"
            else:
                lines.append(piece)
    return "\n".join(lines)
