"""The entry point, the help and the usage errors.

Each subcommand is a module in `commands/` with `EXAMPLE`, `register` and `run`. A help starts with
the example, ends with the rare options, and fits 80 columns.
"""

from __future__ import annotations

import argparse
import gc
import io
import os
import re
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Any, NoReturn

from arrangement import (
    ArrangementError,
    InvalidArrangementError,
    NoPathError,
    TooLargeError,
    __version__,
)
from arrangement.cli.printing import Status, library_notes, note, standard_output
from arrangement.remedies import Message, Option, message_of, parts_of
from arrangement.support.text import WIDTH, wrap

COMMANDS = {
    "describe": "show how a file is read, and write that down as a study to edit",
    "regions": "count the rankings that the weights can give, and list the largest regions",
    "at": "the ranking and scores at given weights, and how robust it is",
    "measures": "rankability, pairwise shares, and expected positions",
    "count": "count the rankings exactly, even billions, without their regions",
    "smaa": "each item's chances, when the values or the weights are uncertain",
    "verify": "check the paper's claims and the corrected theorems",
    "path": "a path from one ranking to another, or the least change that reaches a goal",
    "agreement": "how near the weights can come to a given ranking",
    "optimal": "the rankings that agree best with pairwise data, or with the criteria",
    "overlap": "which weights give one of those optimal rankings, or come nearest",
    "census": "go over all profiles of strict rankings of n items",
    "plot": "draw the rank colormap, or another figure",
    "explore": "write an interactive page",
    "report": "write a printable report of who can win, and how firm the ranking is",
}
EXAMPLE = "arrangement regions examples/anne.csv"


def _command_name(argv: list[str]) -> str:
    """Return the subcommand's name, or else print the help, the version or an error and exit."""
    if argv and argv[0] in COMMANDS:
        return argv[0]
    top = Parser(
        prog="arrangement",
        description="Every ranking that a weighted sum of criteria can give.",
        epilog="Each command has its own --help.",
    )
    top.example = EXAMPLE
    top.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, text in COMMANDS.items():
        commands.add_parser(name, help=text)
    return str(top.parse_args(argv[:1] or ["--help"]).command)


def _parse(argv: list[str]) -> argparse.Namespace:
    name = _command_name(argv)
    command = import_module(f"arrangement.cli.commands.{name}")
    description = f"{COMMANDS[name][0].upper()}{COMMANDS[name][1:]}."
    parser = Parser(f"arrangement {name}", description=description, formatter_class=Formatter)
    parser.example = command.EXAMPLE
    parser.allow_abbrev = False  # an abbreviation would break when a later option shares it
    parser.usage = "%(prog)s FILE [options]"
    command.register(parser)
    parser.set_defaults(run=command.run, argv=argv)
    return parser.parse_intermixed_args(argv[1:])


def _parse_in_own_process(argv: list[str]) -> argparse.Namespace:
    """Parse the arguments, with process-wide setup that is unfit for a call from Python."""
    # A file that is opened later must not take the number of a closed standard stream.
    while (descriptor := os.open(os.devnull, os.O_RDWR)) <= 2:
        os.set_inheritable(descriptor, True)
    os.close(descriptor)
    # What a command imports stays until the end, so the collector need never look through it.
    gc.disable()
    try:
        return _parse(argv)
    finally:
        gc.freeze()
        gc.enable()


def _advice(error: ArrangementError, argv: list[str]) -> str:
    """Return the error's text. If the criteria are too many, also suggest picking fewer.

    Such a file may well have columns that were never meant as criteria.
    """
    message = message_of(error)
    has_chosen = any(word.partition("=")[0] in ("--criteria", "--vary") for word in argv)
    if has_chosen or not isinstance(error, TooLargeError):
        return message
    pick = " If some columns are not criteria, pick those that are with --criteria A,B,C."
    return Message(message, pick) if Option("slice") in parts_of(message) else message


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command with these arguments, or those of the process, and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.closed:
        sys.stdout.reconfigure(errors="backslashreplace")
    parse = _parse_in_own_process if argv is None else _parse
    argv = list(sys.argv[1:] if argv is None else argv)
    try:
        args = parse(argv)
        with library_notes(argv):
            return int(args.run(args) or Status.OK)
    except NoPathError as error:
        note(message_of(error))
        return Status.NO
    except ArrangementError as error:
        note(Message("error: ", _advice(error, argv)), argv)
        return Status.BROKEN if isinstance(error, InvalidArrangementError) else Status.REFUSED
    except MemoryError:
        note("error: Out of memory. Use fewer items, --top K, or --samples N.")
        return Status.REFUSED
    except KeyboardInterrupt:
        note("Stopped.")
        return Status.INTERRUPTED
    except OSError as error:
        note(f"error: {error}")
        return Status.REFUSED


# The headings of the shared options, in the order in which they follow a command's own.
_SHARED = "reading the file", "output", "which", "less common"


class Formatter(argparse.HelpFormatter):
    """A help formatter that keeps the lines of an epilog, and never breaks a line at a hyphen."""

    def __init__(self, prog: str):
        super().__init__(prog, width=WIDTH)

    def _split_lines(self, text: str, width: int) -> list[str]:
        return wrap(text, width)

    def _fill_text(self, text: str, width: int, indent: str) -> str:
        lines = []
        for line in text.splitlines():
            # In a line such as "  name   meaning", the meaning wraps within its own column.
            term = re.match(r" +\S+  +", line)
            lines += wrap(line, width - len(indent), indent=" " * term.end() if term else "")
        return "\n".join(indent + line for line in lines)


class Parser(argparse.ArgumentParser):
    """A parser whose help starts with `example`, and which copes with closed or full streams."""

    example = ""

    def format_usage(self) -> str:
        return "\n".join(wrap(" ".join(super().format_usage().split()), indent=" " * 7)) + "\n"

    def format_help(self) -> str:
        self.formatter_class = Formatter
        _usage, *sections = super().format_help().rstrip().split("\n\n")
        epilog_start = len(sections) - (self.epilog.count("\n\n") + 1 if self.epilog else 0)
        sections[:epilog_start] = sorted(sections[:epilog_start], key=_section_order)
        lines = [f"  {line}" for line in self.example.splitlines()]
        opening = ["\n".join(["example:", *lines])] if lines else []
        return "\n\n".join([*opening, self.format_usage().rstrip(), *sections]) + "\n"

    def _print_message(self, message: str, file: Any = None) -> None:
        """Print the help or the version. argparse's own ignores a failure to."""
        with standard_output() as stream:
            stream.write(message)

    def error(self, message: str) -> NoReturn:
        note(f"{self.format_usage()}{self.prog}: error: {message}")
        raise SystemExit(int(Status.REFUSED))


def _section_order(section: str) -> int:
    return next((k for k, title in enumerate(_SHARED) if section.startswith(title)), -1)
