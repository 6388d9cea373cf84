"""Options that were given where they cannot apply."""

from __future__ import annotations

import argparse
from collections.abc import Iterable

from arrangement.errors import InputError


def reject_options(args: argparse.Namespace, flags: Iterable[str], reason: str) -> None:
    """An option that cannot apply is an error, never ignored."""
    for flag in flags:
        if is_given(args, flag):
            raise InputError(f"{flag} does not apply {reason}. Leave it out.")


def is_given(args: argparse.Namespace, flag: str) -> bool:
    value = getattr(args, flag.lstrip("-").replace("-", "_"), None)
    return value is not None and value is not False
