"""Every number on the page is the library's."""

import re
from fractions import Fraction
from itertools import pairwise, product

import numpy as np
import pytest

import arrangement as ar
from arrangement.analysis import path_line, stop_weights
from arrangement.weights import local_floats
from arrangement.weights.domain import Domain
from viz import region_colors
from viz.canvas.colors import item_colors
from viz.explorer import contents
from viz.explorer.page import explore

pytestmark = pytest.mark.slow


def random_ranks(items, criteria=3, seed=0):
    rng = np.random.default_rng(seed)
    return ar.Profile.from_ranks(np.array([rng.permutation(items) + 1 for _ in range(criteria)]).T)


def long_ratings():
    table = np.random.default_rng(1).random((6, 3))
    twin = np.nextafter(table[0], [1, 0, 1])  # floats cannot tell its scores from the first's
    return ar.Profile.from_ratings(np.vstack([table, twin]))


RANKS = random_ranks(7)
DEGENERATE = ar.Profile.from_ranks(
    [[1, 1, 4], [2, 2, 3], [3, 3, 2], [2, 2, 3], [4, 3, 1], [1, 4, 4]]
)
HUGE = ar.Profile.from_ratings([["1e400", 1, 2], [3, "1e-400", 5], ["7e399", 2, 1], [0, 3, 3]])
SLICE = ar.Slice([3, 0, 2], (1, 2, 3, 4, 5))

CASES = {
    "ranks": lambda: ar.decompose(RANKS),
    "shared lines and identical items": lambda: ar.decompose(DEGENERATE),
    "17 digits": lambda: ar.decompose(long_ratings()),
    "beyond floats": lambda: ar.decompose(HUGE),
    "bounded slice": lambda: ar.decompose(random_ranks(7, 5), within="w[0] <= 0.3", slice=SLICE),
    "two criteria": lambda: ar.decompose(random_ranks(7, 2), within="w[0] <= 0.8"),
    "a slice of two": lambda: ar.decompose(random_ranks(7, 5), slice=ar.Slice([3, 1])),
    "a fixed ratio": lambda: ar.decompose(random_ranks(7, 4), within="w[0] = 2 * w[2]"),
    "an item above another": lambda: ar.decompose(RANKS, within="4 above 6"),
    "top set": lambda: ar.decompose_top(random_ranks(30), 4),
    "top order": lambda: ar.decompose_top(random_ranks(20), 3, ordered=True),
    "identical items at the cut": lambda: ar.decompose_top(DEGENERATE, 2),
}


def is_shown_as(share, text):
    if text == "<0.0001%":
        return 0 < share < 1e-6
    if text == ">99.9%":
        return 0.9995 <= share < 1
    shown = float(text.removesuffix("%")) / 100
    half_a_digit = 0.00500001 * 10 ** np.floor(np.log10(shown)) if shown else 0
    return abs(shown - share) <= half_a_digit


def sample_weights(d):
    """Weights inside regions, on their edges and at their corners."""
    regions = {*d.largest(3), d[int(d.shares.argmin())], *d[:: max(1, len(d) // 2)]}
    for region in sorted(regions, key=int):
        corners = region.vertices
        yield region.weights
        yield from corners[:3]
        yield tuple((a + b) / 2 for a, b in zip(*corners[:2]))


@pytest.mark.parametrize("case", CASES)
def test_ranking_ties_and_share_are_pythons_on_boundaries_too(visit, case):
    d = CASES[case]()
    samples = list(dict.fromkeys(sample_weights(d)))
    sights = visit(explore(d)).follows_each({"w": d.weight_set.local(w)} for w in samples)
    for weights, seen in zip(samples, sights, strict=True):
        order, touching = d.profile.order(weights), d.at(weights)
        tied = {item for group in d.profile.ties(weights) for item in group}
        assert seen["order"] == [str(item) for item in order]
        assert seen["positions"] == sorted(d.profile.positions(weights))
        assert seen["tied"] == [item in tied for item in order]
        if len(touching) == 1:
            assert is_shown_as(touching[0].share, seen["share"].split()[0])
        else:
            assert seen["share"].startswith(
                f"{len(touching)} " if len(touching) <= 12 else "More than 12 "
            )


def test_the_last_digit_of_a_typed_weight_decides(visit):
    reader = visit(explore([[1, 2, 0], [2, 1, 0]]))
    assert reader.follows(w=("0.1", "1/10", 0))["positions"] == [1, 1]
    assert reader.follows(w=("50%", "50 %", "0%"))["positions"] == [1, 1]
    assert reader.types(1, "50.000000000000000000000001")["order"] == ["1", "0"]
    assert reader.types(1, "49.999999999999999999999999")["order"] == ["0", "1"]
    assert reader.types(1, "100/2 %")["positions"] == [1, 1]


@pytest.mark.parametrize("case", ["ranks", "bounded slice", "two criteria", "a fixed ratio"])
def test_the_nearest_change_and_the_ranges_are_those_of_robustness(visit, case):
    d = CASES[case]()
    points = [[(5 * a + b) / 6 for a, b in zip(r.weights, r.vertices[0])] for r in d.largest(5)]
    links = ({"view": "sensitivity", "w": d.weight_set.local(weights)} for weights in points)
    for weights, seen in zip(points, visit(explore(d)).follows_each(links), strict=True):
        distance = float(re.search(r"([\d.]+) points", seen["findings"][0])[1])
        assert distance == pytest.approx(100 * ar.robustness(d, weights).distance, abs=0.051)
        ranges = ar.robustness(d.profile, weights, within=d.weight_set.constraints).ranges
        for ends, text in zip(ranges.values(), seen["values"], strict=True):
            assert all(map(is_shown_as, ends, text.split(" to ")))


@pytest.mark.parametrize("profile", [random_ranks(5, 5), random_ranks(5, 20, seed=3)])
def test_a_map_that_the_page_works_out_itself_is_pythons_slice(visit, profile):
    reader, count = visit(explore(profile)), len(profile.criteria)
    weights = [90, 2, 70, 110, *range(1, count - 3)]
    chosen = ar.Slice([3, 0, 2], weights)
    d, link = ar.decompose(profile, slice=chosen), {"v": 2, "w": weights, "axes": (4, 1, 3)}
    seen = reader.follows(view="rankings", **link)
    assert len(d) > 3
    shares = {str(region).replace(">", "›"): region.share for region in d}
    bars = list(zip(seen["labels"], seen["values"]))[:10]
    assert all(is_shown_as(shares[label], share) for label, share in bars)
    assert [shares[label] for label, _ in bars] == [region.share for region in d.largest(10)]
    leaders = {str(r): r.share for r in ar.decompose_top(profile, 1, slice=chosen)}
    assert sorted(seen["leaders"]) == sorted(leaders)
    assert all(map(is_shown_as, map(leaders.get, seen["leaders"]), seen["leaderShares"]))
    tops = ar.decompose_top(profile, 2, slice=chosen).largest(10)
    seen = reader.follows(view="top", k=2, **link)
    assert all(is_shown_as(r.share, text) for r, text in zip(tops, seen["values"], strict=True))
    seen = reader.follows(view="item", item=1, **link)
    places = [share for share in ar.position_shares(d)[1] if share > 1e-12]
    assert all(is_shown_as(*pair) for pair in zip(places, seen["values"], strict=True))


@pytest.mark.parametrize("case", CASES)
def test_the_shortest_and_safest_paths_are_pythons(visit, monkeypatch, case):
    d = CASES[case]()
    if d.kind == "top":
        monkeypatch.setattr(contents, "MAX_RANKED_ITEMS", 0)
    reader, regions = visit(explore(d)), d.largest(4)
    points = [at for region in regions for at in (region.weights, region.vertices[0])]
    routes = {"shortest": ar.shortest_path, "safest": ar.safest_path}
    sliders = Domain(d.profile, d.weight_set.constraints).totals
    paths, links = [], []
    for (start, end), (route, find) in product(zip(points, points[3:]), routes.items()):
        paths.append(find(d, start, end))
        ends = {"from": d.weight_set.local(start), "w": sliders(end)}
        step = len(paths[-1].steps) // 2
        links.append({"v": 2, "view": "path", "route": route, "step": step, **ends})
    for path, link, seen in zip(paths, links, reader.follows_each(links), strict=True):
        if not path.distance:
            assert "does not change" in seen["findings"][0]
            continue
        assert f" {path.distance} swap" in seen["findings"][3]
        if link["route"] == "safest" and (between := path.regions[1:-1]):
            narrowest = re.search(r"has (\S+) of (?:the map|this slice)", seen["findings"][3])[1]
            assert is_shown_as(min(region.share for region in between), narrowest)
        stop = np.float64(sliders(*stop_weights(path, [link["step"]])))
        assert np.allclose(np.float64(seen["weights"]) / 100, stop, atol=0.002)
        if len(d.weight_set.axes) == 3:
            right, _, top = local_floats(d.weight_set, path_line(path, ())).T
            line = np.column_stack([right + top / 2, (1 - top) * 3**0.5 / 2])
            drawn = [corner.split(",") for corner in seen["route"][1:].split("L")]
            assert np.float64(drawn) == pytest.approx(line, abs=1e-9)


def test_bars_and_map_have_the_shares_and_colours_of_the_figures(visit):
    d = ar.decompose(RANKS)
    reader, largest = visit(explore(RANKS)), d.largest(10)
    assert reader.page.is_checked("[value=winners]")
    seen = reader.follows()
    assert seen["labels"][0] == str(largest[0]).replace(">", "›")
    assert reader.page.locator("#detail .letter").all_inner_texts() == [r.letter for r in largest]
    for region, label in zip(largest[1:], seen["labels"][1:]):
        riser, passed = map(int, re.match(r"As A, but (\d) passes (\d)", label).groups())
        assert region.positions[riser] < region.positions[passed]
        assert largest[0].positions[riser] > largest[0].positions[passed]
    assert seen["labels"][10] == f"{len(d) - 10} others"
    shares = [region.share for region in largest]
    assert all(map(is_shown_as, [*shares, 1 - sum(shares)], seen["values"]))
    for region in largest[:5]:
        assert reader.color_at(region.centroid) == [*region_colors(d)[region.id], 255]


def test_winners_have_their_hues_and_shares_of_the_figures(visit):
    reader, leaders = visit(explore(RANKS)), ar.decompose_top(RANKS, 1).largest(10)
    seen = reader.sees()
    assert seen["leaders"] == list(map(str, leaders))
    assert all(map(is_shown_as, (region.share for region in leaders), seen["leaderShares"]))
    fills = reader.page.evaluate(
        "[...document.querySelectorAll('.fill')].map((e) => e.style.background)"
    )
    hues = item_colors(leaders[0].decomposition.profile)[list(map(int, seen["leaders"]))].tolist()
    assert fills == [f"rgb{tuple(hue)}" for hue in hues]


def test_an_items_heatmap_is_lighter_where_it_is_better(visit):
    d, reader = ar.decompose(RANKS), visit(explore(RANKS))
    seen = reader.follows(view="item", item=2)
    shares = {f"Position {p + 1}": s for p, s in enumerate(ar.position_shares(d)[2]) if s > 1e-12}
    assert seen["labels"] == list(shares)
    assert all(map(is_shown_as, shares.values(), seen["values"]))
    shades = sorted({(r.positions[2], sum(reader.color_at(r.centroid))) for r in d.largest(10)})
    assert len(shades) > 1
    assert all(a[0] < b[0] and a[1] > b[1] for a, b in pairwise(shades))


def test_a_pairs_split_is_its_pairwise_share(visit):
    reader, shares = visit(explore(DEGENERATE)), ar.pairwise_shares(DEGENERATE)
    for a, b in [(0, 4), (2, 1), (0, 5)]:
        seen = reader.follows(view="pair", first=a, second=b)
        assert seen["labels"] == [f"{a} is ahead", f"{b} is ahead"]
        assert all(map(is_shown_as, [shares[a, b], shares[b, a]], seen["values"]))
    reader.follows(view="pair", first=1, second=3)
    assert "They tie all over the map." in reader.page.inner_text("#detail")


@pytest.mark.parametrize(
    ("profile", "start", "end"),
    [
        (RANKS, (9, 1, 1), (1, 2, 8)),
        (DEGENERATE, (0, 1, 0), (0, 0, 1)),  # along the rim, from one tie to another
        (long_ratings(), (1, 7, 1), (5, 1, 5)),
    ],
)
def test_the_path_is_pythons_walk(visit, profile, start, end):
    reader, walk = visit(explore(profile)), ar.walk(profile, start, end)
    assert len(walk.steps) > 1
    for number, step in enumerate(walk.steps, 1):
        seen = reader.follows(view="path", w=end, step=number, **{"from": start})
        weights = end if number == len(walk.steps) else step.weights
        assert seen["order"] == [str(item) for item in profile.order(weights)]
        assert seen["positions"] == sorted(profile.positions(weights))
        clauses = reader.page.text_content("#detail [aria-current=true] .change").split("; ")
        said = [list(map(int, re.findall(r"\d+", c))) for c in clauses if " passes " in c]
        swaps = {(riser, other) for riser, *others in said for other in others}
        assert swaps == set(step.swaps)
    assert reader.page.text_content("#detail-title").startswith(f"{len(walk.steps)} steps")


def test_a_path_is_told_by_its_leaders_on_a_map_of_top_groups_too(visit, monkeypatch):
    profile, start, end = random_ranks(12), (30, 1, 2), (1, 2, 30)
    leaders = ar.walk(profile, start, end).leaders
    assert len(leaders) > 1
    for most in (50_000, 100):
        monkeypatch.setattr(contents, "MAX_REGIONS", most)
        seen = visit(explore(profile)).follows(view="path", w=end, **{"from": start})
        assert seen["findings"][0] == f"First place: {' → '.join(map(str, leaders))}."


def test_20000_regions_stay_full(visit):
    profile = random_ranks(31)
    d, reader = ar.decompose(profile), visit(explore(profile))
    assert len(d) > 20_000
    assert f"{len(d):,} possible rankings" in reader.page.text_content("#summary")
    seen = reader.drags((1, 1, 1), (3, 2, 6))
    weights = list(map(Fraction, seen["weights"]))
    assert seen["order"] == [str(item) for item in profile.order(weights)]


def test_many_items_get_top_regions_and_still_their_exact_ranking(visit):
    table = np.random.default_rng(2).integers(0, 40, (2500, 3))
    profile = ar.Profile.from_ratings(table)
    reader = visit(explore(profile))
    assert "shows which items lead" in reader.page.inner_text("#notes")
    assert f"{len(ar.decompose_top(profile, 10))} possible top 10" in reader.page.inner_text(
        "#summary"
    )
    for weights in [(1, 0, 0), (1, 1, 1), (17, 5, 3)]:
        seen = reader.follows(w=weights)
        assert seen["order"] == [str(item) for item in profile.order(weights)[:200]]
        assert seen["positions"] == sorted(profile.positions(weights))[:200]
    reader.follows(view="item", item=7, w=(1, 2, 3))
    assert f"7 is in position {profile.positions((1, 2, 3))[7]:,} here" in reader.page.inner_text(
        "#detail"
    )
