from fractions import Fraction as F
from itertools import combinations, groupby, pairwise, product

import networkx as nx
import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import arrangement as ar
from arrangement.analysis import path_line, stop_weights
from tests import cases, reference
from tests.cases import ANNE, FOUR_CRITERIA, random_ranks

choices = st.integers(0, 100)


def reference_graph(table):
    graph, polygons = nx.Graph(), reference.regions(reference.fractions(table))
    graph.add_nodes_from(polygons)
    for a, b in reference.contacts(polygons)[0]:
        graph.add_edge(a, b, weight=len(reference.swapped(a, b)))
    return graph


def keys(path):
    return tuple(region.positions for region in path.regions)


@pytest.mark.slow
@given(cases.plain_tables | cases.last_digit, choices, choices)
def test_shortest_paths_match_networkx_on_the_reference(table, i, j):
    d, values = ar.decompose(table), reference.fractions(table)
    source, target = d[i % len(d)], d[j % len(d)]
    ends = source.positions, target.positions
    expected = set(map(tuple, nx.all_shortest_paths(reference_graph(table), *ends, "weight")))
    assert sorted(map(keys, ar.all_shortest_paths(d, source, target))) == sorted(expected)
    assert ar.count_shortest_paths(d, source, target) == len(expected)

    path = ar.shortest_path(d, source, target)
    assert keys(path) in expected and path.distance == len(reference.swapped(*ends))
    assert path.leaders == tuple(item for item, _ in groupby(r.order[0] for r in path.regions))
    for before, step in zip(keys(path), path.steps):
        after, there = step.region.positions, reference.positions(values, step.crossing)
        assert reference.positions(values, step.weights) == after
        assert {tuple(sorted(pair)) for pair in step.swaps} == reference.swapped(before, after)
        assert all(after[a] < after[b] and there[a] == there[b] for a, b in step.swaps)
        assert len(d.at(step.crossing)) == 2


@pytest.mark.slow
@given(cases.plain_tables, choices, choices, choices, st.integers(1, 4))
def test_paths_under_conditions(table, i, j, item, top):
    d, graph, item = ar.decompose(table), reference_graph(table), item % len(table)
    if top == 1:
        condition, allowed = {"never_first": item}, [key for key in graph if key[item] > 1]
    else:
        condition, allowed = {"in_top": {item: top}}, [key for key in graph if key[item] <= top]
    inside = [region for region in d if region.positions in allowed] or d
    source, target, graph = (
        inside[i % len(inside)],
        inside[j % len(inside)],
        graph.subgraph(allowed),
    )
    if allowed and nx.has_path(graph, source.positions, target.positions):
        expected = set(
            map(tuple, nx.all_shortest_paths(graph, source.positions, target.positions, "weight"))
        )
        assert keys(ar.shortest_path(d, source, target, **condition)) in expected
        assert keys(ar.shortest_path(d, source, target, where=inside.__contains__)) in expected
        assert ar.count_shortest_paths(d, source, target, **condition) == len(expected)
    else:
        with pytest.raises(ar.NoPathError, match="There is no path on which"):
            ar.shortest_path(d, source, target, **condition)


def test_no_path_says_why():
    d = ar.decompose([[0, 4, 0], [4, 0, 0], [1, 1, 0]])
    with pytest.raises(ar.NoPathError, match=r"2 is never first.*separate them"):
        ar.shortest_path(d, (1, 0, 0), (0, 1, 0), never_first=2)
    with pytest.raises(ar.NoPathError, match="its end breaks"):
        ar.safest_path(d, (1, 0, 0), (0, 1, 0), in_top={0: 2})


@pytest.mark.slow
@given(cases.tables, choices, choices)
@example([(10**30 + 1, 0, 0), (0, 10**30 + 3, 0), (0, 0, 10**30 + 9)], 0, 4)
@example([(10**30 + 9, 0, 0), (0, 10**30 + 3, 0), (0, 0, 10**30 + 1)], 0, 4)
def test_the_safest_path_has_the_largest_smallest_region(table, i, j):
    d, graph = ar.decompose(table), reference_graph(table)
    source, target = d[i % len(d)], d[j % len(d)]
    shares = reference.shares(reference.fractions(table)) | {
        source.positions: 1,
        target.positions: 1,
    }
    for floor in sorted(shares.values(), reverse=True):
        large = graph.subgraph(key for key in graph if shares[key] >= floor)
        if nx.has_path(large, source.positions, target.positions):
            break
    path = ar.safest_path(d, source, target)
    assert min(shares[key] for key in keys(path)) == floor and nx.is_path(graph, keys(path))
    assert path.distance == nx.dijkstra_path_length(large, source.positions, target.positions)


def test_ends_may_be_regions_ids_orders_or_weights():
    d = ar.decompose(ANNE)
    (source,), (target,) = d.at((1, 0, 0)), d.at((0, 0, 1))
    by_name = {"life": 0, "complexity": 2, "effectiveness": 0}
    for end in (source, source.id, source.order, d.at((1, 0, 0)), [1, 0, 0], by_name):
        assert ar.shortest_path(d, end, target).regions[0] == source
    for bad, message in [
        (99, "no region"),
        (["T1", "T2"], "each of the 5"),
        (ar.decompose(ANNE)[0], "another"),
    ]:
        with pytest.raises(ar.InputError, match=message):
            ar.shortest_path(d, bad, target)


@pytest.mark.parametrize(
    "find", [ar.shortest_path, ar.safest_path, lambda *a: next(ar.all_shortest_paths(*a))]
)
def test_weights_on_a_boundary_start_from_the_nearer_side(find):
    d = ar.decompose(ANNE)
    assert find(d, (1, 1, 0), (0, 1, 0)).distance == find(d, (1, 1, 0), (1, 0, 0)).distance == 0


@pytest.mark.parametrize(
    "d",
    [
        ar.decompose(FOUR_CRITERIA),
        ar.decompose(random_ranks(8, 2)),
        ar.decompose_top(random_ranks(12), 3),
        ar.decompose_top(random_ranks(12), 3, ordered=True),
        ar.decompose_item(random_ranks(12), 2),
    ],
)
def test_paths_on_other_kinds(d):
    for target in range(0, len(d), 3):
        expected = list(nx.all_shortest_paths(d.graph, 0, target, "distance"))
        assert [r.id for r in ar.shortest_path(d, 0, target).regions] in expected
        assert ar.count_shortest_paths(d, 0, target) == len(expected)


@given(cases.tables, cases.weights, cases.weights)
def test_the_straight_walk(table, source, target):
    values, source, target = reference.fractions(table), cases.unit(source), cases.unit(target)

    def place(t):
        return tuple(a + t * (b - a) for a, b in zip(source, target))

    scores = [(reference.dot(row, source), reference.dot(row, target)) for row in values]
    gaps = [(a[0] - b[0], a[1] - b[1]) for a, b in combinations(scores, 2)]
    cuts = sorted({x / (x - y) for x, y in gaps if x * y < 0})
    rankings = [reference.positions(values, place(F(a + b, 2))) for a, b in pairwise([0, *cuts, 1])]
    walk = ar.walk(table, source, target)
    assert list(walk.breakpoints) == cuts and list(keys(walk)) == rankings
    assert [step.crossing for step in walk.steps] == list(map(place, cuts))
    assert [reference.positions(values, s.weights) for s in (walk.start, *walk.steps)] == rankings
    swaps = [reference.swapped(*pair) for pair in pairwise(rankings)]
    assert [{tuple(sorted(pair)) for pair in step.swaps} for step in walk.steps] == swaps
    assert walk.distance == sum(map(len, swaps))
    assert walk.leaders == tuple(item for item, _ in groupby(key.index(1) for key in rankings))


def test_a_walk_along_a_tie_line_and_through_a_vertex():
    walk = ar.walk(ANNE, (1, 1, 0), (0, 1, 1))
    assert [str(region) for region in walk.regions] == [
        "T1 > T2 = T3 > T4 > T5",
        "T1 > T2 = T3 > T5 > T4",
    ]
    through = ar.walk([[3, 0, 0], [0, 3, 0], [0, 0, 3]], (1, 2, 3), (3, 2, 1))
    assert (list(through.breakpoints), through.steps[0].swaps) == (
        [F(1, 2)],
        ((1, 0), (2, 0), (2, 1)),
    )


def test_a_walk_with_many_items_and_criteria():
    table, source, target = random_ranks(300, 17), range(1, 18), [1] + [0] * 16
    ends = (reference.positions(table.tolist(), weights) for weights in (source, target))
    assert ar.walk(table, source, target).distance == len(reference.swapped(*ends))


@pytest.mark.slow
@given(cases.plain_tables, cases.weights, cases.weights)
@example([[4, 2, 5], [2, 4, 1], [1, 3, 3], [5, 1, 2], [3, 5, 4]], (1, 1, 1), (0, 0, 1))
def test_the_safest_path_between_boundaries_is_the_best_of_any_ends(table, source, target):
    def merit(path):
        return min((region.share for region in path.regions[1:-1]), default=1), -path.distance

    d = ar.decompose(table)
    best = max(merit(ar.safest_path(d, a, b)) for a in d.at(source) for b in d.at(target))
    assert merit(ar.safest_path(d, source, target)) == best
    assert best == (F(151, 1080), -2) or table[0] != [4, 2, 5] or source != (1, 1, 1)


@pytest.mark.parametrize("seed", range(3))
def test_the_safest_path_among_shares_smaller_than_the_float_error(seed):
    d = ar.decompose(np.random.default_rng(seed).lognormal(8, 9, (11, 3)))
    source, target = d.largest(len(d))[-2:]
    shares = {region.id: region.share for region in d} | {source.id: 1, target.id: 1}
    assert [r.id for r in d.largest(len(d))] == sorted(range(len(d)), key=lambda i: -d[i].share)
    graph = nx.Graph([(a, b, {"weight": min(shares[a], shares[b])}) for a, b in d.edges.tolist()])
    widest = nx.shortest_path(nx.maximum_spanning_tree(graph), source.id, target.id)
    found = ar.safest_path(d, source, target)
    assert min(shares[r.id] for r in found.regions) == min(map(shares.get, widest)) < 1e-11


@pytest.mark.slow
@given(cases.plain_tables, st.integers(0, 6), choices, choices)
@example(ANNE.values, 2, 0, 6)
def test_a_path_over_groups_never_leaps(table, place, i, j):
    d = ar.decompose(table)
    groups = ar.group_regions(d, lambda order: order[place % len(order)])
    source, target = d[i % len(d)], d[j % len(d)]

    def cost(a, b, edge):
        return edge["distance"] if groups.group_of[a] != groups.group_of[b] else 0

    for same in (groups, ar.group_regions(groups, str)):
        path = ar.shortest_path(same, source.weights, target.weights)
        assert path.distance == nx.dijkstra_path_length(d.graph, source.id, target.id, cost)
        assert (path.regions[0],) == same.at(source.weights)
        assert (path.regions[-1],) == same.at(target.weights)
        for before, step in zip(path.regions, path.steps):
            assert same.at(step.weights) == (step.region,)
            assert set(same.at(step.crossing)) == {before, step.region}


def test_two_pieces_of_one_group_are_some_swaps_apart():
    groups = ar.group_regions(ar.decompose(ANNE), lambda order: order[2])
    path = ar.shortest_path(groups, (1, 0, 0), (0, 0, 1))
    assert [group.value for group in path.regions] == ["T3", "T5", "T2"]
    back = ar.shortest_path(groups, (0, 1, 0), (0, 0, 1))
    assert [group.value for group in back.regions] == ["T2", "T3", "T5", "T2"]
    assert back.distance == 3


def meets(polygon, start, end):
    """Whether a convex polygon has a point of the segment."""
    segment = [start, end]
    for p, q in zip(polygon, polygon[1:] + polygon[:1]):
        segment = reference.clip(segment, np.cross(np.array(p), np.array(q)))
    return bool(segment)


def best_by_brute_force(graph, sources, targets, away):
    """Every path that is best by swaps, then changes of leader, then borders from the line."""
    merits = {
        tuple(path): (
            nx.path_weight(graph, path, "weight"),
            sum(a.index(1) != b.index(1) for a, b in pairwise(path)),
            sum(map(away.get, path)),
        )
        for a, b in product(sources, targets)
        if a in graph and b in graph and nx.has_path(graph, a, b)
        for path in nx.all_shortest_paths(graph, a, b, "weight")
    }
    least = min(merits.values(), default=None)
    return [path for path in merits if merits[path] == least]


@pytest.mark.slow
@given(cases.plain_tables, cases.weights, cases.weights, choices)
@settings(max_examples=settings().max_examples // 2)
@example(random_ranks(5, seed=4).tolist(), (7, 1, 2), (1, 7, 3), 1)  # the straight line is worse
def test_ties_go_to_the_fewest_changes_of_leader_and_then_to_the_straight_line(table, a, b, item):
    d, graph, item = ar.decompose(table), reference_graph(table), item % len(table)
    polygons, ends = reference.regions(reference.fractions(table)), (cases.unit(a), cases.unit(b))
    shares = {key: reference.area(polygon) for key, polygon in polygons.items()}
    sources, targets = ({k for k in graph if reference.holds(polygons[k], end)} for end in ends)
    on_line = {key for key in graph if meets(polygons[key], *ends)}
    away = nx.multi_source_dijkstra_path_length(graph, on_line, weight=lambda *_: 1)

    def best(allowed):
        return best_by_brute_force(graph.subgraph(allowed).copy(), sources, targets, away)

    assert keys(ar.shortest_path(d, *ends)) in best(graph)
    if expected := best(key for key in graph if key[item] > 1):
        assert keys(ar.shortest_path(d, *ends, never_first=item)) in expected
    safest = keys(ar.safest_path(d, *ends))
    floor = min((shares[key] for key in safest[1:-1]), default=1)
    assert safest in best(sources | targets | {key for key in graph if shares[key] >= floor})


@pytest.mark.parametrize("criteria", [3, 4, 5])
def test_a_path_follows_the_straight_line_unless_it_can_save_a_change_of_leader(criteria):
    d, random = ar.decompose(random_ranks(6, criteria)), np.random.default_rng(0)
    for source, target in random.integers(1, 10**6, (15, 2, criteria)).tolist():
        path, straight = ar.shortest_path(d, source, target), ar.walk(d, source, target)
        assert keys(path) == keys(straight) or len(path.leaders) < len(straight.leaders)


def test_no_needless_treatment():
    profile = ar.read(cases.ROOT / "examples/data/benefit_risk.csv", lower=["nausea", "serious"])
    path = ar.shortest_path(ar.decompose(profile), (8, 1, 1), (3, 1, 6))
    assert path.leaders == ("Drug A", "Drug C")
    assert (path.source, path.target) == (cases.unit((8, 1, 1)), cases.unit((3, 1, 6)))


@pytest.mark.parametrize("criteria", [2, 3, 6])
def test_between_two_items_the_leader_changes_as_seldom_as_it_can(criteria):
    table = random_ranks(12, criteria)
    profile = ar.Profile.from_ranks(table, items=[f"Drug {k}" for k in range(12)])
    d = ar.decompose_top(profile, 1)
    for source, target in combinations(d, 2):
        path = ar.shortest_path(d, source.items[0], list(target.items))
        assert len(path.steps) == nx.shortest_path_length(d.graph, source.id, target.id)
        assert (path.source, path.target) == (source.centroid, target.centroid)
        for old, new, step in zip(path.leaders, path.leaders[1:], path.steps):
            there = reference.positions(table.tolist(), step.crossing)
            assert there[profile.index(old)] == there[profile.index(new)] == 1


def test_an_item_stands_for_every_region_that_it_leads():
    d = ar.decompose(ANNE)
    assert ar.shortest_path(d, "T1", "T5").distance == 1
    with pytest.raises(ar.NoPathError, match="No weights put T4 first"):
        ar.shortest_path(d, "T1", "T4")
    lettered = ar.decompose(ar.Profile.from_ranks(ANNE.values, items=list("EDCBA")))
    assert ar.shortest_path(lettered, "A", 0).regions[0].letter == "A"
    assert ar.shortest_path(lettered, ["A"], 0).leaders[0] == "A"


@pytest.mark.parametrize("find", [ar.shortest_path, ar.safest_path])
@pytest.mark.parametrize("within", [None, "w[0] >= 0.05"])
def test_the_drawn_line_joins_the_given_weights_through_the_regions(find, within):
    table, random = random_ranks(9).tolist(), np.random.default_rng(0)
    d = ar.decompose(table, within=within)
    for source, target in random.integers(15, 100, (10, 2, 3)).tolist():
        path = find(d, source, target)
        steps = range(len(path.regions))
        line = np.array(path_line(path, steps))
        assert np.allclose(line[[0, -1]], np.array([cases.unit(source), cases.unit(target)], float))
        middles = [*(line[1:-2] + line[2:-1]) / 2]
        assert np.allclose(stop_weights(path, steps[1:-1]), middles)
        assert tuple(reference.positions(table, at) for at in middles) == keys(path)[1:-1]
        turns = [path.source, *(step.crossing for step in path.steps), path.target]
        drawn, by_middles = (np.diff(np.array(each, float), axis=0) for each in (line, turns))
        assert np.hypot.reduce(drawn, 1).sum() <= np.hypot.reduce(by_middles, 1).sum() + 1e-12


def test_a_rival_that_wins_by_the_fixed_weights_is_not_called_better_on_every_criterion():
    fixed_third = ar.Slice([0, 1], (1, 1, 1))
    with pytest.raises(ar.NoPathError, match=r"allowed weights put 1 first\. It never beats 0\.$"):
        ar.smallest_change([[1, 1, 0], [0, 0, 9]], (1, 1, 1), 1, slice=fixed_third)


def test_an_item_that_only_a_fixed_ratio_keeps_from_first_place_is_told_so():
    profile = ar.Profile.from_ranks([[1, 2, 1], [2, 1, 2]], items=["T1", "T2"], criteria="abc")
    with pytest.raises(ar.NoPathError, match="No allowed weights put T2 first"):
        ar.shortest_path(ar.decompose(profile, within="a = 2 b"), "T1", "T2")
