"""The report's numbers against direct ranking, its marks, and its safety as a page."""

import re
import shlex
from html.parser import HTMLParser

import numpy as np
import pytest

import arrangement as ar
import viz
from arrangement.analysis import Review
from arrangement.analysis.measures import all_measures, review
from arrangement.cli.main import main
from arrangement.io import blocks_html, report_sections

VALUES = np.random.default_rng(3).integers(0, 100, (9, 4))
VALUES[8] = VALUES[2]  # identical items
DRAWS = 60_000


def review_of(table, weights=None, within=None, slice=None, top=None, samples=4000):
    return Review(table, weights, within, slice, top, None, None, samples, 0)


def ranked(values, weights):
    """Positions at each row of weights. Identical items take theirs in random order."""
    scores = weights @ values.T
    scores += 1e-9 * np.random.default_rng(1).random(scores.shape)
    return 1 + scores.argsort(axis=1).argsort(axis=1)


def random_weights(size):
    return np.random.default_rng(0).dirichlet([1] * size, DRAWS)


class Parsed(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.texts, self.links = set(), [], []
        self.feed(html)
        self.text = " ".join(" ".join(self.texts).split())

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.texts.append(data)


@pytest.fixture(params=["map", "no map", "sampled", "many items"])
def route(request, monkeypatch):
    if request.param != "map":
        monkeypatch.setattr(review, "_small_map", lambda _: None)
    if request.param in ("sampled", "many items"):
        monkeypatch.setattr(all_measures, "AFFORDABLE_SECONDS", 1e-9)
    if request.param == "many items":
        monkeypatch.setattr(all_measures, "MOST_PAIRED", 5)
    return request.param


def assert_near(shares, expected, is_exact):
    assert (shares.errors is None) == is_exact
    allowed = 0.008 + (0 if is_exact else 4 * shares.errors)
    assert (np.abs(shares.values - expected) <= allowed).all()


@pytest.mark.slow
def test_the_findings_agree_with_direct_ranking(route):
    found, is_exact = review_of(VALUES, (4, 3, 2, 1), top=4), route in ("map", "no map")
    positions = ranked(VALUES, random_weights(4))
    assert_near(found.first_shares, (positions == 1).mean(axis=0), is_exact)
    assert_near(found.top_shares, (positions <= 4).mean(axis=0)[found.rows], is_exact)
    levels = np.quantile(positions, [0.05, 0.5, 0.95], axis=0, method="inverted_cdf").T
    assert np.abs(found.intervals - levels[found.rows]).mean() < 0.15
    assert (found.interval_error is None) == is_exact
    scores = VALUES @ [4, 3, 2, 1]
    assert found.rows.tolist() == np.argsort(scores, kind="stable").tolist()
    if route != "many items":
        above, below = np.nonzero(scores[:, None] < scores)
        kept = (positions[:, above] < positions[:, below]).mean()
        assert found.share_of_pairs_kept() == pytest.approx(kept, abs=0.01)
    for j, out in enumerate(found.left_out):
        rest = np.delete(VALUES, j, axis=1)
        scores = rest @ np.delete([4, 3, 2, 1], j)
        assert list(out.positions) == (1 + (scores[:, None] > scores).sum(axis=1)).tolist()
        assert_near(out.first_shares, (ranked(rest, random_weights(3)) == 1).mean(axis=0), is_exact)


def test_a_slice_leaves_out_only_what_varies_and_keeps_the_rest():
    found = review_of(VALUES, slice=ar.Slice([0, 1, 2], (1, 1, 1, 2)))
    assert [out.axis for out in found.left_out] == [0, 1, 2]
    weights = np.column_stack([np.zeros(DRAWS), 0.6 * random_weights(2), np.full(DRAWS, 0.4)])
    assert_near(found.left_out[0].first_shares, (ranked(VALUES, weights) == 1).mean(axis=0), True)


def test_constraints_may_need_a_criterion_and_rule_out_equal_weights():
    found = review_of(VALUES, within=["w[0] >= 0.4"])
    assert found.weights_name == "the reference weights"
    assert found.current.weights[0] > 0.4
    assert [out.first_shares is None for out in found.left_out] == [True, False, False, False]
    assert [out.is_allowed for out in found.left_out] == [False, True, True, True]
    with pytest.raises(ar.InputError, match="break the constraint"):
        review_of(VALUES, (1, 1, 1, 1), ["w[0] >= 0.4"])


def test_a_long_table_lists_the_best_and_every_winner(monkeypatch):
    monkeypatch.setattr(review, "MOST_LISTED", 8)
    found = review_of(VALUES, (1, 0, 0, 0))
    winners = np.flatnonzero(ar.position_shares(VALUES)[:, 0])
    assert set(found.rows) == {*np.argsort(VALUES[:, 0], kind="stable")[:2], *winners}


@pytest.mark.slow
def test_the_page_marks_what_is_sampled(route):
    text = Parsed(viz.report(VALUES[:6, :3], samples=500).html).text
    mark = "exact" if route in ("map", "no map") else "sampled"
    for words in f"shares are {mark}.", "in the top 3 (exact)", f"Intervals: {mark}.":
        assert words in text
    assert ("±" in text) == (route != "map")  # with no map, the entropy is sampled


@pytest.mark.slow
def test_the_opening_of_the_papers_example():
    text = Parsed(viz.report(ar.read("examples/anne.csv"), weights=(6, 4, 2)).html).text
    assert "2 of the 5 items can be first: T1 (96%) and T5 (4%)." in text
    assert "At the current weights, T1 is first, ahead of T2 and T3." in text
    assert "is enough for T5 to pass T4" in text
    # T5 draws level where 4 w1 + 4 w2 = w3, so the third weight is 80%.
    assert "rise is then quality of life from 16.7% to 80%, and the largest fall" in text
    assert "Leaving out any one criterion does not change who is first." in text


def opening(*arguments, **options):
    blocks = report_sections(review_of(*arguments, **options))["summary"]
    return Parsed(blocks_html(blocks)).text


def test_the_opening_is_true_of_ties_constraints_and_identical_items():
    at_a_corner = opening([[1, 1], [1, 2], [3, 3]], (1, 0))
    assert "Some items tie there" in at_a_corner
    assert "100% of the pairs of items that do not tie" in at_a_corner
    assert "can only break the ties" in repr(ar.robustness([[1, 1], [1, 2], [3, 3]], (1, 0)))
    table = [[1, 9, 5], [2, 4, 4], [9, 1, 1], [1, 9, 5]]
    assert "Without 0, first place goes to 2." in opening(table, (2, 1, 1))
    bounded = opening(table, (2, 1, 1), ["w[0] >= 0.4"])
    assert "Without 0" not in bounded
    assert "Identical items divide a share" in bounded


@pytest.mark.slow
def test_names_stay_text_and_nothing_is_fetched():
    names = ["<script>alert(1)</script>", '"><iframe src=x>', "$title & ${x}"]
    table = {"<u>cost</u>": [1, 2, 3], "</table>": [3.5, 1.5, 2.5]}
    profile = ar.Profile.from_ratings(table, items=names)
    page = Parsed(viz.report(profile, title="<i>Title</i>", command="run <q>").html)
    assert not page.tags & {"script", "iframe", "u", "i", "q"}
    assert all(name in page.text for name in [*names, *table, "<i>Title</i>", "run <q>"])
    assert all(link.startswith(("data:", "#")) for link in page.links)
    assert "Assumed: higher is better" in page.text
    assert profile.assumptions, "the caller's profile is left as it was"


@pytest.mark.slow
def test_the_quoted_command_repeats_a_report_with_uncertain_values(tmp_path):
    path = tmp_path / "my report.html"
    file = "examples/data/benefit_risk.csv"
    assert (
        main(["report", file, "--lower", "nausea,serious", "--samples=2000", "-o", str(path)]) == 0
    )
    html = path.read_text("utf-8")
    page = Parsed(html)
    chances = ar.smaa(ar.read(file, lower=["nausea", "serious events"]), samples=2000)
    assert f"({chances.position_shares[:, 0].max():.1%} ± " in page.text
    assert "0.68 (0.62 to 0.74)" in page.text
    assert f"rank-arrangement {ar.__version__}" in page.text
    path.unlink()
    assert main(shlex.split(page.text.partition("To repeat it, run: arrangement ")[2])) == 0
    assert path.read_text("utf-8") == html


@pytest.mark.slow
def test_draws_from_a_file_give_the_chances(tmp_path):
    # P has both criteria in three draws of four, and Q has both in the other.
    table, draws, path = (tmp_path / name for name in ("table.csv", "draws.csv", "report.html"))
    table.write_text("item,x,y\nP,1,2\nQ,2,1\n")
    rows = (f"{k},P,{p},{p}\n{k},Q,1.5,1.5\n" for k, p in enumerate([1, 1, 1, 2]))
    draws.write_text("draw,item,x,y\n" + "".join(rows))
    options = ["--lower", "all", "--draws", str(draws), "-o", str(path)]
    assert main(["report", str(table), *options]) == 0
    text = Parsed(path.read_text("utf-8")).text
    chance = re.search(r"chances of first place are P \(([\d.]+)%", text)[1]
    assert float(chance) == pytest.approx(75, abs=1) and "P (50%) and Q (50%)" in text


def test_a_top_that_holds_every_item_is_cut_down_with_a_note():
    cut, usual = review_of(VALUES[:3, :2], top=5), review_of(VALUES[:3, :2])
    assert cut.top == usual.top == 2 and usual.notes == []
    assert cut.notes == ["Every item is in the top 5, so the top 2 is shown."]


def test_the_criteria_that_are_not_listed_are_counted(monkeypatch):
    monkeypatch.setattr(review, "MOST_LEFT_OUT", 1)
    monkeypatch.setattr("arrangement.io.display.of_review.MOST_CRITERIA", 2)
    sections = report_sections(review_of(VALUES[:3, :3]))
    assert "1 more criterion" in blocks_html(sections["data"])
    assert "2 more criteria" in blocks_html(sections["left out"])
