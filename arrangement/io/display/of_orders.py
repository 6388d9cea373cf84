"""Descriptions for the study of rankability: agreement, optimal orders, theorems and the census."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import islice

import numpy as np

from arrangement import analysis
from arrangement.io.display.description import (
    MOST_ITEMS_IN_MATRIX,
    Block,
    Description,
    Fact,
    Field,
    Listing,
    View,
    estimated,
    matrix_table,
    more,
)
from arrangement.io.display.of_paths import describe_path
from arrangement.io.display.of_regions import headline_with_ties, region_label, regions_table
from arrangement.regions import Decomposition, Region, region_letters
from arrangement.support.exact import direction, fraction_text
from arrangement.support.short_rankings import Ranked
from arrangement.support.text import WIDTH, width_of
from arrangement.support.words import counted, exact_number, joined, listed, number, percent, point

HISTOGRAM_ROWS = 30
HISTOGRAM_WIDTH = 40


def describe_agreement(
    found: analysis.Agreement, view: View, path: analysis.Path | None = None
) -> Description:
    """Describe how near the weights come to a ranking, and a path to or from the nearest."""
    d, nearest = found.decomposition, found.nearest
    summary: list[Fact | str] = [
        _agreement_verdict(found),
        Fact("Given", Ranked.of(d.items, found.positions)),
        Fact(f"Nearest, region {nearest[0].letter}", region_label(nearest[0])),
    ]
    body: list[Block] = [_distances_table(found, view)]
    if not view.is_brief:
        body.insert(0, _nearest_table(d, nearest, view))
    if path is not None:
        steps = describe_path(path, view)
        direction = "from" if found.distances[path.regions[0].id] == found.distance else "to"
        body += [[f"The path {direction} a nearest region: {steps.headline}", *steps.summary]]
        body += steps.body
    return Description(headline_with_ties(d), summary, body)


def _nearest_table(d: Decomposition, nearest: Sequence[Region], view: View) -> Listing:
    shown = nearest[: view.limit]
    inside = {Field("weights inside"): [point(region.weights) for region in shown]}
    letters = region_letters(d, [region.id for region in shown])
    table = regions_table(d, dict(zip(letters, shown)), view, {} if view.is_brief else inside)
    table.rest = more(len(nearest), len(shown), "region")
    return table


def _agreement_verdict(found: analysis.Agreement) -> str:
    reach = f"{counted(len(found.nearest), 'region')}, with {percent(found.shares[found.distance])}"
    swaps = counted(found.distance, "swap")
    if found.is_estimate:
        return f"The nearest ranking seen is {swaps} away: {reach} of the samples."
    if found.distance:
        return f"No weights give this ranking. The nearest is {swaps} away: {reach} of them."
    return f"Some weights agree with this ranking: {reach} of them."


def _distances_table(found: analysis.Agreement, view: View) -> Listing:
    reached, cumulative = np.flatnonzero(found.shares).tolist(), np.cumsum(found.shares)
    fields = [
        Field("swaps away", "number"),
        Field(estimated("share", found.is_estimate), "share"),
        Field("this near or nearer", "percent", is_written=False),
    ]
    rows = [
        (k, view.cell(found.shares[k]), view.cell(cumulative[k])) for k in reached[: view.limit]
    ]
    table = Listing(fields, rows)
    if len(rows) < len(reached):
        half = np.searchsorted(cumulative, 0.5)
        table.rest = f"so on up to {reached[-1]:,} swaps; half of the weights are within {half:,}"
    return table


def describe_optimal_rankings(best: analysis.OptimalRankings, view: View) -> Description:
    orders = enumerate(islice(best if best.count else [best.order], view.limit), 1)
    rows = [(k, order[0], Ranked.without_ties(order)) for k, order in orders]
    numbering = Field("", "number", is_shown=(best.count or 0) > 1, is_written=False)
    fields = [numbering, Field("leader", is_shown=False), Field("order, best first")]
    body: list[Block] = [Listing(fields, rows, rest=more(best.count or 0, len(rows), "order"))]
    if not view.is_brief and rows and width_of(first := str(rows[0][-1])) > WIDTH:
        body.append([Fact("The first in full", first)])
    has_matrix = best.count != 1 and len(best.items) <= MOST_ITEMS_IN_MATRIX
    if not view.is_brief and has_matrix and best.pairwise_frequencies is not None:
        caption = "X*: the part of the optimal orders with the row above the column"
        cells = (map(view.cell, row) for row in best.pairwise_frequencies)
        body.append(matrix_table(caption, best.items, cells))
    return Description(_optimal_headline(best, view), list(_optimal_sentences(best)), body)


def _sum_text(value: int | Fraction, view: View) -> str:
    return fraction_text(value) if view.as_fractions else exact_number(value)


def _optimal_headline(best: analysis.OptimalRankings, view: View) -> str:
    if best.count is None:
        count = "One of the uncounted optimal orders"
    elif best.count >= 10**30:
        count = f"About {number(best.count, 6)} optimal orders"
    else:
        count = counted(best.count, "optimal order")
    items = counted(len(best.items), "item")
    return f"{count} of {items}, with the sum {_sum_text(best.value, view)}"


def _optimal_sentences(best: analysis.OptimalRankings) -> Iterator[str]:
    if best.profile:
        yield "This is the Kemeny consensus: the criteria vote on each pair."
    if best.k is not None:
        yield f"Rankability: k = {best.k:,}, the fewest links to change for a perfect ranking."
    if best.count != 1:
        least, most = best.distance_bounds
        swaps = counted(least, "swap") if least == most else f"between {least:,} and {most:,} swaps"
        yield f"The farthest two are {swaps} apart."
        pairs = counted(math.comb(len(best.items), 2), "pair")
        yield f"They all agree on {best.settled_pairs.sum():,} of the {pairs}."


def describe_overlap(found: analysis.Overlap, view: View) -> Description:
    """Describe the regions whose ranking is optimal, or else those that come nearest."""
    d, best = found.decomposition, found.optimal
    whole = "samples" if found.is_estimate else "weights"
    share = (
        _sum_text(Fraction(found.nearest_share), view)
        if view.as_fractions
        else percent(found.nearest_share)
    )
    reach = f"{counted(len(found.nearest), 'region')}, with {share} of them"
    headline = f"Some {whole} give an optimal order: {reach}"
    summary: list[Fact | str] = [
        Fact("The set A", headline_with_ties(d)),
        Fact("The set P", _optimal_headline(best, view)),
    ]
    if best.profile:
        summary.append("P is the Kemeny consensus: the criteria vote on each pair.")
    if not found.regions:
        headline = f"No {whole} give an optimal order"
        greatest = _sum_text(found.best_value, view)
        summary.append(f"The greatest sum that any {whole} give is {greatest}, in {reach}.")
    return Description(headline, summary, [_nearest_table(d, found.nearest, view)])


def describe_verification(
    verdicts: analysis.Verification, view: View, regions: Decomposition | None = None
) -> Description:
    """Describe the verdicts. With the `regions`, also count them and name them by letter."""
    holding = sum(claim.holds is True for claim in verdicts.values())
    headline = f"{holding} of {counted(len(verdicts), 'claim')} found to hold"
    if verdicts.is_from_tie_lines:
        headline += ", from the tie lines alone: no region was checked"
    summary = [headline_with_ties(regions)] if regions else []
    if verdicts.broken:
        summary.append("The arrangement is broken. Do not use its numbers, and please report it.")

    fields = [
        Field("claim"),
        Field("outcome", label="verdict", is_written=False),
        *(Field(name, is_shown=False) for name in ("verdict", "checked", "failures")),
        Field("statement"),
    ]
    words = {True: "holds", False: "fails", None: "unchecked"}
    rows = [
        (c.name, _outcome(c, verdicts.refuted), words[c.holds], c.checked, c.failures, c.statement)
        for c in verdicts.values()
    ]
    body: list[Block] = [Listing(fields, rows)]
    if not view.is_brief:
        body += [lines for claim in verdicts.values() for lines in _witnesses(claim, regions)]
    return Description(headline, summary, body)


def _outcome(claim: analysis.Claim, refuted: tuple[str, ...]) -> str:
    if claim.holds is not False:
        return "holds" if claim.holds else "not checked"
    word = "refuted" if claim.name in refuted else "BROKEN"
    return word if claim.checked == 1 else f"{word} ({claim.failures:,} of {claim.checked:,})"


def _witnesses(claim: analysis.Claim, d: Decomposition | None) -> Iterator[list[str]]:
    ids = [region for witness in claim.witnesses for region in witness.regions]
    letters = dict(zip(ids, region_letters(d, ids))) if d else {}
    for witness in claim.witnesses:
        lines = [f"{claim.name}: {witness.cause}"]
        for region, weights in zip(witness.regions, witness.weights):
            lines.append(f"  region {letters.get(region, region)} at {point(weights)}")
        if not witness.regions:  # rounded weights might give other rankings
            lines += [f"  at the weights {joined(direction(w), ',')}" for w in witness.weights]
        if witness.pairs:
            lines.append("  pairs: " + listed([f"{a}/{b}" for a, b in witness.pairs], 12))
        yield lines


def describe_census(found: analysis.Census, view: View) -> Description:
    profiles = counted(found.profiles, "profile")
    which = f"All {profiles}"
    if found.is_estimate:
        which = f"Estimate from a random {profiles} (seed {found.seed})"
    rankings = "three" if found.criteria == 3 else found.criteria
    headline = f"{which} of {rankings} strict rankings of {counted(found.n, 'item')}"

    counts = sorted(found.region_counts.items())
    mean = found.total_regions / found.profiles
    failures = [f"{name} in {count:,}" for name, count in found.failures.items() if count]
    summary: list[Fact | str] = [
        f"{counted(found.total_regions, 'region')} in all: {counts[0][0]:,} to {counts[-1][0]:,} "
        f"in a profile, and {mean:,.2f} on average",
        Fact("Claims that fail", ", ".join(failures) or "none"),
    ]
    if found.is_estimate:
        summary.append("A sample may miss the extremes.")
    if not view.is_brief:
        return Description(headline, summary, list(_census_details(found)))

    share = Field(estimated("share", found.is_estimate), "share")
    fields = [Field("regions", "number"), Field("profiles", "number"), share]
    rows = [(regions, n, Fraction(n, found.profiles)) for regions, n in counts[: view.limit]]
    table = Listing(fields, rows, rest=more(len(counts), len(rows), "count"))
    return Description(headline, summary, [table])


def _census_details(found: analysis.Census) -> Iterator[Block]:
    yield _histogram(found.region_counts)
    share = Field("share", "share")
    yield Listing(
        [Field("claim"), Field("fails in", "number"), share],
        [(name, n, n / found.profiles) for name, n in found.failures.items()],
    )
    if found.swap_counts is None:
        yield [
            "The swaps across an edge are unknown: the checkpoint began in a format without them.",
            "To count them, run again with a new checkpoint.",
        ]
    else:
        edges = sum(found.swap_counts.values())
        yield Listing(
            [Field("swaps", "number"), Field("edges", "number"), share],
            [(swaps, n, n / edges) for swaps, n in found.swap_counts.items()],
        )
    yield Listing(
        [Field("example"), Field("regions", "number"), Field("positions")],
        [
            (name, example.regions, " | ".join(joined(row, " ") for row in example.positions))
            for name, example in found.examples.items()
        ],
    )


def _histogram(region_counts: dict[int, int]) -> Listing:
    least, most = min(region_counts), max(region_counts)
    step = (most - least) // HISTOGRAM_ROWS + 1
    bins: Counter[int] = Counter()
    for regions, profiles in region_counts.items():
        bins[regions - (regions - least) % step] += profiles
    rows = []
    for low in range(least, most + 1, step):
        bar = "#" * round(HISTOGRAM_WIDTH * bins[low] / max(bins.values()))
        rows.append((f"{low}-{low + step - 1}" if step > 1 else low, bins[low], bar))
    return Listing([Field("regions", "number"), Field("profiles", "number"), Field("")], rows)
