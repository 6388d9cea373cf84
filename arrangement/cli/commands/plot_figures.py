"""The figures that `arrangement plot` offers, and how each gets its arguments from the options."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import arrangement as ar
from arrangement.cli.options import scope
from arrangement.cli.options.typed_values import parse_end, parse_pair, parse_weights, resolve
from arrangement.cli.options.uncertainty import draws_of, require_uncertainty
from arrangement.cli.options.unused import is_given, reject_options
from arrangement.cli.phrases import headline
from arrangement.cli.printing import note, note_all, say
from arrangement.errors import InputError
from arrangement.support.facade import internal_of
from arrangement.weights import Domain

if TYPE_CHECKING:
    from viz import Drawing

_PICTURED_SAMPLES = 10_000

_INEXACT = "--samples", "--seed", "--grid", "--utility"
_KINDS = (*scope.KIND_FLAGS, "--ordered", "--seed", "--max-regions")
_MAP = (*_KINDS, "--weights", "--limit", "--color-by", "--ticks")
_CHANCES = "--chances", "--draws"
_ROUTE = "--from", "--to", "--safest", "--straight"

OWN_FLAGS = (*_MAP, *_CHANCES, *_ROUTE, "--pair", "--right-angle")
"""The options that only some figures take."""


class Request:
    """What the options ask for, each part worked out when a figure wants it."""

    def __init__(self, args: argparse.Namespace, profile: ar.Profile):
        self.args, self.profile = args, profile

    def draw(self, function: str, *arguments: Any, **options: Any) -> Drawing:
        """Call a figure of `viz` with the options of its look. Any that it lacks were refused."""
        import viz

        names = "width", "title", "color_by", "ticks", "right_angle"
        look = {"count": self.args.limit, **{name: getattr(self.args, name) for name in names}}
        given = {name: x for name, x in look.items() if x is not None and x is not False}
        return getattr(viz, function)(*arguments, **options, **given)

    @cached_property
    def marks(self) -> dict[str, Any]:
        if self.args.weights is None:
            return {}
        weights = parse_weights(self.args.weights, self.profile.criteria)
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
        args = argparse.Namespace(**{**vars(self.args), **changed})
        return scope.decomposition(args, profile or self.profile)

    def source(self) -> dict[str, Any]:
        """The profile and its weights, unless an option asks for a kind of regions."""
        if any(is_given(self.args, flag) for flag in _KINDS):
            return {"source": self.regions()}
        return self.weight_source()

    def weight_source(self) -> dict[str, Any]:
        options = scope.weight_options(self.args, self.profile)
        note_all(Domain(self.profile, **options).notes)
        return {"source": self.profile, **options}

    def chances(self) -> ar.Smaa:
        args, profile = self.args, self.profile
        options = scope.weight_options(args, profile)
        options["seed"] = args.seed or 0
        samples = _PICTURED_SAMPLES if args.samples is None else args.samples
        found = ar.smaa(profile, uncertainty=draws_of(args, profile), samples=samples, **options)
        require_uncertainty(internal_of(found).values)
        note_all(internal_of(found).values.notes)
        return found


def _of_regions(function: str, r: Request) -> Drawing:
    marks = r.marks if function in ("overview", "colormap", "utility") else {}
    if r.args.item is not None and function != "adjacency":
        reject_options(
            r.args, ["--limit", "--color-by"], "with --item, whose positions are all shown"
        )
    d = r.regions()
    drawing = r.draw(function, d, **marks)
    say(*headline(d))
    if function == "overview" and len(drawing.axes) == 1:
        note("There are only bars: for a map, choose three criteria with --vary A,B,C.")
    return drawing


def _triangle(r: Request) -> Drawing:
    return r.draw("triangle", **r.source(), **r.marks)


def _sensitivity(r: Request) -> Drawing:
    if r.args.top is None:
        reject_options(r.args, ["--ordered"], "without --top")
    top = {"top": r.args.top, "ordered": r.args.ordered}
    return r.draw("sensitivity_map", **r.weight_source(), **r.marks, **top)


def _ranges(r: Request) -> Drawing:
    (marked,) = r.marks.get("weights", [None])
    return r.draw("range_chart", **r.source(), weights=marked)


def _pair(r: Request) -> Drawing:
    first, second = parse_pair(r.args.pair, r.profile)
    return r.draw("pair_map", first=first, second=second, **r.source(), **r.marks)


def _item(r: Request) -> Drawing:
    item = resolve(r.args.item, r.profile.items, "item")
    inexact = any(is_given(r.args, flag) for flag in _INEXACT)
    return r.draw("item_map", r.regions(item=None) if inexact else r.regions(), item, **r.marks)


def _matrix(measure: str, r: Request) -> Drawing:
    source = {"source": r.regions()} if measure == "pairwise_frequencies" else r.source()
    return r.draw("matrix", measure=measure, **source)


def _path(r: Request) -> Drawing:
    ends = getattr(r.args, "from"), r.args.to
    chances = r.chances() if r.args.chances or r.args.draws else None
    if chances:  # these two were for the draws, and ask for no estimate of the regions
        r.args.samples = r.args.seed = None
    if r.args.straight:
        reject_options(r.args, ["--safest"], "with --straight")
        source, target = (parse_weights(end, r.profile.criteria) for end in ends)
        d = r.regions()
        return r.draw("path_map", d, ar.walk(d, source, target), chances=chances, **r.marks)
    search = ar.safest_path if r.args.safest else ar.shortest_path
    start, end = (parse_end(end, r.profile) for end in ends)
    d = r.regions()
    # The path runs between the regions' middles, so ends that were given as weights are marked.
    marked = [*r.marks.get("weights", ()), *filter(_are_weights, (start, end))]
    shown = {"weights": marked} if len(d.weight_set.axes) <= 3 else r.marks
    return r.draw("path_map", d, search(d, start, end), chances=chances, **shown)


def _are_weights(end: object) -> bool:
    return isinstance(end, dict) or (isinstance(end, list) and isinstance(end[0], Fraction))


def _ratings_against_ranks(r: Request) -> Drawing:
    profile = r.profile
    if all(reading.kind == "rank" or reading.scaling == "rank" for reading in profile.readings):
        raise InputError(
            "Every criterion is read as ranks already, so the two maps would be the same. "
            "Give a file of ratings, without --normalize rank."
        )
    names: dict[str, Any] = {"items": profile.items, "criteria": profile.criteria}
    ranked = ar.Profile.from_ratings(profile.values, "min", normalize="rank", **names)
    ranks = ar.Profile.from_ranks(ranked.values, **names)  # so that the caption speaks of ranks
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
        "the weight triangle with its guide axes",
        _triangle,
        ("--weights", "--right-angle"),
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
        "each item's best and worst position", _ranges, (*_INEXACT, "--weights", "--limit")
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
