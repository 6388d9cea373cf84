"""The options that choose between text, JSON and a file, and the delivery of a result."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Sequence
from typing import Any

from arrangement import io
from arrangement.cli.printing import note, note_once, show, standard_output
from arrangement.profile import Profile

TEXT_LIMIT = 10


def add_output_options(parser: argparse.ArgumentParser, formats: Sequence[str] = (".json",)) -> Any:
    """Add --json and -o, which takes a file with one of these endings. Returns their group."""
    group = parser.add_argument_group("output")
    add = group.add_mutually_exclusive_group().add_argument
    add("--json", action="store_true", help="print JSON instead of text")
    add("-o", "--output", metavar="FILE", help=f"write a {', '.join(formats)} file")
    parser.set_defaults(formats=formats)
    return group


def add_limit_option(group: Any, text: str, default: int | None = None) -> None:
    group.add_argument("--limit", type=_limit_value, default=default, metavar="N", help=text)


def _limit_value(text: str) -> int:
    if text == "all":
        return sys.maxsize
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f'give a whole number or "all", not {text!r}')
    return min(int(text), sys.maxsize)


def wants_text(args: argparse.Namespace) -> bool:
    return not (args.json or args.output)


def view_of(args: argparse.Namespace, default_limit: int = TEXT_LIMIT) -> io.View:
    """Return how much of a result the options ask to see."""
    limit = getattr(args, "limit", None)
    as_fractions = getattr(args, "exact", False)
    return io.View(default_limit if limit is None else limit, as_fractions=as_fractions)


def deliver(
    args: argparse.Namespace, result: object, profile: Profile | None, limit: int | None = None
) -> None:
    """Print the result as text, or else `export` it with at most `limit` rows."""
    if wants_text(args):
        show(io.describe(result, view_of(args)))
    else:
        export(args, result, profile, limit)


def export(
    args: argparse.Namespace, result: object, profile: Profile | None, limit: int | None = None
) -> None:
    """Write the result to its file, or print it as JSON. Its assumptions go to standard error."""
    note_once(result["notes"] if isinstance(result, io.Reply) else getattr(result, "notes", ()))
    note_once(profile.assumptions if profile else ())
    if args.output:
        io.write_result(result, args.output, limit, profile)
        note(f"Wrote {args.output}")
    else:
        with standard_output() as stream:
            io.dump_json(io.document(result, limit), stream)
