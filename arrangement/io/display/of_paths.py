"""Descriptions of moves of the weights: a path, the smallest change, and a ranking's margin."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from arrangement import analysis
from arrangement.io.display.description import (
    MOST_NAMES,
    Block,
    Chance,
    Description,
    Fact,
    Field,
    Listing,
    View,
    by_criterion,
    more,
    named_weights,
)
from arrangement.io.display.of_measures import describe_smaa
from arrangement.io.display.of_regions import region_label
from arrangement.profile import score_direction
from arrangement.regions import Pair, region_letters
from arrangement.support import exact
from arrangement.support.indexing import Lazy
from arrangement.support.short_rankings import Ranked
from arrangement.support.words import counted, joined, listed, number, numbers, point


def describe_path(
    path: analysis.Path,
    view: View,
    shortest_paths: int | None = None,
    draws: analysis.Simulation | None = None,
) -> Description:
    """Describe a path or a walk. With `draws`, add the chance that each leader really is best."""
    summary: list[Fact | str] = []
    body: list[Block] = [_steps_table(path, view)]
    if analysis.has_leaders(path):
        *earlier, last = map(str, path.leaders)
        if len(earlier) > MOST_NAMES:
            earlier[MOST_NAMES:] = [f"{len(earlier) - MOST_NAMES:,} more"]
        summary.append(Fact("Leading", ", then ".join([*earlier, last])))
        if not view.is_brief and earlier:
            body.insert(0, _changes_of_leader(path))
    if shortest_paths is not None:
        about = "about " if shortest_paths >= 10**15 else ""
        summary.append(Fact("Shortest paths", about + number(shortest_paths)))
    for label, step in (("Start", path.start), ("End", (path.steps or [path.start])[-1])):
        where = "" if isinstance(path, analysis.Walk) else f" in region {step.region.letter}"
        summary.append(Fact(label + where, region_label(step.region)))
    headline = f"{counted(path.distance, 'swap')} in {counted(len(path.steps), 'step')}"
    description = Description(headline, summary, body)
    if draws:
        body.append(_leader_chances(path, view, draws))
        description.criteria["Assumed of the values"] = by_criterion(draws.values.assumptions)
    return description


def _steps_table(path: analysis.Path, view: View) -> Listing:
    """Return a row for the start and for each step. There may be millions, so they are lazy."""
    count = min(view.limit, len(path.steps))
    if isinstance(path, analysis.Walk):
        where = [Field("part of the way", "percent")]
        whereabouts: Sequence[Any] = Lazy(count + 1, lambda k: [k and path.breakpoints[k - 1]])
    else:
        where = [Field("letter", label="region"), Field("share", "share", is_written=False)]
        d, ids = path.regions[0].decomposition, [r.id for r in path.regions[: count + 1]]
        whereabouts = list(zip(region_letters(d, ids), d.shares[ids]))

    def row(k: int) -> tuple[Any, ...]:
        step = path.steps[k - 1] if k else path.start
        swaps = _passes(step.swaps)
        shown = listed(swaps), point(step.crossing or ()), point(step.weights)
        written = joined(swaps), *step.weights, step.region
        return k, *whereabouts[k], *shown, *written

    fields = [
        Field("step", "number"),
        *where,
        *(Field(name, is_written=False) for name in ("swaps", "crossing at", "weights inside")),
        Field("change", is_shown=False),
        *(Field(f"weight of {name}", is_shown=False) for name in path.profile.criteria),
        Field("ranking", is_shown=False),
    ]
    return Listing(fields, Lazy(count + 1, row), rest=more(len(path.steps), count, "step"))


def _passes(swaps: Iterable[Pair]) -> list[str]:
    return [f"{rising} passes {passed}" for rising, passed in swaps]


def _changes_of_leader(path: analysis.Path) -> Listing:
    """List every step at which the leader changes, whatever the view's limit."""
    steps = {k: path.steps[k - 1] for k in analysis.leader_changes(path)}
    rows = [(k, step.region.label[0], point(step.crossing or ())) for k, step in steps.items()]
    return Listing([Field("step", "number"), Field("new leader"), Field("crossing at")], rows)


def _leader_chances(path: analysis.Path, view: View, draws: analysis.Simulation) -> Listing:
    chances = draws.along(path, range(min(view.limit, len(path.steps)) + 1))
    return Listing(
        [Field("step", "number"), Field("leader"), Field("chance ± standard error", "share")],
        [(k, stop.leader, Chance(stop.chance, stop.error)) for k, stop in enumerate(chances)],
        f"The chance that each step's leader really is best, from {draws.samples:,} draws:",
    )


def describe_change(change: analysis.Change, view: View) -> Description:
    headline = f"Move the weights by {change.distance:.4g}, to just past {point(change.weights)}."
    if change.inside == change.weights:
        headline = "That holds already, with no change of weights."
    order = Fact(f"Order at {point(change.inside)}", listed(change.order, view.limit))
    fields = [Field("criterion"), Field("nearest weight", "share"), Field("just beyond", "percent")]
    rows = list(zip(change.profile.criteria, change.weights, change.inside))
    return Description(headline, [order], [_weights_table(fields, rows, view)])


def _weights_table(fields: list[Field], rows: Sequence[Any], view: View) -> Listing:
    """Return a table with a row for each criterion. Only a brief view leaves any out."""
    shown = rows[: view.limit] if view.is_brief else rows
    return Listing(fields, shown, rest=more(len(rows), len(shown), "weight"))


def describe_robustness(
    found: analysis.Robustness, view: View, chances: analysis.Smaa | None = None
) -> Description:
    """Describe the ranking at some weights, and how far they can move before it changes."""
    profile, positions = found.profile, found.profile.positions(found.weights)
    weights = Fact("Weights", named_weights(dict(zip(profile.criteria, found.weights))))
    summary: list[Fact | str] = [weights, *_leader_lines(found, positions)]
    if view.is_brief:
        summary += [Fact("Ranking", Ranked.of(profile.items, positions)), _nearest_change(found)]
        return Description("", summary, [_ranges_table(found, view)])
    ties = [joined(tied, " = ") for tied in profile.ties(found.weights)]
    sentences = [f"Tied: {listed(ties)}" if ties else "", _nearest_change(found)]
    body: list[Block] = [_scores_table(found, positions, view), sentences]
    if found.squared_distance:  # on a boundary, no weight can move freely
        body.append(_ranges_table(found, view))
    if chances is None:
        return Description("", summary, body)
    drawn = describe_smaa(chances, view._replace(is_brief=True), at_one_point=True)
    body += [[f"{drawn.headline}.", *drawn.summary], *drawn.body]
    return Description("", summary, body, criteria=drawn.criteria)


def _leader_lines(found: analysis.Robustness, positions: Sequence[int]) -> Iterator[Fact | str]:
    leaders = [item for item, position in zip(found.profile.items, positions) if position == 1]
    if len(leaders) > 1:
        yield Fact("Tied for first", listed(leaders))
        return
    yield Fact("First", str(leaders[0]))
    if rival := found.new_leader:
        where = f"{rival.distance:.4g} away, at {point(rival.weights)}"
        yield f"Nearest new leader: {rival.item}, {where}."
    else:
        yield f"No weights put another item above {leaders[0]}."


def _nearest_change(found: analysis.Robustness) -> str:
    if found.nearest is None:
        return "No change of weights changes this ranking."
    if not found.squared_distance:
        return "These weights lie on a boundary: the slightest move can change the ranking."
    swaps = listed(_passes((worse, better) for better, worse in found.pairs))
    return f"Nearest change: {swaps}, {found.distance:.4g} away, at {point(found.nearest)}."


def _scores_table(found: analysis.Robustness, positions: Sequence[int], view: View) -> Listing:
    """List the best items with their scores, turned round if higher is better on any scale."""
    profile = found.profile
    sign, best = score_direction(profile.readings)
    top, scores = exact.dot(found.weights, best), profile.scores(found.weights)
    shown = [profile.index(item) for item in found.order[: view.limit]]
    texts = numbers(sign * (top - scores[i]) for i in shown)
    sharing = Counter(positions)
    rows = []
    for i, score in zip(shown, texts):
        tie_mark = "=" if sharing[positions[i]] > 1 else ""
        rows.append((f"{tie_mark}{positions[i]}", profile.items[i], score))
    heading = f"score ({'lower' if sign < 0 else 'higher'} is better)"
    fields = [Field("position", "number"), Field("item"), Field(heading)]
    return Listing(fields, rows, rest=more(len(profile.items), len(rows), "item"))


def _ranges_table(found: analysis.Robustness, view: View) -> Listing:
    allowed = found.weight_set
    fields = [
        Field("criterion"),
        Field("weight", "share"),
        Field("unchanged from", "percent", label="from"),
        Field("unchanged to", "percent", label="to"),
    ]
    weights = zip(allowed.axes, allowed.local(found.weights))
    rows = [(axis, weight * allowed.p1, *found.ranges[axis]) for axis, weight in weights]
    table = _weights_table(fields, rows, view)
    table.caption = "Moving alone, each weight keeps this ranking between these values:"
    return table
