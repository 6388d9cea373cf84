"""`arrangement agreement`: how near the weights can come to a given ranking."""

from __future__ import annotations

import argparse
from collections import defaultdict
from typing import Any

import arrangement as ar
from arrangement import io
from arrangement.cli.options import output, scope
from arrangement.cli.options import typed_values as typed
from arrangement.cli.options.checks import (
    read_column,
    read_input,
    reject_options,
    require_named_file,
)
from arrangement.cli.options.reading import add_input_options
from arrangement.cli.printing import note, show

EXAMPLE = 'arrangement agreement examples/anne.csv --order "T5>T4"'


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
    group = output.add_output_options(parser)
    group.add_argument("--exact", action="store_true", help="give the shares as fractions")
    output.add_limit_option(
        group, f'list N of each thing, or "all" (default: {output.TEXT_LIMIT}; all in JSON)'
    )


def run(args: argparse.Namespace) -> None:
    reject_options(args, ["--top", "--item", "--budget"], "here, where full rankings are needed")
    scope.check_scope(args)
    require_named_file(args, "--order-by")
    typed.check_end(args.source or args.target)
    profile = read_input(args)
    order = _given_order(args, profile)
    texts = args.source, args.target
    ends = [None if text is None else typed.parse_end(text, profile) for text in texts]

    d = scope.decomposition(args, profile)
    found = ar.agreement(d, order, exact=args.exact)
    if ends == [None, None]:
        output.deliver(args, found, profile, args.limit)
        return
    path = ar.shortest_path(d, *(found if end is None else end for end in ends))
    if output.wants_text(args):
        view = output.view_of(args)
        description = io.describe(found, view)
        caption = f"The path {'from' if args.source is None else 'to'} a nearest region:"
        description.append(io.describe(path, view), caption)
        show(description)
    else:
        reply = io.Reply(io.document(found, args.limit), path=io.path_fields(path, args.limit))
        output.export(args, reply, profile)


def _given_order(args: argparse.Namespace, profile: ar.Profile) -> list[Any]:
    """Return the ranking to compare with, best first. A set of items is a tie."""
    if args.order_by is not None:
        return _order_of_column(args, profile)
    return list(profile.items) if args.as_listed else _parse_order(args.order, profile)


def _order_of_column(args: argparse.Namespace, profile: ar.Profile) -> list[Any]:
    ranked = read_column(args, args.order_by, ranks=["all"], levels=None)
    if len(ranked.criteria) != 1:
        raise ar.InputError(f"--order-by takes one column, not {args.order_by!r}.")
    if (column := ranked.criteria[0]) in profile.criteria:
        note(f"{column!r} is also one of the criteria (--exclude leaves it out of them).")
    ranks = dict(zip(ranked.items, ranked.values))
    ties = defaultdict(set)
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
        parts = text.split(">") if ">" in text else typed.split_list(text)
    order: list[Any] = []
    for part in filter(None, map(str.strip, parts)):
        if part in known:
            order.append(known[part])
        else:
            order.append({typed.parse_item(name, profile) for name in part.split("=")})
    return order
