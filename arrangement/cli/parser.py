"""The help and the usage errors: an example first, the rare options last, and all in 80 columns."""

from __future__ import annotations

import argparse
import re
from typing import Any, NoReturn

from arrangement.cli.printing import Status, note, standard_output
from arrangement.support.text import WIDTH, wrap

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
