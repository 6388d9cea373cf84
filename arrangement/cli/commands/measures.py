"""`arrangement measures`: rankability, pairwise shares and positions."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from dataclasses import asdict
from fractions import Fraction
from typing import Any

import numpy as np

import arrangement as ar
from arrangement.analysis import Measures, Rankability
from arrangement.cli.flags import shell_word
from arrangement.cli.options import scope
from arrangement.cli.options.output import (
    add_limit_option,
    add_output_options,
    check_output,
    deliver,
)
from arrangement.cli.options.reading import add_input_options, load_profile
from arrangement.cli.options.typed_values import parse_pair
from arrangement.cli.options.unused import is_given, reject_options
from arrangement.cli.phrases import names, number, point, scale_lines, weight_lines
from arrangement.cli.printing import note, note_all, say
from arrangement.cli.region_table import print_regions
from arrangement.cli.tables import pair_table, table
from arrangement.io import Reply
from arrangement.remedies import message_of
from arrangement.support.exact import Array, fraction_text
from arrangement.support.files import require_format
from arrangement.support.progress import tracked
from arrangement.support.words import percent

EXAMPLE = "arrangement measures examples/anne.csv --pair T1,T5"
TEXT_LIMIT = 20
MATRIX_ITEMS = 12
SAMPLES = 20_000

_SUMMARY = {
    "rankings": "regions, |A|",
    "lines": "tie lines",
    "most_rankings": "most regions for that many lines",
    "most_possible": "most for any table of this size",
    "entropy": "entropy, in bits",
    "effective_rankings": "effective number of regions",
    "largest_share": "largest share",
    "contested_pairs": "contested pairs",
    "expected_distance": "expected Kendall distance",
    "greatest_distance": "greatest Kendall distance",
}
_MATRICES = {
    "pairwise_frequencies": "X*: the part of the rankings with the row above the column",
    "pairwise_shares": "A*: the share of the weights with the row above the column",
    "position_shares": "The share of the weights that give each position",
}
_BY_ITEM = "expected_positions", "position_ranges", "position_shares", "central_weights"


def register(parser: argparse.ArgumentParser) -> None:
    add_input_options(parser)
    only = parser.add_mutually_exclusive_group().add_argument
    only("--robust", action="store_true", help="only the largest regions' most robust weights")
    only("--pair", metavar="A,B", help="only this pair's dividing line and shares")
    parser.add_argument(
        "--exact", action="store_true", help="give fractions; slow for large tables"
    )
    scope.add_weight_options(parser)
    scope.add_kind_options(parser)
    group = add_output_options(parser, (".csv", ".json"))
    add_limit_option(group, f"print N items or regions, or all (default: {TEXT_LIMIT})")


def run(args: argparse.Namespace) -> None:
    profile = load_profile(args)
    check_output(args, profile)
    scope.reject_unused_weights(args)
    if args.output and (args.robust or args.pair is not None):
        require_format(args.output, [".json"])
    if args.robust:
        _most_robust(args, scope.decomposition(args, profile))
        return
    if args.json or args.output:
        reject_options(args, ["--limit"], "to JSON or a file, which list every item")
    if args.pair is not None:
        _pair(args, profile)
        return
    try:
        found = ar.measures(scope.decomposition(args, profile), exact=args.exact)
    except ar.TooLargeError as refusal:
        if any(is_given(args, flag) for flag in scope.KIND_FLAGS if flag != "--samples"):
            raise
        note(message_of(refusal))
        note("The measures follow without the regions: exact where that is quick, or else sampled.")
        samples, seed = args.samples or SAMPLES, args.seed or 0
        weights = scope.weight_options(args, profile)
        found = ar.measures(profile, exact=args.exact, samples=samples, seed=seed, **weights)
        note_all(found.notes)
    if not deliver(args, found):
        _print(found, args.limit)
        say("", *scale_lines(profile))


def _most_robust(args: argparse.Namespace, d: ar.Decomposition) -> None:
    regions = d.largest(TEXT_LIMIT if args.limit is None else args.limit)
    found = [(r, *ar.most_robust_weights(r)) for r in tracked(regions, "Searching", len(regions))]
    records = ({"id": r.id, "label": r.label, "weights": w, "distance": far} for r, w, far in found)
    if not deliver(args, Reply(kind="robust", criteria=d.criteria, notes=d.notes, regions=records)):
        say("In each of the largest regions, the weights farthest from any other region")
        columns: dict[str, list[object]] = {
            "region": [r.letter for r in regions],
            "share": [percent(r.share) for r in regions],
            "distance": [number(far) for *_, far in found],
            "weights": [point(w) for _, w, _ in found],
        }
        print_regions(d, regions, columns, "ranking")
        say("", *scale_lines(d.profile))


def _pair(args: argparse.Namespace, profile: ar.Profile) -> None:
    reject_options(args, [*scope.KIND_FLAGS, "--ordered", "--seed", "--limit"], "with --pair")
    pair = parse_pair(args.pair, profile)
    split = ar.pair_split(profile, *pair, **scope.weight_options(args, profile))
    note_all(split.notes)
    if deliver(args, split):
        return
    for (a, b), share in zip((pair, pair[::-1]), split.shares):
        exactly = f" ({fraction_text(share)})" if args.exact or share.denominator < 10**12 else ""
        say(f"{a} is above {b} at {percent(share)} of the weights{exactly}.")
    if split.endpoints:
        say(f"They tie between {names(map(point, split.endpoints), ' and ')}.")
    elif not any(split.line):
        say("They are identical, so they tie everywhere and count one half each.")
    say("", *scale_lines(profile))


def _share(value: Any) -> str:
    return fraction_text(value) if isinstance(value, Fraction) else percent(value)


def _mark(found: Measures, measure: str) -> str:
    return " (sampled)" if measure in found.estimated else ""


def _print(found: Measures, limit: int | None) -> None:
    title = "Estimated measures" if "rankability" in found.estimated else "Measures"
    if found.is_estimate and any(
        getattr(found, name) is not None and name not in found.estimated for name in _BY_ITEM
    ):
        title = "Measures: exact, but for the estimates marked (sampled)"
    say(title, *weight_lines(found.weight_set))
    if found.expected_positions is None and found.top_shares is None:
        assert found.position_shares is not None, "one item's decomposition has its positions"
        (shares,), places = found.position_shares, found.position_shares[0].nonzero()[0]
        likeliest = np.sort(places[np.argsort(-shares[places])][: limit or TEXT_LIMIT])
        say(
            "",
            f"{found.items[0]} takes positions {places[0] + 1} to {places[-1] + 1}; the likeliest:",
        )
        table(["position", "share"], ([p + 1, _share(shares[p])] for p in likeliest))
        _print_summary(found.rankability)
        return
    limit = TEXT_LIMIT if limit is None else limit
    _print_leaders(found, limit)
    _print_items(found, limit)
    _print_summary(found.rankability)
    _print_open_pairs(found)
    for name, title in _MATRICES.items():
        matrix = getattr(found, name)
        if matrix is not None and max(matrix.shape) <= MATRIX_ITEMS:
            say("", title + _mark(found, name))
            cells = [list(map(_share, row)) for row in matrix]
            if name == "position_shares":
                rows = ([item, *row] for item, row in zip(found.items, cells))
                table(["", *range(1, matrix.shape[1] + 1)], rows, [0])
            else:
                pair_table(found.items, cells)
    if len(found.items) > MATRIX_ITEMS:
        say("", "The matrices are too wide to print: use --json or -o FILE.csv.")


def _print_open_pairs(found: Measures) -> None:
    if found.settled_pairs is None or found.open_pairs is None:
        return
    count, settled = len(found.items), found.settled_pairs.sum()
    rows, columns = np.triu(found.open_pairs).nonzero()
    tied = count * (count - 1) // 2 - settled - len(rows)
    always_tied = f", {tied:,} always tied" if tied else ""
    say("", f"Pairs: {settled:,} settled, {len(rows):,} open{always_tied}.")
    if found.best_question:
        if len(rows) <= MATRIX_ITEMS:
            pairs = (f"{found.items[a]} or {found.items[b]}" for a, b in zip(rows, columns))
            say(f"Open: {names(pairs, '; ')}.")
        first, second = found.best_question
        say(
            f"The best question: is {first} above {second}? "
            f"It is at {percent(found.question_share or 0)} of the weights.",
            f"Give the answer as --within {shell_word(f'{first} above {second}')}, or the reverse.",
        )


def _print_summary(summary: Rankability | None) -> None:
    if summary is None:
        return

    def text(name: str, value: Any) -> str:
        if isinstance(value, int):
            is_bound = summary.is_estimate and name != "most_possible"
            return f"at least {value:,}" if is_bound else f"{value:,}"
        return percent(value) if name == "largest_share" else number(value)

    values = asdict(summary)
    rows = (
        [label, text(name, values[name])]
        for name, label in _SUMMARY.items()
        if values[name] is not None
    )
    table(["rankability", "(sampled)" if summary.is_estimate else ""], rows, left=[0])


def _print_leaders(found: Measures, limit: int) -> None:
    if found.position_shares is None:
        return
    firsts = found.position_shares[:, 0]
    leaders = np.argsort(-firsts, kind="stable")[: np.count_nonzero(firsts)].tolist()
    shown = leaders[:limit]
    columns: dict[str, list[object]] = {"item": [found.items[i] for i in shown]}
    columns["first" + _mark(found, "position_shares")] = [_share(firsts[i]) for i in shown]
    if centers := found.central_weights:
        heading = "central weights" + _mark(found, "central_weights")
        columns[heading] = [point(centers.get(found.items[i], ())) for i in shown]
    table(list(columns), zip(*columns.values()), left=[0, -1] if centers else [0])
    if len(shown) < len(leaders):
        say(f"... and {len(leaders) - len(shown):,} more (--limit lists more).")


def _print_items(found: Measures, limit: int) -> None:
    columns: dict[str, Callable[[int], object]] = {"item": found.items.__getitem__}
    keys: Array
    if found.top_shares is not None:
        keys = -found.top_shares
        columns["in the top"] = lambda i: _share(-keys[i])
    if found.expected_ranking and (means := found.expected_positions) is not None:
        keys, mark = np.array(found.expected_ranking.positions), _mark(found, "expected_positions")
        mean: Callable[[Any], str] = fraction_text if means.dtype == object else number
        columns = {f"expected ranking{mark}": keys.item, **columns}
        columns[f"expected position{mark}"] = lambda i: mean(means[i])
    if (ranges := found.position_ranges) is not None:
        columns["best" + _mark(found, "position_ranges")] = lambda i: ranges[i, 0]
        columns["worst" + _mark(found, "position_ranges")] = lambda i: ranges[i, 1]
    shown = np.argsort(keys, kind="stable")[:limit].tolist()
    rows, named = (
        ([cell(i) for cell in columns.values()] for i in shown),
        list(columns).index("item"),
    )
    table(list(columns), rows, left=[named], keys=named + 1)
    if len(shown) < len(keys):
        say(f"... and {len(keys) - len(shown):,} more (--limit lists more).")
