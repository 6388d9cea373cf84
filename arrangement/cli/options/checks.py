"""Checks of the arguments that need no data, so that a mistake is named before a file is read."""

from __future__ import annotations

import argparse
import os
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from arrangement.cli.options import typed_values
from arrangement.cli.options.reading import load_profile
from arrangement.cli.printing import note, require_standard_output
from arrangement.errors import InputError
from arrangement.profile import Profile
from arrangement.support.exact import whole_number
from arrangement.support.files import require_format, writable_path

_LEAST_COUNTS = {
    "--top": 1,
    "--into-top": 1,
    "--samples": 1,
    "--grid": 1,
    "--max-regions": 1,
    "--workers": 1,
    "--seed": 0,
    "--limit": 0,
}

# For each flag, a function that raises InputError if its value is malformed.
_SYNTAX: dict[str, Callable[[Any], object]] = {
    "--weights": typed_values.split_weights,
    "--p1": partial(typed_values.parse_number, what="--p1"),
    "--within": typed_values.check_rule,
    "--pair": typed_values.split_pair,
    "--in-top": typed_values.split_in_top,
    "--budget": typed_values.split_budget,
    "--utility": typed_values.split_utility,
    "--prior": typed_values.dirichlet_parameters,
    **{flag: partial(whole_number, what=flag, least=n) for flag, n in _LEAST_COUNTS.items()},
}


def value_of(args: argparse.Namespace, flag: str) -> Any:
    """Return a flag's value, or None if it was not given or the subcommand lacks it."""
    value = getattr(args, flag.lstrip("-").replace("-", "_"), None)
    return None if value is False else value


def is_given(args: argparse.Namespace, *flags: str) -> bool:
    """Return whether any of the flags was given."""
    return any(value_of(args, flag) is not None for flag in flags)


def reject_options(args: argparse.Namespace, flags: Iterable[str], reason: str) -> None:
    """Raise `InputError` if one of the flags was given. No option is ever ignored in silence."""
    for flag in flags:
        if is_given(args, flag):
            raise InputError(f"{flag} does not apply {reason}. Leave it out.")


def check_arguments(args: argparse.Namespace) -> None:
    """Raise `InputError` for a malformed value, or if the result would have nowhere to go."""
    for flag, check in _SYNTAX.items():
        if (given := value_of(args, flag)) is not None:
            for value in given if isinstance(given, list) else [given]:
                check(value)
    draws = value_of(args, "--draws")
    if draws not in (None, "-") and not os.path.exists(os.path.expanduser(draws)):
        raise InputError(f"--draws names {draws}, but there is no such file. Check the name.")
    if not is_given(args, "--vary"):
        reject_options(args, ["--p1"], "without --vary")
    if not args.output:
        require_standard_output()
        return
    for name in ("file", "--prior", "--pairwise", "--draws"):
        writable_path(args.output, value_of(args, name))
    if formats := value_of(args, "formats"):
        require_format(args.output, formats)


def read_input(args: argparse.Namespace) -> Profile:
    """Check the arguments, and then read the file."""
    check_arguments(args)
    profile = load_profile(args)
    if args.output:  # the data may have come from a file that FILE only names
        writable_path(args.output, profile.source)
    return profile


def read_column(args: argparse.Namespace, column: str, **options: Any) -> Profile:
    """Read the file again for one column, unscaled. `options` replace those that were typed."""
    note(f"The file is read again for {column!r} alone. The criteria and weights stay as above.")
    cleared = dict.fromkeys(["lower", "higher", "ranks", "exclude", "scales"])
    alone = {"criteria": [column], "normalize": "none"}
    return load_profile(argparse.Namespace(**vars(args) | cleared | alone | options))


def require_named_file(args: argparse.Namespace, flag: str) -> None:
    """Refuse standard input if the flag was given, since it needs `read_column`."""
    if is_given(args, flag) and args.file == "-":
        raise InputError(f"{flag} reads its input twice, so it needs a file. Name one.")
