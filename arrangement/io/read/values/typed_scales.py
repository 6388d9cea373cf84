"""The scales of `read`, which may be typed as text and may name their columns loosely."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from arrangement.io.read.layout.picking import pick
from arrangement.io.read.naming import quoted, refusal
from arrangement.io.read.stages import Entries
from arrangement.profile import is_list
from arrangement.remedies import Option


def scales_by_name(
    given: Mapping[Any, Any] | str | Iterable[str], entries: Entries, names: Sequence[str]
) -> Mapping[Any, Any]:
    """`names` are those that the profile gives to the entries' criteria."""
    texts = given if is_list(given) else [given]
    named = given.items() if isinstance(given, Mapping) else map(_parsed, texts)
    scales = {}
    for text, scale in named:
        column = pick(
            [*dict.fromkeys([*entries.criteria, *entries.columns])],
            str(text),
            "scales",
            entries.criteria,
        )
        if column not in entries.criteria:
            raise refusal(
                Option("scales"),
                f" names {quoted(column.name)}, which is not a criterion. Leave it out.",
            )
        name = names[entries.criteria.index(column)]
        if name in scales:
            raise refusal(Option("scales"), f" picks {quoted(name)} twice. Give it once.")
        scales[name] = scale
    return scales


def _parsed(text: object) -> tuple[str, Any]:
    column, _, numbers = str(text).rpartition("=")
    pairs, ends = [part.split(":") for part in numbers.split(",")], re.split(r",|:|\.\.", numbers)
    if column.strip() and len(ends) == 2:
        return column, ends
    if column.strip() and all(len(pair) == 2 for pair in pairs):
        return column, pairs
    raise refusal(
        Option("scales"),
        " takes COLUMN=LOW,HIGH, such as risk=0,0.1, or values with their worths, such as "
        f"dose=0:0,5:0.8,10:1, not {text!r}.",
    )
