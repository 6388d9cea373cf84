"""`arrangement agreement`: how near the weights can come to a given ranking."""

from __future__ import annotations

import argparse
from collections import defaultdict
from typing import Any

import arrangement as ar
from arrangement import io
from arrangement.cli.options import add_option, output, scope
from arrangement.cli.options import typed_values as typed
from arrangement.cli.options.checks import read_column, read_input, require_named_file
from arrangement.cli.options.reading import add_input_options
from arrangement.cli.printing import note

EXAMPLE = 'arrangement agreement examples/anne.csv --order "T5>T4"'
LIMIT_HELP = "list N of each thing, or all (default: 10; all in JSON)"


def register(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s FILE (--order ORDER | --order-by COLUMN | --as-listed) [options]"
    add_input_options(parser)
    ranking = parser.add_argument_group("the ranking").add_mutually_exclusive_group(required=True)
    add_option(
        ranking,
        "--order ORDER",
        '"A>B=C>D", A,B,C or a name a line, best first; items left out tie below the rest',
    )
    add_option(ranking, "--order-by COLUMN", "a column of ranks, where 1 is first")
    add_option(ranking, "--as-listed", "the order of the file's items")
    end = parser.add_argument_group("a path with the fewest swaps").add_mutually_exclusive_group()
    add_option(
        end,
        "--from END",
        "to a nearest region, from weights, an order or the letter or id of a region",
        dest="source",
    )
    add_option(end, "--to END", "from a nearest region to this end", dest="target")
    scope.add_weight_options(parser)
    scope.add_kind_options(parser)
    group = output.add_output_options(parser, limit_help=LIMIT_HELP)
    add_option(group, "--exact", "give the shares as fractions")


def run(args: argparse.Namespace) -> None:
    scope.check_scope_of_rankings(args)
    require_named_file(args, "--order-by")
    typed.check_ends(args.source, args.target)
    profile = read_input(args)
    order = _given_order(args, profile)
    texts = args.source, args.target
    ends = [None if text is None else typed.parse_end(text, profile) for text in texts]

    d = scope.decomposition(args, profile)
    found = ar.agreement(d, order, exact=args.exact)
    path = None
    if ends != [None, None]:
        path = ar.shortest_path(d, *(found if end is None else end for end in ends))
    if path is None or output.wants_text(args):
        output.deliver(args, found, profile, path=path)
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
