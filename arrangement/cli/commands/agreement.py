"""`arrangement agreement`: how near the weights can come to a given ranking."""

from __future__ import annotations

import argparse
from collections import defaultdict
from typing import Any

import numpy as np

import arrangement as ar
from arrangement.cli.commands.path import print_path
from arrangement.cli.options import scope
from arrangement.cli.options.output import (
    add_limit_option,
    add_output_options,
    check_output,
    deliver,
)
from arrangement.cli.options.reading import add_input_options, load_profile
from arrangement.cli.options.typed_values import parse_end, resolve, split_list
from arrangement.cli.options.unused import reject_options
from arrangement.cli.phrases import headline, point, scale_lines
from arrangement.cli.printing import note, note_all, say
from arrangement.cli.region_table import print_regions
from arrangement.cli.tables import table
from arrangement.io import Reply, document, path_document
from arrangement.support.exact import fraction_text
from arrangement.support.words import counted, percent

EXAMPLE = 'arrangement agreement examples/anne.csv --order "T5>T4"'
TEXT_LIMIT = 10


def register(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s FILE (--order ORDER | --order-by COLUMN | --as-listed) [options]"
    add_input_options(parser)
    ranking = parser.add_argument_group("the ranking").add_mutually_exclusive_group(required=True)
    ranking.add_argument(
        "--order",
        metavar="ORDER",
        help='"A>B=C>D", A,B,C or a name a line, best first; items left out tie below the rest',
    )
    ranking.add_argument("--order-by", metavar="COLUMN", help="a column of ranks, where 1 is first")
    ranking.add_argument("--as-listed", action="store_true", help="the order of the file's items")
    end = parser.add_argument_group("a path with the fewest swaps").add_mutually_exclusive_group()
    end.add_argument(
        "--from",
        dest="source",
        metavar="END",
        help="to a nearest region, from weights, an order or the letter or id of a region",
    )
    end.add_argument("--to", dest="target", metavar="END", help="from a nearest region to this end")
    scope.add_weight_options(parser)
    scope.add_kind_options(parser)
    group = add_output_options(parser)
    group.add_argument("--exact", action="store_true", help="give the shares as fractions")
    add_limit_option(group, f'list N of each thing, or "all" (default: {TEXT_LIMIT}; all in JSON)')


def run(args: argparse.Namespace) -> None:
    reject_options(args, ["--top", "--item", "--budget"], "here, where full rankings are needed")
    profile = load_profile(args)
    check_output(args, profile)
    scope.reject_unused_weights(args)
    if args.order_by is not None:
        order = _order_of_column(args, profile)
    else:
        order = list(profile.items) if args.as_listed else _parse_order(args.order, profile)
    ends = [None if end is None else parse_end(end, profile) for end in (args.source, args.target)]
    d = scope.decomposition(args, profile)
    found, path = ar.agreement(d, order, exact=args.exact), None
    note_all(sentence for sentence in found.notes if sentence not in d.notes)
    if ends != [None, None]:
        path = ar.shortest_path(d, *(found if end is None else end for end in ends))
    reply = Reply(document(found, args.limit))
    if path is not None:
        reply["path"] = path_document(path, args.limit)
    if deliver(args, reply):
        return
    limit = TEXT_LIMIT if args.limit is None else args.limit
    _print(found, limit, args.exact)
    if path is not None:
        say("", f"The path {'from' if args.source is None else 'to'} a nearest region")
        print_path(path, None, limit)
    say("", *scale_lines(profile))


def _order_of_column(args: argparse.Namespace, profile: ar.Profile) -> list[Any]:
    if args.file == "-":
        raise ar.InputError("--order-by reads the file twice, which stdin cannot. Name a file.")
    alone = {"criteria": [args.order_by], "ranks": ["all"], "normalize": "none"}
    cleared = dict.fromkeys(["higher", "lower", "exclude", "levels"])
    ranked = load_profile(argparse.Namespace(**vars(args) | alone | cleared))
    if len(ranked.criteria) != 1:
        raise ar.InputError(f"--order-by takes one column, not {args.order_by!r}.")
    if (column := ranked.criteria[0]) in profile.criteria:
        note(f"{column!r} is also one of the criteria (--exclude leaves it out of them).")
    ranks, ties = dict(zip(ranked.items, ranked.values)), defaultdict(set)
    for item in profile.items:
        if item not in ranks:
            raise ar.InputError(f"{item!r} has no rank in {column!r}. Give every item one.")
        ties[ranks[item]].add(item)
    return [ties[rank] for rank in sorted(ties)]


def _parse_order(text: str, profile: ar.Profile) -> list[Any]:
    known = {str(item): item for item in profile.items}
    if text.strip() in known or "\n" in text.strip():
        parts = text.strip().splitlines()
    else:
        parts = text.split(">") if ">" in text else split_list(text)
    order: list[Any] = []
    for part in filter(None, map(str.strip, parts)):
        if part in known:
            order.append(known[part])
        else:
            order.append({resolve(name, profile.items, "item") for name in part.split("=")})
    return order


def _print(found: ar.Agreement, limit: int, as_fractions: bool) -> None:
    nearest, share = found.nearest, fraction_text if as_fractions else percent
    reach = f"{counted(len(nearest), 'region')}, with {percent(found.shares[found.distance])}"
    swaps = counted(found.distance, "swap")
    if found.is_estimate:
        verdict = f"The nearest ranking seen is {swaps} away: {reach} of the samples."
    elif found.distance:
        verdict = f"No weights give this ranking. The nearest is {swaps} away: {reach} of them."
    else:
        verdict = f"Some weights agree with this ranking: {reach} of them."
    say(*headline(found.decomposition), verdict)
    shown = nearest[:limit]
    columns: dict[str, list[object]] = {
        "region": [region.letter for region in shown],
        "share": [percent(region.share) for region in shown],
        "weights inside": [point(region.weights) for region in shown],
    }
    print_regions(found.decomposition, shown, columns, "ranking")
    if limit < len(nearest):
        say(f"... and {len(nearest) - limit:,} more (--limit lists more).")
    reached, within = np.unique(found.distances).tolist(), np.cumsum(found.shares)
    table(
        ["swaps away", "share", "this near or nearer"],
        ([k, share(found.shares[k]), share(within[k])] for k in reached[:limit]),
    )
    if limit < len(reached):
        half = np.searchsorted(within, 0.5)
        say(f"... and so on up to {reached[-1]:,} swaps. Half of the weights are within {half:,}.")
