"""`arrangement explore`: write an interactive page."""

from __future__ import annotations

import argparse
from functools import partial

from arrangement.cli.options import add_option, scope
from arrangement.cli.options import typed_values as typed
from arrangement.cli.options.checks import read_input
from arrangement.cli.options.reading import add_input_options
from arrangement.cli.own_viz import load_own_viz
from arrangement.cli.printing import note, note_once

EXAMPLE = 'arrangement explore examples/anne.csv --title "Options" -o page.html'


def register(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s FILE -o PAGE.html [options]"
    add = partial(add_option, parser.add_argument_group("the page"))
    add("-o --output PAGE.html", "the file to write", required=True)
    add("--title TEXT", "the page's heading")
    add("--top K", "open on the regions of the best K items", type=int)
    parser.set_defaults(formats=(".html", ".htm"))
    scope.add_weight_options(parser, "where the sliders start: 6,4,2")
    add_input_options(parser)


def run(args: argparse.Namespace) -> None:
    load_own_viz()
    import viz

    profile = read_input(args)
    weights = None if args.weights is None else typed.parse_weights(args.weights, profile)
    options = scope.weight_options(args, profile)
    page = viz.explore(profile, weights=weights, top=args.top, title=args.title, **options)
    page.save(args.output)
    note_once([*page.notes, *profile.assumptions])
    note(f"Wrote {args.output}. Open it in a browser.")
