"""The options that say how uncertain the weights and the values are."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING, Any

import arrangement as ar
from arrangement import analysis, io
from arrangement.cli.options import add_option
from arrangement.cli.options import typed_values as typed
from arrangement.cli.options.checks import is_given, reject_options
from arrangement.cli.printing import note_once
from arrangement.errors import InputError
from arrangement.profile import Profile, Weights, per_criterion
from arrangement.support.exact import Array, direction
from arrangement.weights import Domain

if TYPE_CHECKING:
    from arrangement.weights import Prior

DRAW_FLAGS = "--samples", "--seed"
"""With --chances, these two are for the draws of the values, and not for the regions."""


def add_prior_option(group: Any) -> None:
    add_option(
        group,
        "--prior PRIOR",
        "how likely the weights are: dirichlet:6,4,2, or a file with one set of weights a row",
    )


def add_value_options(parser: argparse.ArgumentParser, with_chances: bool = False) -> Any:
    """Add --draws, and perhaps --chances. Returns their group."""
    group = parser.add_argument_group("uncertainty (default: what FILE gives beside its values)")
    if with_chances:
        add_option(group, "--chances", "give the chance that the leader really is best")
    add_option(
        group,
        "--draws FILE",
        "joint draws of the values: draw, item, criterion, value; it may be FILE itself",
    )
    return group


def wants_chances(args: argparse.Namespace) -> bool:
    return is_given(args, "--chances", "--draws")


def prior_of(args: argparse.Namespace, profile: Profile) -> Prior:
    """Return the distribution or the table of weights that --prior gives, or None."""
    if args.prior is None:
        return None
    if (given := typed.dirichlet_parameters(args.prior)) is None:
        return io.read_weights(args.prior, profile.criteria)
    from scipy.stats import dirichlet

    named = typed.with_full_names(given, profile)
    parameters = per_criterion(named, profile.criteria, "Dirichlet parameter")
    return dirichlet(list(map(float, parameters)))


def add_draw_options(group: Any) -> None:
    """Add --samples and --seed, for a command in which they can only be for the draws."""
    words = f"the number of draws (default: {analysis.DEFAULT_SAMPLES:,})"
    add_option(group, "--samples N", words, type=_draw_count)
    add_option(group, "--seed S", "the seed of the draws (default: 0)", type=int)


def _draw_count(text: str) -> int:
    if (count := typed.count(text)) < 2:
        raise argparse.ArgumentTypeError(f"a standard error needs at least 2 draws, not {text}")
    return count


def fixed_weights(args: argparse.Namespace, profile: Profile) -> Weights | None:
    """Return --weights as the one weight vector to study, or None if absent or with --vary."""
    if args.weights is None or args.vary is not None:
        return None
    reject_options(args, ["--prior"], "with --weights, which fixes them")
    return typed.parse_weights(args.weights, profile)


def simulate(
    args: argparse.Namespace,
    profile: Profile,
    at: Weights | None = None,
    samples: int | None = None,
    **options: Any,
) -> ar.Smaa:
    """Run `smaa` as the options say. If `at` is given, every draw uses those weights.

    `samples` is the default of --samples, and `options` replace any of its other arguments.
    """
    if at is not None:
        Domain(profile, options.get("within")).local(at)  # refuses weights that break a statement
        # A prior holds floats. Small whole numbers keep the weights on any tie that they lie on.
        whole = direction(weights := profile.weights(at))
        options["prior"] = [whole if max(whole) < 2**53 else weights]
    elif is_given(args, "--prior"):
        options["prior"] = prior_of(args, profile)
    if "uncertainty" not in options:
        options["uncertainty"] = draws_of(args, profile)
    samples = args.samples or samples or analysis.DEFAULT_SAMPLES
    return ar.smaa(profile, samples=samples, seed=args.seed or 0, **options)


def draws_of(args: argparse.Namespace, profile: Profile) -> Array | None:
    """Return the draws of the values that --draws gives, or None."""
    if args.draws is None:
        return None
    notes: list[str] = []
    draws = io.read_draws(args.draws, profile, notes)
    note_once(notes)
    return draws


def require_uncertainty(values: analysis.UncertainValues) -> None:
    """Raise `InputError` if every value is certain, and otherwise print the values' notes."""
    if not values.is_uncertain.any():
        raise InputError(
            "The file gives no uncertainty, so each leader is best for certain. Write values as "
            "0.15 ± 0.03, 0.15 (0.09 to 0.21) or 20/136, or give --draws FILE."
        )
    note_once(values.notes)
