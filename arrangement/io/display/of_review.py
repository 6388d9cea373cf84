"""The words and tables of a report, for a reader who has nothing else to go by."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from arrangement import __version__
from arrangement.analysis import LeftOut, Review, Shares
from arrangement.io.display.catalogue import describe
from arrangement.io.display.description import (
    VALUE_ASSUMPTIONS,
    Block,
    Chance,
    Fact,
    Field,
    Listing,
    View,
    more,
)
from arrangement.io.display.of_measures import interval_text, measure_cell, rankability_blocks
from arrangement.io.display.of_paths import has_breakable_ties
from arrangement.profile import Name, describe_criteria, raw_values
from arrangement.remedies import without_remedies
from arrangement.support.exact import Point
from arrangement.support.words import counted, joined, listed, number, percent
from arrangement.weights import identical_groups

MOST_VALUES = 3_000
CHARACTERS_ACROSS = 64
"""How many characters of values fit across a printed page, beside the items' names."""

MOST_CRITERIA = 60


def report_sections(review: Review) -> dict[str, list[Block]]:
    """Return the paragraphs and tables of each part of a report. A part may have none."""
    return {
        "summary": _summary(review),
        "data": list(_data_as_read(review)),
        "positions": list(_positions(review)),
        "uncertainty": list(_under_uncertainty(review)),
        "left out": list(_left_out(review)),
        "rankability": list(_rankability(review)),
        "methods": list(_methods(review)),
    }


def marked(is_sampled: bool) -> str:
    """Return the word that every figure of a report is marked with."""
    return "sampled" if is_sampled else "exact"


def _and(things: Sequence[object], most: int = 4) -> str:
    """Return "A, B and C", or for several more than `most` things "A, B, C, D and 5 more"."""
    if not 1 < len(things) <= most + 1:
        return listed(things, most)
    return f"{joined(things[:-1])} and {things[-1]}"


def _share(shares: Shares, row: int) -> Chance | str:
    value = shares.values.item(row)
    if shares.errors is None:
        return percent(value, 3)
    return Chance(value, shares.errors[row]) if value else "not seen"


def _share_cell(shares: Shares, row: int) -> Any:
    return shares.values.item(row) if shares.errors is None else _share(shares, row)


def _winners(items: Sequence[Name], shares: Shares) -> list[str]:
    rows = np.argsort(-shares.values, kind="stable")[: np.count_nonzero(shares.values)]
    return [f"{items[row]} ({_share(shares, row)})" for row in rows.tolist()]


def _leaders(review: Review, positions: Sequence[int]) -> list[Name]:
    return [item for item, position in zip(review.profile.items, positions) if position == 1]


def _points_moved(start: Point, end: Point) -> str:
    moved = sum((abs(a - b) for a, b in zip(start, end)), Fraction(0)) / 2
    about = "about " if moved > 1e-9 else ""  # less is written with a "<"
    return f"{about}{percent(moved, 2)} of the total weight"


def _summary(review: Review) -> list[Block]:
    """Say who can win, how firm the current ranking is, and what would change its winner."""
    profile = review.profile
    criteria = counted(len(profile.criteria), "criterion", "criteria")
    is_geometric = all(reading.scaling == "log" for reading in profile.readings)
    mean = "geometric mean" if is_geometric else "sum"
    restrictions = list(describe(review.measures.weight_set, View()).summary)
    if fixed := review.measures.weight_set.fixed:
        held = listed([f"{name} at {percent(weight, 3)}" for name, weight in fixed.items()], 12)
        restrictions.append(Fact("Held fixed", held))
    every = "all the weights that are allowed below" if restrictions else "all possible weights"
    opening = (
        f"{counted(len(profile.items), 'item')} are ranked by a weighted {mean} of {criteria}. The "
        f"ranking can depend on the weights, so this report looks at {every}. A share such as 25% "
        "is that part of them. Figures are exact unless marked as sampled."
    )
    if review.weights_name == "the reference weights":
        restrictions.append("The reference weights are one allowed choice, listed with the data.")
    findings = [
        Fact("Who can win", _who_can_win(review)),
        Fact("How firm the ranking is", " ".join(_firmness(review))),
        Fact("What would change the winner", " ".join(_changes_of_winner(review))),
    ]
    if chances := review.chances:
        firsts = Shares(chances.position_shares[:, 0], chances.position_errors[:, 0])
        likeliest = _and(_winners(profile.items, firsts), 3)
        findings.append(
            Fact("With uncertainty", f"The sampled chances of first place are {likeliest}.")
        )
    return [[opening, *restrictions], *([finding] for finding in findings)]


def _who_can_win(review: Review) -> str:
    items, shares = review.profile.items, review.first_shares
    winners, is_sampled = _winners(items, shares), shares.errors is not None
    if len(winners) == 1:
        which = "sampled" if is_sampled else "allowed"
        return f"{items[shares.values.argmax()]} is first at all the {which} weights."
    count = f"{'At least ' if is_sampled else ''}{len(winners):,} of the {len(items):,} items"
    if len(winners) == len(items):
        count = "Every item"
    groups = identical_groups(review.measures.weight_set)[shares.values > 0]
    mark = f"These shares are {marked(is_sampled)}."
    if len(set(groups)) < len(groups):
        mark += " Identical items divide a share between them."
    return f"{count} can be first: {_and(winners, 5)}. {mark}"


def _firmness(review: Review) -> Iterator[str]:
    current, leaders = review.current, _leaders(review, review.positions)
    verb = "is first" if len(leaders) == 1 else "tie for first"
    following = current.order[len(leaders) :][:2]
    ahead = f", ahead of {_and(following)}" if following else ""
    yield f"At {review.weights_name}, {_and(leaders)} {verb}{ahead}."
    if has_breakable_ties(current):
        yield "Some items tie there, so the slightest move of the weights can change the ranking."
    elif current.nearest is None:
        yield "No allowed weights change this ranking."
        return
    else:
        passed, rising = current.pairs[0]
        moved = _points_moved(current.weights, current.nearest)
        yield f"Moving {moved} is enough for {rising} to pass {passed}."
    if (kept := review.share_of_pairs_kept()) is not None:
        mark = marked("pairwise_shares" in review.measures.estimated)
        untied = " that do not tie" if len(set(review.positions)) < len(review.positions) else ""
        yield (
            f"Averaged over all the weights, {percent(kept, 3)} of the pairs of items{untied} keep "
            f"the order that they have there ({mark})."
        )


def _changes_of_winner(review: Review) -> Iterator[str]:
    current, leaders = review.current, _leaders(review, review.positions)
    if (rival := current.new_leader) is None:
        yield f"No allowed weights put another item above {current.order[0]}."
        return
    if rival.squared_distance:
        shifts = sorted(
            zip(review.profile.criteria, current.weights, rival.weights), key=lambda s: s[2] - s[1]
        )
        rise, fall = (
            f"{name} from {percent(old, 3)} to {percent(new, 3)}"
            for name, old, new in (shifts[-1], shifts[0])
        )
        moved = _points_moved(current.weights, rival.weights)
        yield f"Moving {moved} is enough for {rival.item} to draw level."
        yield f"The largest rise is then {rise}, and the largest fall {fall}."
    else:
        yield f"The slightest move of the weights can put {rival.item} in first place."
    allowed = [out for out in review.left_out if out.positions and out.is_allowed]
    changes = [
        f"Without {out.axis}, first place goes to {_and(others)}."
        for out in allowed
        if (others := _leaders(review, out.positions or ())) != leaders
    ]
    yield from changes[:4]
    if len(changes) > 4:
        yield f"It changes for {len(changes) - 4:,} more of the criteria."
    if not changes and len(allowed) == len(review.profile.criteria):
        yield "Leaving out any one criterion does not change who is first."


def _data_as_read(review: Review) -> Iterator[Block]:
    """List the criteria with their scales and weights, and then the values."""
    profile, rival = review.profile, review.current.new_leader
    criteria = describe_criteria(profile)[:MOST_CRITERIA]
    has_rival = bool(rival and rival.squared_distance)
    fields = [Field("criterion"), Field("how it is read"), Field("weight", "percent")]
    fields.append(Field(f"where {rival and rival.item} draws level", "percent", is_shown=has_rival))
    nearest = rival.weights if rival else review.current.weights
    rows: list[Any] = list(
        zip(profile.criteria, map(str, criteria), review.current.weights, nearest)
    )
    caption = f"The criteria, with {review.weights_name}:"
    rest = more(len(profile.criteria), len(rows), "criterion", "criteria")
    yield Listing(fields, rows, caption, rest)
    yield [without_remedies(note) for note in profile.notes]

    shown = sorted(review.rows[: MOST_VALUES // len(criteria)].tolist())
    items = [profile.items[row] for row in shown]
    columns = []
    for j, criterion in enumerate(criteria):
        raw, texts = raw_values(profile, j, shown[-1] + 1), criterion.stated.texts
        columns.append([texts.get(profile.items[row]) or _value_text(raw[row]) for row in shown])
    longest = max(len(text) for column in columns for text in column)
    across = max(1, CHARACTERS_ACROSS // max(longest, 10))
    for start in range(0, len(criteria), across):
        part = np.s_[start : start + across]
        fields = [Field("item"), *(Field(criterion.name, "value") for criterion in criteria[part])]
        caption = "Further criteria:" if start else "The values, before any scaling:"
        rest = more(len(profile.items), len(shown), "item")
        yield Listing(fields, list(zip(items, *columns[part])), caption, rest)


def _value_text(value: Fraction | None) -> str:
    return "missing" if value is None else number(value, 17)


def _positions(review: Review) -> Iterator[Block]:
    """List each item's position now, its chances of a top place, and its interval and range."""
    found, error = review.measures, review.interval_error
    assert found.position_ranges is not None, "all kinds of measures have them"
    has_sampled_ranges = "position_ranges" in found.estimated
    in_top = f"in the top {review.top} ({marked(review.top_shares.errors is not None)})"
    of_intervals = "exact" if error is None else f"sampled, within ±{error:,}"
    fields = [
        Field("position (exact)", "number"),
        Field("item"),
        Field(f"first ({marked(review.first_shares.errors is not None)})", "share"),
        Field(in_top, "share", is_shown=review.top > 1),
        Field(f"mean position ({marked('expected_positions' in found.estimated)})", "number"),
        Field(f"median, and 5% to 95% ({of_intervals})", "number"),
        Field(f"best to worst ({marked(has_sampled_ranges)})", "number"),
    ]
    rows = []
    for k, row in enumerate(review.rows.tolist()):
        is_never_top = not has_sampled_ranges and found.position_ranges[row, 0] > review.top
        mean = measure_cell(found, "expected_positions", row, View())
        rows.append(
            (
                review.positions[row],
                found.items[row],
                _share_cell(review.first_shares, row),
                0 if is_never_top else _share_cell(review.top_shares, k),
                f"{mean:,.2f}" if isinstance(mean, float) else mean,
                interval_text(review.intervals[k]),
                "{:,} to {:,}".format(*found.position_ranges[row]),
            )
        )
    beyond = " The true best and worst may lie beyond those sampled." if has_sampled_ranges else ""
    yield [
        f"The position is at {review.weights_name}, and the other columns are over all the "
        "weights. An item lies between its 5% and 95% positions on at least 90% of the weights."
        + beyond
    ]
    yield Listing(fields, rows, rest=more(len(found.items), len(rows), "item"))


def _under_uncertainty(review: Review) -> Iterator[Block]:
    """List the chances that allow for uncertain values or for a prior, if there are any."""
    if review.chances is None:
        return
    described = describe(review.chances, View(limit=20), with_matrices=False)
    yield [
        "The other sections take the values as certain and all weights as equally likely. This one "
        f"is sampled. {described.headline}."
    ]
    yield from described.body
    yield [f"{VALUE_ASSUMPTIONS}:", *described.criteria[VALUE_ASSUMPTIONS]]


def _left_out(review: Review) -> Iterator[Block]:
    """List who wins when each criterion in turn has no weight."""
    items, rows = review.profile.items, []
    for axis, positions, is_allowed, shares in review.left_out:
        first, moves, winners = "no weight is left", None, None
        if positions:
            first = _and(_leaders(review, positions), 3)
            first += "" if is_allowed else " (outside the allowed weights)"
            shifts = np.subtract(positions, review.positions)
            far = np.abs(shifts).argmax()
            moves = f"{items[far]}, from {review.positions[far]:,} to {positions[far]:,}"
            moves = moves if shifts.any() else "none"
        if shares:
            winners = _and(_winners(items, shares), 3)
        rows.append((axis, first, moves, winners or "the constraints need this criterion"))
    fields = [Field("left out"), Field("first (exact)"), Field("largest move (exact)")]
    has_shares = any(out.first_shares for out in review.left_out)
    others = "The others"
    if review.measures.weight_set.fixed:
        others = "The fixed weights stay. The other varying ones"
    mark = "sampled where ± is given" if any(map(_has_sampled_shares, review.left_out)) else "exact"
    fields.append(Field(f"first, over all the other weights ({mark})", is_shown=has_shares))
    freely = ", but in the last column they vary freely" if has_shares else ""
    yield [
        f"Each row starts from {review.weights_name}, and sets one criterion's weight to zero. "
        f"{others} keep their proportions{freely}."
    ]
    rest = more(len(review.measures.weight_set.axes), len(rows), "criterion", "criteria")
    yield Listing(fields, rows, rest=rest)


def _rankability(review: Review) -> Iterator[Block]:
    """List the measures of how far the table decides the ranking."""
    found = review.measures
    yield [
        "Rankability is how far the data decide the ranking, whatever the weights. A region is the "
        "set of weights that give one ranking. Few regions, and few swaps of two items between "
        "them, mean that the weights matter little. Figures are exact unless they are marked."
    ]
    if found.rankability:
        table, *remarks = rankability_blocks(found.rankability, found)
        assert isinstance(table, Listing)
        rows = []
        for name, value, meaning in table.rows:
            if name == "largest_share":
                value = Chance(*value) if isinstance(value, tuple) else percent(value)
            if name != "most_rankings":  # one bound is enough
                rows.append((name.replace("_", " "), value, meaning))
        yield Listing(table.fields, rows)
        yield from remarks
    if found.poth is not None:
        error = found.errors.get("poth")
        mark = "exact" if error is None else f"sampled, ± {error:.2g}"
        yield [
            f"The precision of the hierarchy (POTH) is {float(found.poth):.3f} ({mark}). It is 1 "
            "if the order is certain, and 0 if all the items have the same mean position."
        ]


def _methods(review: Review) -> Iterator[Block]:
    """Say how the figures were found."""
    sampling = ""
    if (
        review.chances
        or review.measures.estimated
        or any(map(_has_sampled_shares, review.left_out))
    ):
        samples = review.measures.samples or review.samples
        sampling = (
            f" Sampled figures come from up to {samples:,} random weights (seed "
            f"{review.seed}), and ± gives one standard error."
        )
    yield [
        "An item's score is the weighted sum of its scaled values. The weights are not negative "
        "and sum to 1, and every choice of them is equally likely. Each pair of items ties on a "
        "plane, and these planes divide the weights into regions of one ranking each. Exact "
        f"figures come from the volumes of those regions, and are rounded for display.{sampling} "
        "Identical items divide their positions evenly. The moves in the opening are the shortest "
        "by Euclidean distance, and another may shift less weight in total. The method is the "
        "weight set decomposition of Perini and others (arXiv:2206.00001), as computed by "
        f"rank-arrangement {__version__}."
    ]
    yield [without_remedies(note) for note in (*review.notes, *review.measures.notes)]


def _has_sampled_shares(out: LeftOut) -> bool:
    return out.first_shares is not None and out.first_shares.errors is not None
