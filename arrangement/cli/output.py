"""Text for the terminal, and the choice between it, JSON and a file."""

from __future__ import annotations

import argparse
import re
import sys
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from enum import IntEnum
from fractions import Fraction
from typing import Any

import arrangement as ar
from arrangement.errors import InputError
from arrangement.files import require_format, writable_path
from arrangement.profile import Profile
from arrangement.regions.weight_set import WeightSet

LONGEST_CELL = 90

_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")

# Messages spell an option for both Python and the command, as in "rows= (--rows)".
_QUOTED = "'[^']*'" + '|"[^"]*"'
_BOTH_SPELLINGS = re.compile(
    rf"\b\w+(?:\(\)|=(?:{_QUOTED}|\w*)) \((--[^()'\"]*(?:(?:{_QUOTED})[^()'\"]*)*)\)"
)


class Status(IntEnum):
    OK = 0
    NO = 1  # a claim of the paper is refuted, or no path exists
    REFUSED = 2
    BROKEN = 3
    INTERRUPTED = 130


def harmless(text: object) -> str:
    """Users' text with its control characters spelled out, so that it cannot steer a terminal."""
    return _CONTROLS.sub(lambda match: ascii(match[0])[1:-1], str(text))


def say(*lines: object) -> None:
    print("\n".join(map(harmless, lines)))


def note(text: str) -> None:
    """Print to standard error, with options spelled as the command has them."""
    lines = _BOTH_SPELLINGS.sub(r"\1", text).split("\n")
    print("\n".join(map(harmless, lines)), file=sys.stderr)


@contextmanager
def warnings_as_notes() -> Iterator[None]:
    """Print each distinct warning as it comes, without Python's file name and line."""
    said: set[str] = set()

    def show(message: Warning | str, *_: Any, **__: Any) -> None:
        if str(message) not in said:
            said.add(str(message))
            note(str(message))

    with warnings.catch_warnings():
        warnings.simplefilter("always", UserWarning)
        warnings.showwarning = show
        yield


def note_all(sentences: Iterable[str]) -> None:
    for sentence in sentences:
        note(sentence)


def table(
    header: Sequence[object], rows: Iterable[Sequence[object]], left: Sequence[int] = ()
) -> None:
    """Print aligned columns after a blank line. Those in `left` are text; the rest are numbers."""
    from rich.cells import cell_len

    cells = [[shortened(harmless(cell)) for cell in row] for row in (header, *rows)]
    widths = [max(map(cell_len, column)) for column in zip(*cells)]
    texts = {column % len(widths) for column in left}
    print()
    for row in cells:
        gaps = (" " * (width - cell_len(cell)) for cell, width in zip(row, widths))
        padded = (c + gap if j in texts else gap + c for j, (c, gap) in enumerate(zip(row, gaps)))
        print("  ".join(padded).rstrip())


def shortened(text: str) -> str:
    return text if len(text) <= LONGEST_CELL else text[: LONGEST_CELL - 3].rstrip() + "..."


def number(value: Fraction | float) -> str:
    """A fraction if it is short, and otherwise six digits."""
    if isinstance(value, float):
        return f"{value:.6g}"
    if max(abs(value.numerator), value.denominator) < 10_000:
        return str(value)
    return f"{Decimal(value.numerator) / value.denominator:.6g}"


def point(weights: Iterable[Fraction | float]) -> str:
    """Fractions if all are short, and otherwise decimals throughout."""
    parts = list(weights)
    if any(part.as_integer_ratio()[1] >= 1000 for part in parts):
        parts = list(map(float, parts))
    return f"({', '.join(map(number, parts))})" if parts else ""


def names(items: Iterable[object], joint: str = ", ") -> str:
    return joint.join(map(str, items))


def swaps(pairs: Iterable[tuple[object, object]]) -> str:
    return shortened(", ".join(f"{rising} passes {passed}" for rising, passed in pairs))


def weight_lines(weights: WeightSet) -> Iterator[str]:
    """What is said of the weights when they are not all free."""
    if weights.fixed:
        fixed = ", ".join(f"{name} {number(weight)}" for name, weight in weights.fixed.items())
        yield f"Varying: {names(weights.axes)}. Fixed: {fixed}."
    if weights.constraints:
        yield f"Shares are of the weights with: {'; '.join(weights.constraints)}."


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
        from arrangement.io.documents import document, dump

        dump(document(result, limit), sys.stdout)
    return bool(args.output or args.json)


def reject_options(args: argparse.Namespace, flags: Iterable[str], reason: str) -> None:
    """An option that cannot apply is an error, never ignored."""
    for flag in flags:
        if is_given(args, flag):
            raise InputError(f"{flag} does not apply {reason}. Leave it out.")


def is_given(args: argparse.Namespace, flag: str) -> bool:
    value = getattr(args, flag.lstrip("-").replace("-", "_"), None)
    return value is not None and value is not False
