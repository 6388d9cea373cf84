"""`arrangement plot`: the rank colormap with its bar chart, or any other figure."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import arrangement as ar
from arrangement import analysis, io
from arrangement.cli.options import add_option, pairwise, scope, uncertainty
from arrangement.cli.options import typed_values as typed
from arrangement.cli.options.checks import is_given, read_input, reject_options
from arrangement.cli.options.reading import add_input_options
from arrangement.cli.own_viz import load_own_viz
from arrangement.cli.printing import note, note_once, say
from arrangement.errors import InputError
from arrangement.profile import Weights
from arrangement.support.files import DPI, check_picture, check_width
from arrangement.weights import Domain

if TYPE_CHECKING:
    from viz import Drawing

EXAMPLE = "arrangement plot table.csv -o map.pdf --width 3.5"

_WEIGHTS_HELP = "mark these weights, such as 6,4,2; with --vary they also fix the other criteria"

_COLORINGS = "leader", "region"
_PICTURED_SAMPLES = 10_000

_INEXACT = "--samples", "--seed", "--grid", "--utility"
_KINDS = scope.REGION_FLAGS
_MAP = (*_KINDS, "--weights", "--limit", "--color-by", "--ticks")
_CHANCES = "--chances", "--draws"
_ROUTE = "--from", "--to", "--safest", "--straight"

_FIGURE_FLAGS = (*_MAP, *_CHANCES, *_ROUTE, *pairwise.FLAGS, "--pair", "--right-angle")
"""The options that only some figures take."""


def register(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s FILE -o PICTURE [--figure NAME] [options]"
    parser.epilog = "figures:\n" + "\n".join(f"  {n:16}{f.shows}" for n, f in FIGURES.items())
    add = partial(add_option, parser.add_argument_group("the picture"))
    add("-o --output PICTURE", "a .png, .pdf, .svg, .eps or .tif", required=True)
    add("--figure NAME", "see below (default: overview)", choices=FIGURES)
    add("--width INCHES", "3.5 for one column of a journal, 7 for two", type=float)
    add("--title TEXT", "a title of your own")
    add("--no-caption", "print the caption, and leave it out of the picture")
    add("--limit N", "name only the N largest regions, or best items", type=int)
    add("--color-by WHAT", "leader (the default past 36 regions) or region", choices=_COLORINGS)
    add("--ticks", "mark the weights along the sides of the map")
    add("--dpi N", "dots per inch (default: 200)", type=int)
    add_input_options(parser, io.PAIRWISE_SHAPES)
    scope.add_weight_options(parser, _WEIGHTS_HELP)
    scope.add_kind_options(parser)
    add = partial(add_option, parser.add_argument_group("for some figures"))
    add("--pair A,B", "the two items of the pair figure")
    add("--from END", 'where a path starts: weights, an order "A>B>C", or a region')
    add("--to END", "where it ends")
    add("--safest", "take the path that depends least on exact weights")
    add("--straight", "take the straight line between two weights")
    add("--right-angle", "plot the first weight against the second")
    uncertainty.add_value_options(parser, with_chances=True)
    pairwise.add_pairwise_options(parser, with_second_file=True)


def run(args: argparse.Namespace) -> None:
    load_own_viz()
    name = args.figure or _implied_figure(args)
    _check_options(args, name)
    dpi = DPI if args.dpi is None else args.dpi
    check_picture(args.output, dpi)
    check_width(args.width)
    profile = read_input(args)
    drawing = FIGURES[name].draw(Request(args, profile))
    drawing.save(args.output, dpi=dpi)
    if args.no_caption:
        say(*drawing.caption.splitlines())
    note_once(profile.assumptions)
    note(f"Wrote {args.output}")


def _implied_figure(args: argparse.Namespace) -> str:
    if args.pair is not None:
        return "pair"
    if is_given(args, "--from", "--to"):
        return "path"
    return "chances" if uncertainty.wants_chances(args) else "overview"


def _check_options(args: argparse.Namespace, name: str) -> None:
    """Refuse an option that the figure does not take, and ask for any that it needs."""
    figure = FIGURES[name]
    allowed = {*figure.needs, *figure.takes, *(["--weights"] if args.vary is not None else [])}
    reject_options(args, [f for f in _FIGURE_FLAGS if f not in allowed], f"to the figure {name!r}")
    for flag in figure.needs:
        if not is_given(args, flag):
            raise InputError(f"The figure {name!r} needs {' and '.join(figure.needs)}. Add {flag}.")
    if args.item is not None and name in ("overview", "colormap", "bars"):
        reject_options(args, ["--limit", "--color-by"], "with --item, which shows every position")
    pairwise.check_second_file(args)
    if args.straight:
        reject_options(args, ["--safest"], "with --straight")
    typed.check_ends(getattr(args, "from"), args.to, must_be_weights=args.straight)

    not_for_regions = ["--weights"]
    if name == "chances" or uncertainty.wants_chances(args):
        not_for_regions += uncertainty.DRAW_FLAGS
    if name == "grid-exact":
        not_for_regions.append("--max-regions")
    if name == "item" and is_given(args, *_INEXACT):
        not_for_regions.append("--item")
    scope.check_scope(args, ignoring=not_for_regions)


class Request:
    """Turns the command's options into the arguments of a `viz` function, on demand."""

    def __init__(self, args: argparse.Namespace, profile: ar.Profile):
        self.args, self.profile = args, profile

    def draw(self, function: str, *arguments: Any, **options: Any) -> Drawing:
        """Call the named function of `viz`, adding any style options, such as --width."""
        import viz

        names = "width", "title", "color_by", "ticks", "right_angle"
        look = {"count": self.args.limit, **{name: getattr(self.args, name) for name in names}}
        given = {name: x for name, x in look.items() if x is not None and x is not False}
        return getattr(viz, function)(
            *arguments, **options, **given, caption=not self.args.no_caption
        )

    @cached_property
    def marks(self) -> dict[str, Any]:
        """The `weights` argument that marks --weights, or nothing if they cannot be marked."""
        if self.args.weights is None:
            return {}
        weights = typed.parse_weights(self.args.weights, self.profile)
        allowed = Domain(self.profile, **scope.weight_options(self.args, self.profile))
        try:
            allowed.local(weights)
        except InputError:
            if self.args.vary is None:
                raise
            note("The given weights fix the slice but lie outside the map, so they are not marked.")
            return {}
        return {} if self.args.vary and len(allowed.axes) > 3 else {"weights": [weights]}

    def regions(self, profile: ar.Profile | None = None, **changed: Any) -> ar.Decomposition:
        """Return the regions, perhaps of another profile or with some options changed."""
        args = argparse.Namespace(**vars(self.args) | changed)
        return scope.decomposition(args, profile or self.profile)

    def source(self) -> dict[str, Any]:
        """Return `source=` the regions if a flag such as --top is set, else `weight_source()`."""
        if is_given(self.args, *_KINDS):
            return {"source": self.regions()}
        return self.weight_source()

    def weight_source(self) -> dict[str, Any]:
        """Return the `source`, `within` and `slice` of a figure that needs no regions."""
        options = scope.weight_options(self.args, self.profile)
        note_once(Domain(self.profile, **options).notes)
        return {"source": self.profile, **options}

    def chances(self, at: Weights | None = None) -> ar.Smaa:
        options = scope.weight_options(self.args, self.profile)
        found = uncertainty.simulate(self.args, self.profile, at, _PICTURED_SAMPLES, **options)
        uncertainty.require_uncertainty(analysis.uncertain_values_of(found))
        return found


def _of_regions(function: str, r: Request) -> Drawing:
    marks = r.marks if function in ("overview", "colormap", "utility") else {}
    may_fall_back = function in ("overview", "colormap", "bar_chart")
    d = scope.decomposition_or_winners(r.args, r.profile) if may_fall_back else r.regions()
    drawing = r.draw(function, d, **marks)
    note(io.headline(d))
    if function == "overview" and len(drawing.axes) == 1:
        note("There are only bars: for a map, choose three criteria with --vary A,B,C.")
    return drawing


def _triangle(r: Request) -> Drawing:
    return r.draw("triangle", **r.source(), **r.marks)


def _sensitivity(r: Request) -> Drawing:
    top = {"top": r.args.top, "ordered": r.args.ordered}
    return r.draw("sensitivity_map", **r.weight_source(), **r.marks, **top)


def _ranges(r: Request) -> Drawing:
    (marked,) = r.marks.get("weights", [None])
    return r.draw("range_chart", **r.source(), weights=marked)


def _rankogram(r: Request) -> Drawing:
    at = uncertainty.fixed_weights(r.args, r.profile)
    if uncertainty.wants_chances(r.args):
        reject_options(r.args, ["--grid", "--utility"], "with --chances")
        return r.draw("rankogram", r.chances(at))
    if at is not None:
        reject_options(r.args, ["--weights"], "to a rankogram without --chances or --vary")
    options = r.source()
    return r.draw("rankogram", options.pop("source"), **options)


def _pair(r: Request) -> Drawing:
    first, second = typed.parse_items(r.args.pair, r.profile)
    return r.draw("pair_map", first=first, second=second, **r.source(), **r.marks)


def _item(r: Request) -> Drawing:
    item = typed.parse_item(r.args.item, r.profile)
    inexact = is_given(r.args, *_INEXACT)
    return r.draw("item_map", r.regions(item=None) if inexact else r.regions(), item, **r.marks)


def _matrix(measure: str, r: Request) -> Drawing:
    source = {"source": r.regions()} if measure == "pairwise_frequencies" else r.source()
    return r.draw("matrix", measure=measure, **source)


def _overlap(r: Request) -> Drawing:
    return r.draw("matrix", ar.overlap(r.regions(), pairwise.optimal_beside(r.args, r.profile)))


def _path(r: Request) -> Drawing:
    ends = getattr(r.args, "from"), r.args.to
    chances = r.chances() if uncertainty.wants_chances(r.args) else None
    if chances:  # these two were for the draws, and ask for no estimate of the regions
        r.args.samples = r.args.seed = None
    if r.args.straight:
        source, target = (typed.parse_weights(end, r.profile) for end in ends)
        d = r.regions()
        return r.draw("path_map", d, ar.walk(d, source, target), chances=chances, **r.marks)
    search = ar.safest_path if r.args.safest else ar.shortest_path
    start, end = (typed.parse_end(end, r.profile) for end in ends)
    scope.prefer_leaders(r.args, (start, end))
    d = r.regions()
    return r.draw("path_map", d, search(d, start, end), chances=chances, **r.marks)


def _ratings_against_ranks(r: Request) -> Drawing:
    profile = r.profile
    if all(one.kind == "rank" or one.scaling in ("rank", "rrf") for one in profile.readings):
        raise InputError(
            "Every criterion is read as ranks already, so the two maps would be the same. "
            "Give a file of ratings, without --normalize rank or rrf."
        )
    names: dict[str, Any] = {"items": profile.items, "criteria": profile.criteria}
    ranked = ar.Profile.from_ratings(profile.values, "min", normalize="rank", **names)
    ranks = ar.Profile.from_ranks(ranked.values, **names)  # so that the caption speaks of ranks
    ranks.current_weights = profile.current_weights  # a slice fixes the same weights in both
    both = r.regions(), r.regions(ranks)
    return r.draw("compare", *both, titles=("Ratings", "Ranks"), **r.marks)


def _grid_against_exact(r: Request) -> Drawing:
    sampled = r.args.samples is not None
    grid = 20 if r.args.grid is None and not sampled else r.args.grid
    both = r.regions(grid=grid, max_regions=None), r.regions(grid=None, samples=None, seed=None)
    titles = "Samples" if sampled else "Grid", "Exact"
    return r.draw("compare", *both, titles=titles, **r.marks)


@dataclass(frozen=True)
class Figure:
    """A choice of --figure: its line of help, how to draw it, and the flags it takes and needs."""

    shows: str
    draw: Callable[[Request], Drawing]
    takes: tuple[str, ...]
    needs: tuple[str, ...] = ()


FIGURES = {
    "overview": Figure("the colormap beside its bar chart", partial(_of_regions, "overview"), _MAP),
    "colormap": Figure(
        "the regions; for four criteria, the tetrahedron and its slices",
        partial(_of_regions, "colormap"),
        (*_MAP, "--right-angle"),
    ),
    "bars": Figure(
        "the largest regions' shares",
        partial(_of_regions, "bar_chart"),
        (*_KINDS, "--limit", "--color-by"),
    ),
    "triangle": Figure(
        "the weight triangle with its guide axes", _triangle, ("--weights", "--right-angle")
    ),
    "pair": Figure(
        "where each of two items wins (--pair A,B)", _pair, (*_INEXACT, "--weights"), ("--pair",)
    ),
    "item": Figure(
        "one item's position (--item NAME)",
        _item,
        (*_INEXACT, "--weights", "--max-regions"),
        ("--item",),
    ),
    "sensitivity": Figure(
        "the distance to the nearest change of ranking, or of --top K",
        _sensitivity,
        ("--weights", "--top", "--ordered"),
    ),
    "ranges": Figure(
        "each item's range of positions, with its median and its interval",
        _ranges,
        (*_INEXACT, "--weights", "--limit"),
    ),
    "rankogram": Figure(
        "each item's positions as bars, with its SUCRA; also with --chances",
        _rankogram,
        (*_INEXACT, *_CHANCES, "--prior", "--weights", "--limit"),
    ),
    "hasse": Figure(
        "the pairs that no allowed weights reverse",
        lambda r: r.draw("hasse", **r.weight_source()),
        ("--limit",),
    ),
    "chances": Figure(
        "who is likeliest to be first, given uncertain values, and how sure that is",
        lambda r: r.draw("chance_map", r.chances(), **r.marks),
        (*_CHANCES, "--samples", "--seed", "--weights"),
    ),
    "xstar": Figure(
        "X*: the part of the rankings with one item above another",
        partial(_matrix, "pairwise_frequencies"),
        (*_INEXACT, "--max-regions", "--limit"),
    ),
    "overlap": Figure(
        "that X* beside the X* of the optimal orders",
        _overlap,
        (*_INEXACT, *pairwise.FLAGS, "--max-regions", "--limit"),
    ),
    "astar": Figure(
        "A*: the share of the weights with one item above another",
        partial(_matrix, "pairwise_shares"),
        (*_INEXACT, "--limit"),
    ),
    "positions": Figure(
        "each item's share of each position",
        partial(_matrix, "position_shares"),
        (*_INEXACT, "--top", "--ordered", "--item", "--limit"),
    ),
    "adjacency": Figure(
        "the graph of neighbouring regions", partial(_of_regions, "adjacency"), (*_KINDS, "--limit")
    ),
    "dcel": Figure(
        "the vertices, half-edges and faces",
        partial(_of_regions, "dcel"),
        ("--item", "--max-regions", "--right-angle"),
    ),
    "path": Figure(
        "a path beside its rankings (--from END --to END)",
        _path,
        (*_KINDS, *_CHANCES, "--weights", "--safest", "--straight", "--color-by"),
        ("--from", "--to"),
    ),
    "ratings-ranks": Figure(
        "the map of the ratings beside that of their ranks",
        _ratings_against_ranks,
        (*_INEXACT, "--top", "--ordered", "--max-regions", "--weights", "--limit", "--color-by"),
    ),
    "grid-exact": Figure(
        "a grid (--grid N, default 20) or samples beside the exact map",
        _grid_against_exact,
        ("--grid", "--samples", "--seed", "--max-regions", "--weights", "--limit", "--color-by"),
    ),
    "utility": Figure(
        "the utility curve beside its map (--utility NAME)",
        partial(_of_regions, "utility"),
        ("--budget", "--max-regions", "--weights", "--limit", "--color-by", "--ticks"),
        ("--utility",),
    ),
}
