"""A study file: a layout written down as TOML, which is then read in place of its data."""

from __future__ import annotations

import json
import os
import re
import sys
from collections.abc import Collection, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from arrangement.errors import InputError, unknown_name
from arrangement.io.read.cells import Typed, weight_values
from arrangement.io.read.layout import Decision, Evidence, Layout, Study
from arrangement.io.read.options import BRACKETS, CHOICES
from arrangement.io.read.vocabulary import UNCERTAINTY_HEADINGS
from arrangement.io.read.wording import cited

FORMAT = 1

# The keys of each section, in the order in which they are written, with their choices if any.
_TABLE_KEYS: dict[str, Collection[object]] = {
    **dict.fromkeys(["sheet", "encoding", "delimiter", "header", "names_row", "rows", "where"], ()),
    "outer_keys": ("items", "columns"),
    "shape": CHOICES["shape"],
    **dict.fromkeys(["long", "criteria_column"], ()),
    **{key: CHOICES[key] for key in ("repeated", "missing", "ranges")},
    "snap": (True, False),
}
_LINKS = ("total", *UNCERTAINTY_HEADINGS)
_COLUMN_KEYS: dict[str, Collection[object]] = {
    "role": ("criterion", "items", "uncertainty", "positions", "skip"),
    "kind": ("rating", "rank"),
    "direction": ("higher", "lower"),
    "scale": CHOICES["normalize"],
    "weight": (),
    "notation": ("numbers", "counts", "times", "dates", "yes or no", "words"),
    "levels": (),
    "decimal": CHOICES["decimal"],
    "brackets": BRACKETS,
    **dict.fromkeys(_LINKS, ()),
}
_REQUIRED = ("kind", "direction", "scale", "notation")
_LISTS = ("where", "levels", "scale")
_DIRECTIONS = {"higher": "max", "lower": "min"}

_LEGEND = """\
# Each column of the table, with the criteria in the order of their weights.
#   role       "criterion", "items" (their names), "uncertainty" or "skip"
#   kind       "rating", or "rank", where 1 is best and a gap means unranked
#   direction  which is better: "higher" or "lower"
#   scale      "minmax", "max", "zscore", "none", "rank", "log" or "rrf"; a range such as
#              [0, 0.1]; or values with their worths, such as [[0, 0], [5, 0.8], [10, 1]]
#   weight     its current weight, such as 0.4; give every criterion one, or none
#   notation   "numbers", "counts" (20/136), "times", "dates", "yes or no", or "words",
#              with levels = ["Low", "High"]
#   brackets   what follows a number: "se", "sd", "ci", "iqr", "range", "percent" for
#              n (%), "plain" for a standard error or a 95% interval, or "none"
#   se, sd, low_end, high_end, interval, plus_minus, total
#              the column that holds it, whose role is "uncertainty"\
"""


def table_decisions(layout: Layout) -> dict[str, Decision]:
    """Return the decisions about the whole table, as a study has them."""
    return {key: layout.settings[key] for key in _TABLE_KEYS if key in layout.settings}


def column_decisions(layout: Layout) -> Iterator[tuple[str, dict[str, Decision]]]:
    """Yield each column's name and decisions, as a study has them."""
    words = {direction: word for word, direction in _DIRECTIONS.items()}
    marks = [layout.settings.value("decimal"), *(c.decided("decimal") for c in layout.columns)]
    for column in layout.listed_columns():
        name, decisions = layout.labels[column.number], column.decisions
        keys = _COLUMN_KEYS if column.role == "criterion" else ["role"]
        found = {key: decisions[key] for key in keys if key in decisions}
        if "weight" in found and not weight_values([found["weight"].value]):
            del found["weight"]
        if "direction" in found:
            found["direction"] = found["direction"]._replace(value=words[found["direction"].value])
        if "," in marks and found.get("decimal") == Decision(".", Evidence.DEFAULT):
            found["decimal"] = Decision(",", Evidence.DEFAULT)  # whole numbers may gain decimals
        yield name, found


def study_text(layout: Layout, data: Path, study: Path, remarks: Iterable[str]) -> str:
    """Write the layout of the file `data` as the text of the file `study`, under the `remarks`."""
    try:
        location = Path(os.path.relpath(data.resolve(), study.absolute().parent.resolve()))
    except ValueError:  # on Windows, another drive
        location = data
    lines = [
        "# How a table is read. Give this file to any subcommand of arrangement, or to",
        "# arrangement.read, in place of the data. Whatever it says then counts as stated,",
        "# so check each line that is marked ASSUMED, or as the likeliest answer to a",
        "# QUESTION.",
        *(f"# {line}".rstrip() for line in remarks),
        "",
        f"study_format = {FORMAT}",
        f"data = {_toml(location.as_posix())}",
        "",
        "[table]",
        *_lines(table_decisions(layout)),
    ]
    for what in ("row", "column"):
        if skipped := {n: why for (kind, n), why in sorted(layout.skipped.items()) if kind == what}:
            lines += ["", f"[skipped_{what}s]  # by number, each with a text that it must hold"]
            lines += _lines(skipped)
    lines += ["", _LEGEND]
    for name, decisions in column_decisions(layout):
        lines += ["", "[[column]]", f"name = {_toml(name)}", *_lines(decisions)]
    return "\n".join(lines) + "\n"


def _lines(decisions: Mapping[Any, Decision]) -> list[str]:
    return [f"{key} = {_toml(one.value)}  # {one.origin()}" for key, one in decisions.items()]


def _toml(value: object) -> str:
    """JSON's texts, numbers, booleans and lists are TOML too, but for the character DEL."""
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def is_study(content: bytes | str, path: Path | None) -> bool:
    start = content[:20_000]
    text = start if isinstance(start, str) else start.decode("latin-1")
    is_named_so = path is not None and path.suffix.lower() == ".toml"
    return is_named_so or bool(re.search(r"(?m)^study_format *=", text))


def parse_study(content: bytes | str, path: Path | None) -> tuple[Study, Path]:
    """Check a study file, and return it with the path of its data."""
    if sys.version_info >= (3, 11):
        import tomllib
    else:
        import tomli as tomllib
    try:
        text = content if isinstance(content, str) else content.decode()
        document = tomllib.loads(text.lstrip("\ufeff"), parse_float=Typed)  # 0.1 stays exact
    except (ValueError, RecursionError) as error:
        raise InputError(f"The study is not valid TOML in UTF-8: {error}. Correct it.") from None
    try:
        study = _checked(document)
    except InputError as error:
        raise InputError(f"The study cannot be used. {error}") from None
    data = (path.resolve().parent if path else Path()) / document["data"]
    if not os.path.exists(data):
        raise InputError(f"The study's data, {str(data)!r}, is not there. Correct its key 'data'.")
    return study, data


def _checked(document: dict[str, Any]) -> Study:
    version = document.get("study_format")
    if type(version) is int and version > FORMAT:
        raise InputError(
            f"It has format {version}, from a later release. Upgrade rank-arrangement."
        )
    kinds = {"study_format": int, "data": str, "table": dict, "column": list}
    known = [*kinds, "skipped_rows", "skipped_columns"]
    if unknown := [key for key in document if key not in known]:
        raise unknown_name("key", unknown[0], known)
    for key, kind in kinds.items():
        if type(document.get(key)) is not kind or version != FORMAT:
            raise InputError(
                f"It lacks a valid {key!r}. 'arrangement describe' writes a whole one."
            )
    _check_keys(document["table"], _TABLE_KEYS, "[table]")
    skipped = {what: _checked_skips(document, f"skipped_{what}s") for what in ("row", "column")}
    return Study(document["table"], skipped, _checked_columns(document["column"]))


def _checked_skips(document: dict[str, Any], section: str) -> dict[int, str]:
    lines = document.get(section, {})
    if not isinstance(lines, dict) or not all(re.fullmatch(r"\d{1,9}", n) for n in lines):
        raise InputError(f'[{section}] has lines such as 7 = "Total". Correct it.')
    return {int(number): str(text) for number, text in lines.items()}


def _checked_columns(entries: list[Any]) -> dict[str, dict[str, Any]]:
    columns: dict[str, dict[str, Any]] = {}
    for entry in entries:
        name = entry.pop("name", None) if isinstance(entry, dict) else None
        if not isinstance(name, str) or name in columns:
            raise InputError(f"Each [[column]] needs a name of its own, and one has {name!r}.")
        columns[name] = _checked_column(entry, f"the column {cited(name)}")
    for name, column in columns.items():
        for key in column.keys() & set(_LINKS):
            if column[key] not in columns:
                what = f"column for the {key} of {cited(name)} named"
                raise unknown_name(what, column[key], columns)
    if sum(column["role"] == "items" for column in columns.values()) > 1:
        raise InputError('More than one column has the role "items". Keep one.')
    return columns


def _check_keys(section: dict[str, Any], keys: Mapping[str, Collection[object]], what: str) -> None:
    for key, value in section.items():
        if key not in keys:
            raise unknown_name(f"key in {what} named", key, keys)
        if isinstance(value, list) and key in _LISTS:
            continue
        if not isinstance(value, str | int):
            raise InputError(f"In {what}, {key} takes one text or number, not {value!r}.")
        if keys[key] and value not in keys[key]:
            choices = ", ".join(map(_toml, keys[key]))
            raise InputError(f"In {what}, {key} is one of {choices}, not {_toml(value)}.")


def _checked_column(column: dict[str, Any], what: str) -> dict[str, Any]:
    _check_keys(column, _COLUMN_KEYS, what)
    needed = ["role", *(_REQUIRED if column.get("role") == "criterion" else ())]
    needed += ["levels"] if column.get("notation") == "words" else []
    if lacking := [key for key in needed if key not in column]:
        raise InputError(f"Add {' and '.join(lacking)} to {what}, as a study leaves nothing open.")
    if column.get("kind") == "rank" and column.get("direction") == "higher":
        raise InputError(f'In {what}, a rank is better if lower. For higher, give kind = "rating".')
    if not isinstance(levels := column.get("levels", []), list):
        raise InputError(f'In {what}, levels is a list, such as ["Low", "High"].')
    if "weight" in column and not weight_values([str(column["weight"])]):
        raise InputError(f"In {what}, weight is a number of 0 or more, not {column['weight']!r}.")
    checked = {"decimal": "."} | column if column["role"] == "criterion" else dict(column)
    for key in column.keys() & {"weight", *_LINKS}:
        checked[key] = column[key] if isinstance(column[key], str) else str(column[key])
    if levels:
        checked["levels"] = list(map(str, levels))
    if "direction" in column:
        checked["direction"] = _DIRECTIONS[column["direction"]]
    return checked
