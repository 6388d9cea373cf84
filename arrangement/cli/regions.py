"""`arrangement regions`: the count and the largest regions."""

from __future__ import annotations

import argparse
from collections.abc import Iterator

import arrangement as ar
from arrangement.cli import output, scope
from arrangement.cli.inputs import add_input_options, load_profile
from arrangement.cli.output import say
from arrangement.files import RESULT_FORMATS
from arrangement.regions.estimated import Estimate
from arrangement.regions.full import FullDecomposition
from arrangement.regions.top import TopDecomposition
from arrangement.words import counted, percent

TEXT_LIMIT, JSON_LIMIT = 10, 1_000

_HEADINGS = {"top": "top items", "item": "position", "grouped": "bought"}


def register(parser: argparse.ArgumentParser) -> None:
    add_input_options(parser)
    scope.add_weight_options(parser)
    scope.add_kind_options(parser)
    group = output.add_output_options(parser, RESULT_FORMATS)
    output.add_limit_option(
        group, f"N regions, or all (default: {TEXT_LIMIT}, {JSON_LIMIT} in JSON, all in files)"
    )
    group.add_argument(
        "--dcel", action="store_true", help="with a .graphml file: the DCEL, not the region graph"
    )


def run(args: argparse.Namespace) -> None:
    profile = load_profile(args)
    output.check_output(args, profile)
    scope.reject_unused_weights(args)
    if not str(args.output).lower().endswith(".graphml"):
        output.reject_options(args, ["--dcel"], "without a .graphml file")
    d = scope.decomposition(args, profile)
    default = None if args.output else JSON_LIMIT if args.json else TEXT_LIMIT
    limit = default if args.limit is None else args.limit
    if output.deliver(args, d.dcel if args.dcel else d, limit):
        return
    say(*headline(d))
    shown = d.largest(limit or 0)
    if shown:
        columns = _columns(d, shown)
        output.table(list(columns), zip(*columns.values()), left=[-1])
    if 0 < len(shown) < len(d):
        rest = d.shares.sum() - sum(d.shares[region.id] for region in shown)
        say("", f"{len(d) - len(shown):,} more hold {percent(max(rest, 0))} (--limit lists more).")


def headline(d: ar.Decomposition) -> Iterator[str]:
    size = counted(len(d), "group" if d.kind == "grouped" else "region")
    if d.is_estimate:
        size = f"Estimate: at least {size}"
    if isinstance(d, TopDecomposition):
        size += f" of the top-{d.k} {'order' if d.ordered else 'set'}"
    lines = f", {counted(d.line_count, 'tie line')}" if isinstance(d, FullDecomposition) else ""
    if len(d.weight_set.axes) != 3:
        lines = lines.replace("line", "plane" if len(d.weight_set.axes) > 3 else "point")
    yield f"{size} ({counted(len(d.items), 'item')}{lines})"
    yield from output.weight_lines(d.weight_set)


def _columns(d: ar.Decomposition, shown: tuple[ar.Region, ...]) -> dict[str, list[object]]:
    shares = [region.share for region in shown]
    columns: dict[str, list[object]] = {"region": [region.id for region in shown]}
    columns["estimated share" if d.is_estimate else "share"] = [percent(s) for s in shares]
    if d.exact and all(share.as_integer_ratio()[1] < 10**12 for share in shares):
        columns["exactly"] = list(shares)
    if isinstance(d, Estimate) and not d.grid:
        bounds = d.intervals[[region.id for region in shown]]
        columns[f"{d.confidence:.0%} interval"] = [" to ".join(map(percent, b)) for b in bounds]
    columns[_HEADINGS.get(d.kind, "order, best first")] = [str(r) or "nothing" for r in shown]
    return columns
