"""`arrangement plot`: the rank colormap with its bar chart, or any other figure."""

from __future__ import annotations

import argparse

from arrangement.cli.commands.plot_figures import FIGURES, OWN_FLAGS, Request
from arrangement.cli.options import scope
from arrangement.cli.options.reading import add_input_options, load_profile
from arrangement.cli.options.uncertainty import add_value_options
from arrangement.cli.options.unused import reject_options
from arrangement.cli.own_viz import load_own_viz
from arrangement.cli.printing import note, warnings_as_notes
from arrangement.errors import InputError
from arrangement.support.files import writable_path
from arrangement.support.picture_options import DPI, check_picture, check_width

EXAMPLE = "arrangement plot table.csv -o map.pdf --width 3.5"

_WEIGHTS_HELP = "mark these weights, such as 6,4,2; with --vary they also fix the other criteria"


def register(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s FILE -o PICTURE [--figure NAME] [options]"
    parser.formatter_class = argparse.RawDescriptionHelpFormatter
    parser.epilog = "figures:\n" + "\n".join(f"  {n:16}{f.shows}" for n, f in FIGURES.items())
    add = parser.add_argument_group("the picture").add_argument
    add("-o", "--output", required=True, metavar="PICTURE", help="a .png, .pdf, .svg, .eps or .tif")
    add("--figure", choices=FIGURES, metavar="NAME", help="see below (default: overview)")
    add("--width", type=float, metavar="INCHES", help="3.5 for one column of a journal, 7 for two")
    add("--title", metavar="TEXT", help="a title of your own")
    add("--limit", type=int, metavar="N", help="name only the N largest regions, or best items")
    add("--color-by", choices=("leader", "region"), help="default: the leader, past 36 regions")
    add("--ticks", action="store_true", help="mark the weights along the sides of the map")
    add("--dpi", type=int, metavar="N", help="dots per inch (default: 200)")
    add_input_options(parser)
    scope.add_weight_options(parser, _WEIGHTS_HELP)
    scope.add_kind_options(parser)
    add = parser.add_argument_group("for some figures").add_argument
    add("--pair", metavar="A,B", help="the two items of the pair figure")
    add("--from", metavar="END", help='where a path starts: weights, an order "A>B>C", or a region')
    add("--to", metavar="END", help="where it ends")
    add("--safest", action="store_true", help="take the path through the largest regions")
    add("--straight", action="store_true", help="take the straight line between two weights")
    add("--right-angle", action="store_true", help="plot the first weight against the second")
    add_value_options(parser, with_chances=True)


def run(args: argparse.Namespace) -> None:
    load_own_viz()
    name, dpi = args.figure or _implied_figure(args), DPI if args.dpi is None else args.dpi
    figure = FIGURES[name]
    unused = [flag for flag in OWN_FLAGS if flag not in (*figure.needs, *figure.takes)]
    if args.vary is not None and "--weights" in unused:
        unused.remove("--weights")
    reject_options(args, unused, f"to the figure {name!r}")
    for flag in figure.needs:
        if getattr(args, flag.lstrip("-")) is None:
            raise InputError(f"The figure {name!r} needs {' and '.join(figure.needs)}. Add {flag}.")
    check_picture(args.output, dpi)
    check_width(args.width)
    profile = load_profile(args)
    writable_path(args.output, profile.source)

    with warnings_as_notes():
        figure.draw(Request(args, profile)).save(args.output, dpi=dpi)
    note(f"Wrote {args.output}")


def _implied_figure(args: argparse.Namespace) -> str:
    if args.pair is not None:
        return "pair"
    if getattr(args, "from") is not None or args.to is not None:
        return "path"
    return "chances" if args.chances or args.draws else "overview"
