import re
import subprocess
import sys
from fractions import Fraction as F
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

import arrangement as ar
from arrangement.regions.partition import letters_of
from arrangement.support.facade import internal_of
from arrangement.support.words import letters
from tests.cases import ANNE, FOUR_CRITERIA, random_ranks

TABLE = np.array(ANNE.values, int)
ENDS = (1, 0, 0), (0, 0, 1)
ODD_NAMES = ["<script>x</script>", "$5 & $6", "a\x1b[2Jb", "東京", '"><img src=x>']


def results(source):
    d = ar.decompose(source)
    a, b, *_, last = d.items
    top, seen = ar.decompose_top(source, 2), ar.estimate(source, samples=200)
    return [
        *(d.profile, d.weight_set, d, top, seen, ar.decompose_top(source, 2, ordered=True)),
        *(ar.decompose_item(source, b), ar.group_regions(d, lambda order: order[0])),
        ar.decompose_nonlinear(source, {d.criteria[0]: ar.sigmoid()}),
        *(ar.measures(d, exact=True), ar.measures(source), ar.measures(top), ar.measures(seen)),
        *(ar.rankability(d), ar.verify(d), ar.shortest_path(d, *ENDS), ar.shortest_path(d, 0, 0)),
        *(ar.shortest_path(top, *ENDS), ar.walk(source, *ENDS), ar.walk(source, *[(1, 2, 9)] * 2)),
        *(ar.smallest_change(d, (1, 1, 1), last), ar.robustness(d, (1, 2, 3))),
        *(ar.pair_split(d, a, b), ar.smaa(source, uncertainty=0.5, samples=50)),
        *(ar.agreement(d, [last]), ar.optimal_rankings(d.profile)),
        ar.overlap(d, ar.optimal_rankings(d.profile)),
    ]


def page(result):
    return ElementTree.fromstring(result._repr_html_().replace("\x1b", ""))


def words(result):
    """Of the text, and of the HTML."""
    return [" ".join(text.split()) for text in (repr(result), " ".join(page(result).itertext()))]


def shown(result):
    head, *rows = ([cell.text or "" for cell in row] for row in page(result).iter("tr"))
    return pd.DataFrame(rows, columns=head)


def test_every_result_says_that_a_plain_table_is_smaller_is_better(tmp_path):
    for result in results(TABLE):
        assert all("smaller is better; 1 to 5, unscaled" in text for text in words(result))
        assert max(map(len, repr(result).splitlines())) <= 80
        ar.write(result, tmp_path / "table.csv")
        frame = ar.to_dataframe(result)
        assert pd.read_csv(tmp_path / "table.csv").shape == frame.shape and len(frame)


def test_names_stay_text_and_each_direction_is_said():
    profile = ar.Profile.from_ratings(
        TABLE * [-1, 1, 1], ["max", "min", "min"], items=ODD_NAMES, criteria=["<b>", "y", "item"]
    )
    for result in results(profile):
        tags = {element.tag for element in page(result).iter()}
        assert tags <= {"div", "b", "table", "thead", "tbody", "tr", "th", "td"}
        assert "\x1b" not in repr(result)
        for text in words(result):
            assert "<b>: higher is better; -5 to -1, min-max scaled" in text
            assert "y, item: lower is better" in text
    assert ar.to_dataframe(profile).iloc[0].tolist() == [ODD_NAMES[0], -1, 1, 2]


@pytest.mark.parametrize(
    ("table", "within"),
    [
        ([[1, 2, 3]], None),
        ([[1, 2], [2, 1]], None),
        ([[1, 1, 1], [1, 1, 1]], None),
        (FOUR_CRITERIA, None),
        (FOUR_CRITERIA, "w[0] = 2 * w[1]"),
    ],
)
def test_small_and_odd_shapes(table, within):
    d = ar.decompose(table, within=within)
    here = d[0].weights
    for result in (
        *(d, d.weight_set, ar.measures(d), ar.rankability(d), ar.verify(d)),
        *(ar.robustness(d, here), ar.walk(d, here, here), ar.shortest_path(d, 0, len(d) - 1)),
        *(ar.decompose_top(table, 1), ar.decompose_item(table, 0), ar.optimal_rankings(d.profile)),
    ):
        assert all("smaller is better" in text for text in words(result))
        assert len(ar.to_dataframe(result))


def test_optimal_orders_too_many_to_list():
    best = ar.optimal_rankings(np.zeros((9, 9), int))
    assert "362,880 optimal orders of 9 items" in repr(best) and "362,870 more orders" in repr(best)
    assert len(ar.to_dataframe(best)) == 1000


def test_twenty_criteria_share_their_lines():
    table = np.random.default_rng(0).random((30, 20))
    text = repr(ar.Profile.from_ratings(table, ["max", "min"] * 10))
    assert "0, 2, 4, 6, 8, 10, 12, 14, 16, 18: higher is better; min-max scaled" in text
    assert "20 more items and" in text and max(map(len, text.splitlines())) <= 80


def test_a_decomposition_leads_with_who_wins():
    d = ar.decompose(ANNE)
    assert repr(d).splitlines()[1] == "  First: T1 (96%), T5 (4%)"
    assert shown(d).iloc[0].tolist() == ["A", "3", "25%", "T1 > T2 > T3 > T5 > T4"]
    assert repr(d[3]) == "<Region A: T1 > T2 > T3 > T5 > T4 (25%)>"
    assert shown(d[3]).equals(shown(d)[:1])
    assert ar.to_dataframe(d[3]).equals(ar.to_dataframe(d, limit=1))


def test_a_large_decomposition_finds_the_same_leaders_another_way(monkeypatch):
    d = ar.decompose(random_ranks(12), within="w[0] <= 0.6")
    text = repr(d)
    monkeypatch.setattr("arrangement.regions.queries.MOST_POSITIONS", 0)
    assert repr(d) == text and "First:" in text and "with: w[0] <= 0.6" in text


def test_identical_items_are_shown_as_tied():
    profile = ar.Profile.from_ranks([[1, 1, 3], [1, 1, 3], [3, 3, 1]], items="ABC")
    for d in (ar.decompose(profile), ar.decompose_top(profile, 3, ordered=True)):
        assert "First: A = B (75%), C (25%)" in repr(d) and "C > A = B" in repr(d)


def test_long_rankings_and_sets_read_differently_and_keep_names_whole():
    names = [f"Treatment number-{k} once daily" for k in range(25)]
    profile = ar.Profile.from_ratings(np.random.default_rng(1).random((25, 3)), items=names)
    for d in (ar.decompose(profile), ar.decompose_top(profile, 8)):
        texts = shown(d).iloc[:, -1]
        assert texts.is_unique
        for text in texts:
            parts = re.split(r" > |, | … #\d+ ", re.sub(r" …$| and \d+ more$", "", text))
            assert set(parts) <= set(names)


def test_estimates_are_marked():
    seen = ar.estimate(ANNE, samples=200)
    groups = ar.group_regions(seen, lambda order: order[0])
    for result in (seen, groups, seen[0], ar.agreement(seen, ["T5"]), ar.census(4, samples=5)):
        assert "estimated share" in shown(result)
    split = ar.pair_split(ar.estimate(ANNE, prior=[[1, 1, 9], [5, 1, 1]]), "T1", "T5")
    assert "estimated share" in shown(split) and ar.to_dict(split)["is_estimate"]
    assert "estimated first" in shown(ar.measures(seen))
    assert "regions (lower bound)" in ar.to_dataframe(ar.rankability(seen)).meaning.tolist()
    assert "estimate" not in repr(ar.measures(ar.decompose(ANNE)))


def test_the_frames_hold_the_results_numbers():
    d = ar.decompose(ANNE)
    assert shown(ar.measures(d)).iloc[1].tolist()[:2] == ["T5", "4%"]
    assert ar.to_dataframe(ar.pair_split(d, "T3", "T2")).values.tolist() == [
        ["T2", 0.75],
        ["T3", 0.25],
    ]
    census = ar.census(3)
    assert dict(ar.to_dataframe(census)[["regions", "profiles"]].values) == census.region_counts

    path = ar.shortest_path(d, *ENDS)
    steps = ar.to_dataframe(path)
    assert steps.ranking.tolist() == list(map(str, path.regions))
    assert steps.letter.tolist() == [region.letter for region in path.regions]
    assert [len(ar.to_dataframe(path, limit=n)) for n in (0, 1, 2)] == [0, 1, 2]

    for _, row in ar.to_dataframe(ar.walk(ANNE, *ENDS)).iterrows():
        weights = [row[f"weight of {name}"] for name in ANNE.criteria]
        assert row.ranking == " > ".join(ANNE.order(weights))
        assert row["part of the way"] < weights[2]


def test_the_weights_of_a_slice_are_those_of_all_criteria():
    cut = ar.Slice([3, 0, 1], (1, 2, 3, 4))
    found = ar.robustness(FOUR_CRITERIA, (1, 2, 3, 4), slice=cut)
    assert ar.to_dataframe(found).weight.tolist() == [0.4, 0.1, 0.2]
    assert "Fixed: 2 3/10" in repr(found)


@pytest.mark.parametrize("make", [ar.decompose, lambda table: ar.estimate(table, samples=300)])
def test_letters_of_many_regions_at_once(make):
    d = make(random_ranks(9))
    by_size = sorted(range(len(d)), key=lambda i: -F(d[i].share))
    for ids in (range(len(d)), range(len(d))[::-7], [5], [3, 3]):
        assert letters_of(internal_of(d), ids) == [letters(1 + by_size.index(i)) for i in ids]


@pytest.mark.slow
def test_nothing_loads_before_it_is_shown_and_pandas_is_not_needed():
    program = """
import sys, arrangement as ar
d = ar.decompose([[1, 2], [2, 1]])
assert "arrangement.io" not in sys.modules
assert "50%" in repr(d) and "50%" in d._repr_html_()
assert not {"pandas", "matplotlib", "scipy", "numba", "IPython"} & sys.modules.keys()
"""
    subprocess.run([sys.executable, "-c", program], check=True)


def test_every_result_shows_what_was_assumed_above_its_table():
    profile = ar.Profile.from_ratings(-TABLE, criteria=["cost", "y", "z"])
    assumed = " ".join(profile.assumptions)
    assert assumed.startswith("Assumed:") and "Check" in assumed
    for result in [*results(profile), ar.decompose(profile)[0]]:
        assert all(assumed in text for text in words(result)), type(result)
        html = result._repr_html_()
        assert html.index("Assumed:") < html.index("<table")
    assert ar.to_dict(ar.decompose(profile))["assumptions"] == list(profile.assumptions)


def test_a_long_set_in_a_regions_line_starts_with_what_sets_it_apart():
    names = [f"Treatment number-{k}" for k in range(25)]
    table = np.random.default_rng(1).random((25, 3))
    first, second = ar.decompose_top(ar.Profile.from_ratings(table, "max", items=names), 8).largest(
        2
    )
    lines = [repr(region).split(": ")[1].rpartition(" (")[0] for region in (first, second)]
    assert lines[0] != lines[1] and len(repr(first)) <= 80
