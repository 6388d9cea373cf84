"""The options that choose between text, JSON and a file, and the delivery of a result."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Sequence
from functools import partial
from typing import Any

from arrangement import io
from arrangement.cli.flags import for_the_command
from arrangement.cli.options import add_option
from arrangement.cli.printing import note, note_once, standard_output
from arrangement.io import View, describe, terminal_text
from arrangement.profile import Profile

TEXT_LIMIT = 10


def add_output_options(
    parser: argparse.ArgumentParser, formats: Sequence[str] = (".json",), limit_help: str = ""
) -> Any:
    """Add --json, -o for the `formats`, and with `limit_help` --limit. Return their group."""
    group = parser.add_argument_group("output")
    add = partial(add_option, group.add_mutually_exclusive_group())
    add("--json", "print JSON instead of text")
    add("-o --output FILE", f"write a {', '.join(formats)} file")
    if limit_help:
        add_option(group, "--limit N", limit_help, type=_limit_value)
    parser.set_defaults(formats=formats, limit=None, exact=False)
    return group


def _limit_value(text: str) -> int:
    if text == "all":
        return sys.maxsize
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f'give a whole number or "all", not {text!r}')
    return min(int(text), sys.maxsize)


def wants_text(args: argparse.Namespace) -> bool:
    return not (args.json or args.output)


def deliver(
    args: argparse.Namespace,
    result: object,
    profile: Profile | None,
    text_limit: int = TEXT_LIMIT,
    **extras: Any,
) -> None:
    """Print the result as text, or else `export` it. `extras` add to the text's description."""
    if not wants_text(args):
        export(args, result, profile, args.limit)
        return
    view = View(text_limit if args.limit is None else args.limit, as_fractions=args.exact)
    description = describe(result, view, **extras)
    note_once(getattr(result, "notes", ()))
    text = terminal_text(description, for_the_command)
    with standard_output() as stream:
        print(text, file=stream)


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
