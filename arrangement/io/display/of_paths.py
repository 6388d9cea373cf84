"""Descriptions of moves of the weights: a path, the smallest change, and a ranking's margin."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from arrangement import analysis
from arrangement.io.display.description import (
    MOST_NAMES,
    VALUE_ASSUMPTIONS,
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
from arrangement.regions import Pair, region_facts, region_letters, traits_of
from arrangement.support import exact
from arrangement.support.indexing import Lazy
from arrangement.support.short_rankings import Ranked
from arrangement.support.words import counted, joined, listed, number, numbers, percent, point
from arrangement.weights import identical_groups

CENTRAL_WEIGHTS = (
    "The two leaders tie at the switch. Where no weights were given, a leader has its central "
    "weights: the mean of all those that put it first."
)


@dataclass
class _Weights:
    """A cell that becomes text only if it is shown, as a DataFrame of many steps never does."""

    weights: exact.Point

    def __str__(self) -> str:
        return point(self.weights)


def describe_path(
    path: analysis.Path,
    view: View,
    shortest_paths: int | None = None,
    draws: analysis.Simulation | None = None,
) -> Description:
    """Describe a path or a walk. With `draws`, add the chance that each leader really is best."""
    is_of_leaders = analysis.is_of_leaders(path)
    summary: list[Fact | str] = []
    if analysis.has_leaders(path):
        *earlier, last = map(str, path.leaders)
        if len(earlier) > MOST_NAMES:
            earlier[MOST_NAMES:] = [f"{len(earlier) - MOST_NAMES:,} more"]
        summary.append(Fact("Leading", ", then ".join([*earlier, last])))
    if is_of_leaders:
        summary += _leaders_in_a_tie(path)
    if analysis.is_safest(path):
        summary.append(_why_safest(path))
    if shortest_paths is not None:
        about = "about " if shortest_paths >= 10**15 else ""
        summary.append(Fact("Shortest paths", about + number(shortest_paths)))

    body: list[Block]
    if is_of_leaders and not view.is_brief:
        body = [_moved_weights(path, number) for number in range(len(path.steps))]
        if body:
            body.append([CENTRAL_WEIGHTS])
    else:
        letters = _letters(path, view)
        body = [_steps_table(path, view, letters)]
        if not view.is_brief and analysis.has_leaders(path) and len(path.leaders) > 1:
            body.insert(0, _changes_of_leader(path))
        for label, k in () if is_of_leaders else (("Start", 0), ("End", len(path.steps))):
            where = f" in region {letters[-1 if k else 0]}" if letters else ""
            summary.append(Fact(label + where, region_label(analysis.stop_at(path, k).region)))
    description = Description(path_headline(path), summary, body)
    if draws:
        body.append(_leader_chances(path, view, draws))
        description.criteria[VALUE_ASSUMPTIONS] = by_criterion(draws.values.assumptions)
    return description


def path_headline(path: analysis.Path) -> str:
    """Return a path's length, as in "5 swaps in 4 steps" or "2 changes of leader"."""
    if analysis.is_of_leaders(path):
        return f"{counted(len(path.steps), 'change')} of leader"
    return f"{counted(path.distance, 'swap')} in {counted(len(path.steps), 'step')}"


def _leaders_in_a_tie(path: analysis.Path) -> Iterator[str]:
    """Name the items that are first together with a leader, on a path through the winners' map."""
    for leader, region in zip(path.leaders, path.regions):
        if twins := region_facts(region)["tied_at_cut"]:
            yield f"{listed([leader, *twins])} tie at all weights, and {leader} stands for them."


def _why_safest(path: analysis.Path) -> str:
    d, between = path.start.region.decomposition, analysis.region_ids(path)[1:-1]
    text = "This is the path that depends least on exact weights"
    if len(between) and not traits_of(d).is_grouped:
        text += f": each region on the way has {percent(d.shares[between].min())} of them or more"
    return f"{text}. That says nothing of how safe any item is."


def _moved_weights(path: analysis.Path, number: int) -> Listing:
    """List how each weight moves from one leader to the next, the largest move first."""
    before, after = analysis.stop_weights(path, (number, number + 1))
    old, new = path.leaders[number : number + 2]
    # The straight line between the two is the plainest way, unless a third item leads on it.
    straight = analysis.walk(path.profile, before, after)
    if straight.leaders == (old, new):
        switch = straight.steps[analysis.leader_changes(straight)[0] - 1].crossing
    else:
        switch = path.steps[number].crossing
    moves = zip(path.profile.criteria, zip(before, switch or (), after))
    rows = [
        (name, *(f"{float(weight):.1%}" for weight in weights), _move(weights[-1] - weights[0]))
        for name, weights in sorted(moves, key=lambda move: -abs(move[1][-1] - move[1][0]))
    ]
    stages = [Field(name, "percent") for name in ("before", "switch", "after")]
    fields = [Field("weight of"), *stages, Field("move")]
    return Listing(fields, rows, f"Change {number + 1}, from {old} to {new}:")


def _move(change: Fraction) -> str:
    if not change:
        return "none"
    points = 100 * abs(float(change))
    size = f"{points:.1f}" if points >= 0.05 else "under 0.1"
    return f"{'up' if change > 0 else 'down'} {size} points"


def _letters(path: analysis.Path, view: View) -> list[str]:
    """Return the letters of the regions in the table of steps, and that of the last region."""
    if isinstance(path, analysis.Walk):
        return []
    ids = analysis.region_ids(path).tolist()
    return region_letters(path.start.region.decomposition, [*ids[: view.limit + 1], ids[-1]])


def _steps_table(path: analysis.Path, view: View, letters: list[str]) -> Listing:
    """Return a row for the start and for each step. There may be millions, so they are lazy."""
    count = min(view.limit, len(path.steps))
    if isinstance(path, analysis.Walk):
        where = [Field("part of the way", "percent")]
        whereabouts: Sequence[Any] = Lazy(count + 1, lambda k: [k and path.breakpoints[k - 1]])
    else:
        where = [Field("letter", label="region"), Field("share", "share", is_written=False)]
        ids = analysis.region_ids(path)[: count + 1]
        whereabouts = list(zip(letters, path.start.region.decomposition.shares[ids]))

    def row(k: int) -> tuple[Any, ...]:
        step = analysis.stop_at(path, k)
        swaps = _passes(step.swaps)
        shown = listed(swaps), _Weights(step.crossing or ()), _Weights(step.weights)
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
    steps = range(min(view.limit, len(path.steps)) + 1)
    stops = zip(steps, draws.along(path, steps), analysis.stop_weights(path, steps))
    fields = [Field("step", "number"), Field("leader"), Field("chance ± standard error", "share")]
    rows = [
        (k, stop.leader, Chance(stop.chance, stop.error), point(at, 3)) for k, stop, at in stops
    ]
    caption = f"The chance that each step's leader really is best, from {draws.samples:,} draws:"
    return Listing([*fields, Field("at the weights")], rows, caption)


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


def has_breakable_ties(found: analysis.Robustness) -> bool:
    """Tell whether items tie at these weights that do not tie at all the allowed ones."""
    distinct = identical_groups(found.weight_set).max() + 1
    return bool(len(set(found.profile.positions(found.weights))) < distinct)


def _nearest_change(found: analysis.Robustness) -> str:
    if found.squared_distance == 0:
        return "These weights lie on a boundary: the slightest move can change the ranking."
    if found.nearest is None and has_breakable_ties(found):
        return "Any change of weights can only break the ties, and always in the same way."
    if found.nearest is None:
        return "No change of weights changes this ranking."
    swaps = listed(_passes((worse, better) for better, worse in found.pairs))
    return f"Nearest change: {swaps}, {found.distance:.4g} away, at {point(found.nearest)}."


def _scores_table(found: analysis.Robustness, positions: Sequence[int], view: View) -> Listing:
    """List the best items with their scores, for which higher is better if it is on any scale."""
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
