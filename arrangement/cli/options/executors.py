"""The options that choose where long work runs."""

from __future__ import annotations

import argparse
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from typing import Any

import arrangement as ar
from arrangement import analysis
from arrangement.cli.options import add_option


def add_executor_options(parser: argparse.ArgumentParser, default: str) -> None:
    """Add the options that `executor_of` reads. `default` says what runs without them."""
    add = partial(add_option, parser.add_mutually_exclusive_group())
    add("--workers K", f"local processes (default: {default})", type=int)
    add("--scheduler ADDRESS", "run on the Dask cluster at this address")


def executor_of(args: argparse.Namespace) -> AbstractContextManager[Any]:
    """Return a context that gives the library's `executor` argument."""
    if args.workers is not None:
        return nullcontext(analysis.LocalProcesses(args.workers))
    if args.scheduler is None:
        return nullcontext()
    try:
        from distributed import Client
    except ImportError:
        raise ar.UnsupportedError(
            '--scheduler needs Dask: pip install "dask[distributed]"'
        ) from None
    try:
        return Client(args.scheduler, timeout=10)
    except (OSError, ValueError) as error:
        raise ar.InputError(f"No Dask scheduler answers ({error}). Check the address.") from None
