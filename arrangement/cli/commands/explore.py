"""arrangement explore: write an interactive page."""

from __future__ import annotations

import argparse

from arrangement.cli.options.reading import add_input_options, load_profile
from arrangement.cli.options.scope import add_weight_options, weight_options
from arrangement.cli.options.typed_values import parse_weights
from arrangement.cli.own_viz import load_own_viz
from arrangement.cli.printing import note
from arrangement.support.files import require_format, writable_path

EXAMPLE = 'arrangement explore examples/anne.csv --title "Options" -o page.html'


def register(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s FILE -o PAGE.html [options]"
    add = parser.add_argument_group("the page").add_argument
    add("-o", "--output", required=True, metavar="PAGE.html", help="the file to write")
    add("--title", metavar="TEXT", help="the page's heading")
    add("--top", type=int, metavar="K", help="open on the regions of the best K items")
    add_weight_options(parser, "where the sliders start: 6,4,2")
    add_input_options(parser)


def run(args: argparse.Namespace) -> None:
    load_own_viz()
    from viz import explore

    require_format(args.output, [".html", ".htm"])
    profile = load_profile(args)
    writable_path(args.output, profile.source)
    weights = None if args.weights is None else parse_weights(args.weights, profile.criteria)
    scope = weight_options(args, profile)
    page = explore(profile, weights=weights, top=args.top, title=args.title, **scope)
    page.save(args.output)
    for sentence in page.notes:
        note(sentence)
    note(f"Wrote {args.output}. Open it in a browser.")
