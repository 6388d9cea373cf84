"""Names, weights and other values as people type them.

The `split_` functions need no data, and so can check a value before the file is read. The `parse_`
functions also look its names up in the profile.
"""

from __future__ import annotations

import csv
import os
import re
from contextlib import suppress
from fractions import Fraction

from arrangement import analysis
from arrangement.cli.printing import note
from arrangement.errors import InputError
from arrangement.io import find_criteria
from arrangement.profile import Name, Profile, Weights
from arrangement.support import exact
from arrangement.support.words import resolve

TypedWeights = list[Fraction] | dict[str, Fraction]

_DIRICHLET = r"(?i)\s*dirichlet\s*[:(=](.*?)\)?\s*"
_NUMBERS = r"[-+\d./%eE\s]*\d%?"


def split_list(text: str) -> list[str]:
    """Return the parts between commas. A name that holds a comma goes in double quotes."""
    rows = csv.reader([" ".join(text.splitlines())], skipinitialspace=True)
    return [part.strip() for part in next(rows, [])]


def parse_item(text: str, profile: Profile) -> Name:
    return resolve(text, profile.items, "item")


def parse_items(text: str, profile: Profile) -> list[Name]:
    return [parse_item(part, profile) for part in split_list(text)]


def parse_criteria(text: str, profile: Profile) -> list[Name]:
    """Look up the criteria of --vary by any part of their names, or else as --criteria does."""
    with suppress(InputError):
        found = [resolve(part, profile.criteria, "criterion") for part in split_list(text)]
        if len(set(found)) == len(found):  # a name with a comma is found once for each part
            return found
    return find_criteria(profile, text, "vary")


def parse_number(text: str, what: str) -> Fraction:
    """Read a decimal, a fraction such as 1/3, or a percentage. `what` names it in an error."""
    digits = text.strip().removesuffix("%")
    return exact.fraction(digits, what) / (1 if digits == text.strip() else 100)


def count(text: str) -> int:
    """Read a whole number for argparse. It may be typed as 50000000, 50,000,000 or 5e7."""
    value = parse_number(text.replace(",", ""), "A count")
    if value.denominator != 1:
        raise ValueError(text)
    return value.numerator


def split_weights(text: str) -> TypedWeights:
    """Read "6,4,2", in the criteria's order, or "cost=6,safety=4,effect=2"."""
    parts = split_list(text)
    if not any("=" in part for part in parts):
        in_order = [_weight(part, "A weight") for part in (parts if "," in text else text.split())]
        if in_order and not any(in_order):
            raise InputError("The weights are all zero. Make at least one of them positive.")
        return in_order
    weights = {}
    for part in parts:
        name, equals, value = part.rpartition("=")
        if not equals:
            raise InputError(f"The weight {part!r} has no name. Name all the weights, or none.")
        if name in weights:
            raise InputError(f"{name!r} has two weights. Give each criterion one.")
        weights[name] = _weight(value, f"The weight of {name!r}")
    return weights


def _weight(text: str, what: str) -> Fraction:
    weight = parse_number(text, what)
    if weight < 0:
        raise InputError(f"{what} is negative: {text.strip()}. Give 0 or more.")
    return weight


def parse_weights(text: str, profile: Profile) -> Weights:
    return with_full_names(split_weights(text), profile)


def with_full_names(typed: TypedWeights, profile: Profile) -> Weights:
    if isinstance(typed, list):
        return typed
    weights = {}
    for name, weight in typed.items():
        criterion = resolve(name, profile.criteria, "criterion")
        if criterion in weights:
            raise InputError(f"{criterion!r} has two weights. Give each criterion one.")
        weights[criterion] = weight
    return weights


def current_weights(text: str | None, profile: Profile) -> Weights | None:
    """Return the weights that were typed, or else those of the file."""
    return profile.current_weights if text is None else parse_weights(text, profile)


def check_ends(*texts: str | None, must_be_weights: bool = False) -> None:
    """Raise `InputError` if an end of a path is empty, or is malformed weights."""
    if "" in texts:
        raise InputError("An end of the path is empty. Give weights, an item or a region.")
    for text in filter(None, texts):
        if must_be_weights and not re.search(r"[\d,]", text):
            raise InputError(f"Here an end must be weights, such as 6,4,2, not {text!r}.")
        if must_be_weights or ("," in text and _are_weights(text)):  # one part may be any name
            split_weights(text)


def parse_end(text: str, profile: Profile) -> Weights | int | str:
    """Read the end of a path: a region's letter or id, weights, or an order such as "A>B>C".

    An item, or "ITEM first", gives a list of that item alone.
    """
    word = text.strip()
    names = {str(item).casefold() for item in profile.items}
    if word.isdecimal():
        if word in names:
            note(f'{word} is taken as a region\'s id. For the item, type "{word} first".')
        return int(word)
    if word.casefold() in names:
        if not analysis.is_letter(word, profile) or len(profile.items) == 1:
            return [parse_item(word, profile)]
        note(f'{word} is taken as a region\'s letter. For the item, type "{word} first".')
        return word
    if word.casefold().endswith(" first") and ">" not in word:
        return [parse_item(word[: -len(" first")], profile)]
    if re.fullmatch("[A-Z]+|[a-z]{1,5}", word):  # any other word is more likely a mistyped item
        return word
    if _are_weights(text):
        return parse_weights(text, profile)
    parts = text.split(">") if ">" in text else split_list(text)
    return [parse_item(part, profile) for part in parts]


def is_item(end: object) -> bool:
    """Tell whether an end from `parse_end` is one item."""
    return isinstance(end, list) and len(end) == 1 and not is_weights(end)


def is_weights(end: object) -> bool:
    """Tell whether an end from `parse_end` is weights."""
    return isinstance(end, dict) or (isinstance(end, list) and isinstance(end[0], Fraction))


def _are_weights(text: str) -> bool:
    if ">" in text or not re.search(rf"(^|[=,]){_NUMBERS}", text):
        return False
    return all("=" in part or re.fullmatch(_NUMBERS, part) for part in split_list(text))


def split_pair(text: str) -> list[str]:
    names = split_list(text)
    if len(names) != 2:
        raise InputError(f"--pair takes two items, such as A,B, not {text!r}.")
    return names


def split_in_top(text: str) -> tuple[str, int]:
    """Read "T2=3" as an item and the size of the top in which it must stay."""
    item, _, size = text.rpartition("=")
    if not item or not size.strip().isdecimal() or not int(size):
        raise InputError(f"--in-top takes an item and a number, such as T2=3, not {text!r}.")
    return item, int(size)


def split_budget(text: str) -> tuple[str, Fraction]:
    """Read "price=1000" as a column and an amount."""
    column, equals, amount = text.rpartition("=")
    if not equals:
        raise InputError("--budget takes a column of prices and an amount, such as price=1000.")
    return column, parse_number(amount, "The budget")


def split_utility(text: str) -> tuple[str, list[float]]:
    """Read "cost=0.5,10" as a criterion and up to two parameters of its sigmoid."""
    name, _, shape = text.partition("=")
    numbers = shape.removeprefix("sigmoid").strip("() ")
    parameters = [parse_number(part, "--utility") for part in numbers.split(",") if numbers]
    if len(parameters) > 2 or any(abs(parameter) > 1e308 for parameter in parameters):
        raise InputError("--utility takes NAME, or NAME=MIDPOINT,STEEPNESS such as cost=0.5,10.")
    return name, list(map(float, parameters))


def dirichlet_parameters(text: str) -> TypedWeights | None:
    """Read a prior such as "dirichlet:6,4,2". Returns None if the text names a file instead."""
    match = re.fullmatch(_DIRICHLET, text)
    if not match:
        if not os.path.exists(os.path.expanduser(text)):
            raise InputError(f"--prior takes dirichlet:6,4,2 or a file of weights, not {text!r}.")
        return None
    typed = split_weights(match[1])
    if not all(1e-9 <= x <= 1e15 for x in (typed if isinstance(typed, list) else typed.values())):
        raise InputError("A Dirichlet's parameters are positive. Give each from 1e-9 to 1e15.")
    return typed


def check_rule(text: str) -> None:
    """Raise `InputError` if a --within rule compares nothing. The rest of it needs the names."""
    if not re.search(r"[<>=≤≥]|\s(above|below)\s", text, re.IGNORECASE):
        raise InputError(
            f'--within takes a comparison, such as "cost <= 0.3" or "A above B", not {text!r}.'
        )
