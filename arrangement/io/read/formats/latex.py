"""A LaTeX tabular, or just its rows, to a grid."""

from __future__ import annotations

import re

from arrangement.errors import InputError
from arrangement.io.read import ceilings
from arrangement.io.read.formats.markdown import without_markup
from arrangement.io.read.stages import Grid

_RULES = r"\\(?:hline|(?:top|mid|bottom)rule|(?:cline|cmidrule)(?:\(\w+\))?\{[\d-]+\})"
_AMPERSAND = r"(?<!\\)&"


def latex_grid(text: str) -> Grid:
    """Each row is one line. Lines without an ampersand are commands."""
    ceilings.require_at_most(ceilings.MAX_CELLS, text.count("&"), "cells")
    rows = {}
    for number, line in enumerate(re.sub(_RULES, "", text).splitlines(), 1):
        line = re.sub(r"(?:^|(?<=\\\\))\s*%.*", "", line.strip())
        if re.search(_AMPERSAND, line):
            cells = re.split(_AMPERSAND, re.sub(r"\\\\(?:\[\w+\])?$", "", line))
            rows[number] = [without_markup(cell.strip()) for cell in cells]
    if len(set(map(len, rows.values()))) != 1 or text.count("\\begin{tabular") > 1:
        raise InputError(
            "The LaTeX rows are not those of one plain table. Keep one table, with each row on a "
            "line and no \\multicolumn."
        )
    return Grid.of(list(rows.values()), rows)
