"""The choice between text, JSON and a file."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Sequence
from typing import Any

import arrangement as ar
from arrangement.cli.phrases import names
from arrangement.cli.printing import note
from arrangement.profile import Profile
from arrangement.support.files import require_format, writable_path


def _limit_value(text: str) -> int:
    if text == "all":
        return sys.maxsize
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f'give a whole number or "all", not {text!r}')
    return int(text)


def add_output_options(parser: argparse.ArgumentParser, formats: Sequence[str] = (".json",)) -> Any:
    group = parser.add_argument_group("output")
    choice = group.add_mutually_exclusive_group()
    choice.add_argument("--json", action="store_true", help="print JSON instead of text")
    choice.add_argument("-o", "--output", metavar="FILE", help=f"write a {names(formats)} file")
    parser.set_defaults(formats=formats)
    return group


def add_limit_option(group: Any, text: str, default: int | None = None) -> None:
    group.add_argument("--limit", type=_limit_value, default=default, metavar="N", help=text)


def check_output(args: argparse.Namespace, profile: Profile | None = None) -> None:
    """Refuse a bad output file before the work, rather than after it."""
    if args.output:
        writable_path(args.output, profile.source if profile else None)
        require_format(args.output, args.formats)


def deliver(args: argparse.Namespace, result: object, limit: int | None = None) -> bool:
    """Write the result as JSON or to a file, if either was asked for."""
    if args.output:
        ar.write(result, args.output, limit=limit)
        note(f"Wrote {args.output}")
    elif args.json:
        from arrangement.io import document, dump_json

        dump_json(document(result, limit), sys.stdout)
    return bool(args.output or args.json)
