"""The input options that the subcommands share, and the report of how a file was read."""

from __future__ import annotations

import argparse
from collections.abc import Iterator, Sequence
from typing import Any

import arrangement as ar
from arrangement.cli.flags import for_the_command
from arrangement.cli.printing import note
from arrangement.io import CHOICES
from arrangement.profile import Profile, Reading, describe_criteria, is_fixed
from arrangement.remedies import Message
from arrangement.support.words import counted, listed

# For each keyword of `read`: what stands for its value in the help, and the help.
_OPTIONS = {
    "criteria": ("A,B,C", "the columns to rank by: names, parts of names, numbers or letters"),
    "exclude": ("A,B", "columns to leave out"),
    "where": ("COLUMN=VALUE", "read only the rows with this value; repeatable"),
    "items": ("COLUMN", "the column of names, or 0 to number the items"),
    "lower": ("A,B", "ratings where lower is better, or all"),
    "higher": ("A,B", "ratings where higher is better, or all"),
    "ranks": ("A,B", "columns of ranks, where 1 is first and a gap means unranked, or all"),
    "levels": ("[COLUMN=]A,B,C", "words from lowest to highest, such as Low,Medium,High"),
    "normalize": (None, "the scaling (default: none for ranks alone, otherwise minmax)"),
    "missing": (None, "what a missing rating does to its item (default: error)"),
    "ranges": (None, "what 601-610 counts as (default: error)"),
    "repeated": (None, "keep the first of a repeated name, or number them (default: error)"),
    "shape": (None, "an item a row, an item a column, a list of names a column, or a value a row"),
    "long": ("ITEM,CRITERION,VALUE", "the three columns of a long table"),
    "sheet": ("NAME", "a workbook's sheet, by name or number, or a Markdown table's number"),
    "header": ("ROW", "the header's row, rows such as 5-7, or 0 for none"),
    "rows": ("FIRST-LAST", "the rows to read, by the file's own numbers: 9-204 or 2-5,8-"),
    "keep_rows": ("ROWS", "rows that are items, though they look like weights or a total"),
    "weights_row": ("ROW", "the row that holds the weights"),
    "brackets": ("[COLUMN=]KIND", "what brackets hold: se, sd, ci, iqr, range, percent or none"),
    "delimiter": ("CHAR", "the character between cells, or tab or space"),
    "decimal": ("MARK", "the decimal mark: . or ,"),
    "encoding": ("NAME", "the text's encoding, such as cp1251"),
}
_COMMON = ("criteria", "exclude", "lower", "higher", "ranks", "normalize")
_REPEATABLE = ("criteria", "exclude", "where", "lower", "higher", "ranks", "levels", "brackets")


def add_input_options(parser: argparse.ArgumentParser, more_shapes: Sequence[str] = ()) -> None:
    """Add FILE, and a flag for each keyword of `read`."""
    choices = CHOICES | {"shape": (*CHOICES["shape"], *more_shapes)}
    parser.add_argument(
        "file",
        metavar="FILE",
        help="a CSV, Markdown, Excel, JSON, Parquet or PrefLib file, a study, or - for stdin",
    )
    group = parser.add_argument_group("reading the file")
    rare = parser.add_argument_group("less common: awkward files")
    for keyword, (metavar, text) in _OPTIONS.items():
        (group if keyword in _COMMON else rare).add_argument(
            "--" + keyword.replace("_", "-"),
            action="append" if keyword in _REPEATABLE else "store",
            choices=choices.get(keyword),
            metavar=metavar,
            help=text,
        )
    group.add_argument(
        "--scale",
        action="append",
        dest="scales",
        metavar="COLUMN=LOW,HIGH",
        help="a fixed range, or values and worths as in dose=0:0,5:0.8,10:1; repeatable",
    )
    rare.add_argument(
        "--snap", action="store_true", help="read 0.3333333333333333 as 1/3, to undo float noise"
    )


def reading_keywords(args: argparse.Namespace) -> dict[str, Any]:
    """Return the keywords of `read` that were given as flags."""
    given = {keyword: getattr(args, keyword) for keyword in (*_OPTIONS, "scales", "snap")}
    return {keyword: value for keyword, value in given.items() if value not in (None, False)}


def load_profile(args: argparse.Namespace) -> Profile:
    """Read the file, and say on standard error how it was read."""
    given = reading_keywords(args)
    if args.file != "-" and args.file == getattr(args, "draws", None):
        from arrangement.io import draw_means

        note("The means of the draws serve as the estimates.")
        profile = ar.read(draw_means(args.file), **given)
    else:
        profile = ar.read(args.file, **given)
    for line in _report(profile, "standard input" if args.file == "-" else str(args.file)):
        note(line)
    # Figures, pages and JSON repeat these, and should name flags and not Python's keywords.
    profile.assumptions = tuple(map(for_the_command, profile.assumptions))
    return profile


def _report(profile: Profile, source: str) -> Iterator[str]:
    names = [str(item) for item in profile.items]
    yield f"Read {counted(len(names), 'item')} from {source}: {listed(names, 5)}"
    alike: dict[Reading, list[str]] = {}
    for criterion, reading, term in zip(
        profile.criteria, profile.readings, tuple(map(str, describe_criteria(profile)))
    ):
        if is_fixed(reading):
            way_out = f" (change with {_opposite(reading)})" if reading.scaling == "fixed" else ""
            yield f"  {criterion}: {term}{way_out}"
        else:
            alike.setdefault(reading, []).append(str(criterion))
    for reading, criteria in alike.items():
        yield f"  {listed(criteria, 24)}: {reading} (change with {_alternatives(reading)})"
    yield from (Message("  ", sentence) for sentence in profile.notes)


def _alternatives(reading: Reading) -> str:
    if reading.kind == "rank":
        return "--higher, --lower, --normalize"
    return f"{_opposite(reading)}, --ranks, --normalize"


def _opposite(reading: Reading) -> str:
    return "--lower" if reading.direction == "max" else "--higher"
