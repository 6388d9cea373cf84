"""Names and weights as people type them."""

from __future__ import annotations

import csv
import re
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction

from arrangement.cli.printing import note
from arrangement.errors import InputError, unknown_name
from arrangement.io import find_criteria
from arrangement.profile import Name, Profile, Weights
from arrangement.support import exact
from arrangement.support.words import listed


def resolve(text: str, known: Sequence[Name], what: str) -> Name:
    """The name that `text` is, in any letter case, or of which it is an unambiguous part."""
    wanted = text.strip().casefold()
    for matches in (
        [name for name in known if str(name) == text.strip()],
        [name for name in known if str(name).casefold() == wanted],
        # An item such as "T1" must not stand for "T10", so only whole words of an item match.
        [name for name in known if _has_part(str(name).casefold(), wanted, what == "item")],
    ):
        if len(matches) == 1:
            return matches[0]
        if matches:
            raise InputError(
                f"{text!r} fits more than one {what} ({listed(matches)}). Type more of the name."
            )
    raise unknown_name(what, text, known)


def _has_part(name: str, part: str, whole_words: bool) -> bool:
    pattern = rf"(?<!\w){re.escape(part)}(?!\w)" if whole_words else re.escape(part)
    return bool(part and re.search(pattern, name))


def split_list(text: str) -> list[str]:
    """The parts between commas. A name that holds a comma goes in double quotes."""
    return [
        part.strip()
        for part in next(csv.reader([" ".join(text.splitlines())], skipinitialspace=True), [])
    ]


def resolve_all(text: str, known: Sequence[Name], what: str) -> list[Name]:
    return [resolve(part, known, what) for part in split_list(text)]


def parse_number(text: str, what: str) -> Fraction:
    """A decimal, a fraction such as 1/3, or a percentage."""
    digits = text.strip().removesuffix("%")
    return exact.fraction(digits, what) / (1 if digits == text.strip() else 100)


def parse_weights(text: str, criteria: Sequence[Name]) -> Weights:
    """From "6,4,2", in the criteria's order, or from "cost=6,safety=4,effect=2"."""
    parts = split_list(text)
    if not any("=" in part for part in parts):
        return [parse_number(part, "A weight") for part in (parts if "," in text else text.split())]
    weights = {}
    for part in parts:
        name, equals, value = part.rpartition("=")
        if not equals:
            raise InputError(f"The weight {part!r} has no name. Name all the weights, or none.")
        criterion = resolve(name, criteria, "criterion")
        if criterion in weights:
            raise InputError(f"{criterion!r} has two weights. Give each criterion one.")
        weights[criterion] = parse_number(value, f"The weight of {criterion!r}")
    return weights


def current_weights(text: str | None, profile: Profile) -> Weights | None:
    """Those that were typed, or else those of the file."""
    return profile.current_weights if text is None else parse_weights(text, profile.criteria)


def parse_criteria(text: str, profile: Profile) -> list[Name]:
    """By a part of a name, however short. Failing that, as --criteria finds columns."""
    with suppress(InputError):
        found = resolve_all(text, profile.criteria, "criterion")
        if len(set(found)) == len(found):  # a name with a comma is found once for each part
            return found
    return find_criteria(profile, text, "vary")


def parse_end(text: str, profile: Profile) -> Weights | int | str:
    """The end of a path: a region's letter or id, an order such as "A>B>C", or weights."""
    word = text.strip()
    if word.isdecimal():
        return int(word)
    if word.isascii() and word.isalpha() and len(profile.items) > 1:
        if any(str(item).casefold() == word.casefold() for item in profile.items):
            note(f"{word} is taken as a region's letter, not as the item (path --put takes items).")
        return word
    parts = text.split(">") if ">" in text else split_list(text)
    weight_like = all("=" in part or re.fullmatch(r"[-+\d./%eE\s]*\d%?", part) for part in parts)
    if weight_like and ">" not in text:
        return parse_weights(text, profile.criteria)
    return [resolve(part, profile.items, "item") for part in parts]


def parse_pair(text: str, profile: Profile) -> tuple[Name, Name]:
    pair = resolve_all(text, profile.items, "item")
    if len(pair) != 2:
        raise InputError(f"--pair takes two items, such as A,B, not {text!r}.")
    return pair[0], pair[1]
