"""`arrangement report`: write a printable report."""

from __future__ import annotations

import argparse
from functools import partial
from typing import Any

from arrangement.cli.flags import shell_word
from arrangement.cli.options import add_option, scope, uncertainty
from arrangement.cli.options import typed_values as typed
from arrangement.cli.options.checks import read_input
from arrangement.cli.options.reading import add_input_options
from arrangement.cli.own_viz import load_own_viz
from arrangement.cli.printing import note, note_once

EXAMPLE = "arrangement report examples/anne.csv --weights 6,4,2 -o report.html"


def register(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s FILE -o REPORT.html [options]"
    add = partial(add_option, parser.add_argument_group("the report"))
    add("-o --output REPORT.html", "the file to write", required=True)
    add("--title TEXT", "its heading")
    add("--top K", "how many positions count as a top place (default: 3 or 10)", type=int)
    add("--samples N", "for the figures that are sampled (default: 20,000)", type=typed.count)
    add("--seed S", "the seed of the samples (default: 0)", type=int)
    parser.set_defaults(formats=(".html", ".htm"))
    uncertainty.add_prior_option(uncertainty.add_value_options(parser))
    scope.add_weight_options(parser, "the current weights: 6,4,2 (default: the file's, or equal)")
    add_input_options(parser)


def run(args: argparse.Namespace) -> None:
    load_own_viz()
    import viz

    profile = read_input(args)
    options: dict[str, Any] = scope.weight_options(args, profile)
    if args.weights is not None and args.vary is None:  # otherwise the slice has them
        options["weights"] = typed.parse_weights(args.weights, profile)
    if args.samples:
        options["samples"] = args.samples
    page = viz.report(
        profile,
        title=args.title,
        top=args.top,
        uncertainty=uncertainty.draws_of(args, profile),
        prior=uncertainty.prior_of(args, profile),
        seed=args.seed or 0,
        command=" ".join(map(shell_word, ["arrangement", *args.argv])),
        **options,
    )
    page.save(args.output)
    note_once([*page.notes, *profile.assumptions])
    note(f"Wrote {args.output}. Open it in a browser, which can also print it or save it as PDF.")
