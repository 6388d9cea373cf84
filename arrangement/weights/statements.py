"""What users state of the weights, or of the items, as linear forms in the weights."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import Any

from arrangement.errors import InputError, unknown_name
from arrangement.profile import Name, Profile, is_list
from arrangement.support import exact
from arrangement.support.exact import Vector
from arrangement.support.facade import internal_of
from arrangement.weights.constraints import MAX_LENGTH, is_ratio, parse_constraint

Within = str | Iterable[str] | None

_RELATION = re.compile(r"(\s(?:above|below)\s)", re.IGNORECASE)


class Statement(str):
    """The text of one constraint, with its meaning. That holds for a part of the items too.

    Attributes:
        forms: In the weights of all criteria. None is negative where the statement holds.
        is_about_items: If so, a tie does not meet it, so no form may be zero throughout.
    """

    forms: list[Vector]
    is_about_items: bool

    @property
    def ratios(self) -> list[Vector]:
        """The forms that must be zero, each of which fixes the ratio of two weights."""
        if self.is_about_items:
            return []
        return [form for form in self.forms if is_ratio(form) and exact.negated(form) in self.forms]


def statements_of(within: Within, profile: Profile) -> list[Statement]:
    texts: list[Any] = [] if within is None else list(within) if is_list(within) else [within]
    if isinstance(within, Mapping) or not all(isinstance(text, str) for text in texts):
        raise InputError(
            'within= takes a list of constraints. Each is text, such as "cost <= 0.3".'
        )
    return [text if isinstance(text, Statement) else _parsed(text, profile) for text in texts]


def _parsed(text: str, profile: Profile) -> Statement:
    statement, pairs = Statement(text), _ordered_pairs(text, profile.items)
    statement.is_about_items = bool(pairs)
    if pairs:
        statement.forms = [internal_of(profile).table.advantage(*pair) for pair in pairs]
    else:
        statement.forms = list(map(exact.direction, parse_constraint(text, profile.criteria)))
    return statement


def _ordered_pairs(text: str, items: Sequence[Name]) -> list[tuple[int, int]]:
    """The better and the worse row for each link of "A above B above C". None for other text."""
    parts = _RELATION.split(text)
    if len(parts) == 1 or len(text) > MAX_LENGTH:
        return []
    find, rows, relations = _ItemFinder(items), [], []
    while parts:
        # A name may hold one of the words itself, so the longest name is taken.
        ends = (end for end in range(len(parts), 0, -2) if find("".join(parts[:end])))
        end = next(ends, None)
        if end is None and re.search("[<>=≤≥]", text):
            return []
        if end is None:
            raise InputError(f"In {text!r}: {unknown_name('item', parts[0].strip(), items)}")
        name, *relation = "".join(parts[:end]), *parts[end : end + 1]
        if len(find(name)) > 1:
            raise InputError(f"In {text!r}: {name.strip()!r} fits several items. Mind the case.")
        rows += find(name)
        relations += [word.strip().lower() for word in relation]
        parts = parts[end + 1 :]
    links = zip(pairwise(rows), relations)
    return [(a, b) if relation == "above" else (b, a) for (a, b), relation in links]


class _ItemFinder:
    """The rows that a name fits: as it is, or else without quotes, or else in any letter case."""

    def __init__(self, items: Sequence[Name]):
        self._names = [str(item) for item in items]
        self._alike: dict[str, list[int]] = {}
        for row, name in enumerate(self._names):
            self._alike.setdefault(name.casefold(), []).append(row)

    def __call__(self, text: str) -> list[int]:
        name = text.strip()
        if name.casefold() not in self._alike:
            name = re.sub(r"""^(["'])(.*)\1$""", r"\2", name)
        alike = self._alike.get(name.casefold(), [])
        return [row for row in alike if self._names[row] == name] or alike
