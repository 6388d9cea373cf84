"""The options that say how uncertain the weights and the values are, and the words for both."""

from __future__ import annotations

import argparse
import math
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from arrangement.cli.options.typed_values import parse_weights
from arrangement.cli.phrases import scale_lines
from arrangement.cli.printing import note_all
from arrangement.errors import InputError
from arrangement.profile import Name, Profile, per_criterion
from arrangement.support.exact import Array
from arrangement.support.words import listed

if TYPE_CHECKING:
    from arrangement.analysis import Simulation, UncertainValues
    from arrangement.weights import Prior

_DIRICHLET = re.compile(r"\s*dirichlet\s*[:(=](.*?)\)?\s*", re.IGNORECASE)


def add_prior_option(parser: Any) -> None:
    parser.add_argument(
        "--prior",
        metavar="PRIOR",
        help="how likely the weights are: dirichlet:6,4,2, or a file with one set of weights a row",
    )


def add_value_options(parser: argparse.ArgumentParser, with_chances: bool = False) -> Any:
    group = parser.add_argument_group("uncertainty (default: what FILE gives beside its values)")
    if with_chances:
        group.add_argument(
            "--chances", action="store_true", help="give the chance that the leader really is best"
        )
    group.add_argument(
        "--draws",
        metavar="FILE",
        help="joint draws of the values: draw, item, criterion, value; it may be FILE itself",
    )
    return group


def _input_file(args: argparse.Namespace, name: str) -> str:
    if args.output and Path(args.output).resolve() == Path(name).resolve():
        raise InputError(f"{name} is an input. Write the result to another file.")
    return name


def prior_of(args: argparse.Namespace, profile: Profile) -> Prior:
    if args.prior is None:
        return None
    if not (match := _DIRICHLET.fullmatch(args.prior)):
        from arrangement.io import read_weights

        if not Path(args.prior).exists():
            raise InputError(
                f"--prior takes dirichlet:6,4,2 or a file of weights, not {args.prior!r}."
            )
        return read_weights(_input_file(args, args.prior), profile.criteria)
    from scipy.stats import dirichlet

    typed = parse_weights(match[1], profile.criteria)
    parameters = per_criterion(typed, profile.criteria, "Dirichlet parameter")
    if not all(1e-9 <= parameter <= 1e15 for parameter in parameters):
        raise InputError("A Dirichlet's parameters are positive. Give each from 1e-9 to 1e15.")
    return dirichlet(list(map(float, parameters)))


def draws_of(args: argparse.Namespace, profile: Profile) -> Array | None:
    if args.draws is None:
        return None
    from arrangement.io import read_draws

    notes: list[str] = []
    draws = read_draws(_input_file(args, args.draws), profile, notes)
    note_all(notes)
    return draws


def require_uncertainty(values: UncertainValues) -> None:
    if not values.is_uncertain.any():
        raise InputError(
            "The file gives no uncertainty, so each leader is best for certain. Write values as "
            "0.15 ± 0.03, 0.15 (0.09 to 0.21) or 20/136, or give --draws FILE."
        )


def path_simulation(args: argparse.Namespace, profile: Profile) -> Simulation | None:
    """The draws for the chances along a path, if they are asked for."""
    if not args.chances and args.draws is None:
        return None
    from arrangement.analysis import DEFAULT_SAMPLES, Simulation, UncertainValues

    values = UncertainValues(profile, draws_of(args, profile))
    require_uncertainty(values)
    note_all(values.notes)
    samples = DEFAULT_SAMPLES if args.samples is None else args.samples
    return Simulation(values, samples, args.seed or 0)


def value_lines(profile: Profile, assumptions: Mapping[Name, str]) -> Iterator[str]:
    yield from scale_lines(profile)
    yield "Assumed of the values:"
    for words in dict.fromkeys(assumptions.values()):
        criteria = [name for name, own in assumptions.items() if own == words]
        yield f"  {listed(criteria, 24)}: {words}"


def estimated_percent(share: float, error: float) -> str:
    """To the second digit of its standard error."""
    if math.isnan(error):
        return f"{share:.0%} ± ?"
    digits = min(max(1 - math.floor(math.log10(100 * error)), 0), 6) if error else 0
    return f"{share:.{digits}%} ± {100 * error:.{digits}f}"
