"""Descriptions of the measures of items and pairs, and of their chances under uncertainty."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any, cast

import numpy as np

from arrangement import analysis
from arrangement.io.display.description import (
    LEADERS_ABOVE_TABLE,
    MOST_ITEMS_IN_MATRIX,
    MOST_NAMES,
    VALUE_ASSUMPTIONS,
    Block,
    Chance,
    Description,
    Fact,
    Field,
    Listing,
    Sampled,
    View,
    by_criterion,
    estimated,
    largest_shares,
    matrix_table,
    more,
    table_size,
)
from arrangement.remedies import Call, Message, Option
from arrangement.support.exact import Array, fraction_text
from arrangement.support.indexing import Lazy
from arrangement.support.short_rankings import Ranked
from arrangement.support.words import counted, joined, listed, percent, point

RANKABILITY = {
    "rankings": "regions",
    "effective_rankings": "equal regions with the same entropy",
    "largest_share": "of the weights lie in the largest region",
    "contested_pairs": "pairs of items appear in both orders",
    "expected_distance": "swaps between two random rankings, on average",
    "greatest_distance": "swaps between the two farthest rankings",
    "entropy": "bits in the shares",
    "lines": "distinct tie lines",
    "most_rankings": "regions at most, with so many lines",
    "most_possible": "regions at most, for any table of this size",
}
LOWER_BOUNDS = "rankings", "contested_pairs", "greatest_distance"

MATRICES = {
    "pairwise_frequencies": "X*: the part of the rankings with the row above the column",
    "pairwise_shares": "A*: the share of the weights with the row above the column",
    "position_shares": "The share of the weights that give each position",
}
MOST_CHANCE_COLUMNS = 10


def describe_measures(found: analysis.Measures, view: View) -> Description:
    headline = table_size(found.weight_set.profile)
    if found.ranking_count and not found.rankability:  # nothing else was asked for
        headline += f", with exactly {counted(found.ranking_count, 'ranking')}"
        has_pairs = found.pairwise_frequencies is not None
        return Description(headline, [], list(_matrices(found, view)) if has_pairs else [])
    if found.ranking_count and found.is_estimate:
        headline += f", with exactly {counted(found.ranking_count, 'region')}"
    elif found.rankability and _is_well_sampled(found.rankability):
        headline += f", with {_region_count(found.rankability)}"

    summary: list[Fact | str] = []
    if found.first_shares is not None and found.first_shares.any():
        label = "First, estimated" if "first_shares" in found.estimated else "First"
        leaders = largest_shares(found.items, found.first_shares, LEADERS_ABOVE_TABLE)
        summary.append(Fact(label, leaders))
    if found.expected_ranking:
        label = estimated("expected ranking", "expected_ranking" in found.estimated).capitalize()
        summary.append(Fact(label, Ranked.of(found.items, found.expected_ranking.positions)))
    summary += _poth_fact(found)
    if found.errors:
        summary.append(f"Estimates are from {found.samples:,} samples, ± a standard error.")

    details = [_best_question(found)] if view.is_brief else _measure_details(found, view)
    return Description(headline, summary, [_items_table(found, view), *details])


def measure_cell(found: analysis.Measures, name: str, row: int, view: View) -> Any:
    """Return one item's value of a measure, with its error if it was sampled."""
    value = getattr(found, name).item(row)
    if name not in found.errors:
        return view.cell(value)
    kind = Sampled if name == "expected_positions" else Chance
    return kind(value, found.errors[name][row])


def _items_table(found: analysis.Measures, view: View) -> Listing:
    """Return a row for each item: the likeliest to be first at the top, then by mean position."""
    columns: dict[Field, Sequence[Any]] = {Field("item"): found.items}
    sort_keys = []

    def add(heading: str, style: Any, name: str, sign: int) -> None:
        if (values := getattr(found, name)) is not None:
            cells = Lazy(len(values), lambda row: measure_cell(found, name, row, view))
            columns[Field(estimated(heading, name in found.estimated), style)] = cells
            sort_keys.append(sign * values.astype(float))

    add("first", "share", "first_shares", -1)
    if not np.array_equal(cast(Array, found.top_shares), cast(Array, found.first_shares)):
        add("in the top", "share", "top_shares", -1)
    add("expected position", "number", "expected_positions", 1)
    if found.expected_ranking:
        heading = estimated("expected ranking", "expected_ranking" in found.estimated)
        columns[Field(heading, "number")] = found.expected_ranking.positions
    if found.position_ranges is not None:
        seen = " seen" if "position_ranges" in found.estimated else ""
        for heading, ends in zip(("best", "worst"), found.position_ranges.T.tolist()):
            columns[Field(heading + seen, "number")] = ends
    shown = np.lexsort([np.arange(len(found.items)), *reversed(sort_keys)])[: view.limit].tolist()
    rows = [[cells[row] for cells in columns.values()] for row in shown]
    return Listing(list(columns), rows, rest=more(len(found.items), len(rows), "item"))


def _is_sampled(found: analysis.Measures | analysis.Smaa, measure: str) -> bool:
    return isinstance(found, analysis.Smaa) or measure in found.estimated


def _poth_fact(found: analysis.Measures | analysis.Smaa) -> list[Fact]:
    if found.poth is None:
        return []
    label = "Precision of the hierarchy (POTH)"
    if not _is_sampled(found, "poth"):
        return [Fact(label, f"{float(found.poth):.4f}")]
    error = found.poth_error if isinstance(found, analysis.Smaa) else found.errors.get("poth")
    value = f"{float(found.poth):.3f}" if error is None else Sampled(float(found.poth), error)
    return [Fact(f"{label}, estimated", str(value))]


def interval_text(interval: Array) -> str:
    """Write the 5%, 50% and 95% positions as in "3 (1 to 6)"."""
    low, median, high = interval
    return f"{median:,} ({low:,} to {high:,})"


def _hierarchy_table(found: analysis.Measures | analysis.Smaa, view: View) -> Listing:
    """Return each item's SUCRA, the highest first, and its median position with its interval."""
    sucra, intervals = found.sucra, found.position_intervals
    assert sucra is not None
    errors = found.errors if isinstance(found, analysis.Measures) else {"sucra": found.sucra_errors}
    shown = np.argsort(-sucra.astype(float).round(12), kind="stable")[: view.limit].tolist()
    median = estimated("median position (5% to 95%)", _is_sampled(found, "position_intervals"))
    if "position_intervals" in errors:
        median += f", ± {errors['position_intervals'][shown].max(initial=0)}"
    fields = [Field("item"), Field(estimated("SUCRA", _is_sampled(found, "sucra")), "share")]
    fields.append(Field(median, is_shown=intervals is not None))
    rows = []
    for row in shown:
        score = view.cell(sucra.item(row))
        if "sucra" in errors:
            score = Chance(score, errors["sucra"][row])
        interval = None if intervals is None else interval_text(intervals[row])
        rows.append((found.items[row], score, interval))
    caption = "The hierarchy (SUCRA is 100% if always first, and 0% if always last):"
    return Listing(fields, rows, caption, more(len(found.items), len(rows), "item"))


def _measure_details(found: analysis.Measures, view: View) -> Iterator[Block]:
    if found.sucra is not None:
        yield _hierarchy_table(found, view)
    if found.central_weights:
        yield _central_weights(found, view)
    follows_one_item = found.expected_positions is None and found.top_shares is None
    if follows_one_item:
        yield _positions_of_one_item(found, view)
    if found.rankability:
        yield from rankability_blocks(found.rankability, found)
    yield [*_pair_counts(found), *_best_question(found)]
    if not follows_one_item:
        yield from _matrices(found, view)


def _matrices(found: analysis.Measures, view: View) -> Iterator[Block]:
    if len(found.items) > MOST_ITEMS_IN_MATRIX:
        yield [Message("The matrices are too wide to print: save them with ", Call("write"), ".")]
        return
    for name, caption in MATRICES.items():
        if (shares := getattr(found, name)) is not None and not math.isnan(shares[0, 0]):
            mark = " (estimated)" if name in found.estimated else ""
            if name in found.errors:
                mark = f" (estimated, ± at most {100 * found.errors[name].max():.2g} points)"
            elif mark and name == "pairwise_frequencies":
                mark = " (estimated, from the rankings that were seen)"
            headings = range(1, shares.shape[1] + 1) if name == "position_shares" else None
            cells = (map(view.cell, row) for row in shares)
            yield matrix_table(caption + mark, found.items, cells, headings)


def _central_weights(found: analysis.Measures, view: View) -> Listing:
    centers = found.central_weights or {}
    leaders = list(centers)
    if found.first_shares is not None:
        firsts = dict(zip(found.items, found.first_shares))
        leaders.sort(key=lambda item: -firsts[item])
    heading = estimated("central weights", "central_weights" in found.estimated)
    errors = found.errors.get("central_weights")
    rows = []
    for item in leaders[: view.limit]:
        weights = point(centers[item]) if view.as_fractions else _three_decimals(centers[item])
        rows.append((item, weights, f"{max(errors[item]):.2g}" if errors else None))
    fields = [Field("leader"), Field(heading), Field("± at most", "number", is_shown=bool(errors))]
    criteria = listed(found.weight_set.profile.criteria, MOST_NAMES)
    caption = f"The mean of the weights that put each leader first, as {criteria}:"
    return Listing(fields, rows, caption, more(len(leaders), len(rows), "leader"))


def _three_decimals(weights: Sequence[Fraction | float]) -> str:
    return ", ".join(f"{float(weight):.3f}" for weight in weights)


def _positions_of_one_item(found: analysis.Measures, view: View) -> Listing:
    assert found.position_shares is not None, "one item's decomposition has its positions"
    (shares,) = found.position_shares
    taken = np.flatnonzero(shares)
    likeliest = np.sort(taken[np.argsort(-shares[taken])][: view.limit])
    return Listing(
        [Field("position", "number"), Field("share", "share")],
        [(k + 1, view.cell(shares[k])) for k in likeliest.tolist()],
        f"{found.items[0]} takes positions {taken[0] + 1} to {taken[-1] + 1}; the likeliest:",
        more(len(taken), len(likeliest), "position"),
    )


def _pair_counts(found: analysis.Measures) -> Iterator[str]:
    if found.settled_pairs is None or found.open_pairs is None:
        return
    items, settled = found.items, found.settled_pairs.sum()
    count = found.open_pairs.sum() // 2
    tied = len(items) * (len(items) - 1) // 2 - settled - count
    always_tied = f", {tied:,} always tied" if tied else ""
    yield f"Pairs: {settled:,} settled, {count:,} open{always_tied}."
    if 0 < count <= MOST_ITEMS_IN_MATRIX:
        open_pairs = np.argwhere(np.triu(found.open_pairs))
        yield f"Open: {'; '.join(f'{items[a]} or {items[b]}' for a, b in open_pairs)}."


def _best_question(found: analysis.Measures) -> list[str]:
    if not found.best_question or found.question_share is None:
        return []
    statement = "{} above {}".format(*found.best_question)
    share = percent(found.question_share)
    return [
        f"The best question: is {statement}? That is so on {share} of the weights.",
        Message("Give the answer as ", Option("within", statement), ", or the reverse."),
    ]


def describe_rankability(found: analysis.Rankability, view: View) -> Description:
    return Description(_region_count(found), [], list(rankability_blocks(found)))


def _region_count(found: analysis.Rankability) -> str:
    return f"{'at least ' if found.is_estimate else ''}{counted(found.rankings, 'region')}"


def _is_well_sampled(found: analysis.Rankability) -> bool:
    return not math.isnan(found.entropy)


def rankability_blocks(
    found: analysis.Rankability, measures: analysis.Measures | None = None
) -> Iterator[Block]:
    """Yield the table of rankability. Give the `measures` that hold it, to show their errors."""
    rows = []
    for name, meaning in RANKABILITY.items():
        value = getattr(found, name)
        is_sampled = found.is_estimate and name != "most_possible"
        if measures:
            is_sampled = analysis.is_estimated(measures, name)
        if value is None or (isinstance(value, float) and math.isnan(value)):
            continue
        if is_sampled and name == "rankings" and not _is_well_sampled(found):
            continue  # it is little more than the number of samples
        if is_sampled:
            meaning += " (lower bound)" if name in LOWER_BOUNDS else " (estimate)"
        if measures and name in measures.errors:
            value = Sampled(value, measures.errors[name])
        rows.append((name, value, meaning))
    name_field = Field("measure", label="rankability")
    yield Listing([name_field, Field("value", "number"), Field("meaning")], rows)
    if not _is_well_sampled(found):
        yield ["The rankings are too many for the samples to give their entropy."]


def describe_pair_split(split: analysis.PairSplit, view: View) -> Description:
    sentences = []
    for (above, below), share in zip((split.items, split.items[::-1]), split.shares):
        exactly = ""
        if isinstance(share, Fraction) and (view.as_fractions or share.denominator < 10**12):
            exactly = f" ({fraction_text(share)})"
        sentences.append(f"{above} is above {below} at {percent(share)} of the weights{exactly}.")
    if split.endpoints:
        sentences.append(f"They tie between {joined(map(point, split.endpoints), ' and ')}.")
    elif not any(split.line):
        sentences.append("They tie at all these weights, and count one half each.")
    rows = sorted(zip(split.items, split.shares), key=lambda row: -row[1])
    table = Listing([Field("item"), Field(estimated("share", split.is_estimate), "share")], rows)
    return Description(
        "Estimate" if split.is_estimate else "", sentences, [table] if view.is_brief else []
    )


def describe_smaa(
    found: analysis.Smaa, view: View, at_one_point: bool = False, with_matrices: bool = True
) -> Description:
    """Describe each item's chances. If `at_one_point` of the weights, leave out central weights."""
    firsts = found.position_shares[:, 0]
    means = found.position_shares @ np.arange(1, len(found.items) + 1)
    shown = np.lexsort([means, -firsts])[: view.limit].tolist()
    table = Listing(
        [
            Field("item"),
            Field("chance", "share"),
            Field("confidence", "percent", is_shown=not at_one_point),
            Field("mean position", "number"),
            Field("central weights", is_shown=not at_one_point),
        ],
        [_chance_row(found, row, means[row]) for row in shown],
        "Who is first (± a standard error, in points):",
        more(len(found.items), len(shown), "item"),
    )
    likeliest = [item for item, share in zip(found.items, firsts) if share == firsts.max()]
    first = Fact("Likeliest to be first", f"{listed(likeliest)} ({percent(firsts.max(), 3)})")
    body: list[Block] = [table]
    if shown and not view.is_brief:
        body += [] if at_one_point else [_central_weights_key(found, shown)]
        body.append(_hierarchy_table(found, view))
        body += _chance_matrices(found, shown) if with_matrices else []
    return Description(
        f"Estimate from {counted(found.samples, 'draw')}, with {found.prior}",
        [first, *_poth_fact(found)],
        body,
        criteria={VALUE_ASSUMPTIONS: by_criterion(found.assumptions)},
    )


def _chance_row(found: analysis.Smaa, row: int, mean_position: float) -> tuple[Any, ...]:
    item, mean = found.items[row], f"{mean_position:.2f}"
    if item not in found.central_weights:
        return item, "not seen", None, mean, None
    chance = Chance(found.position_shares[row, 0], found.position_errors[row, 0])
    confidence = Chance(found.confidence_factors[item], found.confidence_errors[item])
    center = _three_decimals(found.central_weights[item])
    if np.isnan(confidence.error):
        center += " (one draw)"
    return item, chance, confidence, mean, center


def _central_weights_key(found: analysis.Smaa, rows: list[int]) -> list[str]:
    items = [found.items[row] for row in rows]
    errors = [error for item in items for error in found.central_weight_errors.get(item, ())]
    return [
        "Central weights: the mean of those that put the item first "
        f"(± at most {np.nanmax([0, *errors]):.2g}).",
        f"They are listed as: {joined(found.weight_set.profile.criteria)}.",
        "Confidence: its chance of being first at its central weights.",
    ]


def _chance_matrices(found: analysis.Smaa, rows: list[int]) -> Iterator[Listing]:
    items = [found.items[row] for row in rows]
    positions = range(1, len(found.items) + 1)[:MOST_CHANCE_COLUMNS]
    cells = np.s_[rows, : len(positions)]
    caption = _percent_caption("Chance of each position", found.position_errors[cells])
    yield matrix_table(caption, items, _percent_cells(found.position_shares[cells]), positions)

    pairs = np.ix_(rows[:MOST_CHANCE_COLUMNS], rows[:MOST_CHANCE_COLUMNS])
    above = np.where(np.equal(*pairs), np.nan, found.pairwise_shares[pairs])
    errors = found.pairwise_errors[pairs]
    caption = _percent_caption("Chance that the row is above the column", errors)
    yield matrix_table(caption, items[:MOST_CHANCE_COLUMNS], _percent_cells(above))


def _percent_caption(title: str, errors: Array) -> str:
    return f"{title}, in percent (± at most {100 * errors.max(initial=0):.2g}):"


def _percent_cells(shares: Array) -> list[list[str]]:
    return [["" if np.isnan(share) else f"{100 * share:.1f}" for share in row] for row in shares]
