"""`arrangement regions`: the count and the largest regions."""

from __future__ import annotations

import argparse

import arrangement as ar
from arrangement.cli.options import scope
from arrangement.cli.options.output import (
    add_limit_option,
    add_output_options,
    check_output,
    deliver,
)
from arrangement.cli.options.reading import add_input_options, load_profile
from arrangement.cli.options.unused import reject_options
from arrangement.cli.phrases import headline, scale_lines
from arrangement.cli.printing import say
from arrangement.cli.region_table import print_leaders, print_regions
from arrangement.support.facade import internal_of
from arrangement.support.files import RESULT_FORMATS
from arrangement.support.words import letters, percent

EXAMPLE = "arrangement regions examples/anne.csv --top 2"
TEXT_LIMIT, JSON_LIMIT = 10, 1_000


def register(parser: argparse.ArgumentParser) -> None:
    add_input_options(parser)
    scope.add_weight_options(parser)
    scope.add_kind_options(parser)
    group = add_output_options(parser, RESULT_FORMATS)
    add_limit_option(
        group, f"N regions, or all (default: {TEXT_LIMIT}, {JSON_LIMIT} in JSON, all in files)"
    )
    group.add_argument(
        "--dcel", action="store_true", help="with a .graphml file: the DCEL, not the region graph"
    )


def run(args: argparse.Namespace) -> None:
    profile = load_profile(args)
    check_output(args, profile)
    scope.reject_unused_weights(args)
    if not str(args.output).lower().endswith(".graphml"):
        reject_options(args, ["--dcel"], "without a .graphml file")
    d = scope.decomposition(args, profile)
    default = None if args.output else JSON_LIMIT if args.json else TEXT_LIMIT
    limit = default if args.limit is None else args.limit
    if deliver(args, d.dcel if args.dcel else d, limit):
        return
    say(*headline(d))
    print_leaders(d)
    shown = d.largest(limit or 0)
    if shown:
        heading = "bought" if args.budget else internal_of(d).label_heading
        print_regions(d, shown, _columns(d, shown), heading)
    if 0 < len(shown) < len(d):
        rest = d.shares.sum() - sum(d.shares[region.id] for region in shown)
        say("", f"{len(d) - len(shown):,} more hold {percent(max(rest, 0))} (--limit lists more).")
    say("", *scale_lines(profile))


def _columns(d: ar.Decomposition, shown: tuple[ar.Region, ...]) -> dict[str, list[object]]:
    shares = [region.share for region in shown]
    columns: dict[str, list[object]] = {"region": [letters(n + 1) for n in range(len(shown))]}
    columns["estimated share" if d.is_estimate else "share"] = [percent(s) for s in shares]
    if d.exact and all(share.as_integer_ratio()[1] < 10**12 for share in shares):
        columns["exactly"] = list(shares)
    partition = internal_of(d)
    if "interval" in partition.facts(shown[0].id):
        bounds = (partition.facts(region.id)["interval"] for region in shown)
        level = partition.details()["confidence"]
        columns[f"{level:.0%} interval"] = [" to ".join(map(percent, b)) for b in bounds]
    return columns
